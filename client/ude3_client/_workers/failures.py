"""Watching a client's failures: each kind is shown once, and too many in a row stop it."""

import logging

from ude3_client._errors import TooManyFailures
from ude3_client._formats import reasons
from ude3_client._link import Link
from ude3_client._plain import printable

KINDS_SHOWN = 10

logger = logging.getLogger("ude3")


class Failures:
    def __init__(self, link: Link, limit: int | None) -> None:
        self._link, self._limit = link, limit
        self._in_a_row = self._in_the_session = 0
        self._kinds: set[str] = set()
        self._last = ""
        self.has_succeeded = False

    def succeed(self) -> None:
        self._in_a_row, self.has_succeeded = 0, True

    def count(self, trial_id: int, reason: str) -> TooManyFailures | None:
        self._in_a_row += 1
        self._last = printable(reason, keep="\n")
        kind = reasons.kind(reason)
        if kind not in self._kinds and len(self._kinds) < KINDS_SHOWN:
            self._kinds.add(kind)
            logger.warning(f"Trial {trial_id} failed: {self._last}")
        if not self._limit or self._in_a_row < self._limit:
            return None
        return self._too_many(f"{self._in_a_row} trials failed in a row, so this client stopped.")

    def have_spent_enough(self, untold: int) -> bool:
        """Whether the session's workers together have reached the limit. `untold` failures are on their way."""
        if not self._limit or (self.has_succeeded and not self._in_a_row):
            return False
        if status := self._link.glance():
            self._in_the_session = status.get("failures_in_a_row", 0)
        return self._in_the_session + untold >= self._limit

    def still_failing(self, tried: int) -> TooManyFailures:
        return self._too_many(
            f"The session's last {self._in_the_session} trials failed. This client tried {tried} more, which failed "
            "too and go back at no cost."
        )

    def _too_many(self, finding: str) -> TooManyFailures:
        return TooManyFailures(
            f"{finding} Mend the cause and run again. To have the failed designs tried anew, first retract them: "
            "`ude3 retract NAME IDS --rerun`. If that many failures are normal, raise max_consecutive_failures "
            f"(--max-consecutive-failures). The last error was: {self._last}"
        )
