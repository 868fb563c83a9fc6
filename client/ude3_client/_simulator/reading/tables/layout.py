"""Decides, at a table's first row, how its rows are split and which cell is the wanted one."""

import re
from dataclasses import dataclass, replace
from itertools import chain

from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.tables.cells import (
    BLANKS,
    COMMENT,
    ERROR_SIGN,
    NOT_AVAILABLE,
    SCALE_FACTOR,
    are_units,
    delimiters,
    is_numeral,
    split,
    trimmed,
)
from ude3_client._simulator.reading.tables.header import Header, by_position
from ude3_client._simulator.reading.tables.heading import Heading
from ude3_client._simulator.reading.tables.shapes import (
    is_carriage_control,
    is_mostly_words,
    is_padded,
    is_page_line,
    overlap,
    spans,
)

_TIME = re.compile(r"(?:t|(?:\w*[-_ ])?time|zeit)(?![-\w]| step)", re.IGNORECASE)
_COUNTER = re.compile(
    r"(?:i|n|no|nr|id|\w*[-_ ]id|(?:index|iter|step|node|elem|point|cell|mode|case)\w*)\b", re.IGNORECASE
)


@dataclass
class Layout:
    """`index` is None in a table that lacks the column. A `doubt` keeps all its rows from being read."""

    delimiter: str
    width: int
    is_labelled: bool  # its rows begin with a word
    header: Header | None = None
    joins_errors: bool = False  # 1.04 +/- 0.03 is one cell
    index: int | None = None
    beside: int | None = None  # the column that weighs a mean, or else the axis whose steps it watches
    doubt: str = ""
    may_have_gaps: bool = False  # its header is aligned, and has more names than its first row has cells

    def split(self, line: str) -> list[str]:
        return split(ERROR_SIGN.sub("±", line) if self.joins_errors else line, self.delimiter)

    def fits(self, cells: list[str]) -> bool:
        return len(cells) == self.width or (len(cells) > self.width and not any(cells[self.width :]))

    @property
    def name_beside(self) -> str | int | None:
        if self.beside is None:
            return None
        return (self.header.names[self.beside] if self.header else "") or self.beside + 1


def find_layout(heading: Heading, row: str, source: Source) -> Layout:
    assert source.column is not None
    layout, headers = _separate(heading, row, source.column)
    blank = replace(layout)
    _place(layout, heading, headers, row, source.column)
    if layout.index is None:
        return layout
    if heading.is_not_by_rows:
        layout.doubt = "this Tecplot zone is not one row for each point; write an ordered zone in POINT format"
    if heading.lines and SCALE_FACTOR.fullmatch(heading.lines[-1]):
        layout.doubt = "a scale factor stands above the table; print it with format long g, or with fprintf"
    if weighing := source.along or source.weight:
        _place(blank, heading, headers, row, weighing)
        absence = f"the table has no column {weighing!r}" * (blank.index is None)
        layout.beside, layout.doubt = blank.index, layout.doubt or blank.doubt or absence
    elif source.take == "mean":
        layout.beside = _axis(layout, layout.split(row))
    return layout


def opens_table(layout: Layout, row: str, following: str) -> bool:
    """Whether a line with numbers is a first row, and not a title such as `NACA 2412` or units such as `1 N m`."""
    cells, below = layout.split(row), layout.split(following)
    has_a_label = cells[0].isalpha() and layout.fits(below) and below[0].isalpha()  # `A 1` above `B 2` is no ampere
    if not any(map(is_numeral, cells)) or (are_units(cells) and not has_a_label):
        return False
    if is_page_line(row.lstrip("\f")) and not (layout.header and is_page_line(following)):
        return False
    if is_carriage_control(row) and not all(map(is_numeral, cells)) and not (layout.header or layout.fits(below)):
        return False
    if len(cells) > 2 and cells == [str(number) for number in range(1, len(cells) + 1)] and not layout.header:
        return layout.fits(below)  # or else it numbers the columns
    if not layout.is_labelled:
        return bool(layout.header) or layout.delimiter != BLANKS or not is_mostly_words(cells)
    if layout.fits(below) and is_numeral(below[0]) and (layout.delimiter == BLANKS or not layout.header):
        return False
    has_plain_header = layout.header is not None and not layout.header.has_numbers
    return has_plain_header or (layout.fits(below) and any(map(is_numeral, below)))


def _separate(heading: Heading, row: str, column: str | int) -> tuple[Layout, list[Header]]:
    """By the first delimiter that gives a row with a header, and with all the lines that could be that header."""
    options = [(delimiter, split(row, delimiter), False) for delimiter in delimiters(row)]
    options = [each for each in options if any(map(is_numeral, each[1]))] or options
    if "\t" in row and (isinstance(column, str) or "(" not in row):  # a cell between tabs may hold several numbers
        options.append(("\t", split(row, "\t"), False))
    if isinstance(column, str) and ERROR_SIGN.search(row):
        joined = ERROR_SIGN.sub("±", row)
        options += [(delimiter, split(joined, delimiter), True) for delimiter in delimiters(joined)]
    headed = [(*each, heading.headers(each[0], each[1])) for each in options]
    delimiter, cells, joins_errors, headers = next((each for each in headed if each[3]), headed[0])
    if isinstance(column, str) and not any(each.places(column) for each in headers) and delimiter == BLANKS:
        aligned = by_position(heading.lines[-1], row) if heading.lines else None
        headers = [aligned] if aligned and aligned.places(column) and len(aligned.names) == len(cells) else headers
    header = next((each for each in headers if not each.is_remark), None)
    width = len(headers[0].names if headers else trimmed(cells))
    return Layout(delimiter, width, bool(cells[0]) and not is_numeral(cells[0]), header, joins_errors), headers


def _place(layout: Layout, heading: Heading, headers: list[Header], row: str, column: str | int) -> None:
    if isinstance(column, int):
        _place_number(layout, heading, column)
    else:
        _place_name(layout, heading, headers, row, column)
    if layout.index is not None and not layout.doubt:
        own = headers[: headers.index(layout.header) + 1] if layout.header in headers else headers
        if mark := next((x.names[layout.index] for x in own if _marks_absence(x, layout.index)), None):
            layout.doubt = f"the column is marked {mark}, so its numbers only fill a gap"


def _marks_absence(header: Header, index: int) -> bool:
    """Among units, N/A more often says that a number has none."""
    cell = header.names[index]
    return bool(NOT_AVAILABLE.fullmatch(cell)) and not re.search(r"n/?a\b|error", cell, re.IGNORECASE)


def _axis(layout: Layout, cells: list[str]) -> int | None:
    """The time, or else the first column that does not merely count."""
    names = layout.header.names if layout.header else [""]
    times = (index for index, name in enumerate(names) if _TIME.match(name) and name.split()[0] != "T")
    others = (index for index, name in enumerate(names[:1]) if not _COUNTER.match(name))
    axis = next(chain(times, others), None)
    return axis if axis is not None and axis != layout.index and is_numeral(cells[axis]) else None


def _place_number(layout: Layout, heading: Heading, column: int) -> None:
    layout.index = column - 1 if column <= layout.width else None
    above = heading.lines[-1] if heading.lines else ""
    layout.may_have_gaps = heading.ends_like_header and len(re.split(r"\s{2,}", above.strip())) > layout.width
    if heading.has_variables and not layout.header:
        layout.doubt = f"the row has {layout.width} cells, which is not one for each of the VARIABLES"
    if layout.delimiter == "," and not layout.header and "," in above and not COMMENT.match(above):
        names = trimmed(split(above, ","))
        if len(names) < layout.width and " " not in "".join(names):  # as decimal commas would make it
            layout.doubt = f"the header has {len(names)} names, but the row has {layout.width} cells"


def _place_name(layout: Layout, heading: Heading, headers: list[Header], row: str, name: str) -> None:
    naming = [each for each in headers if each.places(name)]
    if not naming:
        if not layout.header and (misfit := heading.naming(name, layout.delimiter)):
            layout.index = 0
            layout.doubt = (
                f"the header has {len(misfit.names)} names, but the row has {layout.width} cells; "
                "if the row is whole, give the column's number"
            )
        return
    header, places = naming[0], naming[0].places(name)
    nearer = [each for each in headers[: headers.index(header)] if not each.is_remark]
    if any(not COMMENT.match(each.line) and not _is_subtitle(each, header, layout.delimiter) for each in nearer):
        return  # the name is in a title, and the real header lacks it
    layout.header, layout.index = header, places[0]
    plain = [each for each in naming if not COMMENT.match(each.line)]
    if len(places) > 1:
        layout.doubt = f"columns {places[0] + 1} and {places[1] + 1} both have that name; give the column's number"
    elif (plain and plain[0].places(name) != places) or (nearer and not plain):
        layout.doubt = "two lines above the rows could be the header; give the column's number"
    elif layout.delimiter == BLANKS and _stands_over_another(header, places[0], row):
        layout.doubt = "its name stands over another column than the count of names gives; give the column's number"


def _is_subtitle(lower: Header, header: Header, delimiter: str) -> bool:
    """Units that we do not know. Only a real delimiter shows that both lines have a cell for each column."""
    return delimiter != BLANKS and delimiter in header.line and not set(lower.names) & set(header.names)


def _stands_over_another(header: Header, index: int, row: str) -> bool:
    """In an aligned header, a column with no name may cancel out a name of two words, or one with no column."""
    line = header.line.replace("#", " ", 1)
    found = re.fullmatch(r"\s*" + r"\s+".join(f"({re.escape(name)})" for name in header.names) + r"\s*", line)
    cells = spans(row)
    if not found or "\t" in line + row or not (is_padded(line) and is_padded(row)) or len(cells) != len(header.names):
        return False
    names = [found.span(place + 1) for place in range(len(cells))]
    under = [[place for place, cell in enumerate(cells) if overlap(name, cell)] for name in names]
    ends_together = abs(len(line.rstrip()) - len(row.rstrip())) <= 1 and len(names) == len(line.split())
    first_is_nameless = cells[0][1] <= names[0][0] and sum(map(bool, under)) >= max(4, len(names) - 2)
    is_aligned = (ends_together and re.search(r"\S \S", line) is not None) or first_is_nameless
    return is_aligned and bool(under[index]) and index not in under[index]
