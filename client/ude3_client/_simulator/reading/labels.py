"""Finds an output by its name: in `name = value` lines, and among the members of a JSON object."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ude3_client._simulator.reading import setbacks
from ude3_client._simulator.reading.documents import JSON, NOT_JSON
from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.log import Window
from ude3_client._simulator.reading.spelling import absent

LABEL = re.compile(r'(?<![\w.])([^\W\d][\w.]{0,99}(?:\([\w.,#]{1,50}\))?)"?[^\S\n]{0,80}[=:]')
# A label opens a line or a field. After a word it is part of another name, as in `allowable stress`.
FIELD_START = re.compile(r"(?:^\W*|[,;:|(\[{\])>]\s*|(?:[0-9]\.?|\bINFO)\s|\s\s|\t)$")
_SEPARATOR = re.compile(r"[^\S\n]*[=:]")
_JSON_KEY_END = re.compile(r'"\s*:')
_UNCONVERGED = re.compile(rf"[-+.]*[0-9][^=:]*?{setbacks.UNCONVERGED}(?!\s*[=:])", re.IGNORECASE)
_COMPLAINT = re.compile(r"\W*(?:warning|error|note)\W*$", re.IGNORECASE)
_SENTENCE = re.compile(r"[0-9]+(?: [a-z]+){2}", re.IGNORECASE)
_IN_SECTIONS = (".yaml", ".yml", ".toml", ".ini")
_TAIL = 50_000  # characters searched for a misspelt name


class Labels:
    """`others` are the study's other outputs."""

    def __init__(self, name: str, tail: int | None, others: list[str]) -> None:
        self._name, self._tail = name, tail
        self._others = {other.lower() for other in others}
        self._spelling = re.compile(re.escape(name), 0 if name.lower() in self._others else re.IGNORECASE)
        self._near_miss: Mention | None = None
        self._end = ""

    def scan(self, window: Window) -> list[Mention]:
        found = list(islice(self._labelled(window), self._tail))
        earliest = found[-1][0] if len(found) == self._tail else -1
        failed = islice(setbacks.setbacks(window, self._name, earliest), self._tail)
        found += [(position, "", setbacks.PROBLEM) for position in failed]
        if not found and (position := next(window.mentions(self._name), None)) is not None:
            self._near_miss = Mention.at(window, position)
        self._end = window.text[-_TAIL:]
        return [Mention.at(window, *each) for each in sorted(found)]

    def absence(self) -> Reading:
        problem = f"there is no line '{self._name} = NUMBER'"
        labels = {label.lower(): label for label in LABEL.findall(self._end)}
        reading = absent(self._name, [labels[each] for each in labels.keys() - self._others], problem)
        if self._near_miss and not reading.is_misspelt:
            problem += "; if this is the one, add a pattern, a column or a path for it"
            return Reading(None, problem, self._near_miss.line_number, self._near_miss.line)
        return reading

    def _labelled(self, window: Window) -> Iterator[tuple[int, str, str]]:
        """The position, value and problem of each, from last to first."""
        if not window.may_label(self._name):
            return
        text, unread = window.text, window.stop
        for position in window.mentions(self._name):
            if position >= unread or not self._spelling.match(text, position):
                continue
            end = position + len(self._name)
            is_key = text[position - 1 : position] == '"' and _JSON_KEY_END.match(text, end)
            separator = _SEPARATOR.match(text, end)
            if not is_key and not (separator and FIELD_START.search(window.before(position))):
                continue
            if enclosing := _enclosing_object(window, position):
                unread, members = enclosing
                if values := [value for key, value in members.items() if self._spelling.fullmatch(key)]:
                    yield position, values[-1] if isinstance(values[-1], str) else "?", ""
            elif separator:
                value = window.after(separator.end()).lstrip()[:1000]
                if _SENTENCE.match(value) and _COMPLAINT.match(window.before(position)):
                    continue  # as in `Warning: mass: 2 elements have none`
                yield position, value, "this line says that it did not converge" if _UNCONVERGED.match(value) else ""
            else:
                yield position, "", NOT_JSON


class _UniqueLabel(Labels):
    """For a file in sections, such as YAML. There, a name that comes again is another part's, and no later value."""

    def __init__(self, name: str, others: list[str]) -> None:
        super().__init__(name, 2, others)

    def scan(self, window: Window) -> list[Mention]:
        found = super().scan(window)
        if len(found) < 2:
            return found
        problem = f"line {found[0].line_number} has this name too; pick one with a pattern, or give take"
        return [Mention("", problem, found[-1].line_number, found[-1].line)]


def by_name(name: str, others: list[str], file: str) -> Labels:
    """The finder for an output of which only the name is known."""
    return _UniqueLabel(name, others) if file.lower().endswith(_IN_SECTIONS) else Labels(name, 1, others)


def _enclosing_object(window: Window, position: int) -> tuple[int, dict[str, Any]] | None:
    """The start and members of the outermost JSON object around `position`."""
    text, starts = window.text, window.object_starts
    if not starts or starts[0] > position:
        return None
    line_start = text.rfind("\n", 0, position) + 1
    for opening_line in (0, text.rfind("\n{", max(starts[0] - 1, 0), position), line_start):
        index = bisect_left(starts, opening_line)
        if index < len(starts) and starts[index] < position:
            with suppress(ValueError, RecursionError):
                members, end = JSON.raw_decode(text, starts[index])
                if end > position:
                    constraints = members.get("constraints")  # as in the body of a tell
                    return starts[index], (constraints if isinstance(constraints, dict) else {}) | members
    return None
