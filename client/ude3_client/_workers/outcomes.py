"""What becomes of each trial that has ended: it is told, goes back, or stops the run."""

import json
import math
import re
from collections import Counter
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from pickle import PicklingError

from ude3_client._errors import CannotSimulate, InvalidRequest, Ude3Error
from ude3_client._link import Link
from ude3_client._positions import Positions
from ude3_client._records import Result, Trial
from ude3_client._results import message
from ude3_client._workers.evaluate import Evaluation
from ude3_client._workers.failures import Failures
from ude3_client._workers.returned import Misfit, Reading, read

PROBES = 5  # trials that a client tries, at no cost, in a session whose last trials have all failed
ABSENCES = 3  # results without a needed name, before the first with it, that show a mistake and no odd design


class Outcomes:
    """A trial that is in none of these lists goes back, at no cost, when the run ends."""

    def __init__(self, link: Link, positions: Positions, max_failures: int | None) -> None:
        self._link, self._positions, self._failures = link, positions, Failures(link, max_failures)
        self._names_seen: set[str] = set()
        self._absences: Counter[str] = Counter()
        self._failed: set[Trial] = set()
        self.untold: dict[Trial, Result] = {}
        self.doubtful: dict[Trial, Result] = {}  # failures that are told only once a success shows the cause is gone
        self.lost: list[Trial] = []
        self.halt: Ude3Error | None = None  # raised once the running trials have ended

    def stop(self, error: Ude3Error | None) -> None:
        self.halt = self.halt or error

    def settle(self, trial: Trial, future: "Future[Evaluation]") -> float:
        """Returns how long the simulation took. A failure says nothing of that, and counts as infinitely slow."""
        error = CancelledError("The executor cancelled it.") if future.cancelled() else future.exception()
        if isinstance(error, InvalidRequest | CannotSimulate):
            self.stop(error if isinstance(error, InvalidRequest) else InvalidRequest(str(error)))
        elif error is not None:
            self._lose(trial, error)
        elif (evaluation := future.result()).error is not None:
            self._take_error(trial, evaluation, evaluation.error)
        elif self._take_returned(trial, evaluation.returned):
            return evaluation.seconds
        return math.inf

    def settle_doubts(self) -> None:
        """There is no further trial to try."""
        if not self._failures.has_succeeded:
            self.stop(self._failures.still_failing(len(self.doubtful)))
        elif not self.halt:
            self._believe_the_doubtful()

    def keep_late(self, trial: Trial, future: "Future[Evaluation]") -> None:
        """A thread cannot be stopped, so its simulation may end after the run has."""
        if not future.cancelled() and future.exception() is None and future.result().error is None:
            with suppress(Misfit):
                if (reading := self._read(trial, future.result().returned)).failure is None:
                    self._link.outbox.save([reading.result])

    def _read(self, trial: Trial, returned: object) -> Reading:
        reading = read(trial, returned, self._positions, self._link.definition.get("renamed") or {})
        if reading.missing and trial.revision is None:  # a server of version 0.1 would refuse it
            raise Misfit(reading.complaint)
        return reading

    def _take_error(self, trial: Trial, evaluation: Evaluation, error: str) -> None:
        if evaluation.stops_the_run:
            self.stop(InvalidRequest(error))
        elif evaluation.is_misspelt and not self._failures.has_succeeded:
            cause = "A name seems misspelt, or there is another mistake that every design would meet"
            self.stop(InvalidRequest(f"{cause}, so no budget was spent. {error}"))
        else:
            self._fail(trial, Result(trial, error=error), error)

    def _take_returned(self, trial: Trial, returned: object) -> bool:
        """Returns whether it is a whole result."""
        try:
            reading = self._read(trial, returned)
        except Misfit as misfit:
            self._take_misfit(trial, returned, str(misfit))
            return False
        if reading.failure is not None:
            self._fail(trial, reading.result, reading.failure)
            return False
        self._names_seen.update(name for name in trial.needs if name not in reading.missing)
        if reading.missing:
            self.untold[trial] = reading.result
            self.stop(self._suspect_names(reading) or self._failures.count(trial.id, reading.complaint))
            return False
        self._failures.succeed()
        self._believe_the_doubtful()
        self.untold[trial] = reading.result
        return True

    def _take_misfit(self, trial: Trial, returned: object, fault: str) -> None:
        values = message(returned) if isinstance(returned, Result) else returned
        if not self._names_seen.issuperset(trial.needs) or not self._failures.has_succeeded:
            self.stop(InvalidRequest(fault))
        if self.halt:
            self._link.outbox.keep({"id": trial.id, "x": trial.x, "returned": values}, refused=True)
        else:
            self._fail(trial, Result(trial, error=fault, info={"returned": values}), fault)

    def _suspect_names(self, reading: Reading) -> InvalidRequest | None:
        """A name that this client has never returned is a mistake in the code, and not this design's fault."""
        unseen = [name for name in reading.missing if name not in self._names_seen]
        self._absences.update(unseen)
        if spellings := {told: name for told, name in reading.spellings.items() if name in unseen}:
            renamed = json.dumps((self._link.definition.get("renamed") or {}) | spellings, ensure_ascii=False)
            cure = f" If the two names mean the same, session.revise(renamed={renamed}) makes them count."
        elif any(self._absences[name] >= ABSENCES for name in unseen):
            cure = ""
        else:
            return None
        return InvalidRequest(f"{reading.complaint} The results without it are kept, but cannot be the best.{cure}")

    def _fail(self, trial: Trial, result: Result, reason: str) -> None:
        if self.halt:  # this machine is suspect, or a signal has ended the simulator
            return
        self._failed &= self.untold.keys()
        if self.doubtful or self._failures.have_spent_enough(untold=len(self._failed)):
            self.doubtful[trial] = result
        else:
            self.untold[trial] = result
            self._failed.add(trial)
        too_many = self._failures.count(trial.id, reason)
        if len(self.doubtful) >= PROBES or (too_many and self.doubtful):
            too_many = self._failures.still_failing(len(self.doubtful))
        self.stop(too_many)

    def _believe_the_doubtful(self) -> None:
        self.untold |= self.doubtful
        self.doubtful.clear()

    def _lose(self, trial: Trial, error: BaseException) -> None:
        if isinstance(error, PicklingError) or re.search("(?i)can(no|')t (pickle|get local)", str(error)):
            cure = "Define it at the top level of a module, or use workers=N without an executor."
            self.stop(InvalidRequest(f"The executor cannot send simulate to its workers ({error}). {cure}"))
        elif not self.halt:
            self.lost.append(trial)
            reason = f"It lost its worker, and goes back. {type(error).__name__}: {error}"
            self.stop(self._failures.count(trial.id, reason))
