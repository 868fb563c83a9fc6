"""Keeping a variable's steps in place through a revision. They start at `low`, so moving that can move them all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.problem.definition import Definition
from ude3.problem.variables import OFF_STEP, Variable


@dataclass(frozen=True)
class Grid:
    """`origin`, and every whole number of steps above and below it."""

    origin: float
    step: float

    @np.errstate(over="ignore", invalid="ignore")
    def holds(self, values: Floats | float) -> Bools:
        steps = (np.asarray(values) - self.origin) / self.step
        held: Bools = abs(steps - np.round(steps)) <= OFF_STEP
        return held

    def around(self, value: float) -> tuple[float, float]:
        """Its values on either side, each as its shortest decimal."""
        origin, step = Decimal(repr(self.origin)), Decimal(repr(self.step))
        below = origin + step * math.floor((Decimal(repr(value)) - origin) / step)
        return float(below), float(below + step)

    def tidied(self, value: float) -> float:
        """The step that `value` misses by round-off alone, if that is shorter to write."""
        nearest = min(self.around(value), key=lambda each: abs(each - value))
        return nearest if self.holds(value) and len(repr(nearest)) < len(repr(value)) else value


@dataclass(frozen=True)
class Shift:
    """A variable whose new steps lie between those that it had."""

    column: int
    variable: Variable
    before: Grid
    after: Grid
    high: float

    def strands(self, x: Floats) -> bool:
        """Whether any of these designs would fall off the steps, though the new range holds them."""
        values = x[:, self.column]
        values = values[(self.after.origin <= values) & (values <= self.high)]
        return bool((self.before.holds(values) & ~self.after.holds(values)).any())

    def __str__(self) -> str:
        variable, low = self.variable, self.after.origin
        allowed = [each for each in self.before.around(low) if each > 0 or not variable.log]
        nearest = [each for each in allowed if each <= self.high]
        return (
            f"variables[{self.column}]: the steps of {variable.name!r} start at low, so with a low of {_shown(low)} "
            f"the designs so far would lie between them, and their results would not count. To keep them, give a low "
            f"of {' or '.join(map(_shown, nearest or allowed))}. To move the steps on purpose, revise twice: first "
            f"with both low and high at {_shown(low)}, and then with the high that you want"
        )


def shifts(history: Sequence[Definition], new: Definition) -> list[Shift]:
    """`history` has every definition so far, the latest first."""
    found = []
    for column, variable in enumerate(new.variables):
        # A fixed variable has the one value that was written, and no steps to speak of.
        if variable.step and variable.low is not None and variable.high is not None and variable.low < variable.high:
            after = Grid(variable.low, variable.step)
            earlier = [each for old in history for each in old.variables if each.name == variable.name]
            grids = _grids_to_keep(earlier, variable, after)
            if grids and not any(grid.holds(after.origin) for grid in grids):
                found.append(Shift(column, variable, grids[-1], after, variable.high))
    return found


def without_round_off(present: Definition, new: Definition) -> list[Variable]:
    """The new variables, where a bound that moves to 0.1 + 0.2 on steps of 0.1 is 0.3, and shuts out no result."""
    earlier, variables = {each.name: each for each in present.variables}, []
    for variable in new.variables:
        old, bounds = earlier.get(variable.name), {}
        if old and old.step and old.low is not None and variable.step:
            grid = Grid(old.low, min(old.step, variable.step))
            moved = {
                side: bound for side in ("low", "high") if (bound := getattr(variable, side)) != getattr(old, side)
            }
            bounds = {side: grid.tidied(bound) for side, bound in moved.items()}
        try:
            variables.append(Variable.model_validate(variable.model_dump() | bounds) if bounds else variable)
        except ValueError:  # such as a low of 1e-9 on a log scale, which is not 0
            variables.append(variable)
    return variables


def _grids_to_keep(earlier: list[Variable], new: Variable, after: Grid) -> list[Grid]:
    """The new low is to lie on any of these. With none, the revision plainly asks for other steps."""
    grids = []
    free = next((each for each in earlier if each.only_value is None), None)
    fixed = earlier[0].only_value if earlier else new.was
    # Past the new bounds, a fixed value is given up anyway.
    if isinstance(fixed, float) and new.high is not None and after.origin <= fixed <= new.high:
        grids.append(Grid(fixed, after.step))
    if free is None:
        return grids
    if free.low is None or not (step := free.step or float(free.integer)):
        return []
    fine, coarse = sorted((step, after.step))
    if not Grid(0, fine).holds(coarse) or (new.integer and not (free.low.is_integer() and fine.is_integer())):
        return []
    return [*grids, Grid(free.low, fine)]


def _shown(value: float) -> str:
    return repr(value).removesuffix(".0")
