"""The kinds of trial that one proposal is filled with. Each adds nothing if it finds nothing new."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Floats, Trials
from ude3.engine.assisted.descents import LEAD, Descents
from ude3.engine.assisted.history import History, Results
from ude3.engine.assisted.landscape import Landscape, survey
from ude3.engine.assisted.step import model_step
from ude3.engine.order import feasibility_order
from ude3.engine.paper.population import Population

# Nearer than this to a known point, a trial would only repeat it. Polishing is the lead's job.
STEPS_APART, TRIALS_APART, EXPLORING_APART = 1e-9, 1e-6, 2e-3
FROM_THE_BEST = 0.25  # the share of the lead's steps that start there, and not from its own centre
SCATTERED = 30


@dataclass
class Knowledge:
    """What the search carries from one proposal to the next."""

    rng: np.random.Generator
    population: Population
    history: History
    descents: Descents
    plan: Trials  # the rest of UDE-III's generation


class Proposal:
    def __init__(self, knowledge: Knowledge, running: Trials) -> None:
        self._knowledge, self._rng = knowledge, knowledge.rng
        self._population, self._history, self._space = knowledge.population, knowledge.history, knowledge.history.space
        self._landscapes: dict[bytes, Landscape | None] = {}
        self._open, self._earlier = running, len(running)

    def __len__(self) -> int:
        return len(self._open) - self._earlier

    @property
    def trials(self) -> Trials:
        return self._open[self._earlier :]

    def add(self, trials: Trials) -> bool:
        new = self._history.remember(trials.genes)
        self._open = self._open.join(trials[new])
        return bool(new.any())

    def add_plain(self, count: int) -> bool:
        """UDE-III's next trials, as they come."""
        return self.add(self._breed(self._next_turns(count)))

    def add_screened(self, candidates: int) -> bool:
        """UDE-III's next trial, as the one of many draws that the model ranks first in ε order."""
        turn = self._next_turns(1)
        drawn = self._breed(turn[np.zeros(candidates, dtype=int)])
        apart = EXPLORING_APART if self._knowledge.descents.lead_has_stalled else TRIALS_APART
        drawn = drawn[self._clearance(self._space.to_unit(drawn.genes)) > apart]
        drawn = drawn[self._history.are_new(drawn.genes)]
        target = self._space.to_unit(self._population.members.genes[turn.slot[0]])
        if len(drawn) > 1 and (landscape := self._survey(target)):
            unit, hazard = self._space.to_unit(drawn.genes), landscape.hazard
            predicted = landscape.outputs.predict(unit)
            violation = np.maximum(self._history.violation(predicted), self._population.epsilon.level)
            risky = hazard.predict(unit)[:, 0] > 0 if hazard else np.zeros(len(unit), dtype=bool)
            drawn = drawn[np.lexsort((predicted[:, 0], violation, risky))]
        return self.add(drawn[:1])

    def add_step(self) -> bool:
        """A model step of one descent. Having none is a stall, so that a scout that is stuck starts anew."""
        index = self._choose_descent()
        if not (added := self._add_step_of(index)):
            self._knowledge.descents.stalls[index] += 1
        return added

    def add_scattered(self) -> bool:
        """A point far from all others, preferably not beside a failure. False only if no design is left."""
        space, results = self._space, self._history.results
        genes = space.snap(space.sample(SCATTERED, self._rng))
        if not self._history.are_new(genes).any():  # then nearly all are taken, so the space is small
            is_small = space.size <= 2 * len(self._history.fingerprints) + SCATTERED
            genes = space.grid() if is_small else space.snap(space.sample(100 * SCATTERED, self._rng))
        genes = genes[self._history.are_new(genes)][:SCATTERED]
        unit = space.to_unit(genes)
        risky = _clearance(unit, results.unit[~results.alive]) < _clearance(unit, results.unit[results.alive])
        worst = int(feasibility_order(self._population.members)[-1])
        return self.add(Trials.unbred(genes[np.lexsort((-self._clearance(unit), risky))[:1]], worst))

    @cached_property
    def _best(self) -> Results:
        return self._history.results[self._history.ranking()[0]]

    def _add_step_of(self, index: int) -> bool:
        """The lead's step competes for the best member's slot, a scout's for one of its own."""
        descents, members, space, rng = self._knowledge.descents, self._population.members, self._space, self._rng
        centre = self._best.unit if index == LEAD and rng.random() < FROM_THE_BEST else descents.centre[index].copy()
        if not (landscape := self._survey(centre)):
            return False
        step = model_step(landscape, space, self._history.limits, descents.radius[index], rng)
        if not np.isfinite(step.unit).all():
            return False
        descents.reprice(index, step.prices)

        unit = step.unit[None]
        is_running = _clearance(unit, space.to_unit(self._open.genes)) < 0.02 * np.abs(unit - centre).max()
        if is_running or self._clearance(unit) < STEPS_APART:  # then a point nearby at least improves the model
            unit = unit + 0.3 * np.maximum(step.reach, 100 * STEPS_APART) * rng.standard_normal(unit.shape)
        slot = feasibility_order(members)[0] if index == LEAD else descents.serial[index] % len(members)
        trial = Trials.unbred(space.snap(space.from_unit(unit)), slot)
        trial.descent[:] = descents.serial[index]
        return bool(self._clearance(space.to_unit(trial.genes)) > STEPS_APART) and self.add(trial)

    def _choose_descent(self) -> int:
        knowledge, outputs = self._knowledge, self._history.results.outputs.shape[1]
        if not len(knowledge.descents):
            knowledge.descents = Descents.starting_at(self._best.unit[None], outputs, first_serial=0)
            knowledge.descents.outputs[LEAD] = self._best.outputs
        descents = knowledge.descents
        index = descents.next_to_step(self._open.descent, self._rng)
        if index == len(descents) or (index != LEAD and descents.has_given_up(index)):
            scout = Descents.starting_at(self._scouts_start()[None], outputs, descents.serial.max() + 1)
            knowledge.descents = descents[:index].join(scout, descents[index + 1 :])
        return index

    def _scouts_start(self) -> Floats:
        """A member, the best result with a few variables drawn anew, or any point."""
        rng, members, dimension = self._rng, self._population.members, self._space.dimension
        member = self._space.to_unit(members.genes[rng.choice(np.flatnonzero(members.alive))])
        anywhere = rng.random(dimension)
        kicked = np.where(rng.permutation(dimension) < rng.geometric(0.4), anywhere, self._best.unit)
        start: Floats = (member, kicked, anywhere)[rng.integers(3)]
        return anywhere if self._knowledge.descents.is_at_the_lead(start) else start

    def _next_turns(self, count: int) -> Trials:
        knowledge = self._knowledge
        while len(knowledge.plan) < count:
            knowledge.plan = knowledge.plan.join(self._population.plan_generation(self._rng))
        turns, knowledge.plan = knowledge.plan[:count], knowledge.plan[count:]
        return turns

    def _breed(self, turns: Trials) -> Trials:
        trials = self._population.breed(turns, self._rng)
        trials.genes = self._space.snap(trials.genes)
        return trials

    def _survey(self, centre: Floats) -> Landscape | None:
        if (key := centre.tobytes()) not in self._landscapes:
            self._landscapes[key] = survey(self._history.results, centre)
        return self._landscapes[key]

    def _clearance(self, unit: Floats) -> Floats:
        """Each point's distance from the nearest result or open trial."""
        return _clearance(unit, np.vstack([self._history.results.unit, self._space.to_unit(self._open.genes)]))


def _clearance(unit: Floats, others: Floats) -> Floats:
    nearest: Floats = cdist(unit, others).min(axis=1, initial=np.inf)
    return nearest
