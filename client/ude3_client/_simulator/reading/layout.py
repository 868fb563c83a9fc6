"""Decides, at a table's first row, how its rows are split and which cell is the wanted one."""

import re
from dataclasses import dataclass

from ude3_client._simulator.reading.cells import BLANKS, COMMENT, delimiters, is_numeral, split, trimmed
from ude3_client._simulator.reading.heading import Header, Heading


@dataclass
class Layout:
    """`index` is None in a table that lacks the column. A `doubt` keeps all its rows from being read."""

    delimiter: str
    width: int
    is_labelled: bool  # its rows begin with a word
    header: Header | None = None
    index: int | None = None
    doubt: str = ""

    def fits(self, cells: list[str]) -> bool:
        return len(cells) == self.width or (len(cells) > self.width and not any(cells[self.width :]))


def find_layout(heading: Heading, row: str, column: str | int) -> Layout:
    options = [(delimiter, split(row, delimiter)) for delimiter in delimiters(row)]
    options = [(delimiter, cells) for delimiter, cells in options if any(map(is_numeral, cells))] or options
    if "\t" in row and (isinstance(column, str) or "(" not in row):  # a cell between tabs may hold several numbers
        options.append(("\t", split(row, "\t")))
    headed = [(delimiter, cells, heading.headers(delimiter, cells)) for delimiter, cells in options]
    delimiter, cells, headers = next((each for each in headed if each[2]), headed[0])
    header = next((each for each in headers if not each.is_remark), None)
    width = len(headers[0].names if headers else trimmed(cells))
    layout = Layout(delimiter, width, bool(cells[0]) and not is_numeral(cells[0]), header)
    if isinstance(column, int):
        _place_number(layout, heading, column)
    else:
        _place_name(layout, heading, headers, row, column)
    if layout.index is not None and heading.is_not_by_rows:
        layout.doubt = "this Tecplot zone is not one row for each point; write an ordered zone in POINT format"
    return layout


def _place_number(layout: Layout, heading: Heading, column: int) -> None:
    layout.index = column - 1 if column <= layout.width else None
    above = heading.lines[-1] if heading.lines else ""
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
    """In an aligned header, a name of two words and a column with no name can cancel out in the count."""
    line = header.line.replace("#", " ", 1)
    names, cells = ([match.span() for match in re.finditer(r"\S+", text)] for text in (line, row))
    is_aligned = "  " in line.strip() and "  " in row.strip() and "\t" not in line + row
    if not is_aligned or not re.search(r"\S \S", line) or not len(names) == len(cells) == len(header.names):
        return False
    start, end = names[index]
    under = [place for place, (left, right) in enumerate(cells) if left < end and start < right]
    return bool(under) and index not in under and abs(len(line.rstrip()) - len(row.rstrip())) <= 1
