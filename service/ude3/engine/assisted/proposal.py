"""The kinds of trial that one proposal is filled with. Each adds nothing if it finds nothing new."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import NONE, Bools, Floats, Trials
from ude3.engine.assisted.descents import LEAD, Descents
from ude3.engine.assisted.history import History, Results
from ude3.engine.assisted.hops import Hops
from ude3.engine.assisted.landscape import Landscape, survey
from ude3.engine.assisted.sample import over_decades
from ude3.engine.assisted.step import landing, model_step, sidestep
from ude3.engine.order import feasibility_order
from ude3.engine.paper.population import Population
from ude3.engine.region import Region

# Nearer than this to a known point, a trial would only repeat it. Polishing is the lead's job.
STEPS_APART, TRIALS_APART, EXPLORING_APART = 1e-9, 1e-6, 2e-3
SAME_STEP = 0.02  # as a share of its length: a step this near to a running trial goes aside
SCATTERED, STARTS = 10, 4  # points that are drawn, to choose one

CHOICE_HOPS = 0.8  # the share of hops that change a choice, where others could change a whole number
CHOICE_RADIUS, VALUE_RADII = 0.7, (-1.3, -0.4)  # of those two kinds, the latter as powers of ten
COARSE = 10.0  # a radius to survey for. A hop leaves the cluster around the best, which says little of where it lands


@dataclass
class Knowledge:
    """What the search carries from one proposal to the next."""

    rng: np.random.Generator
    population: Population
    history: History
    descents: Descents
    plan: Trials  # the rest of UDE-III's generation
    resumed: bool = False  # the lead started where an earlier search had converged


class Proposal:
    def __init__(self, knowledge: Knowledge, region: Region, running: Trials) -> None:
        self._knowledge, self._region, self._rng = knowledge, region, knowledge.rng
        self._population, self._history, self._space = knowledge.population, knowledge.history, region.space
        self._landscapes: dict[tuple[bytes, float], Landscape | None] = {}
        self._landed: set[int] = set()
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
        if len(drawn) > 1 and (landscape := self._survey(target, 0.0)):
            unit, hazard = self._space.to_unit(drawn.genes), landscape.hazard
            predicted = landscape.predict(unit)
            violation = np.maximum(self._history.violation(predicted), self._population.epsilon.level)
            risky = hazard.predict(unit)[:, 0] > 0 if hazard else np.zeros(len(unit), dtype=bool)
            prints_the_same = np.abs(predicted[:, 0] - self._record) < landscape.resolution[0]
            drawn = drawn[np.lexsort((predicted[:, 0], prints_the_same, violation, risky))]
        return self.add(drawn[:1])

    def add_step(self) -> bool:
        """A model step of one descent. Having none is a stall, so that a scout that is stuck starts anew."""
        index = self._choose_descent()
        if not (added := self._add_step_of(index)):
            self._knowledge.descents.stalls[index] += 1
        return added

    def add_landing(self) -> bool:
        """If a descent has got just outside the limits, to a better objective than the best's, a move back inside."""
        descents, history = self._knowledge.descents, self._history
        if (index := descents.to_land(history, self._record)) is None or index in self._landed:
            return False
        self._landed.add(index)
        if not (landscape := self._survey(descents.centre[index].copy(), descents.radius[index])):
            return False
        excess = history.task.limits.excess(descents.answers[index, 1:])
        unit = landing(landscape, descents.radius[index], excess, self._rng)
        return self._add_point(unit, self._worst_slot, apart=0.0)

    def add_hop(self) -> bool:
        """The best design with other choices or whole numbers, and the rest solved again to suit them."""
        space, rng = self._space, self._rng
        if space.unordered.any() and (rng.random() < CHOICE_HOPS or (space.discrete == space.unordered).all()):
            unit = self._hops.take(self._tried(), self._are_open) if self._hops else None
        else:
            landscape, most = self._survey(self._best.unit, COARSE), int(rng.integers(3))
            is_open = partial(self._are_seldom_tried, most=most)
            step = landscape and model_step(landscape, 10 ** rng.uniform(*VALUE_RADII), rng, is_open)
            unit = step.unit if step else None
        return unit is not None and self._add_point(unit, self._worst_slot)

    def add_scattered(self) -> bool:
        """A point far from all others, preferably not beside a failure. False only if no design is left."""
        genes = self._region.sample(SCATTERED, self._rng, self._history.are_new)
        unit = self._space.to_unit(genes)
        farthest = np.lexsort((-self._clearance(unit), self._are_risky(unit)))[:1]
        return self.add(Trials.unbred(genes[farthest], self._worst_slot))

    @cached_property
    def _best(self) -> Results:
        return self._history.results[self._history.ranking()[0]]

    @cached_property
    def _record(self) -> float:
        """The best feasible objective."""
        return float(self._best.answers[0]) if self._history.violation(self._best.answers[None]) == 0 else np.inf

    def _add_step_of(self, index: int) -> bool:
        """The lead's step competes for the best member's slot, a scout's for one of its own."""
        descents, members, space, rng = self._knowledge.descents, self._population.members, self._space, self._rng
        centre = descents.centre[index].copy()
        landscape = self._survey(centre, descents.radius[index])
        if not (landscape and (step := model_step(landscape, descents.radius[index], rng, self._are_open))):
            return False
        descents.reprice(index, step.prices)
        if self._is_futile(index, step.unit, landscape):
            return False

        unit, length = step.unit, self._distance(step.unit[None], centre[None])[0]
        if self._clearance(unit[None]) < STEPS_APART:
            unit = sidestep(landscape, unit, max(descents.radius[index], 100 * STEPS_APART), rng)
        elif self._distance(unit[None], space.to_unit(self._open.genes)) < SAME_STEP * length:
            unit = sidestep(landscape, unit, length, rng)
        slot = feasibility_order(members)[0] if index == LEAD else descents.serial[index] % len(members)
        return self._add_point(unit, slot, descents.serial[index])

    def _is_futile(self, index: int, unit: Floats, landscape: Landscape) -> bool:
        """Whether the model says that a step gains less than the simulator prints, or than its descent needs."""
        descents, limits = self._knowledge.descents, self._history.task.limits
        here, there = descents.merit(index, landscape.predict(np.array([landscape.centre, unit])), limits)
        needed = descents.least_gain(index, self._record, landscape.error[0], limits)
        if landscape.resolution[0]:
            needed = max(needed, landscape.resolution[0] / 2)
        return bool(here - there < needed and self._record < np.inf)

    def _add_point(self, unit: Floats, slot: int, descent: int = NONE, apart: float = STEPS_APART) -> bool:
        trial = Trials.unbred(self._allowed(self._space.from_unit(unit[None])), slot)
        trial.descent[:] = descent
        return self.add(trial[self._clearance(self._space.to_unit(trial.genes)) > apart])

    def _allowed(self, genes: Floats) -> Floats:
        """The nearest designs that break no known constraint, where one is found."""
        genes, found = self._region.repair(genes, self._rng)
        return self._region.centre(genes[found]) if found.any() else genes[:0]

    def _are_open(self, unit: Floats) -> Bools:
        """Which points of the lattice are worth a trial. With real variables all are, since those will still move."""
        if not self._space.discrete.all():
            return np.ones(len(unit), dtype=bool)
        genes = self._space.from_unit(unit)
        return self._history.are_new(genes) & self._region.allows(genes)

    def _are_seldom_tried(self, unit: Floats, most: int) -> Bools:
        """Which points have discrete values that the best has not, and that few other trials had."""
        discrete = self._space.discrete
        same = cdist(unit[:, discrete], np.vstack([self._best.unit, self._tried()])[:, discrete], "chebyshev") < 1e-12
        seldom: Bools = ~same[:, 0] & (same.sum(axis=1) <= most) & self._are_open(unit)
        return seldom

    @cached_property
    def _hops(self) -> Hops | None:
        landscape = self._survey(self._best.unit, COARSE)
        return Hops(landscape, CHOICE_RADIUS, self._rng) if landscape else None

    @cached_property
    def _worst_slot(self) -> int:
        return int(feasibility_order(self._population.members)[-1])

    def _choose_descent(self) -> int:
        knowledge, answers = self._knowledge, self._history.results.answers.shape[1]
        if not len(knowledge.descents):
            knowledge.descents = Descents.led_from(self._best)
        descents = knowledge.descents
        index = descents.next_to_step(self._open.descent, self._rng, resumed=knowledge.resumed)
        if index == len(descents) or (index != LEAD and descents.has_given_up(index, self._history.ruler)):
            scout = Descents.starting_at(self._scouts_start()[None], answers, descents.serial.max() + 1)
            knowledge.descents = descents[:index].join(scout, descents[index + 1 :])
        return index

    def _scouts_start(self) -> Floats:
        """A member, the best result with a few variables drawn anew, or any point; preferably not beside a failure."""
        rng, members, shape = self._rng, self._population.members, (STARTS, self._space.dimension)
        member = self._space.to_unit(members.genes[rng.choice(np.flatnonzero(members.alive), STARTS)])
        anywhere = self._history.ruler.unit(rng.random(shape))
        if rng.random() < 0.5:
            anywhere = over_decades(self._history.chart, rng.random(shape))
        redrawn = rng.random(shape).argsort(axis=1) < rng.geometric(0.4, (STARTS, 1))
        starts = np.choose(
            rng.integers(3, size=(STARTS, 1)), (member, np.where(redrawn, anywhere, self._best.unit), anywhere)
        )
        start = starts[
            np.lexsort(
                (self._are_risky(starts), self._knowledge.descents.are_at_the_lead(starts, self._history.ruler))
            )[:1]
        ]
        return self._space.to_unit(self._region.repair(self._space.from_unit(start), rng)[0][0])

    def _are_risky(self, unit: Floats) -> Bools:
        """Whether the nearest result is a failure."""
        results = self._history.results
        if results.alive.all():
            return np.zeros(len(unit), dtype=bool)
        return self._distance(unit, results.unit[~results.alive]) < self._distance(unit, results.unit[results.alive])

    def _next_turns(self, count: int) -> Trials:
        knowledge = self._knowledge
        while len(knowledge.plan) < count:
            knowledge.plan = knowledge.plan.join(self._population.plan_generation(self._rng))
        turns, knowledge.plan = knowledge.plan[:count], knowledge.plan[count:]
        return turns

    def _breed(self, turns: Trials) -> Trials:
        trials = self._population.breed(turns, self._rng)
        if self._space.unordered.any():
            trials.genes = np.where(self._space.unordered, self._inherited_choices(turns), trials.genes)
        trials.genes = self._space.snap(trials.genes)
        if (allowed := self._region.allows(trials.genes)).mean() < 0.3:
            trials.genes, allowed = self._region.repair(trials.genes, self._rng)
        return trials[allowed]

    def _inherited_choices(self, turns: Trials) -> Floats:
        """Choices have no differences to add up, so each is the target's, another member's, or any."""
        rng, members = self._rng, self._population.members.genes
        sources = (
            members[turns.slot],
            members[rng.integers(len(members), size=len(turns))],
            self._space.sample(len(turns), rng),
        )
        return np.choose(rng.choice(3, turns.genes.shape, p=(0.5, 0.25, 0.25)), sources)

    def _survey(self, centre: Floats, radius: float) -> Landscape | None:
        if (key := (centre.tobytes(), radius)) not in self._landscapes:
            self._landscapes[key] = survey(self._history, centre, radius)
        return self._landscapes[key]

    def _clearance(self, unit: Floats) -> Floats:
        """Each point's distance from the nearest result or open trial."""
        return self._distance(unit, self._tried())

    def _tried(self) -> Floats:
        return np.vstack([self._history.results.unit, self._space.to_unit(self._open.genes)])

    def _distance(self, unit: Floats, others: Floats) -> Floats:
        nearest: Floats = self._history.ruler.distances(unit, others).min(axis=1, initial=np.inf)
        return nearest
