"""UDE-III's population, with a selection for several objectives."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ude3.engine.arrays import NONE, Floats, Points, Table, Trials
from ude3.engine.front.ranking import LARGEST_OBJECTIVE, best_first, layers
from ude3.engine.order import LARGEST
from ude3.engine.paper.population import Population
from ude3.engine.paper.variation import FEWEST_PARENTS
from ude3.engine.parameters import Parameters
from ude3.engine.state import constant
from ude3.engine.task import Task

KICKED = 0.15  # the share of trials that have one variable moved at random


@dataclass
class Members(Table):
    genes: Floats
    answers: Floats


@dataclass
class Pool:
    """The members and new results compete as one, since two trade-offs seldom beat each other in a duel.

    `population` breeds and learns as in the paper. It sees the members in their order, with their places as objectives.
    """

    population: Population
    members: Members  # from the best
    scale: Floats  # of each constraint, so that pascals do not drown millimetres
    task: Task = constant()
    settled: bool = False  # the scales and ε₀ are fixed

    @classmethod
    def empty(cls, task: Task, parameters: Parameters, rng: np.random.Generator) -> Self:
        constraints = len(task.limits.target)
        nobody = Members(np.empty((0, task.space.dimension)), np.empty((0, task.objectives + constraints)))
        return cls(Population.vacant(task.space, parameters, rng), nobody, np.ones(constraints), task)

    @property
    def size(self) -> int:
        return len(self.population.members)

    @property
    def can_breed(self) -> bool:
        # With many workers only the quickest few results may be in, and they would make a narrow stock.
        return len(self.members) >= max(FEWEST_PARENTS, self.size // 2)

    @np.errstate(over="ignore")
    def violation(self, answers: Floats) -> Floats:
        total: Floats = (self.task.limits.excess(answers[:, self.task.objectives :]) / self.scale).sum(axis=1)
        return np.minimum(total, LARGEST)

    def draw_turns(self, count: int, rng: np.random.Generator) -> Trials:
        """Targets and strategies, as often each as in a whole generation."""
        plan = self.population.plan_generation(rng)
        return plan[rng.choice(np.flatnonzero(plan.slot < len(self.members)), count)]

    def breed(self, plan: Trials, rng: np.random.Generator) -> Trials:
        """Members on a front differ only along it, so their differences alone could never move it as a whole."""
        trials, space = self.population.breed(plan, rng), self.task.space
        rows = np.flatnonzero(rng.random(len(trials)) < KICKED)
        columns = rng.integers(space.dimension, size=len(rows))
        kick = 10 ** rng.uniform(-2, 0, len(rows)) * rng.standard_normal(len(rows)) * (space.high - space.low)[columns]
        anywhere = space.sample(len(rows), rng)[np.arange(len(rows)), columns]
        trials.genes[rows, columns] = np.where(space.unordered[columns], anywhere, trials.genes[rows, columns] + kick)
        trials.genes = space.snap(trials.genes)
        return trials

    def select(self, trials: Trials, answers: Floats, spent: float) -> None:
        """Takes in results of designs in the region. One with an answer that is not finite has failed."""
        population, count = self.population, self.task.objectives
        real = np.flatnonzero(np.isfinite(answers).all(axis=1))
        rivals = self.members.join(Members(trials.genes[real], answers[real]))
        if not len(rivals):
            return
        if not self.settled:
            self._settle(rivals.answers)
        population.epsilon.advance(spent)
        objectives = rivals.answers[:, :count].clip(-LARGEST_OBJECTIVE, LARGEST_OBJECTIVE)
        past_epsilon = np.maximum(self.violation(rivals.answers) - population.epsilon.level, 0)
        kept = best_first(objectives, layers(objectives, past_epsilon, worst_of(self.task)), self.size)

        won = np.zeros(len(trials), dtype=bool)
        won[real[kept[kept >= len(self.members)] - len(self.members)]] = True
        if (bred := trials.strategy != NONE).any():
            population.memory.learn(trials[bred & won], np.ones(int((bred & won).sum())))
            population.odds.record(trials.strategy[bred], won[bred])
        population.replaced = np.vstack([np.delete(rivals.genes, kept, 0), population.replaced])[: self.size]
        self.members = rivals[kept]
        population.members[: len(kept)] = Points(
            self.members.genes, np.arange(len(kept), dtype=float), np.zeros(len(kept))
        )

    @np.errstate(over="ignore", invalid="ignore")
    def _settle(self, answers: Floats) -> None:
        """Each constraint's scale is its median distance from its limit, and ε₀ is the median violation."""
        limits = self.task.limits
        values = answers[:, self.task.objectives :] - limits.target
        gap = np.median(np.minimum(np.abs(values - limits.low), np.abs(values - limits.high)), axis=0)
        self.scale = np.where((gap > 0) & np.isfinite(gap), gap, 1.0)
        median = min(float(np.median(self.violation(answers))), LARGEST)
        self.population.epsilon.start(median, self.population.parameters.epsilon_exponent_cap, base=10)
        self.settled = len(answers) >= self.size


def worst_of(task: Task) -> Floats:
    return np.array(task.worst or [np.inf] * task.objectives, dtype=float)
