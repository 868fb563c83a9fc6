"""The task as a landscape predicts it, which is cheap enough to be solved."""

import numpy as np

from ude3.engine.arrays import Floats
from ude3.engine.assisted.landscape import Landscape
from ude3.engine.assisted.solver import Solution, Solver

ON_THE_LIMIT = 1e-4  # in levels. Whole numbers often meet a limit exactly, and a model puts them just to either side
UNDEFINED = 1e3  # how bad a point is where a formula is undefined, in levels


class Subproblem:
    """Each side of a constraint is one *limit*, drawn in by its `margin`. Its *slack* is negative if it is broken."""

    def __init__(self, landscape: Landscape, margin: Floats) -> None:
        self.landscape, limits = landscape, landscape.task.limits
        inset = np.minimum(margin, 0.9 * (limits.high - limits.low) / 2)
        floor = landscape.scale.level(np.append(-np.inf, limits.target + (limits.low + inset)))
        ceiling = landscape.scale.level(np.append(np.inf, limits.target + (limits.high - inset)))
        if landscape.hazard:
            floor, ceiling = np.append(floor, -np.inf), np.append(ceiling, landscape.hazard.scale.level(np.zeros(1)))
        bounds = np.concatenate([floor, ceiling])
        rows = np.flatnonzero(np.isfinite(bounds))
        self.answer = rows % len(floor)  # that each limit is on; the hazard comes last
        self._bound, self._side = bounds[rows], np.where(rows < len(floor), 1.0, -1.0)

    def assess(self, unit: Floats) -> tuple[Floats, Floats]:
        """At many points: the objective's level, and each limit's slack."""
        landscape, hazard = self.landscape, self.landscape.hazard
        levels = landscape.scale.level(landscape.predict(unit))
        if hazard:
            levels = np.hstack([levels, hazard.scale.level(hazard.predict(unit))])
        slack = self._side * (levels[:, self.answer] - self._bound)
        return np.nan_to_num(levels[:, 0], nan=UNDEFINED), np.nan_to_num(slack, nan=-UNDEFINED)

    def estimate(self, unit: Floats, guide: Solution) -> tuple[Floats, Floats]:
        """The scores, to first order, once the reals have restored the limits that they have an effect on."""
        objective, slack = self.assess(unit)
        if guide.multipliers is None:
            return shortfall_of(slack), objective
        binding = guide.multipliers > 0
        cost = 0.1 * shortfall_of(slack[:, guide.movable & ~binding]) - slack[:, binding] @ guide.multipliers[binding]
        return shortfall_of(slack[:, ~guide.movable]), objective + cost

    def solve(self, start: Floats, low: Floats, high: Floats) -> Solution:
        """The optimum in a box, or else its least violating point."""
        return Solver(self._with_slopes, self.landscape.ruler, start, low, high).solve()

    def restore(self, start: Floats, low: Floats, high: Floats) -> Floats:
        """The nearest point of a box that meets the limits, whatever its objective."""
        return Solver(self._with_slopes, self.landscape.ruler, start, low, high).restore()

    def _with_slopes(self, unit: Floats) -> tuple[Floats, Floats]:
        """At one point: the objective's level and then each slack, with their gradients as rows."""
        levels, slopes = self.landscape.levels_with_slopes(unit)
        if hazard := self.landscape.hazard:
            risk, risk_slopes = hazard.levels_with_slopes(unit)
            levels, slopes = np.append(levels, risk), np.vstack([slopes, risk_slopes])
        values = np.concatenate([levels[:1], self._side * (levels[self.answer] - self._bound)])
        slopes = np.concatenate([slopes[:1], self._side[:, None] * slopes[self.answer]])
        if not np.isfinite(values.sum() + slopes.sum()):
            worst = np.where(np.arange(len(values)) == 0, UNDEFINED, -UNDEFINED)
            values, slopes = np.where(np.isfinite(values), values, worst), np.where(np.isfinite(slopes), slopes, 0.0)
        return values, slopes


def shortfall_of(slack: Floats) -> Floats:
    total: Floats = np.maximum(-slack - ON_THE_LIMIT, 0).sum(axis=1)
    return total
