"""What it takes for SQLite to be durable, and safe to share between threads and processes."""

import errno
import logging
import os
import sqlite3
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import psutil
from sqlalchemy import URL, Engine, create_engine, event

from ude3.storage.errors import StorageError, Unavailable

if sys.platform != "win32":
    import fcntl

BUSY_SECONDS = 30
NETWORK_FILE_SYSTEMS = {
    *("nfs", "nfs4", "lustre", "gpfs", "beegfs", "panfs", "wekafs", "pvfs2", "afs", "ceph", "glusterfs"),
    *("cifs", "smb3", "smbfs", "afpfs", "webdav", "sshfs", "9p", "dvs", "gfs2", "ocfs2"),
    *("ceph-fuse", "cephfs", "daos", "juicefs", "mfs", "quobyte", "rclone", "s3fs", "gcsfuse"),  # through FUSE
}

logger = logging.getLogger("ude3")


def create(url: URL) -> Engine:
    _require_locks(Path(url.database or ""))
    # The driver would begin a transaction only at the first write, after the reads that it depends on.
    arguments = {"isolation_level": None, "timeout": BUSY_SECONDS}
    engine = create_engine(url, connect_args=arguments, paramstyle="named", max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: Any) -> None:
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA synchronous = EXTRA")  # FULL, and safe with a rollback journal too
        connection.execute("PRAGMA fullfsync = ON")  # macOS's plain fsync leaves data in the drive's cache

    return engine


def _require_locks(file: Path) -> None:
    """SQLite itself would only say "disk I/O error". Any other fault is left for it to name."""
    if sys.platform == "win32":
        return
    try:
        with TemporaryFile(dir=file.parent) as probe:
            fcntl.lockf(probe, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP):
            raise StorageError(
                f"The database {file} is on a file system that has no locks, which SQLite needs. "
                "Give --database a file on a local disk, or PostgreSQL."
            ) from None


class Turns:
    """Makes writers queue, among threads and among processes.

    SQLite's own waiting sleeps and retries, which is slow and unfair. And before 3.51.3 a write that overlaps
    another connection's checkpoint can lose commits; checkpoints happen within a commit, so within a turn.
    """

    def __init__(self, database: Path) -> None:
        self._threads = threading.Lock()
        self._file = database.with_name(f"{database.name}-turn")

    @contextmanager
    def take(self, session: str) -> Iterator[None]:
        """All sessions share one queue, since SQLite has one writer at a time."""
        with self._threads, ExitStack() as stack:
            if sys.platform != "win32":
                with suppress(OSError):  # some network file systems have no flock; they have no log either
                    descriptor = os.open(self._file, os.O_RDWR | os.O_CREAT, 0o666)
                    stack.callback(os.close, descriptor)
                    fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield


def choose_journal(file: Path) -> None:
    """The write-ahead log, except on a network file system, where its shared memory does not work."""
    mode = "WAL"
    if (kind := file_system(file)) in NETWORK_FILE_SYSTEMS:
        mode = "DELETE"
        logger.warning(
            f"{file} is on a network file system ({kind}), so SQLite runs in its slower rollback mode. Serve "
            "it from one machine only. A local disk or PostgreSQL is faster and safer: see --database."
        )
    deadline = time.monotonic() + BUSY_SECONDS
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        while True:
            try:
                connection.execute(f"PRAGMA journal_mode = {mode}")
                return
            except sqlite3.OperationalError as error:  # the busy timeout does not cover this switch
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise Unavailable(f"The database {file} cannot be used: {error}.") from None
                time.sleep(0.02)


def file_system(file: Path) -> str:
    mounts = {Path(mount.mountpoint): mount.fstype for mount in psutil.disk_partitions(all=True)}
    return next((mounts[folder].removeprefix("fuse.") for folder in file.resolve().parents if folder in mounts), "")
