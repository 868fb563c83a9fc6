"""Finds the results that an older version of the model made, and says how to set them aside."""

import shlex
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from ude3_client._records import TrialRecord
from ude3_client._session import Session
from ude3_client._simulator.inputs.designs import Designs
from ude3_client._simulator.model import Model, reading_setting, record_of
from ude3_client._simulator.model_parts import kind_setting
from ude3_client._simulator.running.origins import Origins, outputs_of
from ude3_client._simulator.simulator import Simulator

_MOST_NAMED = 5
_UNKNOWN = "the model"  # what changed, where the older version was made elsewhere


class Versions:
    """`addressed` is a command for this session without its verb, as in `ude3 beam.toml`."""

    def __init__(self, simulator: Simulator, session: Session, folder: Path, addressed: Sequence[str]) -> None:
        self._simulator, self._addressed = simulator, addressed
        self._origins = Origins(simulator, folder, session)
        self._changes: dict[object, list[str]] = {}  # by the older version, and the outputs of its result
        self._present = self._look()

    def look_again(self) -> list[str]:
        """What has changed since the last look."""
        before, self._present = self._present, self._look()
        if changes := self._present.changes_since(before):
            self._changes.clear()
            self._origins.forget()
        return changes

    def changes_since(self, trial: TrialRecord) -> list[str]:
        """Nothing, for a result that names no version: an imported one, or one from ude3 0.1."""
        if trial.imported or (version := record_of(trial.info)) is None:
            return []
        outputs = tuple(outputs_of(trial)) if "model_record" in (trial.info or {}) else ()
        if (key := (version, outputs)) not in self._changes:
            if older := self._origins.of(trial, self._present):
                self._changes[key] = self._present.changes_since(older) + self._read_otherwise(outputs, older)
            else:
                self._changes[key] = [_UNKNOWN]
        return self._changes[key]

    def continuing(self, simulator: Simulator, trials: Sequence[TrialRecord]) -> Simulator:
        """Have it name the version of earlier results, if all that came since is such as a new output or choice."""
        named = [
            (trial, version)
            for trial in sorted(trials, key=lambda trial: (trial.state != "done", trial.id))
            if isinstance(version := (trial.info or {}).get("model"), str) and not trial.imported
        ]
        older = {version for trial, version in named if self.changes_since(trial)}
        same = (version for _, version in named if version not in older)
        return simulator.known_as(next(same, self._present.version), self._present)

    def lost_points(self, trials: Sequence[TrialRecord]) -> str | None:
        """ude3 once wrote a whole real as an integer. The files are the same, but a field may have been misread."""
        simulator, lost = self._simulator, {}
        fields = [each for each in simulator.inputs.placeholders if each.format.is_open_field]
        designs = Designs(simulator.definition)  # which types by value alone
        for trial in trials if fields else ():
            if trial.state not in ("done", "failed") or trial.imported or self.changes_since(trial):
                continue
            settings = (self._origins.of(trial, self._present) or self._present).settings
            for field in (each for each in fields if kind_setting(each.name) not in settings):
                with suppress(KeyError, ValueError):  # a design from before a revision
                    then = replace(field, gives_reals=False).fill(designs.values(designs.typed(trial.params)))
                    now = field.fill(simulator.designs.values(simulator.designs.typed(trial.params)))
                    if "." in now and "." not in then:
                        lost[trial.id] = f"{field} was written as {then.strip()}, and not as {now.strip()},"
        if not lost:
            return None
        command = self.command("retract", *_ranges(lost), "--rerun", "--reason", "a real had no decimal point")
        return (
            f"{lost[min(lost)]} by the ude3 that ran trial {min(lost)}. "
            f"If the simulator reads those as different numbers, simulate such designs again:\n  {command}"
        )

    def warning(self, trials: Sequence[TrialRecord]) -> str | None:
        if not (older := self._older(trials)):
            return None
        results = "1 result was" if len(older) == 1 else f"{len(older)} results were"
        return f"{self._what_changed(older)} after {results} simulated. {self.cure(older)}"

    def cure(self, trials: Sequence[TrialRecord]) -> str:
        older = self._older(trials)
        command = self.command("retract", *_ranges(trial.id for trial in older), "--reason", self._what_changed(older))
        return (
            "If that could change an output, set the older results aside (with --rerun, their designs are simulated "
            f"again):\n  {command}"
        )

    def command(self, verb: str, *words: str) -> str:
        program, session, *options = self._addressed
        return shlex.join([program, verb, session, *words, *options])

    def _older(self, trials: Sequence[TrialRecord]) -> list[TrialRecord]:
        return [trial for trial in trials if trial.state in ("done", "failed") and self.changes_since(trial)]

    def _what_changed(self, older: Sequence[TrialRecord]) -> str:
        names = dict.fromkeys(name for trial in reversed(older) for name in self.changes_since(trial))
        return f"{listed([name for name in names if name != _UNKNOWN] or [_UNKNOWN])} changed"

    def _read_otherwise(self, outputs: Sequence[str], older: Model) -> list[str]:
        """The further outputs of an older result that the study has since been told to read in another way."""
        simulator = self._simulator
        usual, *others = simulator.rules_by_name
        alike = {usual, *(rule for rule in others if any(each.startswith(rule) for each in older.settings.values()))}
        renamed = (simulator.definition.get("renamed") or {}).values()
        return [
            setting
            for name in outputs
            if (setting := reading_setting(name)) not in older.settings and name not in renamed
            if (rule := self._present.settings.get(setting, usual)) not in alike and not rule.startswith("response ")
        ]

    def _look(self) -> Model:
        return self._simulator.model().with_settings(self._simulator.reading_rules())


def listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _ranges(ids: Iterable[int]) -> list[str]:
    """As in 1-30 and 32."""
    runs = ([each for _, each in run] for _, run in groupby(enumerate(sorted(ids)), lambda pair: pair[1] - pair[0]))
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
