"""The designs that may be handed out: those of the space that break no known constraint."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.engine.repair.known import Known
from ude3.engine.repair.lattice import dive, walk
from ude3.engine.repair.projection import MOST_CELLS, project
from ude3.engine.task import Task

# Work is counted in cells, one variable or constraint of one design, so that no result depends on a clock.
QUICK, THOROUGH = 1_000_000, 30_000_000
KICKS = (0.03, 0.3)  # how far, as a share of the box, a repair that failed starts again from
RETREATS = np.array([0.1, 0.25, 0.5, 0.75, 0.9, 0.99])
SPARE = 3  # a sample is the best spread of this many times its size
STIRS = 12
OUTWARD_STEPS = 100  # enough to shrink a step to a billionth of the box, and then to walk
CENTRED_BITS = 44


class Region:
    """Everything here is in genes. It keeps no state, so a restored search behaves as the saved one would have."""

    def __init__(self, task: Task) -> None:
        self.space, self.fingerprints, self._known = task.space, task.fingerprints, Known(task)
        self._havens = task.havens
        self.limits, self.constrained = self._known.limits, bool(task.known)

    @cached_property
    def size(self) -> float:
        """How many designs are allowed, if they can be listed quickly; otherwise how many the space has."""
        return len(self._listed) if self.constrained and self._can_list(QUICK) else self.space.size

    @property
    def can_be_listed(self) -> bool:
        """If so, a `sample` that finds no design proves that there is none."""
        return self._can_list(THOROUGH)

    def values(self, genes: Floats, relaxed: bool = False) -> Floats:
        """A column for each known constraint, which `limits` judges. NaN where it is undefined."""
        return self._known.values(genes, relaxed)

    def allows(self, genes: Floats) -> Bools:
        """Whether the designs that these genes are handed out as break no known constraint."""
        return self._known.allows(genes) if self.constrained else np.ones(len(genes), dtype=bool)

    def contains(self, genes: Floats) -> Bools:
        """Which of the genes from `Space.encode` are designs that could be handed out."""
        contained = self.space.inside(genes)
        contained[contained] = self.allows(genes[contained])
        return contained

    def repair(
        self, genes: Floats, rng: np.random.Generator, towards: Floats | None = None, frozen: Bools | None = None
    ) -> tuple[Floats, Bools]:
        """The nearest allowed designs that can be found, snapped, and which of them were found.

        `towards` are allowed designs, one or one for each, to retreat to where all else fails. `frozen` genes stay.
        """
        space, repaired = self.space, self.space.snap(genes)
        if (found := self.allows(repaired)).all():
            return repaired, found
        genes = genes.clip(space.low, space.high)
        movable = np.ones(space.dimension, dtype=bool) if frozen is None else ~frozen

        def attempt(move: Callable[[Bools], Floats]) -> None:
            if (rows := ~found).any():
                repaired[rows] = np.where(movable, space.snap(move(rows)), repaired[rows])
                found[rows] = self.allows(repaired[rows])

        attempt(lambda rows: self._mend(genes[rows], movable, rng))
        if towards is not None:
            havens = np.where(movable, towards, repaired)
            attempt(lambda rows: self._retreat(genes[rows], havens[rows]))
            attempt(lambda rows: self._mend(self._blend(genes[rows], havens[rows], 0.75), movable, rng))
            attempt(lambda rows: havens[rows])
        for kick in KICKS:
            attempt(lambda rows, kick=kick: self._mend(self._kicked(genes[rows], movable, kick, rng), movable, rng))  # type: ignore[misc]
        if self._can_list(QUICK) and movable.all() and not found.all() and len(self._listed):
            attempt(lambda rows: self._nearest_listed(genes[rows]))
        return repaired, found

    def sample(self, count: int, rng: np.random.Generator, is_new: Callable[[Floats], Bools] | None = None) -> Floats:
        """Up to `count` allowed designs, distinct and well spread, of those that `is_new` accepts.

        None come back only after a thorough search. So most likely none is allowed, or all are used up.
        """

        def usable(genes: Floats) -> Floats:
            genes = genes[np.sort(np.unique(genes, axis=0, return_index=True)[1])] if genes.size else genes[:1]
            return genes[is_new(genes)] if is_new and len(genes) else genes

        wanted = SPARE * count
        pool = usable(self._draw(wanted, QUICK // 10, rng))
        if len(pool) < count and not self._can_list(QUICK):
            pool = usable(np.vstack([pool, self._reach(max(wanted, 32), rng)]))
        if len(pool) < count and self._havens is not None and self.constrained and not self._can_list(QUICK):
            pool = usable(np.vstack([pool, self._spread_from(self.space.encode(self._havens), wanted, rng)]))
        if count and not len(pool) and not self._can_list(THOROUGH):
            pool = usable(np.vstack([self._reach(100, rng), self._draw(3_000, THOROUGH // 3, rng)]))
        if len(pool) < count and self._can_list(QUICK if len(pool) else THOROUGH):
            pool = usable(rng.permutation(self._listed))
        return usable(self.centre(self._spread(pool[:wanted], count)))

    def centre(self, genes: Floats) -> Floats:
        """Allowed designs moved from within an equality's tolerance onto its target, where real variables can."""
        if not self._known.is_equality.any():
            return genes
        space, moved = self.space, project(self._known, genes, ~self.space.discrete)
        # Where the equalities leave one design, two ways to it must not differ in their last bits.
        grain = 2.0 ** (np.frexp(np.maximum(abs(space.low), abs(space.high)))[1] - CENTRED_BITS)
        moved = np.where(space.discrete, moved, space.snap(np.rint(moved / grain) * grain))
        return np.where(self.allows(moved)[:, None], moved, genes)

    def _can_list(self, work: int) -> bool:
        return self.space.size * self._known.cells <= work

    @cached_property
    def _listed(self) -> Floats:
        page = max(MOST_CELLS // self._known.cells, 1)
        pages = (self.space.grid(start, start + page) for start in range(0, int(self.space.size), page))
        return np.vstack([genes[self.allows(genes)] for genes in pages])

    def _nearest_listed(self, genes: Floats) -> Floats:
        listed = self.space.coordinates(self._listed)
        return self._listed[[np.square(listed - each).sum(axis=1).argmin() for each in self.space.coordinates(genes)]]

    def _mend(self, genes: Floats, movable: Bools, rng: np.random.Generator) -> Floats:
        """By the real variables alone; else by the ordered ones too; else by a walk that may also change a choice."""
        space, known, reals = self.space, self._known, movable & ~self.space.discrete
        mended = project(known, space.snap(genes), reals)
        if (movable & space.discrete & ~space.unordered).any() and (rows := ~self.allows(mended)).any():
            mended[rows] = dive(known, genes[rows], movable, rng)
        if (movable & space.discrete).any() and (rows := ~self.allows(mended)).any():
            mended[rows] = project(known, walk(known, mended[rows], movable, rng), reals)
        return space.snap(mended)

    def _retreat(self, genes: Floats, havens: Floats) -> Floats:
        """The first allowed point on the way to each haven. This needs no slope, so a formula may be undefined."""
        way = self._blend(genes[:, None], havens[:, None], RETREATS[:, None])
        allowed: Floats = way[np.arange(len(way)), self._known.allows(way).argmax(axis=1)]
        return allowed

    def _blend(self, genes: Floats, others: Floats, share: Floats | float) -> Floats:
        """Part of the way to the others. Nothing lies between two choices, so the nearer end's is taken."""
        share = np.where(self.space.unordered, np.rint(share), share)
        return self.space.snap(genes + share * (others - genes))

    def _kicked(self, genes: Floats, movable: Bools, kick: float, rng: np.random.Generator) -> Floats:
        space = self.space
        nearby = genes + kick * (space.high - space.low) * rng.standard_normal(genes.shape)
        kicked = np.where(space.unordered, space.sample(len(genes), rng), nearby.clip(space.low, space.high))
        return np.where(movable, kicked, genes)

    def _draw(self, count: int, work: int, rng: np.random.Generator) -> Floats:
        """Uniform designs, of which the allowed are kept, until there are enough or the work is done."""
        kept, page, cells = [np.empty((0, self.space.dimension))], count, self._known.cells
        while sum(map(len, kept)) < count and work > 0:
            genes = self.space.snap(self.space.sample(page, rng))
            kept.append(genes[self.allows(genes)])
            work, page = work - page * cells, max(min(8 * page, work // cells, MOST_CELLS // cells), 1)
        return np.vstack(kept)[:count]

    def _reach(self, count: int, rng: np.random.Generator) -> Floats:
        """Designs in a region too small to hit by chance. Repairs end on its edge, so they are stirred into it."""
        space = self.space
        count = min(count, max(THOROUGH // (30 * self._known.cells * max(space.dimension, 1)), 2 + count // 100))
        genes, found = self.repair(space.sample(count, rng), rng)
        if len(genes := genes[found]) < 2:
            return genes
        unmoved = np.ones(len(genes), dtype=bool)
        for turn in range(STIRS):
            one, other, share = rng.permutation(genes), rng.permutation(genes), rng.random((len(genes), 1))
            moved = self._blend(genes, one if turn < 2 else genes + ~space.unordered * (one - other), share)
            allowed = self.allows(moved)
            genes[allowed], unmoved = moved[allowed], unmoved & ~(allowed & (moved != genes).any(axis=1))
        # On a curved equality or a coarse lattice no straight move is allowed, so half of those are repaired again.
        if (rows := unmoved & (rng.random(len(genes)) < 0.5)).any():
            genes[rows] = self.repair(self._blend(genes, rng.permutation(genes), 0.45)[rows], rng, genes[rows])[0]
        return genes

    def _spread_from(self, havens: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Designs in a region that only its starting points show, as where a formula is undefined outside it.

        Each makes a random walk that stays allowed, with steps that double after a success and shrink after a failure.
        """
        space = self.space
        genes = havens[np.arange(max(count, 32)) % len(havens)]
        reach, unmoved = np.full((len(genes), 1), 0.1), np.ones(len(genes), dtype=bool)
        for _ in range(OUTWARD_STEPS):
            moves = rng.random(genes.shape) < np.where(space.discrete, 1 / max(space.dimension, 1), 1)
            kicked = genes + reach * (space.high - space.low) * rng.standard_normal(genes.shape)
            moved = space.snap(np.where(moves, kicked.clip(space.low, space.high), genes))
            allowed = self.allows(moved)
            unmoved &= ~(allowed & (moved != genes).any(axis=1))
            genes[allowed], reach = moved[allowed], np.minimum(reach * np.where(allowed, 2, 0.7)[:, None], 1)
        return genes[~unmoved]

    def _spread(self, pool: Floats, count: int) -> Floats:
        """Each in turn is the farthest from those before it, of the next few in the pool."""
        if len(pool) <= count or count**2 * self.space.dimension > THOROUGH:
            return pool[:count]
        points, gaps, chosen = self.space.coordinates(pool), np.full(len(pool), math.inf), []
        for group in np.array_split(np.arange(len(pool)), count):
            chosen.append(group[gaps[group].argmax()])
            gaps = np.minimum(gaps, np.square(points - points[chosen[-1]]).sum(axis=1))
        return pool[chosen]
