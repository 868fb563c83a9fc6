"""One table as it is read: judges each line below its rows, and finds the wanted cell in a row."""

import re
from collections import deque
from collections.abc import Callable, Container
from itertools import takewhile
from typing import NamedTuple

from ude3_client._simulator.reading.number import looks_cut, may_be_grouped, with_decimal_point
from ude3_client._simulator.reading.tables.cells import (
    BLANKS,
    COMMENT,
    NOT_AVAILABLE,
    are_units,
    has_no_value,
    is_numeral,
    is_tabular,
    trimmed,
)
from ude3_client._simulator.reading.tables.heading import Heading, is_message
from ude3_client._simulator.reading.tables.layout import Layout
from ude3_client._simulator.reading.tables.shapes import (
    Series,
    is_carriage_control,
    is_mostly_words,
    is_padded,
    is_page_line,
    overlap,
    same_notation,
    same_places,
    spans,
    wording,
)
from ude3_client._simulator.reading.tables.totals import Totals, is_always_total, is_summary
from ude3_client._simulator.reading.tables.wrapping import Wrap, is_part_of_row

SKIP = "if it is no row, leave it out with skip = 'a pattern', or with end; if it is, read the file with a function"
_CUT = "the file is cut off in this line"
_WORDS = re.compile(r"[A-CF-Za-cf-z]")  # letters that no number has


class Verdict(NamedTuple):
    """On one line: a row, a row in `doubt`, or else left out for a `reason`."""

    reason: str = ""
    doubt: str = ""


ROW, TEXT, PAGE, COMMENTED = Verdict(), Verdict("text"), Verdict("a page's header"), Verdict("a comment")
UNSURE = Verdict(doubt=f"this line may be a row, though it is not written like the others; {SKIP}")


class Table:
    """`heading` is the text that its layout was found from."""

    def __init__(self, layout: Layout, heading: Heading, wrap: Wrap | None = None) -> None:
        self.layout, self.heading, self.wrap = layout, heading, wrap
        self.has_own_title = False  # which `under` tells from that of another table
        layout.doubt = (wrap.doubt if wrap else "") or layout.doubt
        self.rows: deque[list[str]] = deque(maxlen=5)  # the last that were whole
        self.totals = Totals()
        self.count = 0
        self._line = ""  # of the last of those

    @property
    def series(self) -> Series:
        return Series([cells[0] for cells in self.rows])

    def add(self, line: str, cells: list[str]) -> None:
        self.count += 1
        if self.layout.fits(cells):
            self.rows.append(cells)
            self._line = line

    def doubt(self, why: str) -> None:
        """From here on, none of its rows is read."""
        self.layout.doubt = self.layout.doubt or why

    def continue_from(self, before: "Table", first: list[str]) -> None:
        """A repeated header begins a new page of the same table, and a total may be of several pages."""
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

    def judge(self, line: str, cells: list[str], texts: Container[str], ahead: Callable[[], list[str]]) -> Verdict:
        """`texts` has the wording of the lines that were text. `ahead` gives the lines that follow."""
        if (
            len(cells) == 1 < self.layout.width
            and not self.layout.is_labelled
            and is_numeral((words := line.split() or [""])[0])
        ):
            return self._numbered(line, words, texts)  # it lacks the delimiter
        if cells and is_numeral(cells[0]):
            return ROW if self.layout.fits(cells) and not _WORDS.search(line) else self._numbered(line, cells, texts)
        if COMMENT.match(line):
            is_label = self.layout.is_labelled and self.layout.delimiter != BLANKS and re.match(r"#[0-9]", line)
            return UNSURE if is_label and self.resembles(cells) else COMMENTED
        if not any(cells) or (self.layout.header and trimmed(cells) == self.layout.header.names):
            return TEXT
        if is_page_line(line) and not is_page_line(self._line):
            return PAGE
        return self._labelled(line, cells, ahead) if self.layout.is_labelled else self._worded(line, cells)

    def judge_above(self, line: str, first_row: str, first: list[str]) -> Verdict:
        """A line between the header and the first row."""
        model, cells = Table(self.layout, self.heading), self.layout.split(line)
        model.add(first_row, first)
        verdict = model.judge(line, cells, (), lambda: [first_row])
        if verdict is PAGE or verdict is COMMENTED or are_units(cells) or not any(map(is_numeral, cells)):
            return verdict if verdict.reason else TEXT
        if is_numeral(cells[0]):
            return UNSURE if Series([cells[0]]).goes_on_with(first[0]) else TEXT
        return verdict if verdict.reason else UNSURE

    def _numbered(self, line: str, cells: list[str], texts: Container[str]) -> Verdict:
        """A line that begins with a number is a row, however garbled, unless it is surely a sentence."""
        if self.resembles(cells) and not self.layout.is_labelled:
            return ROW
        words = [cell for cell in cells if re.search(r"[^\W\d]{2}", cell) and not is_numeral(cell)]
        if is_page_line(line) or (words and wording(line) in texts):
            return PAGE
        series = self.series
        if self.resembles(cells):
            return ROW  # its label begins with a digit
        is_next = series.could_come_next(cells[0]) if len(self.rows) > 1 else series.comes_next(cells[0])
        if all(map(NOT_AVAILABLE.fullmatch, words)):
            return ROW
        is_sentence = is_mostly_words(cells) and not has_no_value(words)
        if is_carriage_control(line) and not has_no_value(words) and (len(words) > 2 or not is_next):
            return PAGE
        if is_next:
            return UNSURE if is_mostly_words(cells) else ROW
        is_out_of_step = series.is_known and not series.could_come_next(cells[0])
        return TEXT if is_sentence and (len(words) > 2 or is_out_of_step) else UNSURE

    def _worded(self, line: str, cells: list[str]) -> Verdict:
        """A line that begins with a word, in a table whose rows begin with numbers."""
        layout, label = self.layout, cells[0]
        if layout.fits(cells) and all(map(NOT_AVAILABLE.fullmatch, trimmed(cells))):
            return ROW
        if not any(map(is_numeral, cells)):
            return TEXT
        if not label or (layout.fits(cells) and not re.search(r"[^\W\d]", label)):
            return ROW
        if layout.fits(cells) and layout.delimiter != BLANKS and re.search(r"[0-9]", label) and " " not in label:
            return ROW  # ids such as T1 among 10 and 11
        if layout.fits(cells) and self.series.comes_next(re.sub(r".*[^0-9]", "", label)):
            return ROW  # a message without a line ending touches its first cell
        if not self.rows:
            return TEXT
        row, cells = trimmed(self.rows[-1]), trimmed(cells)
        tail = cells[-len(row) :]
        if len(cells) >= len(row) and layout.delimiter != BLANKS:
            tail[0] = tail[0].rpartition(" ")[2]
        is_in_line = is_padded(line) and spans(line)[-len(row) :][:1] == spans(self._line)[:1]
        if len(row) > 1 and _is_alike(tail, row) and (is_in_line or self.series.could_come_next(tail[0])):
            return UNSURE  # it has a label that the others lack, or a message without a line ending has pushed it aside
        is_named = label.endswith(":") or "=" in line or is_summary(label) or is_message(line)
        return UNSURE if len(cells) == len(row) > 1 and _is_alike(cells[1:], row[1:]) and not is_named else TEXT

    def _labelled(self, line: str, cells: list[str], ahead: Callable[[], list[str]]) -> Verdict:
        """A line that begins with a word, as the table's rows do."""
        layout = self.layout
        if not any(map(is_numeral, cells)):
            is_wordy_row = layout.fits(cells) and layout.index is not None and re.search(r"\w", line)
            if not is_wordy_row or is_message(line):
                return TEXT
            return Verdict(doubt=f"this row has words in place of all its numbers; {SKIP}")
        row = trimmed(self.rows[-1]) if self.rows else cells
        if "=" in line and "=" not in self._line:
            return TEXT
        if layout.delimiter != BLANKS and (layout.fits(cells) or layout.delimiter in line):
            return ROW
        has_own_colon = re.search(r"[^\W\d]:(?:\s|$)", line) and ":" not in self._line
        if (has_own_colon and not is_summary(cells[0])) or (is_message(line) and not self.resembles(cells)):
            return TEXT
        if is_tabular(line, BLANKS, cells):
            return ROW
        numbers = next((place for place, cell in enumerate(row) if is_numeral(cell)), 0) - len(row)
        if not same_places(cells[numbers:], row[numbers:]):
            return UNSURE if layout.fits(cells) and has_no_value(cells) else TEXT
        is_cramped = is_padded(self._line) and not is_padded(line) and len(line) < len(self._line)
        is_apart = is_cramped or not self.rows_among(ahead())
        return TEXT if is_apart and not same_notation(cells[numbers:], row[numbers:]) else UNSURE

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
        pairs = list(zip(spans(line), spans(self._line), strict=False))[1 : (self.layout.index or 0) + 1]
        return "\t" not in line and is_padded(line) and not all(overlap(*pair) for pair in pairs)

    def cell(self, cells: list[str], index: int) -> str:
        text = cells[index]
        return with_decimal_point(text, [cell for row in (*self.rows, cells) for cell in row]) if "," in text else text


def _is_alike(cells: list[str], row: list[str]) -> bool:
    return same_places(cells, row) and same_notation(cells, row)
