"""The search with several objectives, by the population alone, as the `paper` preset runs it."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import NONE, Bools, Floats, Trials
from ude3.engine.front.pool import Pool
from ude3.engine.paper.recall import covers
from ude3.engine.parameters import AssistedParameters, Parameters
from ude3.engine.region import Region
from ude3.engine.search import Demand, Search
from ude3.engine.task import Task
from ude3.engine.tried import Tried


def build(task: Task, parameters: Parameters, rng: np.random.Generator) -> Search:
    if not isinstance(parameters, AssistedParameters):
        return FrontSearch(task, parameters, rng)
    from ude3.engine.front.assisted import AssistedFrontSearch  # SciPy takes a while to import

    return AssistedFrontSearch(task, parameters, rng)


@dataclass(init=False)
class FrontSearch:
    rng: np.random.Generator
    pool: Pool
    tried: Tried
    sample: Floats  # what has not yet gone out of the first sample
    reach: Floats  # recalled designs that span as much as all of them do
    sampled: bool
    cornered: bool  # no further design can be found

    def __init__(self, task: Task, parameters: Parameters, rng: np.random.Generator) -> None:
        self.task, self.region, self.rng = task, Region(task), rng
        self.pool, self.tried = Pool.empty(task, parameters, rng), Tried(self.region)
        self.sample = self.reach = np.empty((0, task.space.dimension))
        self.sampled = self.cornered = False

    @property
    def exhausted(self) -> bool:
        return self.cornered or (self.tried.is_everything and not self.task.noisy)

    def propose(self, demand: Demand) -> Trials:
        size, starts = self._size(demand), demand.starts[self._are_new(demand.starts.genes)]
        if not self.sampled:
            self.sample, self.sampled = self._first_sample(len(starts)), True
        trials = self._claim(starts[:size])
        while len(self.sample) and (room := size - len(trials)):
            trials, self.sample = trials.join(self._claim(Trials.unbred(self.sample[:room]))), self.sample[room:]
        trials = self._fill(trials, size, demand)
        trials.slot[:] = 0  # members have no lasting slots here, so this only says that the trial is the search's own
        self.cornered = not len(trials)
        return trials

    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        self.avoid(trials.genes[trials.slot == NONE])
        inside = self.task.space.inside(trials.genes)
        answers = self.task.answers(trials.genes[inside], outputs[inside])
        answers = np.where(np.isfinite(outputs[inside]).all(axis=1, keepdims=True), answers, np.nan)
        self.pool.select(trials[inside], answers, spent)

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        self.absorb(Trials.unbred(genes), outputs, spent)
        if len(known := np.vstack([self.reach, genes[self.region.contains(genes)]])):
            places = self.task.space.coordinates(known)
            self.reach = known[np.union1d(places.argmin(axis=0), places.argmax(axis=0))]

    def avoid(self, genes: Floats) -> None:
        self.tried.add_foreign(genes)

    def forget(self, genes: Floats) -> None:
        self.tried.forget(genes)
        self.cornered = False

    def diagnostics(self) -> dict[str, object]:
        return self.pool.population.diagnostics()

    def _size(self, demand: Demand) -> int:
        """At most: a generation has fewer than three trials for each member."""
        return min(3 * self.pool.size + len(demand.starts), demand.room)

    def _fill(self, trials: Trials, size: int, demand: Demand) -> Trials:
        """Adds to the starting points and the first sample, if there are any, up to `size`."""
        if not len(trials) and self.pool.can_breed:
            trials = self._claim(self._breed(self.pool.population.plan_generation(self.rng)[:size]))
        return trials if len(trials) else self._claim(Trials.unbred(self._scatter(min(size, self.pool.size))))

    def _first_sample(self, starts: int) -> Floats:
        """Given points stand in for half of it at most, since they may all lie in one plane. Recalled ones need not."""
        size = self.pool.size
        sample = self._draw_sample(max(size - starts - len(self.pool.members), size // 2))
        needless = len(self.pool.members) == size and covers(self.reach, sample, self.task.space)
        self.reach = sample[:0]
        return sample[:0] if needless else sample

    def _draw_sample(self, count: int) -> Floats:
        return self.region.sample(count, self.rng)

    def _breed(self, plan: Trials) -> Trials:
        """Trials that are allowed and new."""
        if not self.task.space.dimension:
            return plan[:0]
        trials, targets = self.pool.breed(plan, self.rng), self.pool.population.members.genes[plan.slot]
        genes, found = self.region.repair(trials.genes, self.rng, towards=targets)
        trials.genes = self.region.centre(genes)
        return trials[found & self._are_new(trials.genes)]

    def _scatter(self, count: int) -> Floats:
        return self.region.sample(count, self.rng, self._are_new)

    def _are_new(self, genes: Floats) -> Bools:
        """With noise a design may be simulated again, once there is no other."""
        repeats = self.task.noisy and self.tried.is_everything
        return np.ones(len(genes), dtype=bool) if repeats else self.tried.are_new(genes)

    def _claim(self, trials: Trials) -> Trials:
        """The new ones, which are then new no longer."""
        trials = trials[self._are_new(trials.genes)]
        self.tried.add(trials.genes)
        return trials
