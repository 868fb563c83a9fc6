"""Finds an output in a column. A file may hold several tables, with any text between them."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from ude3_client._simulator.reading.cells import BLANKS, COMMENT, are_units, delimiters, is_numeral, split, trimmed
from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.heading import Heading
from ude3_client._simulator.reading.layout import Layout, find_layout
from ude3_client._simulator.reading.log import Lines, Window
from ude3_client._simulator.reading.number import looks_cut, with_decimal_point
from ude3_client._simulator.reading.spelling import absent

_MAY_BE_ROW = re.compile(r"[0-9]|\*\*\*|nan|inf", re.IGNORECASE)
_GARBLE = re.compile(r"[^a-z]*$|.*[0-9]", re.IGNORECASE)  # unlike the word that opens a row of totals
_TOTALS = {"total", "totals", "sum", "mean", "average"}
_CUT = "the file is cut off in this line"
_STRAY = "text interrupts the table, and the rows after it may belong to another; repeat the header, or use a pattern"


class Column:
    """`under` picks the tables whose heading it matches. A row of totals is left out where rows are combined."""

    def __init__(self, column: str | int, under: re.Pattern[str] | None, *, skips_totals: bool) -> None:
        self._column, self._under, self._skips_totals = column, under, skips_totals
        self._lines = Lines()
        self._heading: Heading | None = Heading()  # None directly after a row
        self._layout: Layout | None = None
        self._first: Layout | None = None  # of the first table that has the column
        self._rows: deque[list[str]] = deque(maxlen=5)
        self._names: dict[str, None] = {}

    def scan(self, window: Window) -> Iterator[Mention]:
        for number, line, following in self._lines.of(window):
            cells = self._next_row(line) if self._heading is None else self._first_row(line, following)
            if cells is None:
                self._heading = self._heading or Heading()
                self._heading.add(line)
            elif self._layout and self._layout.index is not None and not self._is_left_out(cells):
                text, problem = self._cell(self._layout, cells, is_unended=following is None)
                yield Mention(text, problem, number, line[:200])
            if cells is not None:
                self._heading = None
                self._rows.append(cells)
        if window.is_last and self._heading and self._first and self._first.header:
            last = self._first.header.line
            if last in self._heading.lines:
                yield Mention("", "no row follows the last header", None, last)

    def absence(self) -> Reading:
        where = f" under '{self._under.pattern}'" if self._under else ""
        if isinstance(self._column, int):
            return Reading(problem=f"there is no table{where} with {self._column} columns or more")
        if self._heading and any(self._heading.naming(self._column, each) for each in " ,;|"):
            return Reading(problem=f"no row follows the header with {self._column!r}{where}")
        reading = absent(self._column, self._names, f"there is no column {self._column!r}{where}")
        if self._names and not reading.is_misspelt:
            return replace(reading, problem=f"{reading.problem}; the columns are {', '.join(self._names)[:400]}")
        return reading

    def _is_left_out(self, cells: list[str]) -> bool:
        return self._skips_totals and cells[0].rstrip(":").lower() in _TOTALS

    def _next_row(self, line: str) -> list[str] | None:
        """The cells of a line that follows a row, if it is a row too, however garbled."""
        layout = self._layout
        assert layout
        cells = split(line, layout.delimiter)
        if cells and is_numeral(cells[0]):
            return cells
        if not any(cells) or COMMENT.match(line) or (layout.header and trimmed(cells) == layout.header.names):
            return None
        has_numbers = any(map(is_numeral, cells))
        if not layout.is_labelled:
            return cells if has_numbers and (not cells[0] or (layout.fits(cells) and _GARBLE.match(cells[0]))) else None
        if layout.fits(cells) and not has_numbers and layout.index is not None and re.search(r"\w", line):
            layout.doubt = layout.doubt or "this row, or one above it, has words in place of all its numbers"
            return cells
        return cells if has_numbers and "=" not in line and _is_tabular(line, layout.delimiter, cells) else None

    def _first_row(self, line: str, following: str | None) -> list[str] | None:
        """The cells of a line that follows text, if it is a row: of the same table, or of a new one."""
        heading, before = self._heading, self._layout
        assert heading
        if not _MAY_BE_ROW.search(line) or COMMENT.match(line) or ("=" in line and not is_numeral(line.split()[0])):
            return None
        if before and not heading.lines:
            return self._next_row(line)
        if not any(_is_tabular(line, each, split(line, each)) for each in delimiters(line)):
            return None
        layout = find_layout(heading, line, self._column)
        cells = split(line, layout.delimiter)
        if not _opens_table(layout, cells, following):
            return None
        if before and (resumed := self._resumed(before, layout, split(line, before.delimiter), following is None)):
            self._layout = resumed
            return split(line, before.delimiter)
        self._open(layout, heading)
        return cells

    def _resumed(self, before: Layout, new: Layout, cells: list[str], is_unended: bool) -> Layout | None:
        """The layout of the table before the text, if this row goes on with it."""
        heading = self._heading
        assert heading
        is_named = isinstance(self._column, str) and new.index is not None and new.header
        is_own_header = new.header and before.header and new.header.names[0] == before.header.names[0]
        if is_named or (new.header and new.header.subject) or new.is_labelled != before.is_labelled:
            return None
        if is_own_header:
            is_lost = new.index is None and before.index is not None and _counts_on(self._rows[-1][0], cells[0])
            return replace(before, doubt="the table goes on under a header without this column") if is_lost else None
        if not before.fits(cells):
            return before if not new.header and (is_unended or not heading.has_prose) else None
        counts_on = _counts_on(self._rows[-1][0], cells[0])
        if self._under and heading.has_prose and not heading.is_message and not counts_on:
            return None
        if new.header and not counts_on:
            return None
        if not new.header and (counts_on or heading.is_message or not heading.has_prose):
            return replace(before, doubt=before.doubt or new.doubt * heading.is_not_by_rows)
        return replace(before, doubt=_STRAY)

    def _open(self, layout: Layout, heading: Heading) -> None:
        self._layout = layout
        self._rows.clear()
        if self._under and not self._under.search("\n".join(heading.lines)):
            is_repeat = layout.header and self._first and self._first.header == layout.header
            if not (is_repeat and len(heading.lines) == 1):
                layout.index = None
                return
        if layout.header and len(self._names) < 100:
            self._names |= dict.fromkeys(filter(None, layout.header.names))
        if layout.index is not None:
            self._first = self._first or layout
            if not self._under and self._kind(layout) != self._kind(self._first):
                layout.doubt = layout.doubt or "several tables have this column; pick one with under = 'its heading'"
                self._first = replace(self._first, doubt=layout.doubt)
            elif self._first.doubt.startswith("several"):
                layout.doubt = self._first.doubt

    def _kind(self, layout: Layout) -> object:
        """Equal for the parts of one table."""
        subject = layout.header.subject if layout.header else ""
        if isinstance(self._column, str):
            return subject
        return subject, layout.width, layout.header.names[self._column - 1] if layout.header else None

    def _cell(self, layout: Layout, cells: list[str], is_unended: bool) -> tuple[str, str]:
        """The text of the wanted cell, or the problem with it."""
        assert layout.index is not None
        if layout.doubt:
            return "", layout.doubt
        if not layout.fits(cells):
            is_cut = is_unended and len(cells) < layout.width
            return "", _CUT if is_cut else f"this row has {len(trimmed(cells))} cells, but the table has {layout.width}"
        text = cells[layout.index]
        above = [row[layout.index] for row in self._rows if layout.fits(row)] if is_unended else []
        if is_unended and layout.index == len(cells) - 1 and looks_cut(text, above):
            return "", f"{_CUT}: it has no line ending, and fewer digits than those above"
        if "," in text:
            return with_decimal_point(text, [cell for row in (*self._rows, cells) for cell in row]), ""
        return text, ""


def _is_tabular(line: str, delimiter: str, cells: list[str]) -> bool:
    """Unlike a sentence with a number in it."""
    numerals = sum(map(is_numeral, cells))
    return numerals > 0 and (delimiter != BLANKS or 2 * numerals >= len(cells) or "  " in line.strip())


def _opens_table(layout: Layout, cells: list[str], following: str | None) -> bool:
    """Whether a line with numbers is a first row, and not a title such as `NACA 2412` or units such as `1 N m`."""
    below = split(following or "", layout.delimiter)
    has_a_label = cells[0].isalpha() and layout.fits(below) and below[0].isalpha()  # `A 1` above `B 2` is no ampere
    if not any(map(is_numeral, cells)) or (are_units(cells) and not has_a_label):
        return False
    if not layout.is_labelled:
        return bool(layout.header) or layout.delimiter != BLANKS or 2 * sum(map(is_numeral, cells)) >= len(cells)
    if layout.fits(below) and is_numeral(below[0]) and (layout.delimiter == BLANKS or not layout.header):
        return False
    return bool(layout.header) or (layout.fits(below) and any(map(is_numeral, below)))


def _counts_on(before: str, now: str) -> bool:
    """Whether a first column, such as the time, goes on rising."""
    try:
        return float(now) > float(before)
    except ValueError:
        return False
