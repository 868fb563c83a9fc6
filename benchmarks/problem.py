"""A test problem, in the one form that every benchmark and solver takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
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

    @property
    def dimension(self) -> int:
        return len(self.low)

    @property
    def constraint_count(self) -> int:
        return self.inequalities + len(self.tolerances)

    def violation(self, constraints: Floats) -> Floats:
        """Judged here and not by the product, so that a fault of the product cannot flatter it."""
        g, h = constraints[:, : self.inequalities], constraints[:, self.inequalities :]
        total: Floats = np.maximum(g, 0).sum(axis=1) + np.maximum(abs(h) - self.tolerances, 0).sum(axis=1)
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
        inequalities = [{"name": f"g{i}", "max": 0} for i in range(self.inequalities)]
        equalities = [
            {"name": f"h{i}", "equals": 0, "tolerance": float(tolerance)} for i, tolerance in enumerate(self.tolerances)
        ]
        return {
            "variables": variables,
            "constraints": [*inequalities, *equalities],
            "budget": budget,
            "seed": seed,
            "algorithm": dict(algorithm),
        }
