"""How much a design has to spare on each limit. The overview, the analysis and the report all measure it here.

*Room* is the margin as a share of the limit's own size, and is negative past the limit. It never rests on a model or on
the spread of all results, since one outlier can make either as large as it likes.
"""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.problem.problem import Problem

NEAR = 0.01  # with no more room than this, a design is at its limit or its bound
FIRST_RESULTS = 50  # these give a limit of 0 its size: they are the most widely spread, and do not change
NEXT_TO_ZERO = 1e-3  # a limit such as `g <= 1e-6` stands for 0, if it is this small, and so small a part of the values
SMALL = 0.25  # of the farthest that any of the first results lies from a limit
FEWEST = 3  # values on one side of a limit, to show how far that side reaches


@dataclass(frozen=True)
class Room:
    """Each has an entry for every constraint, and is about the nearer of its limits."""

    is_upper: Bools
    margin: Floats  # in the constraint's own units; NaN if it has no value
    size: Floats
    share: Floats  # an equality has no room, whatever its tolerance
    # A limit's own size may say little of its values, as with 0.01 dB or 296 K. So these look at the first results.
    clearance: Floats  # the `share`, or less if the values usually lie further from the limit than it lies from 0
    is_near: Bools  # the `share` is at most NEAR, and the margin is small beside those that other results have had

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, problem: Problem, values: Floats, first: Floats) -> "Room":
        """`first` has `constraints_of` the first results, with the shape (results, constraints)."""
        limits, (above, below) = problem.limits, margins(problem, values)
        is_upper, margin = below < above, np.minimum(above, below)
        is_equality = np.array([each.is_equality for each in problem.definition.constraints], dtype=bool)
        stated = np.where(is_upper | np.isinf(limits.low), abs(limits.high), abs(limits.low))
        seen = np.where(is_upper | np.isinf(limits.low), *margins(problem, first)[::-1])
        usual, is_crossed = _usual_distances(seen)

        stands_for_zero = (stated == 0) | (is_crossed & (stated <= NEXT_TO_ZERO * np.minimum(usual, 1)))
        width = np.where(limits.high > limits.low, limits.high - limits.low, np.inf)
        size = np.minimum(np.where(stands_for_zero, np.where(usual > 0, usual, 1.0), stated), width)
        wider = np.minimum(np.maximum(size, np.where(is_crossed, usual, 0)), width)
        spare = np.where(is_equality, np.minimum(margin, 0), margin)
        reach = abs(seen).max(axis=0) if len(seen) >= FEWEST else np.inf
        return cls(is_upper, margin, size, spare / size, spare / wider, spare <= np.minimum(NEAR * size, SMALL * reach))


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


def _usual_distances(seen: Floats) -> tuple[Floats, Bools]:
    """From each limit, given the margins that were `seen`; and whether several lie on each side of it.

    It is the median, but no more than they reach on the shorter side. So for `stress / 250 - 1 <= 0` it is at most 1,
    however wild the stresses of thin designs are.
    """
    if not len(seen):
        return np.zeros(seen.shape[1]), np.zeros(seen.shape[1], dtype=bool)
    sides = np.array([seen, -seen])
    is_shown = (sides > 0).sum(axis=1) >= FEWEST
    shorter = np.where(is_shown, sides.max(axis=1), np.inf).min(axis=0)
    return np.minimum(np.median(abs(seen), axis=0), shorter), is_shown.all(axis=0)
