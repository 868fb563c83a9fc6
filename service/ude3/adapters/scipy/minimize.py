"""`minimize`, for those who come from `scipy.optimize.differential_evolution`."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ude3.adapters.scipy.constraints import Condition, conditions_of, constraints_of, variables_of, with_args
from ude3.engine.arrays import Floats
from ude3.optimizer import Batch, Optimizer
from ude3.problem.definition import Definition
from ude3.problem.presets import resolve
from ude3.problem.problem import Problem

BUDGET_PER_VARIABLE = 500
HISTORY_VALUES = 20_000_000
SOLVED, INFEASIBLE, ALL_FAILED, STOPPED = range(4)


def minimize(
    func: Callable[..., Any],
    bounds: Any,
    constraints: Any = (),
    budget: int | None = None,
    seed: Any = None,
    preset: str = "auto",
    vectorized: bool = False,
    *,
    args: Any = (),
    x0: Any = None,
    integrality: Any = None,
    callback: Callable[..., Any] | None = None,
    rng: Any = None,
    equality_tolerance: float = 1e-4,
) -> OptimizeResult:
    """Minimizes `func(x, *args)` within finite `bounds`. The arguments mean what they do in SciPy.

    >>> above_7 = {"type": "ineq", "fun": lambda x: x[0] - 7}
    >>> round(minimize(lambda x: (x[0] - 5.67) ** 2, [(0, 10)], above_7, seed=1).x[0].item(), 2)
    7.0

    `func` and each constraint are evaluated once at each of `budget` points, by default 500 a variable. NaN or
    an infinity marks a point as failed. With `vectorized`, they are given S points as an array of shape (N, S).

    The result has `x`, `fun`, `success` (false if `x` is infeasible), `status`, `message`, `nfev`, `nit`, `constr`,
    `constr_violation`, `maxcv`, `seed`, `preset` and `history`. An exception, or Ctrl-C, carries the result so far
    as its `partial_result`.
    """
    if not callable(func):
        raise TypeError("func must be the function itself, as in minimize(f, bounds), without calling it")
    if not 0 <= equality_tolerance < np.inf:
        raise ValueError("equality_tolerance must be a finite number, 0 or more")
    variables = variables_of(bounds, x0, integrality)
    budget = BUDGET_PER_VARIABLE * len(variables) if budget is None else budget
    definition = {"variables": variables, "budget": budget, "algorithm": preset, "schedule": "generational"}
    checked = resolve(Definition.parse(definition | {"seed": _whole_seed(rng if seed is None else seed)}))
    unlimited = np.array([np.inf])
    objective = Condition("func", with_args(func, args), -unlimited, unlimited)
    functions = [objective, *conditions_of(constraints, len(variables))]
    should_stop = _listener(callback)

    first = _first_point(checked, x0)
    run = _Run(definition | {"seed": checked.seed}, functions, first, vectorized, equality_tolerance)
    try:
        while not run.optimizer.finished:
            run.evaluate(run.optimizer.ask())
            if should_stop and should_stop(run.result(), run.optimizer.evaluations / budget):
                return run.result("The callback asked to stop.", with_history=True)
    except BaseException as error:
        result = run.result(f"Stopped by {type(error).__name__}.", with_history=True)
        vars(error)["partial_result"] = result
        error.add_note(
            f"minimize stopped after {result.nfev} evaluations. {result.message} So far, fun = {result.fun} at "
            f"x = {result.x.tolist()}. This exception's partial_result has every evaluation."
        )
        raise
    return run.result(with_history=True)


class _Run:
    """An optimizer and the user's functions. A row of values holds the objective, then each constraint's."""

    def __init__(
        self, definition: dict[str, Any], functions: list[Condition], first: Floats, vectorized: bool, tolerance: float
    ) -> None:
        self._functions, self._vectorized = functions, vectorized
        # Only a call shows how many values a constraint has. It is not wasted: the search starts at that point.
        returned = [self._call(function, first[None]).ravel() for function in functions]
        limits = [function.limits(values) for function, values in zip(functions, returned, strict=True)]
        self._sizes = [1, *(len(low) for low, _ in limits[1:])]
        self._ends = np.cumsum(self._sizes)
        first_values = np.hstack(
            [_shaped(*each, count=1) for each in zip(functions, returned, self._sizes, strict=True)]
        )
        self._known: tuple[Floats, Floats] | None = first, first_values[0]
        self._low, self._high = map(np.concatenate, zip(*limits, strict=True))
        self._limited = np.isfinite(self._low) | np.isfinite(self._high)

        constraints = constraints_of(self._low[self._limited], self._high[self._limited], tolerance)
        self.optimizer = Optimizer(definition | {"constraints": constraints, "starting_points": [first]})
        self._settled = self.optimizer.definition
        self._dimension, width = len(first), len(first) + len(self._low)
        self._history = [np.empty((0, width))] if self._settled["budget"] * width <= HISTORY_VALUES else None

    def evaluate(self, batch: Batch) -> None:
        """Whatever ends it early, the points that were begun are told."""
        values = np.full((len(batch), len(self._low)), np.nan)
        begun = np.zeros(len(batch), dtype=bool)
        if self._known and len(matches := np.flatnonzero((batch.x == self._known[0]).all(axis=1))):
            values[matches[0]], begun[matches[0]], self._known = self._known[1], True, None
        todo = np.flatnonzero(~begun)
        try:
            for rows in [todo] if self._vectorized and len(todo) else todo[:, None]:
                begun[rows] = True
                for function, size, end in zip(self._functions, self._sizes, self._ends, strict=True):
                    values[rows, end - size : end] = _shaped(
                        function, self._call(function, batch.x[rows]), size, len(rows)
                    )
        finally:
            if self._history is not None:
                self._history.append(np.hstack([batch.x, values])[begun])
            if begun.any():
                self.optimizer.tell(batch.ids[begun], values[begun, 0], values[begun][:, self._limited])

    def result(self, stopped: str = "", *, with_history: bool = False) -> OptimizeResult:
        optimizer, best = self.optimizer, self.optimizer.best
        values = np.zeros(len(self._low))
        values[self._limited] = best.constraints if best else np.nan
        excess = np.maximum(np.maximum(self._low - values, values - self._high), 0)
        constr, worst = np.split(excess, self._ends[:-1])[1:], float(excess.max())
        if best is None:
            status, verdict = ALL_FAILED, "Every evaluation failed, or gave NaN or an infinity."
        elif best.feasible:
            status, verdict = SOLVED, "The best point is feasible."
        else:
            status, verdict = INFEASIBLE, f"No point was feasible; the best breaks a constraint by {worst:.3g}."
        ending = "Every possible point was evaluated." if optimizer.exhausted else "The budget is spent."
        result = OptimizeResult()
        result.update(
            x=best.x if best else np.full(self._dimension, np.nan),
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

    def _unpack(self, table: Floats) -> OptimizeResult:
        x, fun, constraints = np.split(table, [self._dimension, self._dimension + 1], axis=1)
        history = OptimizeResult()
        history.update(x=x, fun=fun[:, 0], constraints=constraints)
        return history

    def _call(self, function: Condition, points: Floats) -> Floats:
        """Each function gets a copy of its own, which it may change or keep."""
        returned = function.function((points.T if self._vectorized else points[0]).copy())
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


def _first_point(definition: Definition, x0: Any) -> Floats:
    if x0 is None:
        space = Problem(definition).space
        return space.decode(space.sample(1, np.random.default_rng([definition.seed or 0, 1]))).ravel()
    given = np.array(x0, dtype=float).ravel().tolist()
    point = [np.rint(x) if each.integer else x for x, each in zip(given, definition.variables, strict=False)]
    try:
        definition.check_design(point if len(point) == len(given) else given)
    except ValueError as error:
        raise ValueError(f"x0 {error}") from None
    return np.array(point)


def _whole_seed(seed: Any) -> Any:
    if isinstance(seed, np.random.RandomState):
        return seed.randint(2**31)
    is_generator = isinstance(seed, np.random.Generator | np.random.BitGenerator | np.random.SeedSequence)
    return np.random.default_rng(seed).integers(2**31) if is_generator else seed


def _listener(callback: Callable[..., Any] | None) -> Callable[[OptimizeResult, float], bool] | None:
    """Any of SciPy's three signatures. `convergence` is the share of the budget that is spent."""
    if callback is None:
        return None
    try:
        parameters = inspect.signature(callback).parameters
    except ValueError:  # a built-in, such as print
        parameters = inspect.signature(lambda x: x).parameters

    def should_stop(result: OptimizeResult, spent: float) -> bool:
        try:
            if set(parameters) == {"intermediate_result"}:
                return bool(callback(intermediate_result=result))
            if "convergence" in parameters:
                return bool(callback(result.x, convergence=spent))
            return bool(callback(result.x) if len(parameters) == 1 else callback(result.x, spent))
        except StopIteration:
            return True

    return should_stop
