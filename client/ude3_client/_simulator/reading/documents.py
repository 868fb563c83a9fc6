"""Finds an output by its path in JSON: a whole file, JSON Lines, or objects among the lines of a log."""

import json
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.log import WHOLE_FILE_BYTES, Window
from ude3_client._simulator.reading.spelling import absent

Step = str | int | None  # a key, an index, or every member
JSON = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, strict=False)
NOT_JSON = f"it is not in a valid JSON object of up to {WHOLE_FILE_BYTES >> 20} MB"
_STEP = re.compile(
    r"""\[(?P<index>-?[0-9]{1,9})\]|(?P<every>\[\*\])|\[(["'])(?P<quoted>.*?)\3\]|(?:^|\.)(?P<key>[^.\[\]]+)"""
)
_OPENING = re.compile(r'\{\s*"|^\[(?=\s*[\[{"]|\s*[-0-9][-+.0-9Ee]*\s*(?:,|\]\s*$))', re.MULTILINE)
_UNINDENTED = re.compile(r'\n(?=[^\s"}\]])')
_PUNCTUATION = re.compile(r"[\s,:]*")


def parse_path(path: str) -> tuple[Step, ...] | None:
    """The steps of a path such as `results.parts[0].mass`, or None if it is not one."""
    steps: list[Step] = []
    path, position = path.removeprefix("$") if path[:2] in ("$.", "$[") else path, 0
    while step := _STEP.match(path, position):
        steps.append(int(step["index"]) if step["index"] else None if step["every"] else step["key"] or step["quoted"])
        position = step.end()
    return tuple(steps) if steps and position == len(path) else None


class Documents:
    """The outermost JSON values of one file. What is nested in a broken one is never taken for a whole."""

    def __init__(self) -> None:
        self._overhang = 0  # how far the last one reaches into the next window
        self._is_in_broken = False

    def spans(self, window: Window) -> Iterator[tuple[int, int, bool]]:
        """The start and end of each, and whether it is valid."""
        text, position = window.text, window.start + self._overhang
        if self._is_in_broken:
            position = self._skip_broken(window, position - 1)
        while (opening := _OPENING.search(text, position)) and opening.start() < window.stop:
            try:
                position, is_valid = JSON.raw_decode(text, opening.start())[1], True
            except (ValueError, RecursionError):
                position, is_valid = self._skip_broken(window, opening.start()), False
            yield opening.start(), position, is_valid
        self._overhang = max(position - window.stop, 0)

    def _skip_broken(self, window: Window, position: int) -> int:
        line = _UNINDENTED.search(window.text, position)
        self._is_in_broken = line is None
        return line.end() if line else len(window.text)


def members(text: str, start: int) -> Iterator[tuple[str | int, int]]:
    """The key or index of each member of the valid object or list at `start`, and where its value begins."""
    position, index = _next_token(text, start + 1), 0
    while text[position] not in "}]":
        key: str | int = index
        if text[start] == "{":
            key, end = JSON.raw_decode(text, position)
            position = _next_token(text, end)
        yield key, position
        position, index = _next_token(text, JSON.raw_decode(text, position)[1]), index + 1


def scalar(text: str, position: int) -> str:
    """The text of the number or string at `position`."""
    value = JSON.raw_decode(text, position)[0]
    return value if isinstance(value, str) else "?"


def _next_token(text: str, position: int) -> int:
    gap = _PUNCTUATION.match(text, position)
    return gap.end() if gap else position


class Paths:
    """`takes_lists` lets a path end at a list, whose items are then its matches."""

    def __init__(self, path: str, tail: int | None, takes_lists: bool) -> None:
        self._path, self._steps = path, parse_path(path) or (path,)
        self._tail, self._takes_lists = tail, takes_lists
        self._documents = Documents()
        self._keys: list[str] = []
        self._broken: Mention | None = None

    def scan(self, window: Window) -> Iterator[Mention]:
        return (Mention.at(window, *each) for each in deque(self._found(window), maxlen=self._tail))

    def absence(self) -> Reading:
        if self._broken:
            return self._broken.reading("")
        if not self._keys:
            return Reading(problem=f"there is no JSON with the path {self._path}")
        return _lacking(str(self._steps[0]), self._keys)

    def _found(self, window: Window) -> Iterator[tuple[int, str, str]]:
        text, first = window.text, self._steps[0]
        for start, end, is_valid in self._documents.spans(window):
            if not is_valid:
                self._broken = Mention.at(window, start, problem=NOT_JSON)
                if end == len(text) or not isinstance(first, str) or text.find(f'"{first}"', start, end) >= 0:
                    yield start, "", NOT_JSON
            elif text[start] == "[":
                yield from () if isinstance(first, str) else self._follow(text, start, self._steps)
            elif self._path in (keys := dict(members(text, start))):  # a key may have dots of its own
                yield from self._follow(text, keys[self._path], ())
            elif first in keys or first is None:
                yield from self._follow(text, start, self._steps)
            else:
                self._keys = list(map(str, keys))

    def _follow(self, text: str, position: int, steps: tuple[Step, ...]) -> Iterator[tuple[int, str, str]]:
        kind = text[position]
        if not steps and kind not in "[{":
            yield position, scalar(text, position), ""
        elif not steps and not (kind == "[" and self._takes_lists):
            cure = "a list; add an index such as [-1], or a take" if kind == "[" else "an object; add one of its keys"
            yield position, "", f"its path ends at {cure}"
        elif kind not in "[{":
            yield position, "", f"its path cannot go on to {steps[0]!r} from this value"
        else:
            inner, step = dict(members(text, position)), steps[0] if steps else None
            if kind == "[" and isinstance(step, str) and step.isdecimal():
                step = int(step)
            if isinstance(step, int) and step < 0:
                step += len(inner)
            if step is None and inner:
                for each in inner.values():
                    yield from self._follow(text, each, steps[1:])
            elif step is not None and step in inner:
                yield from self._follow(text, inner[step], steps[1:])
            elif kind == "[":
                yield position, "", f"its path does not fit a list of {len(inner)} items, which count from [0]"
            else:
                yield position, "", _lacking(str(step), list(map(str, inner))).problem


def _lacking(key: str, keys: list[str]) -> Reading:
    reading = absent(key, keys, f"the JSON has no key {key!r} there")
    listed = f"{reading.problem}, only {', '.join(keys[:12])[:300] or 'an empty object'}"
    return reading if reading.is_misspelt else replace(reading, problem=listed)
