"""Minimizing a smooth, cheap function in a box, under limits that perhaps cannot be met there."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize, nnls

from ude3.engine.arrays import Bools, Floats
from ude3.engine.assisted.ruler import Ruler

MOST_LIMITS = 80  # that are heeded, nearest to binding first: the time is cubic in them
ITERATIONS, RESTORATIONS = 20, 10
SATISFIED = 1e-7
UNCHECKED = 1e-6  # a smaller shortfall is mended in one step, since the function's rounding may hide the gain
WEIGHTS = 100  # a limit counts at most so many times more, or less, than the median one

# At one point: the objective and then each limit's slack, with their gradients along the ordered variables as rows.
Functions = Callable[[Floats], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Solution:
    unit: Floats
    multipliers: Floats | None  # what a unit of each limit's slack is worth; None if the limits cannot be met
    movable: Bools  # the limits on which the free variables have any effect
    weights: Floats  # how much a unit of each limit's slack counted while it was broken, around 1


class Solver:
    """It works along the ruler, scaled so that the box and every slope are of order 1, which SLSQP depends on."""

    def __init__(self, functions: Functions, ruler: Ruler, start: Floats, low: Floats, high: Floats) -> None:
        self._functions, self._ruler, self._start = functions, ruler, start
        self._marks, low, high = ruler.marks(np.array([start, low, high]))
        self._free, self._columns = low < high, (low < high)[ruler.chart.ordered]
        self._size = (high - low)[self._free]
        self._low, self._high = ((end - self._marks)[self._free] / self._size for end in (low, high))

        values, slopes = functions(start)
        slopes = slopes / ruler.slopes(start)
        self._movable = np.linalg.norm(slopes[1:, self._columns], axis=1) > 1e-5 * np.linalg.norm(slopes[1:], axis=1)
        steepness = np.maximum(np.linalg.norm(slopes[:, self._columns] * self._size, axis=1), 1e-9)
        rows = 1 + np.flatnonzero(self._movable)
        self._rows = np.append(0, rows[np.argsort((values / steepness)[rows], kind="stable")[:MOST_LIMITS]])
        self._gain = 1 / steepness[self._rows]
        self._keep(np.zeros(len(self._size)), values, slopes)

    def solve(self) -> Solution:
        """The optimum, or else the least violating point."""
        multipliers, weights = np.zeros(len(self._movable)), np.ones(len(self._movable))
        if not len(self._size):
            return Solution(self._start, multipliers, self._movable, weights)
        inside, is_met = self._restore(np.zeros(len(self._size)))
        if not is_met:
            weights[self._rows[1:] - 1] = (self._gain[1:] / np.median(self._gain[1:])).clip(1 / WEIGHTS, WEIGHTS)
            return Solution(self._place(inside), None, self._movable, weights)
        objective, found = self._at(inside)[0][0], self._descend(inside)
        z, is_met = self._restore(found.x)
        if not (is_met and self._at(z)[0][0] <= objective):
            z = inside
        multipliers[self._rows[1:] - 1] = np.abs(found.multipliers) * self._gain[1:] / self._gain[0]
        return Solution(self._place(z), multipliers, self._movable, weights)

    def restore(self) -> Floats:
        """The nearest point that meets the limits, or else the least violating."""
        return self._place(self._restore(np.zeros(len(self._size)))[0]) if len(self._size) else self._start

    def _restore(self, z: Floats) -> tuple[Floats, bool]:
        """Damped least-squares steps on the broken limits (Levenberg-Marquardt), and whether they met them all."""
        (values, slopes), damping = self._at(z), 1e-3
        for _ in range(RESTORATIONS):
            if (before := _shortfall(values[1:])) == 0:
                break
            move = _least_squares_move(values[1:], slopes[1:], self._low - z, self._high - z, damping * min(before, 1))
            if not _shortfall(values[1:] + slopes[1:] @ move) < 0.995 * before:
                break
            if before < UNCHECKED:
                return z + move, _shortfall(values[1:] + slopes[1:] @ move) < 10 * SATISFIED
            for share in (1.0, 0.4, 0.1):
                if _shortfall(self._at(z + share * move)[0][1:]) < before:
                    z = z + share * move
                    values, slopes = self._at(z)
                    break
            damping *= 0.3 if share == 1.0 else 30
        return z, _shortfall(values[1:]) < 10 * SATISFIED

    def _descend(self, z: Floats) -> Any:
        limits: Any = {"type": "ineq", "fun": lambda z: self._at(z)[0][1:], "jac": lambda z: self._at(z)[1][1:]}
        options: Any = {"maxiter": ITERATIONS, "ftol": SATISFIED}
        return minimize(  # type: ignore[call-overload]
            lambda z: self._at(z)[0][0],
            z,
            jac=lambda z: self._at(z)[1][0].copy(),
            method="SLSQP",
            bounds=Bounds(self._low, self._high),
            constraints=[limits] if len(self._rows) > 1 else [],
            options=options,
        )

    def _place(self, z: Floats) -> Floats:
        marks = self._marks.copy()
        marks[self._free] += z * self._size
        return np.where(self._free, self._ruler.unit(marks[None])[0], self._start)

    def _at(self, z: Floats) -> tuple[Floats, Floats]:
        """SLSQP asks for four things at each point, so the last answer is kept."""
        if z.tobytes() != self._last:
            values, slopes = self._functions(unit := self._place(z))
            self._keep(z, values, slopes / self._ruler.slopes(unit))
        return self._kept

    def _keep(self, z: Floats, values: Floats, slopes: Floats) -> None:
        slopes = slopes[self._rows][:, self._columns] * self._size * self._gain[:, None]
        self._last, self._kept = z.tobytes(), (values[self._rows] * self._gain, slopes)


def _shortfall(slack: Floats) -> float:
    return float(np.linalg.norm(np.minimum(slack, 0)))


def _least_squares_move(slack: Floats, slopes: Floats, low: Floats, high: Floats, damping: float) -> Floats:
    """Minimizes the linear shortfall squared, plus `damping` times the move squared, within bounds.

    That is the shortest vector that meets some linear inequalities, which Lawson and Hanson (Solving Least Squares
    Problems, chapter 23) find by non-negative least squares.
    """
    (limits, variables), size = slopes.shape, _shortfall(slack)
    ease, axes = np.sqrt(max(damping, 1e-10)), np.eye(variables, variables + limits)
    normals = np.vstack([np.hstack([slopes, ease * np.eye(limits)]), axes, -axes])
    system = np.vstack([normals.T, np.concatenate([-slack, low, -high]) / size])
    target = np.eye(1, len(system), len(system) - 1)[0]
    try:
        residual = system @ nnls(system, target)[0] - target
    except (RuntimeError, ValueError):  # it did not converge, or a slope overflowed
        return np.zeros(variables)
    move: Floats = np.clip(-size * residual[:variables] / residual[-1], low, high)
    return move
