"""Follows a file from table to table: judges each line, and knows which table a row belongs to."""

import re
from itertools import islice

from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.tables.cells import COMMENT, are_units, has_no_value, is_numeral, may_be_row
from ude3_client._simulator.reading.tables.choice import Choice
from ude3_client._simulator.reading.tables.cursor import Cursor
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.interruptions import DOUBTS, claims, relation
from ude3_client._simulator.reading.tables.layout import find_layout, opens_table
from ude3_client._simulator.reading.tables.shapes import is_carriage_control, is_page_line, wording
from ude3_client._simulator.reading.tables.table import Table
from ude3_client._simulator.reading.tables.verdicts import COMMENTED, PAGE, ROW, TEXT, Verdict, judge
from ude3_client._simulator.reading.tables.wrapping import Wrap, find_wrap

_TEXTS_KEPT = 2000


class Walk:
    def __init__(self, source: Source, cursor: Cursor, choice: Choice) -> None:
        self._source, self._cursor, self._choice = source, cursor, choice
        self._texts: set[str] = set()  # the wording of the lines that were text
        self.heading: Heading | None = Heading(self._texts)  # None directly after a row
        self.table: Table | None = None  # that of the last row
        self.wanted: Table | None = None  # the last that has the column

    def step(self, line: str) -> tuple[Verdict, str, list[str]]:
        """The verdict on the cursor's line. If it is a row of `table`, the whole row and its cells too."""
        if self.wanted and self.table and self.table is not self.wanted:
            self._return_if_row(self.wanted, self.table, line)
        table, heading = self.table, self.heading
        if heading and (heading.lines or heading.follows_other_table or not table):
            verdict, row, rest = self._after_text(line, heading)
            cells = self.table.layout.split(row) if self.table and not verdict.reason else []
        else:
            assert table
            row, rest = self._cursor.whole_row(line, table.wrap) if table.wrap else (line, None)
            cells = table.layout.split(row)
            verdict = self._judge(table, row, cells)
            if verdict.doubt and heading and table.layout.is_labelled and not table.layout.fits(cells):
                verdict = verdict if table.rows_among(self._cursor.ahead()) else TEXT  # a footer, below a blank line
        is_start = self._cursor.number == self._cursor.started_at
        verdict = TEXT if is_start and verdict.doubt else verdict
        if verdict.reason:
            self.heading = self.heading or Heading(self._texts)
            self.heading.add(self._cursor.number, line, is_furniture=is_start or verdict is PAGE)
        elif rest:
            self._cursor.continuations |= rest
        return verdict, row, cells

    def close_heading(self) -> Heading | None:
        """Returns the text above a row, and begins anew."""
        heading, self.heading = self.heading, None
        if heading and len(self._texts) < _TEXTS_KEPT:
            self._texts.update(map(wording, heading.lines))
        return heading

    def _judge(self, table: Table, line: str, cells: list[str]) -> Verdict:
        return judge(table, line, cells, self._texts, self._cursor.ahead)

    def _return_if_row(self, wanted: Table, other: Table, line: str) -> None:
        """Another table never takes a line that is like the wanted rows and unlike its own."""
        cells = wanted.layout.split(line)
        if not wanted.may_begin_row(cells):
            return
        if not claims(other, wanted, line):
            self.table, self.heading = wanted, self.heading or Heading(self._texts)
            self.heading.follows_other_table = True
        elif not self.heading and wanted.series.comes_next(cells[0]) and not other.series.could_come_next(cells[0]):
            self.table = wanted
            wanted.doubt(DOUBTS["stray"])

    def _after_text(self, line: str, heading: Heading) -> tuple[Verdict, str, set[int] | None]:
        """A row that follows text may be of the same table, or of a new one."""
        table = self.table
        as_before = self._judge(table, line, table.layout.split(line)) if table else TEXT
        if table and heading.has_page and is_carriage_control(line) and not table.resembles(table.layout.split(line)):
            as_before = PAGE if re.search(r"[A-Z]{3}", line) else as_before
        if as_before is PAGE or COMMENT.match(line):
            return PAGE if as_before is PAGE else COMMENTED, line, None
        if may_be_row(line):
            ahead = self._cursor.ahead()
            wrap = self._wrap(heading, [line, *ahead])
            row, rest = self._cursor.whole_row(line, wrap) if wrap else (line, None)
            above = heading.unwrapped(wrap.header_lines, wrap.join) if wrap else heading
            new = Table(find_layout(above, row, self._source), above, wrap)
            if opens_table(new.layout, row, ahead[0] if ahead else ""):
                return self._go_on_or_open(row, above, new), row, rest
        if table and table is self.wanted and not as_before.reason and self._is_stranded(table, line, heading):
            return as_before, line, None
        return PAGE if is_page_line(line) else TEXT, line, None

    def _is_stranded(self, table: Table, line: str, heading: Heading) -> bool:
        """Whether a line that could begin no table is still a row of the one above: a garbled one, or its last."""
        cells = table.layout.split(line)
        if not table.layout.is_labelled:
            is_row = table.series.could_come_next(cells[0]) or (is_numeral(cells[0]) and has_no_value(cells))
            return is_row and not are_units(cells) and not heading.ends_like_header
        if not any(map(is_numeral, cells)):
            return False
        is_harmless = not heading.has_prose or heading.is_message
        if not is_harmless and table.resembles(cells):
            table.doubt(DOUBTS["stray"])
        return is_harmless or table.resembles(cells)

    def _wrap(self, heading: Heading, lines: list[str]) -> Wrap | None:
        """How rows wrap holds for rows without a header, and for those under the same header."""
        table = self.table
        if table and (known := table.wrap) and table.may_begin_row(known.cells(lines[0])):
            header = table.layout.header
            if header and heading.unwrapped(known.header_lines, known.join).ends_with(header.line):
                return known
            found = find_wrap(heading, lines, self._source.wrap) if heading.ends_like_header else None
            return found or known._replace(header_lines=0)
        if not (table and not table.wrap and table.resembles(table.layout.split(lines[0]))):
            return find_wrap(heading, lines, self._source.wrap)
        is_headed = len(list(islice(heading.names_upwards(table.layout.delimiter), 2))) == 2
        found = find_wrap(heading, lines, self._source.wrap) if is_headed else None
        return found if found and found.header_lines else None

    def _go_on_or_open(self, row: str, heading: Heading, new: Table) -> Verdict:
        is_named = isinstance(self._source.column, str) and new.layout.index is not None and new.layout.header
        table, cells = self.table, self.table.layout.split(row) if self.table else []
        if table and self._has_new_title(table, heading, cells):
            if not new.layout.header and table.layout.header and table.layout.fits(cells):  # as Tecplot's zones do
                new = Table(find_layout(table.heading, row, self._source), table.heading, new.wrap)
            new.has_own_title = True
        elif table and not is_named and not (table.heading.lines and heading.ends_with(table.heading.lines[-1])):
            found = relation(table, heading, new.layout, cells, is_picked=bool(self._source.under))
            is_short = not new.layout.header and len(cells) < table.layout.width
            if found != "another" or (is_short and self._cursor.is_unended(self._cursor.number)):
                table.doubt(DOUBTS.get(found) or new.layout.doubt * heading.is_not_by_rows)
                return self._judge(table, row, cells)
        self._open(new, heading, new.layout.split(row))
        return ROW

    def _has_new_title(self, table: Table, heading: Heading, cells: list[str]) -> bool:
        """Whether `under` shows that the wanted table begins here, or ends here."""
        if table is not self.wanted and self._choice.is_title(heading):
            return True
        starts_anew = table.series.is_known and not table.series.goes_on_with(cells[0])
        return self._choice.is_other_title(heading, starts_anew=starts_anew)

    def _open(self, new: Table, heading: Heading, cells: list[str]) -> None:
        self._choice.admit(new.layout, heading, self.wanted if self.table is self.wanted else None, cells)
        self.table = new
        if new.layout.index is not None:
            if self.wanted:
                new.continue_from(self.wanted, cells)
            self.wanted = new
