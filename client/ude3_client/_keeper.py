"""Renewing leases from a process of its own, so that a simulator may hold the GIL for as long as it likes.

The keeper also outlives a client that is killed, and then reports its trials as lost at once.
"""

import json
import logging
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ude3_client._errors import Ude3Error
from ude3_client._http import Http
from ude3_client._processes import process_state, start_child
from ude3_client._records import Trial

RETRY_SECONDS = 5.0  # within the grace that a server gives after an outage
BATCH = 10_000

logger = logging.getLogger("ude3")


class Keeper:
    """The client's end: it knows which trials are held, and tells the process of every change."""

    def __init__(self, http: Http, path: str, lease_seconds: float) -> None:
        self._http, self._path = http, path
        self._setup = {"url": http.url, "token": http.token, "path": path, "interval": min(lease_seconds / 4, 60)}
        self._process: subprocess.Popen[bytes] | None = None
        self._owner = os.getpid()
        self._lock = threading.Lock()
        self.held: dict[int, Trial] = {}

    def update(self, hold: Iterable[Trial] = (), drop: Iterable[Trial | int] = ()) -> None:
        with self._lock:
            if self._owner != os.getpid():  # after a fork, the parent's trials and keeper are not ours
                self._owner, self._process, self.held = os.getpid(), None, {}
            dropped = [self.held.pop(trial_id).id for trial_id in {*map(self._held_id, drop)} if trial_id is not None]
            added = {trial.id: trial for trial in hold}
            self.held |= added
            if (added or dropped) and not self._send([_attempts(added), dropped]) and self.held:
                self._start()

    def hand_back(self) -> None:
        _post(self._http, f"{self._path}/release", _attempts(self.held))
        self.update(drop=list(self.held))

    def close(self) -> None:
        """Stops renewing. The leases run on, since another process may yet tell their results."""
        process, self._process = self._process, None
        if process and self._owner == os.getpid():
            process.kill()
            process.communicate()
            if isinstance(getattr(sys, "last_value", None), KeyboardInterrupt) and not hasattr(sys, "ps1"):
                self.hand_back()  # the script is ending on Ctrl-C

    def _held_id(self, trial: Trial | int) -> int | None:
        """The id, unless a later attempt at that trial is what is held."""
        if isinstance(trial, Trial):
            return trial.id if trial.id in self.held and self.held[trial.id].attempt <= trial.attempt else None
        return trial if trial in self.held else None

    def _start(self) -> None:
        try:
            self._process = start_child(__name__, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        except OSError as error:
            logger.warning(f"Leases are not being renewed, because no process could be started: {error}")
        self._send(self._setup | {"client": self._owner})
        self._send([_attempts(self.held), []])

    def _send(self, line: Any) -> bool:
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.write(json.dumps(line).encode() + b"\n")
                self._process.stdin.flush()
                return True
        return False


def _attempts(trials: dict[int, Trial]) -> list[tuple[int, int]]:
    return [(trial.id, trial.attempt) for trial in trials.values()]


def _post(http: Http, path: str, attempts: list[tuple[int, int]], **extra: bool) -> bool:
    trials = [{"id": trial_id, "attempt": attempt} for trial_id, attempt in attempts]
    try:
        for start in range(0, len(trials), BATCH):
            http.once("POST", path, {"trials": trials[start : start + BATCH], **extra}, timeout=10)
    except Ude3Error:
        return False
    return True


def main() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a scheduler signals the whole job; the client answers for us
    setup = json.loads(sys.stdin.readline())
    http = Http(setup["url"], setup["token"], retry_seconds=0)
    held: dict[int, int] = {}
    orphaned = threading.Event()

    def listen() -> None:
        with suppress(ValueError):  # a line cut short by the client's death
            for line in sys.stdin:
                added, dropped = json.loads(line)
                for trial_id in dropped:
                    held.pop(trial_id, None)
                held.update(added)
        orphaned.set()

    threading.Thread(target=listen, daemon=True).start()
    pause = min(setup["interval"], 0.1)  # starting up may have taken much of a short lease
    # A fork of the client keeps the pipe open, so its end is not the only sign of death.
    while not orphaned.wait(pause) and (state := process_state(setup["client"])) != "ended":
        is_suspended = state == "suspended"  # then its trials should go to others in time
        renewed = not is_suspended and _post(http, f"{setup['path']}/heartbeat", list(held.copy().items()))
        pause = setup["interval"] if renewed else min(setup["interval"], RETRY_SECONDS)
    _post(http, f"{setup['path']}/release", list(held.copy().items()), lost=True)
    os._exit(0)  # the listening thread may hold standard input's lock
