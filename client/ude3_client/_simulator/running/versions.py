"""Finds the results that an older version of the model made, and says how to set them aside."""

import shlex
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

from ude3_client._records import TrialRecord
from ude3_client._simulator.model import Model
from ude3_client._simulator.simulator import Simulator

_MOST_NAMED = 5


class Versions:
    """`addressed` is a command for this session without its verb, as in `ude3 beam.toml`."""

    def __init__(self, simulator: Simulator, folder: Path, addressed: Sequence[str]) -> None:
        self._simulator, self._folder, self._addressed = simulator, folder, addressed
        self._changes: dict[str, list[str]] = {}  # by the older version
        self._present = self._look()

    def look_again(self) -> list[str]:
        """What has changed since the last look."""
        before, self._present = self._present, self._look()
        if changes := self._present.changes_since(before):
            self._changes.clear()
        return changes

    def changes_since(self, trial: TrialRecord) -> list[str]:
        """Nothing, for a result that names no version: an imported one, or one from ude3 0.1."""
        version = (trial.info or {}).get("model")
        if not isinstance(version, str) or version == self._present.version or trial.imported:
            return []
        if version not in self._changes:
            older = Model.load(self._folder, version)
            self._changes[version] = self._present.changes_since(older) if older else ["the model"]
        return self._changes[version]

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
        return f"{listed(list(names))} changed"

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
