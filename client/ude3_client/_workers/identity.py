"""Naming this process so that a later run on the same machine can tell whether it has died."""

import os
import socket
import zlib
from contextlib import suppress
from pathlib import Path

from ude3_client._processes import process_state


def worker_name() -> str:
    """HOST:PID:TAG. The tag tells apart machines and containers that share a host name."""
    return f"{socket.gethostname()[:150]}:{os.getpid()}:{_process_table()}"


def has_died(worker: str | None) -> bool:
    """True only for a worker of this machine whose process is gone."""
    host, _, tag = worker_name().rsplit(":", 2)
    match (worker or "").rsplit(":", 2):
        case [its_host, pid, its_tag] if (its_host, its_tag) == (host, tag) and pid.isdecimal() and len(pid) < 10:
            return process_state(int(pid)) == "ended"
    return False


def _process_table() -> str:
    marks = ""
    with suppress(OSError):  # Linux only
        marks = Path("/proc/sys/kernel/random/boot_id").read_text() + str(Path("/proc/self/ns/pid").readlink())
    return f"{zlib.crc32(marks.encode()) % 16**5:05x}"
