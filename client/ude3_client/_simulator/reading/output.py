"""One output on its way from the files of one folder to a reading."""

from dataclasses import replace

from ude3_client._simulator.reading import setbacks
from ude3_client._simulator.reading.documents import Paths
from ude3_client._simulator.reading.files import are_one_series
from ude3_client._simulator.reading.findings import Finder, Mention, Reading
from ude3_client._simulator.reading.labels import Labels, by_name
from ude3_client._simulator.reading.log import Window
from ude3_client._simulator.reading.patterns import Matches
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.table import Column
from ude3_client._simulator.reading.take import Taker
from ude3_client._simulator.sites.supervisor import STDERR


class Output:
    """`files` are those that its source stands for, in order. `others` are the study's other outputs."""

    def __init__(self, name: str, source: Source, files: list[str], others: list[str]) -> None:
        self._name, self._source, self.files = name, source, files
        self._finders = {file: _finder(name, source, others, file) for file in files}
        self._taker = Taker(source.take or "last", source.tail)
        self._files_with_mentions: set[str] = set()
        self._setback: Mention | None = None  # on standard error
        self._shows_setbacks = False  # in its own files

    def scan(self, file: str, window: Window) -> None:
        """Standard error must come first."""
        finder = self._finders.get(file)
        if finder and self._taker.add(file, finder.scan(window)):
            self._files_with_mentions.add(file)
        if self._source.column is not None or self._source.path or not (file == STDERR or (finder and self._setback)):
            return
        if (position := next(setbacks.setbacks(window, self._name), None)) is not None:
            self._shows_setbacks |= finder is not None
            self._setback = self._setback or Mention.at(window, position, problem=setbacks.PROBLEM)

    def finish(self) -> Reading:
        files, name = self.files, self._source.file
        if not files:
            cure = "; write / between folders" * ("\\" in name)
            return Reading(problem=f"the simulator did not write {name}{cure}", file=name)
        if self._source.needs_order and not are_one_series(files):
            problem = f"it matches {len(files)} files in no clear order, from {files[0]} to {files[-1]}; name one"
            return Reading(problem=problem, file=name)
        reading = self._taker.finish()
        if reading is None or (self._source.tail and files[-1] not in self._files_with_mentions):
            reading = replace(self._finders[files[-1]].absence(), file=files[-1])
        # The order of two streams is unknown, so a value stands only if its own file shows that it came later.
        if self._setback and not self._shows_setbacks:
            return self._setback.reading(STDERR)
        return reading


def _finder(name: str, source: Source, others: list[str], file: str) -> Finder:
    if source.column is not None:
        return Column(source.column, source.under, skips_totals=source.take not in (None, "first", "last"))
    if source.pattern:
        return Matches(name, source.pattern, source.tail)
    if source.path:
        return Paths(source.path, source.tail, takes_lists=source.take is not None)
    return Labels(name, source.tail, others) if source.take else by_name(name, others, file)
