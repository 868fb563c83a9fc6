"""How the SDK's processes start, are watched, and end."""

import json
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

_BOOTSTRAP = "import json, sys; sys.path[:] = json.loads(sys.argv.pop()); from {0} import main; main()"


def start_child(module: str, **streams: Any) -> "subprocess.Popen[bytes]":
    """Runs a module's `main` with this process's import path.

    Unlike multiprocessing, this neither forks nor imports the user's script again, so it needs no main guard.
    The child has its own session: Ctrl-C reaches only the parent, which decides what becomes of it.
    """
    command = [sys.executable, "-P", "-c", _BOOTSTRAP.format(module), json.dumps(list(map(str, sys.path)))]
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True, **streams)


def process_state(pid: int) -> Literal["running", "suspended", "ended"]:
    """A process that may not be looked at counts as running."""
    import psutil

    try:
        status = psutil.Process(pid).status()
    except psutil.Error as error:
        return "ended" if isinstance(error, psutil.NoSuchProcess) else "running"
    return "ended" if status == psutil.STATUS_ZOMBIE else "suspended" if status == psutil.STATUS_STOPPED else "running"


@contextmanager
def terminate_as_exit() -> Iterator[None]:
    """Schedulers pre-empt with SIGTERM, whose default would skip every `finally`."""
    ours = threading.current_thread() is threading.main_thread() and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    if ours:
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
