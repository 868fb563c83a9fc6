"""`minimize`, for those who come from SciPy's `differential_evolution` or `minimize`."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ude3.adapters.scipy.calls import default_budget, taking_scipy_calls
from ude3.adapters.scipy.constraints import Condition, conditions_of, variables_of, with_args
from ude3.adapters.scipy.run import Run
from ude3.adapters.scipy.start import starting_points
from ude3.adapters.scipy.styles import Listener
from ude3.adapters.scipy.workers import process_count, spreading
from ude3.engine.arrays import Floats
from ude3.problem.definition import Definition
from ude3.problem.presets import resolve

# These steer SciPy's own methods, and have no meaning here.
IGNORED = ("strategy", "tol", "atol", "mutation", "recombination", "polish", "updating", "method", "hess", "hessp")


@taking_scipy_calls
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
    maxiter: int | None = None,
    popsize: int | None = None,
    workers: Any = 1,
    init: Any = None,
    disp: bool = False,
    jac: Any = None,
    options: Mapping[str, Any] | None = None,
    **ignored: Any,
) -> OptimizeResult:
    """Minimizes `func(x, *args)` within finite `bounds`. The arguments mean what they do in SciPy.

    >>> above_7 = {"type": "ineq", "fun": lambda x: x[0] - 7}
    >>> round(minimize(lambda x: (x[0] - 5.67) ** 2, [(0, 10)], above_7, seed=1).x[0].item(), 2)
    7.0

    A call that was written for SciPy's `differential_evolution` or `minimize` works too, in that function's order.
    `strategy`, `tol`, `atol`, `mutation`, `recombination`, `polish`, `updating`, `method`, `hess` and `hessp` are
    accepted and ignored.

    `func` and each constraint are evaluated once at each of `budget` points. The default is 500 a variable, or
    fewer if `maxiter` and `popsize`, or `options`, allow fewer. No point breaks a `LinearConstraint`. NaN or
    an infinity marks a point as failed. With `vectorized`, they are given S points as an array of shape (N, S).

    The result has `x`, `fun`, `success` (false if `x` is infeasible), `status`, `message`, `nfev`, `nit`, `constr`,
    `constr_violation`, `maxcv`, `seed`, `preset` and `history`. An exception, or Ctrl-C, carries the result so far
    as its `partial_result`.
    """
    if unknown := ignored.keys() - set(IGNORED):
        raise TypeError(f"minimize got an unexpected keyword argument {min(unknown)!r}; see help(minimize)")
    if not callable(func):
        raise TypeError("func must be the function itself, as in minimize(f, bounds), without calling it")
    if not 0 <= equality_tolerance < np.inf:
        raise ValueError("equality_tolerance must be a finite number, 0 or more")
    variables, options = variables_of(bounds, x0, integrality), options or {}
    budget = default_budget(len(variables), maxiter, popsize, options) if budget is None else budget
    definition = _definition(variables, budget, rng if seed is None else seed, preset, process_count(workers))
    conditions = conditions_of(constraints, len(variables))
    definition["starting_points"], conditions = starting_points(definition, conditions, equality_tolerance, x0, init)

    function = with_args(partial(_without_gradient, func) if jac is True else func, args)
    objective = Condition("func", function, np.array([-np.inf]), np.array([np.inf]))
    with spreading(function, workers) as spread:
        run = Run(definition, [objective, *conditions], vectorized and not spread, equality_tolerance, spread)
        return _search(run, callback, disp or options.get("disp", False))


def _definition(variables: list[dict[str, Any]], budget: int, seed: Any, preset: str, processes: int) -> dict[str, Any]:
    definition = {"variables": variables, "budget": budget, "algorithm": preset, "schedule": "generational"}
    settled = resolve(Definition.parse(definition | {"seed": _whole_seed(seed)}))
    if settled.algorithm.batch and settled.algorithm.batch < processes:  # no process is left idle
        definition["algorithm"] = {"preset": preset, "batch": processes}
    return definition | {"seed": settled.seed}


def _search(run: Run, should_stop: Listener | None, disp: bool) -> OptimizeResult:
    try:
        while not run.optimizer.finished:
            run.evaluate(run.optimizer.ask())
            if disp:
                print("{nfev} evaluations: f(x) = {fun}. {message}".format_map(run.result()))
            if should_stop and should_stop(run.progress()):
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


def _without_gradient(func: Callable[..., Any], x: Floats, *args: Any) -> Any:
    return func(x, *args)[0]


def _whole_seed(seed: Any) -> Any:
    if isinstance(seed, np.random.RandomState) or seed is np.random:
        return seed.randint(2**31)
    is_generator = isinstance(seed, np.random.Generator | np.random.BitGenerator | np.random.SeedSequence)
    return np.random.default_rng(seed).integers(2**31) if is_generator or np.ndim(seed) else seed
