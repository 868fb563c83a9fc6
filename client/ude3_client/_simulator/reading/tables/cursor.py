"""Goes through a file's lines for one output: within its `start` and `end`, past its `skip`, and with a view ahead."""

from collections.abc import Iterator
from itertools import islice

from ude3_client._simulator.reading.log import Lines, Window
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.tables.wrapping import Wrap, rows_among

SKIPPED, OUTSIDE, CONTINUED = "matches skip", "outside start and end", "part of the row above"


class Cursor:
    def __init__(self, source: Source) -> None:
        self._start, self._end, self._skip = source.start, source.end, source.skip
        self._lines = Lines()
        self.number = 0
        self.started_at: int | None = None  # the line that `start` last matched
        self.has_row = False  # since then
        self.continuations: set[int] = set()  # the further lines of a wrapped row
        self._is_inside = not source.start

    def lines(self, window: Window) -> Iterator[tuple[str, str]]:
        """Each line, and why it is to be passed over, if it is."""
        is_bounded = self._start or self._end or self._skip
        for number, line in self._lines.of(window):
            self.number = number
            if number in self.continuations:
                self.continuations.remove(number)
                yield line, CONTINUED
            else:
                yield line, self._exclusion(line) if is_bounded else ""

    def ahead(self) -> list[str]:
        """The next lines, as far as `end`. A skipped one is left blank, so that each keeps its place."""
        lines = self._lines.after(self.number)
        if self._end:
            lines = lines[: next((index for index, line in enumerate(lines) if self._end.search(line)), None)]
        return ["" if self._skip.search(line) else line for line in lines] if self._skip else lines

    def is_unended(self, number: int) -> bool:
        return self._lines.is_unended(number)

    def whole_row(self, line: str, wrap: Wrap) -> tuple[str, set[int]]:
        """A wrapped row that begins in this line, and the numbers of its other lines. Text may stand between them."""
        lines = [line, *self.ahead()]
        parts = list(islice(rows_among(lines, wrap.delimiter), len(wrap.counts)))
        if [(place, len(cells)) for place, cells in parts[:1]] != [(0, wrap.counts[0])]:
            return line, set()
        is_whole = tuple(len(cells) for _, cells in parts) == wrap.counts
        row = wrap.join([lines[place] for place, _ in parts]) if is_whole else line
        return row, {self.number + place for place, _ in parts[1:]}

    def _exclusion(self, line: str) -> str:
        if self._is_inside and self._ends(line):
            self._is_inside = False
        if not self._is_inside:  # one line may end a stretch and start the next
            if not (self._start and self._start.search(line)):
                return OUTSIDE
            self._is_inside, self.started_at, self.has_row = True, self.number, False
        return SKIPPED if self._skip and self._skip.search(line) else ""

    def _ends(self, line: str) -> bool:
        """A blank line or a rule may also stand between the header and the rows."""
        may_end = self.has_row or (self._start is not None and any(map(str.isalnum, line)))
        return may_end and self._end is not None and self._end.search(line) is not None
