"""A file's rows of cells: CSV of any common dialect, or the sheets of a workbook."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any, Protocol

from ude3_client._formats.text import open_text

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = ",;\t| "
_MARK = re.compile(r"^ *(?:#|(%)) +")  # before a header: NumPy's, or Dakota's, which stays to show whose it is


class Grid(Protocol):
    """A cell is text, or in a workbook also a number or a truth value."""

    @property
    def name(self) -> str: ...

    @property
    def separator(self) -> str: ...

    def top(self) -> Iterator[list[Any]]:
        """Each line by itself, for finding the header among titles that need not be valid CSV."""

    def below(self, start: int) -> Iterator[tuple[str, list[Any]]]:
        """The place and cells of each row after that many lines."""


@dataclass(frozen=True)
class Separated:
    data: bytes
    separator: str
    name: str = ""

    def top(self) -> Iterator[list[Any]]:
        for line in self._lines():
            cells: list[str] = []
            bare = _MARK.sub(r"\1", line) if self.separator == " " else line
            with suppress(csv.Error):
                cells = next(self._split(iter([bare])))
            yield cells

    def below(self, start: int) -> Iterator[tuple[str, list[Any]]]:
        records = self._split(islice(self._lines(), start, None))
        row = line = start + 1
        try:
            for cells in records:
                yield _place(row, line), cells
                row, line = row + 1, start + records.line_num + 1
        except csv.Error as error:
            raise ValueError(f"{_place(row, line)}: it is not valid CSV ({error}); check its quotes") from None

    def _lines(self) -> Iterator[str]:
        stream = open_text(self.data)
        assert isinstance(stream, io.TextIOWrapper)
        stream.reconfigure(newline="")  # a line break within quotes is data
        return stream

    def _split(self, lines: Iterator[str]) -> "Reader":
        if self.separator == " ":
            lines = map(str.strip, lines)
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)


def _place(row: int, line: int) -> str:
    return f"row {row}" if row == line else f"row {row} (line {line})"
