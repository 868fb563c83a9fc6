"""`UDE3Generator`, for Xopt, libEnsemble and the other hosts of the generator standard, `gest-api`."""

import math
import warnings
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from ude3.adapters.axes import Axis, Choices, Numbers, Range
from ude3.adapters.hosted import DEFAULT_BUDGET, HostedSearch, Outcome
from ude3_client._formats.extras import needs_extra

try:
    from gest_api import vocs as fields
    from gest_api.generator import Generator
except ImportError as error:
    raise ImportError(needs_extra("UDE3Generator", "gest")) from error

_GOALS = {fields.MinimizeObjective: "minimize", fields.MaximizeObjective: "maximize"}


class UDE3Generator(Generator):  # type: ignore[misc]
    """`budget` is the number of evaluations that the search plans for. The host decides when to stop.

    >>> generator = UDE3Generator(fields.VOCS(variables={"x": [-9, 9]}, objectives={"f": "MINIMIZE"}), budget=40)
    >>> for _ in range(10):
    ...     generator.ingest([point | {"f": point["x"] ** 2} for point in generator.suggest(4)])
    """

    returns_id = True

    def __init__(self, vocs: fields.VOCS, budget: int = DEFAULT_BUDGET, seed: int | None = None) -> None:
        super().__init__(vocs)
        self.vocs = vocs
        axes = {name: _axis(name, variable) for name, variable in vocs.variables.items()}
        goals = [_GOALS[type(objective)] for objective in vocs.objectives.values()]
        limits = [_limits(name, constraint) for name, constraint in vocs.constraints.items()]
        self._search = HostedSearch(axes, goals, limits, budget, seed)
        self._suggested: set[int] = set()

    def _validate_vocs(self, vocs: fields.VOCS) -> None:
        if not isinstance(vocs, fields.VOCS):
            raise ValueError("vocs must be a VOCS, as in VOCS(variables=..., objectives=...)")
        if not vocs.objectives:
            raise ValueError("UDE3Generator needs an objective, as in objectives={'mass': 'MINIMIZE'}")
        for name, objective in vocs.objectives.items():
            if type(objective) not in _GOALS:
                raise ValueError(f"The objective {name!r} must be MINIMIZE or MAXIMIZE, or else be an observable")
        for name, field in (*vocs.variables.items(), *vocs.objectives.items(), *vocs.constraints.items()):
            if isinstance(field.dtype, tuple):
                raise ValueError(f"{name!r} is an array; give each of its elements a name of its own")

    def suggest(self, num_points: int | None = None) -> list[dict[str, Any]]:
        """Exactly `num_points` points, whether or not the earlier ones have been ingested."""
        if num_points is not None and num_points < 0:
            raise ValueError(f"num_points is {num_points}; ask for 0 or more")
        designs = self._search.suggest(num_points)
        if not designs and num_points != 0:
            raise ValueError(f"Fewer than {num_points or 1} designs are left untried; ask for fewer, or stop")
        self._suggested |= designs.keys()
        constants = {name: constant.value for name, constant in self.vocs.constants.items()}
        return [design | constants | {"_id": each} for each, design in designs.items()]

    def ingest(self, results: list[dict[str, Any]]) -> None:
        """Takes results in any order, suggested or not. NaN or None marks a failure. A mistake changes nothing."""
        self._search.report([self._outcome(result) for result in results])

    def generate(self, n_candidates: int) -> list[dict[str, Any]]:
        """What `AsynchronousXopt` calls in place of `suggest`."""
        return self.suggest(n_candidates)

    def add_data(self, data: Any) -> None:
        """What `Xopt(data=table)` calls with an earlier run's results, whose ids were another generator's."""
        if data is not None:
            self.ingest(data.drop(columns="_id", errors="ignore").to_dict(orient="records"))

    def _outcome(self, result: Mapping[str, Any]) -> Outcome:
        suggestion = result.get("_id")
        if suggestion is None or (isinstance(suggestion, Real) and math.isnan(suggestion)):  # a table's empty cell
            suggestion = None
        elif suggestion not in self._suggested:
            raise ValueError(f"This generator never suggested the _id {suggestion}; give other results without _id")

        params = {name: result[name] for name in self.vocs.variables if name in result}
        for name, variable in self.vocs.variables.items():
            if name not in params and suggestion is None:
                raise ValueError(f"A result has no {name!r}; give each variable, or the suggestion's _id")
            if name in params and not _has_labels(variable):
                params[name] = _number(name, params[name])

        names = [*self.vocs.objectives, *self.vocs.constraints]
        if (absent := [name for name in names if name not in result]) and not result.get("xopt_error"):
            warnings.warn(f"A result has no {absent[0]!r}, so it counts as failed; check the name", stacklevel=2)
        values = [_number(name, result.get(name)) for name in names]
        return Outcome(None if suggestion is None else int(suggestion), params, values)


def _axis(name: str, variable: Any) -> Axis:
    if _has_labels(variable):
        return Choices(tuple(sorted(variable.values, key=repr)))  # a set's own order differs from run to run
    if isinstance(variable, fields.DiscreteVariable):
        return Numbers(tuple(sorted(variable.values)))
    low, high = getattr(variable, "domain", (-math.inf, math.inf))
    if isinstance(variable, getattr(fields, "ContextualVariable", ())) or not math.isfinite(high - low):
        raise ValueError(f"The variable {name!r} must be one that the search sets, with finite bounds or listed values")
    if variable.dtype is None or not np.issubdtype(variable.dtype, np.integer):
        return Range(low, high)
    if math.ceil(low) > math.floor(high):
        raise ValueError(f"The variable {name!r} is an integer, and there is none within its bounds; widen them")
    return Range(math.ceil(low), math.floor(high), integer=True)


def _has_labels(variable: Any) -> bool:
    is_listed = isinstance(variable, fields.DiscreteVariable)
    return is_listed and not all(isinstance(value, Real) for value in variable.values)


def _limits(name: str, constraint: Any) -> dict[str, float]:
    if isinstance(constraint, fields.LessThanConstraint):
        return {"max": constraint.value}
    if isinstance(constraint, fields.GreaterThanConstraint):
        return {"min": constraint.value}
    if isinstance(constraint, fields.BoundsConstraint):
        return {
            side: limit for side, limit in zip(("min", "max"), constraint.range, strict=True) if math.isfinite(limit)
        }
    raise ValueError(f"The constraint {name!r} must be LESS_THAN, GREATER_THAN or BOUNDS")


def _number(name: str, value: Any) -> float:
    try:
        return math.nan if value is None else float(np.asarray(value).item())
    except (TypeError, ValueError):
        raise ValueError(f"A result has {name} = {value!r:.100}; give one number, or NaN for a failure") from None
