"""Where a simulation runs. Templates, reading, retries and leases are the same for every site."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

from ude3_client._simulator.sites import supervisor
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.locks import try_to_lock, wait_for_lock
from ude3_client._simulator.sites.supervisor import LOCK, RECORDS, STDERR, STDOUT, STOP

_POLL_SECONDS = 0.02
_SECRETS = ("UDE3_TOKEN", "UDE3_WORKER_TOKEN", "UDE3_DATABASE_URL")


class Site(Protocol):
    """Many threads call one site at once. What a later run must know, it keeps in the attempt's folder."""

    def start(self, attempt: Attempt, request: dict[str, object]) -> None:
        """Call `attempt.order(**request)`, and set its `command` going in the folder, which holds the inputs."""

    def wait(self, attempt: Attempt, is_wanted: Callable[[], bool]) -> None:
        """Return once the attempt is over, whichever run started it, or once this run no longer wants it.

        An attempt that is over and has no ending (`Attempt.end`) was lost, and is started afresh.
        """

    def is_running(self, attempt: Attempt) -> bool:
        """Whether the simulator may yet write to the folder. In doubt, it may."""


def simulator_environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in _SECRETS}


class ThisMachine:
    """Under a supervisor that outlives a killed run. On Dask, this is each worker's own machine."""

    def start(self, attempt: Attempt, request: dict[str, object]) -> None:
        folder = attempt.folder
        (folder / RECORDS).mkdir(exist_ok=True)
        with (
            (folder / LOCK).open("wb") as lock,
            (folder / STDOUT).open("ab") as stdout,
            (folder / STDERR).open("ab") as stderr,
        ):
            # Taken here and inherited, so that there is no moment at which the attempt looks abandoned.
            has_lock = wait_for_lock(lock)
            attempt.order(**request)
            process = subprocess.Popen(
                [sys.executable, "-P", supervisor.__file__],
                cwd=folder,
                env=simulator_environment() | {"PWD": str(folder)},
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                pass_fds=[lock.fileno()],
                start_new_session=True,
            )
            if not has_lock:
                lock.write(b"%d" % process.pid)
        threading.Thread(target=process.wait, name="ude3 reaper", daemon=True).start()

    def wait(self, attempt: Attempt, is_wanted: Callable[[], bool]) -> None:
        """A simulation that is no longer wanted is ended."""
        began = time.monotonic()
        try:
            while self.is_running(attempt) and is_wanted():
                time.sleep(min(max(_POLL_SECONDS, (time.monotonic() - began) / 100), 0.25))
        finally:
            while self.is_running(attempt):
                (attempt.folder / STOP).touch()
                time.sleep(_POLL_SECONDS)

    def is_running(self, attempt: Attempt) -> bool:
        try:
            with (attempt.folder / LOCK).open("rb") as lock:
                return not try_to_lock(lock, shared=True) or _works_in(attempt.folder, lock.read())
        except FileNotFoundError:
            return False


def _works_in(folder: Path, pid: bytes) -> bool:
    """Where there are no locks, the supervisor is known by its id. Its folder tells it from that id's next user."""
    if not pid.isdigit():
        return False
    import psutil

    try:
        return folder.samefile(psutil.Process(int(pid)).cwd())
    except (psutil.Error, OSError):
        return False
