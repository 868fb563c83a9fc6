"""The task as a landscape predicts it, which is cheap enough to be solved."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from ude3.engine.arrays import Floats
from ude3.engine.assisted.landscape import Landscape

MOST_CONSTRAINTS = 80  # that one solution heeds, nearest to binding first: SLSQP's time is cubic in them
ITERATIONS = 20
SATISFIED = 1e-6
ON_THE_LIMIT = 1e-4  # in levels. Whole numbers often meet a limit exactly, and a model puts them just to either side
UNDEFINED = 1e3  # how bad a point is where a formula is undefined, in levels


@dataclass(frozen=True)
class Solution:
    unit: Floats
    # For each limit, the objective's levels that one level of slack is worth. None if the limits cannot be met.
    multipliers: Floats | None
    movable: np.ndarray[Any, np.dtype[np.bool_]]  # the limits on which the free variables have any effect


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
        return _Program(self._with_slopes, self.landscape.model.window.chart.ordered, start, low, high).solve()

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


class _Program:
    """In coordinates where the box and every function's slope are of order 1, which SLSQP depends on."""

    def __init__(
        self,
        functions: Callable[[Floats], tuple[Floats, Floats]],
        ordered: Any,
        start: Floats,
        low: Floats,
        high: Floats,
    ) -> None:
        self._functions, self._start = functions, start
        self._free, self._columns = low < high, (low < high)[ordered]
        self._size = (high - low)[self._free]
        self._origin = np.zeros(len(self._size))
        self._box = Bounds((low - start)[self._free] / self._size, (high - start)[self._free] / self._size)

        values, slopes = functions(start)
        effect = np.linalg.norm(slopes[1:, self._columns], axis=1)
        self._movable = effect > 1e-5 * np.linalg.norm(slopes[1:], axis=1)
        steepness = np.maximum(np.linalg.norm(slopes[:, self._columns] * self._size, axis=1), 1e-9)
        rows = 1 + np.flatnonzero(self._movable)
        self._rows = np.append(0, rows[np.argsort((values / steepness)[rows], kind="stable")[:MOST_CONSTRAINTS]])
        self._gain = 1 / steepness[self._rows]
        self._keep(self._origin, values, slopes)

    def solve(self) -> Solution:
        multipliers = np.zeros(len(self._movable))
        if not len(self._origin):
            return Solution(self._start, multipliers, self._movable)
        conditions = [{"type": "ineq", "fun": self._slack, "jac": self._slack_slopes}] if len(self._rows) > 1 else []
        found = self._minimize(
            lambda z: self._at(z)[0][0], lambda z: self._at(z)[1][0].copy(), self._origin, conditions
        )
        if self._slack(found.x).min(initial=0) > -SATISFIED:
            multipliers[self._rows[1:] - 1] = np.abs(found.multipliers) * self._gain[1:] / self._gain[0]
            return Solution(self._place(found.x), multipliers, self._movable)
        begin = found.x if self._shortfall(found.x) < self._shortfall(self._origin) else self._origin
        found = self._minimize(self._shortfall, self._shortfall_slopes, begin, [])
        return Solution(self._place(found.x), None, self._movable)

    def _minimize(self, function: Any, slopes: Any, begin: Floats, conditions: Any) -> Any:
        options: Any = {"maxiter": ITERATIONS, "ftol": 1e-7}
        return minimize(
            function, begin, jac=slopes, method="SLSQP", bounds=self._box, constraints=conditions, options=options
        )

    def _place(self, z: Floats) -> Floats:
        unit = self._start.copy()
        unit[self._free] += z * self._size
        return unit

    def _slack(self, z: Floats) -> Floats:
        return self._at(z)[0][1:]

    def _slack_slopes(self, z: Floats) -> Floats:
        return self._at(z)[1][1:]

    def _shortfall(self, z: Floats) -> float:
        return float(np.square(np.minimum(self._slack(z), 0)).sum())

    def _shortfall_slopes(self, z: Floats) -> Floats:
        slopes: Floats = 2 * np.minimum(self._slack(z), 0) @ self._slack_slopes(z)
        return slopes

    def _at(self, z: Floats) -> tuple[Floats, Floats]:
        """SLSQP asks for four things at each point, so the last answer is kept."""
        if z.tobytes() != self._last:
            self._keep(z, *self._functions(self._place(z)))
        return self._kept

    def _keep(self, z: Floats, values: Floats, slopes: Floats) -> None:
        slopes = slopes[self._rows][:, self._columns] * self._size * self._gain[:, None]
        self._last, self._kept = z.tobytes(), (values[self._rows] * self._gain, slopes)
