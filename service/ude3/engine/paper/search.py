"""The `paper` preset."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import NONE, Floats, Points, Trials
from ude3.engine.order import judge
from ude3.engine.paper.population import Population
from ude3.engine.paper.recall import best_and_farthest, covers
from ude3.engine.paper.variation import FEWEST_PARENTS
from ude3.engine.parameters import Parameters
from ude3.engine.region import Region
from ude3.engine.search import Demand
from ude3.engine.task import Task
from ude3.engine.tried import Tried


@dataclass(init=False)
class PaperSearch:
    rng: np.random.Generator
    population: Population
    tried: Tried  # kept only in a finite space, to know when it is used up
    results: int = 0
    sampled: bool = False
    evolving: bool = False
    recalled: bool = False

    def __init__(self, task: Task, parameters: Parameters, rng: np.random.Generator) -> None:
        space = task.space
        self.task, self.space, self.region, self.rng = task, space, Region(task), rng
        self.population = Population.vacant(space, parameters, rng)
        self.tried = Tried(self.region)
        self._is_finite = space.size < np.inf and not task.noisy
        self._is_as_published = not (task.formulas or space.stepped.any() or space.unordered.any())

    @property
    def exhausted(self) -> bool:
        return (self.space.dimension == 0 and self.sampled and not self.task.noisy) or self.tried.is_everything

    def propose(self, demand: Demand) -> Trials:
        if self.recalled and not self.sampled:
            self._resume(demand)
        trials = self._breed(demand.room) if self.evolving and not len(demand.starts) else demand.starts[:0]
        if not len(trials):
            trials = self._sample(demand.starts)[: demand.room if self.space.dimension else 1]
        if self._is_finite:
            if (self.recalled or not self._is_as_published) and not self.tried.are_new(trials.genes).any():
                trials = trials[trials.origin != NONE].join(self._untried(demand.room))[: demand.room]
            self.tried.add(trials.genes)
        return trials

    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        foreign = trials.slot == NONE
        results = self._judge(trials.genes, outputs)
        self.results += len(results)
        self.population.epsilon.advance(spent)
        if foreign.any():
            self.avoid(trials.genes[foreign])
            self.population.admit(results[foreign & self.space.inside(trials.genes)])
            trials, results = trials[~foreign], results[~foreign]
        self.population.select(trials, results, self.rng)
        if not self.evolving:
            self._evolve_once_ready(spent)

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        self.avoid(genes)
        contained, members = self.region.contains(genes), self.population.members
        candidates = members.join(self._judge(genes[contained], outputs[contained]))
        chosen = best_and_farthest(candidates[candidates.alive], len(members), self.space)
        members[: len(chosen)] = chosen
        self.results += int(contained.sum())
        self.recalled = True

    def avoid(self, genes: Floats) -> None:
        """The paper may repeat a design, so these only count towards using up a finite space."""
        if self._is_finite:
            self.tried.add_foreign(genes)

    def forget(self, genes: Floats) -> None:
        self.tried.forget(genes)
        self.sampled &= self.space.dimension > 0  # or else its one design is still to come

    def diagnostics(self) -> dict[str, object]:
        return self.population.diagnostics()

    def _judge(self, genes: Floats, outputs: Floats) -> Points:
        """A design that was simulated outside the box counts as failed, so that it never becomes a member."""
        if not (in_box := self.space.encloses(genes)).all():
            genes = np.where(in_box[:, None], genes, self.space.low)
        answers = self.task.answers(genes, outputs)
        return judge(genes, np.where(in_box, answers[:, 0], np.nan), answers[:, 1:], self.task.limits)

    def _breed(self, room: int) -> Trials:
        trials = self.population.breed(self.population.plan_generation(self.rng)[:room], self.rng)
        if not self.region.constrained:
            return trials
        targets = self.population.members.genes[trials.slot]
        genes, found = self.region.repair(trials.genes, self.rng, towards=targets)
        trials.genes = self.region.centre(genes)
        return trials[found]

    def _sample(self, starts: Trials) -> Trials:
        """The starting points, filled up with uniform samples."""
        alive = self.population.members.alive
        slots = np.arange(len(alive)) if self.sampled else np.flatnonzero(~alive)
        draw = self.region.sample if self.region.constrained else self.space.sample
        trials = starts.join(Trials.unbred(draw(max(len(slots) - len(starts), 0), self.rng)))
        trials.slot = np.resize(slots, len(trials))
        self.sampled = True
        return trials

    def _untried(self, room: int) -> Trials:
        """Once a whole generation only repeats designs, the rest of a finite space is all that is left to learn."""
        size = len(self.population.members)
        genes = self.region.sample(min(room, size), self.rng, self.tried.are_new)
        return Trials.unbred(genes, self.rng.permutation(size)[: len(genes)])

    def _resume(self, demand: Demand) -> None:
        """After `recall`. Only vacant slots get a first sample, so some are vacated where one is needed."""
        members = self.population.members
        kept = max(len(members) - len(demand.starts), 0)
        if not covers(members.genes[members.alive], self.region.sample(len(members), self.rng), self.space):
            kept = min(kept, len(members) // 2)
        members[kept:] = Points.vacant(members.genes[kept:])
        if members.alive.all():
            self.sampled = True
            self._evolve_once_ready(1 - demand.room / demand.budget)

    def _evolve_once_ready(self, spent: float) -> None:
        # With many workers only the quickest few results may be in, and they would make a narrow stock.
        members = self.population.members
        if self.sampled and self.results >= len(members) / 2 and members.alive.sum() >= FEWEST_PARENTS:
            largest = float(members.violation[members.alive].max())
            self.population.epsilon.start(largest, self.population.parameters.epsilon_exponent_cap)
            self.population.epsilon.advance(spent)
            self.evolving = True
