"""Rows as objects, from JSON or from Python: trials as the API shows them, or flat rows of values by name."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields as fields_of
from functools import partial
from typing import Any

from ude3_client._formats.layout import Column
from ude3_client._plain import plain
from ude3_client._records import TrialRecord
from ude3_client._transfer.headers import EXPORT, Field, Header, listed
from ude3_client._transfer.notes import NESTING
from ude3_client._transfer.numerals import Numerals
from ude3_client._transfer.rows import Columns, Row, Rows
from ude3_client._transfer.values import is_name, number
from ude3_client._transfer.wanted import Wanted

_GAP = re.compile(r"(?:[\s,\ufeff]|(?:#|//).*)*+")  # between values: commas and comments too
_TRIAL_KEYS = {"params", *(each.name for each in fields_of(TrialRecord))} - {"names", "needs"}
_NOTES = ("state", "error", "info", "worker", "outside", "retracted")
_WRAPPERS = ("results", "trials", "designs")


class Records:
    def __init__(self, wanted: Wanted, decimal: str | None, columns: Columns) -> None:
        self._wanted, self._columns, self._numerals = wanted, columns, Numerals(decimal, usual=".")
        self._headers: dict[tuple[str, ...], tuple[Header, dict[int, str]]] = {}
        self._checked: set[tuple[str, ...]] = set()

    def from_json(self, text: str) -> Rows:
        """JSON Lines, or a list, bare or as the routes wrap it."""
        for line, value in _json_values(text):
            if isinstance(value, dict):
                value = next((value[key] for key in _WRAPPERS if isinstance(value.get(key), list)), value)
            if isinstance(value, list):
                for count, item in enumerate(value, start=1):
                    yield f"item {count} of the list at line {line}", partial(self._read, item)
            else:
                yield f"line {line}", partial(self._read, value)

    def from_python(self, rows: Any) -> Rows:
        if hasattr(rows, "to_dict"):  # a pandas DataFrame, whose titles may have two levels
            rows = [{_title(key): value for key, value in row.items()} for row in rows.to_dict("records")]
        if isinstance(rows, Mapping | bytes) or not isinstance(rows, Iterable):
            raise ValueError("give a file's path, or a list with one dict for each result")
        for index, row in enumerate(rows):
            if isinstance(row, TrialRecord):
                row = {key: getattr(row, key) for key in _TRIAL_KEYS}
            yield f"rows[{index}]", partial(self._read, plain(row, NESTING + 2))

    def _read(self, record: Any) -> Row:
        if isinstance(record, list) and self._wanted.designs_only:
            record = {"x": record}
        if not isinstance(record, dict):
            raise ValueError(
                f"it is not an object; give a value for each of {listed([*self._wanted.columns.values()])}"
            )
        is_trial = isinstance(record.get("x"), list | dict) or isinstance(record.get("params"), dict)
        return self._trial(record) if is_trial else self._flat(record)

    def _flat(self, record: dict[str, Any]) -> Row:
        if tuple(record) not in self._checked:
            header, _ = self._header(record)
            _refuse_nested(record, header.missing)
            header.check(self._wanted.columns if header.tool else self._wanted.variables)
            self._checked.add(tuple(record))
        return self._cells(record)

    def _header(self, record: dict[str, Any]) -> tuple[Header, dict[int, str]]:
        """With the places of its further outputs."""
        if (titles := tuple(record)) not in self._headers:
            header = Header(titles, self._wanted)
            self._columns.guessed |= header.guessed
            self._headers[titles] = header, header.further
        return self._headers[titles]

    def _cells(self, record: dict[str, Any]) -> Row:
        (header, names), cells = self._header(record), list(record.values())
        numeric = [index for index in names if cells[index] is None or type(cells[index]) in (int, float)]
        self._columns.ignored |= dict.fromkeys(header.ignored(numeric))
        further = {names[index]: number(names[index], cells[index], self._numerals) for index in numeric}
        if header.tool:  # pandas read the program's empty cells as NaN
            cells = ["" if cell is None or cell != cell else cell for cell in cells]
        fields = {field: cells[index] for field, index in header.places.items()}
        sure = {name: value for name, value in further.items() if not math.isnan(value)}
        return Row(fields, self._numerals, sure, header.tool)

    def _trial(self, record: dict[str, Any]) -> Row:
        wanted, x, params = self._wanted, record.get("x"), record.get("params")
        beside = self._beside(record)
        rest = {key: value for key, value in record.items() if key not in beside}
        loose = self._loose(beside)
        if isinstance(x, list) and isinstance(params, dict) and not _same_values(x, params.values()):
            raise ValueError("its x and its params differ; remove the one that is wrong")
        fields: dict[Field, Any] = {key: loose.fields.get(key) for key in _NOTES}
        fields.update({key: rest[key] for key in _NOTES if rest.get(key) is not None})
        if fields["state"] is None:  # as the import route takes it
            fields["state"] = "retracted" if fields["retracted"] else "failed" if fields["error"] else None
        fields.update(self._by_column("x", params or x, list(wanted.variables)))
        if wanted.designs_only:
            return Row(fields, self._numerals, {}, "")
        outputs = record.get("outputs") or {}
        if not isinstance(outputs, dict) or not all(map(is_name, outputs)):
            raise ValueError('outputs must hold numbers by name, such as {"mass": 3.2}')
        is_export = record.get("outputs") is not None and "violated" in record
        names = {each: name for each in wanted.outputs for name in reversed(wanted.names_of(each)) if name in outputs}
        fields.update({column: outputs[name] for column, name in names.items()})
        told = [(column, loose.fields[column]) for column in wanted.outputs if column in loose.fields]
        told += () if is_export else self._told(rest)  # an export shows formulas' values there too
        for column, value in told:
            if fields.get(column) is None:
                fields[column] = value
            elif value is not None and value != fields[column]:
                raise ValueError(f"{column.name} has two different values; remove the one that is wrong")
        _refuse_nested(beside, [column for column in wanted.outputs if column not in fields])
        needed = {*names.values(), *(column.name for column in wanted.outputs)}
        further = {name: number(name, value, self._numerals) for name, value in outputs.items() if name not in needed}
        return Row(fields, self._numerals, {**loose.further, **further}, EXPORT if is_export else "")

    def _beside(self, record: dict[str, Any]) -> dict[str, Any]:
        """The keys that are not a trial's. Outside an export, a number under `error` may be an output of that name."""
        names = () if "violated" in record else {each.name for each in self._wanted.outputs} - {"objective"}
        return {
            key: value
            for key, value in record.items()
            if key not in _TRIAL_KEYS or (key in names and type(value) in (int, float))
        }

    def _loose(self, beside: dict[str, Any]) -> Row:
        """They are read as a flat row if they hold a needed output or a state, as many optimizers' logs do."""
        header, _ = self._header(beside)
        if header.places.keys().isdisjoint([*self._wanted.outputs, "state"]):
            self._columns.ignored |= dict.fromkeys(beside)
            return Row({}, self._numerals, {}, "")
        header.check(())
        return self._cells(beside)

    def _told(self, record: dict[str, Any]) -> Iterator[tuple[Column, Any]]:
        wanted = self._wanted
        if record.get("objectives"):
            yield from self._by_column("objectives", record["objectives"], wanted.objectives)
        elif "objective" in record and not wanted.has_formula_objective:
            yield wanted.objectives[0], record["objective"]
        yield from self._by_column("constraints", record.get("constraints") or {}, wanted.constraints)

    def _by_column(self, key: str, values: Any, columns: list[Column]) -> Iterable[tuple[Column, Any]]:
        if isinstance(values, dict):
            aliases = {each: [each.name] if key == "x" else self._wanted.names_of(each) for each in columns}
            names = {column: name for column, own in aliases.items() for name in reversed(own) if name in values}
            used = set(names.values())
            self._columns.ignored |= {name: None for name in values if name not in used}
            return [(column, values[name]) for column, name in names.items()]
        if not isinstance(values, list) or len(values) != len(columns):
            raise ValueError(f"{key} must hold {len(columns)} values: {listed([each.name for each in columns])}")
        return zip(columns, values, strict=True)


def _refuse_nested(record: dict[str, Any], missing: list[Column]) -> None:
    """Or the user would be told that a value is missing which the line plainly has."""
    for key, value in record.items():
        for column in missing if isinstance(value, dict) and key != "info" else ():
            if column.name in value:
                raise ValueError(
                    f"{column.name} stands inside {listed([key])}, which is not read; "
                    'put the variables under "params" and the results under "outputs"'
                )


def _title(key: Any) -> Any:
    return "_".join(str(part) for part in key if part != "") if isinstance(key, tuple) else key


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
