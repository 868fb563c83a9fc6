"""Meeting the known constraints with variables that take only some values."""

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.engine.repair.known import Known
from ude3.engine.repair.projection import MOST_CELLS, project

MOST_STAGES = 8
NEIGHBOURS, MOST_MOVES = 96, 10


def dive(known: Known, genes: Floats, movable: Bools, rng: np.random.Generator) -> Floats:
    """Rounds a few variables at a time, and lets those that are left make up for it. The coarsest go first."""
    space = known.space
    movable = movable & ~space.unordered
    columns = rng.permutation(np.flatnonzero(movable & space.discrete))
    columns = columns[np.argsort(space.counts[columns], kind="stable")]
    genes = np.where(movable, genes, space.snap(genes))
    for stage in range(MOST_STAGES):
        genes = project(known, genes, movable)
        rounded, columns = np.split(columns, [(len(columns) + 1) // 2 if stage < MOST_STAGES - 1 else len(columns)])
        if not len(rounded):
            return genes
        genes[:, rounded], movable[rounded] = space.snap(genes)[:, rounded], False
    return project(known, genes, movable)


@np.errstate(all="ignore")
def walk(known: Known, genes: Floats, movable: Bools, rng: np.random.Generator) -> Floats:
    """Moves each point to the least violating of some neighbours on the lattice, until it is allowed."""
    genes, movable = genes.copy(), movable & known.space.discrete
    rows = np.flatnonzero(~known.allows(genes) & movable.any())
    for _ in range(MOST_MOVES):
        if not len(rows):
            break
        near = _neighbours(known, genes[rows], movable, rng)
        values = known.values(near)
        change = np.nan_to_num(np.abs(values - values[:, :1])).mean(axis=1, keepdims=True)
        excess = known.limits.excess(values) / np.where(change > 0, change, 1)
        misses = np.where(np.isnan(values), 1e6, excess).sum(axis=2)
        distances = np.abs(known.space.to_unit(near) - known.space.to_unit(near[:, :1])).sum(axis=2)
        genes[rows] = near[np.arange(len(rows)), np.lexsort((distances, misses))[:, 0]]
        rows = rows[misses.min(axis=1) > 0]
    return genes


def _neighbours(known: Known, genes: Floats, movable: Bools, rng: np.random.Generator) -> Floats:
    """Of shape (points, neighbours, dimension), each point first. A neighbour differs in one to three variables."""
    space, columns = known.space, np.flatnonzero(movable)
    shape = (len(genes), min(max(MOST_CELLS // (known.cells * len(genes)), 4), NEIGHBOURS))
    point, neighbour = np.indices(shape)
    steps = np.zeros((*shape, space.dimension))
    for chance in (1, 0.6, 0.3):
        column = rng.choice(columns, shape)
        along = rng.geometric(0.45, shape) * rng.choice([-1, 1], shape)
        across = np.floor(rng.random(shape) * space.counts[column]) - genes[point, column]  # to any choice alike
        is_moved = (rng.random(shape) < chance) & (neighbour > 0)
        steps[point, neighbour, column] = np.where(
            is_moved, np.where(space.unordered[column], across, along), steps[point, neighbour, column]
        )
    return space.shift(np.broadcast_to(genes[:, None], steps.shape), steps)
