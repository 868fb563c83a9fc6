"""Running the search: read from a snapshot, computed under no lock, and stored only if still current."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from sqlalchemy import bindparam, insert, select, update

from ude3.engine import state
from ude3.engine.arrays import Bools, Floats, Ints, any_in_row
from ude3.engine.ledger import Ledger, Results
from ude3.problem.presets import open_ledger
from ude3.problem.problem import Problem
from ude3.problem.verdicts import is_absent
from ude3.sessions import facts, queue
from ude3.sessions.facts import Facts
from ude3.sessions.session import Session, SessionRow
from ude3.storage.database import Database
from ude3.storage.statements import Statement
from ude3.storage.tables import generations, open_trials, searches

_search = searches.c.session_id == bindparam("session")
_STATE = Statement(select(searches.c.state).where(_search))
_SAVE = Statement(update(searches).where(_search), sets=["state"])
_OPEN = Statement(
    select(open_trials.c.id, open_trials.c.x).where(open_trials.c.session_id == bindparam("session")).order_by("id")
)
_LOG = Statement(insert(generations))


@dataclass(frozen=True)
class Snapshot:
    row: SessionRow
    problem: Problem
    state: bytes | None
    earlier: Iterator[Facts]  # for a new search to recall, read as they are needed
    unseen: Facts  # in id order
    open: tuple[Ints, Floats] | None  # ids and designs, if they may not be the ones that the search awaits


@dataclass(frozen=True)
class Proposal:
    basis: SessionRow
    x: Floats
    state: bytes
    exhausted: bool
    diagnostics: dict[str, object]


def read(session: Session, database: Database) -> Snapshot:
    row, connection = session.row, session.connection
    saved, unseen = _STATE.scalar(connection, session=row.id), facts.between(session, row.absorbed, row.recorded)
    trials = None
    if row.edits != row.edits_seen:
        found = _OPEN.rows(connection, session=row.id)
        trials = np.array([id_ for id_, _ in found], dtype=np.int64), session.codec.designs(x for _, x in found)

    def earlier() -> Iterator[Facts]:
        for after, until in facts.spans(session, 0, 0 if saved else row.absorbed):
            with database.read() as brief:
                page = facts.between(replace(session, connection=brief), after, until)
            yield page[~page.retracted]

    return Snapshot(row, session.problem, saved, earlier(), unseen[unseen.ids.argsort()], trials)


def compute(snapshot: Snapshot, wanted: int) -> Proposal:
    row, problem = snapshot.row, snapshot.problem
    ledger = open_ledger(problem, fresh_start=row.next_id if row.generation else 0)
    if snapshot.state:
        state.restore(ledger, snapshot.state)
    _copy_counters(row, ledger)
    for page in snapshot.earlier:
        teaches = _has_something_to_teach(page)
        ledger.recall(page.x[teaches], problem.for_search(page.outputs[teaches], page.failed[teaches]))
        ledger.avoid(page.x[~teaches])
    _take_in(ledger, problem, snapshot.unseen[~snapshot.unseen.retracted])
    if snapshot.open:
        _follow_open_trials(ledger, problem, *snapshot.open)
    _copy_counters(row, ledger)

    batch = ledger.hand_out(wanted, None)
    return Proposal(row, batch.x, state.save(ledger), ledger.exhausted, ledger.search.diagnostics())


def store(session: Session, proposal: Proposal) -> None:
    """Does nothing if another proposal came first, an import has taken its ids, or the question has changed."""
    row, basis = session.row, proposal.basis
    if any(getattr(row, name) != getattr(basis, name) for name in ("uid", "generation", "next_id", "edits")):
        return
    row.generation += 1
    row.absorbed, row.exhausted, row.edits_seen = basis.recorded, proposal.exhausted, row.edits
    _SAVE.run(session.connection, session=row.id, state=proposal.state)
    _LOG.run(
        session.connection,
        session_id=row.id,
        number=row.generation,
        evaluations=basis.evaluations,
        diagnostics=json.dumps(proposal.diagnostics),
    )
    queue.add(session, session.codec.pack(proposal.x))


def _copy_counters(row: SessionRow, ledger: Ledger) -> None:
    ledger.budget, ledger.next_id = row.budget, row.next_id
    ledger.proposed, ledger.evaluations = row.proposed, row.evaluations


def _has_something_to_teach(results: Facts) -> Bools:
    """A result that lacks an output is no failure, and must not keep the search away as one would."""
    return ~any_in_row(is_absent(results.outputs))


def _take_in(ledger: Ledger, problem: Problem, results: Facts) -> None:
    outputs, own = problem.for_search(results.outputs, results.failed), np.isin(results.ids, ledger.awaited)
    fits = _has_something_to_teach(results) & ~problem.outside(results.x).any(axis=1)
    rows = ledger.rows_awaiting(results.ids[own & fits])
    ledger.move(rows, results.x[own & fits])
    ledger.record(rows, outputs[own & fits])
    if (foreign := fits & ~own).any():  # imports, and late results of trials that the search took as failed
        ledger.add(Results(results.ids[foreign], results.x[foreign], outputs[foreign]))
    if not fits.all():
        ledger.withdraw(ledger.rows_awaiting(results.ids[own & ~fits]), for_good=True)
        ledger.avoid(results.x[~fits])


def _follow_open_trials(ledger: Ledger, problem: Problem, ids: Ints, x: Floats) -> None:
    ledger.withdraw(ledger.rows_awaiting(np.setdiff1d(ledger.awaited, ids)))
    new = ~np.isin(ids, ledger.awaited) & ~problem.outside(x).any(axis=1)
    ledger.adopt(ids[new], x[new])
