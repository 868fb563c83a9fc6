"""The sheets of an .xlsx workbook, with the values that it shows. Nothing in it is run."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ude3_client._formats.extras import needs_extra

UNPACKED_BYTES = 2**30
CELLS = 50_000_000  # of the rectangle around a sheet's values, which is held whole
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>')
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\bt=["'])e(?=["'])""")
_NOT_XLSX = "it is an archive, or a workbook that is damaged or no .xlsx; save the sheet as CSV or .xlsx"


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[Any]]
    separator: str = ""

    def top(self) -> Iterator[list[Any]]:
        return iter(self.rows)

    def below(self, start: int) -> Iterator[tuple[str, list[Any]]]:
        return ((f"{self.name}, row {number}", row) for number, row in enumerate(self.rows[start:], start + 1))


def sheets(data: bytes) -> list[Sheet]:
    data = _prepared(data)
    try:
        from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum
    except ImportError:
        raise ValueError(needs_extra("reading a workbook", "excel") + "; or save it as CSV") from None
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        found = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except CalamineError:
        raise ValueError(_NOT_XLSX) from None
    return [Sheet(f"sheet {name!r}", [list(map(_cell, row)) for row in rows]) for name, rows in found.items()]


def _cell(value: Any) -> Any:
    """A date is text, so a number that the spreadsheet mistook for one is refused."""
    return value if isinstance(value, str | int | float) else f"date {value}"


def _prepared(data: bytes) -> bytes:
    """The archive, if it is of a size that can be read, with its error cells as text."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise ValueError(_NOT_XLSX)
            if sum(part.file_size for part in archive.infolist()) > UNPACKED_BYTES:
                raise ValueError(f"it unpacks to over {UNPACKED_BYTES >> 30} GiB; split it")
            parts = {name: archive.read(name) for name in archive.namelist() if name.endswith((".xml", ".rels"))}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise ValueError(_NOT_XLSX) from None
    if sum(map(_area, parts.values())) > CELLS:
        raise ValueError(f"its sheets span over {CELLS:,} cells; delete any far stray cell, or save the sheet as CSV")
    return _with_errors_as_text(parts) if any(map(_ERROR_CELL.search, parts.values())) else data


def _with_errors_as_text(parts: dict[str, bytes]) -> bytes:
    """Calamine gives #DIV/0! as an empty cell, which could not be told from a value that was never filled in."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, _ERROR_CELL.sub(rb"\1str", part))
    return packed.getvalue()


def _area(sheet: bytes) -> int:
    columns, rows = {b""}, 0
    for cell in _FILLED_CELL.finditer(sheet):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    letters = max(columns, key=lambda each: (len(each), each))
    width: int = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
    return rows * width
