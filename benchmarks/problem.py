"""A test problem, in the one form that every benchmark and solver takes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ude3.optimizer import Best

Floats = NDArray[np.float64]
Evaluate = Callable[[Floats], tuple[Floats, Floats]]

EQUALITY_TOLERANCE = 1e-4


class Outcome(NamedTuple):
    """How good a design is. Outcomes sort in feasibility order."""

    violation: float
    objective: float

    @property
    def feasible(self) -> bool:
        return self.violation == 0


NOTHING = Outcome(np.inf, np.inf)


@dataclass(frozen=True)
class Problem:
    """Minimize f in a box, with every g ≤ 0 and every |h| within its tolerance.

    `evaluate` maps points (n, variables) to f (n,) and the constraints (n, g and then h).
    """

    low: Floats
    high: Floats
    evaluate: Evaluate
    inequalities: int
    tolerances: Floats
    integers: frozenset[int] = frozenset()
    lists: Mapping[int, Sequence[float]] = field(default_factory=dict)  # the rising values of a listed variable
    limits: Floats | float = 0.0  # what the constraints are compared with, in place of 0

    @property
    def dimension(self) -> int:
        return len(self.low)

    @property
    def constraint_count(self) -> int:
        return self.inequalities + len(self.tolerances)

    @property
    def levels(self) -> Floats:
        """How many values each variable has; 0 for a real."""
        counts = {i: self.high[i] - self.low[i] + 1 for i in self.integers}
        counts |= {i: len(values) for i, values in self.lists.items()}
        return np.array([counts.get(i, 0) for i in range(self.dimension)], dtype=float)

    @property
    def discrete(self) -> NDArray[np.bool_]:
        return self.levels > 0

    def from_unit(self, unit: Floats) -> Floats:
        """The designs at points of the unit box, where each value of a discrete variable has an equal share."""
        levels = self.levels
        index = np.clip(np.floor(unit * levels), 0, np.maximum(levels - 1, 0))
        x = np.clip(self.low + np.where(levels > 0, index, unit * (self.high - self.low)), self.low, self.high)
        for i, values in self.lists.items():
            x[:, i] = np.take(values, index[:, i].astype(int))
        return x

    def excess(self, constraints: Floats) -> Floats:
        """The constraints as values ≤ 0. An equality gives the two smooth sides of its tolerance band."""
        g, h = np.split(constraints - self.limits, [self.inequalities], axis=-1)
        return np.concatenate([g, h - self.tolerances, -h - self.tolerances], axis=-1)

    def violation(self, constraints: Floats) -> Floats:
        """Judged here and not by the product, so that a fault of the product cannot flatter it."""
        total: Floats = np.maximum(self.excess(constraints), 0).sum(axis=1)
        return total

    def outcome(self, x: Floats) -> Outcome:
        objective, constraints = self.evaluate(x[np.newaxis])
        return Outcome(float(self.violation(constraints)[0]), float(objective[0]))

    def judge(self, best: Best) -> Outcome:
        """By the values as told: evaluated again, a design on the very limit may round to its other side."""
        return Outcome(float(self.violation(best.constraints[np.newaxis])[0]), best.objective)

    def definition(self, *, budget: int, seed: int, algorithm: Mapping[str, Any]) -> dict[str, Any]:
        """The session that `ude3.Optimizer` takes."""
        variables = [
            {"name": f"x{i}", "low": float(low), "high": float(high), "integer": i in self.integers}
            for i, (low, high) in enumerate(zip(self.low, self.high, strict=True))
        ]
        for i, values in self.lists.items():
            variables[i] = {"name": f"x{i}", "values": list(values)}
        limits = np.broadcast_to(self.limits, self.constraint_count).tolist()
        inequalities = [{"name": f"g{i}", "max": limits[i]} for i in range(self.inequalities)]
        equalities = [
            {"name": f"h{i}", "equals": limits[self.inequalities + i], "tolerance": float(tolerance)}
            for i, tolerance in enumerate(self.tolerances)
        ]
        return {
            "variables": variables,
            "constraints": [*inequalities, *equalities],
            "budget": budget,
            "seed": seed,
            "algorithm": dict(algorithm),
        }


class Solved(NamedTuple):
    """A problem with the best that is known of it."""

    problem: Problem
    optimum: Floats
    value: float
