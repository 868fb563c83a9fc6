"""UDE-III's generation step, in two halves: breeding trials, and selecting among their results."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ude3.engine.arrays import NONE, Floats, Ints, Points, Trials
from ude3.engine.order import best_of_each_slot, epsilon_gain, feasibility_order
from ude3.engine.paper.adaptation import StrategyRecord, SuccessMemory
from ude3.engine.paper.epsilon import EpsilonLevel
from ude3.engine.paper.stagnation import Stagnation
from ude3.engine.paper.variation import CURRENT_TO_RAND, STRATEGIES, crossover_mask, mutate, repair_bounds
from ude3.engine.parameters import Parameters
from ude3.engine.space import Space
from ude3.engine.state import constant


@dataclass
class Population:
    """Members keep their slots, so a result may arrive any number of generations late.

    A slot is vacant until a trial for it succeeds. It is a target like any other, but never a parent.
    """

    members: Points
    replaced: Floats  # former members, which current-to-pbest/1 draws on as in JADE
    memory: SuccessMemory
    odds: StrategyRecord
    epsilon: EpsilonLevel
    stagnation: Stagnation
    space: Space = constant()
    parameters: Parameters = constant()

    @classmethod
    def vacant(cls, space: Space, parameters: Parameters, rng: np.random.Generator) -> Self:
        members = Points.vacant(space.sample(parameters.population, rng))
        return cls(
            members,
            replaced=members.genes[:0],
            memory=SuccessMemory.fresh(parameters.memory_size),
            odds=StrategyRecord.fresh(parameters.learning_period),
            epsilon=EpsilonLevel(),
            stagnation=Stagnation(np.zeros(len(members), dtype=np.int64), archive=members[:0]),
            space=space,
            parameters=parameters,
        )

    def plan_generation(self, rng: np.random.Generator) -> Trials:
        """Migration (V-G) and the two sub-populations (V-C): whose turn it is, and with which strategy."""
        ranking = feasibility_order(self.members)
        size = round(self.parameters.top_fraction * len(ranking))
        top, bottom = ranking[:size].repeat(len(STRATEGIES)), ranking[size:]
        slots = np.concatenate([top, bottom])
        plan = Trials.unbred(self.members.genes.take(slots, 0), slots)
        plan.top[: len(top)] = True
        plan.strategy = np.concatenate([np.arange(len(top)) % len(STRATEGIES), self.odds.draw(len(bottom), rng)])
        return plan

    def breed(self, plan: Trials, rng: np.random.Generator) -> Trials:
        """A trial vector for each row of the plan."""
        ranking = feasibility_order(self.members)
        parents = self.members.genes.take(ranking[: np.count_nonzero(self.members.alive)], 0)
        places = ranking.argsort()[plan.slot]
        x = self.members.genes.take(plan.slot, 0)

        scale, rate = self.memory.draw(plan.strategy, rng)
        pbest = rng.integers(max(1, round(self.parameters.pbest_fraction * len(parents))), size=len(plan))
        mutants = mutate(x, places, plan.strategy, scale, parents, self.replaced, pbest, rng, self.space.choices)
        taken = crossover_mask(self.parameters.crossover, rate, self.space.dimension, rng)
        taken[plan.strategy == CURRENT_TO_RAND] = True
        genes = repair_bounds(np.where(taken, mutants, x), x, self.space.low, self.space.high)
        return replace(plan, genes=genes, scale=scale, crossover_rate=rate)

    def select(self, trials: Trials, results: Points, rng: np.random.Generator) -> None:
        """Each slot's best new result meets the slot's present member (V-J), and the search learns."""
        targets = self.members[trials.slot]
        gain = epsilon_gain(results, targets, self.epsilon.level)
        finalists = best_of_each_slot(trials.slot, results)
        winners = finalists[gain[finalists] >= 0]
        self.members[trials.slot[winners]] = results[winners]

        bred = trials.strategy != NONE
        if not bred.any():
            return
        teachers = bred & trials.top & targets.alive & (gain > 0)
        self.memory.learn(trials[teachers], gain[teachers])
        won = ~trials.top & (gain > 0)
        won[finalists] |= (trials.top & results.alive)[finalists]
        self.odds.record(trials.strategy[bred], won[bred])

        self._keep_replaced(targets.genes[winners[targets.alive[winners]]], rng)
        discarded = results.alive
        discarded[winners] = False
        self.stagnation.record(trials.slot[finalists], gain[finalists] > 0, results[discarded])
        self.stagnation.replace_stagnant(self.members, self.parameters, rng)

    def admit(self, newcomers: Points) -> None:
        """Results from elsewhere challenge the worst members, best against worst.

        They take half of the slots at most: earlier results are often a sweep along a few variables, and
        differences between such points could never leave their plane.
        """
        best = newcomers[feasibility_order(newcomers)[: len(self.members) // 2]]
        slots: Ints = feasibility_order(self.members)[::-1][: len(best)]
        better = epsilon_gain(best, self.members[slots], 0.0) > 0
        self.members[slots[better]] = best[better]
        self.stagnation.idle[slots[better]] = 0

    def diagnostics(self) -> dict[str, object]:
        def by_strategy(values: Floats) -> dict[str, float]:
            return dict(zip(STRATEGIES, values.round(4).tolist(), strict=True))

        return {
            "epsilon": self.epsilon.level,
            "strategy_odds": by_strategy(self.odds.probabilities()),
            "scale": by_strategy(self.memory.scale.mean(axis=1)),
            "crossover_rate": by_strategy(self.memory.crossover_rate.mean(axis=1)),
            "stagnant": float(self.stagnation.stagnant(self.parameters).mean()),
        }

    def _keep_replaced(self, genes: Floats, rng: np.random.Generator) -> None:
        pool = np.concatenate([self.replaced, genes])
        self.replaced = pool.take(rng.permutation(len(pool))[: len(self.members)], 0)
