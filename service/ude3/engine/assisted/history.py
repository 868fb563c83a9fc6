"""What has been tried: a bounded set of results to model, and a fingerprint of every design ever proposed."""

import hashlib
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Bools, Floats, Ints, Points, Table
from ude3.engine.order import LARGEST, Limits, feasibility_order
from ude3.engine.space import Space
from ude3.engine.state import constant

MOST_RESULTS, FEWEST_RESULTS = 1500, 300
MOST_CELLS = 400_000
TWINS_APART = 1e-10  # at most, as a share of the box


@dataclass
class Results(Table):
    """`outputs` holds the objective, then each constraint less its target. A failed trial's are NaN."""

    unit: Floats
    outputs: Floats

    @property
    def alive(self) -> Bools:
        return ~np.isnan(self.outputs[:, 0])

    def nearest(self, centre: Floats, count: int) -> Self:
        return self[np.argsort(cdist(centre[None], self.unit, "sqeuclidean")[0], kind="stable")[:count]]


@dataclass
class History:
    results: Results  # in order of arrival
    fingerprints: Ints  # sorted
    scale: Floats  # of each constraint, so that pascals do not drown millimetres
    space: Space = constant()
    limits: Limits = constant()  # on `outputs`, so with targets of 0

    @classmethod
    def empty(cls, space: Space, limits: Limits) -> Self:
        count = len(limits.target)
        nothing = Results(np.empty((0, space.dimension)), np.empty((0, 1 + count)))
        return cls(nothing, np.empty(0, dtype=np.int64), np.ones(count), space, replace(limits, target=np.zeros(count)))

    def violation(self, outputs: Floats) -> Floats:
        total: Floats = (self.limits.excess(outputs[:, 1:]) / self.scale).sum(axis=1)
        return np.minimum(total, LARGEST)

    def points(self, results: Results) -> Points:
        """Results as the population compares them."""
        scores = np.where(results.alive, [results.outputs[:, 0], self.violation(results.outputs)], np.inf)
        return Points(self.space.from_unit(results.unit), *scores)

    def ranking(self) -> Ints:
        return feasibility_order(self.points(self.results))

    def rescale(self) -> None:
        """Each constraint's scale is its median distance from its limit."""
        values = self.results.outputs[self.results.alive, 1:]
        gap = np.median(np.minimum(np.abs(values - self.limits.low), np.abs(values - self.limits.high)), axis=0)
        self.scale = np.where((gap > 0) & np.isfinite(gap), gap, 1.0)

    def trim(self) -> None:
        """Keeps the best quarter and the latest, so that time and memory stop growing."""
        cells = self.results.unit.shape[1] + self.results.outputs.shape[1]
        room = min(max(MOST_CELLS // cells, FEWEST_RESULTS), MOST_RESULTS)
        if (count := len(self.results)) > room:
            worth = np.arange(count)
            worth[self.ranking()[: room // 4]] += count
            self.results = self.results[np.sort(np.argsort(worth)[-room:])]

    def drop_twins(self, latest: int) -> None:
        """Where one of the latest results shares its place, only the best stays: twins make a model singular."""
        unit, first = self.results.unit, max(len(self.results) - latest, 0)
        pairs = np.argwhere(np.tril(cdist(unit[first:], unit) < TWINS_APART, first - 1)) + np.array([first, 0])
        if len(pairs):
            ranking = self.ranking()
            self.results = self.results[np.sort(np.delete(ranking, ranking.argsort()[pairs].max(axis=1)))]

    def are_new(self, genes: Floats) -> Bools:
        """Which designs have never been proposed, and are not repeated earlier among these."""
        prints = self._fingerprints(genes)
        new = np.zeros(len(prints), dtype=bool)
        new[np.unique(prints, return_index=True)[1]] = True
        unknown: Bools = self.fingerprints.searchsorted(prints) == self.fingerprints.searchsorted(prints, "right")
        return new & unknown

    def remember(self, genes: Floats) -> Bools:
        """Returns which of them were new."""
        new = self.are_new(genes)
        prints = np.sort(self._fingerprints(genes[new]))
        self.fingerprints = np.insert(self.fingerprints, self.fingerprints.searchsorted(prints), prints)
        return new

    def _fingerprints(self, genes: Floats) -> Ints:
        designs = (self.space.decode(genes) + 0.0).astype("<f8")
        return np.frombuffer(b"".join(hashlib.blake2b(x.tobytes(), digest_size=8).digest() for x in designs), "<i8")
