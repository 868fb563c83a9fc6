"""Finds an output in a column. A file may hold several tables, with any text between them."""

from collections.abc import Iterator

from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.log import Window
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.tables.account import Account
from ude3_client._simulator.reading.tables.cells import BLANKS, trimmed
from ude3_client._simulator.reading.tables.choice import Choice
from ude3_client._simulator.reading.tables.cursor import CONTINUED, Cursor
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.table import Table
from ude3_client._simulator.reading.tables.totals import Role
from ude3_client._simulator.reading.tables.verdicts import TEXT, Verdict, judge_above
from ude3_client._simulator.reading.tables.walk import Walk

_QUOTED = 200
_SUMMED = 500  # rows; a longer table without labels is a history, and has no total
_MAY_BE_TOTAL = "this row may be a total; leave it out with skip = 'its label', or say totals = false if it is a part"
_TOTAL_FIRST = "the first row may be the total of the others; leave it out with skip, or say totals = false"
_BROKEN = "a row that wraps over {} lines is broken here or above; leave out what is no row with skip"


class Column:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._cursor, self._choice, self._account = Cursor(source), Choice(source), Account()
        self._walk = Walk(source, self._cursor, self._choice)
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
        return self._walk.wanted.layout.name_beside if self._walk.wanted else None

    def scan(self, window: Window) -> Iterator[Mention]:
        cursor, walk = self._cursor, self._walk
        for line, exclusion in cursor.lines(window):
            if exclusion == CONTINUED:
                if walk.table is walk.wanted:
                    walk.close_heading()  # text within a row is no heading of the next
            elif exclusion:
                self._account.leave_out(cursor.number, line, exclusion)
            else:
                before = walk.table
                verdict, row, cells = walk.step(line)
                if verdict.reason:
                    self._account.leave_out(cursor.number, line, verdict.reason)
                    continue
                table, heading = walk.table, walk.close_heading()
                assert table
                if table is not walk.wanted:
                    self._account.leave_out(cursor.number, line, "another table")
                    table.add(row, cells)
                    continue
                if heading and table is not before and not table.count:
                    yield from self._above_first_row(table, heading, row, cells)
                yield from self._row(table, heading, row, cells, verdict)
        if window.is_last and walk.heading and (header := self._choice.header_without_rows(walk.heading)):
            yield Mention("", "no row follows the last header", None, header)

    def absence(self) -> Reading:
        if self._source.start and self._cursor.started_at is None:
            return Reading(problem=f"no line matches its start '{self._source.start.pattern}'")
        return self._choice.absence(self._walk.heading)

    def _above_first_row(self, table: Table, heading: Heading, row: str, cells: list[str]) -> Iterator[Mention]:
        """The lines between a header and its first row may be rows that could begin no table."""
        header = table.layout.header
        for number, line in (
            () if table.wrap else heading.below(header.line) if header else heading.last(self._cursor.number)
        ):
            verdict = judge_above(table, line, row, cells)
            if not header and (verdict.reason or len(table.layout.split(line)) <= len(cells)):
                continue  # a title
            if verdict.doubt:
                yield Mention("", verdict.doubt, number, line[:_QUOTED])
            self._account.leave_out(number, line, verdict.reason or TEXT.reason, is_in_table=True)

    def _row(
        self, table: Table, heading: Heading | None, row: str, cells: list[str], verdict: Verdict
    ) -> Iterator[Mention]:
        cursor, layout, number = self._cursor, table.layout, self._cursor.number
        assert layout.index is not None
        cursor.has_row = True
        if table.wrap and not layout.fits(cells) and not verdict.doubt:
            table.doubt(_BROKEN.format(len(table.wrap.counts)))
        role = self._role(table, heading, cells, verdict)
        if role == "total":
            self._account.leave_out(number, row, "a total", is_in_table=True)
            return
        last = max(cursor.continuations) if cursor.continuations else number
        self._account.row(number, last)
        doubt = verdict.doubt or _MAY_BE_TOTAL * (role == "doubtful")
        if problem := table.problem(row, cells, is_unended=cursor.is_unended(last)):
            yield Mention("", layout.doubt or doubt or problem, number, row[:_QUOTED])
        else:
            beside = "" if layout.beside is None else table.cell(cells, layout.beside)
            yield Mention(table.cell(cells, layout.index), doubt, number, row[:_QUOTED], beside, bool(doubt))
        if not verdict.doubt:
            table.add(row, cells)
        is_summed = self._source.combines_rows and table.count < _SUMMED
        if is_summed and not self._rows_below() and table.totals.begins_with_total():
            yield Mention("", _TOTAL_FIRST, number, row[:_QUOTED])

    def _rows_below(self) -> int:
        return self._walk.table.rows_among(self._cursor.ahead()) if self._walk.table else 0

    def _role(self, table: Table, heading: Heading | None, cells: list[str], verdict: Verdict) -> Role:
        """Among labelled rows, a total is a row too, unless rows are combined."""
        source, totals = self._source, table.totals
        if source.totals is False or (table.count >= _SUMMED and not table.layout.is_labelled):
            return "part"
        label = table.label(cells)
        is_stranger = verdict.doubt or (label == "" and not table.layout.is_labelled)
        if label is not None and not (source.combines_rows or is_stranger):
            return "part"
        gap = heading if heading and not heading.lines else None
        # An empty row may stand anywhere in a spreadsheet, but a blank line above a printout's last row sets that off.
        is_set_off = bool(gap and (gap.has_rule or (table.layout.delimiter == BLANKS and not self._rows_below())))
        is_ruled_off = is_set_off and not self._was_set_off and table.count > 0
        self._was_set_off = gap is not None
        row = [cells[0] if label is None else label, *trimmed(cells)]
        role: Role = "part"
        if label is not None:
            role = totals.role(row, is_ruled_off=is_ruled_off, count_below=self._rows_below)
        elif source.combines_rows and not self._rows_below():
            role = "doubtful" if totals.adds_up(row, is_ruled_off=is_ruled_off) else "part"
        if heading and role != "total":
            totals.gap()
        totals.add(row, role)
        return role
