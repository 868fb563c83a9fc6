"""The `simulate` function of `ude3 run`. It starts no simulation that an earlier run has already paid for."""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from ude3_client._errors import CannotSimulate, MisspeltOutput, TrialFailed
from ude3_client._records import Result, Trial
from ude3_client._simulator.reading import Findings
from ude3_client._simulator.running.notes import warn
from ude3_client._simulator.simulator import Simulator, explained
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.site import ThisMachine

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
        self._warned_of: set[str] = set()

    def __call__(self, trial: Trial) -> Result:
        try:
            attempt, findings = self._read_attempt(trial)
            attempt.mark_read(self._token, succeeded=is_whole(self._simulator, findings))
            if attempt.is_mistake or findings.is_misspelt:
                raise MisspeltOutput(explained(attempt, findings.failure))
            self._warn_once(findings)
            return result_of(self._simulator, trial, attempt, findings)
        except OSError as error:  # a full disk, or a file of the study that is gone: no design's fault
            where = error.filename or self._token.parent
            raise CannotSimulate(f"cannot use {where}: {error.strerror or error}. Mend that, and run again") from None

    def _warn_once(self, findings: Findings) -> None:
        for name, reading in findings.readings.items():
            if reading.warning and name not in self._warned_of:
                self._warned_of.add(name)
                warn(reading.warning)

    def _read_attempt(self, trial: Trial) -> tuple[Attempt, Findings]:
        simulator, numbers, starts = self._simulator, count(1), 0
        params = simulator.settle(trial.params)
        simulator.fingerprint(params)  # a design that does not fit the templates fails before it has a folder
        while self._token.exists():
            attempt = Attempt(self._token.with_name(f"{trial.id}-{next(numbers)}"))
            if _claim(attempt.folder):
                simulator.run(attempt, params, self._token.exists, trial)
                if attempt.has_ended:
                    return attempt, simulator.read(attempt)
                starts += isinstance(simulator.site, ThisMachine)  # a cluster has its own limit, which costs no budget
                if starts == _MAX_STARTS:
                    raise TrialFailed(explained(attempt, f"the simulation was ended from outside {starts} times"))
                time.sleep(_RESTART_SECONDS if self._token.exists() else 0)
            elif simulator.recognises(attempt, trial.params):
                simulator.site.wait(attempt, self._token.exists)
                if attempt.has_ended:
                    findings = simulator.read(attempt)
                    if not (findings.failure and _was_handed_back(attempt)):
                        return attempt, findings
        raise CannotSimulate(f"{self._token.parent} was removed, or this machine does not see it")


def is_whole(simulator: Simulator, findings: Findings) -> bool:
    return not findings.failure and all(findings.values.get(name) is not None for name in simulator.needed)


def result_of(simulator: Simulator, trial: Trial, attempt: Attempt, findings: Findings) -> Result:
    """It names the model that ran, and the design that was simulated if that is not the one asked for."""
    info: dict[str, Any] = {"folder": str(attempt.folder), **simulator.provenance(attempt, findings)}
    for name, value in findings.values.items():
        if name not in simulator.needed and not findings.readings[name].is_further:
            info.setdefault(name, value)
    if not is_whole(simulator, findings):
        attempt.mark_unreadable(simulator.reading_settings)
    params = attempt.request.get("params") or simulator.settle(trial.params)
    return Result(
        trial,
        outputs={name: value for name, value in findings.values.items() if value is not None},
        params=params if params != trial.params else None,
        info=info,
        error=explained(attempt, findings.failure) if findings.failure else None,
    )


def _claim(folder: Path) -> bool:
    try:
        folder.mkdir()
    except FileExistsError:
        return False
    return True


def _was_handed_back(attempt: Attempt) -> bool:
    """A run that ended in good order and left a failure untold blamed its machine, not the design."""
    return (run := attempt.failed_in_run) is not None and not run.exists()
