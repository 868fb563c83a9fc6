"""The `simulate` function of `ude3 run`. It starts no simulation that an earlier run has already paid for."""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from ude3_client._errors import TrialFailed
from ude3_client._records import Trial
from ude3_client._simulator.attempt import Attempt
from ude3_client._simulator.simulator import Simulator, failure

_MAX_STARTS = 3
_RESTART_SECONDS = 1.0  # if the whole job is being ended, our own signal comes within this


@contextmanager
def run_token(folder: Path) -> Iterator[Path]:
    """A file that says to threads and Dask workers alike that this run wants its simulations to go on.

    A run that is killed leaves it behind, so they do.
    """
    folder.mkdir(parents=True, exist_ok=True)
    token = folder / f".run-{secrets.token_hex(6)}"
    token.touch()
    try:
        yield token
    finally:
        token.unlink(missing_ok=True)


class Runner:
    def __init__(self, simulator: Simulator, token: Path) -> None:
        self._simulator, self._token = simulator, token

    def __call__(self, trial: Trial) -> dict[str, object]:
        attempt = self._ended_attempt(trial)
        try:
            values = self._simulator.values(attempt, self._simulator.read(attempt))
        except TrialFailed:
            attempt.mark_read(self._token, succeeded=False)
            raise
        attempt.mark_read(self._token, succeeded=True)
        return {"folder": str(attempt.folder), **values}

    def _ended_attempt(self, trial: Trial) -> Attempt:
        fingerprint = self._simulator.fingerprint(trial.params)
        numbers, starts = count(1), 0
        while self._token.exists():
            attempt = Attempt(self._token.with_name(f"{trial.id}-{next(numbers)}"))
            if _claim(attempt.folder):
                self._simulator.run(attempt, trial.params, self._token.exists)
                if attempt.has_ended:
                    return attempt
                if (starts := starts + 1) == _MAX_STARTS:
                    raise failure(attempt, f"the simulation was ended from outside {starts} times")
                time.sleep(_RESTART_SECONDS if self._token.exists() else 0)
            elif attempt.request.get("fingerprint") == fingerprint:
                self._simulator.site.wait(attempt, self._token.exists)
                if attempt.has_ended and not _was_handed_back(attempt):
                    return attempt
        raise TrialFailed(f"{self._token.parent} was removed, or this machine does not see it")


def _claim(folder: Path) -> bool:
    try:
        folder.mkdir()
    except FileExistsError:
        return False
    return True


def _was_handed_back(attempt: Attempt) -> bool:
    """A run that ended in good order and left a failure untold blamed its machine, not the design."""
    return (run := attempt.failed_in_run) is not None and not run.exists()
