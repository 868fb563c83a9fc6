"""One table as it is read: what its rows look like, and the wanted cell in each."""

import re
from collections import deque
from itertools import takewhile

from ude3_client._simulator.reading.number import looks_cut, may_be_grouped, with_decimal_point
from ude3_client._simulator.reading.tables.cells import (
    is_numeral,
    trimmed,
)
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.layout import Layout
from ude3_client._simulator.reading.tables.shapes import (
    Series,
    is_padded,
    is_page_line,
    overlap,
    same_places,
    spans,
)
from ude3_client._simulator.reading.tables.totals import Totals, is_always_total
from ude3_client._simulator.reading.tables.wrapping import Wrap, is_part_of_row

SKIP = "if it is no row, leave it out with skip = 'a pattern', or with end; if it is, read the file with a function"
_CUT = "the file is cut off in this line"


class Table:
    """`heading` is the text that its layout was found from."""

    def __init__(self, layout: Layout, heading: Heading, wrap: Wrap | None = None) -> None:
        self.layout, self.heading, self.wrap = layout, heading, wrap
        self.has_own_title = False  # which `under` tells from that of another table
        layout.doubt = (wrap.doubt if wrap else "") or layout.doubt
        self.rows: deque[list[str]] = deque(maxlen=5)  # the last that were whole
        self.totals = Totals()
        self.count = 0
        self.line = ""  # of the last of those

    @property
    def series(self) -> Series:
        return Series([cells[0] for cells in self.rows])

    def add(self, line: str, cells: list[str]) -> None:
        self.count += 1
        if self.layout.fits(cells):
            self.rows.append(cells)
            self.line = line

    def doubt(self, why: str) -> None:
        """From here on, none of its rows is read."""
        self.layout.doubt = self.layout.doubt or why

    def continue_from(self, before: "Table", first: list[str]) -> None:
        """A repeated header begins a new page of the same table, and a total may be of several pages."""
        header, whole = self.layout.header, before.layout.header
        if before.wrap and not self.wrap and header and whole and set(header.names) < set(whole.names):
            self.doubt("text stands between a wrapped header and its rows; leave that out with skip")
        mine, theirs = ((each.width, each.index, each.is_labelled) for each in (self.layout, before.layout))
        if mine == theirs:
            self.totals, self.count = before.totals, before.count
            self.rows.extend(before.rows if before.series.goes_on_with(first[0]) else ())

    def rows_among(self, ahead: list[str]) -> int:
        """How many of the next lines are like its rows, before any header, and up to two."""
        count = 0
        for line in ahead:
            cells = self.layout.split(line)
            if count == 2 or (self.layout.fits(cells) and re.search(r"\w", line) and not any(map(is_numeral, cells))):
                break
            count += bool(cells) and self.resembles(cells) and not is_page_line(line) and ":" not in cells[0]
        return count

    def resembles(self, cells: list[str]) -> bool:
        """Whether they have the width of the table's rows, and numbers where those have."""
        return self.layout.fits(cells) and (not self.rows or same_places(cells, trimmed(self.rows[-1])))

    def label(self, cells: list[str]) -> str | None:
        """A row's name: its first words, or its cell in a column that has other words in each row."""
        if not self.layout.fits(cells):
            words = list(takewhile(lambda cell: not is_numeral(cell), trimmed(cells)))
            return None if not words else words[0] if is_always_total(words[0]) else " ".join(words)
        for place, cell in enumerate(trimmed(cells)):
            above = {row[place] for row in self.rows if place < len(row) and row[place]}
            if place == 0 and not is_numeral(cell) and (cell or above):
                return cell
            if cell and not is_numeral(cell) and len(above) == len(self.rows) and not any(map(is_numeral, above)):
                return cell
        return None

    def may_begin_row(self, cells: list[str]) -> bool:
        if self.wrap:
            return len(trimmed(cells)) in self.wrap.counts and is_part_of_row(trimmed(cells))
        return bool(self.rows) and self.resembles(cells) and is_numeral(cells[0]) != self.layout.is_labelled

    def problem(self, line: str, cells: list[str], *, is_unended: bool) -> str:
        """Why the wanted cell of a row cannot be read, or nothing."""
        layout = self.layout
        if layout.doubt:
            return layout.doubt
        if not layout.fits(cells):
            if is_unended and len(cells) < layout.width:
                return _CUT
            return f"this row has {len(trimmed(cells))} cells, but the table has {layout.width}; {SKIP}"
        if layout.may_have_gaps and self._is_shifted(line):
            return "its cells do not stand below those above, so some may be blank; read the file with a function"
        if layout.delimiter == ";" and layout.index is not None and may_be_grouped(cells[layout.index], cells):
            return "its point may group thousands, since the row has decimal commas; print no grouping"
        last = len(cells) - 1
        above = [row[last] for row in self.rows if len(row) > last] if is_unended else []
        if is_unended and last in (layout.index, layout.beside) and looks_cut(cells[last], above):
            return f"{_CUT}: it has no line ending, and fewer digits than those above"
        return ""

    def _is_shifted(self, line: str) -> bool:
        pairs = list(zip(spans(line), spans(self.line), strict=False))[1 : (self.layout.index or 0) + 1]
        return "\t" not in line and is_padded(line) and not all(overlap(*pair) for pair in pairs)

    def cell(self, cells: list[str], index: int) -> str:
        text = cells[index]
        return with_decimal_point(text, [cell for row in (*self.rows, cells) for cell in row]) if "," in text else text
