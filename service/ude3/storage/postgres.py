"""What it takes for PostgreSQL connections to last for days, and never to hang."""

import selectors
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from weakref import WeakValueDictionary

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DisconnectionError

from ude3.storage.errors import StorageError, Unavailable

LOCK_SECONDS = 30
# The URL may override any of these. Keepalives notice a server that vanished without closing.
CONNECTION_DEFAULTS = {
    "application_name": "ude3",
    "client_encoding": "utf8",
    "connect_timeout": "5",
    "keepalives_idle": "30",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "45000",
}
IS_READ_ONLY = "SELECT current_setting('transaction_read_only') = 'on'"
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)  # for one look, epoll takes four calls


def create(url: URL) -> Engine:
    from ude3.storage.convoy import Convoy  # the driver takes a while to import

    # After a failover, the first host of a list may be back as a standby.
    choice = {"target_session_attrs": "read-write"} if _has_several_hosts(url) else {}
    engine = create_engine(
        url.set(query={**CONNECTION_DEFAULTS, **choice, **url.query}),
        isolation_level="AUTOCOMMIT",  # `Database` says BEGIN itself, together with the first statement
        connect_args={"prepare_threshold": None},  # or a rollback would make the driver drop the convoy's statements
        pool_size=10,
        max_overflow=5,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, record: Any) -> None:
        if (encoding := connection.info.parameter_status("server_encoding")) not in ("UTF8", "SQL_ASCII"):
            raise StorageError(f"The database's encoding is {encoding}. Create one with ENCODING 'UTF8'.")
        # A frozen replica must not keep a session locked, nor may a commit be acknowledged before it is on disk.
        connection.execute(f"SET lock_timeout = '{LOCK_SECONDS}s'")
        connection.execute("SET idle_in_transaction_session_timeout = '60s'")
        if connection.execute("SHOW synchronous_commit").fetchone()[0] == "off":
            connection.execute("SET synchronous_commit = on")
        connection.execute("SET extra_float_digits = 3")  # where it is set to 0, doubles are read back rounded
        record.info["is_read_only"] = connection.execute(IS_READ_ONLY).fetchone()[0]
        connection.commit()
        record.info["convoy"] = Convoy(connection)

    @event.listens_for(engine, "before_cursor_execute")
    def keep_the_order(connection: Connection, *_: Any) -> None:
        if convoy := connection.info.get("convoy"):
            convoy.send()

    @event.listens_for(engine, "checkout")
    def discard_if_closed(connection: Any, *_: Any) -> None:
        """An idle connection has nothing to read unless it was ended. Unlike a ping, this takes no round trip."""
        with _Selector() as selector:
            selector.register(connection, selectors.EVENT_READ)
            if selector.select(0):
                raise DisconnectionError

    @event.listens_for(engine, "checkin")
    def discard_if_read_only(connection: Any, record: Any) -> None:
        """It may stay so for good, when the database takes writes again or its name leads to another server."""
        if connection is not None and record.info.get("is_read_only"):
            record.invalidate()

    return engine


def _has_several_hosts(url: URL) -> bool:
    return "," in ",".join(url.normalized_query.get("host", [url.host or ""]))


class Turns:
    """Makes this process's writers of one session queue before they take a connection.

    The row's lock would hold them back too, but unfairly, and a busy session's would then take the whole pool.
    """

    def __init__(self) -> None:
        self._locks: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()

    @contextmanager
    def take(self, session: str) -> Iterator[None]:
        lock = self._locks.setdefault(session, threading.Lock())
        if not lock.acquire(timeout=LOCK_SECONDS):
            raise Unavailable(f"The database has kept the session {session!r} locked for {LOCK_SECONDS} s.")
        try:
            yield
        finally:
            lock.release()
