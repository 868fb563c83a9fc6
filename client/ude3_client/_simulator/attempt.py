"""One run of the simulator in a folder of its own, which any process can wait for, stop or read."""

import fcntl
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from ude3_client._simulator import supervisor
from ude3_client._simulator.supervisor import ENDING, LOCK, RECORDS, REQUEST, STDERR, STDOUT, STOP

_VERDICT = RECORDS / "verdict.json"
_POLL_SECONDS = 0.1
_SECRETS = ("UDE3_TOKEN", "UDE3_WORKER_TOKEN", "UDE3_DATABASE_URL")


class Attempt:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._supervisor: subprocess.Popen[bytes] | None = None

    def start(self, command: list[str], timeout_seconds: float | None, fingerprint: str) -> None:
        (self.folder / RECORDS).mkdir()
        environment = {name: value for name, value in os.environ.items() if name not in _SECRETS}
        with (
            (self.folder / LOCK).open("wb") as lock,
            (self.folder / STDOUT).open("ab") as stdout,
            (self.folder / STDERR).open("ab") as stderr,
        ):
            # Taken here and inherited, so that there is no moment at which the attempt looks abandoned.
            fcntl.flock(lock, fcntl.LOCK_EX)
            request = {"command": command, "timeout_seconds": timeout_seconds, "fingerprint": fingerprint}
            supervisor.write_record(self.folder / REQUEST, request)
            self._supervisor = subprocess.Popen(
                [sys.executable, "-P", supervisor.__file__],
                cwd=self.folder,
                env=environment | {"PWD": str(self.folder)},
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                pass_fds=[lock.fileno()],
                start_new_session=True,
            )

    def wait(self, is_wanted: Callable[[], bool]) -> None:
        """Wait for the end, and bring it about once the result is no longer wanted."""
        try:
            while self.is_running and is_wanted():
                self._pause()
        finally:
            while self.is_running:
                (self.folder / STOP).touch()
                self._pause()

    def _pause(self) -> None:
        if self._supervisor is None:
            time.sleep(_POLL_SECONDS)
        else:
            with suppress(subprocess.TimeoutExpired):
                self._supervisor.wait(_POLL_SECONDS)

    @property
    def is_running(self) -> bool:
        if self._supervisor is not None:
            return self._supervisor.poll() is None
        try:
            with (self.folder / LOCK).open("rb") as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except FileNotFoundError:
            pass
        return False

    @property
    def fingerprint(self) -> str | None:
        return self._record(REQUEST).get("fingerprint")

    @property
    def has_ended(self) -> bool:
        """Whether the simulator came to an end of its own, or to its timeout, and was not interrupted."""
        return bool(self._record(ENDING))

    @property
    def failure(self) -> str | None:
        return self._record(ENDING).get("failure")

    def mark_read(self, run: Path, *, succeeded: bool) -> None:
        supervisor.write_record(self.folder / _VERDICT, {"run": str(run), "succeeded": succeeded})

    @property
    def has_succeeded(self) -> bool:
        return self._record(_VERDICT).get("succeeded", False) is True

    @property
    def failed_in_run(self) -> Path | None:
        """The token of the run that read this attempt as a failure, if any did."""
        verdict = self._record(_VERDICT)
        return Path(verdict["run"]) if verdict and not verdict["succeeded"] else None

    def _record(self, name: Path) -> dict[str, Any]:
        try:
            return dict(json.loads((self.folder / name).read_bytes()))
        except (FileNotFoundError, ValueError):  # a power cut can leave it empty
            return {}
