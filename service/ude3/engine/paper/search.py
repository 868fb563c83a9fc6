"""The `paper` preset."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import NONE, Floats, Trials
from ude3.engine.order import judge
from ude3.engine.paper.population import Population
from ude3.engine.paper.variation import FEWEST_PARENTS
from ude3.engine.parameters import Parameters
from ude3.engine.search import Demand
from ude3.engine.task import Task


@dataclass(init=False)
class PaperSearch:
    rng: np.random.Generator
    population: Population
    results: int = 0
    sampled: bool = False
    evolving: bool = False

    def __init__(self, task: Task, parameters: Parameters, rng: np.random.Generator) -> None:
        self.task, self.space, self.rng = task, task.space, rng
        self.population = Population.vacant(task.space, parameters, rng)

    @property
    def exhausted(self) -> bool:
        return self.space.dimension == 0 and self.sampled

    def propose(self, demand: Demand) -> Trials:
        if self.evolving and not len(demand.starts):
            return self.population.breed(self.population.plan_generation(self.rng)[: demand.room], self.rng)
        return self._sample(demand.starts)[: demand.room if self.space.dimension else 1]

    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        answers = self.task.answers(trials.genes, outputs)
        results = judge(trials.genes, answers[:, 0], answers[:, 1:], self.task.limits)
        self.results += len(results)
        self.population.epsilon.advance(spent)
        if (foreign := trials.slot == NONE).any():
            self.population.admit(results[foreign])
            trials, results = trials[~foreign], results[~foreign]
        self.population.select(trials, results, self.rng)
        if not self.evolving:
            self._evolve_once_ready(spent)

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        inside = ((genes >= self.space.low) & (genes <= self.space.high)).all(axis=1)
        self.absorb(Trials.unbred(genes[inside]), outputs[inside], spent)

    def avoid(self, genes: Floats) -> None:
        """The paper keeps no record of what was tried."""

    def diagnostics(self) -> dict[str, object]:
        return self.population.diagnostics()

    def _sample(self, starts: Trials) -> Trials:
        """The starting points, filled up with uniform samples."""
        alive = self.population.members.alive
        slots = np.arange(len(alive)) if self.sampled else np.flatnonzero(~alive)
        trials = starts.join(Trials.unbred(self.space.sample(max(len(slots) - len(starts), 0), self.rng)))
        trials.slot = np.resize(slots, len(trials))
        self.sampled = True
        return trials

    def _evolve_once_ready(self, spent: float) -> None:
        # With many workers only the quickest few results may be in, and they would make a narrow stock.
        members = self.population.members
        if self.sampled and self.results >= len(members) / 2 and members.alive.sum() >= FEWEST_PARENTS:
            largest = float(members.violation[members.alive].max())
            self.population.epsilon.start(largest, self.population.parameters.epsilon_exponent_cap)
            self.population.epsilon.advance(spent)
            self.evolving = True
