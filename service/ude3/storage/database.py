"""Transactions. This is the one place where the drivers' errors are translated."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, exc

from ude3.storage import postgres, sqlite
from ude3.storage.address import parse_address, printable
from ude3.storage.errors import StorageError, Unavailable

_SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ"
_LATEST = "BEGIN ISOLATION LEVEL READ COMMITTED"  # a writer must see what the last holder of its lock committed
_SWAPPED = ("26000", "42P05")  # a statement that we prepared is missing, or one that we did not is there
_STALE = ("25006", "0A000")  # the connection is read-only, or a table has changed under a prepared statement


class Database:
    def __init__(self, address: str) -> None:
        self.url = parse_address(address)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        try:
            self.engine = (sqlite if self.is_sqlite else postgres).create(self.url)
        except exc.ArgumentError as error:  # the hosts and ports after the question mark
            raise StorageError(f"The database URL cannot be read: {error}.") from None
        self._driver: Any = self.engine.dialect.loaded_dbapi
        self.outages = 0  # transactions that found the database away
        self._turns = sqlite.Turns(Path(str(self))) if self.is_sqlite else postgres.Turns()

    def __str__(self) -> str:
        return printable(self.url)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A consistent snapshot, which holds up no writer."""
        with self.transaction("BEGIN" if self.is_sqlite else _SNAPSHOT) as connection:
            yield connection

    @contextmanager
    def write(self, session: str) -> Iterator[Connection]:
        """A transaction that is on disk when the block ends. Its first read must be FOR UPDATE."""
        with self._turns.take(session), self.transaction("BEGIN IMMEDIATE" if self.is_sqlite else None) as connection:
            yield connection

    @contextmanager
    def transaction(self, opening: str | None = None) -> Iterator[Connection]:
        try:
            with self.engine.begin() as connection, self._discarding_if_unfit(connection):
                if convoy := connection.info.get("convoy"):
                    convoy.begin(opening or _LATEST)
                elif opening:
                    connection.connection.cursor().execute(opening)
                yield connection
                if convoy:
                    convoy.commit()
        except exc.TimeoutError:
            raise Unavailable(f"Every connection to the database {self} is busy.") from None
        except (exc.DBAPIError, self._driver.Error) as error:
            fault, driver = getattr(error, "orig", error), self._driver
            cause = str(fault).partition("\n")[0]
            if getattr(fault, "sqlstate", None) in _SWAPPED:
                cause = "a pooler swaps its connections between transactions. Use session pooling, or connect directly"
            elif isinstance(fault, driver.IntegrityError | driver.ProgrammingError | driver.DataError):
                raise
            self.outages += 1
            raise Unavailable(f"The database {self} cannot be used: {cause}.") from None

    def check_writable(self) -> None:
        """A standby answers, and can still serve no worker."""
        if not self.is_sqlite:
            with self.read() as connection:
                if connection.exec_driver_sql(postgres.IS_READ_ONLY).scalar():
                    connection.invalidate()
                    raise Unavailable(f"The database {self} is read-only. If it is a standby, connect to the primary.")

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _discarding_if_unfit(self, connection: Connection) -> Iterator[None]:
        """Some faults are the connection's own, and would recur for as long as the pool kept it."""
        try:
            yield
        except (exc.DBAPIError, self._driver.Error) as error:
            if getattr(getattr(error, "orig", error), "sqlstate", None) in (*_SWAPPED, *_STALE):
                connection.invalidate()
            raise
