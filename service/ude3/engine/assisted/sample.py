"""The designs that go out before there is anything to model."""

import numpy as np

from ude3.engine.arrays import Floats
from ude3.engine.assisted.history import History
from ude3.engine.region import Region

BARELY_VARIED = 0.05  # as a share of the box


def first_sample(region: Region, count: int, rng: np.random.Generator) -> Floats:
    """A Latin hypercube, with allowed designs in the place of those that break a known constraint."""
    genes = region.space.snap(region.space.from_unit(_latin_hypercube(count, region.space.dimension, rng)))
    if (allowed := region.allows(genes)).all():
        return genes
    return np.vstack([genes[allowed], region.sample(int((~allowed).sum()), rng)])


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
    return (strata + rng.random(strata.shape)) / count
