"""The rows of a file of any kind, or of a Python collection, and the report of what is wrong with them."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._formats.text import open_text, read_text
from ude3_client._transfer.grids import SEPARATORS, Separated
from ude3_client._transfer.records import Records
from ude3_client._transfer.rows import Columns, Row, Rows, Unusable
from ude3_client._transfer.tables import Table
from ude3_client._transfer.wanted import Wanted
from ude3_client._transfer.workbooks import sheets

FILE_BYTES = 2**30
SHOWN_FAULTS = 5
_LIKE_JSON = re.compile(r'(?:\s|(?:#|//).*)*+(?:\{\s*["}]|\[\s*[{\[\]])')
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "it is an .xls workbook, or has a password; save the sheet as CSV or .xlsx",
    b"\x1f\x8b": "it is compressed; unpack it first",
    b"SQLite format 3": "it is a database; save its trials as CSV, in Optuna with study.trials_dataframe().to_csv(...)",
}


def read_rows(source: Any, wanted: Wanted, decimal: str | None, take: Callable[[Row], None], refusal: str) -> Columns:
    """Give every row to `take`, which raises ValueError for a fault. `refusal` opens the message about those."""
    if decimal not in (None, ".", ","):
        raise InvalidRequest(f'decimal is {decimal!r}; give "." or ",".')
    columns, is_file = Columns(), isinstance(source, str | os.PathLike)
    try:
        if is_file:
            rows = _file_rows(Path(source), wanted, decimal, columns)
        else:
            rows = Records(wanted, decimal, columns).from_python(source)
        _take_all(rows, take)
    except (ValueError, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InvalidRequest(f"{refusal}{f' from {source}' if is_file else ''}: {cause}.") from None
    return columns


def _take_all(rows: Rows, take: Callable[[Row], None]) -> None:
    faults: list[str] = []
    for place, row in rows:
        try:
            take(row())
        except Unusable:
            raise
        except ValueError as error:
            if len(faults) == SHOWN_FAULTS:
                faults.append("and more")
                break
            faults.append(f"{place}: {error}")
    if faults:
        raise ValueError("\n  ".join(faults))


def _file_rows(path: Path, wanted: Wanted, decimal: str | None, columns: Columns) -> Rows:
    if path.stat().st_size > FILE_BYTES:
        raise ValueError(f"it is over {FILE_BYTES >> 30} GiB; split it")
    data = path.read_bytes()
    if data.startswith(b"PK\x03\x04"):
        return Table(sheets(data), wanted, decimal).rows(columns)
    for mark, cause in _NOT_READ.items():
        if data.startswith(mark):
            raise ValueError(cause)
    head = open_text(data).read(4096)
    if not head.strip() and path.suffix.lower() != ".jsonl":  # the export of a session with no trial is empty
        raise ValueError("it is empty")
    if not head.strip() or _LIKE_JSON.match(head) or path.suffix.lower() in (".json", ".jsonl", ".ndjson"):
        return Records(wanted, decimal, columns).from_json(read_text(data))
    return Table([Separated(data, separator) for separator in SEPARATORS], wanted, decimal).rows(columns)
