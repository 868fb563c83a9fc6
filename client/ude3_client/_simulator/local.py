"""Serving a study from the database beside it, by one run at a time."""

import fcntl
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from ude3_client._errors import InvalidRequest

Serve = Callable[[Path], AbstractContextManager[str]]


@contextmanager
def serve_alone(serve: Serve, database: Path) -> Iterator[str]:
    """Yield the server's URL, which the lock file passes on to any second run."""
    with Path(f"{database}-lock").open("a+") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.seek(0)
            raise InvalidRequest(
                "another run is serving this study. To add workers on its machine, join it with "
                f"--url {lock.read() or 'and the address that it printed'}"
            ) from None
        lock.truncate(0)
        with serve(database) as url:
            lock.write(url)
            lock.flush()
            yield url
