"""Finds rows that wrap over several lines, as HSPICE's do. Their header wraps in the same way."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from ude3_client._simulator.reading.settings import MOST_WRAP
from ude3_client._simulator.reading.tables.cells import BLANKS, NOT_AVAILABLE, delimiters, is_numeral, split, trimmed
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.shapes import (
    is_padded,
    same_notation,
    value_of,
)

_LONG_SERIES = 6  # so many values are not in order by chance


class Wrap(NamedTuple):
    counts: tuple[int, ...]  # of the cells on each line of a row
    delimiter: str
    header_lines: int = 0  # how many of the heading's last lines are one header
    doubt: str = ""

    def cells(self, line: str) -> list[str]:
        return _cells(line, self.delimiter)

    def join(self, lines: list[str]) -> str:
        gap = "  " if self.delimiter == BLANKS else self.delimiter
        return gap.join(line.strip().removesuffix(self.delimiter) for line in lines)


def rows_among(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The place and the cells of each line that may be a part of a row."""
    for place, line in enumerate(lines):
        if is_part_of_row(cells := _cells(line, delimiter)):
            yield place, cells


def is_part_of_row(cells: list[str]) -> bool:
    return bool(cells) and all(is_numeral(x) or NOT_AVAILABLE.fullmatch(x) for x in cells)  # HSPICE writes "failed"


def find_wrap(heading: Heading, lines: list[str], given: int | None) -> Wrap | None:
    """`lines` are a table's first and those after it. `given` is the study's `wrap`."""
    delimiter = delimiters(lines[0])[0]
    if given == 1 or not is_part_of_row(_cells(lines[0], delimiter)):
        return None
    names = list(islice(heading.names_upwards(delimiter), MOST_WRAP))
    if not given and len(names) == 1 and heading.headers(delimiter, _cells(lines[0], delimiter)):
        return None
    found = list(rows_among(lines, delimiter))
    counts = [len(cells) for _, cells in found]
    if given:
        is_headed = [len(each) for each in names[:given][::-1]] == counts[:given]
        return Wrap((*counts, *[0] * given)[:given], delimiter, given * is_headed)
    unbroken = [cells for _, cells in islice(found, _unbroken(lines, found, heading))]
    for size in range(min(len(names), len(unbroken), MOST_WRAP), 1, -1):
        header = names[:size][::-1]
        flat = [name for each in header for name in each]
        if [len(each) for each in header] == counts[:size] and len(set(flat)) == len(flat):
            if not _is_rectangular(counts[:size]):
                goes_on = _repeats(counts[: min(2 * size, len(unbroken))], size)
                return Wrap(tuple(counts[:size]), delimiter, size, "" if goes_on else _doubt(size))
            if heading.is_one_style(size) and (verdict := _alternates(unbroken, size)) is not False:
                return Wrap(tuple(counts[:size]), delimiter, size, "" if verdict else _doubt(size))
    return _under_one_line(heading, names[0] if names else [], unbroken, delimiter)


def _under_one_line(heading: Heading, names: list[str], rows: list[list[str]], delimiter: str) -> Wrap | None:
    """Rows that wrap though their header does not, or that have no header."""
    counts = [len(cells) for cells in rows]
    if heading.headers(delimiter, rows[0]) or heading.has_variables:
        return None
    for size in range(2, min(len(rows), MOST_WRAP) + 1):
        pattern = tuple(counts[:size])
        if not _repeats(counts[: 2 * size], size):
            continue
        if sum(pattern) == len(names) and (not _is_rectangular(counts[:size]) or _alternates(rows, size)):
            return Wrap(pattern, delimiter, 1)
        if sum(pattern) == len(names) and is_padded(heading.lines[-1]) and _alternates(rows, size) is None:
            return Wrap(pattern, delimiter, 1, _doubt(size))
    for size in range(2, min(len(rows) // 2, MOST_WRAP) + 1):
        if _repeats(counts, size) and (not _is_rectangular(counts) or _notation_alternates(rows, size)):
            return Wrap(tuple(counts[:size]), delimiter, 0, _doubt(size))
    return None


def _unbroken(lines: list[str], found: list[tuple[int, list[str]]], heading: Heading) -> int:
    """How many of the rows come before the header is repeated."""
    again = lines.index(heading.lines[-1]) if heading.lines and heading.lines[-1] in lines else len(lines)
    return sum(place < again for place, _ in found)


def _alternates(rows: list[list[str]], size: int) -> bool | None:
    """Whether lines with equally many cells wrap, or None if nothing shows it."""
    rows = rows[: next((index for index, cells in enumerate(rows) if len(cells) != len(rows[0])), len(rows))]
    if _is_series([cells[0] for cells in rows]):
        return False
    return _notation_alternates(rows, size) or _is_series([cells[0] for cells in rows[::size]]) or None


def _notation_alternates(rows: list[list[str]], size: int) -> bool:
    is_mixed = any(not same_notation(one, other) for one, other in pairwise(rows[:size]))
    return is_mixed and all(map(same_notation, rows, rows[size:])) and not _is_series([cells[0] for cells in rows])


def _is_series(cells: list[str]) -> bool:
    values = [value for value in map(value_of, cells) if value is not None]
    steps = [after - before for before, after in pairwise(values)]
    if not steps or len(values) < len(cells) or not (min(steps) >= 0 or max(steps) <= 0) or not any(steps):
        return False
    is_even = len(steps) > 1 and max(steps) - min(steps) <= 0.01 * abs(steps[0])
    is_counter = all(cell.isdecimal() for cell in cells) and (steps[0] == 1 or values[0] == 0)
    return is_even or is_counter or len(values) >= _LONG_SERIES


def _repeats(counts: list[int], size: int) -> bool:
    return counts[size:] == counts[:-size]


def _is_rectangular(counts: list[int]) -> bool:
    return len(set(counts)) == 1


def _cells(line: str, delimiter: str) -> list[str]:
    return trimmed(split(line, delimiter))


def _doubt(size: int) -> str:
    return f"each row may take {size} lines; say wrap = {size} if it does, or else wrap = 1"
