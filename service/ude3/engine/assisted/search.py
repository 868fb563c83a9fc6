"""The assisted search: what a proposal is made of, and what becomes of its results."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ude3.engine.arrays import NONE, Floats, Trials
from ude3.engine.assisted.descents import RESUMED_RADIUS, Descents
from ude3.engine.assisted.history import History, Results
from ude3.engine.assisted.proposal import Knowledge, Proposal
from ude3.engine.assisted.sample import filling_in, first_sample
from ude3.engine.order import LARGEST, feasibility_order
from ude3.engine.paper.population import Population
from ude3.engine.paper.variation import FEWEST_PARENTS
from ude3.engine.parameters import AssistedParameters
from ude3.engine.region import Region
from ude3.engine.search import Demand
from ude3.engine.task import Task
from ude3.engine.threads import plain_arithmetic

LANDING_SHARE = 0.2  # of the trials, while there is a descent to land
SCREENED_WHILE_GAINING = 0.35  # until the lead stalls, screened trials get this much of their share
HOP_SHARE, CHOICE_HOP_SHARE = 0.35, 0.55  # of the steps, with whole numbers and with choices
ATTEMPTS = 2  # at a step or a hop, before a screened trial takes its place
LARGEST_PROPOSAL = 256  # keeps the wait for one to seconds; further workers are served by the next


@dataclass(init=False)
class AssistedSearch:
    knowledge: Knowledge
    sample: Floats  # what has not yet gone out of the first sample
    sampled: bool = False
    settled: bool = False  # the constraints' scales, the population and ε₀ are fixed
    cornered: bool = False  # no further design can be found, as in a box so narrow that it holds few floats
    recalled: bool = False  # it goes on from the results of an earlier search

    def __init__(self, task: Task, parameters: AssistedParameters, rng: np.random.Generator) -> None:
        space = task.space
        self.task, self.region, self.parameters = task, Region(task), parameters
        self.sample = np.empty((0, space.dimension))
        self.knowledge = Knowledge(
            rng,
            Population.vacant(space, parameters, rng),
            History.empty(task),
            Descents.starting_at(self.sample, 1 + len(task.limits.target), first_serial=0),
            plan=Trials.unbred(self.sample),
        )

    def from_version_1(self, saved: dict[str, Any]) -> dict[str, Any]:
        """Its descents kept each constraint less its target."""
        descents = saved["knowledge"]["descents"]
        descents["answers"] = descents.pop("outputs") + np.append(0, self.task.limits.target)
        return saved

    @property
    def exhausted(self) -> bool:
        return self.cornered or len(self.knowledge.history.fingerprints) >= self.region.size

    def propose(self, demand: Demand) -> Trials:
        with plain_arithmetic():
            return self._propose(demand)

    def _propose(self, demand: Demand) -> Trials:
        knowledge, parameters = self.knowledge, self.parameters
        knowledge.history.measure()
        size, proposal = self._size(demand), Proposal(knowledge, self.region, demand.running)
        starts = demand.starts[knowledge.history.are_new(demand.starts.genes)]
        if not self.sampled:
            self._draw_sample(len(starts))
        starts.slot[:] = 0
        proposal.add(starts[:size])
        while len(self.sample) and (room := size - len(proposal)):
            proposal.add(Trials.unbred(self.sample[:room], slot=0))
            self.sample = self.sample[room:]

        can_breed = knowledge.population.members.alive.sum() >= FEWEST_PARENTS
        modelled = min(parameters.model_horizon / max(len(knowledge.history.fingerprints), 1), 1)
        if can_breed and (plain := knowledge.rng.binomial(size - len(proposal), 1 - modelled)):
            proposal.add_plain(plain)
        while len(proposal) < size and not self.exhausted:
            if not (can_breed and self._add_modelled(proposal)):
                self.cornered = not proposal.add_scattered()
        return proposal.trials

    def _add_modelled(self, proposal: Proposal) -> bool:
        rng, space, share = self.knowledge.rng, self.task.space, self.parameters.model_share
        if share and not self.knowledge.descents.lead_has_stalled:
            share = 1 - SCREENED_WHILE_GAINING * (1 - share)
        if rng.random() < LANDING_SHARE and proposal.add_landing():
            return True
        if rng.random() < share:
            hop_share = CHOICE_HOP_SHARE if space.unordered.any() else HOP_SHARE * space.discrete.any()
            for _ in range(ATTEMPTS):
                if (rng.random() < hop_share and proposal.add_hop()) or proposal.add_step():
                    return True
        return proposal.add_screened(self.parameters.candidates)

    @np.errstate(all="ignore")
    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        history, population = self.knowledge.history, self.knowledge.population
        new, foreign = history.add(trials.genes, outputs), trials.slot == NONE
        self.avoid(trials.genes[foreign])

        if self.settled:
            points = history.points(new)
            population.epsilon.advance(spent)
            population.admit(points[foreign])
            population.select(trials[~foreign], points[~foreign], self.knowledge.rng)
        elif (history.results.alive & history.results.inside).any():
            self._settle(spent)
        if len(self.knowledge.descents):
            self._advance_descents(trials, new)
        history.trim()

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        placed = ~np.isnan(genes).any(axis=1)
        self.absorb(Trials.unbred(genes[placed]), outputs[placed], spent)
        self.recalled = True

    def avoid(self, genes: Floats) -> None:
        """Only designs that could be proposed are remembered, so that their count tells when none is left."""
        if len(genes := genes[self.task.space.inside(genes)]):
            self.knowledge.history.remember(genes[self.region.allows(genes)])

    def forget(self, genes: Floats) -> None:
        self.knowledge.history.forget(genes)
        self.cornered = False

    def diagnostics(self) -> dict[str, object]:
        return self.knowledge.population.diagnostics()

    def _size(self, demand: Demand) -> int:
        """As many as are asked for, since a trial proposed later is proposed on more results."""
        batch = self.parameters.batch
        wanted = batch if demand.wanted is None else max(demand.wanted, batch // 8)
        return min(wanted, max(batch, min(demand.budget // 10, LARGEST_PROPOSAL)), demand.room)

    def _draw_sample(self, starts: int) -> None:
        """Given points stand in for half of it at most, since they may all lie in one plane. Recalled ones need not."""
        history, rng, size = self.knowledge.history, self.knowledge.rng, self.parameters.population
        known = starts + int((history.results.alive & history.results.inside).sum())
        if self.recalled and known - starts >= size:
            self.sample = filling_in(self.region, history, rng)
            if (former := history.former_optimum()) is not None:
                self.knowledge.descents = Descents.led_from(history.results[former], RESUMED_RADIUS)
                self.knowledge.resumed = True
        else:
            self.sample = first_sample(self.region, max(size - known, size // 2), rng)
        self.sampled = True

    def _settle(self, spent: float) -> None:
        """Until the first sample is in, the population is simply the best of all results."""
        history, population = self.knowledge.history, self.knowledge.population
        history.rescale()
        points = history.points(history.results[history.results.alive & history.results.inside])
        best = points[feasibility_order(points)[: len(population.members)]]
        population.members[: len(best)] = best
        median = min(float(np.median(points.violation)), LARGEST)
        population.epsilon.start(median, self.parameters.epsilon_exponent_cap, base=10)
        population.epsilon.advance(spent)
        self.settled = len(best) == len(population.members) and self.sampled and not len(self.sample)

    def _advance_descents(self, trials: Trials, new: Results) -> None:
        history, descents = self.knowledge.history, self.knowledge.descents
        points = history.points(history.results)
        ranking, earlier = feasibility_order(points), len(points) - len(new)
        records = np.where(points.violation == 0, points.objective, np.inf)
        for index in np.flatnonzero(np.isin(descents.serial, trials.descent)).tolist():
            descents.advance(index, new[trials.descent == descents.serial[index]], history, records.min())
        if ranking[0] >= earlier:
            descents.follow(history.results[ranking[0]], history, records[:earlier].min())
