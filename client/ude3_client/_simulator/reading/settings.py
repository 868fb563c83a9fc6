"""Checks the settings of a `[simulator]` table that say what to read."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.inputs.template import suggestion
from ude3_client._simulator.reading.documents import parse_path
from ude3_client._simulator.reading.files import PARAMS
from ude3_client._simulator.reading.take import TAKES

KEYS = ("output", "outputs", "patterns", "fail_on", "require")
MOST_LAST = 1_000_000
_SOURCE_KEYS = ("file", "column", "under", "pattern", "path", "take", "last")


@dataclass(frozen=True)
class Source:
    """Where one output is. With no column, pattern or path, it is found by its name."""

    file: str
    column: str | int | None = None
    under: re.Pattern[str] | None = None
    pattern: re.Pattern[str] | None = None
    path: str | None = None
    take: str | None = None
    last: int | None = None

    @property
    def tail(self) -> int | None:
        """How many of the last rows or matches decide the value, or None if all do."""
        return 1 if self.take in (None, "last") else self.last

    @property
    def rule(self) -> str:
        """The same text for as long as the same settings are given."""
        given = {key: getattr(value, "pattern", value) for key, value in vars(self).items() if value is not None}
        return ", ".join(f"{key} = {value!r}" for key, value in given.items() if (key, value) != ("take", "last"))

    @property
    def needs_order(self) -> bool:
        return self.tail is not None or self.take == "first"


def parse_file(value: object, where: str) -> str:
    if not isinstance(value, str) or not value.strip() or "\0" in value:
        cure = "; to read several, give each output its file under [simulator.outputs]" * isinstance(value, list)
        raise InvalidRequest(f'{where} must be one path, such as "results.txt"{cure}')
    path = Path(os.path.normpath(value))
    if path.is_absolute() or path.parts[:1] in ((), ("..",)) or path == Path(PARAMS) or "{{" in value:
        raise InvalidRequest(
            f"{where} is {value!r}; give the fixed name of a file that the simulator writes "
            "in the folder where it is started, or a glob such as 'out/*.dat'"
        )
    if any("**" in part and part != "**" for part in path.parts) or path.name == "**":
        raise InvalidRequest(f"{where} is {value!r}; ** stands only for folders, as in '**/forces.dat'")
    return path.as_posix()


def parse_signs(table: Mapping[str, Any], key: str) -> list[re.Pattern[str]]:
    value = table.get(key, [])
    if not isinstance(value, str | list):
        raise InvalidRequest(f"simulator.{key} must be a list of regular expressions, such as ['^End$']")
    signs = [_compile(each, f"simulator.{key}") for each in ([value] if isinstance(value, str) else value)]
    for sign in signs:
        if sign.search("") and sign.search("x"):
            raise InvalidRequest(f"simulator.{key} has '{sign.pattern}', which matches any text; write \\| for a bar")
    return signs


def parse_sources(table: Mapping[str, Any], output: str) -> dict[str, Source]:
    patterns, outputs = table.get("patterns", {}), table.get("outputs", {})
    if not isinstance(patterns, dict) or not all(isinstance(each, str) for each in patterns.values()):
        raise InvalidRequest(
            r"simulator.patterns must be a table of regular expressions, such as stress = 'Mises\s+(\S+)'"
        )
    if not isinstance(outputs, dict):
        raise InvalidRequest('simulator.outputs must be a table of lines such as drag = { column = "CD" }')
    if twice := patterns.keys() & outputs.keys():
        raise InvalidRequest(f"{min(twice)} is in both simulator.patterns and simulator.outputs; keep one")
    return {
        **{
            name: Source(output, pattern=_capture(each, f"simulator.patterns.{name}"))
            for name, each in patterns.items()
        },
        **{name: _source(each, f"simulator.outputs.{name}", output) for name, each in outputs.items()},
    }


def _source(entry: object, where: str, output: str) -> Source:
    if not isinstance(entry, dict):
        raise InvalidRequest(f'{where} must be a table, such as {{ file = "history.csv", column = "CD" }}')
    for key, value in entry.items():
        if key not in _SOURCE_KEYS:
            cure = "put a name with a dot in quotes" if isinstance(value, dict) else suggestion(key, _SOURCE_KEYS)
            raise InvalidRequest(f"{where} has no setting {key!r}; {cure}")
    if len(ways := [key for key in ("column", "pattern", "path") if key in entry]) > 1:
        raise InvalidRequest(f"{where} has both {ways[0]} and {ways[1]}; give one")
    column, path, take, last = (entry.get(key) for key in ("column", "path", "take", "last"))
    if not (column is None or (isinstance(column, str) and column.strip()) or (type(column) is int and column >= 1)):
        raise InvalidRequest(f"{where}.column must be a header's name, or a number from 1")
    if "under" in entry and column is None:
        raise InvalidRequest(f"{where}.under picks a table, so it needs a column")
    if not (path is None or (isinstance(path, str) and parse_path(path))):
        raise InvalidRequest(f'{where}.path must be keys and indices, such as "results.parts[0].mass"')
    if take is not None and take not in TAKES:
        raise InvalidRequest(f"{where}.take cannot be {take!r}; choose from {', '.join(TAKES)}")
    if not (last is None or (type(last) is int and 1 <= last <= MOST_LAST)):
        raise InvalidRequest(f"{where}.last must be a whole number from 1 to {MOST_LAST:,}")
    return Source(
        parse_file(entry["file"], f"{where}.file") if "file" in entry else output,
        column.strip() if isinstance(column, str) else column,
        _compile(entry["under"], f"{where}.under") if "under" in entry else None,
        _capture(entry["pattern"], f"{where}.pattern") if "pattern" in entry else None,
        path,
        take,
        last,
    )


def _compile(pattern: object, where: str) -> re.Pattern[str]:
    if not isinstance(pattern, str):
        raise InvalidRequest(f"{where} needs a regular expression in quotes, not {pattern!r}")
    if "\b" in pattern:
        raise InvalidRequest(f"{where} holds a backspace; put text with backslashes in single quotes")
    try:
        return re.compile(pattern, re.MULTILINE)
    except (re.error, OverflowError, RecursionError) as error:
        raise InvalidRequest(f"{where} is not a regular expression: {error}") from None


def _capture(pattern: object, where: str) -> re.Pattern[str]:
    compiled = _compile(pattern, where)
    if compiled.groups != 1:
        raise InvalidRequest(
            f"{where} has {compiled.groups} groups; "
            r"it needs one, such as (\S+), around the number. Write any others as (?:...)"
        )
    return compiled
