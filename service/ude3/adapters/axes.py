"""A host's variables. Each kind gives a definition's variable, and turns its values into numbers and back."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ude3.problem.limits import WHOLE_BOUND
from ude3_client._formats.rounding import snapped


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    log: bool = False
    integer: bool = False

    @property
    def variable(self) -> dict[str, Any]:
        is_whole = self.integer and max(-self.low, self.high) <= WHOLE_BOUND  # a wider range is rounded afterwards
        return {"low": float(self.low), "high": float(self.high), "log": self.log, "integer": is_whole}

    def encode(self, value: Any) -> float:
        return snapped(self.variable, float(value))

    def decode(self, number: float) -> Any:
        return min(max(int(number), self.low), self.high) if self.integer else number


@dataclass(frozen=True)
class Grid:
    """`low`, `low + step` and so on, by index. The values are integers if `low` and `step` are."""

    low: float
    high: float
    step: float

    @property
    def variable(self) -> dict[str, Any]:
        return {"low": 0, "high": round(self.encode(self.high)), "integer": True}

    def encode(self, value: Any) -> float:
        index = (float(value) - self.low) / self.step
        return round(index) if math.isclose(index, round(index), abs_tol=1e-6) else index

    def decode(self, number: float) -> Any:
        value = Decimal(str(self.low)) + int(number) * Decimal(str(self.step))  # 0.3, not 0.30000000000000004
        return int(value) if isinstance(self.low + self.step, int) else min(float(value), self.high)


@dataclass(frozen=True)
class Numbers:
    """Listed numbers, which keep their order and their distances."""

    values: tuple[Any, ...]

    @property
    def variable(self) -> dict[str, Any]:
        return {"values": [float(value) for value in self.values]}

    def encode(self, value: Any) -> float:
        nearest = self.decode(float(value))
        return float(nearest if math.isclose(nearest, value, rel_tol=1e-6) else value)

    def decode(self, number: float) -> Any:
        return min(self.values, key=lambda value: abs(value - number))


@dataclass(frozen=True)
class Choices:
    """Any objects, with no order, by index. An object that is not among them is NaN."""

    values: tuple[Any, ...]

    @property
    def variable(self) -> dict[str, Any]:
        return {"choices": [str(index) for index in range(len(self.values))]}

    def encode(self, value: Any) -> float:
        same = [index for index, each in enumerate(self.values) if each is value]  # True before 1, and NaN at all
        equal = (index for index, each in enumerate(self.values) if each == value)
        return same[0] if same else next(equal, math.nan)

    def decode(self, number: float) -> Any:
        return self.values[int(number)]


Axis = Range | Grid | Numbers | Choices
