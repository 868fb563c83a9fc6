"""The text above a table's rows: titles, comments, units, and the header that names the columns."""

import copy
import re
from collections import deque
from collections.abc import Callable, Container, Iterator
from itertools import takewhile

from ude3_client._simulator.reading.tables.cells import (
    COMMENT,
    RULE,
    are_units,
    delimiters,
    is_numeral,
    split,
    trimmed,
)
from ude3_client._simulator.reading.tables.header import (
    TECPLOT_RECORD,
    VARIABLES,
    Header,
    from_legends,
    is_message,
    readings,
    uncommented,
)
from ude3_client._simulator.reading.tables.shapes import is_padded, is_page_line, wording

_LINES_KEPT = 100
_TECPLOT_NOT_ROWS = re.compile(r"\b(?:DATAPACKING|F|ZONETYPE)\s*=\s*(?:BLOCK|FE)", re.IGNORECASE)


class Heading:
    """The last lines of text since the last row. `earlier` has the wording of the text above earlier rows."""

    def __init__(self, earlier: Container[str]) -> None:
        self.lines: deque[str] = deque(maxlen=_LINES_KEPT)
        self.has_rule = False
        self.begins_with_gap = False
        self.is_set_off = False  # its last line, from what is above it
        self.follows_other_table = False  # which stood between it and the wanted one
        self._earlier = earlier
        self._numbers: deque[int] = deque(maxlen=_LINES_KEPT)
        self._pages: set[str] = set()
        self._follows_gap = self._ends_in_message = False

    def add(self, number: int, line: str, *, is_furniture: bool) -> None:
        if RULE.fullmatch(line):
            self.begins_with_gap |= not self.lines
            self._follows_gap, self.has_rule = True, self.has_rule or bool(line.strip(",; \t"))
            self._pages |= {line} if is_page_line(line) else set()
        elif self.lines and VARIABLES.match(self.lines[-1]) and re.match(r'[\s,]*"', line):
            self.lines[-1] = (self.lines[-1].rstrip("\\ ") + " " + line)[:100_000]
        else:
            self.lines.append(line)
            self._numbers.append(number)
            is_prose = not (is_furniture or COMMENT.match(line))
            self._ends_in_message = is_message(line) or (self._ends_in_message and not (self._follows_gap and is_prose))
            self.is_set_off, self._follows_gap = self._follows_gap, False
            if is_furniture and len(self._pages) < _LINES_KEPT:
                self._pages.add(line)

    @property
    def has_page(self) -> bool:
        return any(map(is_page_line, self._pages))

    def is_furniture(self, line: str) -> bool:
        """Whether it is a page's header, or a line that came with one before."""
        return line in self._pages or (bool(self._pages) and wording(line) in self._earlier)

    def is_only_furniture_and(self, header: str) -> bool:
        others = (line for line in self.lines if line != header and not self.is_furniture(line))
        are_remarks = (is_message(line) or are_units(split(line, delimiters(line)[0])) for line in others)
        return not self.follows_other_table and all(are_remarks)

    @property
    def has_prose(self) -> bool:
        """Anything but comments, Tecplot's records and the headers of pages."""
        others = (line for line in self.lines if not (COMMENT.match(line) or TECPLOT_RECORD.match(line)))
        return self.follows_other_table or not all(map(self.is_furniture, others))

    @property
    def is_message(self) -> bool:
        """Whether its last paragraph is a warning or the like."""
        return not self.follows_other_table and self._ends_in_message

    @property
    def ends_like_header(self) -> bool:
        line = self.lines[-1] if self.lines else ""
        return is_padded(line) and not re.search(r"(?<!\S)[0-9]|:", line) and not self.is_furniture(line)

    def ends_with(self, line: str) -> bool:
        return bool(self.lines) and self.lines[-1].split() == line.split()

    def below(self, header: str) -> list[tuple[int, str]]:
        """The lines below the header, with their numbers."""
        numbered = list(zip(self._numbers, self.lines, strict=True))
        return list(takewhile(lambda each: each[1] != header, reversed(numbered)))[::-1] if header in self.lines else []

    def last(self, row_number: int) -> list[tuple[int, str]]:
        """The line directly above that row, with its number."""
        return [(row_number - 1, self.lines[-1])] if self.lines and self._numbers[-1] == row_number - 1 else []

    def names_upwards(self, delimiter: str) -> Iterator[list[str]]:
        """The cells of each of the last lines, for as long as they could all be names."""
        for index in reversed(range(len(self.lines))):
            line = self.lines[index]
            names = trimmed(split(uncommented(line), delimiter))
            if any(map(is_numeral, names)) or are_units(names) or is_message(line) or TECPLOT_RECORD.match(line):
                return
            yield names
            if self._numbers[index - 1] != self._numbers[index] - 1:
                return

    def is_one_style(self, count: int) -> bool:
        """Whether the last lines are alike in being padded, and in being comments."""
        return len({(is_padded(line), bool(COMMENT.match(line))) for line in list(self.lines)[-count:]}) == 1

    def unwrapped(self, count: int, join: Callable[[list[str]], str]) -> "Heading":
        """With the last lines joined into one."""
        if not 1 < count <= len(self.lines):
            return self
        joined = copy.copy(self)
        joined.lines, joined._numbers = self.lines.copy(), self._numbers.copy()
        parts = [uncommented(joined.lines.pop()) for _ in range(count)]
        joined.lines.append(join(parts[::-1]))
        for _ in range(count - 1):
            joined._numbers.pop()
        return joined

    @property
    def has_variables(self) -> bool:
        return any(map(VARIABLES.match, self.lines))

    @property
    def is_not_by_rows(self) -> bool:
        return any(map(_TECPLOT_NOT_ROWS.search, self.lines))

    def headers(self, delimiter: str, row: list[str]) -> list[Header]:
        """The lines that give one name to each of the row's cells, the nearest first."""
        lines = (line for line in reversed(self.lines) if not is_page_line(line.lstrip("\f")))
        fitting = ([each for each in readings(line, delimiter) if each.fits(row)] for line in lines)
        found = [each[0] for each in fitting if each]
        return [legends] if (legends := from_legends(self.lines)) and legends.fits(row) else found

    def naming(self, name: str, delimiter: str) -> Header | None:
        """The nearest line that has this name as a cell, whether or not it fits a row."""
        lines = (line for line in reversed(self.lines) if name.lower() in line.lower())
        return next((each for line in lines for each in readings(line, delimiter) if each.places(name)), None)
