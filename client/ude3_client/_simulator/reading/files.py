"""The files of a trial's folder that a name or a glob stands for, in the order in which they were written."""

import os
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from ude3_client._simulator.sites.supervisor import RECORDS, STDERR, STDOUT

PARAMS = "params.json"
_OURS = (STDOUT, STDERR, PARAMS, RECORDS.name)
_NUMBER = re.compile(r"([0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?)")


def is_glob(name: str) -> bool:
    return any(char in name for char in "*?[")


def find(folder: Path, name: str) -> list[str]:
    if os.path.isfile(folder / name):  # noqa: PTH113 - Path's raises for a long name
        return [name]
    paths = (path.relative_to(folder) for path in (folder.glob(name) if is_glob(name) else ()) if path.is_file())
    return sorted((path.as_posix() for path in paths if path.parts[0] not in _OURS), key=order)


def order(file: str) -> list[str | float]:
    """Numbers go by value, as the folders of OpenFOAM's restarts need: 0, 0.5, 20, 100."""
    return [float(part) if index % 2 else part for index, part in enumerate(_NUMBER.split(file))]


def are_one_series(files: Sequence[str]) -> bool:
    """Whether they differ only in numbers, so that one of them is the last."""
    return len({_NUMBER.sub("0", file) for file in files}) <= 1


def covers(name: Sequence[str], path: Sequence[str]) -> bool:
    """Whether a glob matches a path, both given by their parts."""
    if not name or not path:
        return not name and not path
    if name[0] == "**":
        return covers(name[1:], path) or covers(name, path[1:])
    return (path[0] == name[0] or fnmatchcase(path[0], name[0])) and covers(name[1:], path[1:])
