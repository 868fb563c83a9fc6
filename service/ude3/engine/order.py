"""Feasibility and the order of results (V-E). Every other part of the product asks here."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats, Ints, Points

LARGEST = float(np.finfo(np.float64).max)


@dataclass(frozen=True)
class Limits:
    """A constraint holds when `low <= value - target <= high`. Only an equality has a target but 0."""

    target: Floats
    low: Floats
    high: Floats

    @np.errstate(over="ignore", invalid="ignore")
    def excess(self, values: Floats) -> Floats:
        """How far each value is past its limit; 0 where the constraint holds."""
        offset = values - self.target
        return np.maximum(np.fmax(offset - self.high, self.low - offset), 0.0)

    @np.errstate(over="ignore")
    def violation(self, values: Floats) -> Floats:
        """The summed excess, kept finite because infinity means a failed trial."""
        total: Floats = self.excess(values).sum(axis=-1)
        return np.minimum(total, LARGEST)


def judge(genes: Floats, objective: Floats, constraints: Floats, limits: Limits) -> Points:
    """Results as points. One with any value that is not finite has failed, and ranks below all others."""
    real = np.isfinite(objective) & np.isfinite(constraints).all(axis=1)
    return Points(genes, np.where(real, objective, np.inf), np.where(real, limits.violation(constraints), np.inf))


def feasibility_order(points: Points) -> Ints:
    """Indexes from best to worst: by violation, then by objective, then by position."""
    return np.lexsort((points.objective, points.violation))


def standing(violation: float, objective: float, position: int) -> tuple[float, float, int]:
    """The same order as a sort key, for results that come one at a time."""
    return violation, objective, position


def epsilon_gain(challengers: Points, holders: Points, epsilon: float) -> Floats:
    """How much better each challenger is in ε order: positive if better, 0 if level, else negative.

    Between equal objectives the violation decides, or a population on a plateau could never shed the last
    of it. The gain is infinite against a vacant holder, and NaN if both have failed.
    """
    with np.errstate(invalid="ignore", over="ignore"):
        by_objective = holders.objective - challengers.objective
        by_violation = holders.violation - challengers.violation
    tolerated = np.maximum(challengers.violation, epsilon) == np.maximum(holders.violation, epsilon)
    return np.where(tolerated & (by_objective != 0), by_objective, by_violation)


def best_of_each_slot(slots: Ints, points: Points) -> Ints:
    """The index of each slot's best point in feasibility order."""
    order = np.lexsort((points.objective, points.violation, slots))
    slots, is_first = slots[order], np.ones(len(order), dtype=bool)
    is_first[1:] = slots[1:] != slots[:-1]
    return order[is_first]
