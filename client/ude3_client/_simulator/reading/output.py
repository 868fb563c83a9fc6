"""One output on its way from the files of one folder to a reading."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ude3_client._simulator.reading import setbacks
from ude3_client._simulator.reading.documents import Paths
from ude3_client._simulator.reading.files import are_one_series
from ude3_client._simulator.reading.findings import Finder, Mention, Reading
from ude3_client._simulator.reading.function import Function
from ude3_client._simulator.reading.labels import Labels, by_name
from ude3_client._simulator.reading.log import Window
from ude3_client._simulator.reading.patterns import Matches
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.reading.tables.column import Column
from ude3_client._simulator.reading.take import Taker
from ude3_client._simulator.sites.supervisor import STDERR


class Output:
    """`files` are those that its source stands for, in order. `others` are the study's other outputs."""

    def __init__(self, name: str, source: Source, files: list[str], others: list[str]) -> None:
        self._name, self._source, self.files = name, source, files
        self._finders = {file: _finder(name, source, others, file) for file in files if not source.function}
        self._taker = Taker(source)
        self._files_with_mentions: set[str] = set()
        self._setback: Mention | None = None  # on standard error
        self._shows_setbacks = False  # in its own files

    def scan(self, file: str, window: Window) -> None:
        """Standard error must come first."""
        finder = self._finders.get(file)
        if finder and self._taker.add(file, finder.scan(window)):
            self._files_with_mentions.add(file)
        source = self._source
        if source.column or source.path or source.function or not (file == STDERR or (finder and self._setback)):
            return
        if (position := next(setbacks.setbacks(window, self._name), None)) is not None:
            self._shows_setbacks |= finder is not None
            self._setback = self._setback or Mention.at(window, position, problem=setbacks.PROBLEM)

    def consult(self, call: Callable[[Function, str], dict[str, Any]]) -> None:
        """Has the user's function, if this output names one, read each of its files."""
        if function := self._source.function:
            for file in self.files:
                answer = call(function, file)
                self._taker.add(file, function.mentions(answer, self._name, takes_lists=self._source.take is not None))
                self._files_with_mentions.add(file)

    def finish(self) -> Reading:
        files, name = self.files, self._source.file
        if not files:
            cure = "; write / between folders" * ("\\" in name)
            return Reading(problem=f"the simulator did not write {name}{cure}", file=name)
        if self._source.needs_order and not are_one_series(files):
            problem = f"it matches {len(files)} files in no clear order, from {files[0]} to {files[-1]}; name one"
            return Reading(problem=problem, file=name)
        reading = self._taker.finish()
        lacking = [file for file in files if file not in self._files_with_mentions]
        if reading is None or lacking:
            reading = self._absence(lacking)
        elif isinstance(column := self._finders.get(reading.file), Column):
            reading = replace(reading, account=column.account, warning=self._warning(column))
            reading = replace(reading, value=None, problem=column.doubt) if column.doubt else reading
        # The order of two streams is unknown, so a value stands only if its own file shows that it came later.
        if self._setback and not self._shows_setbacks:
            return self._setback.reading(STDERR)
        return reading

    def _absence(self, lacking: list[str]) -> Reading:
        """Every file of a glob must have the output: the one that lacks it may be the corner that failed."""
        reading = replace(self._finders[lacking[-1]].absence(), file=lacking[-1])
        if not self._files_with_mentions:
            return reading
        problem = reading.problem.partition("; did you mean")[0]
        cure = f"every file that matches {self._source.file} must give it, so narrow that if this one is not meant"
        return replace(reading, problem=f"{problem}; {cure}", is_misspelt=False)

    def _warning(self, column: Column) -> str:
        if not (steps := self._taker.uneven_steps):
            return ""
        return (
            f"{self._name} is a mean of rows, but their steps in column {column.axis} are uneven, "
            f"from {steps[0]:.3g} to {steps[1]:.3g}. For the mean over that column, add along = {column.axis!r}."
        )


def _finder(name: str, source: Source, others: list[str], file: str) -> Finder:
    if source.column is not None:
        return Column(source)
    if source.pattern:
        return Matches(name, source.pattern, source.tail)
    if source.path:
        return Paths(source.path, source.tail, takes_lists=source.take is not None)
    return Labels(name, source.tail, others) if source.take else by_name(name, others, file)
