"""Locks on the file systems of clusters, where `flock` may be absent, or may bind only the machine that took it.

Lustre's `localflock` and NFS's `nolock` are of the second kind, and nothing tells a program so.
"""

import errno
import fcntl
import os
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Self

BEAT_SECONDS = 1.0
DEAD_SECONDS = 15.0  # without a beat
_SKEW_SECONDS = 600.0  # by which two machines' clocks may differ
_SETTLE_SECONDS = 0.05
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)


@dataclass(frozen=True)
class Holder:
    """Either field may be empty while it starts."""

    url: str
    host: str


class Held(Exception):
    def __init__(self, holder: Holder) -> None:
        self.holder = holder


class Hold:
    """A file that is locked against this machine, and that names it and is touched every second for the others.

    `on_loss` gets the name of a machine that took the file, having seen no beat while this process was suspended.
    """

    def __init__(self, path: Path, on_loss: Callable[[str], None] = lambda _: None) -> None:
        self._path, self._on_loss, self._host = path, on_loss, socket.gethostname()
        self._released = threading.Event()
        self._beats = threading.Thread(target=self._beat, name="ude3 lock", daemon=True)

    def __enter__(self) -> Self:
        self._file = self._path.open("a+b", buffering=0)
        try:
            self._take()
        except BaseException:
            self._file.close()
            raise
        self._beats.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._released.set()
        self._beats.join()
        with self._file, suppress(OSError):
            if not self._rival():
                self._file.truncate(0)  # so that no other machine need wait for a beat

    def announce(self, url: str) -> None:
        if rival := self._rival():
            return self._on_loss(rival)
        with self._path.open("r+") as file:  # over the old text, so that it never looks free
            file.write(f"{url}\n{self._host}")

    def _take(self) -> None:
        for _ in range(5):  # `holder_of` has the lock for an instant
            if try_to_lock(self._file):
                break
            time.sleep(_SETTLE_SECONDS)
        else:
            raise Held(_read(self._path))
        if holder := _holder_elsewhere(self._path):
            raise Held(holder)
        self._file.truncate(0)
        self._file.write(f"\n{self._host}".encode())
        os.fsync(self._file.fileno())
        time.sleep(_SETTLE_SECONDS)  # of two machines that start together, the last to write has it
        if self._rival():
            raise Held(_read(self._path))

    def _rival(self) -> str | None:
        return host if (host := _read(self._path).host) not in ("", self._host) else None

    def _beat(self) -> None:
        while not self._released.wait(BEAT_SECONDS):
            with suppress(OSError):
                if rival := self._rival():
                    return self._on_loss(rival)
                os.utime(self._file.fileno())


def holder_of(path: Path) -> Holder | None:
    """Who has a `Hold` on the file. It takes a few seconds if that was lately another machine."""
    try:
        with path.open("rb") as file:
            is_free = try_to_lock(file, shared=True)
        if is_free and not has_locks(path.parent):
            return _holder_by_beat(path)
        return _holder_elsewhere(path) if is_free else _read(path)
    except FileNotFoundError:
        return None


def try_to_lock(file: IO[bytes], *, shared: bool = False) -> bool:
    """Where there are no locks, every try succeeds."""
    try:
        fcntl.flock(file, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError)
    return True


def wait_for_lock(file: IO[bytes]) -> bool:
    """False where there are no locks."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX)
    except OSError as error:
        if error.errno in _NO_LOCKS:
            return False
        raise
    return True


def has_locks(folder: Path) -> bool:
    """In doubt, as in a folder that cannot be written, it has."""
    with suppress(OSError), TemporaryFile(dir=folder) as probe:
        return wait_for_lock(probe)
    return True


def _holder_elsewhere(path: Path) -> Holder | None:
    return None if _read(path).host == socket.gethostname() else _holder_by_beat(path)


def _holder_by_beat(path: Path) -> Holder | None:
    """A beat proves life whatever the clocks say. They only shorten the wait for one."""
    last = _touched_at(path)
    age = time.time() - last
    if age > _SKEW_SECONDS:
        return None
    deadline = time.monotonic() + min(max(DEAD_SECONDS - age, 3 * BEAT_SECONDS), DEAD_SECONDS)
    while (holder := _read(path)).host and time.monotonic() < deadline:
        if _touched_at(path) != last:
            return holder
        time.sleep(BEAT_SECONDS / 10)
    return None


def _touched_at(path: Path) -> float:
    with path.open("rb") as file:  # opening makes NFS ask its server
        return os.fstat(file.fileno()).st_mtime


def _read(path: Path) -> Holder:
    try:
        url, _, host = path.read_text(errors="replace").partition("\n")
    except FileNotFoundError:
        return Holder("", "")
    return Holder(url, host)
