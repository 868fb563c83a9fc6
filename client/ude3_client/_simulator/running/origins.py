"""Finds the model that made a stored result, also where it was simulated in another folder or on another machine."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import chain, islice, product
from pathlib import Path
from typing import Any

from ude3_client._errors import NotFound
from ude3_client._formats.names import derived, needed_outputs
from ude3_client._records import TrialRecord
from ude3_client._session import Session
from ude3_client._simulator.inputs.designs import Designs
from ude3_client._simulator.model import Model, reading_setting, record_of
from ude3_client._simulator.simulator import Simulator

_MOST_GUESSES = 1_024  # of the file that each further output came from


class Origins:
    """Only the folder that made a version holds its record. Any other has just the version, which is a digest.

    So it works out what its own model would have been called at each revision, and looks for a match.
    """

    def __init__(self, simulator: Simulator, folder: Path, session: Session) -> None:
        self._simulator, self._folder, self._session = simulator, folder, session
        self._found: dict[str, Model] = {}
        self._unknown: set[tuple[str, ...]] = set()  # versions, each with the outputs that were tried for it

    def forget(self) -> None:
        self._unknown.clear()

    def of(self, trial: TrialRecord, present: Model) -> Model | None:
        """None if it is another model, of which nothing more is known."""
        if (version := record_of(trial.info)) is None or version == present.version:
            return present
        if version not in self._found and (tried := (version, *outputs_of(trial))) not in self._unknown:
            guesses = (each for each in self._guesses(trial) if each.version == version)
            if model := Model.load(self._folder, version) or next(guesses, None):
                self._found[version] = self._simulator.parts.comparable(model)
            else:
                self._unknown.add(tried)
        return self._found.get(version)

    def _guesses(self, trial: TrialRecord) -> Iterator[Model]:
        simulator = self._simulator
        for definition in self._definitions():
            designs = Designs(definition, simulator.designs.reals)
            read = [name for name in outputs_of(trial) if name not in derived(definition)]
            present, unsifted = simulator.parts.model(designs), simulator.parts.unsifted(designs)
            for rules in self._rules(needed_outputs(definition), read):
                yield present.with_settings(rules)
                yield simulator.parts.comparable(unsifted).with_settings(rules)
                further = [each for each in map(reading_setting, read) if each not in rules]
                for ways in self._ways(len(further)):  # a version once covered the result's further outputs too
                    yield unsifted.with_settings(rules | dict(zip(further, ways, strict=True)))

    def _definitions(self) -> list[Mapping[str, Any]]:
        """One for each set of needed outputs and choices that the session has had, and the study file's own."""
        definitions = [self._simulator.definition]
        with suppress(NotFound):  # a server that knows no revisions
            definitions += [each["definition"] for each in self._session.revisions()]
        distinct = {
            repr((needed_outputs(each), [variable.get("choices") for variable in each["variables"]])): each
            for each in definitions
        }
        return list(distinct.values())

    def _rules(self, needed: list[str], read: list[str]) -> Iterator[dict[str, str]]:
        """The study may have listed all the outputs that it lists now, or those of the result, or the needed alone."""
        rules = self._simulator.reading_rules(needed)
        listed = self._simulator.output_rules(needed).keys() - {*needed}
        for unlisted in dict.fromkeys(map(frozenset, ((), listed - {*read}, listed))):
            left_out = set(map(reading_setting, unlisted))
            yield {name: rule for name, rule in rules.items() if name not in left_out}

    def _ways(self, count: int) -> Iterator[tuple[str, ...]]:
        rules = self._simulator.rules_by_name
        return chain(((rule,) * count for rule in rules), islice(product(rules, repeat=count), _MOST_GUESSES))


def outputs_of(trial: TrialRecord) -> list[str]:
    """With those for which the session had no more room."""
    surplus = (trial.info or {}).get("outputs")
    outputs = (trial.outputs or {}) | (surplus if isinstance(surplus, dict) else {})
    return [name for name, value in outputs.items() if value is not None]
