"""Takes one design through the simulator: folder, run, reading. Picklable, for Dask."""

import hashlib
import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ude3_client._errors import InvalidRequest, MisspeltOutput, TrialFailed
from ude3_client._simulator.attempt import Attempt
from ude3_client._simulator.inputs import PARAMS, Inputs
from ude3_client._simulator.log import last_lines
from ude3_client._simulator.output import Reading, read_output
from ude3_client._simulator.sites import Site, ThisMachine
from ude3_client._simulator.study import Study
from ude3_client._simulator.supervisor import STDERR, STDOUT
from ude3_client._simulator.template import Placeholder


class Simulator:
    """`definition` is the study's, as the server completed it."""

    def __init__(self, study: Study, definition: Mapping[str, Any], site: Site | None = None) -> None:
        self.site = site or ThisMachine()
        variables = {variable["name"]: variable for variable in definition["variables"]}
        outputs = [definition["objective"], *definition["constraints"]]
        self.required: list[str] = list(dict.fromkeys(output["name"] for output in outputs))
        self.inputs = Inputs(study, list(variables))
        self._timeout_seconds = study.settings.timeout_seconds
        self._patterns = {
            self._spelling(name): _compile(name, pattern) for name, pattern in study.settings.patterns.items()
        }
        for placeholder in self.inputs.placeholders:
            _check_format(placeholder, variables[placeholder.name])

    def fingerprint(self, params: Mapping[str, float]) -> str:
        """Equal for two attempts only if they were given the same design, command and templates."""
        try:
            command, templates = self.inputs.command(params), self.inputs.filled_templates(params)
        except ValueError as misfit:
            raise TrialFailed(str(misfit)) from None
        digest = hashlib.sha256(repr((params, command[1:])).encode())
        for data in templates.values():
            digest.update(data)
        return digest.hexdigest()

    def run(self, attempt: Attempt, params: Mapping[str, float], is_wanted: Callable[[], bool]) -> None:
        """Simulate in the attempt's empty folder."""
        fingerprint = self.fingerprint(params)
        self.inputs.lay_out(attempt.folder, self.inputs.filled_templates(params))
        (attempt.folder / PARAMS).write_text(json.dumps(params, indent=2) + "\n")
        request = {"command": self.inputs.command(params), "timeout_seconds": self._timeout_seconds}
        self.site.start(attempt, {**request, "fingerprint": fingerprint})
        self.site.wait(attempt, is_wanted)

    def read(self, attempt: Attempt) -> dict[str, Reading]:
        """What an ended attempt's output holds for each required name and each pattern."""
        output = attempt.folder / self.inputs.output
        if attempt.failure or not output.is_file():
            raise failure(attempt, attempt.failure or f"the simulator did not write {self.inputs.output}")
        return read_output(output, list(dict.fromkeys([*self.required, *self._patterns])), self._patterns)

    def values(self, attempt: Attempt, readings: Mapping[str, Reading]) -> dict[str, float | None]:
        """The numbers, unless a required one is unreadable."""
        unread = [name for name in self.required if readings[name].value is None]
        if unread:
            error = failure(attempt, "; ".join(self._describe(name, readings[name]) for name in unread[:3]))
            raise MisspeltOutput(error) if any(readings[name].is_misspelt for name in unread) else error
        return {name: reading.value for name, reading in readings.items()}

    def place(self, reading: Reading) -> str:
        return f"{self.inputs.output}:{reading.line_number}" if reading.line_number else str(self.inputs.output)

    def _describe(self, name: str, reading: Reading) -> str:
        quote = f' "{reading.line}"' if reading.line else ""
        return f"cannot read {name} from {self.place(reading)}{quote}: {reading.problem}"

    def _spelling(self, name: str) -> str:
        """Names are read in any case, so a pattern's name may be in any case too."""
        alike = (required for required in self.required if required.lower() == name.lower())
        return name if name in self.required else next(alike, name)


def failure(attempt: Attempt, cause: str) -> TrialFailed:
    """The cause, the end of each log, and where to look further."""
    lines = [cause]
    for log in (STDERR, STDOUT):
        if tail := last_lines(attempt.folder / log):
            lines += [f"{log} ends:", *(f"  {line}" for line in tail)]
    return TrialFailed("\n".join([*lines, f"folder: {attempt.folder}"]))


def is_whole(variable: Mapping[str, Any]) -> bool:
    """Whether the server hands this variable out as an integer."""
    values = variable.get("values")
    return all(float(value).is_integer() for value in values) if values else bool(variable.get("integer"))


def _compile(name: str, pattern: str) -> re.Pattern[str]:
    try:
        compiled = re.compile(pattern, re.MULTILINE)
    except (re.error, OverflowError, RecursionError) as error:
        raise InvalidRequest(f"simulator.patterns.{name} is not a regular expression: {error}") from None
    if compiled.groups != 1:
        raise InvalidRequest(
            f"simulator.patterns.{name} has {compiled.groups} groups; "
            r"it needs one, such as (\S+), around the number. Write any others as (?:...)"
        )
    return compiled


def _check_format(placeholder: Placeholder, variable: Mapping[str, Any]) -> None:
    """Try the variable's extremes, and a value of many digits, so that no trial is lost to a format."""
    extremes = variable.get("values") or [variable["low"], variable["high"]]
    if is_whole(variable):
        samples = extremes = [int(value) for value in extremes]
    else:
        low, high = map(float, (min(extremes), max(extremes)))
        samples = extremes if variable.get("values") else [low, high, low + (high - low) / 7.123456789]
    try:
        texts = [placeholder.fill(value) for value in samples]
    except ValueError as error:
        raise InvalidRequest(str(error)) from None
    for value, text in zip(extremes, texts, strict=False):
        with suppress(ValueError):
            if value != 0 and float(text) == 0:
                raise InvalidRequest(f"{placeholder} would write {value} as {text.strip()}; give it more digits")
