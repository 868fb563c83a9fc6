"""The search with several objectives, with models that choose what is worth simulating."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import NONE, Floats, Trials
from ude3.engine.assisted.history import FEWEST_RESULTS, MOST_CELLS, MOST_RESULTS, History
from ude3.engine.assisted.sample import first_sample
from ude3.engine.front.pool import worst_of
from ude3.engine.front.promises import Candidates, Promises
from ude3.engine.front.proposal import Proposal
from ude3.engine.front.ranking import best_first, layers
from ude3.engine.front.search import FrontSearch
from ude3.engine.front.terrain import Terrain
from ude3.engine.paper.variation import FEWEST_PARENTS
from ude3.engine.parameters import AssistedParameters
from ude3.engine.search import Demand
from ude3.engine.task import Task
from ude3.engine.threads import plain_arithmetic

LARGEST_PROPOSAL = 128  # keeps the wait for one to seconds; further workers are served by the next


@dataclass(init=False)
class AssistedFrontSearch(FrontSearch):
    history: History
    promises: Promises

    def __init__(self, task: Task, parameters: AssistedParameters, rng: np.random.Generator) -> None:
        super().__init__(task, parameters, rng)
        self.parameters, self.history = parameters, History.empty(task)
        self.promises = Promises(Candidates.none(task.space.dimension, task.objectives))

    def propose(self, demand: Demand) -> Trials:
        with plain_arithmetic():
            return super().propose(demand)

    @np.errstate(all="ignore")
    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        before = Terrain(self.history, self.pool, worst_of(self.task)).outlook()
        self.avoid(trials.genes[trials.slot == NONE])
        placed = ~np.isnan(trials.genes).any(axis=1)
        trials, new = trials[placed], self.history.add(trials.genes[placed], outputs[placed])
        answers = np.where(new.alive[:, None], new.answers, np.nan)
        self.pool.select(trials[new.inside], answers[new.inside], spent)

        promised = trials.descent != NONE
        is_feasible = new.alive[promised] & (self.pool.violation(answers[promised]) == 0)
        gains = before.gains(answers[promised, : self.task.objectives])
        self.promises.settle(trials.descent[promised], np.where(is_feasible, gains, 0))
        self._trim()

    def _size(self, demand: Demand) -> int:
        """As many as are asked for, since a trial proposed later is proposed on more results."""
        batch = self.parameters.batch
        wanted = batch if demand.wanted is None else max(demand.wanted, batch // 8)
        return min(wanted, max(batch, min(demand.budget // 10, LARGEST_PROPOSAL)), demand.room)

    def _draw_sample(self, count: int) -> Floats:
        return first_sample(self.region, count, self.rng)

    def _fill(self, trials: Trials, size: int, demand: Demand) -> Trials:
        self.promises.keep_only(demand.running.descent)
        if len(self.pool.members) >= FEWEST_PARENTS:
            modelled = min(self.parameters.model_horizon / max(demand.budget - demand.room, 1), 1)
            if plain := self.rng.binomial(size - len(trials), 1 - modelled):
                trials = trials.join(self._claim(self._breed(self.pool.draw_turns(plain, self.rng))))
            trials = trials.join(*self._modelled(size - len(trials)))
        if len(trials) < size:
            trials = trials.join(self._claim(Trials.unbred(self._scatter(size - len(trials)))))
        return trials

    def _modelled(self, count: int) -> list[Trials]:
        if not (count and self.task.space.dimension):
            return []
        self.history.measure()
        terrain = Terrain(self.history, self.pool, worst_of(self.task))
        if not len(terrain.leaders) and self.rng.random() < 0.5:  # `worst` may be out of reach, and is no constraint
            terrain = Terrain(self.history, self.pool, np.full(self.task.objectives, np.inf))
        if not len(terrain.unit):
            return []
        proposal = Proposal(terrain, self.pool, self.promises, self.tried, self.rng)
        found = (proposal.next_trial(self.parameters, self._breed) for _ in range(count))
        return [self._claim(trial) for trial in found if trial]

    def _trim(self) -> None:
        """Keeps the best half, spread over the front, and the latest, so that time and memory stop growing."""
        results = self.history.results
        room = min(max(MOST_CELLS // (results.unit.shape[1] + results.answers.shape[1]), FEWEST_RESULTS), MOST_RESULTS)
        if len(results) > room:
            terrain, worth = Terrain(self.history, self.pool, worst_of(self.task)), np.arange(len(results))
            best = best_first(
                terrain.objectives, layers(terrain.objectives, terrain.violation, terrain.worst), room // 2
            )
            worth[np.flatnonzero(results.alive & results.inside)[best]] += len(results)
            self.history.results = results[np.sort(np.argsort(worth)[-room * 9 // 10 :])]
