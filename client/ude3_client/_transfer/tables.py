"""The rows of a table. The session's own names reveal its header, its separator and its sheet."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from ude3_client._formats.layout import Column, restore
from ude3_client._transfer.foreign import joined
from ude3_client._transfer.grids import Grid
from ude3_client._transfer.headers import EXPORT, Header, listed
from ude3_client._transfer.numerals import Numerals
from ude3_client._transfer.rows import Columns, Row, Rows
from ude3_client._transfer.units import units_in
from ude3_client._transfer.values import is_blank, number
from ude3_client._transfer.wanted import Wanted

TITLE_LINES = 200  # how far down the header may stand
FURTHER_OUTPUTS = 1000  # as many as a session keeps
_HEADER_MARKS = ("#", "%")
_SUMMARIES = ("total", "totals", "sum", "mean", "average")


class _Candidate(NamedTuple):
    grid: Grid
    line: int
    header: Header


class Table:
    """`grids` are the ways to read the file, of which the one with the best header is taken."""

    def __init__(self, grids: Sequence[Grid], wanted: Wanted, decimal: str | None) -> None:
        self._grid, self._start, self._header = _find_header(grids, wanted)
        self._wanted = wanted
        self._units: dict[str, str] | None = None
        places = [self._header.places[column] for column in wanted.numeric if column in self._header.places]
        # Where semicolons separate, commas usually mark decimals, and then 1.234 may be a thousand and more.
        usual = None if self._grid.separator in (";", "") else "."
        self._numerals = Numerals(decimal, usual, partial(self._texts, places))
        self._first_field = next((field for field, index in self._header.places.items() if index == 0), None)
        self._further = self._header.further
        self._further_numerals = Numerals(decimal, usual, partial(self._texts, [*places, *self._further]))

    def rows(self, columns: Columns) -> Rows:
        widths, filled = set(), set()
        for _, cells in self._records():
            widths.add(len(cells))
            filled |= self._sift_further(cells)
        self._further = dict([each for each in self._further.items() if each[0] in filled][:FURTHER_OUTPUTS])
        columns.ignored |= dict.fromkeys(self._header.ignored(self._further))
        columns.guessed |= self._header.guessed
        columns.units |= self._units or {}
        for place, cells in self._records():
            yield place, partial(self._row, cells, is_ragged=len(widths) > 1)

    def _sift_further(self, cells: list[Any]) -> set[int]:
        """Rule out the columns in which this row has no sure number, and return those in which it has one."""
        filled = set()
        for index in [index for index in self._further if index < len(cells) and not is_blank(cells[index])]:
            try:
                if math.isfinite(number("", cells[index], self._further_numerals)) or self._header.tool == EXPORT:
                    filled.add(index)
            except ValueError:
                del self._further[index]
        return filled

    def _row(self, cells: list[Any], *, is_ragged: bool) -> Row:
        width = len(self._header.titles)
        # In a row that is wider or narrower than the others, values may have slipped into the wrong column.
        unmatched = cells[width:] or self._header.titles[len(cells) :]
        if unmatched and (is_ragged or not all(map(is_blank, unmatched))):
            cause = "; a decimal comma needs quotes around it" * (len(cells) > width and self._grid.separator == ",")
            raise ValueError(f"it has {len(cells)} cells where the header has {width}{cause or '; even them out'}")
        if str(cells[0]).strip(" :").lower() in _SUMMARIES and not isinstance(self._first_field, Column):
            raise ValueError(f"it holds the {cells[0]} of other rows, and no result; remove it")
        fields = {field: _restored(cells[at]) for field, at in self._header.places.items()}
        told = ((name, cells[at]) for at, name in self._further.items() if not is_blank(cells[at]))
        further = {name: number(name, cell, self._further_numerals) for name, cell in told}
        return Row(fields, self._numerals, further, self._header.tool)

    def _texts(self, places: list[int]) -> Iterator[str]:
        found = (cells[index] for _, cells in self._records() for index in places if index < len(cells))
        return (cell for cell in found if isinstance(cell, str))

    def _records(self) -> Iterator[tuple[str, list[Any]]]:
        """The rows below the header, less empty ones, comments, units and the headers of files that were joined."""
        follows_header = True
        for place, cells in self._grid.below(self._start):
            filled = [cell for cell in cells if not is_blank(cell)]
            if not filled:
                continue
            if self._is_header(cells, place):
                follows_header = True
            elif not self._is_comment(filled):
                is_units, follows_header = follows_header and self._take_units(cells, place), False
                if not is_units:
                    yield place, cells

    def _take_units(self, cells: list[Any], place: str) -> bool:
        if (units := units_in(cells, self._header, self._wanted)) is None:
            return False
        if self._units not in (None, units):
            raise ValueError(f"{place}: its units differ from those above; give all values in the session's units")
        self._units = units
        return True

    def _is_comment(self, filled: list[Any]) -> bool:
        """Not just any row that begins with #, since a spreadsheet's #N/A does, and a label may."""
        if self._grid.separator == " ":
            return bool(filled[0] in _HEADER_MARKS)
        return len(filled) == 1 and str(filled[0]).startswith("#" if len(self._header.titles) > 1 else "# ")

    def _is_header(self, cells: list[Any], place: str) -> bool:
        titles = self._header.titles
        if self._grid.separator == " " and cells[0] in _HEADER_MARKS:  # it would pass for a comment
            ours, theirs = [titles[0].removeprefix("%"), *titles[1:]], _titles(cells[1:])
            if theirs != ours and sorted(theirs) == sorted(ours):
                raise ValueError(f"{place}: it names the columns in another order; save each table by itself")
            return theirs == ours
        return _titles(cells[-1:]) == titles[-1:] and _titles(cells) == titles


def _find_header(grids: Sequence[Grid], wanted: Wanted) -> _Candidate:
    best: list[_Candidate] = []
    for candidates in _candidates(grids, wanted):
        best = sorted([*best, *candidates], key=lambda each: len(each.header.missing))
        if best and not best[0].header.missing and not grids[-1].name:  # of a workbook, every sheet is looked at
            break
    if not best:
        raise ValueError(f"no row names the session's columns; add a header with {listed([*wanted.columns.values()])}")
    grid, line, header = best[0]
    try:
        header.check(wanted.columns)
    except ValueError as error:
        raise ValueError(f"{grid.name}{', ' * bool(grid.name)}row {line}: {error}") from None
    if rival := next((each for each in best if each.grid.name != grid.name and not each.header.missing), None):
        raise ValueError(f"{grid.name} and {rival.grid.name} both have the session's columns; save each by itself")
    return best[0]


def _candidates(grids: Sequence[Grid], wanted: Wanted) -> Iterator[list[_Candidate]]:
    """For each of the first lines, its reading as a header in each grid."""
    above: list[list[str]] = [[] for _ in grids]
    lines = zip_longest(*(islice(grid.top(), TITLE_LINES) for grid in grids), fillvalue=[])
    for line, rows in enumerate(lines, start=1):
        titles = [_titles(cells) for cells in rows]
        headers = [Header(joined(upper, own) or own, wanted) for upper, own in zip(above, titles, strict=True)]
        yield [
            _Candidate(grid, line, header)
            for grid, header in zip(grids, headers, strict=True)
            if any(column in header.places for column in wanted.columns)
        ]
        above = titles


def _titles(cells: list[Any]) -> list[str]:
    return [restore(str(cell).strip().lstrip("\ufeff")) for cell in cells]


def _restored(cell: Any) -> Any:
    return restore(cell) if isinstance(cell, str) else cell
