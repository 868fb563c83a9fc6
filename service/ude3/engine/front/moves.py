"""The ways in which a design is made from the results so far."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.engine.assisted.landscape import Landscape
from ude3.engine.assisted.step import model_step
from ude3.engine.front import aims
from ude3.engine.front.outlook import Gap, Outlook
from ude3.engine.front.promises import END, FAR, MENDED, NEAR, Candidates
from ude3.engine.front.terrain import Terrain
from ude3.engine.repair.known import Known
from ude3.engine.repair.projection import project
from ude3.engine.tried import Tried

END_SHARE = 0.2  # of the steps; the others go into a gap
FAR_SHARE = 0.35  # of the steps; the others stay among the nearest results
ELSEWHERE = 0.3  # the share of far steps that start from another place than their member's
FAR_RADIUS, NEAR_RADII = 1.0, (0.05, 0.4)
CAUTION = 1.0  # a step keeps up to this many of the models' errors inside each limit
RECENT = 24  # results that are looked at for one to mend
MENDING_INSET = 0.3  # as a share of how far the limit was broken
VARIATION_SIZES = -1.5, -0.2  # as powers of ten of the box


class Moves:
    def __init__(self, terrain: Terrain, outlook: Outlook, tried: Tried, rng: np.random.Generator) -> None:
        self._terrain, self._outlook, self._tried, self._rng = terrain, outlook, tried, rng
        self._task, self._space, self._region = terrain.task, terrain.task.space, tried.region

    def step(self) -> Candidates | None:
        """The models' best design for one gap in the front, or for one of its ends."""
        terrain, rng = self._terrain, self._rng
        kind, aim, row = self._draw_aim()
        if not (landscape := terrain.survey(centre := terrain.unit[row])):
            return None
        is_far = kind == FAR or (kind == END and rng.random() < 0.5)
        start = self._elsewhere(centre) if is_far and rng.random() < ELSEWHERE else centre
        inset = CAUTION * rng.random() ** 2 * landscape.error[self._task.objectives :]
        task = aims.aimed(aims.drawn_in(self._task, inset), aim, terrain.worst)
        radius = FAR_RADIUS if is_far else self._near_radius(landscape)
        step = model_step(replace(landscape, centre=start, task=task), radius, rng, self._are_open)
        return self._candidates(landscape, self._space.from_unit(step.unit[None]), kind) if step else None

    def mend(self) -> Candidates | None:
        """A recent result that would have gained had it not broken a limit, moved just inside the limits."""
        if not self._near_misses:
            return None
        task, space, centre = self._task, self._space, self._terrain.unit[self._near_misses.pop()]
        if not (landscape := self._terrain.survey(centre)):
            return None
        excess = task.limits.excess(landscape.predict(centre[None])[0, task.objectives :])
        modelled = replace(
            aims.drawn_in(task, MENDING_INSET * excess),
            formulas=lambda x, _: landscape.predict(space.to_unit(space.encode(x))),
            known=tuple(range(len(excess))),
        )
        return self._candidates(
            landscape, project(Known(modelled), space.from_unit(centre[None]), ~space.discrete), MENDED
        )

    def variations(self, count: int, donors: Floats) -> tuple[Floats, Floats]:
        """A member of the front, and designs that differ from it in a few variables: by chance, or as a donor does.

        They reach what no model foresees, and carry what one member has found to the others.
        """
        rng, space, terrain = self._rng, self._space, self._terrain
        row = self._beside(self._outlook.draw_gap(rng)) if len(terrain.leaders) else self._among_least_violating()
        member, shape = terrain.unit[row], (count, space.dimension)
        is_crossed = rng.random(shape) < rng.integers(2) * rng.random((count, 1))
        crossed = np.where(is_crossed, space.to_unit(rng.choice(donors, count)), member)
        is_moved = rng.random(shape).argsort(axis=1) < rng.geometric(0.7, (count, 1))
        is_moved = is_moved[:1] if rng.random() < 0.5 else is_moved  # else screening picks the variables that it knows
        moved = crossed + np.maximum(10 ** rng.uniform(*VARIATION_SIZES), 1 / space.counts) * rng.standard_normal(shape)
        unit = np.where(is_moved, np.where(space.unordered, rng.random(shape), moved), crossed)
        return member, self._allowed(space.from_unit(unit))

    def _draw_aim(self) -> tuple[int, aims.Aim, int]:
        """The kind of step, what it minimizes, and the row that it starts from."""
        rng, terrain, extent, count = self._rng, self._terrain, self._outlook.extent, self._task.objectives
        kind = FAR if rng.random() < FAR_SHARE else NEAR
        if not len(leaders := terrain.leaders):
            return kind, aims.along(rng.dirichlet(np.ones(count)), extent), self._among_least_violating()
        if rng.random() >= END_SHARE:
            gap = self._outlook.draw_gap(rng)
            return kind, aims.into(gap), self._beside(gap)
        end = rng.integers(count)
        row = leaders[terrain.objectives[leaders, end].argmin()] if rng.random() < 0.7 else rng.choice(leaders)
        return END, aims.along(np.eye(count)[end], extent), int(row)

    def _beside(self, gap: Gap) -> int:
        leaders = self._terrain.leaders
        distances = np.abs((self._terrain.objectives[leaders] - gap.beside) / self._outlook.extent).sum(axis=1)
        return int(leaders[distances.argmin()])

    def _among_least_violating(self) -> int:
        terrain = self._terrain
        beyond = (np.maximum(terrain.objectives - terrain.worst, 0) / self._outlook.extent).sum(axis=1)
        order = np.argsort(terrain.violation + beyond)
        return int(order[min(self._rng.geometric(0.4), len(order)) - 1])

    @cached_property
    def _near_misses(self) -> list[int]:
        """Rows, from the least worth mending to the most."""
        terrain = self._terrain
        rows = np.arange(len(terrain.violation))[-RECENT:]
        rows = rows[(terrain.violation[rows] > 0) & ~self._space.discrete.all()]
        worth = self._outlook.gains(terrain.objectives[rows]) / (0.01 + terrain.violation[rows]) ** 2
        order = np.argsort(worth)
        misses: list[int] = rows[order[worth[order] > 0]].tolist()
        return misses

    def _near_radius(self, landscape: Landscape) -> float:
        """About as far as the nearest results lie, since the models are good among them."""
        near = np.abs(landscape.unit[: self._space.dimension + 4] - landscape.centre).max()
        return float(np.clip(near, *NEAR_RADII))

    def _elsewhere(self, centre: Floats) -> Floats:
        """The centre with a few variables drawn anew. A step never changes a choice, so here one often is."""
        rng, space = self._rng, self._space
        redrawn = rng.permutation(space.dimension) < rng.geometric(0.5)
        if space.unordered.any() and rng.random() < 0.7:
            redrawn = np.arange(space.dimension) == rng.choice(np.flatnonzero(space.unordered))
        return np.where(redrawn, space.to_unit(space.snap(space.sample(1, rng)))[0], centre)

    def _candidates(self, landscape: Landscape, genes: Floats, kind: int) -> Candidates:
        return self._terrain.assess(landscape, self._allowed(genes), kind)

    def _allowed(self, genes: Floats) -> Floats:
        genes, found = self._region.repair(genes, self._rng)
        return self._region.centre(genes[found])

    def _are_open(self, unit: Floats) -> Bools:
        """Which points of the lattice are worth a trial. With real variables all are, since those will still move."""
        if not self._space.discrete.all():
            return np.ones(len(unit), dtype=bool)
        genes = self._space.from_unit(unit)
        return self._tried.are_new(genes) & self._region.allows(genes)
