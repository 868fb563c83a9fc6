"""How much a design has to spare on each limit. The overview, the analysis and the report all measure it here.

*Room* is the margin as a share of the limit's own size, and is negative past the limit. It never rests on a model or on
the spread of all results, since one outlier can make either as large as it likes.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.problem.problem import Problem

NEAR = 0.01  # with no more room than this, a design is at its limit or its bound
FIRST_RESULTS = 50  # these give a limit of 0 its size: they are the most widely spread, and do not change
NEXT_TO_ZERO = 1e-3  # a limit such as `g <= 1e-6` stands for 0, if it is this small, and so small a part of the values
FEWEST = 3  # values on one side of 0, to show how far that side reaches


@dataclass(frozen=True)
class Room:
    """Each has an entry for every constraint, and is about the nearer of its limits."""

    is_upper: Bools
    margin: Floats  # in the constraint's own units; NaN if it has no value
    size: Floats
    share: Floats  # an equality has no room, whatever its tolerance

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, problem: Problem, values: Floats, first: Callable[[], Floats]) -> "Room":
        """`first` gives `constraints_of` the first results. Few limits need it."""
        limits, (above, below) = problem.limits, margins(problem, values)
        is_upper, margin = below < above, np.minimum(above, below)
        is_equality = np.array([each.is_equality for each in problem.definition.constraints], dtype=bool)
        size = np.where(is_upper | np.isinf(limits.low), abs(limits.high), abs(limits.low))
        if (size[~is_equality] <= NEXT_TO_ZERO).any() or not size.all():
            size = _sizes_near_zero(size, first() - limits.target)
        width = limits.high - limits.low
        size = np.where(width > 0, np.minimum(size, width), size)
        return cls(is_upper, margin, size, np.where(is_equality, np.minimum(margin / size, 0), margin / size))


def margins(problem: Problem, constraints: Floats) -> tuple[Floats, Floats]:
    """How far each value is above its lower limit, and below its upper one."""
    offsets = constraints - problem.limits.target
    return offsets - problem.limits.low, problem.limits.high - offsets


def is_clear_of(bound: float, value: float, width: float) -> bool:
    """In a range from 0.1 to 1,000, the value 0.5 has next to no room, and is still five times its bound."""
    stands_for_zero = abs(bound) <= NEXT_TO_ZERO * min(width, 1)
    return not stands_for_zero and abs(value - bound) > 0.5 * abs(bound)


def constraints_of(problem: Problem, x: Floats, outputs: Floats) -> Floats:
    """Of those results that have every value."""
    verdicts = problem.judge(x, outputs)
    return verdicts.constraints[~np.isnan(verdicts.violation)]


def _sizes_near_zero(stated: Floats, seen: Floats) -> Floats:
    """A limit of 0 takes the usual size of its values, but no more than they reach on the shorter side of 0.

    So `stress / 250 - 1 <= 0` has a size of at most 1, however wild the stresses of thin designs are.
    """
    if not len(seen):
        return np.where(stated > 0, stated, 1.0)
    sides = np.array([seen, -seen])
    is_shown = (sides > 0).sum(axis=1) >= FEWEST
    usual = np.minimum(np.median(abs(seen), axis=0), np.where(is_shown, sides.max(axis=1), np.inf).min(axis=0))
    stands_for_zero = is_shown.all(axis=0) & (stated <= NEXT_TO_ZERO * np.minimum(usual, 1))
    return np.where((stated > 0) & ~stands_for_zero, stated, np.where(usual > 0, usual, 1.0))
