"""Renewing leases from a process of its own, so that a simulator may hold the GIL for as long as it likes.

The keeper also outlives a client that is killed, and then hands back its trials at once. This is the client's end;
the process runs `_heartbeat`.
"""

import json
import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ude3_client import _heartbeat
from ude3_client._http import Http
from ude3_client._processes import start_child
from ude3_client._records import Trial

logger = logging.getLogger("ude3")


class Keeper:
    """It knows which trials are held, and tells the process of every change."""

    def __init__(self, http: Http, path: str, lease_seconds: float) -> None:
        self._http, self._path, self._lease_seconds = http, path, lease_seconds
        self._process: subprocess.Popen[bytes] | None = None
        self._owner = os.getpid()
        self._lock = threading.Lock()
        self._blameless: set[int] = set()
        self.held: dict[int, Trial] = {}
        self.jobs: dict[int, dict[str, str]] = {}  # the batch job of each held trial that has one

    def update(self, hold: Iterable[Trial] = (), drop: Iterable[Trial | int] = (), *, blameless: bool = False) -> None:
        """Trials are `blameless` if they run in other processes, so that this one's death cannot be their doing."""
        if self._owner != os.getpid():  # after a fork, the parent's trials, keeper and lock are not ours
            self._owner, self._process, self._lock, self.held, self.jobs = os.getpid(), None, threading.Lock(), {}, {}
        with self._lock:
            dropped = [self.held.pop(trial_id).id for trial_id in {*map(self._held_id, drop)} if trial_id is not None]
            for trial_id in dropped:
                self.jobs.pop(trial_id, None)
                self._blameless.discard(trial_id)
            added = {trial.id: trial for trial in hold}
            self.held |= added
            self._blameless.update(added if blameless else ())
            if added or dropped:
                self._announce(added, dropped)

    def show_job(self, trial_id: int, job: dict[str, str]) -> None:
        with self._lock:
            if trial_id in self.held and self.jobs.get(trial_id) != job:
                self.jobs[trial_id] = job
                self._announce([trial_id])

    def pace(self, lease_seconds: float) -> None:
        """A revision may change the length of a lease."""
        if lease_seconds != self._lease_seconds and self._owner == os.getpid():
            with self._lock:
                self._lease_seconds = lease_seconds
                self._send({"lease_seconds": lease_seconds})

    def hand_back(self) -> None:
        held = [{"id": trial.id, "attempt": trial.attempt} for trial in self.held.copy().values()]
        _heartbeat.post(self._http, f"{self._path}/release", held)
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

    def _announce(self, changed: Iterable[int], dropped: Iterable[int] = ()) -> None:
        if not self._send({"hold": self._leases(changed), "drop": list(dropped)}) and self.held:
            self._start()

    def _leases(self, ids: Iterable[int]) -> list[_heartbeat.Lease]:
        return [
            _heartbeat.Lease(each, self.held[each].attempt, each in self._blameless, self.jobs.get(each))
            for each in ids
        ]

    def _start(self) -> None:
        try:
            self._process = start_child(_heartbeat.__name__, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        except OSError as error:
            logger.warning(f"Leases are not being renewed, because no process could be started: {error}")
        address = {"url": self._http.url, "token": self._http.token, "path": self._path}
        self._send(address | {"client": self._owner, "lease_seconds": self._lease_seconds})
        self._send({"hold": self._leases(self.held)})

    def _send(self, line: dict[str, Any]) -> bool:
        if self._process and self._process.stdin:
            with suppress(OSError, ValueError):  # it has died, or was closed by another thread
                self._process.stdin.write(json.dumps(line).encode() + b"\n")
                self._process.stdin.flush()
                return True
        return False
