"""One row, from whatever source, as a result that the import route takes."""

import math
import re
import reprlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ude3_client._formats.layout import Column
from ude3_client._formats.rounding import snapped
from ude3_client._transfer.foreign import ARM, CONSTRAINT_LIST
from ude3_client._transfer.headers import EXPORT, Field
from ude3_client._transfer.notes import is_absent, read_error, read_info, read_worker
from ude3_client._transfer.numerals import Numerals
from ude3_client._transfer.states import state_of
from ude3_client._transfer.values import is_blank, number, objection, setting
from ude3_client._transfer.wanted import Wanted

Imported = dict[str, Any]


class Row(NamedTuple):
    """`further` holds the outputs that the session does not need. `tool` is as a `Header` has it."""

    fields: Mapping[Field, Any]
    numerals: Numerals
    further: Mapping[str, float | None]
    tool: str

    @property
    def was_outside(self) -> bool:
        """A design that its own session had marked as outside is history, and no mistake."""
        return self.tool == EXPORT and bool(self.fields.get("outside"))


Rows = Iterator[tuple[str, Callable[[], Row]]]  # each row's place, and the call that gives it


@dataclass
class Columns:
    """What became of a file's columns, in their order."""

    ignored: dict[str, None] = field(default_factory=dict)
    guessed: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)


class Skipped(Exception):
    """A row that holds no result. Its text is the count that it adds to."""


class Unusable(ValueError):
    """A fault of the whole table, which one row has shown."""


class Outside(ValueError):
    """A design that the session's variables do not allow."""


def read_design(row: Row, wanted: Wanted) -> list[float | str]:
    x = [
        setting(variable, row.fields.get(column, wanted.defaults.get(column, "")), row.numerals)
        for column, variable in wanted.variables.items()
    ]
    return x if row.was_outside else list(map(snapped, wanted.variables.values(), x))


def check_design(x: list[float | str], wanted: Wanted) -> None:
    for variable, value in zip(wanted.variables.values(), x, strict=True):
        if cause := objection(variable, value):
            raise Outside(
                f"{variable['name']} = {value!r:.200} {cause}; mend it, or skip such rows with --skip-outside"
            )


def read_result(row: Row, wanted: Wanted) -> Imported:
    """ValueError names what is wrong."""
    state, is_foreign = state_of(row.fields), row.tool not in ("", EXPORT)
    if state in ("open", "stopped", "predicted"):
        raise Skipped(state)
    if is_foreign and state == "failed":
        return _foreign_failure(row, wanted)
    error = None if is_foreign else read_error(row.fields.get("error"), has_failed=state == "failed")
    result: Imported = {"x": read_design(row, wanted)}
    values = _values(row, wanted, has_failed=error is not None)
    is_whole = len(values) == len(wanted.outputs) and all(map(math.isfinite, values.values()))
    if error is not None and state == "done" and is_whole and values:
        raise ValueError(
            f"it has all of its values and also the error {reprlib.repr(error)}; give it the state failed, or "
            "rename the error column if that is no reason for a failure"
        )
    if state == "retracted":
        reason = row.fields.get("retracted")
        result["retracted"] = reason if isinstance(reason, str) and reason.strip() else "Imported as retracted."
    notes = {"error": error, "info": read_info(row.fields.get("info")), "worker": read_worker(row.fields.get("worker"))}
    return result | {"outputs": {**_outputs(values, wanted), **row.further}} | notes


def _foreign_failure(row: Row, wanted: Wanted) -> Imported:
    """Whatever values it has are partial ones, and are left out."""
    try:
        x = read_design(row, wanted)
    except ValueError:
        raise Skipped("stopped") from None  # it failed before it had a whole design
    reason = read_error(row.fields.get("error"), has_failed=True) or ""
    return {
        "x": x,
        "outputs": {},
        "error": reason.strip().rpartition("\n")[2] if reason.startswith("Traceback") else reason,
    }


def _values(row: Row, wanted: Wanted, *, has_failed: bool) -> dict[Column, float]:
    """The needed outputs but those that were never told, which only a program's own table may leave empty."""
    cells = {column: row.fields.get(column, "") for column in wanted.outputs}
    if row.tool == "Ax":
        _refuse_relative(row, cells)
    if not is_absent(row.fields.get(CONSTRAINT_LIST)):  # Optuna leaves it empty for a trial that set none
        listed = re.findall(r"[^\s,()\[\]]+", re.sub(r"np\.\w+", "", str(row.fields[CONSTRAINT_LIST])))
        if len(listed) != len(wanted.constraints):
            raise ValueError(f"it lists {len(listed)} constraints, where the session has {len(wanted.constraints)}")
        cells.update(zip(wanted.constraints, listed, strict=True))
    values = {each: number(each.name, cell, row.numerals) for each, cell in cells.items() if not is_blank(cell)}
    has_failed |= not all(math.isfinite(values.get(each, 0)) for each in wanted.objectives)
    for column in wanted.outputs:
        if column not in values and row.tool == "Xopt":  # which saves NaN as an empty cell
            values[column] = math.nan
        elif column not in values and not (has_failed or row.tool):
            raise ValueError(
                f"{column.name} is missing; give its value, or NaN if the evaluation failed, or remove the row"
            )
    return values


def _refuse_relative(row: Row, cells: Mapping[Column, Any]) -> None:
    """A spreadsheet makes numbers of the per cent, and then only the baseline's zeros show what they are."""
    cure = 'save the values themselves, with client._experiment.to_df().to_csv("ax.csv")'
    for column, cell in cells.items():
        if str(cell).rstrip().endswith("%"):
            raise Unusable(f"Ax has written {column.name} in per cent relative to a baseline; {cure}")
    if (arm := str(row.fields.get(ARM))) in ("baseline", "status_quo"):
        told = [number(column.name, cell, row.numerals) for column, cell in cells.items() if not is_blank(cell)]
        if told and not any([*told, *row.further.values()]):
            raise Unusable(
                f"every metric of the arm {arm!r} is 0, as when Ax writes them relative to a baseline; {cure}. "
                "If these are the values, rename that arm"
            )


def _outputs(values: dict[Column, float], wanted: Wanted) -> dict[str, float]:
    outputs = {column.name: value for column, value in values.items() if column not in wanted.twins}
    for twin in wanted.twins:
        if twin in values or twin.name in outputs:
            outputs[twin.qualified] = values.get(twin, math.nan)
    return outputs
