"""Reads a study file: a session's definition, and the `[simulator]` table."""

import math
import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, TypeGuard

from ude3_client._errors import InvalidRequest
from ude3_client._formats.text import read_text
from ude3_client._simulator.inputs.template import suggestion
from ude3_client._simulator.reading import KEYS as READING_KEYS

MAX_STUDY_BYTES = 16 << 20


@dataclass(frozen=True)
class Settings:
    """The `[simulator]` table."""

    command: list[str]
    templates: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    timeout_seconds: float | None = None
    background: str = "watch"
    protocol: str | None = None
    dakota: dict[str, Any] = field(default_factory=dict)
    folder: str | None = None
    keep: str = "best"
    reading: dict[str, Any] = field(default_factory=dict)  # the keys that `Reader` checks


@dataclass(frozen=True)
class Study:
    path: Path
    definition: dict[str, Any]
    settings: Settings
    scheduler: Any = None  # the `[scheduler]` table, unchecked

    @property
    def database(self) -> Path:
        return self.path.with_suffix(".db")

    @property
    def runs(self) -> Path:
        """The folder that holds the trials' folders."""
        parent = self.path.parent / Path(self.settings.folder or ".").expanduser()
        return parent / self.path.with_suffix(".runs").name

    def folder_of(self, session_uid: str) -> Path:
        """A session that is made anew, under the same name, never meets the old one's folders."""
        return self.runs / session_uid[:8]


def load_study(path: Path) -> Study:
    """Check the `[simulator]` table. The definition is the server's to check."""
    definition = read_toml(path)
    table, scheduler = definition.pop("simulator", None), definition.pop("scheduler", None)
    if not isinstance(table, dict) or "command" not in table:
        raise InvalidRequest(f'{path} needs a [simulator] table with a line such as command = ["./solver"]')
    reading = {key: table.pop(key) for key in READING_KEYS if key in table}
    for key, value in table.items():
        if key in _DEFINITION_KEYS:
            raise InvalidRequest(f"{path}: {key} stands under [simulator]; move it above the first table")
        if key not in _SETTINGS:
            known = [*_SETTINGS, *READING_KEYS]
            raise InvalidRequest(f"{path}: [simulator] has no setting {key!r}; {suggestion(key, known)}")
        is_valid, expected = _SETTINGS[key]
        if not is_valid(value):
            raise InvalidRequest(f"{path}: simulator.{key} must be {expected}")
    if "dakota" in table and "protocol" not in table:
        raise InvalidRequest(f'{path}: [simulator.dakota] has no effect without protocol = "dakota" under [simulator]')
    definition.setdefault("name", default_name(path))
    return Study(path.absolute(), definition, Settings(**table, reading=reading), scheduler)


def default_name(path: Path) -> str:
    """The session's name, for a study file that gives none."""
    return re.sub(r"[^A-Za-z0-9._-]+", "-", path.stem).strip(".-")[:64] or "study"


def read_toml(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > MAX_STUDY_BYTES:
            raise InvalidRequest(f"{path} is over {MAX_STUDY_BYTES >> 20} MB, too large for a study file")
        text = read_text(path)
    except OSError as error:
        raise InvalidRequest(f"cannot read the study file {path}: {error.strerror}") from None
    try:
        document = tomllib.loads(text)
        if isinstance(stop := document.get("stop"), dict) and isinstance(stop.get("deadline"), date):
            stop["deadline"] = stop["deadline"].isoformat()
        _refuse_what_json_lacks(document, path.name)
    except tomllib.TOMLDecodeError as error:
        raise InvalidRequest(f"{path} is not valid TOML: {error}{_toml_hint(text, str(error))}") from None
    except (RecursionError, ValueError):
        raise InvalidRequest(f"{path} nests too deeply or holds too long a number") from None
    return document


def _toml_hint(text: str, complaint: str) -> str:
    place = re.search(r"at line (\d+)", complaint)
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    hint = next((f"; {cure}" for sign, cure in _TOML_CURES.items() if re.search(sign, line)), "")
    return f": {line.strip()[:120]!r}{hint}"


def _refuse_what_json_lacks(value: object, where: str) -> None:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            _refuse_what_json_lacks(item, f"{where}: {key}")
    elif isinstance(value, float) and not math.isfinite(value):
        raise InvalidRequest(f"{where} is {value}; give a finite number, or leave it out")
    elif not isinstance(value, str | int | float):
        raise InvalidRequest(f"{where} is a date or time; put it in quotes")


def _is_text(value: object) -> TypeGuard[str]:
    return isinstance(value, str) and "\0" not in value


def _is_path(value: object) -> bool:
    return _is_text(value) and bool(value.strip())


def _is_list(value: object, is_item: Callable[[object], bool]) -> TypeGuard[list[Any]]:
    return isinstance(value, list) and all(map(is_item, value))


_SETTINGS: dict[str, tuple[Callable[[Any], bool], str]] = {
    "command": (
        lambda value: _is_list(value, _is_text) and any(value[:1]),
        'a list of texts, one for each word, such as ["solver", "-n", "4"]',
    ),
    "templates": (lambda value: _is_list(value, _is_path), 'a list of paths, such as ["model.inp"]'),
    "files": (lambda value: _is_list(value, _is_path), 'a list of paths, such as ["mesh.msh"]'),
    "timeout_seconds": (lambda value: type(value) in (int, float) and value > 0, "a number above 0"),
    "background": (lambda value: value in ("watch", "wait", "end"), '"watch", "wait" or "end"'),
    "protocol": (lambda value: value == "dakota", '"dakota", or be left out'),
    "dakota": (lambda value: isinstance(value, dict), "a table, headed [simulator.dakota]"),
    "folder": (_is_path, 'one path, such as "/scratch/me"'),
    "keep": (lambda value: value in ("best", "all"), '"best" or "all"'),
}
_DEFINITION_KEYS = {
    *("name", "variables", "objective", "objectives", "constraints", "budget", "seed", "starting_points"),
    *("algorithm", "schedule", "lease_seconds", "max_attempts", "noisy", "stop", "renamed", "sentinels"),
}
_TOML_CURES = {
    "[“”‘’]": "replace its curly quotes with straight ones",
    "[\xa0\u200b\u202f]": "replace its invisible character with a plain space",
    r'"[^"]*\\': "put text with backslashes in single quotes",
    r"=\s*-?\d+,\d": "write numbers with a decimal point",
    r"[=\[,]\s*-?(?:\.\d|\d+\.(?!\d))": "write a digit on both sides of a decimal point",
}
