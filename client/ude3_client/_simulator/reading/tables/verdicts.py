"""Judges one line by the table that it stands in: a row, text, or in doubt."""

import re
from collections.abc import Callable, Container
from typing import NamedTuple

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
from ude3_client._simulator.reading.tables.header import is_message
from ude3_client._simulator.reading.tables.shapes import (
    Series,
    is_carriage_control,
    is_mostly_words,
    is_padded,
    is_page_line,
    same_notation,
    same_places,
    spans,
    wording,
)
from ude3_client._simulator.reading.tables.table import SKIP, Table
from ude3_client._simulator.reading.tables.totals import is_summary

_WORDS = re.compile(r"[A-CF-Za-cf-z]")  # letters that no number has


class Verdict(NamedTuple):
    """On one line: a row, a row in `doubt`, or else left out for a `reason`."""

    reason: str = ""
    doubt: str = ""


ROW, TEXT, PAGE, COMMENTED = Verdict(), Verdict("text"), Verdict("a page's header"), Verdict("a comment")
UNSURE = Verdict(doubt=f"this line may be a row, though it is not written like the others; {SKIP}")


def judge(table: Table, line: str, cells: list[str], texts: Container[str], ahead: Callable[[], list[str]]) -> Verdict:
    """`texts` has the wording of the lines that were text. `ahead` gives the lines that follow."""
    lacks_delimiter = len(cells) == 1 < table.layout.width and not table.layout.is_labelled
    if lacks_delimiter and (words := line.split()) and is_numeral(words[0]):
        return _numbered(table, line, words, texts)
    if cells and is_numeral(cells[0]):
        return ROW if table.layout.fits(cells) and not _WORDS.search(line) else _numbered(table, line, cells, texts)
    if COMMENT.match(line):
        is_label = table.layout.is_labelled and table.layout.delimiter != BLANKS and re.match(r"#[0-9]", line)
        return UNSURE if is_label and table.resembles(cells) else COMMENTED
    if not any(cells) or (table.layout.header and trimmed(cells) == table.layout.header.names):
        return TEXT
    if is_page_line(line) and not is_page_line(table.line):
        return PAGE
    return _labelled(table, line, cells, ahead) if table.layout.is_labelled else _worded(table, line, cells)


def judge_above(table: Table, line: str, first_row: str, first: list[str]) -> Verdict:
    """A line between the header and the first row."""
    model, cells = Table(table.layout, table.heading), table.layout.split(line)
    model.add(first_row, first)
    verdict = judge(model, line, cells, (), lambda: [first_row])
    if verdict is PAGE or verdict is COMMENTED or are_units(cells) or not any(map(is_numeral, cells)):
        return verdict if verdict.reason else TEXT
    if is_numeral(cells[0]):
        return UNSURE if Series([cells[0]]).goes_on_with(first[0]) else TEXT
    return verdict if verdict.reason else UNSURE


def _numbered(table: Table, line: str, cells: list[str], texts: Container[str]) -> Verdict:
    """A line that begins with a number is a row, however garbled, unless it is surely a sentence."""
    if table.resembles(cells) and not table.layout.is_labelled:
        return ROW
    words = [cell for cell in cells if re.search(r"[^\W\d]{2}", cell) and not is_numeral(cell)]
    if is_page_line(line) or (words and wording(line) in texts):
        return PAGE
    series = table.series
    if table.resembles(cells):
        return ROW  # its label begins with a digit
    is_next = series.could_come_next(cells[0]) if len(table.rows) > 1 else series.comes_next(cells[0])
    if all(map(NOT_AVAILABLE.fullmatch, words)):
        return ROW
    is_sentence = is_mostly_words(cells) and not has_no_value(words)
    if is_carriage_control(line) and not has_no_value(words) and (len(words) > 2 or not is_next):
        return PAGE
    if is_next:
        return UNSURE if is_mostly_words(cells) else ROW
    is_out_of_step = series.is_known and not series.could_come_next(cells[0])
    return TEXT if is_sentence and (len(words) > 2 or is_out_of_step) else UNSURE


def _worded(table: Table, line: str, cells: list[str]) -> Verdict:
    """A line that begins with a word, in a table whose rows begin with numbers."""
    layout, label = table.layout, cells[0]
    if layout.fits(cells) and all(map(NOT_AVAILABLE.fullmatch, trimmed(cells))):
        return ROW
    if not any(map(is_numeral, cells)):
        return TEXT
    if not label or (layout.fits(cells) and not re.search(r"[^\W\d]", label)):
        return ROW
    if layout.fits(cells) and layout.delimiter != BLANKS and re.search(r"[0-9]", label) and " " not in label:
        return ROW  # ids such as T1 among 10 and 11
    if layout.fits(cells) and table.series.comes_next(re.sub(r".*[^0-9]", "", label)):
        return ROW  # a message without a line ending touches its first cell
    if not table.rows:
        return TEXT
    row, cells = trimmed(table.rows[-1]), trimmed(cells)
    tail = cells[-len(row) :]
    if len(cells) >= len(row) and layout.delimiter != BLANKS:
        tail[0] = tail[0].rpartition(" ")[2]
    is_in_line = is_padded(line) and spans(line)[-len(row) :][:1] == spans(table.line)[:1]
    if len(row) > 1 and _is_alike(tail, row) and (is_in_line or table.series.could_come_next(tail[0])):
        return UNSURE  # it has a label that the others lack, or a message without a line ending has pushed it aside
    is_named = label.endswith(":") or "=" in line or is_summary(label) or is_message(line)
    return UNSURE if len(cells) == len(row) > 1 and _is_alike(cells[1:], row[1:]) and not is_named else TEXT


def _labelled(table: Table, line: str, cells: list[str], ahead: Callable[[], list[str]]) -> Verdict:
    """A line that begins with a word, as the table's rows do."""
    layout = table.layout
    if not any(map(is_numeral, cells)):
        is_wordy_row = layout.fits(cells) and layout.index is not None and re.search(r"\w", line)
        if not is_wordy_row or is_message(line):
            return TEXT
        return Verdict(doubt=f"this row has words in place of all its numbers; {SKIP}")
    row = trimmed(table.rows[-1]) if table.rows else cells
    if "=" in line and "=" not in table.line:
        return TEXT
    if layout.delimiter != BLANKS and (layout.fits(cells) or layout.delimiter in line):
        return ROW
    has_own_colon = re.search(r"[^\W\d]:(?:\s|$)", line) and ":" not in table.line
    if (has_own_colon and not is_summary(cells[0])) or (is_message(line) and not table.resembles(cells)):
        return TEXT
    if is_tabular(line, BLANKS, cells):
        return ROW
    numbers = next((place for place, cell in enumerate(row) if is_numeral(cell)), 0) - len(row)
    if not same_places(cells[numbers:], row[numbers:]):
        return UNSURE if layout.fits(cells) and has_no_value(cells) else TEXT
    is_cramped = is_padded(table.line) and not is_padded(line) and len(line) < len(table.line)
    is_apart = is_cramped or not table.rows_among(ahead())
    return TEXT if is_apart and not same_notation(cells[numbers:], row[numbers:]) else UNSURE


def _is_alike(cells: list[str], row: list[str]) -> bool:
    return same_places(cells, row) and same_notation(cells, row)
