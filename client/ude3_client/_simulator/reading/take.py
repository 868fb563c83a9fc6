"""Makes one value of many rows or matches, in bounded memory."""

import math
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain, repeat

from ude3_client._simulator.reading.findings import Mention, Reading
from ude3_client._simulator.reading.number import parse_number
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.sums import Combination, Plain, Trapezoids, Weighted

_SCORES: dict[str, Callable[[float], float]] = {"min": float.__neg__, "max": float, "absmax": abs}


class Taker:
    def __init__(self, source: Source) -> None:
        self._source, self._take = source, source.take or "last"
        self._tail: deque[tuple[str, Mention]] = deque(maxlen=source.tail)
        self._count = 0
        self._combination: Combination = Trapezoids() if source.along else Weighted() if source.weight else Plain()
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
        """None if there was no mention. A mean, a sum or an integral is placed at its last row."""
        self._fold(self._tail)
        if self._chosen is None:
            return None
        file, mention = self._chosen
        reading = mention.reading(file)
        if reading.value is None or self._take in ("first", "last"):
            return reading
        try:
            return replace(reading, value=self._value(reading.value), how=self._how())
        except ValueError as doubt:
            return replace(reading, value=None, problem=str(doubt))

    @property
    def uneven_steps(self) -> tuple[float, float] | None:
        return self._combination.uneven_steps if isinstance(self._combination, Plain) else None

    def _value(self, chosen: float) -> float:
        if self._take in _SCORES:
            return abs(chosen) if self._take == "absmax" else chosen
        if not math.isfinite(value := self._combination.result(self._take)):
            raise ValueError(f"the {self._take} is not a finite number")
        return value

    def _how(self) -> str:
        how = f"{self._take} of {self._count} value{'s' * (self._count > 1)}"
        if self._source.along:
            return f"{how} along column {self._source.along}"
        return f"{how} weighted by column {self._source.weight}" if self._source.weight else how

    def _fold(self, placed: Iterable[tuple[str, Mention]]) -> None:
        score = _SCORES.get(self._take)
        for file, mention in placed:
            if self._is_settled:
                continue  # the finder still has to see every line
            try:
                if score is None:
                    self._combination.add(mention.number(), mention.beside)
                    self._chosen, self._is_settled = (file, mention), self._take == "first"
                elif (rank := score(self._contender(mention))) > self._score:
                    self._chosen, self._score = (file, mention), rank
            except ValueError as doubt:
                self._chosen, self._is_settled = (file, mention._replace(problem=mention.problem or str(doubt))), True
            self._count += 1

    def _contender(self, mention: Mention) -> float:
        """A line that may be no row does not matter to an extreme, unless it is that extreme."""
        return parse_number(mention.text) if mention.may_be_no_row and not self._tail.maxlen else mention.number()
