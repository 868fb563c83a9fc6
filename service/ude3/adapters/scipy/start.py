"""Where `minimize` starts: at points that keep the linear constraints, since `func` is called at no others."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from ude3.adapters.scipy.constraints import Condition, constraints_of
from ude3.engine.arrays import Floats
from ude3.engine.region import Region
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem


def starting_points(
    definition: dict[str, Any], conditions: list[Condition], tolerance: float, x0: Any, init: Any
) -> tuple[Floats, list[Condition]]:
    """At least one point, and the conditions to search under.

    If no point keeps the linear constraints, they become ordinary ones, and the search finds the least violation.
    """
    problem = Problem(Definition.parse(definition | {"constraints": _known(conditions, tolerance)}))
    space, region, rng = problem.space, Region(problem.task), np.random.default_rng([definition["seed"], 1])
    haven = region.sample(1, rng) if region.constrained else space.sample(1, rng)
    if not len(haven):
        message = "No point within the bounds was found that keeps the linear constraints"
        if any(condition.keep_feasible for condition in conditions):
            raise ValueError(f"{message}; loosen them, or leave out keep_feasible")
        warnings.warn(f"{message}, so func is called at points that break them. Check their limits.", stacklevel=4)
        return starting_points(definition, [replace(each, formulas=()) for each in conditions], tolerance, x0, init)

    points = np.vstack([_checked(problem, x0), _population(problem, init)])
    if (broken := np.array([name is not None for name in problem.forbidding(points)], dtype=bool)).any():
        points[broken] = space.decode(region.repair(space.encode(points[broken]), rng, haven)[0])
    return (points if len(points) else space.decode(haven)), conditions


def _known(conditions: list[Condition], tolerance: float) -> list[dict[str, Any]]:
    rows = [
        (low, high, formula)
        for each in conditions
        if each.formulas
        for low, high, formula in zip(*each.limits(np.array(each.formulas)), each.formulas, strict=True)
        if formula
    ]
    return constraints_of(rows, tolerance)


def _checked(problem: Problem, x0: Any) -> Floats:
    variables = problem.definition.variables
    if x0 is None:
        return np.empty((0, len(variables)))
    given = np.array(x0, dtype=float).ravel().tolist()
    point = [np.rint(x) if each.integer else x for x, each in zip(given, variables, strict=False)]
    point = problem.definition.snapped(point)
    try:
        problem.definition.check_design(point if len(point) == len(given) else given)
    except ValueError as error:
        raise ValueError(f"x0 {error}") from None
    return np.array([point])


def _population(problem: Problem, init: Any) -> Floats:
    """An array of points, clipped to the bounds as in SciPy. The name of a kind of sample has no meaning here."""
    variables = problem.definition.variables
    if init is None or isinstance(init, str):
        return np.empty((0, len(variables)))
    points = np.array(init, dtype=float)
    if points.shape[1:] != (len(variables),) or not np.isfinite(points).all():
        raise ValueError(f"init must have a row of {len(variables)} finite numbers for each point")
    low, high, integer = np.array([(each.low, each.high, each.integer) for each in variables]).T
    return np.where(integer, np.rint(points), points).clip(low, high)
