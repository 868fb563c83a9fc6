"""SciPy's forms of bounds and constraints, in a definition's terms."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from ude3.adapters.scipy.styles import Style, as_tuple
from ude3.engine.arrays import Floats
from ude3_client._formats.formula import MAX_LENGTH, quote_name


def variables_of(bounds: Any, x0: Any, integrality: Any) -> list[dict[str, Any]]:
    low, high = ends_of(bounds)
    if isinstance(bounds, Bounds) and len(low) == 1 and x0 is not None:  # Bounds(0, 1) holds for every variable
        low, high = low.repeat(np.size(x0)), high.repeat(np.size(x0))
    try:
        whole = np.broadcast_to(False if integrality is None else integrality, low.shape).astype(bool)
    except ValueError:
        raise ValueError(f"integrality needs one flag for each of the {len(low)} variables") from None
    variables = []
    for index, (least, most, integer) in enumerate(zip(low, high, whole, strict=True)):
        if not np.isfinite([least, most]).all():
            raise ValueError(
                f"x[{index}] has no finite bounds. The search samples the whole range, so give the lowest and the "
                "highest value that could make sense"
            )
        if integer and least <= most:
            least, most = np.ceil(least), np.floor(most)
            if least > most:
                raise ValueError(f"x[{index}] is an integer, and there is none within its bounds; widen them")
        variables.append({"name": f"x[{index}]", "low": least, "high": most, "integer": integer})
    return variables


def ends_of(bounds: Any) -> tuple[Floats, Floats]:
    try:
        pairs = np.column_stack([bounds.lb, bounds.ub]) if isinstance(bounds, Bounds) else list(bounds)
        low, high = np.array(pairs, dtype=float).reshape(len(pairs), 2).T  # None becomes NaN
    except (TypeError, ValueError):
        raise ValueError(
            "The search needs bounds: Bounds, or a (low, high) pair for each variable, as in bounds=[(0, 1)]"
        ) from None
    return low, high


@dataclass(frozen=True)
class Condition:
    """`low <= function(x) <= high`, for a function of any number of values."""

    name: str
    function: Callable[[Floats], Any]
    low: Floats
    high: Floats
    formulas: tuple[str | None, ...] = ()  # of a linear function, one for each value
    keep_feasible: bool = False

    def limits(self, values: Floats) -> tuple[Floats, Floats]:
        """A single pair holds for all of the values."""
        size = values.size if self.low.size == 1 else self.low.size
        return np.broadcast_to(self.low, size), np.broadcast_to(self.high, size)


def conditions_of(constraints: Any, dimension: int) -> list[Condition]:
    if constraints is None:
        return []
    if isinstance(constraints, Mapping) or not isinstance(constraints, Iterable):
        constraints = [constraints]
    conditions = []
    for index, constraint in enumerate(constraints):
        name = f"constraints[{index}]"
        function, *limits = _parts(name, constraint, dimension)
        try:
            low, high = np.broadcast_arrays(*(np.array(limit, dtype=float).ravel() for limit in limits))
        except ValueError:
            raise ValueError(f"{name} needs lb and ub as numbers, or as arrays of one length") from None
        if not ((low <= high) & (low < np.inf) & (high > -np.inf)).all():
            raise ValueError(f"{name} can never hold; give lb <= ub, and -inf or inf for a side with no limit")
        formulas = _formulas(constraint, dimension)
        keep = bool(np.any(getattr(constraint, "keep_feasible", False))) and not isinstance(constraint, Bounds)
        if keep and not (formulas and all(formulas)):
            raise ValueError(f"{name} has keep_feasible, and this search may visit points that break it; leave it out")
        if formulas and low.size not in (1, len(formulas)):
            raise ValueError(f"{name} has {low.size} limits; give one, or one for each of its {len(formulas)} values")
        conditions.append(Condition(name, function, low, high, formulas, keep))
    return conditions


def _formulas(constraint: Any, dimension: int) -> tuple[str | None, ...]:
    """The rows of a linear constraint as formulas. None stands for a row that is too long for one."""
    if not isinstance(constraint, LinearConstraint | Bounds):
        return ()
    matrix: Any = sparse.eye_array(dimension) if isinstance(constraint, Bounds) else constraint.A
    rows: Any = sparse.lil_array(matrix, dtype=float)
    texts = (
        " + ".join(f"{float(factor)!r} * {quote_name(f'x[{column}]')}" for column, factor in zip(*row, strict=True))
        for row in zip(rows.rows, rows.data, strict=True)
    )
    return tuple((text or "0") if len(text) <= MAX_LENGTH else None for text in texts)


def _parts(name: str, constraint: Any, dimension: int) -> tuple[Callable[[Floats], Any], Any, Any]:
    if isinstance(constraint, NonlinearConstraint):
        return constraint.fun, constraint.lb, constraint.ub
    if isinstance(constraint, LinearConstraint):
        matrix: Any = constraint.A
        if matrix.shape[1] != dimension:
            raise ValueError(f"{name} has {matrix.shape[1]} columns; give one for each of the {dimension} variables")
        if not np.isfinite(sparse.coo_array(matrix).data).all():
            raise ValueError(f"{name} has NaN or an infinity in its matrix; give finite numbers")
        return matrix.dot, constraint.lb, constraint.ub
    if isinstance(constraint, Bounds):
        return np.asarray, constraint.lb, constraint.ub
    if not isinstance(constraint, Mapping):
        raise TypeError(f"{name} must be a NonlinearConstraint, a LinearConstraint, Bounds or a dict")
    kind, function = str(constraint.get("type")).lower(), constraint.get("fun")
    if kind not in ("eq", "ineq") or not callable(function):
        raise ValueError(f"{name} must have the type 'eq' (= 0) or 'ineq' (>= 0), a function as fun, and maybe args")
    args = as_tuple(function, constraint.get("args", ()), Style.EVOLUTION)  # which every method spreads
    return with_args(function, args), 0.0, 0.0 if kind == "eq" else np.inf


def with_args(function: Callable[..., Any], args: tuple[Any, ...]) -> Callable[[Floats], Any]:
    return partial(_call_with, function, args)  # can be pickled


def _call_with(function: Callable[..., Any], args: Iterable[Any], x: Floats) -> Any:
    return function(x, *args)


def constraints_of(rows: Iterable[tuple[float, float, str | None]], tolerance: float) -> list[dict[str, Any]]:
    """One for each row that limits anything. A row has the two limits, and a formula if the constraint is known."""
    constraints: list[dict[str, Any]] = []
    for least, most, formula in rows:
        if sides := {side: limit for side, limit in (("min", least), ("max", most)) if np.isfinite(limit)}:
            limits = {"equals": least, "tolerance": tolerance} if least == most else sides
            constraints.append({"name": f"c[{len(constraints)}]", **limits} | ({"formula": formula} if formula else {}))
    return constraints
