"""Picks the tables of a file that count for an output, and says why if there is none."""

import re
from dataclasses import replace

from ude3_client._simulator.reading.findings import Reading
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.spelling import absent
from ude3_client._simulator.reading.tables.header import is_message
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.layout import Layout
from ude3_client._simulator.reading.tables.shapes import wording
from ude3_client._simulator.reading.tables.table import Table

_NAMES_KEPT = 100
_SEVERAL = "several tables have this column; pick one with under = 'its heading', or leave lines out with skip"
_UNTITLED = (
    "these rows seem to go on with the table above, but their heading does not match under; "
    "say end = 'that heading' if they are another table, or else skip = 'that text'"
)


class Choice:
    def __init__(self, source: Source) -> None:
        assert source.column is not None
        self._column, self._under = source.column, source.under
        self._first: Layout | None = None  # of the first table that has the column
        self._title = ""  # the last line that `under` matched, unless that was a header
        self._names: dict[str, None] = {}

    def admit(self, layout: Layout, heading: Heading, before: Table | None, cells: list[str]) -> None:
        """Takes the column from the layout of a new table that does not count. `before` counted, and is just above."""
        if self._under and self.is_title(heading):
            titles = (line for line in heading.lines if not layout.header or line != layout.header.line)
            self._title = next(filter(self._under.search, titles), self._title)
        elif self._under and not self._is_next_page(layout, heading, before, cells):
            layout.index = None
            return
        if layout.header and len(self._names) < _NAMES_KEPT:
            self._names |= dict.fromkeys(filter(None, layout.header.names))
        if layout.index is not None:
            self._first = self._first or replace(layout, doubt="")
            if not self._under and self._kind(layout) != self._kind(self._first):
                self._first.doubt = _SEVERAL
            layout.doubt = layout.doubt or self._first.doubt

    @property
    def doubt(self) -> str:
        """About the whole file, and so about its first row too: a first table without a header may be a title."""
        header = self._first.header if self._first and isinstance(self._column, int) else None
        return self._first.doubt if self._first and (not header or header.has_numbers) else ""

    def is_title(self, heading: Heading) -> bool:
        return self._under is not None and self._under.search("\n".join(heading.lines)) is not None

    def is_other_title(self, heading: Heading, *, starts_anew: bool) -> bool:
        """Whether it has a line like the title that `under` matches, which `under` does not match.

        That is the same but for a number or a quoted name; or it begins alike, and the first column `starts_anew`.
        """
        if not self._title or self.is_title(heading):
            return False
        alike = (line for line in heading.lines if line.split()[0] == self._title.split()[0] and not is_message(line))
        return any(starts_anew or _unnamed(line) == _unnamed(self._title) for line in alike)

    def header_without_rows(self, heading: Heading) -> str:
        """The wanted table's header, if the text at the end of the file repeats it."""
        header = self._first.header if self._first else None
        is_wanted = not self._under or len(heading.lines) == 1 or self._under.search("\n".join(heading.lines))
        return header.line if header and is_wanted and header.line in heading.lines else ""

    def absence(self, heading: Heading | None) -> Reading:
        column, where = self._column, f" under '{self._under.pattern}'" if self._under else ""
        if isinstance(column, int):
            return Reading(problem=f"there is no table{where} with {column} columns or more")
        if heading and any(heading.naming(column, each) for each in " ,;|"):
            return Reading(problem=f"no row follows the header with {column!r}{where}")
        reading = absent(column, self._names, f"there is no column {column!r}{where}")
        if reading.is_misspelt:
            return reading
        cure = f"the columns are {', '.join(self._names)[:400]}" if self._names else "try the column's number"
        return replace(reading, problem=f"{reading.problem}; {cure}")

    def _is_next_page(self, layout: Layout, heading: Heading, before: Table | None, cells: list[str]) -> bool:
        """Whether the header of the table above is repeated without its title."""
        header = layout.header
        if not (header and before and before.layout.header) or self.is_other_title(heading, starts_anew=False):
            return False
        if (header.names, header.subject) != (before.layout.header.names, before.layout.header.subject):
            return False
        if header.subject:
            return False  # the header is its own title
        if heading.is_only_furniture_and(header.line):
            return True
        is_titled = heading.begins_with_gap and len(heading.lines[0].split()) <= len(self._title.split())
        if is_titled or not before.series.comes_next(cells[0]):
            return False
        layout.doubt = layout.doubt or _UNTITLED
        return True

    def _kind(self, layout: Layout) -> object:
        """Equal for the parts of one table."""
        subject = layout.header.subject if layout.header else ""
        if isinstance(self._column, str):  # a name may be found without its unit, and that must not change
            return subject, _name(layout) if self._column.lower() != _name(layout) else ""
        return subject, layout.width, layout.header.names[self._column - 1] if layout.header else None


def _name(layout: Layout) -> str:
    return layout.header.names[layout.index].lower() if layout.header and layout.index is not None else ""


def _unnamed(line: str) -> str:
    return wording(re.sub(r'"[^"]*"', '""', line))
