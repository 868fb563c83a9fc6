"""Sums, means and integrals of many rows, in bounded memory. `ValueError` says why there is none."""

import math
from typing import Protocol

from ude3_client._simulator.reading.number import parse_number

_SUMMED_AT_ONCE = 4096
_UNEVEN = 1.2  # the longest step over the shortest; printed times are rounded, so even steps differ a little


class Combination(Protocol):
    def add(self, value: float, beside: str) -> None:
        """`beside` is the row's cell in the column that weighs it."""

    def result(self, take: str) -> float: ...


class Plain:
    """Σy, or Σy / n. It watches the steps of the table's axis, over which a mean of rows may mislead."""

    def __init__(self) -> None:
        self._sum, self._count = _Sum(), 0
        self._position: float | None = None
        self._least_step, self._greatest_step = math.inf, -math.inf
        self._has_axis = True

    def add(self, value: float, beside: str) -> None:
        self._sum.add(value)
        self._count += 1
        if self._has_axis:
            self._step_to(beside)

    def result(self, take: str) -> float:
        return self._sum.total / (self._count if take == "mean" else 1)

    @property
    def uneven_steps(self) -> tuple[float, float] | None:
        """The shortest and the longest, if the axis runs one way and they differ."""
        shortest, longest = sorted((abs(self._least_step), abs(self._greatest_step)))
        runs_one_way = self._has_axis and self._least_step * self._greatest_step > 0
        return (shortest, longest) if runs_one_way and longest > _UNEVEN * shortest else None

    def _step_to(self, cell: str) -> None:
        try:
            position = parse_number(cell)
        except ValueError:
            self._has_axis = False
            return
        if self._position is not None and (step := position - self._position):
            self._least_step, self._greatest_step = min(self._least_step, step), max(self._greatest_step, step)
        self._position = position


class Weighted:
    """Σwy, or Σwy / Σw."""

    def __init__(self) -> None:
        self._products, self._weights = _Sum(), _Sum()
        self._has_negative = False

    def add(self, value: float, beside: str) -> None:
        weight = _number(beside, "its weight")
        self._products.add(weight * value)
        self._weights.add(weight)
        self._has_negative |= weight < 0

    def result(self, take: str) -> float:
        if take == "sum":
            return self._products.total
        if self._has_negative or not self._weights.total:
            raise ValueError("a mean needs weights that are not negative, and not all zero")
        return self._products.total / self._weights.total


class Trapezoids:
    """The trapezoidal rule, ∫y dx ≈ Σ (yᵢ + yᵢ₊₁) |xᵢ₊₁ − xᵢ| / 2. The mean is that over the range of x."""

    def __init__(self) -> None:
        self._area, self._range = _Sum(), _Sum()
        self._before: tuple[float, float] | None = None
        self._direction = 0.0
        self._count = 0

    def add(self, value: float, beside: str) -> None:
        position = _number(beside, "its cell in the column named by along")
        if self._before and (step := position - self._before[0]):
            if step * self._direction < 0:
                raise ValueError(
                    f"the column named by along turns back here, from {self._before[0]:g} to {position:g}; "
                    "pick one stretch with under, start, end or last"
                )
            self._direction = math.copysign(1, step)
            self._area.add((value + self._before[1]) * abs(step) / 2)
            self._range.add(abs(step))
        self._before = position, value
        self._count += 1

    def result(self, take: str) -> float:
        if self._direction:
            return self._area.total / (self._range.total if take == "mean" else 1)
        if take == "mean" and self._count == 1 and self._before:
            return self._before[1]
        raise ValueError(f"the {take} needs two rows that differ in the column named by along")


class _Sum:
    def __init__(self) -> None:
        self._terms: list[float] = []

    def add(self, term: float) -> None:
        self._terms.append(term)
        if len(self._terms) == _SUMMED_AT_ONCE:
            self._terms = [self.total]

    @property
    def total(self) -> float:
        try:
            return math.fsum(self._terms)
        except (OverflowError, ValueError):
            return math.inf


def _number(cell: str, what: str) -> float:
    try:
        return parse_number(cell)
    except ValueError as doubt:
        raise ValueError(f"{what} is {cell[:30]!r}: {doubt}") from None
