"""Calling the user's functions at an optimizer's points, and its state as SciPy's result."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ude3.adapters.scipy.constraints import Condition, constraints_of
from ude3.adapters.scipy.workers import Spread
from ude3.engine.arrays import Floats
from ude3.optimizer import Batch, Optimizer

HISTORY_VALUES = 20_000_000
SOLVED, INFEASIBLE, ALL_FAILED, STOPPED = range(4)


class Run:
    """An optimizer and the user's functions. A row of values holds the objective, then each constraint's."""

    def __init__(
        self,
        definition: dict[str, Any],
        functions: list[Condition],
        vectorized: bool,
        tolerance: float,
        spread: Spread | None,
    ) -> None:
        self._functions, self._vectorized, self._spread = functions, vectorized, spread
        # Only a call shows how many values a constraint has. It is not wasted: the search starts at that point.
        first = np.array(definition["starting_points"][0])
        returned = [_numbers(functions[0], next(self._objectives([first[None]]))).ravel()]
        returned += [_numbers(function, self._call(function, first[None])).ravel() for function in functions[1:]]
        limits = [function.limits(values) for function, values in zip(functions, returned, strict=True)]
        self._sizes = [1, *(len(low) for low, _ in limits[1:])]
        self._ends = np.cumsum(self._sizes)
        first_values = np.hstack(
            [_shaped(*each, count=1) for each in zip(functions, returned, self._sizes, strict=True)]
        )
        self._known: tuple[Floats, Floats] | None = first, first_values[0]
        self._low, self._high = map(np.concatenate, zip(*limits, strict=True))
        self._limited = np.isfinite(self._low) | np.isfinite(self._high)
        formulas = [
            text for each, size in zip(functions, self._sizes, strict=True) for text in each.formulas or [None] * size
        ]
        self._told = self._limited & np.array([text is None for text in formulas])

        constraints = constraints_of(zip(self._low, self._high, formulas, strict=True), tolerance)
        self.optimizer = Optimizer(definition | {"constraints": constraints})
        self._settled = self.optimizer.definition
        self._dimension, width = len(first), len(first) + len(self._low)
        self._latest = np.empty((0, width))
        self._history = [np.empty((0, width))] if self._settled["budget"] * width <= HISTORY_VALUES else None

    def evaluate(self, batch: Batch) -> None:
        """Whatever ends it early, the points that were begun are told."""
        values = np.full((len(batch), len(self._low)), np.nan)
        begun = np.zeros(len(batch), dtype=bool)
        if self._known and len(matches := np.flatnonzero((batch.x == self._known[0]).all(axis=1))):
            values[matches[0]], begun[matches[0]], self._known = self._known[1], True, None
        todo = np.flatnonzero(~begun)
        groups = [todo] if self._vectorized and len(todo) else list(todo[:, None])
        objectives, errors = self._objectives([batch.x[rows] for rows in groups]), []
        try:
            for rows in groups:
                begun[rows] = True
                if isinstance(objective := next(objectives), Exception):
                    errors.append(objective)  # from a worker: the other workers' results are kept first
                    continue
                for function, size, end in zip(self._functions, self._sizes, self._ends, strict=True):
                    returned = objective if function is self._functions[0] else self._call(function, batch.x[rows])
                    values[rows, end - size : end] = _shaped(function, _numbers(function, returned), size, len(rows))
            if errors:
                raise errors[0]
        finally:
            self._latest = np.hstack([batch.x, values])[begun]
            if self._history is not None:
                self._history.append(self._latest)
            if begun.any():
                self.optimizer.tell(batch.ids[begun], values[begun, 0], values[begun][:, self._told])

    def result(self, stopped: str = "", *, with_history: bool = False) -> OptimizeResult:
        optimizer, best = self.optimizer, self.optimizer.best
        values = np.zeros(len(self._low))
        values[self._limited] = best.constraints if best else np.nan
        excess = np.maximum(np.maximum(self._low - values, values - self._high), 0)
        constr, worst = np.split(excess, self._ends[:-1])[1:], float(excess.max())
        if best is None:
            status, verdict = (
                ALL_FAILED,
                "Every evaluation failed, or gave NaN, an infinity or a sentinel such as 1e20.",
            )
        elif best.feasible:
            status, verdict = SOLVED, "The best point is feasible."
        else:
            status, verdict = INFEASIBLE, f"No point was feasible; the best breaks a constraint by {worst:.3g}."
        ending = "The search found no new point." if optimizer.exhausted else "The budget is spent."
        result = OptimizeResult()
        result.update(
            x=best.x.copy() if best else np.full(self._dimension, np.nan),
            fun=best.objective if best else np.nan,
            success=status == SOLVED and not stopped,
            status=STOPPED if stopped else status,
            message=f"{stopped or ending * optimizer.finished} {verdict}".strip(),
            nfev=optimizer.evaluations,
            nit=optimizer.generation,
            constr=constr,
            constr_violation=worst,
            maxcv=worst,
            seed=self._settled["seed"],
            preset=self._settled["algorithm"]["preset"],
        )
        if with_history:
            result.update(history=self._history and self._unpack(np.vstack(self._history)))
        return result

    def progress(self) -> OptimizeResult:
        """The result so far, with what SciPy adds for a callback. As there, the population begins with the best."""
        result, latest = self.result(), self._unpack(self._latest)
        others = (latest.x != result.x).any(axis=1)
        result.update(
            convergence=result.nfev / self._settled["budget"],
            population=np.vstack([result.x, latest.x[others]]),
            population_energies=np.append(result.fun, latest.fun[others]),
            niter=result.nit,
        )
        return result

    def _unpack(self, table: Floats) -> OptimizeResult:
        x, fun, constraints = np.split(table, [self._dimension, self._dimension + 1], axis=1)
        history = OptimizeResult()
        history.update(x=x, fun=fun[:, 0], constraints=constraints)
        return history

    def _objectives(self, groups: list[Floats]) -> Iterator[Any]:
        """With no workers, each call waits for its turn, so that a point's constraints follow its objective."""
        if self._spread:
            return iter(self._spread([points[0].copy() for points in groups]))
        return map(partial(self._call, self._functions[0]), groups)

    def _call(self, function: Condition, points: Floats) -> Any:
        """Each function gets a copy of its own, which it may change or keep."""
        return function.function((points.T if self._vectorized else points[0]).copy())


def _numbers(function: Condition, returned: Any) -> Floats:
    if isinstance(returned, Exception):
        raise returned
    try:
        return np.array(returned, dtype=float)
    except (TypeError, ValueError):
        raise TypeError(f"{function.name} returned {returned!r:.200}; return real numbers") from None


def _shaped(function: Condition, returned: Floats, size: int, count: int) -> Floats:
    """One row a point, from SciPy's (size, count)."""
    if returned.size == 1 and not np.isfinite(returned).any():  # a lone NaN fails them all
        return np.full((count, size), returned.item())
    if returned.shape == (size, count) or (returned.size == size * count and min(size, count) <= 1):
        return returned.reshape(size, count).T
    expected = f"{(size, count)}, with one column for each point" if count > 1 else f"{size} value{'s' * (size != 1)}"
    raise ValueError(f"{function.name} returned the shape {returned.shape}; it must return {expected}")
