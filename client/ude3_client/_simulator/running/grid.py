"""Tells the search which values a coarse format can write, so that it wastes no trial on any other."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ude3_client._simulator.simulator import Simulator


def gridded_fields(
    simulator: Simulator, checked: Mapping[str, Any], stored: Mapping[str, Any] | None
) -> dict[str, Any]:
    """The fields of the `checked` definition that the formats change.

    A variable that the `stored` session has as a plain range stays one: its results need not lie on the grid.
    """
    grids = dict(simulator.rounding.grids)
    for variable in stored["variables"] if stored else ():
        if not (variable.get("step") or variable.get("values")) and variable.get("low") != variable.get("high"):
            grids.pop(variable["name"], None)
    if not grids:
        return {}
    variables = [
        _on_grid(each, grids[each["name"]]) if each["name"] in grids else each for each in checked["variables"]
    ]
    points = [_snapped(simulator, point, grids) for point in checked["starting_points"]]
    return {"variables": variables} | ({"starting_points": points} if points else {})


def _snapped(simulator: Simulator, point: list[Any], grids: Mapping[str, list[float]]) -> list[Any]:
    design = dict(zip(simulator.designs.variables, point, strict=True))
    settled = simulator.settle(design)
    for name, grid in grids.items():
        design[name] = min((abs(value - float(settled[name])), value) for value in grid)[1]
    return list(design.values())


def _on_grid(variable: Mapping[str, Any], grid: list[float]) -> dict[str, Any]:
    steps = {Decimal(repr(after)) - Decimal(repr(before)) for before, after in pairwise(grid)}
    if len(steps) == 1:
        return {**variable, "low": grid[0], "high": grid[-1], "step": float(steps.pop())}
    return {key: variable[key] for key in ("name", "was") if key in variable} | {"values": grid}
