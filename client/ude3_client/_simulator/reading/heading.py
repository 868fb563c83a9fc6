"""The text above a table's rows: titles, comments, units, and the header that names the columns."""

import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ude3_client._simulator.reading.cells import BLANKS, COMMENT, UNIT, are_units, is_numeral, split, trimmed, words

_LINES_KEPT = 30
_VARIABLES = re.compile(r"\s*VARIABLES\s*=", re.IGNORECASE)
_TECPLOT_RECORD = re.compile(r"\s*(?:ZONE\b.*=|ZONE\s*$|\w*AUXDATA\b|[A-Z]+\s*=)", re.IGNORECASE)
_TECPLOT_NOT_ROWS = re.compile(r"\b(?:DATAPACKING|F|ZONETYPE)\s*=\s*(?:BLOCK|FE)", re.IGNORECASE)
_CALCULIX = re.compile(r"\s*(?P<what>[^(]*\((?P<names>[^()]+)\).* for set \S+) and time")
_RULE = re.compile(r"[-=_+|:\s]*")
_MESSAGE = re.compile(r"\W*(?:warning|note|info|restart\w*|resum\w*|continuing|writing|saving)\b", re.IGNORECASE)
_UNIT_SUFFIX = re.compile(rf"\s*\[[^\]]*\]$|\s+\([^)]*\)$|\({UNIT.pattern}\)$")


class Header(NamedTuple):
    names: list[str]
    line: str
    subject: str = ""  # what the table is of, where tables of several things share their names

    @property
    def is_remark(self) -> bool:
        """Whether it is more likely a row of units, or a message that happens to have a word for each column."""
        return are_units(self.names) or _MESSAGE.match(self.line) is not None

    def places(self, name: str) -> list[int]:
        """The columns with this name: as written, or else in any case, or else but for a unit."""
        for form in (str, str.lower, lambda each: _UNIT_SUFFIX.sub("", each).lower()):
            wanted = name if form is str else name.lower()
            if found := [index for index, each in enumerate(self.names) if form(each) == wanted]:
                return found
        return []


class Heading:
    """The last lines of text since the last row."""

    def __init__(self) -> None:
        self.lines: deque[str] = deque(maxlen=_LINES_KEPT)
        self.has_prose = False  # anything but comments, rules and Tecplot's records

    def add(self, line: str) -> None:
        if _RULE.fullmatch(line):
            return
        if self.lines and _VARIABLES.match(self.lines[-1]) and re.match(r'[\s,]*"', line):
            self.lines[-1] = (self.lines[-1].rstrip("\\ ") + " " + line)[:100_000]
            return
        self.lines.append(line)
        self.has_prose |= not (COMMENT.match(line) or _TECPLOT_RECORD.match(line))

    @property
    def is_message(self) -> bool:
        return any(map(_MESSAGE.match, self.lines))

    @property
    def has_variables(self) -> bool:
        return any(map(_VARIABLES.match, self.lines))

    @property
    def is_not_by_rows(self) -> bool:
        return any(map(_TECPLOT_NOT_ROWS.search, self.lines))

    def headers(self, delimiter: str, row: list[str]) -> list[Header]:
        """The lines that give one name to each of the row's cells, the nearest first."""
        fitting = ([each for each in readings(line, delimiter) if _fits(each, row)] for line in reversed(self.lines))
        return [each[0] for each in fitting if each]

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
    elif not _TECPLOT_RECORD.match(line):
        comment = COMMENT.match(line)
        yield from (Header(names, line) for names in _splits(line[comment.end() :] if comment else line, delimiter))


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
