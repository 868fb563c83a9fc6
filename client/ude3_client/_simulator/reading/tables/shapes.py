"""Compares lines by their structure: where their numbers stand, how those are written, and how they count on."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ude3_client._simulator.reading.number import parse_number
from ude3_client._simulator.reading.tables.cells import is_numeral

# How many of its longest steps a series may take at once.
_EVEN_REACH, _UNEVEN_REACH = 3, 12
_PAGE = re.compile(r"\f|\b(?:page|sheet|seite)\s*(?:no\.?|:)?\s*[0-9]+\b|^\s*-\s+[0-9]+\s+-\s*$", re.IGNORECASE)
_NUMBERS = re.compile(r"[-+]?[0-9][-+.0-9Ee]*")


def value_of(cell: str) -> float | None:
    try:
        return parse_number(cell)
    except ValueError:
        return None


def same_places(cells: Sequence[str], row: Sequence[str]) -> bool:
    """Whether the cells have numbers wherever the row has."""
    return len(cells) >= len(row) and all(
        map(is_numeral, (a for a, b in zip(cells, row, strict=False) if is_numeral(b)))
    )


def same_notation(cells: Sequence[str], row: Sequence[str]) -> bool:
    """Whether at least half of the numbers are whole, fixed or with an exponent where the row's are."""
    pairs = [(_notation(one), _notation(other)) for one, other in zip(cells, row, strict=False)]
    agree = [one == other for one, other in pairs if one and other]
    return 2 * sum(agree) >= len(agree)


def _notation(cell: str) -> str:
    if not value_of(cell):  # zero is often written apart
        return ""
    return "exponent" if re.search(r"[0-9.][EeDd][-+]?[0-9]", cell) else "fixed" if "." in cell else "whole"


def is_mostly_words(cells: Sequence[str]) -> bool:
    return sum(not is_numeral(cell) for cell in cells) > sum(is_numeral(cell) and "*" not in cell for cell in cells)


def is_padded(line: str) -> bool:
    return "  " in line.strip() or "\t" in line.strip()


def spans(line: str) -> list[tuple[int, int]]:
    return [match.span() for match in re.finditer(r"\S+", line)]


def overlap(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def is_page_line(line: str) -> bool:
    return _PAGE.search(line) is not None


def is_carriage_control(line: str) -> bool:
    """In the first column of a Fortran printout, 1 starts a page and 0 leaves a blank line."""
    return re.match(r"[01] {3}", line) is not None


def wording(line: str) -> str:
    """The line without its numbers and its spacing, which is what a page's header keeps from page to page."""
    return " ".join(_NUMBERS.sub("#", line[:300]).split())


class Series:
    """The last values of a first column, such as the time. It is known if they all run one way."""

    def __init__(self, cells: Sequence[str]) -> None:
        values = [value for value in map(value_of, cells) if value is not None]
        steps = [after - before for before, after in pairwise(values)]
        self._last = values[-1] if values else 0.0
        self._direction = -1 if steps and max(steps) <= 0 and min(steps) < 0 else 1
        self._steps = [step * self._direction for step in steps]
        self._is_even = len(steps) > 1 and 0 < max(self._steps) <= 1.01 * min(self._steps)
        self.is_known = bool(values) and min(self._steps, default=0) >= 0

    def goes_on_with(self, cell: str) -> bool:
        return self.is_known and self._step_to(cell) > 0

    def could_come_next(self, cell: str) -> bool:
        if not self.is_known:
            return False
        step, longest = self._step_to(cell), max(self._steps, default=0)
        if step == 0:
            return 0 in self._steps
        return step > 0 and (not longest or step <= longest * (_EVEN_REACH if self._is_even else _UNEVEN_REACH))

    def comes_next(self, cell: str) -> bool:
        """By the very step that it took last, or by one after a single row."""
        expected = self._steps[-1] if self._steps else 1
        return self.goes_on_with(cell) and abs(self._step_to(cell) - expected) <= 0.01 * expected

    def _step_to(self, cell: str) -> float:
        value = value_of(cell)
        return -1 if value is None else (value - self._last) * self._direction
