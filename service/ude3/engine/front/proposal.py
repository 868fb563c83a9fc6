"""Choosing the trials of one proposal, one at a time. Each counts on what the earlier ones are predicted to give."""

from collections.abc import Callable

import numpy as np

from ude3.engine.arrays import Floats, Trials
from ude3.engine.front.moves import Moves
from ude3.engine.front.pool import Pool
from ude3.engine.front.promises import BRED, SOURCES, STEPS, VARIED, VARYING, Candidates, Promises
from ude3.engine.front.terrain import Terrain
from ude3.engine.parameters import AssistedParameters
from ude3.engine.tried import Tried

STEPS_FOR_A_TRIAL = 2  # are solved; the trial is the best of these and of those left over
LONGEST_SHORTLIST = 24
STEPS_APART, TRIALS_APART = 1e-9, 2e-3  # nearer than this to a result, a trial would only repeat it
SCREENING = 0.3, 1.3  # a variation is the best of a number that lies between these powers of `candidates`


class Proposal:
    def __init__(
        self, terrain: Terrain, pool: Pool, promises: Promises, tried: Tried, rng: np.random.Generator
    ) -> None:
        self._terrain, self._pool, self._promises, self._tried, self._rng = terrain, pool, promises, tried, rng
        self._space, self._shortlist = terrain.task.space, promises.running[:0]
        self._outlook = terrain.outlook()
        self._outlook.extend(promises.running.objectives[promises.running.violation == 0])
        self._moves = Moves(terrain, self._outlook, tried, rng)

    def next_trial(self, parameters: AssistedParameters, breed: Callable[[Trials], Trials]) -> Trials | None:
        source = self._rng.choice(SOURCES, p=self._promises.shares(parameters.model_share))
        if source == STEPS:
            if trial := self._best_step():
                return trial
            source = self._rng.choice(SOURCES, p=self._promises.shares(0.0))
        if source == VARYING:
            count = round(parameters.candidates ** self._rng.uniform(*SCREENING))
            member, genes = self._moves.variations(count, self._pool.members.genes)
            if trial := self._screened(Trials.unbred(genes[self._tried.are_new(genes)]), member, VARIED):
                return trial
        turn = self._pool.draw_turns(1, self._rng)
        drawn = breed(turn[np.zeros(parameters.candidates, dtype=int)])
        return self._screened(drawn, self._space.to_unit(turn.genes[0]), BRED)

    def _best_step(self) -> Trials | None:
        """The one that is expected to add most volume. While nothing is feasible, the least violating will do."""
        found = [self._moves.mend(), *(self._moves.step() for _ in range(STEPS_FOR_A_TRIAL))]
        steps = self._still_open(self._shortlist.join(*filter(None, found)))
        steps.gain = self._outlook.gains(steps.objectives) * steps.chance
        worth = steps.gain + (0 if len(self._terrain.leaders) else 1e-6 / (1 + steps.violation))
        worth *= self._promises.trust[steps.kind]
        order = np.argsort(-worth)[: min(np.count_nonzero(worth), LONGEST_SHORTLIST)]
        self._shortlist = steps[order[1:]]
        return self._promised(Trials.unbred(steps.genes[order[:1]]), steps[order[:1]]) if len(order) else None

    def _screened(self, drawn: Trials, centre: Floats, kind: int) -> Trials | None:
        """The one that the models rank first: by the ε rule, then by how far it is ahead of the front."""
        if not len(drawn) or not (landscape := self._terrain.survey(centre)):
            return drawn[:1] or None
        candidates = self._terrain.assess(landscape, drawn.genes, kind)
        repeats = self._terrain.clearance(self._space.to_unit(drawn.genes)) < TRIALS_APART
        violation = np.maximum(candidates.violation, self._pool.population.epsilon.level)
        first = np.lexsort((-self._outlook.leads(candidates.objectives), violation, repeats))[:1]
        return self._promised(drawn[first], candidates[first])

    def _still_open(self, steps: Candidates) -> Candidates:
        """Those that would not all but repeat a result or a running trial."""
        unit = self._space.to_unit(steps.genes)
        from_results = self._terrain.clearance(unit)
        from_running = self._terrain.clearance(unit, self._space.to_unit(self._promises.running.genes))
        is_apart = (from_results > STEPS_APART) & (from_running > 0.05 * from_results)
        return steps[is_apart & self._tried.are_new(steps.genes)]

    def _promised(self, trial: Trials, candidate: Candidates) -> Trials:
        trial.descent[:] = self._promises.make(candidate)
        self._outlook.extend(candidate.objectives[candidate.violation == 0])
        return trial
