"""The ways in which programs name the columns of a table."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ude3_client._simulator.reading.tables.cells import (
    BLANKS,
    COMMENT,
    UNIT,
    are_units,
    is_numeral,
    split,
    trimmed,
    words,
)
from ude3_client._simulator.reading.tables.shapes import is_mostly_words, is_padded, spans

VARIABLES = re.compile(r"\s*VARIABLES\s*=", re.IGNORECASE)
TECPLOT_RECORD = re.compile(r"\s*(?:ZONE\b.*=|ZONE\s*$|\w*AUXDATA\b|[A-Z]+\s*=)", re.IGNORECASE)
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

    def fits(self, row: list[str]) -> bool:
        is_numbered = not self.subject or self.names[0] != "node" or row[0].isdecimal()
        has_words = not all(map(is_numeral, self.names))
        return len(trimmed(row)) <= len(self.names) <= len(row) and is_numbered and has_words


def readings(line: str, delimiter: str) -> Iterator[Header]:
    """The ways to read a line as the names of columns that `delimiter` separates."""
    if calculix := _CALCULIX.match(line):
        names = split(calculix["names"], ",")
        yield from (Header(each, line, calculix["what"]) for each in (names, ["node", *names]))
    elif variables := VARIABLES.match(line):
        text = line[variables.end() :]
        yield Header([name for name in words(re.sub(r',(?=(?:[^"]*"[^"]*")*[^"]*$)', " ", text)) if name], line)
    elif not (TECPLOT_RECORD.match(line) or _PROPERTY.match(line)):
        yield from (Header(names, line) for names in _splits(uncommented(line), delimiter))


def by_position(line: str, row: str) -> Header | None:
    """Names that begin exactly where the row's cells do, as COMSOL's long names with blanks do."""
    starts = [start for start, _ in spans(row)[1:]]
    if not (starts and is_padded(row) and all(re.match(r" \S", line[start - 1 :]) for start in starts)):
        return None
    names = [line[start:end].strip() for start, end in pairwise([0, *starts, len(line)])]
    return Header([uncommented(names[0]).strip(), *names[1:]], line)


def from_legends(lines: Sequence[str]) -> Header | None:
    """Grace, and so GROMACS, names each column in a line of its own."""
    found = [match for line in lines if (match := _LEGEND.match(line))]
    axis = next((match[1] for line in lines if (match := _X_LABEL.match(line))), "")
    if not found or [int(match[1]) for match in found] != list(range(len(found))):
        return None
    return Header([axis, *(match[2] for match in found)], found[-1].string)


def is_message(line: str) -> bool:
    return _MESSAGE.match(line) is not None


def uncommented(line: str) -> str:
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
