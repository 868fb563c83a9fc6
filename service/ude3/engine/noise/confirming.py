"""A search for a noisy simulator: another search, with repeats where they decide something, and a confirmed winner."""

from dataclasses import dataclass, replace

import numpy as np

from ude3.engine.arrays import NONE, Floats, Ints, Trials
from ude3.engine.noise.aim import aim
from ude3.engine.noise.beliefs import HOPELESS
from ude3.engine.noise.designs import places
from ude3.engine.noise.trust import Review
from ude3.engine.region import Region
from ude3.engine.search import Demand, Search
from ude3.engine.task import Task
from ude3.engine.threads import plain_arithmetic

FINAL_SHARE, LONGEST_FINAL = 0.2, 400  # of the budget, and in trials: what is kept for confirming
AIMING = 0.3  # the aim stops moving when this share of those trials is left
MARGIN = 2.5  # errors inside each limit
REACH = 1.0
CHECKS = 12  # how often in a budget the leader is checked by a repeat
BATCH = 8
MEMORY = 1000  # results


@dataclass(init=False)
class ConfirmingSearch:
    inner: Search
    rng: np.random.Generator
    genes: Floats  # of the results that are remembered
    outputs: Floats
    winner: Floats  # its genes at the last review: one row at most
    checked: int = 0  # how much of the budget had gone out at the last check
    decided: bool = False  # `inner` has no design left, and no repeat would change the winner

    def __init__(self, inner: Search, task: Task, rng: np.random.Generator) -> None:
        self.inner, self.task, self.rng, self.region = inner, task, rng, Region(task)
        self.genes, self.winner = np.empty((2, 0, task.space.dimension))
        self.outputs = np.empty((0, task.outputs))

    @property
    def exhausted(self) -> bool:
        return self.inner.exhausted and (self.decided or self.task.objectives > 1)

    def propose(self, demand: Demand) -> Trials:
        if self.task.objectives > 1:
            return self.inner.propose(demand)
        with plain_arithmetic():
            return self._propose(demand)

    def _propose(self, demand: Demand) -> Trials:
        final, used = min(int(FINAL_SHARE * demand.budget), LONGEST_FINAL), demand.budget - demand.room
        size = min(demand.wanted or max(BATCH, final // 8), demand.room)
        if demand.room > final or len(demand.starts):
            if self.inner.exhausted:
                return self._settle(demand, size)
            if used >= self.checked + demand.budget / CHECKS and (review := self._review()):
                self.checked = used
                if len(repeat := self._check(review)):
                    return self._with_inner(repeat, demand, final, size)
            demand = replace(demand, room=max(demand.room - final, 1))
        elif (review := self._review()) and len(genes := self._confirm(review, demand, final, size)):
            return Trials.unbred(genes)
        trials = demand.running[:0] if self.inner.exhausted else self.inner.propose(demand)
        return trials if len(trials) else self._settle(demand, size)

    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        self.inner.absorb(trials, outputs, spent)
        self._remember(
            np.where((trials.slot == NONE)[:, None], trials.genes, self.task.space.snap(trials.genes)), outputs
        )

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        self.inner.recall(genes, outputs, spent)
        self._remember(genes, outputs)

    def avoid(self, genes: Floats) -> None:
        self.inner.avoid(genes)

    def diagnostics(self) -> dict[str, object]:
        return self.inner.diagnostics()

    def _review(self) -> Review | None:
        if review := Review.of(self.task, self.genes, self.outputs):
            self.winner = review.designs.genes[[review.winner]]
        return review

    def _check(self, review: Review) -> Floats:
        """A repeat of a leader that has only one result. That shows both its luck and the size of the noise."""
        is_single = review.designs.repeats[review.winner] == 1
        return self.winner[: int(is_single and not review.is_exact)]

    def _with_inner(self, genes: Floats, demand: Demand, final: int, size: int) -> Trials:
        """The repeat takes the place of one of the trials that were asked for."""
        repeat, room = Trials.unbred(genes), demand.room - final - 1
        if size == 1 or room < 1:
            return repeat
        return repeat.join(self.inner.propose(replace(demand, room=room, wanted=demand.wanted and size - 1)))

    def _confirm(self, review: Review, demand: Demand, final: int, size: int) -> Floats:
        """First the best design inside the limits, as the regression learns where that is; then the winner itself."""
        if review.is_exact or (review.chance[review.winner] <= HOPELESS and demand.room > AIMING * final):
            return self.winner[:0]
        genes = self.winner
        if demand.room > AIMING * final and (aimed := aim(self.task, review, MARGIN, REACH)) is not None:
            aimed, found = self.region.repair(aimed, self.rng, towards=self.winner)
            if found[0] and not self._has_failed(aimed):
                self.inner.avoid(genes := aimed)
        return genes.repeat(size, axis=0)

    def _settle(self, demand: Demand, size: int) -> Trials:
        """With no new design left, repeats are all that can be learnt from."""
        review, running = self._review(), demand.running.genes
        genes = review.designs.genes[review.rivals(self.task)] if review else running[:0]
        if not len(genes) and len(running):  # proposing nothing would end the search before their results are in
            genes = self.task.space.snap(running[self.region.allows(running)])
        self.decided = not len(genes)
        return Trials.unbred(genes[np.arange(size) % len(genes)] if len(genes) else genes)

    def _has_failed(self, genes: Floats) -> bool:
        space, failed = self.task.space, np.isnan(self.outputs).any(axis=1)
        return bool((places(space, self.genes[failed]) == places(space, genes)).all(axis=1).any())

    def _remember(self, genes: Floats, outputs: Floats) -> None:
        """When the memory is full, it keeps the latest results and those nearest to the winner."""
        if self.task.objectives > 1:
            return
        self.genes, self.outputs = np.vstack([self.genes, genes]), np.vstack([self.outputs, outputs])
        self.decided = False
        if len(self.genes) > 1.5 * MEMORY:
            with plain_arithmetic():
                self._review()
            centre = self.winner if len(self.winner) else self.genes[-1:]
            distances = np.linalg.norm(places(self.task.space, self.genes) - places(self.task.space, centre), axis=1)
            distances[-MEMORY // 2 :] = -1
            kept: Ints = np.sort(np.argsort(distances, kind="stable")[:MEMORY])
            self.genes, self.outputs = self.genes[kept], self.outputs[kept]
