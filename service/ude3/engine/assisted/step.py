"""A model step: the models' own constrained optimum within a box."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from ude3.engine.arrays import Bools, Floats
from ude3.engine.assisted.landscape import Landscape
from ude3.engine.order import Limits
from ude3.engine.space import Space

MOST_VARIABLES = 50  # that one step moves, and
MOST_CONSTRAINTS = 80  # that it heeds, nearest to binding first: SLSQP's time is cubic in both
SATISFIED = 1e-6


@dataclass(frozen=True)
class Step:
    unit: Floats
    reach: Floats  # the box's half-widths
    prices: Floats  # for `Descents.reprice`


def model_step(landscape: Landscape, space: Space, limits: Limits, radius: float, rng: np.random.Generator) -> Step:
    """The box's size and the margin inside the limits are drawn, so that steps made together differ."""
    model = landscape.outputs
    reach = radius * 10 ** rng.uniform(-0.7, 0.3) * np.sqrt(model.width / model.width.max())
    margin = 10 ** rng.uniform(-1.3, 0.4) * model.error[1:] + 1e-9 * model.spread[1:]
    choice = space.discrete / np.maximum(space.high - space.low, 1)  # the width of one, on a discrete axis
    reach = np.maximum(reach, choice * (rng.random(space.dimension) < 0.5))
    reach[rng.permutation(space.dimension)[MOST_VARIABLES:]] = 0
    low, high = np.maximum(model.centre - reach, 0), np.minimum(model.centre + reach, 1)
    unit, multipliers = _Subproblem(landscape, limits, margin, model.centre, low, high).solve()

    if space.discrete.any():  # round at random, then let the real variables make up for it
        unit = space.to_unit(space.snap(space.from_unit(unit + choice * rng.uniform(-0.4, 0.4, space.dimension))))
        low, high = np.where(space.discrete, unit, low), np.where(space.discrete, unit, high)
        if (low < high).any():
            unit, multipliers = _Subproblem(landscape, limits, margin, unit, low, high).solve()

    # An exact penalty must exceed the multiplier. Where the limits cannot be met, violation comes first.
    prices = 30.0 if multipliers is None else np.maximum(2 * multipliers, 0.1)
    return Step(unit, reach, prices * model.spread[0] / model.spread[1:])


class _Subproblem:
    """In coordinates where the box and every function's slope are of order 1, which SLSQP depends on."""

    def __init__(
        self, landscape: Landscape, limits: Limits, margin: Floats, start: Floats, low: Floats, high: Floats
    ) -> None:
        self._landscape, self._start = landscape, start
        self._free: Bools = low < high
        self._size = (high - low)[self._free]
        self._origin = np.zeros(len(self._size))
        self._box = Bounds((low - start)[self._free] / self._size, (high - start)[self._free] / self._size)
        self._last = b""

        inset = np.minimum(margin, 0.9 * (limits.high - limits.low) / 2)
        floor = landscape.outputs.to_model(np.append(-np.inf, limits.low + inset))
        ceiling = landscape.outputs.to_model(np.append(np.inf, limits.high - inset))
        if landscape.hazard:
            floor, ceiling = np.append(floor, -np.inf), np.append(ceiling, landscape.hazard.to_model(np.zeros(1)))

        # One row for each limit: gain × (prediction of its output - bound) ≥ 0.
        values, slopes = self._predict(self._origin)
        self._steepness = np.maximum(np.linalg.norm(slopes, axis=1), 1e-9)
        bound, output = np.concatenate([floor, ceiling]), np.tile(np.arange(len(floor)), 2)
        gain = np.repeat([1.0, -1.0], len(floor)) / self._steepness[output]
        rows = np.flatnonzero(np.isfinite(bound))
        rows = rows[np.argsort((gain * (values[output] - bound))[rows], kind="stable")[:MOST_CONSTRAINTS]]
        self._output, self._gain, self._bound = output[rows], gain[rows], bound[rows]

    def solve(self) -> tuple[Floats, Floats | None]:
        """The optimum with each constraint's multiplier, or else the least violating point with None."""
        conditions = [{"type": "ineq", "fun": self._slack, "jac": self._slack_slopes}] if len(self._bound) else []
        found = self._minimize(self._objective, self._objective_slopes, self._origin, conditions)
        if self._slack(found.x).min(initial=0) > -SATISFIED:
            outputs = len(self._landscape.outputs.spread)
            summed = np.bincount(self._output, np.abs(found.multipliers * self._gain), minlength=outputs)
            return self._place(found.x), summed[1:outputs] * self._steepness[0]
        begin = found.x if self._shortfall(found.x) < self._shortfall(self._origin) else self._origin
        return self._place(self._minimize(self._shortfall, self._shortfall_slopes, begin, []).x), None

    def _minimize(self, function: Any, slopes: Any, begin: Floats, conditions: Any) -> Any:
        options: Any = {"maxiter": 20, "ftol": 1e-7}
        return minimize(
            function, begin, jac=slopes, method="SLSQP", bounds=self._box, constraints=conditions, options=options
        )

    def _place(self, z: Floats) -> Floats:
        unit = self._start.copy()
        unit[self._free] += z * self._size
        return unit

    def _objective(self, z: Floats) -> float:
        return float(self._predict(z)[0][0] / self._steepness[0])

    def _objective_slopes(self, z: Floats) -> Floats:
        slopes: Floats = self._predict(z)[1][0] / self._steepness[0]
        return slopes

    def _slack(self, z: Floats) -> Floats:
        slack: Floats = self._gain * (self._predict(z)[0][self._output] - self._bound)
        return slack

    def _slack_slopes(self, z: Floats) -> Floats:
        slopes: Floats = self._gain[:, None] * self._predict(z)[1][self._output]
        return slopes

    def _shortfall(self, z: Floats) -> float:
        return float(np.square(np.minimum(self._slack(z), 0)).sum())

    def _shortfall_slopes(self, z: Floats) -> Floats:
        slopes: Floats = 2 * np.minimum(self._slack(z), 0) @ self._slack_slopes(z)
        return slopes

    def _predict(self, z: Floats) -> tuple[Floats, Floats]:
        """SLSQP asks for four things at each point, so the last answer is kept."""
        if z.tobytes() != self._last:
            unit, hazard = self._place(z), self._landscape.hazard
            values, slopes = self._landscape.outputs.predict_with_slopes(unit)
            if hazard:
                risk, risk_slopes = hazard.predict_with_slopes(unit)
                values, slopes = np.append(values, risk), np.vstack([slopes, risk_slopes])
            self._last, self._answer = z.tobytes(), (values, slopes[:, self._free] * self._size)
        return self._answer
