"""Serving a study from the database beside it: by one run at a time, and for other commands beside that run."""

import os
import signal
import socket
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.running.notes import warn
from ude3_client._simulator.sites.locks import Held, Hold, Holder, has_locks, holder_of

Serve = Callable[[Path], AbstractContextManager[str]]
NO_SERVER = "ude3-client has no server of its own; give --url, or install ude3"


@contextmanager
def serve_alone(serve: Serve, database: Path) -> Iterator[str]:
    """Yield the server's URL, which the lock file passes on to any second run."""
    _require_locks(database)
    with ExitStack() as stack:
        try:
            hold = stack.enter_context(Hold(_lock_file(database), on_loss=_give_way))
        except Held as held:
            where = "" if held.holder.host in ("", socket.gethostname()) else f", on {held.holder.host}"
            raise InvalidRequest(
                f"another run is serving this study{where}. To add workers on its machine, join it with "
                f"--url {held.holder.url or 'and the address that it printed'}. Other commands, such as "
                "ude3 revise, take the study file and work beside it"
            ) from None
        with serve(database) as url:
            hold.announce(url)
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
    _require_locks(database)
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


def running_here(database: Path) -> Holder | None:
    """The run that serves the database. One on another machine is refused: SQLite cannot be shared with it."""
    _require_locks(database)
    holder = holder_of(_lock_file(database))
    if holder and holder.host not in ("", socket.gethostname()):
        raise InvalidRequest(f"a run on {holder.host} is serving {database}; give this command there")
    return holder


def _require_locks(database: Path) -> None:
    if not has_locks(database.parent):
        raise InvalidRequest(
            f"the file system of {database.absolute().parent} has no locks, which the study's database needs. Move the "
            "study to one that has, or start `ude3 serve --database FILE` with a file on a local disk, and give --url"
        )


def _give_way(host: str) -> None:
    warn(f"a run on {host} took this study over while this one stood still, so this one stops.")
    os.kill(os.getpid(), signal.SIGTERM)


def _lock_file(database: Path) -> Path:
    return Path(f"{database}-lock")
