"""Tells a row of totals from the parts above it: by whether its numbers add up, and by how it is set apart."""

import math
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from itertools import zip_longest
from typing import Literal

from ude3_client._simulator.reading.tables.cells import is_numeral
from ude3_client._simulator.reading.tables.shapes import value_of

Role = Literal["part", "total", "doubtful"]

_ALWAYS = {"total", "totals", "sum", "mean", "average"}
_SUMMARY = re.compile(
    r"(?<![a-z])(?:(?:sub)?totals?|tot|sum|summ?[ae]|net|all|overall|gesamt|mean|average|avg|rms|rss|std\w*|median|count"
    r"|min(?:imum)?|max(?:imum)?)(?![a-z0-9])",
    re.IGNORECASE,
)
# Digits that must agree before chance is ruled out, and before it is unlikely.
_SURE_DIGITS, _TELLING_DIGITS = 3, 2
_LABELS_KEPT = 1000


def is_always_total(label: str) -> bool:
    return label.rstrip(":").lower() in _ALWAYS


def is_summary(label: str) -> bool:
    return _SUMMARY.search(label) is not None


@dataclass
class _Column:
    """Some rows of one column. `rounding` bounds the error of their sum, from how they were printed."""

    count: int = 0
    total: float = 0
    rounding: float = 0
    least: float = math.inf
    greatest: float = -math.inf

    def add(self, value: float, rounding: float) -> None:
        self.count, self.total, self.rounding = self.count + 1, self.total + value, self.rounding + rounding
        self.least, self.greatest = min(self.least, value), max(self.greatest, value)


@dataclass
class _Parts:
    """Some rows. Their columns are counted from the right, since a total's label may have more words."""

    count: int = 0
    columns: list[_Column] = field(default_factory=list)

    def add(self, numbers: Sequence[tuple[float, float] | None]) -> None:
        self.count += 1
        self.columns += [_Column() for _ in numbers[len(self.columns) :]]
        for column, number in zip(self.columns, numbers, strict=False):
            if number:
                column.add(*number)

    def beside(self, numbers: Sequence[tuple[float, float] | None]) -> Iterator[tuple[_Column, float, float]]:
        pairs = zip(self.columns, numbers, strict=False)
        return ((column, *number) for column, number in pairs if number and column.count)


class Totals:
    """A total may be of all the parts, of those since the last total, or of those since the last gap or header.

    Each row is given as its label, and then all its cells.
    """

    def __init__(self) -> None:
        self._whole, self._group, self._block = _Parts(), _Parts(), _Parts()
        self._roles: dict[str, Role] = {}
        self._first: Sequence[str] = ()
        self._labels: deque[str] = deque(maxlen=5)  # of the last parts
        self._follows_total = False
        self._unsummed: list[Sequence[str]] = []  # most tables have no total, and are never summed

    def gap(self) -> None:
        self._unsummed.append(())

    def add(self, cells: Sequence[str], role: Role) -> None:
        if len(self._roles) < _LABELS_KEPT:
            self._roles[cells[0]] = role
        self._follows_total = role == "total" and bool(self._first)
        if role == "total":
            self._sum()
            self._group, self._block = _Parts(), _Parts()
        else:
            self._first = self._first or cells
            self._labels.append(cells[0])
            self._unsummed.append(cells)
        if len(self._unsummed) > _LABELS_KEPT:
            self._sum()

    def _sum(self) -> None:
        for cells in self._unsummed:
            numbers = _numbers(cells)
            for parts in (self._whole, self._group, self._block) if cells else ():
                parts.add(numbers)
            self._block = self._block if cells else _Parts()
        self._unsummed = []

    def role(self, cells: Sequence[str], *, is_ruled_off: bool, count_below: Callable[[], int]) -> Role:
        """`count_below` gives the number of rows that follow, or two if there are more."""
        label = cells[0]
        if is_always_total(label):
            return "total"
        if not self._first:
            return "part"
        known = self._roles.get(label)
        is_sibling = not is_summary(label) and self._is_sibling(label)
        is_marked = is_ruled_off or is_summary(label) or known == "total" or self._stands_out(label)
        if not is_marked and (is_sibling or known == "part"):
            return "part"
        self._sum()
        numbers, rows_below = _numbers(cells), count_below()
        is_last = not rows_below
        digits, adds_up, count = max(_agreement(parts, numbers) for parts in (self._whole, self._group, self._block))
        if is_marked and ((adds_up and (count > 1 or is_last or is_summary(label))) or (digits and count > 1)):
            return "total" if is_summary(label) or not is_sibling else "doubtful"
        if is_summary(label) and self._is_statistic(numbers):
            return "total"
        if is_sibling or known == "part":
            return "part"
        if adds_up and count > 1 and digits >= _SURE_DIGITS:
            return "total" if is_last else "doubtful"
        if is_last and (
            (adds_up and (count > 1 or self._whole.count == 1)) or (count > 1 and digits >= _TELLING_DIGITS)
        ):
            return "doubtful"
        is_footer = (
            is_ruled_off or self._follows_total or (is_summary(label) and (is_last or not self._is_sibling(label)))
        )
        return "doubtful" if is_footer and rows_below < 2 else "part"

    def adds_up(self, cells: Sequence[str], *, is_ruled_off: bool) -> bool:
        """For a last row that has only numbers."""
        self._sum()
        found = (_agreement(parts, _numbers(cells)) for parts in (self._whole, self._block) if parts.count > 1)
        return any(adds_up and (is_ruled_off or digits >= _SURE_DIGITS) for digits, adds_up, _ in found)

    def begins_with_total(self) -> bool:
        """Whether the first row is the sum of all the others, so that all of them sum to twice that."""
        self._sum()
        if self._whole.count < 3 or is_numeral(self._first[0]) or self._is_sibling(self._first[0]):
            return False
        twice = [number and (2 * number[0], number[1]) for number in _numbers(self._first)]
        digits, adds_up, _ = _agreement(self._whole, twice)
        return adds_up and (digits >= _TELLING_DIGITS or is_summary(self._first[0]))

    def _is_statistic(self, numbers: Sequence[tuple[float, float] | None]) -> bool:
        """Whether each of the numbers is the mean, the least or the greatest of its column."""
        return any(
            all(
                any(abs(value - each) <= 2 * rounding for each in (c.total / c.count, c.least, c.greatest))
                for c, value, rounding in parts.beside(numbers)
            )
            for parts in (self._whole, self._group, self._block)
            if parts.count > 1
        )

    def _is_sibling(self, label: str) -> bool:
        """As C is of A and B, `wall3` of `wall1`, or `left_wing` of `right_wing`."""
        return bool(label) and any(_are_siblings(label, other) for other in reversed(self._labels) if other != label)

    def _stands_out(self, label: str) -> bool:
        """By being alone with or without a label, or by capitals or a colon that no part has."""
        is_alone = all((bool(part), is_numeral(part)) != (bool(label), is_numeral(label)) for part in self._labels)
        return is_alone or (len(self._labels) > 1 and _is_loud(label) and not any(map(_is_loud, self._labels)))


def _is_loud(label: str) -> bool:
    return (label.isupper() and len(label) > 3) or label.endswith(":")


def _are_siblings(one: str, other: str) -> bool:
    first, second = (re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+", each) for each in (one, other))
    differing = sum(a != b for a, b in zip_longest(first, second))
    return len(one) == len(other) == 1 or (len(first) == len(second) > 1 and differing == 1)


def _agreement(parts: _Parts, numbers: Sequence[tuple[float, float] | None]) -> tuple[float, bool, int]:
    """How many digits of the numbers are those of the parts' sums, whether no number misses, and of how many parts."""
    digits, misses = 0.0, False
    for column, value, rounding in parts.beside(numbers):
        error, allowed = abs(value - column.total), rounding + column.rounding
        is_exact = error <= 1e-12 * (abs(column.least) + abs(column.greatest) + abs(value))
        if value and (is_exact or error <= allowed <= abs(value) / 10):
            digits += math.log10(max(2, abs(value) / (2 * (rounding if is_exact else allowed))))
        else:
            misses |= error > allowed or abs(value) > allowed or abs(column.total) > allowed
    return (digits if digits >= 1 or not misses else 0), bool(digits) and not misses, parts.count


def _numbers(cells: Sequence[str]) -> list[tuple[float, float] | None]:
    """From the right: each cell's value, and half a unit in its last digit."""
    return [_number(cell) for cell in reversed(cells[1:])]


def _number(cell: str) -> tuple[float, float] | None:
    cell = cell.replace(",", ".")
    if (value := value_of(cell)) is None:
        return None
    try:
        last_digit = int(Decimal(cell.lower().replace("d", "e")).as_tuple().exponent)
    except InvalidOperation:  # it has a unit or an error
        last_digit = int(Decimal(repr(value)).normalize().as_tuple().exponent)
    return value, max(10.0 ** max(-300, min(last_digit, 300)) / 2, 1e-15 * abs(value))
