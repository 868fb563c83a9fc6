"""Reads a finished trial's folder, going through each file once."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path, PurePath
from typing import Any

from ude3_client._simulator.reading import files
from ude3_client._simulator.reading.findings import Findings, Mention, Reading
from ude3_client._simulator.reading.function import Function
from ude3_client._simulator.reading.further import MOST, further
from ude3_client._simulator.reading.log import Window, windows
from ude3_client._simulator.reading.output import Output
from ude3_client._simulator.reading.settings import Source, parse_file, parse_signs, parse_sources
from ude3_client._simulator.reading.spelling import is_written_in
from ude3_client._simulator.sites.supervisor import STDERR, STDOUT


class Reader:
    """`table` is a study's `[simulator]`, and `home` is the study file's folder."""

    def __init__(self, table: Mapping[str, Any], home: Path = Path()) -> None:
        self._output = parse_file(table.get("output", STDOUT), "simulator.output")
        self._sources = parse_sources(table, self._output, home)
        self._fail_on, self._require = parse_signs(table, "fail_on"), parse_signs(table, "require")
        self.names = list(self._sources)
        self.files = list(dict.fromkeys([self._output, *(source.file for source in self._sources.values())]))

    def reads(self, path: str | PurePath) -> bool:
        return any(files.covers(PurePath(name).parts, PurePath(path).parts) for name in self.files)

    @property
    def functions(self) -> list[Function]:
        return [source.function for source in self._sources.values() if source.function]

    def rules(self, needed: Sequence[str], readings: Mapping[str, Reading]) -> dict[str, str]:
        """How each output is read, and how the further ones among `readings` were."""
        sources = {name: Source(each.file) for name, each in readings.items() if each.is_further}
        return {name: source.rule for name, source in (sources | self._sources_for(needed)).items()}

    def prepare(self, folder: Path) -> None:
        """Remove the old results that a copied folder may hold."""
        for name in self.files:
            for file in files.find(folder, name):
                if (folder / file).parent.resolve().is_relative_to(folder.resolve()):  # never through a link
                    (folder / file).unlink()
        if not files.is_glob(str(Path(self._output).parent)):
            (folder / self._output).parent.mkdir(parents=True, exist_ok=True)

    def read(self, folder: Path, needed: Sequence[str], variables: Collection[str] = ()) -> Findings:
        """The trial fails unless all that is `needed` has a value. No further output takes a variable's name."""
        found = {name: files.find(folder, name) for name in self.files}
        sources = self._sources_for(needed)
        outputs = {
            name: Output(name, source, found[source.file], [other for other in sources if other != name])
            for name, source in sources.items()
        }
        nested = {  # a name such as wing.mass, if it is no label, is a path
            name: Output(name, replace(source, path=name), found[source.file], [])
            for name, source in sources.items()
            if "." in name and not (source.column or source.pattern or source.path or source.function)
        }
        signs = _Signs(self._fail_on, self._require)
        tables = {source.file for source in sources.values() if source.column is not None} - {STDOUT}
        named = {each[0] for name, each in found.items() if len(each) == 1 and name not in tables}
        extras: list[dict[str, Reading]] = []
        logs = [log for log in (STDERR, STDOUT) if (folder / log).is_file()]
        texts = {self._output, *(source.file for source in sources.values() if not source.function)}
        for file in dict.fromkeys([*logs, *sorted({each for name in texts for each in found[name]}, key=files.order)]):
            try:
                for window in windows(folder / file):
                    signs.scan(file, window)
                    for output in (*outputs.values(), *nested.values()):
                        output.scan(file, window)
                    if window.is_last and file in named:
                        extras.append(further(window, file))
            except OSError as error:
                return Findings({}, {}, f"cannot read {file}: {error.strerror}")
        call = cache(lambda function, file: function.call(folder, file))  # one call may give several outputs
        for output in outputs.values():
            output.consult(call)
        readings = {name: output.finish() for name, output in outputs.items()}
        for name, output in nested.items():
            if readings[name].value is None and (reading := output.finish()).value is not None:
                readings[name] = reading
        readings |= _sure(extras, [*readings, *variables])
        if failure := signs.failure():
            return Findings(readings, {}, failure)
        return _judge(folder, readings, needed)

    def _sources_for(self, needed: Sequence[str]) -> dict[str, Source]:
        """Names are read in any case, so a setting's name may be in any case too."""
        spellings = {name.lower(): name for name in reversed(needed) if name not in self._sources}
        declared = {
            name if name in needed else spellings.get(name.lower(), name): source
            for name, source in self._sources.items()
        }
        return dict.fromkeys(needed, Source(self._output)) | declared


class _Signs:
    """The study's `fail_on` and `require`."""

    def __init__(self, fail_on: list[re.Pattern[str]], require: list[re.Pattern[str]]) -> None:
        self._fail_on, self._unmet = fail_on, require
        self._met = ""

    def scan(self, file: str, window: Window) -> None:
        self._unmet = [sign for sign in self._unmet if not any(window.matches(sign))]
        for sign in self._fail_on:
            if not self._met and (match := next(window.matches(sign), None)):
                start = match.start() + len(match[0]) - len(match[0].lstrip())
                place = Mention.at(window, start).reading(file).quoted_place
                self._met = f"{place} matches fail_on '{sign.pattern}'"

    def failure(self) -> str:
        if self._unmet and not self._met:
            return f"require '{self._unmet[0].pattern}' matches nothing in the logs or in the files that are read"
        return self._met


def _sure(extras: list[dict[str, Reading]], taken: list[str]) -> dict[str, Reading]:
    """The further outputs but those that two files give."""
    uses = Counter(name for each in extras for name in each)
    folded = {name.lower() for name in taken}
    sure = [pair for each in extras for pair in each.items() if uses[pair[0]] == 1 and pair[0].lower() not in folded]
    return dict(sure[:MOST])


def _judge(folder: Path, readings: dict[str, Reading], needed: Sequence[str]) -> Findings:
    unread = [name for name in needed if readings[name].value is None]
    for name in unread:
        if readings[name].is_misspelt and is_written_in(folder, name):
            problem = readings[name].problem.partition("; did you mean")[0]
            readings[name] = replace(readings[name], problem=problem, is_misspelt=False)
    causes = (f"cannot read {name} from {readings[name].quoted_place}: {readings[name].problem}" for name in unread[:3])
    values = {name: reading.value for name, reading in readings.items() if name not in unread}
    is_misspelt = bool(unread) and all(readings[name].is_misspelt for name in unread)
    return Findings(readings, values, "; ".join(causes), is_misspelt)
