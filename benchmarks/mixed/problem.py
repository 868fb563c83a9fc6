"""A mixed problem, judged and solved without the product."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np

from benchmarks.problem import Floats

GRID, ZOOMS, SURVIVORS = 21, 14, 40
ROUNDING = 1e-9  # by which a known constraint may be passed, since another order of operations gives other last bits
PENALTY = 20  # for each unit of excess, as a share of the cost


@dataclass(frozen=True)
class Choice:
    """If it is `plain`, the solver sees only the labels, and the properties are the simulator's own."""

    properties: str  # their names, separated by spaces
    rows: Mapping[str, Sequence[float]]
    plain: bool = False

    @property
    def levels(self) -> Floats:
        return np.arange(len(self.rows), dtype=float)

    def read(self, indexes: Floats) -> SimpleNamespace:
        columns = np.array(list(self.rows.values()), dtype=float)[indexes.astype(int)].T
        return SimpleNamespace(**dict(zip(self.properties.split(), columns, strict=True)))


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    step: float | None = None

    @property
    def levels(self) -> Floats | None:
        return np.arange(self.low, self.high + self.step / 2, self.step).round(9) if self.step else None


@dataclass(frozen=True)
class Mixed:
    """`simulate` gives the cost and then ratios, each at most 1. A known constraint has its text and its excess."""

    variables: Mapping[str, Choice | Range]
    known: Mapping[str, Callable[[Any], Floats]]
    simulate: Callable[[Any], Sequence[Floats]]

    def evaluate(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The costs, the ratios and the known constraints' excesses. In `x` a choice is its index."""
        design = SimpleNamespace()
        for (name, variable), column in zip(self.variables.items(), x.T, strict=True):
            setattr(design, name, variable.read(column) if isinstance(variable, Choice) else column)
        with np.errstate(all="ignore"):
            cost, *ratios = self.simulate(design)
        return cost, np.column_stack(ratios), np.column_stack([excess(design) for excess in self.known.values()])

    def feasible_cost(self, x: Floats) -> Floats:
        """Infinite where a design is not feasible."""
        cost, excess = self._judge(x)
        return np.where(excess == 0, cost, np.inf)

    def enumerate(self) -> float:
        """The least cost: every combination of choices and steps on a grid of the reals, then finer grids.

        A grid may step over a thin feasible region, so each closes in on the least penalized cost.
        """
        variables = list(self.variables.values())
        reals = np.array([each.levels is None for each in variables])
        ranges = [each for each in variables if isinstance(each, Range) and not each.step]
        low, high = np.array([(each.low, each.high) for each in ranges]).reshape(-1, 2).T
        designs = np.array(list(product(*([0.0] if each.levels is None else each.levels for each in variables))))
        designs[:, reals], reach = (low + high) / 2, (high - low) / 2
        offsets = np.array(list(product(np.linspace(-1, 1, GRID), repeat=len(ranges))))
        least = np.inf
        for _ in range(ZOOMS):
            tried = np.repeat(designs[:, None], len(offsets), axis=1)
            tried[..., reals] = (tried[..., reals] + offsets * reach).clip(low, high)
            costs, excess = (each.reshape(len(designs), -1) for each in self._judge(tried.reshape(-1, len(variables))))
            least = min(least, costs[excess == 0].min(initial=np.inf))
            merits = np.nan_to_num(abs(costs) * (1 + PENALTY * excess), nan=np.inf)
            kept = np.argsort(merits.min(axis=1))[: max(len(designs) // 2, SURVIVORS)]
            designs, reach = tried[kept, merits[kept].argmin(axis=1)], reach / 2
        return float(least)

    def _judge(self, x: Floats) -> tuple[Floats, Floats]:
        cost, ratios, excesses = self.evaluate(x)
        return cost, np.hstack([ratios - 1, excesses - ROUNDING]).clip(min=0).sum(axis=1) + 0 * cost
