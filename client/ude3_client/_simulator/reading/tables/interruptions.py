"""Decides what the rows below some text are: more of the table above it, or a table of their own."""

import re
from typing import Literal

from ude3_client._simulator.reading.tables.cells import BLANKS, has_no_value
from ude3_client._simulator.reading.tables.header import Header
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.layout import Layout
from ude3_client._simulator.reading.tables.shapes import is_padded, same_notation, same_places
from ude3_client._simulator.reading.tables.table import Table

Relation = Literal["same", "another", "stray", "lost"]
DOUBTS = {
    "stray": (
        "text interrupts the table, and the rows after it may belong to another; "
        "say end = 'that text' if they do, or skip = 'that text' if they do not"
    ),
    "lost": "the table goes on under a header without this column; if that is another table, stop before it with end",
}
_SENTENCE = re.compile(r"\s*[A-Z][a-z]*(?: [a-z]+){2,}\s*$|.*[a-z]{2}[.!]+\s*$")


def relation(table: Table, heading: Heading, new: Layout, cells: list[str], *, is_picked: bool) -> Relation:
    """`new` is the row's layout as a first row, and `cells` are as the table splits it. `under` picks a table."""
    old, series, first = table.layout, table.series, cells[0] if cells else ""
    header = new.header if new.header and _is_sure(new.header, table, heading, cells) else None
    if new.header and old.header and new.header.names[0] == old.header.names[0]:
        return "lost" if new.index is None and old.index is not None and series.goes_on_with(first) else "another"
    if (header and header.subject) or new.is_labelled != old.is_labelled:
        return "another"
    if not old.fits(cells):
        is_next = series.comes_next(first) or (heading.is_message and series.could_come_next(first))
        return "same" if not header and (not heading.has_prose or is_next or has_no_value(cells)) else "another"
    if header:
        return "stray" if series.goes_on_with(first) else "another"
    if not heading.has_prose or heading.is_message:
        return "same"
    if is_picked and not old.header:  # only their titles tell such tables apart
        return "stray" if series.could_come_next(first) else "another"
    return "same" if series.could_come_next(first) else "stray"


def claims(other: Table, wanted: Table, line: str) -> bool:
    """Whether a line that could be a row of the wanted table is rather one of the `other`, which interrupted that."""
    layout, cells = other.layout, other.layout.split(line)
    if not (other.rows and other.resembles(cells) and same_places(other.rows[-1], cells)):
        return False
    return other.has_own_title or not wanted.layout.header or bool(layout.header and not _is_sentence(layout.header))


def _is_sentence(header: Header) -> bool:
    return header.has_numbers or (not header.subject and _SENTENCE.match(header.line) is not None)


def _is_sure(header: Header, table: Table, heading: Heading, cells: list[str]) -> bool:
    """Whether it is more than a message that happens to have a word for each column."""
    old, line = table.layout, header.line
    if header.subject or heading.has_variables or not table.resembles(cells):
        return True
    if len(header.names) != old.width or heading.is_furniture(line):
        return False
    if old.header and set(header.names) & set(old.header.names):
        return True
    is_written_apart = heading.is_set_off or not (table.rows and same_notation(cells, table.rows[-1]))
    is_plain = is_written_apart and not (old.header and is_padded(old.header.line))
    has_columns = old.delimiter in line if old.delimiter != BLANKS else is_padded(line) or is_plain
    return has_columns and not _is_sentence(header)
