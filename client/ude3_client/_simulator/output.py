"""Finds named values in a simulator's output: in JSON, in `name = value` lines, or by pattern."""

import difflib
import json
import re
import string
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

from ude3_client._simulator.reading.log import WHOLE_FILE_BYTES, Window, windows
from ude3_client._simulator.reading.number import parse_number

# A label opens a line or a field. After a word it is part of another name, as in `allowable stress`.
_FIELD_START = re.compile(r"(?:^\W*|[,;:|(\[{\])>]\s*|(?:[0-9]\.?|\bINFO)\s|\s\s|\t)$")
_SEPARATOR = re.compile(r"[^\S\n]*[=:]")
_LABEL = re.compile(r'\b(\w{1,200})"?[^\S\n]{0,80}[=:]')
_TAIL = 50_000  # characters searched for a misspelt name
_JSON_KEY_END = re.compile(r'"\s*:')
_JSON = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, strict=False)
_NUMBER_HEAD = re.compile(r"(?:[0-9.][EeDd][+-]?|[0-9]\.?|(?<![\w-])[-\N{MINUS SIGN}]\.?)$")
_NUMBER_TAIL = re.compile(r"(?:\w|[.,#'\xa0\u202f][\w#])\S*")


@dataclass(frozen=True)
class Reading:
    """A name's value, or else the problem with it, and the line that it came from, if any."""

    value: float | None = None
    problem: str = ""
    line_number: int | None = None
    line: str = ""
    is_misspelt: bool = False


def read_output(path: Path, names: Sequence[str], patterns: Mapping[str, re.Pattern[str]]) -> dict[str, Reading]:
    """Read each name's last value. If that one is garbled, no earlier one stands in for it."""
    folded = [name.lower() for name in names]
    found: dict[str, Reading] = {}
    near_misses: dict[str, Reading] = {}
    tail = ""
    for window in windows(path):
        tail = window.text[-_TAIL:]
        for name in names:
            if name in patterns:
                reading = _last_match(window, patterns[name])
            else:
                reading = _last_labelled(window, name, any_case=folded.count(name.lower()) == 1)
            if reading:
                found[name] = reading
            elif name not in found and name not in patterns:
                near_misses.update(_near_miss(window, name))
    for name in set(names) - found.keys() - patterns.keys():
        near_misses.update(_misspelling(name, folded, tail))
    return {name: found.get(name) or near_misses.get(name) or _missing(name, patterns) for name in names}


def _misspelling(name: str, taken: Sequence[str], text: str) -> dict[str, Reading]:
    """A label that is nearly the name, and no sibling of it as `stress2` is of `stress1`."""
    stem = name.lower().rstrip(string.digits)
    labels = {label.lower() for label in _LABEL.findall(text)}.difference(taken)
    close = difflib.get_close_matches(
        name.lower(), [each for each in labels if each.rstrip(string.digits) != stem], 1, 0.85
    )
    if not close:
        return {}
    problem = f"there is no line '{name} = NUMBER'; did you mean {close[0]!r}? If not, give {name} a pattern"
    return {name: Reading(problem=problem, is_misspelt=True)}


def _missing(name: str, patterns: Mapping[str, re.Pattern[str]]) -> Reading:
    if name in patterns:
        return Reading(problem=f"nothing matches its pattern '{patterns[name].pattern}'")
    return Reading(problem=f"there is no line '{name} = NUMBER'")


def _near_miss(window: Window, name: str) -> dict[str, Reading]:
    position = next(window.mentions(name), None)
    if position is None:
        return {}
    problem = f"there is no line '{name} = NUMBER'; if this is the one, add a pattern for it"
    return {name: _refusal(window, position, problem)}


def _refusal(window: Window, position: int, problem: str) -> Reading:
    return Reading(None, problem, window.line_number(position), window.quote(position))


def _reading(window: Window, position: int, text: str) -> Reading:
    try:
        return Reading(parse_number(text), "", window.line_number(position), window.quote(position))
    except ValueError as doubt:
        return _refusal(window, position, str(doubt))


def _last_labelled(window: Window, name: str, *, any_case: bool) -> Reading | None:
    if not window.may_label(name):
        return None
    text, unread = window.text, window.stop
    spelling = re.compile(re.escape(name), re.IGNORECASE if any_case else 0)
    for position in window.mentions(name):
        if position >= unread or not spelling.match(text, position):
            continue
        end = position + len(name)
        is_key = text[position - 1 : position] == '"' and _JSON_KEY_END.match(text, end)
        separator = _SEPARATOR.match(text, end)
        if not is_key and not (separator and _FIELD_START.search(window.before(position))):
            continue
        if enclosing := _enclosing_object(window, position):
            unread, members = enclosing
            if values := [value for key, value in members.items() if spelling.fullmatch(key)]:
                return _reading(window, position, values[-1] if isinstance(values[-1], str) else "?")
        elif separator:
            return _reading(window, position, window.after(separator.end()))
        else:
            return _refusal(window, position, f"it is not in a valid JSON object of up to {WHOLE_FILE_BYTES >> 20} MB")
    return None


def _enclosing_object(window: Window, position: int) -> tuple[int, dict[str, Any]] | None:
    """The start and members of the outermost JSON object around `position`."""
    text = window.text
    line_start = text.rfind("\n", 0, position) + 1
    for opening_line in (0, text.rfind("\n{", 0, position), line_start):
        start = text.find("{", max(opening_line, 0), position)
        with suppress(ValueError, RecursionError):
            members, end = _JSON.raw_decode(text, start) if start >= 0 else ({}, 0)
            if end > position:
                constraints = members.get("constraints")  # as in the body of a tell
                return start, (constraints if isinstance(constraints, dict) else {}) | members
    return None


def _last_match(window: Window, pattern: re.Pattern[str]) -> Reading | None:
    matches = takewhile(lambda match: match.start() < window.stop, pattern.finditer(window.text, window.start))
    for match in deque(matches, maxlen=1):
        position = max(match.start(1), match.start())
        reading = _reading(window, position, match[1] or "")
        if reading.value is not None and _cuts_a_number(window, match, reading.value):
            return _refusal(window, position, f"its pattern takes only {match[1]!r} of the value; use (\\S+)")
        return reading
    return None


def _cuts_a_number(window: Window, match: re.Match[str], value: float) -> bool:
    """Whether the group left out a sign, digits, an exponent or a suffix, as `([0-9.]+)` does."""
    if match[1][0] in "0123456789." and _NUMBER_HEAD.search(window.before(match.start(1))):
        return True
    tail = _NUMBER_TAIL.match(window.text, match.end(1))
    if not tail or match.end() > match.end(1) or (tail[0][0] == "," and "," in match.re.pattern):
        return False  # nothing follows, or the pattern shows that its author expects what does
    try:
        return parse_number(match[1] + tail[0]) != value
    except ValueError:
        return True
