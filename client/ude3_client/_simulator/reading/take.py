"""Makes one value of many rows or matches, in bounded memory."""

import math
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain, repeat

from ude3_client._simulator.reading.findings import Mention, Reading

TAKES = ("last", "first", "min", "max", "absmax", "mean", "sum")
_SCORES: dict[str, Callable[[float], float]] = {"min": float.__neg__, "max": float, "absmax": abs}
_SUMMED_AT_ONCE = 4096


class Taker:
    """`tail` is how many of the last mentions count, or None if all do."""

    def __init__(self, take: str, tail: int | None) -> None:
        self._take = take
        self._tail: deque[tuple[str, Mention]] = deque(maxlen=tail)
        self._count = 0
        self._terms: list[float] = []
        self._score = -math.inf
        self._chosen: tuple[str, Mention] | None = None
        self._is_settled = False

    def add(self, file: str, mentions: Iterable[Mention]) -> bool:
        """Returns whether there were any."""
        rest = iter(mentions)
        if (first := next(rest, None)) is None:
            return False
        placed = zip(repeat(file), chain([first], rest))
        if self._tail.maxlen:
            self._tail.extend(placed)
        else:
            self._fold(placed)
        return True

    def finish(self) -> Reading | None:
        """None if there was no mention. A mean or a sum is placed at its last row."""
        self._fold(self._tail)
        if self._chosen is None:
            return None
        file, mention = self._chosen
        reading = mention.reading(file)
        if reading.value is None or self._take in ("first", "last"):
            return reading
        value = abs(reading.value) if self._take == "absmax" else reading.value
        if self._take in ("mean", "sum"):
            value = _sum(self._terms) / (self._count if self._take == "mean" else 1)
        if not math.isfinite(value):
            return replace(reading, value=None, problem=f"the {self._take} is not a finite number")
        return replace(reading, value=value, how=f"{self._take} of {self._count} value{'s' * (self._count > 1)}")

    def _fold(self, placed: Iterable[tuple[str, Mention]]) -> None:
        score = _SCORES.get(self._take)
        for each in placed:
            if self._is_settled:
                continue  # the finder still has to see every line
            try:
                value = each[1].number()
            except ValueError:
                self._chosen, self._is_settled = each, True
                continue
            self._count += 1
            if score is None:
                self._chosen, self._is_settled = each, self._take == "first"
                self._terms.append(value)
                if len(self._terms) == _SUMMED_AT_ONCE:
                    self._terms = [_sum(self._terms)]
            elif score(value) > self._score:
                self._chosen, self._score = each, score(value)


def _sum(terms: list[float]) -> float:
    try:
        return math.fsum(terms)
    except OverflowError:
        return math.inf
