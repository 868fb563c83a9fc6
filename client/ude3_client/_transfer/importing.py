"""The import: every row is read and checked, and only then sent, in batches that the server takes."""

import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ude3_client._errors import InvalidRequest, Ude3Error
from ude3_client._formats.text import open_text, read_text
from ude3_client._transfer.records import Records
from ude3_client._transfer.rows import Imported, Outside, RowReader, Rows
from ude3_client._transfer.tables import Table

FILE_BYTES = 2**30
BATCH_RESULTS = 10_000
BATCH_BYTES = 16 * 2**20
SHOWN_FAULTS = 5
_LIKE_JSON = re.compile(r'(?:\s|(?:#|//).*)*+(?:\{\s*["}]|\[\s*[{\]])')
_NOT_TEXT = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "it is a workbook or an archive; save the sheet as CSV",
    (b"\x1f\x8b",): "it is compressed; unpack it first",
}


def import_results(
    source: Any,
    definition: Mapping[str, Any],
    send: Callable[[list[Imported]], Mapping[str, int]],
    *,
    decimal: str | None,
    skip_outside: bool,
) -> dict[str, Any]:
    if decimal not in (None, ".", ","):
        raise InvalidRequest(f'decimal is {decimal!r}; give "." or ",".')
    reader, is_file = RowReader(definition), isinstance(source, str | os.PathLike)
    counts = Counter(imported=0, duplicates=0, open=0, outside=0)
    try:
        rows = _file_rows(Path(source), reader, decimal) if is_file else Records(reader, decimal).from_python(source)
        results = _checked(rows, counts, skip_outside)
    except (ValueError, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InvalidRequest(f"Nothing was imported{f' from {source}' if is_file else ''}: {cause}.") from None
    for batch in _batches(results):
        try:
            counts.update(send(batch))
        except Ude3Error as error:
            done = f" {counts['imported']} results are in; import again to add the rest." * bool(counts["imported"])
            raise type(error)(f"{error}{done}") from None
    return {**counts, "ignored_columns": list(reader.ignored)}


def _file_rows(path: Path, reader: RowReader, decimal: str | None) -> Rows:
    if path.stat().st_size > FILE_BYTES:
        raise ValueError(f"it is over {FILE_BYTES >> 30} GiB; split it")
    data = path.read_bytes()
    for marks, cause in _NOT_TEXT.items():
        if data.startswith(marks):
            raise ValueError(cause)
    head = open_text(data).read(4096)
    if not head.strip() and path.suffix.lower() != ".jsonl":  # the export of a session with no trial is empty
        raise ValueError("it is empty")
    if not head.strip() or _LIKE_JSON.match(head) or path.suffix.lower() in (".json", ".jsonl", ".ndjson"):
        return Records(reader, decimal).from_json(read_text(data))
    return Table(data, reader, decimal).rows()


def _checked(rows: Rows, counts: Counter[str], skip_outside: bool) -> list[Imported]:
    results: list[Imported] = []
    faults: list[str] = []
    for place, read in rows:
        try:
            if result := read():
                results.append(result)
            else:
                counts["open"] += 1
        except ValueError as error:
            if skip_outside and isinstance(error, Outside):
                counts["outside"] += 1
            elif len(faults) < SHOWN_FAULTS:
                faults.append(f"{place}: {error}")
            else:
                faults.append("and more")
                break
    if faults:
        raise ValueError("\n  ".join(faults))
    return results


def _batches(results: list[Imported]) -> Iterator[list[Imported]]:
    """The server counts copies within a request, so the results at one design travel together, in their order."""
    designs: dict[tuple[float, ...], list[int]] = {}
    for index, result in enumerate(results):
        designs.setdefault(tuple(result["x"]), []).append(index)
    sizes = [len(json.dumps(result)) + 2 for result in results]

    def fits(count: int, size: int) -> bool:
        return count <= BATCH_RESULTS and size <= BATCH_BYTES

    batch: list[int] = []
    used = 0
    for indexes in designs.values():
        whole = sum(sizes[index] for index in indexes)
        for part in [indexes] if fits(len(indexes), whole) else [[index] for index in indexes]:
            size = sum(sizes[index] for index in part)
            if batch and not fits(len(batch) + len(part), used + size):
                yield [results[index] for index in sorted(batch)]
                batch, used = [], 0
            batch += part
            used += size
    if batch:
        yield [results[index] for index in sorted(batch)]
