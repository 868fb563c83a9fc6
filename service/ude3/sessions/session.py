"""One session, as one transaction sees it."""

import json
import secrets
import zlib
from dataclasses import dataclass, field, replace
from typing import Self

from sqlalchemy import Connection, bindparam, select, update

from ude3.problem.definition import Definition
from ude3.problem.problem import Problem
from ude3.sessions.codec import Codec, Names
from ude3.sessions.replies import SessionState
from ude3.storage import tables
from ude3.storage.statements import Statement

_DEFINITION = Statement(
    select(tables.revisions.c.definition).where(
        tables.revisions.c.session_id == bindparam("session"), tables.revisions.c.number == bindparam("number")
    )
)
_own_names = tables.names.c.session_id == bindparam("session")
_NAMES = Statement(select(tables.names.c.names).where(_own_names))
_SAVE_NAMES = Statement(update(tables.names).where(_own_names), sets=["names"])


@dataclass
class SessionRow:
    """The columns of the `sessions` table, in its order."""

    id: int
    name: str
    uid: str  # tells this session from an earlier one of the same name
    paused: bool = False
    exhausted: bool = False  # the search finds no new design
    budget: int = 0
    proposed: int = 0
    leased: int = 0
    evaluations: int = 0
    failed: int = 0
    imported: int = 0
    next_id: int = 1
    recorded: int = 0  # the last `sequence` given to a result
    absorbed: int = 0  # the last `sequence` that the search has seen, or that a new search is to recall
    generation: int = 0
    improvements: int = 0
    best_id: int | None = None
    best_objective: float = 0.0
    best_violation: float = 0.0
    next_expiry: float | None = None  # no lease ends before this
    created_at: float = 0.0
    updated_at: float = 0.0
    stamp: int = 0  # drawn anew whenever the definition or the names change, since processes cache those
    revision: int = 1
    form: int = 1  # the earliest revision since which the variables and the told values have had the same names
    edits: int = 0  # counts what has changed behind the search's back: revisions, and trials enqueued or withdrawn
    edits_seen: int = 0  # by the search
    enqueued: int = 0  # open trials that a user asked for
    retracted: int = 0
    # `evaluations` when a trial last succeeded, when the answers were last rebuilt, and at the last real gain.
    succeeded_at: int = 0
    rebuilt_at: int = 0
    gained_at: int = 0
    gained_objective: float | None = None  # minimized
    gained_violation: float | None = None
    stopped: str | None = None  # "target" or "stall", once that rule is met
    deadline: float | None = None
    sentinels: int = 0  # results that hold one
    overruled: int = 0  # results that a worse one of the same design overrules
    stale: bool = False  # it was stored by a release that derived less, and is to be rebuilt before it is used

    @property
    def queued(self) -> int:
        return self.proposed - self.evaluations - self.leased

    @property
    def all_proposed(self) -> bool:
        return self.exhausted or self.proposed == self.budget

    @property
    def is_spent(self) -> bool:
        return self.all_proposed and self.evaluations == self.proposed

    def rule_met(self, now: float) -> str | None:
        """The stopping rule that was met first."""
        return self.stopped or ("deadline" if self.deadline is not None and now >= self.deadline else None)

    def state_at(self, now: float) -> SessionState:
        if self.is_spent or (self.rule_met(now) and not self.enqueued):
            return "finished"
        return "paused" if self.paused else "running"


@dataclass
class Session:
    connection: Connection
    row: SessionRow
    codec: Codec
    now: float
    earlier: dict[int, Problem] = field(default_factory=dict)  # by revision, as they are needed

    @property
    def problem(self) -> Problem:
        return self.codec.problem

    @property
    def state(self) -> SessionState:
        return self.row.state_at(self.now)

    @property
    def needs_proposal(self) -> bool:
        """This condition is the only difference between the two schedules."""
        row = self.row
        at_barrier = self.problem.definition.schedule == "generational" and row.leased > 0
        return not (row.paused or row.queued or row.all_proposed or at_barrier or row.rule_met(self.now))

    def checksum(self, x: bytes) -> int:
        """Ids are used again after a delete or a restored backup; this ties a result to its design."""
        return zlib.crc32(x, zlib.crc32(self.row.uid.encode()))

    def problem_at(self, revision: int) -> Problem:
        if revision == self.row.revision:
            return self.problem
        if revision not in self.earlier:
            self.earlier[revision] = _load_problem(self.connection, self.row.id, revision)
        return self.earlier[revision]

    def as_asked_at(self, revision: int) -> Self:
        """A view with the names that a trial of that revision was handed out under."""
        if revision >= self.row.form:
            return self
        codec = Codec(self.codec.names, self.problem_at(revision))
        return replace(self, codec=codec, row=replace(self.row, revision=revision))

    def adopt(self, codec: Codec) -> None:
        """Goes on with other names, or another problem."""
        self.codec, self.row.stamp = codec, secrets.randbits(62)
        _SAVE_NAMES.run(self.connection, session=self.row.id, names=json.dumps(vars(codec.names)))

    def rename(self, names: Names, *, dry_run: bool = False) -> None:
        """Goes on with these names, if they are others."""
        if names != self.codec.names:
            self.codec = Codec(names, self.problem)
            if not dry_run:
                self.adopt(self.codec)


def load_codec(connection: Connection, row: SessionRow) -> Codec:
    names = Names(**json.loads(_NAMES.scalar(connection, session=row.id)))
    return Codec(names, _load_problem(connection, row.id, row.revision))


def _load_problem(connection: Connection, session_id: int, revision: int) -> Problem:
    stored = _DEFINITION.scalar(connection, session=session_id, number=revision)
    return Problem(Definition.model_validate(json.loads(stored)))
