"""How designs and outputs are stored, so that any later revision can read them as they are.

A row holds doubles, and the session holds their names. Those lists only grow at their ends, so an older row is
simply shorter: a variable that it lacks had the value `was`, and an output that it lacks was never told.
"""

import struct
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.problem.formulas import TWIN
from ude3.problem.problem import Problem
from ude3.problem.repeats import design_keys
from ude3.problem.variables import Variable
from ude3.problem.verdicts import ABSENT, is_absent

_ABSENT = ABSENT.astype("<f8").tobytes()
_DOUBLE = struct.Struct("<d")


@dataclass(frozen=True)
class Names:
    variables: list[str] = field(default_factory=list)
    labels: dict[str, list[str]] = field(default_factory=dict)  # a choice is stored as its place in this list
    outputs: list[str] = field(default_factory=list)
    # By output: the suspect numbers that stand for no result, and those that have proved to be real.
    sentinels: dict[str, list[float]] = field(default_factory=dict)
    cleared: dict[str, list[float]] = field(default_factory=dict)
    versions: dict[str, int] = field(default_factory=dict)  # of the model, each with the id of its first result

    def with_problem(self, problem: Problem) -> Self:
        labels = {
            each.name: _extended(self.labels.get(each.name, []), [*each.labels, *filter(None, [each.was])])
            for each in problem.definition.variables
            if each.choices
        }
        variables = _extended(self.variables, problem.variable_names)
        return replace(self, variables=variables, labels=labels).with_outputs(problem.formulas.needed)

    def with_outputs(self, names: Iterable[str]) -> Self:
        return replace(self, outputs=_extended(self.outputs, names))


class Codec:
    """Between stored rows and the arrays of one problem."""

    def __init__(self, names: Names, problem: Problem) -> None:
        found = [(at, value) for at, name in enumerate(problem.output_names) for value in names.sentinels.get(name, ())]
        self.names, self.problem = names, problem.with_sentinels(found)
        place = {name: index for index, name in enumerate(names.variables)}
        self._order = [place[name] for name in problem.variable_names]
        self._is_in_order = self._order == list(range(len(place)))
        variables = problem.definition.variables
        self._labels = {column: names.labels[each.name] for column, each in enumerate(variables) if each.choices}
        self._indexes = {
            column: np.array([_index(variables[column].labels, label) for label in labels])
            for column, labels in self._labels.items()
        }
        [self._earlier_design] = self.pack_listed([[_earlier_value(each) for each in variables]])

        self.places = {name: index for index, name in enumerate(names.outputs)}
        self._sources = [
            [self.places[name] for name in problem.sources(output) if name in self.places]
            for output in problem.output_names
        ]
        self._preferred = [places[0] for places in self._sources]
        self._fallbacks = [(column, at) for column, places in enumerate(self._sources) for at in places[1:]]
        self._no_outputs = _ABSENT * len(self.places)

    def designs(self, blobs: Iterable[bytes]) -> Floats:
        """A choice that the problem no longer has is NaN."""
        x = self._coded_designs(blobs)
        if self._indexes:
            x = x.copy()
            for column, indexes in self._indexes.items():
                x[:, column] = indexes[x[:, column].astype(int)]
        return x

    def listed(self, blobs: Sequence[bytes]) -> list[list[Any]]:
        """Designs as users see them, with every choice's label."""
        designs = self.problem.listed(self.designs(blobs))
        if self._labels:
            for design, codes in zip(designs, self._coded_designs(blobs).tolist(), strict=True):
                for column, labels in self._labels.items():
                    design[column] = labels[int(codes[column])]
        return designs

    def pack(self, x: Floats) -> list[bytes]:
        return self.pack_listed(self.problem.listed(x)) if self._labels else self._pack_coded(x)

    def pack_listed(self, designs: Sequence[Sequence[Any]]) -> list[bytes]:
        rows = [list(design) for design in designs]
        for column, labels in self._labels.items():
            for row in rows:
                row[column] = labels.index(row[column])
        return self._pack_coded(np.array(rows, dtype=float).reshape(len(rows), len(self._order)))

    def widened(self, x: bytes) -> bytes:
        """The same design, with the variables that were added since."""
        return x + self._earlier_design[len(x) :]

    def design_keys(self, blobs: Sequence[bytes]) -> Ints:
        """Taken from that of the earlier design, so that a key stays the same when a variable is added."""
        keys = design_keys(_unpack([self._earlier_design, *blobs], self._earlier_design))
        return keys[1:] - keys[:1]

    def has_keys_of(self, earlier: "Codec") -> bool:
        return self._earlier_design.startswith(earlier._earlier_design)

    def outputs(self, blobs: Sequence[bytes], further: Sequence[str] = ()) -> Floats:
        """A column for each of the problem's `output_names` and of `further`, with ABSENT where one was never told."""
        stored = _unpack(blobs, self._no_outputs)
        outputs: Floats = stored.take([*self._preferred, *map(self.places.__getitem__, further)], axis=1)
        for column, place in self._fallbacks:
            outputs[:, column] = np.where(is_absent(outputs[:, column]), stored[:, place], outputs[:, column])
        return outputs

    def told(self, blob: bytes) -> dict[str, float]:
        """Every number of a result, by name."""
        values = zip(self.names.outputs, _DOUBLE.iter_unpack(blob), range(0, len(blob), 8), strict=False)
        told = {name: value for name, (value,), at in values if value == value or blob[at : at + 8] != _ABSENT}
        twins = [name for name in told if name.startswith(TWIN) and told[name] == told.get(name.removeprefix(TWIN))]
        return {name: value for name, value in told.items() if name not in twins} if twins else told

    def pack_outputs(self, told: Mapping[str, float]) -> bytes:
        cells = [_ABSENT] * (max(map(self.places.__getitem__, told), default=-1) + 1)
        for name, value in told.items():
            cells[self.places[name]] = _DOUBLE.pack(value)
        return b"".join(cells)

    def _coded_designs(self, blobs: Iterable[bytes]) -> Floats:
        stored = _unpack(list(blobs), self._earlier_design)
        return stored if self._is_in_order else stored.take(self._order, axis=1)

    def _pack_coded(self, x: Floats) -> list[bytes]:
        if not self._is_in_order:
            x, given = np.zeros((len(x), len(self.names.variables))), x
            x[:, self._order] = given
        return [row.tobytes() for row in x.astype("<f8", copy=False)]


def _unpack(blobs: Sequence[bytes], padding: bytes) -> Floats:
    joined = b"".join(blobs)
    if len(joined) != len(blobs) * len(padding):
        joined = b"".join([blob[: len(padding)] + padding[len(blob) :] for blob in blobs])
    return np.frombuffer(joined, "<f8").reshape(len(blobs), len(padding) // 8)


def _earlier_value(variable: Variable) -> float | str:
    """Without `was` every row holds the variable, so any value of the right kind will do."""
    if variable.was is not None:
        return variable.was
    return variable.labels[0] if variable.choices else 0.0


def _extended(names: list[str], more: Iterable[Any]) -> list[str]:
    return list(dict.fromkeys([*names, *more]))


def _index(labels: list[str], label: str) -> float:
    return float(labels.index(label)) if label in labels else np.nan
