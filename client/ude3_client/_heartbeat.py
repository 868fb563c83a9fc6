"""The keeper's process. It reads changes from standard input, and renews the leases until its client is gone."""

import json
import os
import signal
import sys
import threading
from contextlib import suppress
from typing import Any, NamedTuple

from ude3_client._errors import Ude3Error
from ude3_client._http import Http
from ude3_client._interrupts import SIGNALS
from ude3_client._processes import process_state

RETRY_SECONDS = 5.0  # within the grace that a server gives after an outage
LONGEST_PAUSE_SECONDS = 60.0
BATCH = 10_000


class Lease(NamedTuple):
    id: int
    attempt: int
    is_blameless: bool
    job: dict[str, str] | None


def post(http: Http, path: str, trials: list[dict[str, Any]], **extra: bool) -> dict[str, Any] | None:
    """One try. Returns the last reply, or None if it failed."""
    reply = {}
    try:
        for start in range(0, len(trials), BATCH):
            reply = http.once("POST", path, {"trials": trials[start : start + BATCH], **extra}, timeout=10)
    except Ude3Error:
        return None
    return reply


class Heartbeat:
    def __init__(self, url: str, token: str, path: str, client: int, lease_seconds: float) -> None:
        self._http, self._path = Http(url, token, retry_seconds=0), path
        self._client, self._lease_seconds = client, lease_seconds
        self._held: dict[int, Lease] = {}
        self._news = threading.Event()
        self._is_orphaned = False

    def listen(self) -> None:
        with suppress(ValueError):  # a line cut short by the client's death
            for line in sys.stdin:
                change = json.loads(line)
                for trial_id in change.get("drop", ()):
                    self._held.pop(trial_id, None)
                leases = [Lease(*each) for each in change.get("hold", ())]
                self._held.update({lease.id: lease for lease in leases})
                self._lease_seconds = change.get("lease_seconds", self._lease_seconds)
                if "lease_seconds" in change or any(lease.job for lease in leases):
                    self._news.set()
        self._is_orphaned = True
        self._news.set()

    def beat(self) -> None:
        pause = 0.1  # starting up may have taken much of a short lease
        while True:
            self._news.wait(min(pause, self._lease_seconds / 4))
            self._news.clear()
            # A fork of the client keeps the pipe open, so its end is not the only sign of death.
            if self._is_orphaned or (state := process_state(self._client)) == "ended":
                return
            is_suspended = state == "suspended"  # then its trials should go to others in time
            pause = LONGEST_PAUSE_SECONDS if not is_suspended and self._renew() else RETRY_SECONDS

    def hand_back(self) -> None:
        held = self._held.copy().values()
        for lost in (False, True):
            trials = [_named(lease) for lease in held if lease.is_blameless != lost]
            post(self._http, f"{self._path}/release", trials, lost=lost)

    def _renew(self) -> bool:
        held, path = self._held.copy().values(), f"{self._path}/heartbeat"
        reply = post(self._http, path, [_named(lease) | ({"job": lease.job} if lease.job else {}) for lease in held])
        if reply is None and any(lease.job for lease in held):  # a server of version 0.1 refuses `job`
            reply = post(self._http, path, [_named(lease) for lease in held])
        self._lease_seconds = (reply or {}).get("lease_seconds") or self._lease_seconds
        return reply is not None


def _named(lease: Lease) -> dict[str, Any]:
    return {"id": lease.id, "attempt": lease.attempt}


def main() -> None:
    for number in SIGNALS:  # a scheduler signals the whole job; the client answers for us
        signal.signal(number, signal.SIG_IGN)
    heartbeat = Heartbeat(**json.loads(sys.stdin.readline()))
    threading.Thread(target=heartbeat.listen, daemon=True).start()
    heartbeat.beat()
    heartbeat.hand_back()
    os._exit(0)  # the listening thread may hold standard input's lock
