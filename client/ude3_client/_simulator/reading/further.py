"""Finds the named numbers that a study did not ask for, so that a later question can use them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ude3_client._simulator.reading.documents import Documents, members, scalar
from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.labels import FIELD_START, LABEL, by_name
from ude3_client._simulator.reading.log import Window

MOST = 200
_TAIL = 200_000  # characters searched for labels
_DEPTH = 6
_DOCUMENTS = 20
_PLAIN_KEY = re.compile(r"[^.\[\]]+")


def further(window: Window, file: str) -> dict[str, Reading]:
    """Those in a file's last window, each as it would be read if the study named it."""
    spans = list(Documents().spans(window)) if window.start == 0 else []
    found = _labelled(window, spans, file)
    for start, _, is_valid in spans[-_DOCUMENTS:]:
        if not is_valid:
            found = {name: each for name, each in found.items() if (each.line_number or 0) > window.line_number(start)}
        elif window.text[start] == "{":
            for name, position in islice(_leaves(window.text, start, "", _DEPTH), 5 * MOST):
                mention = Mention.at(window, position, scalar(window.text, position))
                if (mention.line_number or 0) >= (found.get(name, mention).line_number or 0):
                    found[name] = mention
    readings = {name: mention.reading(file) for name, mention in found.items() if _is_name(name)}
    return {name: replace(each, is_further=True) for name, each in readings.items() if each.value is not None}


def _labelled(window: Window, spans: list[tuple[int, int, bool]], file: str) -> dict[str, Mention]:
    text = window.text
    cut = text.find("\n", len(text) - _TAIL) + 1 if len(text) > _TAIL else 0
    if len(text) > _TAIL and not cut:
        return {}
    pieces, position = [], cut
    for start, end, _ in spans:
        if end > position:  # JSON is read apart, so only its line endings are left
            pieces += [text[position:start], "\n" * text.count("\n", max(start, position), end)]
            position = end
    plain = "".join([*pieces, text[position:]])
    lines_before = window.line_number(cut) - 1 - text.count("\n", cut, window.start)
    tail = Window(plain, 0, len(plain), lines_before, True)
    labels = [match for match in LABEL.finditer(plain) if FIELD_START.search(tail.before(match.start()))]
    names = list(dict.fromkeys(match[1] for match in reversed(labels)))[: 2 * MOST][::-1]
    twins = {name: [other for other in names if other != name and other.lower() == name.lower()] for name in names}
    return {name: mention for name in names for mention in by_name(name, twins[name], file).scan(tail)[-1:]}


def _leaves(text: str, start: int, prefix: str, depth: int) -> Iterator[tuple[str, int]]:
    """Each value of an object by its path, the shallow ones first. Lists hold no names, and are left out."""
    inner = {str(key): position for key, position in members(text, start)}
    yield from ((prefix + key, at) for key, at in inner.items() if text[at] not in '{["')
    for key, position in inner.items():
        if text[position] == "{" and depth and _PLAIN_KEY.fullmatch(key):
            yield from _leaves(text, position, f"{prefix}{key}.", depth - 1)


def _is_name(name: str) -> bool:
    return 0 < len(name) <= 200 and name.isprintable() and name == name.strip()
