"""Serving a study from the database beside it: by one run at a time, and for other commands beside that run."""

import fcntl
import os
import socket
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from ude3_client._errors import InvalidRequest

Serve = Callable[[Path], AbstractContextManager[str]]
NO_SERVER = "ude3-client has no server of its own; give --url, or install ude3"


@dataclass(frozen=True)
class _Holder:
    """The run that serves a study. Both fields are empty while it starts."""

    url: str
    host: str


@contextmanager
def serve_alone(serve: Serve, database: Path) -> Iterator[str]:
    """Yield the server's URL, which the lock file passes on to any second run."""
    with _lock_file(database).open("a+") as lock:
        for _ in range(5):  # another command holds the lock for an instant, to see whether it is free
            if _take(lock, fcntl.LOCK_EX):
                break
            time.sleep(0.05)
        else:
            raise InvalidRequest(
                "another run is serving this study. To add workers on its machine, join it with "
                f"--url {_read(lock).url or 'and the address that it printed'}. Other commands, such as "
                "ude3 revise, take the study file and work beside it"
            )
        lock.truncate(0)
        with serve(database) as url:
            lock.write(f"{url}\n{socket.gethostname()}")
            lock.flush()
            yield url


@contextmanager
def serve_beside(serve: Serve | None, database: Path) -> Iterator[str]:
    """Yield a URL at which a command reaches a study's database, whether or not a run is serving it.

    The command gets a server of its own where it can, since the run may end at any moment.
    """
    holder = running_here(database)
    if serve is not None:
        with serve(database) as url:
            yield url
    elif holder and holder.url:
        yield holder.url
    else:
        raise InvalidRequest(NO_SERVER)


@contextmanager
def serve_a_copy(serve: Serve, database: Path) -> Iterator[str]:
    """For `--check`, which must see the stored session and change nothing, not even the database's version."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, database.name)
        if database.exists():
            running_here(database)
            try:
                with closing(sqlite3.connect(database)) as original, closing(sqlite3.connect(copy)) as duplicate:
                    original.backup(duplicate)
            except sqlite3.Error as error:
                raise InvalidRequest(f"cannot read the study's database {database}: {error}") from None
        if not os.access(database if database.exists() else database.parent, os.W_OK):
            raise InvalidRequest(f"cannot write the study's database {database}; move the study, or give --url")
        with serve(copy) as url:
            yield url


def running_here(database: Path) -> _Holder | None:
    """The run that serves the database. One on another machine is refused: SQLite cannot be shared with it."""
    with suppress(FileNotFoundError), _lock_file(database).open() as lock:
        if not _take(lock, fcntl.LOCK_SH):
            holder = _read(lock)
            if holder.host not in ("", socket.gethostname()):
                raise InvalidRequest(f"a run on {holder.host} is serving {database}; give this command there")
            return holder
    return None


def _lock_file(database: Path) -> Path:
    return Path(f"{database}-lock")


def _take(lock: IO[str], kind: int) -> bool:
    try:
        fcntl.flock(lock, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _read(lock: IO[str]) -> _Holder:
    lock.seek(0)
    url, _, host = lock.read().partition("\n")
    return _Holder(url, host)
