"""Transactions. This is the one place where the drivers' errors are translated."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from sqlalchemy import Connection, exc

from ude3.storage import postgres, sqlite
from ude3.storage.address import parse_address, printable
from ude3.storage.errors import Unavailable


class Database:
    def __init__(self, address: str) -> None:
        self.url = parse_address(address)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = (sqlite if self.is_sqlite else postgres).create(self.url)
        # SQLite's own waiting sleeps and retries, which is slow and unfair, so threads take turns here.
        self._turn: AbstractContextManager[object] = threading.Lock() if self.is_sqlite else nullcontext()

    def __str__(self) -> str:
        return printable(self.url)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A consistent snapshot, which holds up no writer."""
        with self.connect() as connection:
            snapshot = "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
            connection.exec_driver_sql(snapshot)
            yield connection
            connection.commit()  # a rollback would make psycopg drop its prepared statements

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that is on disk when the block ends. Its first read must be FOR UPDATE."""
        with self._turn, self.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
            connection.commit()

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                yield connection
        except (exc.IntegrityError, exc.ProgrammingError, exc.DataError):
            raise
        except exc.DBAPIError as error:
            cause = str(error.orig).partition("\n")[0]
            raise Unavailable(f"The database {self} cannot be used: {cause}.") from None
        except exc.TimeoutError:
            raise Unavailable(f"Every connection to the database {self} is busy.") from None

    def close(self) -> None:
        self.engine.dispose()
