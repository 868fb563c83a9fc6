"""From estimated outputs to answers, their errors, and the order in which designs deserve trust."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import ndtr

from ude3.engine.arrays import Floats, Ints, Table
from ude3.engine.order import Limits
from ude3.engine.task import Task

SAFE, HOPELESS = 0.95, 0.05  # chances of being feasible
NARROWEST = 3  # errors on either side of a band's middle: a narrower band could never be shown to hold


@dataclass
class Beliefs(Table):
    """A row for each design. An error is one standard deviation."""

    mean: Floats
    error: Floats
    answers: Floats
    answer_errors: Floats

    @classmethod
    def of(cls, task: Task, genes: Floats, mean: Floats, error: Floats) -> Self:
        """A formula's error is how far it moves when each output in turn moves by its own, in root sum of squares."""
        if not task.formulas:
            return cls(mean, error, mean.copy(), error.copy())
        x = task.space.decode(genes)
        answers = task.formulas(x, mean)
        variance = np.zeros_like(answers)
        for column in np.flatnonzero(error.any(axis=0)).tolist():
            step = np.where(np.arange(task.outputs) == column, error, 0)
            up, down = (task.formulas(x, mean + sign * step) - answers for sign in (1, -1))
            variance += np.fmax(up**2, down**2)
        return cls(mean, error, answers, np.sqrt(variance))

    def feasible_probability(self, task: Task, limits: Limits | None = None) -> Floats:
        """The constraints' errors are taken to be independent."""
        limits = limits or task.limits
        values, errors = self.answers[:, task.objectives :], self.answer_errors[:, task.objectives :]
        offset = values - limits.target
        chances = ndtr((limits.high - offset) / errors) - ndtr((limits.low - offset) / errors)
        probability: Floats = np.where(errors == 0, limits.excess(values) == 0, chances).prod(axis=1)
        return probability

    def chance(self, task: Task, limits: Limits) -> Floats:
        """To rank by, so that values whose errors are unknown count as they stand."""
        return replace(self, answer_errors=np.nan_to_num(self.answer_errors)).feasible_probability(task, limits)

    def provable_limits(self, task: Task) -> Limits:
        """The limits, with an equality or another narrow band widened to what these errors can resolve."""
        limits, errors = task.limits, np.nan_to_num(self.answer_errors[:, task.objectives :])
        lack = (NARROWEST * np.quantile(errors, 0.1, axis=0) - (limits.high - limits.low) / 2).clip(min=0)
        return Limits(limits.target, limits.low - lack, limits.high + lack)

    def order(self, task: Task, repeats: Ints, limits: Limits) -> Ints:
        """Safe designs by their objective, then doubtful ones by their chance, then the rest by their violation.

        The objective counts as worse by its error, and by up to two more if the design has few results of its own.
        """
        chance = self.chance(task, limits)
        objective = self.answers[:, 0] + np.nan_to_num(self.answer_errors[:, 0]) * (1 + 2 / repeats)
        violation = limits.violation(self.answers[:, task.objectives :])
        doubt = np.where(chance >= SAFE, 0, np.where(chance > HOPELESS, 1 - chance, 1 + violation))
        return np.lexsort((objective, violation * (doubt >= 1), doubt, ~np.isfinite(self.answers).all(axis=1)))
