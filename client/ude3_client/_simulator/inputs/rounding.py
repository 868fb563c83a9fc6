"""A format such as `{{t:.1f}}` rounds. The design that is simulated, and stored, is then the rounded one."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ude3_client._simulator.inputs.designs import Designs, Params, Variable
from ude3_client._simulator.inputs.template import Placeholder

MOST_GRID_VALUES = 1_000  # a format that leaves a variable more than this is as good as exact to the search
_GRID_SAMPLES = 4 * MOST_GRID_VALUES
_PASSES = 3  # two formats of one variable, such as .2f and .2g, may each move what the other has settled


@dataclass(frozen=True)
class _Rounder:
    """A placeholder that writes `slope * variable + offset`."""

    placeholder: Placeholder
    slope: float = 1.0
    offset: float = 0.0

    def __call__(self, value: float) -> float:
        placeholder = self.placeholder
        if placeholder.formula is None:
            return placeholder.format.read_back(value)
        read = placeholder.format.read_back(float(placeholder.value({placeholder.names[0]: value})))
        return float(f"{(read - self.offset) / self.slope:.12g}")


class Rounding:
    def __init__(self, designs: Designs, placeholders: Sequence[Placeholder]) -> None:
        self.designs = designs
        alone: dict[str, list[Placeholder]] = {}
        for each in placeholders:
            if len(each.names) == 1:
                alone.setdefault(each.names[0], []).append(each)
        self._rounders = {
            name: _rounders(variable, alone[name])
            for name, variable in designs.variables.items()
            if variable.is_range and name in alone
        }

    def settle(self, asked: Mapping[str, float | str]) -> Params:
        """The nearest design that every placeholder writes exactly, and that keeps the known constraints."""
        params = self.designs.typed(asked)
        moved = {name: float(params[name]) for name in self._rounders}
        params |= {name: self._nearest(name, value) for name, value in moved.items()}
        if (breach := self.designs.breach(params)) and not self.designs.breach(asked):
            for name, value in moved.items():
                other = params | {name: self._beyond(name, value, float(params[name]))}
                if breach and (less := self.designs.breach(other)) < breach:
                    params, breach = other, less
        return self.designs.typed(params)

    def coarsest(self, name: str) -> Placeholder:
        return max(self._rounders[name], key=lambda each: _error(self.designs.variables[name], each)).placeholder

    @cached_property
    def grids(self) -> dict[str, list[float]]:
        """For each variable that its formats leave few values: those values, in order."""
        grids = {name: self._grid(self.designs.variables[name]) for name in self._rounders}
        return {name: grid for name, grid in grids.items() if grid is not None}

    def _grid(self, variable: Variable) -> list[float] | None:
        rounders = self._rounders[variable.name]
        if max((_error(variable, each) for each in rounders), default=0) < 0.01 / MOST_GRID_VALUES:
            return None
        values = set()
        for count in range(_GRID_SAMPLES + 1):
            values.add(self._round(variable.name, variable.at(count / _GRID_SAMPLES)))
            if len(values) > MOST_GRID_VALUES + 1:
                return None
        return sorted(value + 0.0 for value in values if variable.low <= value <= variable.high)

    def _round(self, name: str, value: float) -> float:
        variable = self.designs.variables[name]
        for _ in range(_PASSES):
            before = value
            for rounder in self._rounders[name]:
                with suppress(ValueError):  # filling the template says what does not fit
                    value = rounder(round(value) if variable.is_whole else value)
            if value == before:
                break
        return value

    def _nearest(self, name: str, value: float) -> float:
        variable, nearest = self.designs.variables[name], self._round(name, value)
        return nearest if variable.low <= nearest <= variable.high else self._beyond(name, value, nearest)

    def _beyond(self, name: str, value: float, nearest: float) -> float:
        """The rounded value on the other side of `value` than `nearest`, if that is within the bounds."""
        variable, gap = self.designs.variables[name], value - nearest
        while gap and abs(gap) <= 2 * (variable.high - variable.low):
            if (other := self._round(name, value + gap)) != nearest:
                return other if variable.low <= other <= variable.high else nearest
            gap *= 2
        return nearest


def _rounders(variable: Variable, placeholders: list[Placeholder]) -> list[_Rounder]:
    """The variable's own placeholders. If none has a format, also the coarsest formula such as `t / 1000`."""
    own = [_Rounder(each) for each in placeholders if each.formula is None]
    if any(each.placeholder.format.spec for each in own) or variable.is_whole:
        return own
    lines = [line for each in placeholders if each.formula and each.format.spec and (line := _line(variable, each))]
    return [*own, *sorted(lines, key=lambda each: _error(variable, each))[-1:]]


def _line(variable: Variable, placeholder: Placeholder) -> _Rounder | None:
    """A rounder, if the formula is a straight line over the variable's range."""
    xs = [variable.at(share) for share in (0, 1, 0.137, 0.5, 0.861)]
    ys = [float(placeholder.value({variable.name: x})) for x in xs]
    slope = (ys[1] - ys[0]) / (xs[1] - xs[0])
    offset, noise = ys[0] - slope * xs[0], 1e-13 * max(map(abs, ys))
    is_straight = all(abs(slope * x + offset - y) <= noise for x, y in zip(xs, ys, strict=True))
    if not (is_straight and slope and math.isfinite(slope)):
        return None
    return _Rounder(placeholder, slope, offset if abs(offset) > noise else 0.0)


def _error(variable: Variable, rounder: _Rounder) -> float:
    """About how far the rounder moves a value at most, as a share of the range."""
    error = 0.0
    for share in (0.137, 0.353, 0.519, 0.777, 0.983):
        with suppress(ValueError):
            error = max(error, abs(rounder(value := variable.at(share)) - value))
    return error / (variable.high - variable.low)
