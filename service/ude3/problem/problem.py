"""A definition in the engine's terms: a space, limits, and an objective to minimize."""

import numpy as np

from ude3.engine.arrays import Floats, Points
from ude3.engine.order import Limits, judge
from ude3.engine.space import Axis, Space
from ude3.engine.task import Task
from ude3.problem.definition import Constraint, Definition, Variable


class Problem:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.variable_names = [variable.name for variable in definition.variables]
        self.constraint_names = [constraint.name for constraint in definition.constraints]
        self.sign = -1.0 if definition.objective.goal == "maximize" else 1.0
        self.space = Space([_axis(variable) for variable in definition.variables])
        self.limits = Limits(*np.array([_limits(each) for each in definition.constraints]).reshape(-1, 3).T)
        self.task = Task(self.space, self.limits, 1 + len(self.constraint_names))
        self._whole = [column for column, variable in enumerate(definition.variables) if variable.whole]

    def judge(self, objective: Floats, constraints: Floats) -> Points:
        """Values as told, ready for the order of results."""
        return judge(np.empty((len(objective), 0)), self.sign * objective, constraints, self.limits)

    def listed(self, x: Floats) -> list[list[float]]:
        """Designs as lists, with `int` for the variables that are whole numbers."""
        rows: list[list[float]] = x.tolist()
        for row in rows:
            for column in self._whole:
                row[column] = int(row[column])
        return rows


def _axis(variable: Variable) -> Axis:
    if variable.low is not None and variable.high is not None:
        return Axis(variable.low, variable.high, variable.log, variable.integer)
    values = tuple(sorted(variable.values or ()))
    return Axis(values[0], values[-1], values=values)


def _limits(constraint: Constraint) -> tuple[float, float, float]:
    if constraint.equals is not None and constraint.tolerance is not None:
        return constraint.equals, -constraint.tolerance, constraint.tolerance
    low = -np.inf if constraint.min is None else constraint.min
    high = np.inf if constraint.max is None else constraint.max
    return 0.0, low, high
