"""The assisted search: what a proposal is made of, and what becomes of its results."""

from dataclasses import dataclass

import numpy as np
from threadpoolctl import ThreadpoolController

from ude3.engine.arrays import NONE, Floats, Trials
from ude3.engine.assisted.descents import Descents
from ude3.engine.assisted.history import History, Results
from ude3.engine.assisted.proposal import Knowledge, Proposal
from ude3.engine.order import LARGEST, feasibility_order, judge
from ude3.engine.paper.population import Population
from ude3.engine.paper.variation import FEWEST_PARENTS
from ude3.engine.parameters import AssistedParameters
from ude3.engine.search import Demand
from ude3.engine.task import Task

LARGEST_PROPOSAL = 256  # keeps the wait for one to seconds; further workers are served by the next
# The models' matrices are small: threads would slow them, and make their last bits depend on the machine.
_THREAD_POOLS = ThreadpoolController()


@dataclass(init=False)
class AssistedSearch:
    knowledge: Knowledge
    sample: Floats  # what has not yet gone out of the first sample
    sampled: bool = False
    settled: bool = False  # the constraints' scales, the population and ε₀ are fixed
    cornered: bool = False  # the box is so narrow that it holds no other floats

    def __init__(self, task: Task, parameters: AssistedParameters, rng: np.random.Generator) -> None:
        space, limits = task.space, task.limits
        self.task, self.space, self.limits, self.parameters = task, space, limits, parameters
        self.sample = np.empty((0, space.dimension))
        self.knowledge = Knowledge(
            rng,
            Population.vacant(space, parameters, rng),
            History.empty(space, limits),
            Descents.starting_at(self.sample, 1 + len(limits.target), first_serial=0),
            plan=Trials.unbred(self.sample),
        )

    @property
    def exhausted(self) -> bool:
        return self.cornered or len(self.knowledge.history.fingerprints) >= self.space.size

    def propose(self, demand: Demand) -> Trials:
        # A model that overflows is noticed by its values, and not used.
        with _THREAD_POOLS.limit(limits=1), np.errstate(all="ignore"):
            return self._propose(demand)

    def _propose(self, demand: Demand) -> Trials:
        knowledge, parameters = self.knowledge, self.parameters
        size, proposal = self._size(demand), Proposal(knowledge, demand.running)
        starts = demand.starts[knowledge.history.are_new(demand.starts.genes)]
        if not self.sampled:
            self._draw_sample(known=len(starts) + int(knowledge.history.results.alive.sum()))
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
            wants_step = knowledge.rng.random() < parameters.model_share
            if not (
                can_breed and ((wants_step and proposal.add_step()) or proposal.add_screened(parameters.candidates))
            ):
                self.cornered = not proposal.add_scattered()
        return proposal.trials

    @np.errstate(all="ignore")
    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        answers = self.task.answers(trials.genes, outputs)
        objective, constraints = answers[:, 0], answers[:, 1:]
        history, population = self.knowledge.history, self.knowledge.population
        outputs = np.column_stack([objective, np.clip(constraints - self.limits.target, -LARGEST, LARGEST)])
        outputs[~judge(trials.genes, objective, constraints, self.limits).alive] = np.nan
        new = Results(self.space.to_unit(trials.genes), outputs)
        foreign = trials.slot == NONE
        history.remember(trials.genes[foreign])
        history.results = history.results.join(new)

        if self.settled:
            points = history.points(new)
            population.epsilon.advance(spent)
            population.admit(points[foreign])
            population.select(trials[~foreign], points[~foreign], self.knowledge.rng)
        elif history.results.alive.any():
            self._settle(spent)
        if len(self.knowledge.descents):
            self._advance_descents(trials, new)
        history.trim()
        history.drop_twins(latest=len(new))

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        inside = ((genes >= self.space.low) & (genes <= self.space.high)).all(axis=1)
        self.absorb(Trials.unbred(genes[inside]), outputs[inside], spent)

    def avoid(self, genes: Floats) -> None:
        self.knowledge.history.remember(genes)

    def diagnostics(self) -> dict[str, object]:
        return self.knowledge.population.diagnostics()

    def _size(self, demand: Demand) -> int:
        """As many as are asked for, since a trial proposed later is proposed on more results."""
        batch = self.parameters.batch
        wanted = batch if demand.wanted is None else max(demand.wanted, batch // 8)
        return min(wanted, max(batch, min(demand.budget // 10, LARGEST_PROPOSAL)), demand.room)

    def _draw_sample(self, known: int) -> None:
        """A Latin hypercube. Known points stand in for half of it at most, since they may all lie in one plane."""
        rng, population = self.knowledge.rng, self.parameters.population
        count = max(population - known, population // 2)
        strata = rng.permuted(np.tile(np.arange(count), (self.space.dimension, 1)), axis=1).T
        self.sample = self.space.snap(self.space.from_unit((strata + rng.random(strata.shape)) / count))
        self.sampled = True

    def _settle(self, spent: float) -> None:
        """Until the first sample is in, the population is simply the best of all results."""
        history, population = self.knowledge.history, self.knowledge.population
        history.rescale()
        points = history.points(history.results[history.results.alive])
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
            descents.advance(index, new[trials.descent == descents.serial[index]], history.limits, records.min())
        if ranking[0] >= earlier:
            descents.follow(history.results[ranking[0]], history.limits, records[:earlier].min())
