"""The box of reals that the search moves in, and its mapping to the user's variables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Floats


@dataclass(frozen=True)
class Axis:
    """One variable. A listed one has its sorted `values`, and moves along their indexes."""

    low: float
    high: float
    log: bool = False
    integer: bool = False
    values: tuple[float, ...] = ()
    step: float | None = None  # only `low`, `low + step` and so on, up to `high`, each as its shortest decimal
    unordered: bool = False  # the `values` are the indexes of named choices
    properties: tuple[tuple[float, ...], ...] = ()  # a row for each of the choices' values, if they have any


class Space:
    """Genes leave out fixed variables, take the logarithm of `log` ones, and are not rounded."""

    def __init__(self, axes: Sequence[Axis]) -> None:
        self._template = np.array([axis.low for axis in axes], dtype=float)
        self._free = np.flatnonzero([axis.low < axis.high for axis in axes])
        free = [axes[index] for index in self._free.tolist()]
        self._lists = {column: np.array(axis.values, float) for column, axis in enumerate(free) if axis.values}
        self._log = np.array([axis.log for axis in free], dtype=bool)
        self._least = np.array([0 if axis.values else axis.low for axis in free], dtype=float)
        self._most = np.array([len(axis.values) - 1 if axis.values else axis.high for axis in free], float)

        self.discrete: Bools = np.array([axis.integer or bool(axis.values) for axis in free], dtype=bool)
        self.dimension = len(free)
        # Half a step beyond each end gives the end choices the same share of the axis as the others.
        self.low = self._stretch(self._least - self.discrete / 2)
        self.high = self._stretch(self._most + self.discrete / 2)
        self._choices = [int(count) for count in (self._most - self._least + 1)[self.discrete]]
        self.size: float = math.prod(self._choices) if self.discrete.all() else math.inf

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        return self.from_unit(rng.random((count, self.dimension)))

    def from_unit(self, unit: Floats) -> Floats:
        return self.low + unit * (self.high - self.low)

    def to_unit(self, genes: Floats) -> Floats:
        return (genes - self.low) / np.maximum(self.high - self.low, math.ulp(0))

    def decode(self, genes: Floats) -> Floats:
        """The designs that are handed out for these genes."""
        values = self._round(genes)
        for column, choices in self._lists.items():
            values[:, column] = choices[values[:, column].astype(int)]
        if self.dimension == len(self._template):
            return values
        x = np.tile(self._template, (len(genes), 1))
        x[:, self._free] = values
        return x

    def encode(self, x: Floats) -> Floats:
        values = x[:, self._free]
        for column, choices in self._lists.items():
            values[:, column] = np.searchsorted(choices, values[:, column])
        return self._stretch(values)

    def snap(self, genes: Floats) -> Floats:
        """Genes moved to the very choices that they decode to."""
        return np.where(self.discrete, self._stretch(self._round(genes)), np.clip(genes, self.low, self.high))

    def grid(self) -> Floats:
        """The genes of every design of a space that has only discrete variables."""
        return self._stretch(np.indices(self._choices).reshape(self.dimension, int(self.size)).T + self._least)

    def _stretch(self, values: Floats) -> Floats:
        return np.log(values, out=values.astype(float), where=self._log)

    def _round(self, genes: Floats) -> Floats:
        values: Floats = genes.copy()
        if self._log.any():
            np.exp(genes, out=values, where=self._log)
        if self.discrete.any():
            values = np.where(self.discrete, np.rint(values) + 0.0, values)  # adding 0 turns -0 into 0
        return values.clip(self._least, self._most)
