"""Finds an output by a regular expression with one group."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ude3_client._simulator.reading import setbacks
from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.log import Window
from ude3_client._simulator.reading.number import parse_number

_NUMBER_HEAD = re.compile(r"(?:[0-9.][EeDd][+-]?|[0-9]\.?|(?<![\w-])[-\N{MINUS SIGN}]\.?)$")
_NUMBER_TAIL = re.compile(r"(?:\w|[.,#'\xa0\u202f][\w#])\S*")
_SYNTAX = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|(?P<group>\((?!\?)|\(\?P<\w+>)|(?P<word>[^\W\d]\w+)", re.DOTALL)
_PASSED_OVER = r"(?<=[^\n*])(?:\*{3,}|[-+]?(?i:nan|inf(?:inity)?)\b|-\.?[0-9]\S*)"


class Matches:
    def __init__(self, name: str, pattern: re.Pattern[str], tail: int | None) -> None:
        self._pattern, self._tail = pattern, tail
        words, self._lenient = _dissect(pattern)
        self._subjects = {name, *words} if len(words) == 1 else {name}

    def scan(self, window: Window) -> Iterator[Mention]:
        matches = deque(window.matches(self._pattern), maxlen=self._tail)
        found = [_value(window, match) for match in matches]
        earliest = found[0][0] if len(found) == self._tail else -1
        found += self._passed_over(window, matches)
        lines = {window.text.rfind("\n", 0, position) for position, _, _ in found}
        for subject in self._subjects:
            failed = islice(setbacks.setbacks(window, subject, earliest), self._tail)
            found += [(at, "", setbacks.PROBLEM) for at in failed if window.text.rfind("\n", 0, at) not in lines]
        return (Mention.at(window, *each) for each in sorted(found))

    def absence(self) -> Reading:
        return Reading(problem=f"nothing matches its pattern '{self._pattern.pattern}'")

    def _passed_over(self, window: Window, matches: deque[re.Match[str]]) -> Iterator[tuple[int, str, str]]:
        """Values between the matches that a group of digits cannot match, such as `*****`."""
        if not self._lenient:
            return
        starts = [window.start, *(match.end() for match in matches)]
        stops = [*(match.start() for match in matches), len(window.text)]
        gaps = islice(zip(starts, stops, strict=True), len(matches) == self._tail, None)
        for start, stop in gaps:
            match = self._lenient.search(window.text, start, stop)
            if match and match.start() < window.stop and re.fullmatch(r"\*+|[-+]?(?i:nan|inf\w*)|-.+", match[1] or ""):
                yield match.start(1), "", f"its pattern passes over {match[1]!r}; use (\\S+)"


def _dissect(pattern: re.Pattern[str]) -> tuple[list[str], re.Pattern[str] | None]:
    """The words before the pattern's group, and the pattern with a group that also matches garbled values."""
    words: list[str] = []
    for token in _SYNTAX.finditer(pattern.pattern):
        if token["word"]:
            words.append(token["word"])
        elif token["group"]:
            head, rest = pattern.pattern[: token.end()], pattern.pattern[token.end() :]
            with suppress(re.error):
                if words and not rest.startswith(r"\S+)"):
                    return words, re.compile(f"{head}{_PASSED_OVER}|{rest}", pattern.flags)
            break
    return words, None


def _value(window: Window, match: re.Match[str]) -> tuple[int, str, str]:
    position, text = max(match.start(1), match.start()), match[1] or ""
    with suppress(ValueError):
        if _cuts_a_number(window, match, parse_number(text)):
            return position, "", f"its pattern takes only {text!r} of the value; use (\\S+)"
    return position, text, ""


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
