"""Saving and restoring a tree of dataclasses exactly, without pickle.

The record is a JSON header, a newline, and the bytes of the arrays that the header describes. Field
names are part of this format: renaming, adding or reshaping one needs a new VERSION and an upgrade.
A dataclass may have two methods for that: `from_version_1` rewrites its saved fields before they are set, and
`upgrade` fills in afterwards what an older record lacks.
"""

import json
import math
from dataclasses import field, fields, is_dataclass
from typing import Any

import numpy as np

VERSION = 2


def constant() -> Any:
    """Marks a field that comes from the problem's definition, and is therefore not saved."""
    return field(metadata={"constant": True})


def save(root: object) -> bytes:
    buffers: list[bytes] = []

    def describe(value: Any) -> Any:
        if is_dataclass(value):
            return {name: describe(getattr(value, name)) for name in _saved_fields(value)}
        if isinstance(value, np.ndarray):
            buffers.append(value.tobytes())
            return [value.dtype.str, value.shape]
        if isinstance(value, np.random.Generator):
            return value.bit_generator.state
        return value

    header = json.dumps({"version": VERSION, "state": describe(root)})
    return b"".join([header.encode(), b"\n", *buffers])


def restore(root: object, record: bytes) -> None:
    """Overwrites `root`, a fresh object of the same definition, with what was saved."""
    version, tree = _load(record)

    def rebuild(fresh: Any, saved: Any) -> Any:
        if is_dataclass(fresh):
            if version == 1 and hasattr(fresh, "from_version_1"):
                saved = fresh.from_version_1(saved)
            for name, value in saved.items():
                setattr(fresh, name, rebuild(getattr(fresh, name), value))
            if hasattr(fresh, "upgrade"):
                fresh.upgrade()
            return fresh
        if isinstance(fresh, np.ndarray):
            return saved.astype(fresh.dtype)
        if isinstance(fresh, np.random.Generator):
            fresh.bit_generator.state = saved
            return fresh
        return saved

    rebuild(root, tree)


def _load(record: bytes) -> tuple[int, Any]:
    """The record's version, and its header with each array in the place of its description."""
    offset = record.index(b"\n") + 1
    header = json.loads(record[:offset])
    if header["version"] > VERSION:
        raise ValueError(f"This state has format {header['version']}, from a newer release. Upgrade ude3.")

    def load(saved: Any) -> Any:
        nonlocal offset
        match saved:
            case dict():
                return {name: load(value) for name, value in saved.items()}
            case [str(dtype), list(shape)]:
                array = np.frombuffer(record, dtype, math.prod(shape), offset)
                offset += array.nbytes
                return array.reshape(shape)
        return saved

    return header["version"], load(header["state"])


def _saved_fields(instance: Any) -> list[str]:
    return [each.name for each in fields(instance) if not each.metadata.get("constant")]
