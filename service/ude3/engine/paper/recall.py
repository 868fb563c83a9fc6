"""Refilling a population from stored results. The paper has no such step: its problem never changes."""

import numpy as np

from ude3.engine.arrays import Floats, Ints, Points
from ude3.engine.order import feasibility_order
from ude3.engine.space import Space

COVERED = 0.5  # the share of each variable's range that a population must span to do without a first sample


def best_and_farthest(points: Points, count: int, space: Space) -> Points:
    """Up to `count` distinct points, in order: the best half, then each the farthest from those before it.

    The best alone are those on which the earlier search converged. Their differences are too small to follow an
    optimum that has moved.
    """
    points = points[feasibility_order(points)]
    points = points[np.sort(np.unique(space.fingerprints(points.genes), return_index=True)[1])]
    return points[spread_out(space.coordinates(points.genes), count, first=count // 2)]


def spread_out(coordinates: Floats, count: int, first: int) -> Ints:
    """The `first` rows, and then the farthest, up to `count`."""
    if len(coordinates) <= count:
        return np.arange(len(coordinates))
    gaps, chosen = np.full(len(coordinates), np.inf), np.arange(count)
    for place in range(count):
        chosen[place] = place if place < first else gaps.argmax()
        gaps = np.minimum(gaps, np.square(coordinates - coordinates[chosen[place]]).sum(axis=1))
        gaps[chosen[place]] = -1
    return chosen


def covers(genes: Floats, sample: Floats, space: Space) -> bool:
    """Whether these reach about as far as a sample does. After a variable is freed, for one, they do not."""
    if not len(genes) or not len(sample):
        return not len(sample)
    return bool((np.ptp(space.coordinates(genes), axis=0) >= COVERED * np.ptp(space.coordinates(sample), axis=0)).all())
