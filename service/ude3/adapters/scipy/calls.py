"""The calls that people write for SciPy's `differential_evolution` and `minimize`, as calls of ours."""

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from ude3.adapters.scipy.constraints import ends_of
from ude3.adapters.scipy.styles import Style, as_tuple, listener

Returned = TypeVar("Returned")

BUDGET_PER_VARIABLE = 500
SCIPY_POPSIZE = 15

# The arguments that each function takes by position.
_OURS = ("func", "bounds", "constraints", "budget", "seed", "preset", "vectorized")
_OURS_WITH_ARGS = ("func", "bounds", "args", *_OURS[3:])
_EVOLUTION = (
    *("func", "bounds", "args", "strategy", "maxiter", "popsize", "tol", "mutation", "recombination", "rng"),
    *("callback", "disp", "polish", "init", "atol", "updating", "workers", "constraints", "x0"),
)
_LOCAL = ("func", "x0", "args", "method", "jac", "hess", "hessp", "bounds", "constraints", "tol", "callback", "options")
_OF_EITHER = {*_LOCAL} & {*_EVOLUTION} - {"func"}
_ONLY_LOCAL = {"fun", *_LOCAL} - {*_EVOLUTION}
_OF_NEITHER = {"budget", "seed", "preset", "equality_tolerance"}  # ours, which are added to a call of either kind


def taking_scipy_calls(function: Callable[..., Returned]) -> Callable[..., Returned]:
    """Names the arguments that came by position, in whichever of the three functions' orders they came.

    `function` gets `args` as a tuple and `callback` as a `Listener`, whatever the call's style.
    """

    @functools.wraps(function)
    def call(*placed: Any, **named: Any) -> Returned:
        order = _order_of(placed, named)
        if len(placed) > len(order):
            raise TypeError(f"minimize takes at most {len(order)} arguments by position here; name the others")
        style = _style_of(order, placed, named)
        if "fun" in named and "func" not in named:
            named["func"] = named.pop("fun")
        if twice := named.keys() & order[: len(placed)]:
            raise TypeError(f"minimize got {min(twice)} both by position and by name; give it once")
        named |= zip(order, placed, strict=False)
        named.setdefault("bounds", None)
        if style is not Style.EVOLUTION and named.get("x0") is not None:
            named["x0"], named["bounds"] = _fitted(named["x0"], named["bounds"])
        named["args"] = as_tuple(named.get("func"), named.get("args", ()), style)
        if named.get("callback") is not None:
            named["callback"] = listener(named["callback"], style)
        return function(**named)

    return call


def default_budget(dimension: int, maxiter: Any, popsize: Any, options: Mapping[str, Any]) -> int:
    """SciPy's limits can only lower the budget: SciPy usually stops long before them, and this search does not."""
    limits = [BUDGET_PER_VARIABLE * dimension, *(options.get(name) for name in ("maxfev", "maxfun"))]
    if maxiter is not None:
        limits.append((maxiter + 1) * (popsize or SCIPY_POPSIZE) * dimension)
    if options.get("maxiter") is not None:
        limits.append(options["maxiter"] * (dimension + 1))  # a step of a local method, with its differences
    return max(int(min(limit for limit in limits if limit is not None)), 1)


def _order_of(placed: tuple[Any, ...], named: Mapping[str, Any]) -> tuple[str, ...]:
    if len(placed) >= 2 and _is_point(placed[1]) and ("bounds" in named or len(placed) > _LOCAL.index("bounds")):
        return _LOCAL
    if len(placed) >= 4 and (isinstance(placed[3], str) or callable(placed[3])):  # a strategy
        return _EVOLUTION
    if len(placed) >= 3 and "args" not in named and not _is_constraints(placed[2], "constraints" in named):
        return _OURS_WITH_ARGS
    return _OURS


def _style_of(order: tuple[str, ...], placed: tuple[Any, ...], named: Mapping[str, Any]) -> Style:
    has_named_start = len(placed) == 1 and "x0" in named
    if order is _LOCAL or named.keys() & (_ONLY_LOCAL if has_named_start else {"fun", "method"}):
        method = {**dict(zip(order, placed, strict=False)), **named}.get("method")
        return Style.TRUST_CONSTR if str(method).lower() == "trust-constr" else Style.LOCAL
    return Style.EITHER if has_named_start and named.keys() <= _OF_EITHER | _OF_NEITHER else Style.EVOLUTION


def _is_point(value: Any) -> bool:
    try:
        return np.array(value, dtype=float).ndim < 2
    except (TypeError, ValueError):
        return False


def _is_constraints(third: Any, has_others: bool) -> bool:
    """Whatever may be meant as a constraint counts, so that a malformed one is refused and not passed to `func`."""
    if isinstance(third, Iterator):
        return True
    is_lone = isinstance(third, Mapping | str) or not isinstance(third, Iterable) or getattr(third, "ndim", 1) == 0
    items = [] if third is None else [third] if is_lone else list(third)
    if any(map(_is_constraint, items)):
        return True
    is_functions = not isinstance(third, tuple) and all(map(callable, items))  # args are written (model,)
    return not has_others and (not items or is_functions)


def _is_constraint(item: Any) -> bool:
    if isinstance(item, Mapping):
        return "fun" in item or str(item.get("type")).lower() in ("eq", "ineq")
    return isinstance(item, NonlinearConstraint | LinearConstraint | Bounds)


def _fitted(x0: Any, bounds: Any) -> tuple[Any, Any]:
    """SciPy's local methods take one pair of bounds for all variables, and move a start into the bounds.

    Other mistakes are left for later, and named there.
    """
    low, high = ends_of(bounds)
    if len(low) in (1, np.size(x0)):
        x0 = np.fmin(np.fmax(np.ravel(x0), low), high)
        low, high = np.resize(low, len(x0)), np.resize(high, len(x0))
    return x0, np.column_stack([low, high])
