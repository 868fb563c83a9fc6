"""Finds an output in a column. A file may hold several tables, with any text between them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.log import Lines, Window
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.tables.account import Account
from ude3_client._simulator.reading.tables.bounds import OUTSIDE, Bounds
from ude3_client._simulator.reading.tables.cells import COMMENT, are_units, is_numeral, may_be_row, trimmed
from ude3_client._simulator.reading.tables.choice import Choice
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.interruptions import DOUBTS, claims, relation
from ude3_client._simulator.reading.tables.layout import Layout, find_layout, opens_table
from ude3_client._simulator.reading.tables.shapes import is_page_line, value_of, wording
from ude3_client._simulator.reading.tables.table import COMMENTED, PAGE, ROW, TEXT, UNSURE, Table, Verdict
from ude3_client._simulator.reading.tables.totals import Role, is_always_total
from ude3_client._simulator.reading.tables.wrapping import Wrap, find_wrap, rows_among

_TEXTS_KEPT = 2000
_SUMMED = 2000  # rows; a longer table without labels is a history, and has no total
_MAY_BE_TOTAL = "this row may be a total; leave it out with skip = 'its label', or say totals = false if it is a part"
_TOTAL_FIRST = "the first row may be the total of the others; leave it out with skip, or say totals = false"
_BROKEN = "a row that wraps over {} lines is broken here or above; leave out what is no row with skip"


class Column:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._bounds = Bounds(source) if source.start or source.end or source.skip else None
        self._choice, self._account, self._lines = Choice(source), Account(), Lines()
        self._texts: set[str] = set()  # the wording of the lines that were text
        self._heading: Heading | None = Heading(self._texts)  # None directly after a row
        self._table: Table | None = None  # that of the last row
        self._wanted: Table | None = None  # the last that has the column
        self._continuations: set[int] = set()  # the further lines of a wrapped row
        self._was_set_off = False  # the last row, by a rule or a blank line

    @property
    def account(self) -> str:
        return str(self._account)

    @property
    def doubt(self) -> str:
        return self._choice.doubt

    @property
    def axis(self) -> str | int | None:
        """The column whose steps a plain mean watches."""
        return self._wanted.layout.name_beside if self._wanted else None

    def scan(self, window: Window) -> Iterator[Mention]:
        for number, line in self._lines.of(window):
            if self._bounds and (reason := self._bounds.exclude(line)):
                self._account.leave_out(number, line, reason)
                if reason == OUTSIDE and self._table and self._heading:
                    self._heading = Heading(self._texts)
            elif self._continuations and number in self._continuations:
                self._continuations.remove(number)
                self._heading = None if self._table is self._wanted else self._heading
            else:
                yield from self._line(number, line)
        if window.is_last and self._heading and (header := self._choice.header_without_rows(self._heading)):
            yield Mention("", "no row follows the last header", None, header)

    def absence(self) -> Reading:
        if self._bounds and self._source.start and not self._bounds.has_started:
            return Reading(problem=f"no line matches its start '{self._source.start.pattern}'")
        return self._choice.absence(self._heading)

    def _line(self, number: int, line: str) -> Iterator[Mention]:
        if self._wanted and self._table is not self._wanted:
            self._return_if_row(self._wanted, line)
        table, heading = self._table, self._heading
        if table and not (heading and (heading.lines or heading.follows_other_table)):
            row = self._joined(number, line, table.wrap) if table.wrap else line
            cells = table.layout.split(row)
            verdict = self._judge(table, number, row, cells)
        else:
            assert heading
            verdict, row = self._after_text(number, line, heading)
            cells = [] if verdict.reason else self._current.layout.split(row)
            if self._table is not table:
                yield from self._above_first_row(heading, row, cells)
        if verdict.reason:
            self._continuations -= self._continuations if row is not line else set()
            self._text(number, line, verdict)
        else:
            yield from self._row(number, row, cells, verdict)

    @property
    def _current(self) -> Table:
        assert self._table
        return self._table

    def _ahead(self, number: int) -> list[str]:
        lines = self._lines.after(number)
        return self._bounds.within(lines) if self._bounds else lines

    def _judge(self, table: Table, number: int, line: str, cells: list[str]) -> Verdict:
        return table.judge(line, cells, self._texts, lambda: not self._rows_below(table, number))

    def _rows_below(self, table: Table, number: int) -> int:
        """Before the next header, and up to two."""
        count = 0
        for line in self._ahead(number):
            cells = table.layout.split(line)
            if count == 2 or (table.layout.fits(cells) and re.search(r"\w", line) and not any(map(is_numeral, cells))):
                break
            count += bool(cells) and table.resembles(cells) and not is_page_line(line) and ":" not in cells[0]
        return count

    def _text(self, number: int, line: str, verdict: Verdict) -> None:
        self._heading = self._heading or Heading(self._texts)
        self._heading.add(number, line, is_page=verdict is PAGE)
        self._account.leave_out(number, line, verdict.reason)

    def _joined(self, number: int, line: str, wrap: Wrap) -> str:
        """The whole of a wrapped row that begins in this line. Text may stand between its parts."""
        lines = [line, *self._ahead(number)]
        parts = list(islice(rows_among(lines, wrap.delimiter), len(wrap.counts)))
        if not parts or parts[0][0] > 0 or len(parts[0][1]) != wrap.counts[0]:
            return line
        self._continuations = {number + place for place, _ in parts[1:]}
        is_whole = tuple(len(cells) for _, cells in parts) == wrap.counts
        return wrap.join([lines[place] for place, _ in parts]) if is_whole else line

    def _return_if_row(self, wanted: Table, line: str) -> None:
        """Another table never takes a line that is like the wanted rows and unlike its own."""
        other, cells = self._current, wanted.layout.split(line)
        if not wanted.may_begin_row(cells):
            return
        if not claims(other, wanted, line):
            self._table, self._heading = wanted, self._heading or Heading(self._texts)
            self._heading.follows_other_table = True
        elif not self._heading and wanted.series.comes_next(cells[0]) and not other.series.could_come_next(cells[0]):
            self._resume(wanted, "stray")

    def _resume(self, table: Table, found: str) -> None:
        self._table = table
        if found in DOUBTS:
            table.layout = replace(table.layout, doubt=table.layout.doubt or DOUBTS[found])

    def _after_text(self, number: int, line: str, heading: Heading) -> tuple[Verdict, str]:
        """The verdict on a line that follows text, and its whole row: of the same table, or of a new one."""
        table = self._table
        if COMMENT.match(line):
            return COMMENTED, line
        as_before = self._judge(table, number, line, table.layout.split(line)) if table else TEXT
        if as_before is PAGE:
            return PAGE, line
        if may_be_row(line):
            ahead = self._ahead(number)
            wrap = self._wrap(heading, [line, *ahead])
            row = self._joined(number, line, wrap) if wrap else line
            above = heading.unwrapped(wrap.header_lines, wrap.join) if wrap else heading
            layout = find_layout(above, row, self._source)
            layout.doubt = (wrap.doubt if wrap else "") or layout.doubt
            if opens_table(layout, row, ahead[0] if ahead else ""):
                return self._go_on_or_open(number, row, above, Table(layout, wrap)), row
        if table and table is self._wanted and not as_before.reason and self._is_stranded(table, line, heading):
            return as_before, line
        return (PAGE if is_page_line(line) else TEXT), line

    def _is_stranded(self, table: Table, line: str, heading: Heading) -> bool:
        """Whether a line that could begin no table is still a row of the one above: a garbled one, or its last."""
        cells = table.layout.split(line)
        if not table.layout.is_labelled:
            return table.series.could_come_next(cells[0]) and not are_units(cells) and heading.last_header is None
        if not any(map(is_numeral, cells)):
            return False
        if heading.has_prose and not heading.is_message and table.resembles(cells):
            self._resume(table, "stray")
        return not heading.has_prose or heading.is_message or table.resembles(cells)

    def _wrap(self, heading: Heading, lines: list[str]) -> Wrap | None:
        """Once it is known, it holds for rows without a header and for the same header."""
        known = self._table.wrap if self._table else None
        if known and self._table and self._table.may_begin_row(known.cells(lines[0])):
            header = self._table.layout.header
            if header and heading.unwrapped(known.header_lines, known.join).has_last(header.line):
                return known
            return (find_wrap(heading, lines, None) if heading.last_header else None) or known._replace(header_lines=0)
        found = find_wrap(heading, lines, self._source.wrap)
        goes_on = self._table and not known and self._table.resembles(self._table.layout.split(lines[0]))
        return None if goes_on and found and not found.header_lines else found

    def _go_on_or_open(self, number: int, row: str, heading: Heading, new: Table) -> Verdict:
        is_named = isinstance(self._source.column, str) and new.layout.index is not None and new.layout.header
        if (table := self._table) and not is_named and not self._choice.is_other_title(heading):
            cells = table.layout.split(row)
            found = relation(table, heading, new.layout, cells, is_picked=bool(self._source.under))
            is_cut = self._lines.is_unended(number) and not new.layout.header and len(cells) < table.layout.width
            if found != "another" or is_cut:
                self._resume(table, found)
                if heading.is_not_by_rows:
                    table.layout = replace(table.layout, doubt=table.layout.doubt or new.layout.doubt)
                return self._judge(table, number, row, cells)
        self._open(new, heading, new.layout.split(row))
        return ROW

    def _open(self, new: Table, heading: Heading, cells: list[str]) -> None:
        before = self._wanted if self._table is self._wanted else None
        self._choice.admit(new.layout, heading, before, cells)
        self._table = new
        if new.layout.index is None:
            return
        if self._wanted and _are_pages(self._wanted.layout, new.layout):
            new.totals, new.count = self._wanted.totals, self._wanted.count
            new.rows.extend(self._wanted.rows if self._wanted.series.goes_on_with(cells[0]) else ())
        self._wanted = new

    def _above_first_row(self, heading: Heading, row: str, cells: list[str]) -> Iterator[Mention]:
        """The lines with numbers between a header and its first row, which may be rows that could begin no table."""
        table = self._current
        if table is not self._wanted or not table.layout.header or table.wrap or not cells:
            return
        model = Table(table.layout)
        model.add(row, cells)
        for number, line in heading.below(table.layout.header.line):
            above = table.layout.split(line)
            verdict = model.judge(line, above, (), lambda: False)
            is_earlier = (value_of(above[0]) or 0) < (value_of(cells[0]) or 0) and is_numeral(above[0])
            is_possible = is_earlier or not (verdict.reason or is_numeral(above[0]))
            if is_possible and verdict is not PAGE and any(map(is_numeral, above)) and not are_units(above):
                yield Mention("", UNSURE.doubt, number, line[:200])
            if not self._account.has_rows:
                self._account.leave_out(number, line, verdict.reason or TEXT.reason, is_in_table=True)

    def _row(self, number: int, line: str, cells: list[str], verdict: Verdict) -> Iterator[Mention]:
        table, heading = self._current, self._heading
        self._heading = None
        if heading and len(self._texts) < _TEXTS_KEPT:
            self._texts.update(map(wording, heading.lines))
        if self._bounds:
            self._bounds.saw_row()
        layout = table.layout
        if layout.index is None:
            self._account.leave_out(number, line, "another table")
            table.add(line, cells)
            return
        if table.wrap and not layout.fits(cells):
            layout.doubt = layout.doubt or _BROKEN.format(len(table.wrap.counts))
        role = self._role(table, number, cells, heading, verdict)
        if role == "total":
            self._account.leave_out(number, line, "a total", is_in_table=True)
            return
        last = max(self._continuations, default=number) if table.wrap else number
        self._account.row(number, last)
        problem = table.problem(cells, is_unended=self._lines.is_unended(last))
        doubt = verdict.doubt or _MAY_BE_TOTAL * (role == "doubtful")
        if problem:
            yield Mention("", layout.doubt or doubt or problem, number, line[:200])
        else:
            beside = "" if layout.beside is None else table.cell(cells, layout.beside)
            yield Mention(table.cell(cells, layout.index), doubt, number, line[:200], beside, bool(doubt))
        if not verdict.doubt:
            table.add(line, cells)
        if layout.is_labelled and table.totals.begins_with_total() and not self._rows_below(table, number):
            yield Mention("", _TOTAL_FIRST, number, line[:200])

    def _role(self, table: Table, number: int, cells: list[str], heading: Heading | None, verdict: Verdict) -> Role:
        """Where rows have labels, a total is a row too, unless rows are combined."""
        is_labelled, totals = table.layout.is_labelled, table.totals
        if self._source.totals is False or not (self._source.combines_rows if is_labelled else table.count < _SUMMED):
            return "part"
        is_set_off = bool(heading and not heading.lines)
        is_ruled_off = is_set_off and not self._was_set_off and table.count > 0
        self._was_set_off = is_set_off
        cells = trimmed(cells)
        role: Role = "part"
        if is_labelled or verdict.doubt or not cells[0]:
            words = next((place for place, cell in enumerate(cells) if is_numeral(cell)), 1) or 1
            label = cells[0] if table.layout.fits(cells) or is_always_total(cells[0]) else " ".join(cells[:words])
            role = totals.role(cells, label, is_ruled_off=is_ruled_off, rows_below=self._rows_below(table, number))
        else:
            cells = ["", *cells]
            role = "doubtful" if is_ruled_off and heading and heading.has_rule and totals.adds_up(cells) else "part"
        if heading and role != "total":
            totals.gap()
        totals.add(cells, role)
        return role


def _are_pages(one: Layout, other: Layout) -> bool:
    return (one.width, one.index, one.is_labelled) == (other.width, other.index, other.is_labelled)
