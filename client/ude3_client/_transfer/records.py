"""Results as objects, from JSON or from Python: trials as the API shows them, or flat rows of values by name."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from ude3_client._formats.layout import Column
from ude3_client._plain import plain
from ude3_client._records import TrialRecord
from ude3_client._transfer.headers import BOOKKEEPING, Field, Header, listed
from ude3_client._transfer.numerals import Numerals
from ude3_client._transfer.rows import NESTING, Imported, RowReader, Rows

_GAP = re.compile(r"(?:[\s,\ufeff]|(?:#|//).*)*+")  # between values: commas and comments too
_TRIAL_KEYS = {*BOOKKEEPING, "x", "params", "objective", "constraints", "checksum"}


class Records:
    def __init__(self, reader: RowReader, decimal: str | None) -> None:
        self._reader, self._numerals = reader, Numerals(decimal, usual=".")
        self._headers: dict[tuple[str, ...], Header] = {}

    def from_json(self, text: str) -> Rows:
        """JSON Lines, or a list, bare or as the import and trials routes wrap it."""
        for line, value in _json_values(text):
            if isinstance(value, dict) and len(value) == 1:
                value = value.get("results", value.get("trials", value))
            if isinstance(value, list):
                for number, item in enumerate(value, start=1):
                    yield f"item {number} of the list at line {line}", partial(self._read, item)
            else:
                yield f"line {line}", partial(self._read, value)

    def from_python(self, rows: Any) -> Rows:
        if hasattr(rows, "to_dict"):  # a pandas DataFrame
            rows = rows.to_dict("records")
        if isinstance(rows, Mapping | bytes) or not isinstance(rows, Iterable):
            raise ValueError("give a file's path, or a list with one dict for each result")
        for index, row in enumerate(rows):
            if isinstance(row, TrialRecord):
                row = {key: getattr(row, key) for key in _TRIAL_KEYS}
            yield f"rows[{index}]", partial(self._read, plain(row, NESTING + 2))

    def _read(self, record: Any) -> Imported | None:
        if not isinstance(record, dict):
            raise ValueError('it is not an object; write {"x": [...], "objective": ..., "constraints": {...}}')
        is_trial = isinstance(record.get("x"), list | dict) or isinstance(record.get("params"), dict)
        return self._reader.read(self._trial(record) if is_trial else self._flat(record), self._numerals)

    def _flat(self, record: dict[str, Any]) -> dict[Field, Any]:
        titles = tuple(record)
        if titles not in self._headers:
            header = Header(titles, self._reader.columns)
            header.check(self._reader.variables)
            self._reader.ignored |= dict.fromkeys(header.ignored)
            self._headers[titles] = header
        return {field: record[titles[index]] for field, index in self._headers[titles].places.items()}

    def _trial(self, record: dict[str, Any]) -> dict[Field, Any]:
        reader, x, params = self._reader, record.get("x"), record.get("params")
        reader.ignored |= {key: None for key in record if key not in _TRIAL_KEYS}
        if isinstance(x, list) and isinstance(params, dict) and not _same_values(x, params.values()):
            raise ValueError("its x and its params differ; remove the one that is wrong")
        fields: dict[Field, Any] = {key: record.get(key) for key in ("state", "error", "info", "worker")}
        if fields["error"] and fields["state"] is None:  # as the import route takes it
            fields["state"] = "failed"
        if "objective" in record:
            fields[reader.objective] = record["objective"]
        fields.update(self._by_column("x", params or x, list(reader.variables)))
        fields.update(self._by_column("constraints", record.get("constraints") or {}, reader.constraints))
        return fields

    def _by_column(self, key: str, values: Any, columns: list[Column]) -> Iterable[tuple[Column, Any]]:
        if isinstance(values, dict):
            names = {column.name for column in columns}
            self._reader.ignored |= {name: None for name in values if name not in names}
            return [(column, values[column.name]) for column in columns if column.name in values]
        if not isinstance(values, list) or len(values) != len(columns):
            raise ValueError(f"{key} must hold {len(columns)} values: {listed([each.name for each in columns])}")
        return zip(columns, values, strict=True)


def _same_values(first: Iterable[Any], second: Iterable[Any]) -> bool:
    def ordered(values: Iterable[Any]) -> list[float]:
        return sorted(value for value in values if isinstance(value, int | float))

    return ordered(first) == ordered(second)


def _json_values(text: str) -> Iterator[tuple[int, Any]]:
    """One value after another, each with its first line, however many lines it takes."""
    decoder, line, start, end = json.JSONDecoder(object_pairs_hook=_without_repeats), 1, 0, 0
    while (gap := _GAP.match(text, end)) and gap.end() < len(text):
        line, start = line + text.count("\n", start, gap.end()), gap.end()
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            where = f"column {error.colno}" if error.lineno == line else f"line {error.lineno}, column {error.colno}"
            raise ValueError(f"line {line}: it is not valid JSON, or is cut short ({error.msg}: {where})") from None
        except RecursionError:
            raise ValueError(f"line {line}: it is nested too deeply; flatten it") from None
        except ValueError as error:
            raise ValueError(f"line {line}: {error}") from None
        yield line, value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise ValueError(f"{listed([key])} stands twice in one object; remove one")
        record[key] = value
    return record
