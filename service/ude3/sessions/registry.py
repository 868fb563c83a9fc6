"""Finding a session by name, and opening a transaction on it."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, bindparam, select, update

from ude3.problem.definition import SESSION_NAME
from ude3.problem.problem import Problem
from ude3.problem.validation import quote
from ude3.sessions import rebuild
from ude3.sessions.codec import Codec
from ude3.sessions.errors import NotFound
from ude3.sessions.session import Session, SessionRow, load_codec
from ude3.storage.database import Database
from ude3.storage.statements import Statement
from ude3.storage.tables import sessions

CACHED_PROBLEMS = 256
GRACE_SECONDS = 30.0

_by_name = select(sessions).where(sessions.c.name == bindparam("name"))
_FIND = Statement(_by_name)
_LOCK = Statement(_by_name.with_for_update(key_share=True))
_STALE = select(sessions.c.name).where(sessions.c.stale)


@lru_cache(maxsize=256)
def _saving(columns: tuple[str, ...]) -> Statement:
    return Statement(update(sessions).where(sessions.c.id == bindparam("session")), sets=columns)


def _save(session: Session, before: dict[str, Any]) -> None:
    changed = {column: value for column, value in vars(session.row).items() if value is not before[column]}
    _saving(tuple(changed)).run(session.connection, session=session.row.id, **changed)


class Registry:
    def __init__(self, database: Database, clock: Callable[[], float] = time.time) -> None:
        self.database, self.clock = database, clock
        self._cache: dict[str, tuple[int, Codec, dict[int, Problem]]] = {}  # by uid, with the row's stamp
        self._reachable_since, self._outages_seen = clock(), database.outages

    @contextmanager
    def read(self, name: str) -> Iterator[Session]:
        with self.database.read() as connection:
            if not (session := self._find(connection, _FIND, name)).row.stale:
                yield session
                return
        self.catch_up([name])
        with self.database.read() as connection:
            yield self._find(connection, _FIND, name)

    @contextmanager
    def write(self, name: str) -> Iterator[Session]:
        """Locks the session, and saves what the block changed in its row."""
        with self.database.write(name) as connection:
            session = self._find(connection, _LOCK, name)
            before = vars(session.row).copy()
            if session.row.stale:
                rebuild.catch_up(session)
                _save(session, before)
                before = vars(session.row).copy()
            yield session
            if vars(session.row) != before:
                session.row.updated_at = session.now
                _save(session, before)

    def catch_up(self, names: Iterable[str] | None = None) -> None:
        """Rebuilds sessions that are `stale`, by default all. It is for those who `open` rows themselves."""
        if names is None:
            with self.database.read() as connection:
                names = connection.scalars(_STALE).all()
        for name in names:
            with suppress(NotFound), self.write(name):
                pass

    def open(self, connection: Connection, found: Sequence[Any]) -> Session:
        row = SessionRow(*found)
        cached = self._cache.get(row.uid)
        if not cached or cached[0] != row.stamp:
            if len(self._cache) >= CACHED_PROBLEMS:
                self._cache.clear()
            cached = self._cache[row.uid] = row.stamp, load_codec(connection, row), {}
        return Session(connection, row, cached[1], self.clock(), earlier=cached[2])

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
