"""The variables as the models see them."""

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.problem.problem import Problem
from ude3.problem.variables import Variable

_CHOSEN = 0.7  # two choices lie as far apart as the two ends of a range


class Box:
    """A variable is `used` if it is free, or if it differs among the results, as one that a revision fixed does."""

    def __init__(self, problem: Problem, x: Floats) -> None:
        self._problem, variables = problem, problem.definition.variables
        self.low, self.high = np.array([_ends(variable) for variable in variables], dtype=float).T
        self.least, self.most = np.vstack([x, self.low]).min(axis=0), np.vstack([x, self.high]).max(axis=0)
        self.free: Bools = self.low < self.high
        self.used: Bools = self.least < self.most
        self.is_choice: Bools = np.array([bool(variable.choices) for variable in variables])
        self.is_log: Bools = np.array([variable.log for variable in variables]) & (self.least > 0)
        self.ordered: Ints = np.flatnonzero(self.used & ~self.is_choice)
        # The choices that results have, as pairs of a column and an index.
        tried = [(at, index) for at in np.flatnonzero(self.used & self.is_choice) for index in np.unique(x[:, at])]
        self._choice_columns, self._choice_indexes = np.array(tried, dtype=np.int64).reshape(-1, 2).T
        self.width = len(self.ordered) + len(tried)

    @property
    def has_logarithms(self) -> bool:
        """Whether taking `logs` in `coordinates` changes anything."""
        return bool(((self.least > 0) & ~self.is_log)[self.ordered].any())

    def coordinates(self, x: Floats, logs: bool = False) -> Floats:
        """From -1 to 1, with a column for each choice. With `logs`, every positive variable is on a log scale."""
        at = self.ordered
        values, least = np.vstack([self.least[at], self.most[at], x[:, at]]), self.least[at]
        logged = least > 0 if logs else self.is_log[at]
        some, floor = values[:, logged], least[logged] / 2
        values[:, logged] = np.log(np.maximum(some, floor)) + np.minimum(some / floor - 1, 0)  # straight on below it
        ordered = 2 * (values[2:] - values[0]) / np.maximum(values[1] - values[0], 1e-300) - 1
        chosen = np.where(x[:, self._choice_columns] == self._choice_indexes, _CHOSEN, -_CHOSEN)
        return np.hstack([ordered, chosen])

    def designs(self, unit: Floats) -> Floats:
        """For points of the unit cube, which has an axis for each free variable."""
        space = self._problem.space
        return space.decode(space.from_unit(unit))

    def unknown(self, x: Floats) -> Bools:
        """Which values no result tells anything about: an untried choice, or another value of a fixed variable."""
        unknown: Bools = ~self.used & (x != self.low)
        for at in np.unique(self._choice_columns):
            unknown[:, at] = ~np.isin(x[:, at], self._choice_indexes[self._choice_columns == at])
        return unknown


def _ends(variable: Variable) -> tuple[float, float]:
    if variable.low is not None and variable.high is not None:
        return variable.low, variable.high
    return (min(variable.values), max(variable.values)) if variable.values else (0, len(variable.labels) - 1)
