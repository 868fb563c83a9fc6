"""What the search learns as it goes: F and CR (V-F), and the odds of the strategies (V-D)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints, Trials
from ude3.engine.order import LARGEST
from ude3.engine.paper.variation import CURRENT_TO_RAND, STRATEGIES


@dataclass
class SuccessMemory:
    """Each strategy's ring of successful means of F and CR."""

    scale: Floats
    crossover_rate: Floats
    next_cell: Ints

    @classmethod
    def fresh(cls, size: int) -> Self:
        shape = (len(STRATEGIES), size)
        return cls(np.full(shape, 0.5), np.full(shape, 0.5), np.zeros(len(STRATEGIES), dtype=np.int64))

    def draw(self, strategy: Ints, rng: np.random.Generator) -> tuple[Floats, Floats]:
        count = len(strategy)
        cell = rng.integers(self.scale.shape[1], size=count)
        centre = self.scale[strategy, cell]
        scale = centre + 0.1 * rng.standard_cauchy(count)
        while (again := (scale <= 0).nonzero()[0]).size:
            scale[again] = centre[again] + 0.1 * rng.standard_cauchy(again.size)
        rate = self.crossover_rate[strategy, cell] + 0.1 * rng.standard_normal(count)
        return np.minimum(scale, 1.0), rate.clip(0.0, 1.0)

    def learn(self, successes: Trials, gain: Floats) -> None:
        for strategy in set(successes.strategy.tolist()):
            own = successes.strategy == strategy
            weight = np.minimum(gain[own], LARGEST)
            weight /= weight.max()
            scale, cell = successes.scale[own], self.next_cell[strategy]
            self.scale[strategy, cell] = (weight * scale**2).sum() / (weight * scale).sum()
            if strategy != CURRENT_TO_RAND:  # which has no crossover
                self.crossover_rate[strategy, cell] = (weight * successes.crossover_rate[own]).sum() / weight.sum()
            self.next_cell[strategy] = (cell + 1) % self.scale.shape[1]


@dataclass
class StrategyRecord:
    """Each strategy's wins and tries in the last Lp generations."""

    wins: Ints
    tries: Ints
    generations: int = 0

    @classmethod
    def fresh(cls, learning_period: int) -> Self:
        shape = (learning_period, len(STRATEGIES))
        return cls(np.zeros(shape, dtype=np.int64), np.zeros(shape, dtype=np.int64))

    def record(self, strategy: Ints, won: Bools) -> None:
        row = self.generations % len(self.wins)
        self.wins[row] = np.bincount(strategy[won], minlength=len(STRATEGIES))
        self.tries[row] = np.bincount(strategy, minlength=len(STRATEGIES))
        self.generations += 1

    def probabilities(self) -> Floats:
        if self.generations < len(self.wins):
            return np.full(len(STRATEGIES), 1 / len(STRATEGIES))
        success: Floats = self.wins.sum(axis=0) / np.maximum(self.tries.sum(axis=0), 1) + 0.01
        return success / float(success.sum())

    def draw(self, count: int, rng: np.random.Generator) -> Ints:
        return self.probabilities().cumsum()[:-1].searchsorted(rng.random(count), side="right")
