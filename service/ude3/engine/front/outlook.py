"""The front as it is expected to stand once the running trials are in, and where it could still gain."""

from dataclasses import dataclass

import numpy as np
from moocore import hypervolume, is_nondominated

from ude3.engine.arrays import Floats
from ude3.engine.front.ranking import extent_of

MARGIN = 0.2  # how far past the front's worst values volume counts, as a share of its extent
MOST_RIVALS = {2: 10_000, 3: 10_000, 4: 200, 5: 60, 6: 30}  # by objectives: a volume's cost is exponential in them
GAPS = 48  # that are drawn, to choose one


@dataclass(frozen=True)
class Gap:
    """A box of objectives that no member beats: all that lies below `corner`."""

    corner: Floats
    width: Floats  # how far below the corner the front is expected to lie
    beside: Floats  # the objectives of a member at its edge


class Outlook:
    def __init__(self, objectives: Floats, worst: Floats, spread: Floats) -> None:
        """`spread` stands in for the extent of a front that has none yet."""
        self.worst, self._spread = worst, spread
        self.front = objectives[:0]
        self.extend(objectives)

    def __len__(self) -> int:
        return len(self.front)

    def extend(self, objectives: Floats) -> None:
        """Takes in feasible results, or predictions of them."""
        front = np.vstack([self.front, objectives[(objectives <= self.worst).all(axis=1)]])
        self.front = front[is_nondominated(front)] if len(front) > 1 else front
        self.extent = self._extent(self.front)

    def gains(self, objectives: Floats) -> Floats:
        """The volume that each would add by itself, as a share of the box around the front."""
        gains = np.zeros(len(objectives))
        if not len(self.front):
            return gains + (objectives <= self.worst).all(axis=1)
        for row in np.flatnonzero(self.leads(objectives) > 0).tolist():
            point = objectives[row]
            limit = np.minimum(np.maximum(self.front.max(axis=0), point) + MARGIN * self.extent, self.worst)
            box = (limit - point) / self.extent
            rivals = np.maximum(self.front - point, 0) / self.extent
            rivals = rivals[(rivals < box).all(axis=1)]
            rivals = rivals[np.argsort(-np.prod(box - rivals, axis=1))[: MOST_RIVALS[len(point)]]]
            gains[row] = np.prod(box) - (hypervolume(rivals, ref=box) if len(rivals) else 0)
        return np.maximum(gains, 0)

    def leads(self, objectives: Floats) -> Floats:
        """How much worse each could be in every objective before a member beats it. Negative if one does already."""
        ahead = ((self.front - objectives[:, None]) / self.extent).max(axis=2).min(axis=1, initial=np.inf)
        lead: Floats = np.minimum(ahead, ((self.worst - objectives) / self.extent).min(axis=1))
        return np.nan_to_num(lead, nan=-np.inf)

    def draw_gap(self, rng: np.random.Generator) -> Gap:
        """One of the wider gaps. From a member, each objective in turn is raised until another member stops it."""
        front, count = self.front, self.front.shape[1]
        limit = np.minimum(front.max(axis=0) + MARGIN * self.extent, self.worst)
        beside = front[rng.integers(len(front), size=GAPS)]
        corner, least, each = beside.copy(), beside.copy(), np.arange(GAPS)
        for raised in rng.permuted(np.tile(np.arange(count), (GAPS, 1)), axis=1).T:
            corner[each, raised] = limit[raised]
            heights = np.where((front < corner[:, None]).all(axis=2), front.T[raised], np.inf)
            is_stopped, stopper = heights.min(axis=1) < np.inf, front[heights.argmin(axis=1)]
            corner[each, raised] = np.minimum(heights.min(axis=1), limit[raised])
            least = np.where(is_stopped[:, None], np.minimum(least, stopper), least)
        width = (corner - least) / self.extent
        is_open = corner == limit
        usual = np.median(width[~is_open]) if (~is_open).any() else 0
        width = np.maximum(np.where(is_open, np.minimum(width, 3 * usual or 1), width), max(0.5 * usual, 1e-9))
        width = np.where(width > 1e-9, width, MARGIN)
        size = np.exp(np.log(width).mean(axis=1)) ** 2
        chosen = rng.choice(GAPS, p=size / size.sum())
        return Gap(corner[chosen], width[chosen] * self.extent, beside[chosen])

    def _extent(self, front: Floats) -> Floats:
        if not len(front):
            return self._spread
        return np.where(np.ptp(front, axis=0) > 1e-6 * self._spread, extent_of(front), self._spread)
