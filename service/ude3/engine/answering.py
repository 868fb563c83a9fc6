"""The `paper` preset can repeat a design. Here a repeat is answered from memory, and not simulated again.

The paper's own case is left alone: real variables, no formulas and no earlier search. Repeats are rare there until
the population has converged, and a seed must keep giving the trials that it always gave.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints, Table, Trials
from ude3.engine.region import Region
from ude3.engine.search import Demand, Search
from ude3.engine.task import Task

MOST_CELLS = 100_000  # designs × (outputs + 2), which bounds the size of a saved state
IDLE_GENERATIONS = 10  # in a row that only repeat, after which untried designs are drawn instead
UNTRIED = 30


@dataclass
class Memory(Table):
    fingerprints: Ints
    outputs: Floats
    answered: Bools  # or else it is being simulated, or has nothing to teach


@dataclass(init=False)
class AnsweringSearch:
    """The search inside runs as published, and cannot tell an answer from a simulation."""

    inner: Search
    rng: np.random.Generator
    memory: Memory  # the latest last
    repeats: Trials  # which go back to the search together with their generation
    active: bool

    def __init__(self, inner: Search, task: Task, rng: np.random.Generator) -> None:
        self.inner, self.task, self.rng, self.region = inner, task, rng, Region(task)
        self.memory = Memory(np.empty(0, dtype=np.int64), np.empty((0, task.outputs)), np.empty(0, dtype=bool))
        self.repeats = Trials.unbred(np.empty((0, task.space.dimension)))
        space = task.space
        self.active = bool(space.size < np.inf or task.formulas or space.stepped.any() or space.unordered.any())

    @property
    def exhausted(self) -> bool:
        return self.inner.exhausted

    def propose(self, demand: Demand) -> Trials:
        if not self.active:
            return self.inner.propose(demand)
        taken = np.append(self.memory.fingerprints, self._fingerprints(demand.running.genes))

        def are_new(genes: Floats) -> Bools:
            prints, is_first = self._fingerprints(genes), np.zeros(len(genes), dtype=bool)
            is_first[np.unique(prints, return_index=True)[1]] = True
            return is_first & ~np.isin(prints, taken)

        demand = replace(demand, starts=demand.starts[are_new(demand.starts.genes)])
        self.repeats = self.repeats[np.isin(self._fingerprints(self.repeats.genes), taken)]
        for _ in range(IDLE_GENERATIONS):
            trials = self.inner.propose(demand)
            new = are_new(trials.genes)
            self.repeats = self.repeats.join(trials[~new])
            if new.any() or self.inner.exhausted:
                return trials[new]
            self.absorb(trials[:0], self.memory.outputs[:0], 1 - demand.room / demand.budget)
        untried = self.region.sample(min(demand.room, UNTRIED), self.rng, are_new)
        self.inner.avoid(untried)
        return Trials.unbred(untried)

    def absorb(self, trials: Trials, outputs: Floats, spent: float) -> None:
        if not self.active:
            return self.inner.absorb(trials, outputs, spent)
        self._remember(trials.genes, outputs, answered=True)
        answers, prints = self.memory[self.memory.answered], self._fingerprints(self.repeats.genes)
        ready, order = np.isin(prints, answers.fingerprints), answers.fingerprints.argsort()
        rows = order[answers.fingerprints.searchsorted(prints[ready], sorter=order)]
        trials, outputs = trials.join(self.repeats[ready]), np.vstack([outputs, answers.outputs[rows]])
        self.repeats = self.repeats[~ready][-len(self.memory) * IDLE_GENERATIONS :]
        if len(trials):
            self.inner.absorb(trials, outputs, spent)

    def recall(self, genes: Floats, outputs: Floats, spent: float) -> None:
        self.active, inside = True, self.task.space.inside(genes)
        self._remember(genes[inside], outputs[inside], answered=True)
        self.inner.recall(genes, outputs, spent)

    def avoid(self, genes: Floats) -> None:
        inside = genes[self.task.space.inside(genes)]
        if self.active:
            self._remember(inside, np.full((len(inside), self.task.outputs), np.nan), answered=False)
        self.inner.avoid(genes)

    def forget(self, genes: Floats) -> None:
        prints, memory = self._fingerprints(genes), self.memory
        self.memory = memory[memory.answered | ~np.isin(memory.fingerprints, prints)]
        self.inner.forget(genes[~np.isin(prints, self.memory.fingerprints)])

    def diagnostics(self) -> dict[str, object]:
        return self.inner.diagnostics()

    def from_version_1(self, saved: dict[str, Any]) -> dict[str, Any]:
        """That version had the search alone."""
        return {"inner": saved}

    def _remember(self, genes: Floats, outputs: Floats, *, answered: bool) -> None:
        new = Memory(self._fingerprints(genes), outputs, np.full(len(genes), answered))
        self.memory = self.memory.join(new)[-MOST_CELLS // (self.task.outputs + 2) :]

    def _fingerprints(self, genes: Floats) -> Ints:
        return self.region.fingerprints(genes)
