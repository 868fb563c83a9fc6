"""One row of results, from whatever source, checked as the server will check it."""

import json
import math
import reprlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from ude3_client._formats.layout import Column, value_columns
from ude3_client._results import INFO_BYTES
from ude3_client._transfer.headers import Field
from ude3_client._transfer.numerals import NOT_AVAILABLE, Numerals

WORKER_LENGTH = 200  # the server's limits, met here so that no batch is refused after others have gone in
NESTING = 32

Imported = dict[str, Any]  # as the import route takes it
Rows = Iterator[tuple[str, Callable[[], Imported | None]]]  # each row's place, and the call that reads it


class Outside(ValueError):
    """A design that the session's variables do not allow."""


class RowReader:
    def __init__(self, definition: Mapping[str, Any]) -> None:
        self.columns = value_columns(definition)
        self.variables = dict(zip(self.columns, definition["variables"], strict=False))
        self.objective, *self.constraints = list(self.columns)[len(self.variables) :]
        self.ignored: dict[str, None] = {}  # the titles of the columns that were not read, in order

    def read(self, fields: Mapping[Field, Any], numerals: Numerals) -> Imported | None:
        """None for a trial that is still open. ValueError names what is wrong."""
        state = str(fields.get("state")).strip().lower()
        if state in ("queued", "leased"):
            return None
        error = _error(fields.get("error"), has_failed=state == "failed")
        x = [_number(column, fields, numerals) for column in self.variables]
        objective = _number(self.objective, fields, numerals, optional=error is not None)
        has_failed = error is not None or not _is_finite(objective)
        constraints = [_number(column, fields, numerals, optional=has_failed) for column in self.constraints]
        if error is not None and state != "failed" and all(map(_is_finite, [objective, *constraints])):
            raise ValueError(
                f"it has all of its values and also the error {reprlib.repr(error)}; give it the state failed, or "
                "rename the error column if that is no reason for a failure"
            )
        for variable, value in zip(self.variables.values(), x, strict=True):
            _check_value(variable, value)
        notes = {"error": error, "info": _info(fields.get("info")), "worker": _worker(fields.get("worker"))}
        return {"x": x, "objective": objective, "constraints": constraints} | notes


def _is_absent(value: Any) -> bool:
    """Empty, or one of the marks that pandas, R and databases leave in an empty cell."""
    return value is None or (isinstance(value, str | float) and str(value).strip().lower() in NOT_AVAILABLE)


def _number(column: Column, fields: Mapping[Field, Any], numerals: Numerals, optional: bool = False) -> float | None:
    value = fields.get(column, "")
    if value is None:
        return None
    if isinstance(value, str) and not value.strip():
        if optional:
            return None
        cure = "give its value" if column.kind == "variable" else "give its value, or NaN if the evaluation failed"
        raise ValueError(f"{column.name} is missing; {cure}, or remove the row")
    try:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise ValueError("is not a number")
        return numerals.read(value) if isinstance(value, str) else float(value)
    except (ValueError, OverflowError) as error:
        cause = "is too large" if isinstance(error, OverflowError) else error
        raise ValueError(f"{column.name} = {reprlib.repr(value)} {cause}") from None


def _is_finite(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _check_value(variable: Mapping[str, Any], value: float | None) -> None:
    if value is None or not math.isfinite(value):
        raise ValueError(f"{variable['name']} is not a finite number; give its value, or remove the row")
    if "values" in variable:
        objection = None if value in variable["values"] else "is not one of its listed values"
    elif not variable["low"] <= value <= variable["high"]:
        objection = f"is outside its bounds [{variable['low']}, {variable['high']}]"
    else:
        objection = "is not a whole number" if variable["integer"] and not value.is_integer() else None
    if objection:
        raise Outside(f"{variable['name']} = {value} {objection}; mend it, or skip such rows with --skip-outside")


def _error(value: Any, *, has_failed: bool) -> str | None:
    if has_failed and isinstance(value, str) and value:
        return value  # even "None", which is how some exceptions print
    if _is_absent(value):
        return "Imported as failed, with no reason given." if has_failed else None
    return str(value)


def _worker(value: Any) -> str | None:
    if value in (None, "") or (isinstance(value, float) and math.isnan(value)):
        return None
    if len(str(value)) > WORKER_LENGTH:
        raise ValueError(f"worker is over {WORKER_LENGTH} characters long; shorten it")
    return str(value)


def _info(value: Any) -> dict[str, Any] | None:
    if _is_absent(value):
        return None
    if isinstance(value, str) and value.lstrip().startswith("{"):
        with suppress(ValueError, RecursionError):
            value = json.loads(value)
    info = value if isinstance(value, dict) else {"note": value}
    if _is_deeper(info, NESTING):
        raise ValueError(f"info is nested more than {NESTING} levels deep; flatten it")
    kept = json.loads(json.dumps(info), parse_constant=lambda _: None)  # the server measures NaN as null
    if (size := len(json.dumps(kept, ensure_ascii=False).encode(errors="replace"))) > INFO_BYTES:
        raise ValueError(f"info has {size} bytes, over the limit of {INFO_BYTES}; give a file's path instead")
    return info


def _is_deeper(value: Any, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(_is_deeper(item, levels - 1) for item in items)
