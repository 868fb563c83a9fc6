"""From what a simulation returned to what the server is told."""

import difflib
import json
import math
import reprlib
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._plain import plain
from ude3_client._records import Result, Trial

INFO_BYTES = 16 * 2**10  # the server's limits, met here so that an extra never costs the result
ERROR_LENGTH = 4_000


def message(result: Result) -> dict[str, Any]:
    """A result as the tell route takes it."""
    told = reference(result.trial)
    if result.objective is not None or result.outputs is None:
        told["objective"] = _scalar(plain(result.objective))
    if result.outputs is not None:
        told["outputs"] = {name: _scalar(value) for name, value in plain(dict(result.outputs)).items()}
    if result.params:
        told["params"] = plain(dict(result.params))
    if isinstance(result.trial, Trial) and result.trial.checksum is not None:
        told["checksum"] = result.trial.checksum
    if (constraints := plain(result.constraints)) is not None:
        told["constraints"] = [constraints] if _is_number(constraints) else constraints
    if result.error is not None:
        error = str(result.error)
        told["error"] = error if len(error) <= 2 * ERROR_LENGTH else error[:ERROR_LENGTH] + error[-ERROR_LENGTH:]
    if result.info:
        told["info"] = _within_limit(plain(result.info))
    return told


def reference(trial: Trial | int) -> dict[str, Any]:
    return {"id": trial.id, "attempt": trial.attempt} if isinstance(trial, Trial) else {"id": plain(trial)}


def interpret(trial: Trial, returned: Any, objective: str, constraints: list[str]) -> Result:
    """Raises InvalidRequest if what `simulate` returned, made plain, does not fit the session."""
    if returned is None:
        return Result(trial, error="simulate returned None. Is a `return` missing?")
    values = returned if isinstance(returned, dict) else {objective: returned}
    names = [objective, *constraints]
    numbers = [_scalar(values.get(name)) for name in names]
    has_failed = objective in values and not _is_finite(numbers[0])
    for name, number in zip(names, numbers, strict=True):
        if number is not None and not _is_number(number):
            raise _misfit(returned, f"{name!r} is not a number", names)
        if name not in values and not has_failed:
            close = difflib.get_close_matches(name, values.keys() - names, n=1)
            raise _misfit(returned, f"{name!r} is missing" + "".join(f" (is {key!r} meant?)" for key in close), names)
    extras = {key: values[key] for key in values if key not in names} if len(values) > 1 else None
    return Result(trial, numbers[0], numbers[1:], info=extras)


def failure_of(result: Result) -> str | None:
    """Why an interpreted result is a failed trial, or None."""
    if result.error is None and not all(map(_is_finite, [result.objective, *result.constraints])):
        return f"A value is not a finite number: objective {result.objective}, constraints {result.constraints}"
    return result.error


def _misfit(returned: Any, fault: str, names: list[str]) -> InvalidRequest:
    shown = reprlib.Repr()
    shown.maxdict = shown.maxlist = 50
    return InvalidRequest(
        f"simulate returned {shown.repr(returned)}, where {fault}. Return a dict with a number for each of "
        f"{shown.repr(names)}; None or NaN marks a value that could not be computed."
    )


def _scalar(value: Any) -> Any:
    return value[0] if isinstance(value, list) and len(value) == 1 else value  # an array of one element


def _is_number(value: Any) -> bool:
    return type(value) is float or (type(value) is int and abs(value) < 10**308)


def _is_finite(value: Any) -> bool:
    return _is_number(value) and math.isfinite(value)


def _size(info: dict[str, Any]) -> int:
    """At least what the server counts, which stores NaN as null."""
    return len(json.dumps(info).replace("NaN", "null"))


def _within_limit(info: dict[str, Any]) -> dict[str, Any]:
    """Keeps the smallest entries that fit, and says that others were left out."""
    if not isinstance(info, dict) or _size(info) <= INFO_BYTES:
        return info
    kept, room = {}, INFO_BYTES - 1000
    for size, key in sorted((_size({key: value}), key) for key, value in info.items()):
        room -= size
        if room >= 0:
            kept[key] = info[key]
    names = json.dumps([key for key in info if key not in kept])[:400]
    return kept | {"left_out": f"over the limit of {INFO_BYTES} bytes: {names}"}
