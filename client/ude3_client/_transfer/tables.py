"""Results in a CSV file of any common dialect. The session's own names reveal the header and the separator."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from ude3_client._formats.layout import Column, restore
from ude3_client._formats.text import open_text
from ude3_client._transfer.headers import Header, listed
from ude3_client._transfer.numerals import Numerals
from ude3_client._transfer.rows import Imported, RowReader, Rows

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = ",;\t| "
TITLE_LINES = 200  # how far down the header may stand


class Table:
    def __init__(self, data: bytes, reader: RowReader, decimal: str | None) -> None:
        self._data, self._reader = data, reader
        self._start, self._separator, self._header = self._find_header()
        # Where semicolons separate, commas usually mark decimals, and then 1.234 may be a thousand and more.
        self._numerals = Numerals(decimal, None if self._separator == ";" else ".", self._number_cells)
        reader.ignored |= dict.fromkeys(self._header.ignored)

    def rows(self) -> Rows:
        widths = {len(cells) for _, cells in self._records()}
        for place, cells in self._records():
            yield place, partial(self._read, cells, is_ragged=len(widths) > 1)

    def _read(self, cells: list[str], *, is_ragged: bool) -> Imported | None:
        width = len(self._header.titles)
        # In a row that is wider or narrower than the others, values may have slipped into the wrong column.
        unmatched = cells[width:] or self._header.titles[len(cells) :]
        if unmatched and (is_ragged or any(map(str.strip, unmatched))):
            cause = "; a decimal comma needs quotes around it" * (len(cells) > width and self._separator == ",")
            raise ValueError(f"it has {len(cells)} cells where the header has {width}{cause or '; even them out'}")
        fields = {field: restore(cells[at]) for field, at in self._header.places.items()}
        return self._reader.read(fields, self._numerals)

    def _number_cells(self) -> Iterator[str]:
        places = [index for field, index in self._header.places.items() if isinstance(field, Column)]
        return (cells[index] for _, cells in self._records() for index in places if index < len(cells))

    def _records(self) -> Iterator[tuple[str, list[str]]]:
        """The rows below the header, less empty ones, comments and the headers of files that were joined."""
        lines = islice(self._lines(), self._start, None)
        records = _split(lines, self._separator)
        row = line = self._start + 1
        try:
            for cells in records:
                filled = [cell for cell in cells if cell.strip()]
                if filled and not self._is_comment(filled) and not self._is_header(cells):
                    yield _place(row, line), cells
                row, line = row + 1, self._start + records.line_num + 1
        except csv.Error as error:
            raise ValueError(f"{_place(row, line)}: it is not valid CSV ({error}); check its quotes") from None

    def _is_comment(self, filled: list[str]) -> bool:
        """Not just any row that begins with #, since a spreadsheet's #N/A does."""
        return filled[0] == "#" if self._separator == " " else len(filled) == 1 and filled[0].startswith("#")

    def _is_header(self, cells: list[str]) -> bool:
        return _titles(cells[-1:]) == self._header.titles[-1:] and _titles(cells) == self._header.titles

    def _find_header(self) -> tuple[int, str, Header]:
        best = None
        for number, line in enumerate(islice(self._lines(), TITLE_LINES), start=1):
            for separator in SEPARATORS:
                with suppress(csv.Error):
                    bare = line.removeprefix("# ") if separator == " " else line  # as numpy.savetxt writes it
                    header = Header(_titles(next(_split(iter([bare]), separator))), self._reader.columns)
                    if best is None or len(header.missing) < len(best[2].missing):
                        best = number, separator, header
            if best and not best[2].missing:
                break
        names = list(self._reader.columns.values())
        if best is None or len(best[2].missing) == len(names):
            raise ValueError(f"no row names the session's columns; add a header with {listed(names)}")
        try:
            best[2].check(self._reader.columns)
        except ValueError as error:
            raise ValueError(f"row {best[0]}: {error}") from None
        return best

    def _lines(self) -> Iterator[str]:
        stream = open_text(self._data)
        assert isinstance(stream, io.TextIOWrapper)
        stream.reconfigure(newline="")  # a line break within quotes is data
        return stream


def _split(lines: Iterator[str], separator: str) -> "Reader":
    if separator == " ":
        lines = map(str.strip, lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _titles(cells: list[str]) -> list[str]:
    return [restore(cell.strip().lstrip("\ufeff")) for cell in cells]


def _place(row: int, line: int) -> str:
    return f"row {row}" if row == line else f"row {row} (line {line})"
