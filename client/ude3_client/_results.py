"""A result as the server is told it."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

from ude3_client._plain import plain
from ude3_client._records import Result, Trial

INFO_BYTES = 16 * 2**10  # the server's limits, met here so that an extra never costs the result
ERROR_LENGTH = 4_000
BODY_BYTES = 2**24
_BESIDE_THE_VALUES = 64_000  # bytes, with the largest info and error


def message(result: Result) -> dict[str, Any]:
    """A result as the tell route takes it."""
    told = reference(result.trial)
    if result.objective is not None or result.outputs is None:
        told["objective"] = scalar(plain(result.objective))
    if result.outputs is not None:
        told["outputs"] = {name: scalar(value) for name, value in plain(dict(result.outputs)).items()}
    if result.params:
        told["params"] = plain(dict(result.params))
    if isinstance(result.trial, Trial) and result.trial.checksum is not None:
        told["checksum"] = result.trial.checksum
    if (constraints := plain(result.constraints)) is not None:
        told["constraints"] = [constraints] if is_number(constraints) else constraints
    if result.error is not None:
        error = str(result.error)
        told["error"] = error if len(error) <= 2 * ERROR_LENGTH else error[:ERROR_LENGTH] + error[-ERROR_LENGTH:]
    if result.info:
        told["info"] = _within_limit(plain(result.info))
    return told


def for_first_release(told: dict[str, Any], definition: Mapping[str, Any]) -> dict[str, Any]:
    """A message as a server of version 0.1 takes it. What that has no place for goes into `info`."""
    told = dict(told)
    outputs = dict(told.pop("outputs", None) or {})
    if (objective := definition["objective"]["name"]) in outputs:
        told["objective"] = outputs[objective]
    names = [constraint["name"] for constraint in definition["constraints"]]
    if constraints := {name: outputs[name] for name in names if name in outputs}:
        told["constraints"] = constraints
        if not all(is_number(value) and math.isfinite(value) for value in constraints.values()):
            told["constraints"] = dict.fromkeys(names) | constraints  # it has failed, so the others may be absent
            told.setdefault("objective", None)
    extras = {name: outputs[name] for name in outputs.keys() - {objective, *names}}
    if params := told.pop("params", None):
        extras["simulated"] = params
    return told | {"info": _within_limit(told.get("info", {}) | extras)} if extras else told


def first_batch(results: Iterable[Result]) -> list[Result]:
    """As many results from the start as surely fit the server's limit on a body."""
    batch: list[Result] = []
    room = BODY_BYTES
    for result in results:
        for values in (result.outputs, result.constraints, result.params):
            if isinstance(values, Mapping):
                room -= sum(len(json.dumps(str(name))) + 30 for name in values)
            elif isinstance(listed := plain(values), list):
                room -= 30 * len(listed)
        if (room := room - _BESIDE_THE_VALUES) < 0 and batch:
            break
        batch.append(result)
    return batch


def reference(trial: Trial | int) -> dict[str, Any]:
    return {"id": trial.id, "attempt": trial.attempt} if isinstance(trial, Trial) else {"id": plain(trial)}


def scalar(value: Any) -> Any:
    return value[0] if isinstance(value, list) and len(value) == 1 else value  # an array of one element


def is_number(value: Any) -> bool:
    return type(value) is float or (type(value) is int and abs(value) < 10**308)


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
