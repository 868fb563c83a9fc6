"""Leasing ahead when simulations are quicker than a round trip, so that workers do not wait on the server."""

import math
import time
from collections import deque

from ude3_client._records import Trial

WORK_SECONDS = 0.01  # the work to hold for each slot; a simulation slower than this is never leased ahead
DEEPEST = 8
STALE_SECONDS = 1.0


class Backlog:
    def __init__(self, *, enabled: bool) -> None:
        self.trials: deque[Trial] = deque()
        self._enabled = enabled
        self._durations = deque([math.inf], maxlen=100)
        self._filled_at = 0.0

    def observe(self, seconds: float) -> None:
        """A failed trial counts as infinitely slow: it says nothing of how long a real one takes."""
        self._durations.append(seconds)

    def depth(self) -> int:
        """How many trials to hold for each slot beyond the one that it runs."""
        return min(int(WORK_SECONDS / max(*self._durations, 1e-9)), DEEPEST) if self._enabled else 0

    def fill(self, trials: list[Trial]) -> None:
        if trials:
            self.trials.extend(trials)
            self._filled_at = time.monotonic()

    def is_stale(self) -> bool:
        """Whether slow trials have turned up after all, so that other clients should have these."""
        return bool(self.trials) and time.monotonic() - self._filled_at > STALE_SECONDS
