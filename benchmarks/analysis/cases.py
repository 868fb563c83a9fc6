"""A problem as a user would state it, and an ordinary search of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from benchmarks.problem import Floats
from ude3.optimizer import Optimizer

WORKERS = 4
# What a simulator does to its exact outputs.
FLAWS: dict[str, Callable[[Floats, np.random.Generator], Floats]] = {
    "exact": lambda values, _: values,
    "digits": lambda values, _: np.char.mod("%.3e", values).astype(float),
    "noise": lambda values, rng: values * (1 + 0.01 * rng.standard_normal(values.shape)),
}


@dataclass(frozen=True)
class Case:
    """`function` takes one array for each variable, and gives the objective and then the constraints."""

    function: Callable[..., Sequence[Any]]
    bounds: Sequence[tuple[float, float]]
    limits: Sequence[dict[str, float]] = field(default_factory=list)
    goal: str = "minimize"
    log: bool = False

    @property
    def budget(self) -> int:
        return max(300, 30 * len(self.bounds))

    def definition(self, seed: int, flaw: str = "exact") -> dict[str, Any]:
        return {
            "variables": [
                {"name": f"x{i}", "low": low, "high": high, "log": self.log}
                for i, (low, high) in enumerate(self.bounds)
            ],
            "objective": {"name": "f", "goal": self.goal},
            "constraints": [{"name": f"c{i}", **limit} for i, limit in enumerate(self.limits)],
            "budget": self.budget,
            "seed": seed,
        } | ({"noisy": True} if flaw == "noise" else {})

    def evaluate(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.column_stack(self.function(*x.T))

    def from_unit(self, unit: Floats) -> Floats:
        low, high = np.array(self.bounds, float).T
        return low * (high / low) ** unit if self.log else low + (high - low) * unit

    def search(self, seed: int, flaw: str) -> dict[str, Any]:
        """Every result of a search with the default settings, and the row of the best."""
        optimizer, rng = Optimizer(self.definition(seed, flaw)), np.random.default_rng(seed)
        ids, x, outputs = [], [], []
        while not optimizer.finished:
            batch = optimizer.ask(WORKERS)
            values = FLAWS[flaw](self.evaluate(batch.x), rng)
            optimizer.tell(batch.ids, values[:, 0], values[:, 1:])
            ids += batch.ids.tolist()
            x += batch.x.tolist()
            outputs += values.tolist()
        assert optimizer.best is not None
        return {"x": x, "outputs": outputs, "best": ids.index(optimizer.best.id)}
