"""Hops: the best design with other choices, and with all else solved again to suit them."""

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.engine.assisted.landscape import Landscape
from ude3.engine.assisted.lattice import IsOpen, Lattice
from ude3.engine.assisted.step import box_around, draw_reach, draw_subproblem
from ude3.engine.assisted.subproblem import shortfall_of

MOST_SOLVED = 10  # combinations of choices, for one proposal
MOST_DRAWN = 200
VISIT_COST = 1.5  # each earlier trial with the same choices counts as this many places in the ranking


class Hops:
    """Those from a landscape's centre. Solving them is the costly part, so one proposal shares them."""

    def __init__(self, landscape: Landscape, radius: float, rng: np.random.Generator) -> None:
        self._landscape, self._chart, self._rng = landscape, landscape.ruler.chart, rng
        self._problem, self._reach = draw_subproblem(landscape, rng), draw_reach(landscape.task.space, radius, rng)
        self._unit = np.array([self._problem.solve(start, *self._box(start)).unit for start in self._starts()])
        objective, slack = self._problem.assess(np.vstack([landscape.centre, self._unit]))
        shortfall = shortfall_of(slack)
        self._rank = np.lexsort((objective[1:], shortfall[1:])).argsort()
        self._promises = (shortfall[1:] == 0) & (objective[1:] < objective[0])
        self._left = np.isfinite(self._unit).all(axis=1)

    def take(self, tried: Floats, is_open: IsOpen) -> Floats | None:
        """One that promises a gain; else a good one that has seldom been tried, since the model may be wrong there."""
        if not self._left.any():
            return None
        labels = self._chart.labels
        visits = (labels(self._unit)[:, None] == labels(tried)).all(axis=2).sum(axis=1)
        doubt = VISIT_COST * visits * np.where(self._promises, 0.1, 1.0)
        index = np.lexsort((self._rank + doubt, ~self._left))[0]
        self._left[index] = False
        unit: Floats = self._unit[index]
        low, high = self._box(unit)
        if not (self._chart.space.discrete & (low < high)).any():
            return unit
        solution = Lattice(self._problem, low, high, self._rng).search(unit, is_open)
        return solution.unit if solution else None

    def _starts(self) -> Floats:
        """The centre with one choice changed, or with several: as many as can be solved, of the likelier ones."""
        space, rng, centre = self._chart.space, self._rng, self._landscape.centre
        counts, own = space.counts[space.unordered], self._chart.labels(centre[None])
        changed = rng.random((MOST_DRAWN, len(counts))).argsort(axis=1) < rng.geometric(0.6, (MOST_DRAWN, 1))
        labels: Ints = (own + changed * rng.integers(1, counts.astype(int), changed.shape)) % counts.astype(int)
        labels = labels[np.sort(np.unique(labels, axis=0, return_index=True)[1])]
        starts = np.tile(centre, (len(labels), 1))
        starts[:, space.unordered] = (labels + 0.5) / counts
        if len(starts) <= MOST_SOLVED:
            return starts
        guide = self._problem.solve(centre, *self._box(centre))
        likely = np.lexsort(self._problem.estimate(starts, guide)[::-1])[: MOST_SOLVED // 2]
        chosen: Floats = starts[np.concatenate([likely, np.delete(np.arange(len(starts)), likely)])[:MOST_SOLVED]]
        return chosen

    def _box(self, unit: Floats) -> tuple[Floats, Floats]:
        return box_around(self._landscape, unit, self._reach)
