"""The designs that go out before there is anything to model."""

import numpy as np

from ude3.engine.arrays import Floats
from ude3.engine.assisted.chart import LOGARITHMS, Chart
from ude3.engine.assisted.history import History
from ude3.engine.assisted.ruler import Ruler
from ude3.engine.region import Region

WIDE = 100  # the ratio of its bounds, from which a variable spans several decades
BARELY_VARIED = 0.05  # as a share of the box


def first_sample(region: Region, count: int, rng: np.random.Generator) -> Floats:
    """A Latin hypercube, with allowed designs in the place of those that break a known constraint."""
    unit = _latin_hypercube(count, region.space.dimension, rng)
    unit[1::2] = over_decades(Chart(region.space), unit[1::2])
    genes = region.space.snap(region.space.from_unit(unit))
    if (allowed := region.allows(genes)).all():
        return genes
    return np.vstack([genes[allowed], region.sample(int((~allowed).sum()), rng)])


def over_decades(chart: Chart, shares: Floats) -> Floats:
    """Points of the unit box, spread evenly over the logarithm of each variable that spans several decades.

    Of points spread evenly from 0.001 to 5, only one in five hundred would lie in the first decade.
    """
    is_wide = np.array([0 < WIDE * axis.low <= axis.high and not axis.log for axis in chart.space.axes], dtype=bool)
    is_wide &= ~chart.space.unordered
    return np.where(is_wide, Ruler(chart, LOGARITHMS).unit(shares), shares) if is_wide.any() else shares


def filling_in(region: Region, history: History, rng: np.random.Generator) -> Floats:
    """The best design with other values for the variables that the results hardly vary, such as one that was fixed."""
    space, results = region.space, history.results
    unknown = np.ptp(results.unit[results.alive], axis=0) < BARELY_VARIED
    if not unknown.any():
        return np.empty((0, space.dimension))
    drawn = _latin_hypercube(int(unknown.sum()) + 2, space.dimension, rng)
    genes, found = region.repair(space.from_unit(np.where(unknown, drawn, results.unit[history.ranking()[0]])), rng)
    return genes[found]


def _latin_hypercube(count: int, dimension: int, rng: np.random.Generator) -> Floats:
    strata = rng.permuted(np.tile(np.arange(count), (dimension, 1)), axis=1).T
    unit: Floats = (strata + rng.random(strata.shape)) / count
    return unit
