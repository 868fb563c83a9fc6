"""A search for a noisy simulator: another search, with repeats where they decide something, and a confirmed winner."""

from dataclasses import dataclass, replace

import numpy as np

from ude3.engine.arrays import NONE, Bools, Floats, Ints, Trials
from ude3.engine.noise.aim import aim
from ude3.engine.noise.designs import places
from ude3.engine.noise.review import Review
from ude3.engine.region import Region
from ude3.engine.search import Demand, Search
from ude3.engine.task import Task
from ude3.engine.threads import plain_arithmetic

FINAL_SHARE, LONGEST_FINAL = 0.2, 400  # of the budget, and in trials: what is kept for confirming
LAST_SHARE = 0.35  # of those trials, which only repeat the winner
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
        size = min(demand.wanted or max(BATCH, _final(demand) // 8), demand.room)
        with plain_arithmetic():
            if not self.inner.exhausted:
                if self._are_untried(demand.starts.genes).any():
                    return self.inner.propose(demand)
                is_final = demand.room <= _final(demand)
                if len(trials := self._confirm(demand, size) if is_final else self._search(demand, size)):
                    return trials
            return self._settle(demand, size)

    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        self.inner.absorb(trials, outputs, spent)
        space = self.task.space
        was_rounded = (trials.slot != NONE) & space.encloses(trials.genes)  # as it was handed out
        self._remember(np.where(was_rounded[:, None], space.snap(trials.genes), trials.genes), outputs)

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        self.inner.recall(genes, outputs, spent)
        self._remember(genes, outputs)

    def avoid(self, genes: Floats) -> None:
        self.inner.avoid(genes)

    def forget(self, genes: Floats) -> None:
        self.decided = False
        self.inner.forget(genes[self._are_untried(genes)])

    def diagnostics(self) -> dict[str, object]:
        return self.inner.diagnostics()

    def _search(self, demand: Demand, size: int) -> Trials:
        """The inner search's trials. Now and then one gives way to a repeat of a leader that has only one result.

        That shows both the leader's luck and the size of the noise.
        """
        used, room = demand.budget - demand.room, max(demand.room - _final(demand), 1)
        if used >= self.checked + demand.budget / CHECKS and (review := self._review()):
            self.checked = used
            if review.designs.repeats[review.winner] == 1 and review.repeats_tell:
                repeat = Trials.unbred(self.winner)
                if min(size, room) == 1:
                    return repeat
                return repeat.join(
                    self.inner.propose(replace(demand, room=room - 1, wanted=demand.wanted and size - 1))
                )
        return self.inner.propose(replace(demand, room=room))

    def _confirm(self, demand: Demand, size: int) -> Trials:
        """First the best design inside the limits, as the regression learns where that is; then the winner itself.

        The inner search goes on instead while it gains far more than the noise, or where repeats would decide nothing.
        """
        review, final = self._review(), _final(demand)
        is_early = demand.room > LAST_SHARE * final
        if review and review.repeats_tell and not (is_early and review.has_gained(len(self.genes) - final // 2)):
            if not is_early:
                return _in_turn(self.winner, size)
            if len(genes := self._aim(review)) or len(genes := review.designs.genes[review.contenders()]):
                return _in_turn(genes, size)
        return self.inner.propose(replace(demand, room=size))

    def _settle(self, demand: Demand, size: int) -> Trials:
        """With no new design left, repeats are all that can be learnt from."""
        review, running = self._review(), demand.running.genes
        genes = review.designs.genes[review.contenders()] if review and review.repeats_tell else running[:0]
        if not len(genes):  # proposing nothing would end the search before the first results of these are in
            genes = self.rng.permutation(running[self.region.contains(running) & self._are_untried(running)])
        self.decided = not len(genes)
        return _in_turn(genes, size)

    def _aim(self, review: Review) -> Floats:
        """One row, or none. A regression learns nothing from a failure, and would aim at it again."""
        if (aimed := aim(review)) is None:
            return self.winner[:0]
        aimed, found = self.region.repair(aimed, self.rng, towards=self.winner)
        self.inner.avoid(aimed := aimed[found & self._are_untried(aimed)])
        return aimed

    def _are_untried(self, genes: Floats) -> Bools:
        tried = {place.tobytes() for place in places(self.task.space, self.genes)} if len(genes) else set()
        return np.array([place.tobytes() not in tried for place in places(self.task.space, genes)], dtype=bool)

    def _review(self) -> Review | None:
        if review := Review.of(self.task, self.genes, self.outputs):
            self.winner = review.designs.genes[[review.winner]]
        return review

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


def _final(demand: Demand) -> int:
    """How many trials are kept for confirming."""
    return min(int(FINAL_SHARE * demand.budget), LONGEST_FINAL)


def _in_turn(genes: Floats, count: int) -> Trials:
    return Trials.unbred(genes[np.arange(count) % len(genes)] if len(genes) else genes)
