"""The text above a table's rows: titles, comments, units, and the header that names the columns."""

import copy
import re
from collections import deque
from collections.abc import Callable, Container, Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from ude3_client._simulator.reading.tables.cells import (
    BLANKS,
    COMMENT,
    RULE,
    UNIT,
    are_units,
    delimiters,
    is_numeral,
    split,
    trimmed,
    words,
)
from ude3_client._simulator.reading.tables.shapes import is_mostly_words, is_padded, is_page_line, wording

_LINES_KEPT = 100
_VARIABLES = re.compile(r"\s*VARIABLES\s*=", re.IGNORECASE)
_TECPLOT_RECORD = re.compile(r"\s*(?:ZONE\b.*=|ZONE\s*$|\w*AUXDATA\b|[A-Z]+\s*=)", re.IGNORECASE)
_TECPLOT_NOT_ROWS = re.compile(r"\b(?:DATAPACKING|F|ZONETYPE)\s*=\s*(?:BLOCK|FE)", re.IGNORECASE)
_CALCULIX = re.compile(r"\s*(?P<what>[^(]*\((?P<names>[^()]+)\).* for set \S+) and time")
_LEGEND = re.compile(r'\s*@\s*s([0-9]{1,4})\s+legend\s+"(.*)"')
_X_LABEL = re.compile(r'\s*@\s*xaxis\s+label\s+"(.*)"')
_PROPERTY = re.compile(r"\s*@\s|\s*[#%!]+\s*[A-Za-z][\w ]*:\s(?:.*\s)?[0-9]")  # such as "% Version: COMSOL 6.2"
_MESSAGE = re.compile(r"\W*(?:warning|note|info|restart\w*|resum\w*|continuing|writing|saving)\b", re.IGNORECASE)
_UNIT_SUFFIX = re.compile(rf"\s*\[[^\]]*\]$|\s+\([^)]*\)$|\({UNIT.pattern}\)$")


class Header(NamedTuple):
    names: list[str]
    line: str
    subject: str = ""  # what the table is of, where tables of several things share their names

    @property
    def is_remark(self) -> bool:
        """Whether it is more likely units, a title with a number, or a message that has a word for each column."""
        return are_units(self.names) or is_message(self.line) or not is_mostly_words(self.names)

    @property
    def has_numbers(self) -> bool:
        """As a title or a message has, and few headers do."""
        return not self.subject and any(map(is_numeral, self.line.split()))

    def places(self, name: str) -> list[int]:
        """The columns with this name: as written, or else in any case, or else but for a unit."""
        for form in (str, str.lower, lambda each: _UNIT_SUFFIX.sub("", each).lower()):
            wanted = name if form is str else name.lower()
            if found := [index for index, each in enumerate(self.names) if form(each) == wanted]:
                return found
        return []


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
        self._follows_gap = False

    def add(self, number: int, line: str, *, is_furniture: bool) -> None:
        if RULE.fullmatch(line):
            self.begins_with_gap |= not self.lines
            self._follows_gap, self.has_rule = True, self.has_rule or bool(line.strip())
            self._pages |= {line} if is_page_line(line) else set()
        elif self.lines and _VARIABLES.match(self.lines[-1]) and re.match(r'[\s,]*"', line):
            self.lines[-1] = (self.lines[-1].rstrip("\\ ") + " " + line)[:100_000]
        else:
            self.lines.append(line)
            self._numbers.append(number)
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
        others = (line for line in self.lines if not (COMMENT.match(line) or _TECPLOT_RECORD.match(line)))
        return self.follows_other_table or not all(map(self.is_furniture, others))

    @property
    def is_message(self) -> bool:
        return not self.follows_other_table and any(map(is_message, self.lines))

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
            names = trimmed(split(_uncommented(line), delimiter))
            if any(map(is_numeral, names)) or are_units(names) or is_message(line) or _TECPLOT_RECORD.match(line):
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
        parts = [_uncommented(joined.lines.pop()) for _ in range(count)]
        joined.lines.append(join(parts[::-1]))
        for _ in range(count - 1):
            joined._numbers.pop()
        return joined

    @property
    def has_variables(self) -> bool:
        return any(map(_VARIABLES.match, self.lines))

    @property
    def is_not_by_rows(self) -> bool:
        return any(map(_TECPLOT_NOT_ROWS.search, self.lines))

    def headers(self, delimiter: str, row: list[str]) -> list[Header]:
        """The lines that give one name to each of the row's cells, the nearest first."""
        lines = (line for line in reversed(self.lines) if not is_page_line(line.lstrip("\f")))
        fitting = ([each for each in readings(line, delimiter) if _fits(each, row)] for line in lines)
        found = [each[0] for each in fitting if each]
        return [header for header in self._legends() if _fits(header, row)] or found

    def by_position(self, row: str) -> Header | None:
        """A last line whose names begin exactly where the row's cells do, as COMSOL's long names with blanks do."""
        line = self.lines[-1] if self.lines else ""
        starts = [match.start() for match in re.finditer(r"\S+", row)]
        if (
            len(starts) < 2
            or not all(re.match(r" \S", line[start - 1 :]) for start in starts[1:])
            or not is_padded(row)
        ):
            return None
        names = [line[start:end].strip() for start, end in pairwise([0, *starts[1:], len(line)])]
        return Header([_uncommented(names[0]).strip(), *names[1:]], line)

    def _legends(self) -> list[Header]:
        """Grace, and so GROMACS, names each column in a line of its own."""
        found = [match for line in self.lines if (match := _LEGEND.match(line))]
        axis = next((match[1] for line in self.lines if (match := _X_LABEL.match(line))), "")
        if [int(match[1]) for match in found] != list(range(len(found))) or not found:
            return []
        return [Header([axis, *(match[2] for match in found)], found[-1].string)]

    def naming(self, name: str, delimiter: str) -> Header | None:
        """The nearest line that has this name as a cell, whether or not it fits a row."""
        lines = (line for line in reversed(self.lines) if name.lower() in line.lower())
        return next((each for line in lines for each in readings(line, delimiter) if each.places(name)), None)


def readings(line: str, delimiter: str) -> Iterator[Header]:
    """The ways to read a line as the names of columns that `delimiter` separates."""
    if calculix := _CALCULIX.match(line):
        names = split(calculix["names"], ",")
        yield from (Header(each, line, calculix["what"]) for each in (names, ["node", *names]))
    elif variables := _VARIABLES.match(line):
        text = line[variables.end() :]
        yield Header([name for name in words(re.sub(r',(?=(?:[^"]*"[^"]*")*[^"]*$)', " ", text)) if name], line)
    elif not (_TECPLOT_RECORD.match(line) or _PROPERTY.match(line)):
        yield from (Header(names, line) for names in _splits(_uncommented(line), delimiter))


def is_message(line: str) -> bool:
    return _MESSAGE.match(line) is not None


def _uncommented(line: str) -> str:
    return line[comment.end() :] if (comment := COMMENT.match(line)) else line


def _splits(text: str, delimiter: str) -> Iterator[list[str]]:
    if delimiter != BLANKS and not (delimiter == "\t" and "\t\t" in text.strip()):  # doubled tabs only align
        yield trimmed(split(text, delimiter))
    if delimiter in (BLANKS, "\t"):
        if "\t" in text:
            yield [name for name in split(text, "\t") if name]
        if "," in re.sub(r'\([^)]*\)|\[[^\]]*\]|"[^"]*"', "", text):
            yield trimmed(split(text, ","))
            return
        yield [name.strip('"') for name in re.split(r"\s{2,}|\t", text.strip())]
        if re.search(r"\s(?:\[[^\]]*\]|\([^\s)]*\))", text):  # a unit belongs to the name before it
            yield re.findall(r"\S+(?:\s+(?:\[[^\]]*\]|\([^\s)]*\))(?!\S))?", text)
        else:
            yield words(re.sub(r'(?<!\S)\(([^()]*\s[^()]*|".*")\)(?!\S)', r"\1", text))


def _fits(header: Header, row: list[str]) -> bool:
    is_numbered = not header.subject or header.names[0] != "node" or row[0].isdecimal()
    has_words = not all(map(is_numeral, header.names))
    return len(trimmed(row)) <= len(header.names) <= len(row) and is_numbered and has_words
