"""Watching a client's failures: each kind is shown once, and too many in a row stop it."""

import logging
import re

from ude3_client._errors import TooManyFailures
from ude3_client._plain import printable

KINDS_SHOWN = 10

logger = logging.getLogger("ude3")


class Failures:
    def __init__(self, limit: int | None) -> None:
        self._limit, self._in_a_row = limit, 0
        self._kinds: set[str] = set()
        self.has_succeeded = False

    def succeed(self) -> None:
        self._in_a_row, self.has_succeeded = 0, True

    def count(self, trial_id: int, reason: str) -> TooManyFailures | None:
        self._in_a_row += 1
        shown = printable(reason, keep="\n")
        kind = re.sub(r"[-+.\de]*\d", "", reason.partition("\n")[0])
        if kind not in self._kinds and len(self._kinds) < KINDS_SHOWN:
            self._kinds.add(kind)
            logger.warning(f"Trial {trial_id} failed: {shown}")
        if not self._limit or self._in_a_row < self._limit:
            return None
        return TooManyFailures(
            f"{self._in_a_row} trials failed in a row, so this client stopped. Mend the cause and run again, with a "
            "larger budget to make up for them. If that many failures are normal, raise max_consecutive_failures "
            f"(--max-consecutive-failures). The last error was: {shown}"
        )
