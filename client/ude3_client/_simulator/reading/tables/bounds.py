"""The user's last word on which lines belong to a table: `start`, `end` and `skip`."""

from ude3_client._simulator.reading.settings import Source

SKIPPED, OUTSIDE = "matches skip", "outside start and end"


class Bounds:
    def __init__(self, source: Source) -> None:
        self._start, self._end, self._skip = source.start, source.end, source.skip
        self._is_inside = self.has_started = not source.start
        self._has_row = False

    def exclude(self, line: str) -> str:
        """Why the file's next line is no part of the table, or nothing."""
        if not self._is_inside:
            if not (self._start and self._start.search(line)):
                return OUTSIDE
            self._is_inside, self.has_started, self._has_row = True, True, False
        elif self._ends(line):
            self._is_inside = False
            return self.exclude(line) if self._start else OUTSIDE  # one line may end a stretch and start the next
        return SKIPPED if self._skip and self._skip.search(line) else ""

    def saw_row(self) -> None:
        self._has_row = True

    def within(self, ahead: list[str]) -> list[str]:
        """The lines ahead as far as the table goes. A skipped one is left blank, so that each keeps its place."""
        stop = next((index for index, line in enumerate(ahead) if self._end and self._ends(line)), len(ahead))
        return ["" if self._skip and self._skip.search(line) else line for line in ahead[:stop]]

    def _ends(self, line: str) -> bool:
        """A blank line or a rule may also stand between the header and the rows."""
        may_end = self._has_row or (self._start is not None and any(map(str.isalnum, line)))
        return may_end and self._end is not None and self._end.search(line) is not None
