"""How a problem from the literature is written down."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.problem import EQUALITY_TOLERANCE, Floats, Problem

# From a column for each variable to the objective, the inequalities (≤ 0) and then the equalities.
Formulas = Callable[..., Sequence[Floats]]


@dataclass(frozen=True)
class Published:
    name: str
    problem: Problem
    value: float  # the best that the literature reports


def published(
    value: float,
    bounds: Sequence[tuple[float, float]],
    *,
    equalities: int = 0,
    integers: Sequence[int] = (),
    lists: Mapping[int, Sequence[float]] | None = None,
) -> Callable[[Formulas], Published]:
    def wrap(formulas: Formulas) -> Published:
        def evaluate(x: Floats) -> tuple[Floats, Floats]:
            with np.errstate(all="ignore"):
                objective, *constraints = formulas(*x.T)
            return objective, np.column_stack(constraints)

        low, high = np.array(bounds, dtype=float).T
        inequalities = evaluate(high[np.newaxis])[1].shape[1] - equalities
        tolerances = np.full(equalities, EQUALITY_TOLERANCE)
        problem = Problem(low, high, evaluate, inequalities, tolerances, frozenset(integers), lists or {})
        return Published(formulas.__name__.replace("_", "-"), problem, value)

    return wrap


def gather(namespace: Mapping[str, object]) -> dict[str, Published]:
    return {each.name: each for each in namespace.values() if isinstance(each, Published)}
