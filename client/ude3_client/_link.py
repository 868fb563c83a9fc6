"""The worker's side of the protocol for one session: every result is delivered, or else kept in a file."""

import secrets
import weakref
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from urllib.parse import quote

from ude3_client._errors import InvalidRequest, NotFound, Ude3Error
from ude3_client._heartbeat import BATCH
from ude3_client._http import TIMEOUT_SECONDS, Http
from ude3_client._keeper import Keeper
from ude3_client._outbox import Outbox
from ude3_client._records import Result, Status, Trial
from ude3_client._results import for_first_release, message, reference

LONG_POLL_SECONDS = 25.0  # under the idle timeout of common proxies

Ask = dict[str, Any]


@dataclass
class Reply:
    outcomes: list[str] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)
    finished: bool = False


def session_path(name: str) -> str:
    if "/" in name or not name.strip("."):  # these would name another route
        raise NotFound(f"There is no session {name!r}: a name holds only letters, digits, '.', '_' and '-'.")
    return f"/sessions/{quote(name, safe='', errors='replace')}"


def new_ask(count: int, worker: str, wait: float = 0) -> Ask:
    """Send this same ask until it is answered: its id is what makes a lost reply leak no trial."""
    # Not 24 hexadecimal digits, by which a server knows the SDK of the first release.
    return {"count": count, "worker": worker, "wait": wait, "request_id": secrets.token_hex(14)}


class Link:
    def __init__(self, http: Http, status: Status) -> None:
        self.http, self.path = http, session_path(status["name"])
        self.definition: dict[str, Any] = status["definition"]
        self.revision: int | None = status.get("revision")  # None for a server of version 0.1
        self.keeper = Keeper(http, self.path, self.definition["lease_seconds"])
        weakref.finalize(self, self.keeper.close)  # which also runs at exit
        self.outbox = Outbox(status["name"], status["uid"])
        self._left_by_commands = Outbox.by_address(status["name"], http.url)
        self._created = datetime.fromisoformat(status["created_at"]).timestamp()

    def status(self) -> Status:
        return self.follow(Status(self.http.request("GET", self.path)))

    def glance(self) -> Status | None:
        """The status, if the server gives it at once."""
        with suppress(Ude3Error):
            return self.follow(Status(self.http.once("GET", self.path, timeout=5)))
        return None

    def follow(self, status: Status) -> Status:
        """Takes up the definition, unless a slow reply has brought an older one."""
        if status.get("revision", 0) >= (self.revision or 0):
            self.definition, self.revision = status["definition"], status.get("revision")
        return status

    def exchange(
        self, results: Sequence[Result], ask: Ask | None, timeout: float | None = None, *, blameless: bool = False
    ) -> Reply:
        """One try at telling, asking or both. Results that may not have arrived go to the outbox."""
        timeout = timeout or TIMEOUT_SECONDS + (ask["wait"] if ask else 0)
        try:
            if results:
                body = {"results": [self._understood(message(result)) for result in results], "ask": ask}
                receipt = self.http.once("POST", f"{self.path}/tell", body, timeout=timeout)
            else:
                receipt = {"results": [], "ask": self.http.once("POST", f"{self.path}/ask", ask, timeout=timeout)}
        except BaseException as error:
            if isinstance(error, NotFound) or not isinstance(error, InvalidRequest):  # else the caller can mend it
                self.outbox.save(results)
            raise
        reply = Reply([verdict["outcome"] for verdict in receipt["results"]])
        if offer := receipt.get("ask"):
            reply.finished = offer["status"] == "finished"
            reply.trials = self._trials(offer)
            self.keeper.pace(offer["lease_seconds"])
        self.keeper.update(hold=reply.trials, drop=[result.trial for result in results], blameless=blameless)
        self.outbox.discard(results)
        if offer and offer.get("revision") != self.revision:
            self.glance()
        return reply

    def _understood(self, told: dict[str, Any]) -> dict[str, Any]:
        return told if self.revision is not None else for_first_release(told, self.definition)

    def _trials(self, offer: dict[str, Any]) -> list[Trial]:
        if (needs := offer.get("outputs")) is None:
            needs = [each["name"] for each in (self.definition["objective"], *self.definition["constraints"])]
        asked = {"names": offer["names"], "revision": offer.get("revision"), "needs": tuple(needs)}
        return [
            Trial(each["id"], each["attempt"], each["x"], checksum=each["checksum"], **asked)
            for each in offer["trials"]
        ]

    def release(self, trials: Iterable[Trial | int], *, lost: bool = False, unanswered: Ask | None = None) -> None:
        """One try. `unanswered` is an ask whose reply never came, and whose trials go back too."""
        trials, request_id = list(trials), unanswered and unanswered["request_id"]
        for start in range(0, max(len(trials), bool(request_id)), BATCH):
            held = [reference(trial) for trial in trials[start : start + BATCH]]
            body = {"trials": held, "lost": lost, "request_id": request_id}
            self.http.once("POST", f"{self.path}/release", body, timeout=10)
        self.keeper.update(drop=trials)

    def is_done(self, trial: Trial) -> bool:
        records = self.http.once("GET", f"{self.path}/trials", after=trial.id - 1, limit=1)["trials"]
        return any((record["id"], record["state"]) == (trial.id, "done") for record in records)

    def deliver_outbox(self) -> None:
        def tell(told: dict[str, Any]) -> None:
            self.http.request("POST", f"{self.path}/tell", {"results": [self._understood(told)]})

        self.outbox.deliver(tell)
        self._left_by_commands.deliver(tell, since=self._created)
