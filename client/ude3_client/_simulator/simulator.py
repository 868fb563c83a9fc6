"""Takes one design through the simulator: folder, run, reading. Picklable, for Dask."""

import copy
import hashlib
import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, Self

from ude3_client._errors import InvalidRequest, TrialFailed
from ude3_client._formats.names import needed_outputs
from ude3_client._formats.reasons import first_and_last_errors
from ude3_client._records import Trial, TrialRecord
from ude3_client._simulator.dakota import RESULTS, Dakota
from ude3_client._simulator.inputs.designs import Designs, Params
from ude3_client._simulator.inputs.folder import Inputs
from ude3_client._simulator.inputs.formats import check_formats
from ude3_client._simulator.inputs.kinds import real_names
from ude3_client._simulator.inputs.rounding import Rounding
from ude3_client._simulator.inputs.template import Fill, Placeholder
from ude3_client._simulator.model import Model, reading_setting, record_of
from ude3_client._simulator.model_parts import ModelParts
from ude3_client._simulator.reading import Findings, Reader, last_lines
from ude3_client._simulator.reading.settings import Source
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.site import Site, ThisMachine
from ude3_client._simulator.sites.supervisor import STDERR, STDOUT
from ude3_client._simulator.study import Study

# For how long what the command left running may be idle. None does not wait for it at all.
IDLE_SECONDS = {"watch": 10.0, "wait": 1e9, "end": None}
# Of a failure's logs: the lines that are quoted, and how far back its errors are looked for.
_QUOTED_LINES, _SEARCHED_LINES, _SEARCHED_BYTES = 4, 200, 64 << 10


class Simulator:
    """`definition` is the study file's, as the server completed it."""

    def __init__(self, study: Study, definition: Mapping[str, Any]) -> None:
        settings = self._settings = study.settings
        self.definition = definition
        self.site: Site = ThisMachine()
        self.designs = Designs(definition, real_names(definition, study.definition))
        self.needed = self._needed_by_the_file = needed_outputs(definition)
        self._reader = Reader(settings.reading, study.path.parent)
        self._dakota = Dakota(study, self._reader, self.needed) if settings.protocol == "dakota" else None
        self.inputs = Inputs(study, self.designs, (self._dakota or self._reader).reads)
        self.rounding = Rounding(self.designs, self.inputs.placeholders)
        self.warnings = check_formats(self.designs, self.inputs.placeholders, self.rounding)
        self.parts = ModelParts(settings, self.inputs, (self._dakota or self._reader).reads)
        self._known_as: tuple[str, Model] | None = None

    def at(self, site: Site) -> Self:
        moved = copy.copy(self)
        moved.site = site
        return moved

    def known_as(self, version: str, model: Model) -> Self:
        """Its results will name this version, for as long as they come to the same as that model's."""
        named = copy.copy(self)
        named._known_as = version, model
        return named

    def following(self, definition: Mapping[str, Any]) -> Self:
        """This simulator for the session's own definition, unless the templates cannot express its designs."""
        designs = Designs(definition, self.designs.reals)
        if differences := self.designs.cannot_express(designs):
            raise InvalidRequest(differences[0])
        follower = copy.copy(self)
        follower.needed, follower.rounding = needed_outputs(definition), Rounding(designs, self.inputs.placeholders)
        check_formats(designs, self.inputs.placeholders, follower.rounding)
        return follower

    @property
    def left_out(self) -> list[str]:
        """The variables that reach the simulator only through `params.json`, though others have placeholders."""
        return [] if self._dakota else self.inputs.left_out

    def settle(self, asked: Mapping[str, Any]) -> Params:
        """The design that the simulator will really get."""
        return self.rounding.settle(asked)

    def model(self) -> Model:
        """As it is now, without how its outputs are read."""
        return self.parts.model(self.designs)

    def output_rules(self, needed: Sequence[str]) -> dict[str, str]:
        """How each output that is needed or listed is read."""
        return self._reader.rules(needed, {}) | (self._dakota.rules if self._dakota else {})

    @property
    def rules_by_name(self) -> list[str]:
        """The rules that find an output as a further one is found: one for each file, the usual file first."""
        return [Source(file).rule for file in (*self._reader.files, *[RESULTS] * bool(self._dakota))]

    def reading_rules(self, needed: Sequence[str] | None = None) -> dict[str, str]:
        """The rest of the model. Further outputs are no part of it, since they may come and go with the design."""
        rules = self.output_rules(self.needed if needed is None else needed)
        # These say whether an output is final, so a result from before they changed may not be.
        signs = {key: repr(self._settings.reading.get(key) or []) for key in ("fail_on", "require")}
        signs["background"] = repr(self._settings.background == "end")
        return {reading_setting(name): rule for name, rule in rules.items()} | signs

    def provenance(self, attempt: Attempt, findings: Findings) -> dict[str, str]:
        """What a result's `info` says of its model.

        A `model_record` also says that any output of the result for which it has no rule was a further one.
        """
        if (ran := Model.load(attempt.folder.parent, attempt.request.get("model"))) is None:
            return {}
        model = self.parts.comparable(ran).with_settings(self.reading_rules())
        version = record = model.save(attempt.folder.parent)
        if self._known_as and not model.changes_since(self._known_as[1]):
            version = self._known_as[0]
        has_further = any(each.is_further for each in findings.readings.values())
        return {"model": version} | ({"model_record": record} if has_further or record != version else {})

    def completed_info(self, result: TrialRecord, session_folder: Path) -> dict[str, Any] | None:
        """The `info` of a result whose missing outputs are read now, by the present rules."""
        if (model := Model.load(session_folder, record_of(result.info))) is None:
            return result.info
        rules = {reading_setting(name): rule for name, rule in self.output_rules(self.needed).items()}
        added = {name: rules[name] for name in map(reading_setting, result.missing) if name in rules}
        return (result.info or {}) | {"model_record": model.with_settings(added).save(session_folder)}

    @property
    def reading_settings(self) -> str:
        """Changes whenever reading a folder again could give more."""
        return repr((self.needed, self._settings.reading, self._settings.dakota, *self._reader.functions))

    def fingerprint(self, params: Params, fill: Fill = Placeholder.fill) -> str:
        """Equal for two attempts only if they were given the same design, command and templates."""
        try:
            command, templates = self.inputs.fill(params, fill)
        except ValueError as misfit:
            raise TrialFailed(str(misfit)) from None
        digest = hashlib.sha256(repr((params, command[1:])).encode())
        for data in templates.values():
            digest.update(data)
        return digest.hexdigest()

    def recognises(self, attempt: Attempt, asked: Mapping[str, Any]) -> bool:
        """Whether the attempt simulated this design with the model as it is now."""
        request = attempt.request
        if not request or asked.keys() != self.designs.variables.keys():
            return False
        with suppress(TrialFailed, KeyError):  # a design, or a label, from before a revision
            if "model" not in request:  # version 0.1 recorded none, and did not settle the design
                return bool(request["fingerprint"] == self.fingerprint(dict(asked), Placeholder.fill_as_python))
            model = Model.load(attempt.folder.parent, request["model"])
            if model is None or self.model().changes_since(self.parts.comparable(model)):
                return False
            params = self.settle(asked)
            if request["fingerprint"] == self.fingerprint(params):
                return True
            # It may have written 4 for 4.0. The design is the same, though a failure may be that spelling's fault.
            return "reals" not in request and not attempt.failure and _is_same_design(request["params"], params)
        return False

    def run(self, attempt: Attempt, params: Params, is_wanted: Callable[[], bool], trial: Trial | None = None) -> None:
        """Simulate a settled design in the attempt's empty folder."""
        request: dict[str, object] = {
            "fingerprint": self.fingerprint(params),
            "model": self.model().save(attempt.folder.parent),
            "timeout_seconds": self._settings.timeout_seconds,
            "idle_seconds": IDLE_SECONDS[self._settings.background],
            "params": params,
            "reals": sorted(self.designs.reals),
            "trial": trial and asdict(trial),
        }
        command, templates = self.inputs.fill(params)
        self.inputs.lay_out(attempt.folder, params, templates)
        self._reader.prepare(attempt.folder)
        if self._dakota:
            command = self._dakota.prepare(attempt, params, command)
        self.site.start(attempt, {"command": command, **request})
        self.site.wait(attempt, is_wanted)

    def read(self, attempt: Attempt) -> Findings:
        """An output that only a revision needs, and of which there is no trace, is missing and fails nothing."""
        if attempt.failure:
            return Findings({}, {}, attempt.failure)
        read, variables = (self._dakota or self._reader).read, list(self.designs.variables)
        findings = read(attempt.folder, self.needed, variables)
        absent = {name for name, reading in findings.readings.items() if reading.value is None and not reading.line}
        if findings.failure and (absent := absent.difference(self._needed_by_the_file).intersection(self.needed)):
            return read(attempt.folder, [name for name in self.needed if name not in absent], variables)
        return findings


def _is_same_design(one: Params, other: Params) -> bool:
    """But for the last digit, whose place a point or an exponent's sign may have taken."""
    return one.keys() == other.keys() and all(
        value == one[name] or (isinstance(value, float) and math.isclose(value, float(one[name]), rel_tol=1e-12))
        for name, value in other.items()
    )


def explained(attempt: Attempt, cause: str) -> str:
    """The cause of a failure, the errors and the end of each log, and where to look further."""
    lines = [cause]
    for log in (STDERR, STDOUT):
        searched = last_lines(attempt.folder / log, _SEARCHED_LINES, _SEARCHED_BYTES)
        tail = searched[-_QUOTED_LINES:]
        if earlier := [line for line in first_and_last_errors(searched) if line not in first_and_last_errors(tail)]:
            lines += [f"{log} says earlier:", *(f"  {line}" for line in earlier)]
        if tail:
            lines += [f"{log} ends:", *(f"  {line}" for line in tail)]
    return "\n".join([*lines, f"folder: {attempt.folder}"])
