"""Local descents by model steps, each with its own centre and trust radius.

The lead follows the best results, wherever they turn up. Scouts start elsewhere, and start anew once they
gain too little to catch up with it. So the budget goes to exploring as soon as the lead has converged.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints, Table
from ude3.engine.assisted.history import History, Results
from ude3.engine.assisted.ruler import Ruler
from ude3.engine.order import LARGEST, Limits

LEAD = 0
FIRST_RADIUS, LARGEST_RADIUS, SMALLEST_RADIUS = 0.2, 0.5, 1e-8
SHRINK, GROW = 0.7, 2.0
NEGLIGIBLE = 1e-6  # a gain as a share of the objective, or a move as a share of the box
CATCH_UP = 0.1  # the share of its lag that a scout must make up for a step to count
SAME_PLACE = 0.02

LEAD_SHARE, LEAST_LEAD_SHARE = 0.5, 0.03  # of the steps
RESUMED_LEAD_SHARE, RESUMED_RADIUS = 0.9, 0.04  # from a former optimum, where the exploring has been done
LEAD_PATIENCE = 8  # steps without gain that halve its share
LEAD_STEPS_AT_ONCE = 3  # more from one centre and one model would be nearly the same


@dataclass
class Descents(Table):
    serial: Ints  # changes at each new start, so that a late result is not credited to it
    centre: Floats
    answers: Floats  # at the centre; infinite until the first step is back
    radius: Floats
    prices: Floats  # what a unit of each constraint's excess costs, in units of the objective
    stalls: Ints  # steps since the last real gain

    @classmethod
    def starting_at(cls, centre: Floats, answers: int, first_serial: int) -> Self:
        count = len(centre)
        return cls(
            np.arange(first_serial, first_serial + count),
            centre.copy(),
            answers=np.full((count, answers), np.inf),
            radius=np.full(count, FIRST_RADIUS),
            prices=np.zeros((count, answers - 1)),
            stalls=np.zeros(count, dtype=np.int64),
        )

    @classmethod
    def led_from(cls, result: Results, radius: float = FIRST_RADIUS) -> Self:
        descents = cls.starting_at(result.unit[None], len(result.answers), first_serial=0)
        descents.answers[LEAD], descents.radius[LEAD] = result.answers, radius
        return descents

    def next_to_step(self, running: Ints, rng: np.random.Generator, *, resumed: bool) -> int:
        """An index, which is past the end if every scout has a step running. So more workers mean more scouts."""
        busy = (running[:, None] == self.serial).sum(axis=0)
        share = max(LEAD_SHARE * 0.5 ** (self.stalls[LEAD] // LEAD_PATIENCE), LEAST_LEAD_SHARE)
        if resumed and not self.lead_has_stalled:
            share = RESUMED_LEAD_SHARE
        if busy[LEAD] < LEAD_STEPS_AT_ONCE and rng.random() < share:
            return LEAD
        return next((index for index in range(1, len(self)) if not busy[index]), len(self))

    def has_given_up(self, scout: int, ruler: Ruler) -> bool:
        patience = 4 + self.centre.shape[1] // 4
        return bool(self.stalls[scout] >= patience or self.are_at_the_lead(self.centre[[scout]], ruler))

    def are_at_the_lead(self, unit: Floats, ruler: Ruler) -> Bools:
        return self._distance(LEAD, unit, ruler) < SAME_PLACE

    @property
    def lead_has_stalled(self) -> bool:
        return bool(len(self) and self.stalls[LEAD] >= LEAD_PATIENCE)

    def to_land(self, history: History, record: float) -> int | None:
        """The descent whose centre breaks a limit and promises most, if that is a real gain on the record."""
        limits = history.task.limits
        merits = np.array([self.merit(index, self.answers[index], limits) for index in range(len(self))])
        goal = record - 10 * NEGLIGIBLE * abs(record) if record < np.inf else LARGEST
        promises = (history.violation(self.answers) > 0) & (merits < goal)
        return int(np.where(promises, merits, np.inf).argmin()) if promises.any() else None

    def least_gain(self, index: int, record: float, error: float, limits: Limits) -> float:
        """What a step must promise, to be worth a simulation. While the descent gains, any step is."""
        if not (self.stalls[index] and np.isfinite(objective := self.answers[index, 0])):
            return -np.inf
        if index == LEAD:
            return float(3 * NEGLIGIBLE * abs(objective) - error)
        return float(CATCH_UP / 2 * (self.merit(index, self.answers[index], limits) - min(record, objective)))

    def reprice(self, index: int, prices: Floats) -> None:
        """Prices rise at once and fall slowly, or the centre would swing between two points."""
        self.prices[index] = np.nan_to_num(np.maximum(prices, np.sqrt(prices) * np.sqrt(self.prices[index])))

    def advance(self, index: int, steps: Results, history: History, record: float) -> None:
        """Moves to the best of a descent's own results, if it is better. `record` is the best feasible objective."""
        limits = history.task.limits
        merits = self.merit(index, steps.answers, limits)
        best, lengths = merits.argmin(), self._distance(index, steps.unit, history.ruler)
        gain = self.merit(index, self.answers[index], limits) - merits[best]
        if gain > 0:
            self.centre[index], self.answers[index] = steps.unit[best], steps.answers[best]
            radius = max(GROW * lengths[best], SHRINK * self.radius[index])
        else:
            radius = SHRINK ** min(len(steps), 2) * min(self.radius[index], GROW * lengths.max())
        self.radius[index] = np.clip(radius, SMALLEST_RADIUS, LARGEST_RADIUS)
        lag = 0.0 if index == LEAD else merits[best] - min(record, steps.answers[best, 0])
        is_real = gain > max(NEGLIGIBLE * abs(merits[best]), CATCH_UP * lag) and lengths[best] > NEGLIGIBLE
        self.stalls[index] = 0 if is_real else self.stalls[index] + len(steps)

    def follow(self, best: Results, history: History, earlier_record: float) -> None:
        """Tells the lead of a new best result, which it moves to unless its own centre promises more."""
        limits = history.task.limits
        jump = float(self._distance(LEAD, best.unit[None], history.ruler)[0])
        is_real = earlier_record - best.answers[0] > NEGLIGIBLE * abs(best.answers[0]) and jump > NEGLIGIBLE
        has_converged = self.lead_has_stalled or self.radius[LEAD] < 100 * SMALLEST_RADIUS
        if is_real:
            self.stalls[LEAD] = 0
        is_better = self.merit(LEAD, best.answers, limits) < self.merit(LEAD, self.answers[LEAD], limits)
        if is_better or (is_real and has_converged):
            self.centre[LEAD], self.answers[LEAD] = best.unit, best.answers
            self.radius[LEAD] = min(max(self.radius[LEAD], jump), FIRST_RADIUS)

    def merit(self, index: int, answers: Floats, limits: Limits) -> Floats:
        """An exact penalty. A step along a curved constraint lands just outside it, and is progress all the same."""
        merit: Floats = answers[..., 0] + limits.excess(answers[..., 1:]) @ self.prices[index]
        return np.nan_to_num(merit, nan=LARGEST)

    def _distance(self, index: int, unit: Floats, ruler: Ruler) -> Floats:
        return ruler.distances(unit, self.centre[[index]], "chebyshev")[:, 0]
