"""Checks the settings of a `[simulator]` table that say what to read."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.inputs.template import suggestion
from ude3_client._simulator.reading.documents import parse_path
from ude3_client._simulator.reading.files import PARAMS
from ude3_client._simulator.reading.function import Function, parse_function

KEYS = ("output", "outputs", "patterns", "fail_on", "require")
MOST_LAST = 1_000_000
MOST_WRAP = 40
TAKES = ("last", "first", "min", "max", "absmax", "mean", "sum", "integral")
_WAYS = ("column", "pattern", "path", "function")
_TABLE_KEYS = ("under", "start", "end", "skip", "wrap", "totals", "along", "weight")
_SOURCE_KEYS = ("file", *_WAYS, "take", "last", *_TABLE_KEYS)


@dataclass(frozen=True)
class Source:
    """Where one output is. With no column, pattern, path or function, it is found by its name."""

    file: str
    column: str | int | None = None
    under: re.Pattern[str] | None = None
    pattern: re.Pattern[str] | None = None
    path: str | None = None
    take: str | None = None
    last: int | None = None
    start: re.Pattern[str] | None = None
    end: re.Pattern[str] | None = None
    skip: re.Pattern[str] | None = None
    wrap: int | None = None
    totals: bool | None = None
    along: str | int | None = None
    weight: str | int | None = None
    function: Function | None = None

    @property
    def combines_rows(self) -> bool:
        return self.take not in (None, "first", "last")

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
        return self.tail is not None or self.take == "first" or self.along is not None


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


def parse_sources(table: Mapping[str, Any], output: str, home: Path) -> dict[str, Source]:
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
        **{name: _source(each, f"simulator.outputs.{name}", output, home) for name, each in outputs.items()},
    }


def _source(entry: object, where: str, output: str, home: Path) -> Source:
    if not isinstance(entry, dict):
        raise InvalidRequest(f'{where} must be a table, such as {{ file = "history.csv", column = "CD" }}')
    _check_keys(entry, where)
    _check_take(entry, where)
    path, wrap, totals = (entry.get(key) for key in ("path", "wrap", "totals"))
    if not (path is None or (isinstance(path, str) and parse_path(path))):
        raise InvalidRequest(f'{where}.path must be keys and indices, such as "results.parts[0].mass"')
    if not (wrap is None or (type(wrap) is int and 1 <= wrap <= MOST_WRAP)):
        raise InvalidRequest(f"{where}.wrap must be the number of lines that one row takes, from 1 to {MOST_WRAP}")
    if not (totals is None or isinstance(totals, bool)):
        raise InvalidRequest(f"{where}.totals must be false, to say that no row is a total; to name one, use skip")
    parsers: dict[str, Callable[[object, str], Any]] = {
        "file": parse_file,
        "pattern": _capture,
        "function": partial(parse_function, home=home),
        **dict.fromkeys(("column", "along", "weight"), _column),
        **dict.fromkeys(("start", "end", "skip"), _line_pattern),
        "under": _compile,
    }
    parsed = {key: parsers[key](value, f"{where}.{key}") for key, value in entry.items() if key in parsers}
    return Source(**{"file": output, **entry, **parsed})


def _check_keys(entry: dict[str, Any], where: str) -> None:
    for key, value in entry.items():
        if key not in _SOURCE_KEYS:
            cure = "put a name with a dot in quotes" if isinstance(value, dict) else suggestion(key, _SOURCE_KEYS)
            raise InvalidRequest(f"{where} has no setting {key!r}; {cure}")
        if key in _TABLE_KEYS and "column" not in entry:
            raise InvalidRequest(f"{where}.{key} is about a table, so it needs a column")
    for rivals in (_WAYS, ("along", "weight")):
        if len(given := [key for key in rivals if key in entry]) > 1:
            raise InvalidRequest(f"{where} has both {given[0]} and {given[1]}; give one")


def _check_take(entry: dict[str, Any], where: str) -> None:
    take, last = entry.get("take"), entry.get("last")
    if take is not None and take not in TAKES:
        raise InvalidRequest(f"{where}.take cannot be {take!r}; choose from {', '.join(TAKES)}")
    if not (last is None or (type(last) is int and 1 <= last <= MOST_LAST)):
        raise InvalidRequest(f"{where}.last must be a whole number from 1 to {MOST_LAST:,}")
    if take == "integral" and "along" not in entry:
        raise InvalidRequest(f'{where} needs the column to integrate along, such as along = "time"')
    for key, takes in {"along": ("mean", "integral"), "weight": ("mean", "sum")}.items():
        if key in entry and take not in takes:
            raise InvalidRequest(f'{where}.{key} needs take = "{takes[0]}" or "{takes[1]}"')


def _column(column: object, where: str) -> str | int:
    if isinstance(column, str) and column.strip():
        return column.strip()
    if type(column) is int and column >= 1:
        return column
    raise InvalidRequest(f"{where} must be a header's name, or a number from 1")


def _line_pattern(patterns: object, where: str) -> re.Pattern[str]:
    """One regular expression, or a list of which any may match."""
    each = [_compile(one, where).pattern for one in (patterns if isinstance(patterns, list) else [patterns])]
    compiled = _compile("|".join(each), where)
    if compiled.search("") and compiled.search("x") and compiled.search("1"):
        raise InvalidRequest(f"{where} is '{compiled.pattern}', which matches every line; write \\| for a bar")
    return compiled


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
