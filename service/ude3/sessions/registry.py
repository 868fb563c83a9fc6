"""Finding a session by name, and opening a transaction on it."""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, bindparam, select, update

from ude3.problem.definition import SESSION_NAME, Definition
from ude3.problem.problem import Problem
from ude3.problem.validation import quote
from ude3.sessions.errors import NotFound
from ude3.sessions.session import Session, SessionRow
from ude3.storage.database import Database
from ude3.storage.statements import Statement
from ude3.storage.tables import searches, sessions

CACHED_PROBLEMS = 256
GRACE_SECONDS = 30.0

_by_name = select(sessions).where(sessions.c.name == bindparam("name"))
_FIND = Statement(_by_name)
_LOCK = Statement(_by_name.with_for_update(key_share=True))
_SAVE = Statement(
    update(sessions).where(sessions.c.id == bindparam("session")),
    sets=(column.name for column in sessions.c if column.name not in ("id", "name", "uid", "created_at")),
)
_DEFINITION = select(searches.c.definition).where(searches.c.session_id == bindparam("session"))


class Registry:
    def __init__(self, database: Database, clock: Callable[[], float] = time.time) -> None:
        self.database, self.clock = database, clock
        self._problems: dict[str, Problem] = {}  # by uid; a definition never changes
        self._reachable_since, self._outages_seen = clock(), database.outages

    @contextmanager
    def read(self, name: str) -> Iterator[Session]:
        with self.database.read() as connection:
            yield self._find(connection, _FIND, name)

    @contextmanager
    def write(self, name: str) -> Iterator[Session]:
        """Locks the session, and saves what the block changed in its row."""
        with self.database.write(name) as connection:
            session = self._find(connection, _LOCK, name)
            before = vars(session.row).copy()
            yield session
            if vars(session.row) != before:
                session.row.updated_at = session.now
                _SAVE.run(connection, session=session.row.id, **vars(session.row))

    def open(self, connection: Connection, found: Sequence[Any]) -> Session:
        row = SessionRow(*found)
        if not (problem := self._problems.get(row.uid)):
            stored = connection.execute(_DEFINITION, {"session": row.id}).scalar_one()
            problem = Problem(Definition.model_validate(json.loads(stored)))
            if len(self._problems) >= CACHED_PROBLEMS:
                self._problems.clear()
            self._problems[row.uid] = problem
        return Session(connection, row, problem, self.clock())

    def leases_are_due(self, session: Session) -> bool:
        """Nobody can renew while the service is away, so workers get a moment to do so once it is back."""
        if self._outages_seen != self.database.outages:
            self._reachable_since, self._outages_seen = session.now, self.database.outages
        grace = min(session.problem.definition.lease_seconds, GRACE_SECONDS)
        due = session.row.next_expiry
        return due is not None and session.now >= max(due, self._reachable_since + grace)

    def _find(self, connection: Connection, query: Statement, name: str) -> Session:
        found = query.rows(connection, name=name) if SESSION_NAME.fullmatch(name) else []
        if not found:
            raise NotFound(f"There is no session {quote(name)}. `ude3 list` or GET /sessions shows those that exist.")
        return self.open(connection, found[0])
