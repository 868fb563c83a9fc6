"""Tasks for the engine, with known constraints written as Python functions of the designs' columns."""

import numpy as np

from ude3.engine.order import Limits
from ude3.engine.space import Axis, Space
from ude3.engine.task import Task


def at_most(function, limit):
    return function, (0, -np.inf, limit)


def at_least(function, limit):
    return function, (0, limit, np.inf)


def equal(function, target, tolerance=1e-4):
    return function, (target, -tolerance, tolerance)


def choice(count):
    return Axis(0, count - 1, values=tuple(range(count)), unordered=True)


def task_with(axes, *known, objectives=1):
    """The outputs are the objectives, and every constraint is known."""

    def formulas(x, outputs):
        return np.column_stack([outputs, *(function(x.T) for function, _ in known)])

    limits = Limits(*np.array([limit for _, limit in known], dtype=float).reshape(-1, 3).T)
    return Task(Space(axes), limits, objectives, objectives, formulas=formulas, known=tuple(range(len(known))))
