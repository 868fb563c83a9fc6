"""The box of reals that the search moves in, and its mapping to the user's variables."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.steps import Steps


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
    """Genes leave out fixed variables, take the logarithm of `log` ones, and are not rounded.

    Between a gene and its variable's value stands a *position*, which is one apart from a discrete variable's next.
    It is the value itself, or else the index in the variable's list or steps.
    """

    def __init__(self, axes: Sequence[Axis]) -> None:
        self._template = np.array([axis.low for axis in axes], dtype=float)
        self._is_fixed = np.array([_count(axis) == 1 for axis in axes], dtype=bool)
        self._free = np.flatnonzero(~self._is_fixed)
        free = dict(enumerate(axes[index] for index in self._free.tolist()))
        self._lists = {column: np.array(axis.values, float) for column, axis in free.items() if axis.values}
        self._steps = {column: Steps(axis.low, axis.high, axis.step) for column, axis in free.items() if axis.step}
        self._log = np.array([axis.log for axis in free.values()], dtype=bool)
        self._least, self._most, self._origin = np.array([_positions(axis) for axis in free.values()]).reshape(-1, 3).T

        self.axes, self.dimension = tuple(free.values()), len(free)  # one for each gene
        self.counts: Floats = np.array([_count(axis) for axis in free.values()], dtype=float)
        self.discrete: Bools = self.counts < math.inf
        self.stepped: Bools = np.array([bool(axis.step) for axis in free.values()], dtype=bool)
        self.unordered: Bools = np.array([axis.unordered for axis in free.values()], dtype=bool)
        self.choices: Ints = np.where(self.unordered, self.counts, 0).astype(np.int64)
        self.properties = {column: np.array(axis.properties, float) for column, axis in free.items() if axis.properties}
        self.size: float = math.prod(map(int, self.counts)) if self.discrete.all() else math.inf
        # Half a step beyond each end gives the end choices the same share of the axis as the others.
        below = np.where(self._log, np.minimum(self.discrete, self._least + self._origin), self.discrete)
        self.low = self._stretch(self._least - below / 2)
        self.high = self._stretch(self._most + self.discrete / 2)

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        return self.from_unit(rng.random((count, self.dimension)))

    def from_unit(self, unit: Floats) -> Floats:
        return self.low + unit * (self.high - self.low)

    def to_unit(self, genes: Floats) -> Floats:
        return (genes - self.low) / np.maximum(self.high - self.low, math.ulp(0))

    def decode(self, genes: Floats) -> Floats:
        """The designs that are handed out for these genes."""
        values = self._round(genes)
        for column, listed in self._lists.items():
            values[:, column] = listed[values[:, column].astype(int)]
        for column, steps in self._steps.items():
            values[:, column] = steps.at(values[:, column])
        return self._with_fixed(values)

    def relax(self, genes: Floats) -> Floats:
        """The designs that these genes stand for, neither rounded nor clipped: the inverse of `encode`.

        Only a choice is rounded, since nothing lies between two.
        """
        values = self._unstretch(genes)
        for column, listed in self._lists.items():
            indexes = np.arange(len(listed), dtype=float)
            if self.unordered[column]:
                values[:, column] = np.rint(values[:, column]).clip(0, indexes[-1])
            values[:, column] = _along(values[:, column], indexes, listed)
        for column, steps in self._steps.items():
            values[:, column] = steps.low + steps.step * values[:, column]
        return self._with_fixed(values)

    @np.errstate(all="ignore")
    def encode(self, x: Floats) -> Floats:
        """The genes of any designs: outside the box or between two values where those are, and NaN where none fit."""
        positions = x[:, self._free].astype(float)
        for column, listed in self._lists.items():
            if self.unordered[column]:
                positions[~np.isin(positions[:, column], listed), column] = np.nan
            positions[:, column] = _along(positions[:, column], listed, np.arange(len(listed), dtype=float))
        for column, steps in self._steps.items():
            positions[:, column] = steps.index(positions[:, column])
        positions[~self.has_fixed_values(x)] = np.nan
        genes = self._stretch(positions)
        return np.where(np.isfinite(genes), genes, np.nan)

    def has_fixed_values(self, x: Floats) -> Bools:
        """Which designs agree with the fixed variables. If all are fixed, there is no gene to be NaN for the others."""
        return np.asarray((x[:, self._is_fixed] == self._template[self._is_fixed]).all(axis=1))

    def encloses(self, genes: Floats) -> Bools:
        """Which genes lie in the box."""
        return np.asarray(((self.low <= genes) & (genes <= self.high)).all(axis=1))

    def inside(self, genes: Floats) -> Bools:
        """Which of the genes from `encode` are designs of this space."""
        known = np.where(np.isnan(genes), self.low, genes)
        return np.asarray((np.abs(self.snap(known) - genes) <= 1e-9 * self.discrete).all(axis=1))

    def snap(self, genes: Floats) -> Floats:
        """Genes moved to the very choices that they decode to."""
        return np.where(self.discrete, self._stretch(self._round(genes)), np.clip(genes, self.low, self.high))

    def shift(self, genes: Floats, steps: Floats | Ints) -> Floats:
        """Snapped genes, with each discrete one moved by so many values, as far as its ends."""
        moved = (self._round(genes) + steps).clip(self._least, self._most)
        return np.where(self.discrete, self._stretch(moved), np.clip(genes, self.low, self.high))

    def grid(self, start: int = 0, stop: float = math.inf) -> Floats:
        """The genes of every design of a space that has only discrete variables, or of a page of them."""
        serials = np.arange(start, int(min(stop, self.size)))
        indexes = np.empty((len(serials), self.dimension))
        for column in reversed(range(self.dimension)):
            serials, indexes[:, column] = np.divmod(serials, int(self.counts[column]))
        return self._stretch(indexes + self._least)

    def coordinates(self, genes: Floats) -> Floats:
        """Points to measure distances between: the unit box, but with any two choices one apart."""
        columns = [self.to_unit(genes)[:, ~self.unordered]]
        for column in np.flatnonzero(self.unordered).tolist():
            columns.append((np.rint(genes[:, [column]]) == np.arange(self.counts[column])) * math.sqrt(0.5))
        return np.hstack(columns)

    def fingerprints(self, genes: Floats) -> Ints:
        """A number for each design, which is the same for all genes that are handed out as that design."""
        designs = (self.decode(genes) + 0.0).astype("<f8")
        return np.frombuffer(b"".join(hashlib.blake2b(x.tobytes(), digest_size=8).digest() for x in designs), "<i8")

    def _with_fixed(self, values: Floats) -> Floats:
        if self.dimension == len(self._template):
            return values
        x = np.tile(self._template, (len(values), 1))
        x[:, self._free] = values
        return x

    def _stretch(self, positions: Floats) -> Floats:
        genes: Floats = np.log(positions + self._origin, out=positions.astype(float), where=self._log)
        return genes

    def _unstretch(self, genes: Floats) -> Floats:
        positions: Floats = genes.astype(float)
        if self._log.any():
            np.exp(genes, out=positions, where=self._log)
            positions -= self._origin
        return positions

    def _round(self, genes: Floats) -> Floats:
        positions = self._unstretch(genes)
        if self.discrete.any():
            positions = np.where(self.discrete, np.rint(positions) + 0.0, positions)  # adding 0 turns -0 into 0
        if self._log.any():  # a bound is handed out as it was written, although exp(log(20)) is not 20
            positions = np.where(genes >= self.high, self._most, np.where(genes <= self.low, self._least, positions))
        return positions.clip(self._least, self._most)


def _count(axis: Axis) -> float:
    """How many values a variable has."""
    if axis.values:
        return len(axis.values)
    if axis.step:
        return Steps(axis.low, axis.high, axis.step).count
    return axis.high - axis.low + 1 if axis.integer or axis.low == axis.high else math.inf


def _positions(axis: Axis) -> tuple[float, float, float]:
    """The least and the most, and what to add to a position so that its logarithm goes with the value's."""
    if not (axis.values or axis.step):
        return float(axis.low), float(axis.high), 0.0
    return 0.0, _count(axis) - 1.0, max(axis.low / axis.step, 1e-300) if axis.step and axis.log else 0.0


@np.errstate(all="ignore")
def _along(points: Floats, knots: Floats, heights: Floats) -> Floats:
    """Straight lines from knot to knot, of which the first and the last go on."""
    before = heights[0] + (points - knots[0]) / (knots[1] - knots[0]) * (heights[1] - heights[0])
    after = heights[-1] + (points - knots[-1]) / (knots[-1] - knots[-2]) * (heights[-1] - heights[-2])
    return np.where(points < knots[0], before, np.where(points > knots[-1], after, np.interp(points, knots, heights)))
