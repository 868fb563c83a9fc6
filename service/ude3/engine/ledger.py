"""The books of a search: ids, the budget, and the trials that it has proposed and not yet learnt from."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from ude3.engine.arrays import NONE, Bools, Floats, Ints, Table, Trials
from ude3.engine.search import Demand, Search
from ude3.engine.state import constant
from ude3.engine.task import Task


@dataclass
class Results(Table):
    ids: Ints
    x: Floats
    outputs: Floats


@dataclass(frozen=True)
class Terms:
    """What a ledger takes from the definition."""

    task: Task
    starts: Floats  # designs to hand out first
    generational: bool
    sign: float  # -1 if the objective is maximized


@dataclass
class Ledger:
    """All that changes, and so all that is saved. `trials`, `results` and `told` are aligned."""

    search: Search
    trials: Trials
    results: Results
    told: Bools
    best: Results  # the paper's memory (V-K) and the latest results, as told. `Optimizer` keeps it
    budget: int
    terms: Terms = constant()
    spared: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))  # starts that were tried elsewhere
    queued: int = 0  # how many of the proposed trials, the last ones, have not been handed out
    next_id: int = 1
    starts_used: int = 0
    proposed: int = 0
    evaluations: int = 0
    generation: int = 0
    barren: bool = False  # the search found nothing more to propose
    # For the stopping rules, which `Optimizer` applies. A session keeps its own in its row.
    gained_at: int = 0
    gained_objective: float | None = None
    gained_violation: float | None = None
    stopped: str | None = None

    @classmethod
    def open(cls, terms: Terms, search: Search, budget: int, best: Results) -> Self:
        x = terms.starts[:0]
        nothing = Results(np.empty(0, dtype=np.int64), x, np.empty((0, terms.task.outputs)))
        return cls(search, Trials.unbred(terms.task.space.encode(x)), nothing, np.empty(0, bool), best, budget, terms)

    @property
    def exhausted(self) -> bool:
        return self.barren or self.search.exhausted

    @property
    def awaited(self) -> Ints:
        return self.results.ids[~self.told]

    def hand_out(self, wanted: int | None, most: int | None) -> Results:
        if not self.queued:
            self._propose(wanted)
        untold = (~self.told).nonzero()[0]
        rows = untold[len(untold) - self.queued :][:most]
        self.queued -= len(rows)
        return self.results[rows]

    def rows_awaiting(self, ids: Any) -> Ints:
        untold = (~self.told).nonzero()[0]
        out = untold[: len(untold) - self.queued]
        rows = dict(zip(self.results.ids[out].tolist(), out.tolist(), strict=True))
        try:
            return np.fromiter(map(rows.pop, ids.tolist()), np.int64)
        except KeyError as error:
            raise ValueError(f"Trial {error} awaits no result: it was never handed out, or is told twice") from None

    def record(self, rows: Ints, outputs: Floats) -> None:
        self.results.outputs[rows], self.told[rows] = outputs, True
        self.evaluations += len(rows)

    def move(self, rows: Ints, x: Floats) -> None:
        """Replaces designs with those that were really simulated."""
        if (moved := (self.results.x[rows] != x).any(axis=1)).any():
            self.results.x[rows[moved]], self.trials.genes[rows[moved]] = x[moved], self.avoid(x[moved])

    def withdraw(self, rows: Ints, *, for_good: bool = False) -> None:
        """Forgets trials that are out, and refunds them. Unless `for_good`, their designs may be proposed again."""
        genes, fingerprints = self.trials.genes[rows], self.terms.task.fingerprints
        self._keep(np.delete(np.arange(len(self.told)), rows))
        self.proposed -= len(rows)
        if len(rows) and not for_good:
            self.search.forget(genes[~np.isin(fingerprints(genes), fingerprints(self.trials.genes))])
            self.barren = False

    def add(self, results: Results) -> None:
        """Results that were made elsewhere."""
        self._append(Trials.unbred(self.terms.task.space.encode(results.x)), results, told=True)

    def adopt(self, ids: Ints, x: Floats) -> None:
        """Trials that are out, although this search did not propose them."""
        self._append(Trials.unbred(self.avoid(x)), self._blank(ids, x), told=False)

    def avoid(self, x: Floats) -> Floats:
        """Keeps these designs from being proposed. Returns their genes."""
        self._spare(x)
        genes = self._encode(x)
        if (placed := self._are_placed(x, genes)).any():
            self.search.avoid(genes[placed])
        return genes

    def recall(self, x: Floats, outputs: Floats) -> None:
        """A page of the results of an earlier search. A design that has no place among these genes is left out."""
        self._spare(x)
        genes = self._encode(x)
        if (placed := self._are_placed(x, genes)).any():
            self.search.recall(genes[placed], outputs[placed], self.evaluations / self.budget)

    def take_ids(self, count: int) -> Ints:
        self.next_id += count
        return np.arange(self.next_id - count, self.next_id)

    def from_version_1(self, saved: dict[str, Any]) -> dict[str, Any]:
        """That version held the objective as told, and apart from the constraints."""
        for name, sign in (("results", self.terms.sign), ("best", 1)):
            table = saved[name]
            table["outputs"] = np.column_stack([sign * table.pop("objective"), table.pop("constraints")])
        outputs = saved["results"]["outputs"]
        outputs[~np.isfinite(outputs).all(axis=1)] = np.nan
        return saved

    def _propose(self, wanted: int | None) -> None:
        terms, space = self.terms, self.terms.task.space
        if self.proposed >= self.budget or (terms.generational and self.evaluations < self.proposed):
            return
        self._absorb()
        if self.exhausted:
            return

        wanted = None if terms.generational else wanted
        trials = self.search.propose(
            Demand(self._starts(), self.budget - self.proposed, self.budget, self.trials, wanted)
        )
        x = space.decode(trials.genes)
        if (given := trials.origin != NONE).any():
            x[given] = terms.starts[trials.origin[given]]  # exactly as written
            self.starts_used = int(trials.origin.max()) + 1

        self._append(trials, self._blank(self.take_ids(len(x)), x), told=False)
        self.queued, self.barren = len(x), not len(x)
        self.proposed += len(x)
        self.generation += 1

    @np.errstate(all="ignore")
    def _encode(self, x: Floats) -> Floats:
        return self.terms.task.space.encode(x)

    def _are_placed(self, x: Floats, genes: Floats) -> Bools:
        return np.asarray(np.isfinite(genes).all(axis=1) & self.terms.task.space.has_fixed_values(x))

    def _starts(self) -> Trials:
        if self.starts_used == len(self.terms.starts):
            return self.trials[:0]
        left = np.setdiff1d(np.arange(self.starts_used, len(self.terms.starts)), self.spared)
        starts = Trials.unbred(self.terms.task.space.encode(self.terms.starts[left]))
        starts.origin = left
        return starts

    def _spare(self, x: Floats) -> None:
        if len(self.terms.starts):
            tried = {design.tobytes() for design in x}
            found = [index for index, start in enumerate(self.terms.starts) if start.tobytes() in tried]
            self.spared = np.union1d(self.spared, np.array(found, dtype=np.int64))

    def _absorb(self) -> None:
        if self.told.any():
            self.search.absorb(self.trials[self.told], self.results.outputs[self.told], self.evaluations / self.budget)
            self._keep(~self.told)

    def _keep(self, rows: Ints | Bools) -> None:
        self.trials, self.results, self.told = self.trials[rows], self.results[rows], self.told[rows]

    def _append(self, trials: Trials, results: Results, *, told: bool) -> None:
        self.trials, self.results = self.trials.join(trials), self.results.join(results)
        self.told = np.concatenate([self.told, np.full(len(trials), told)])

    def _blank(self, ids: Ints, x: Floats) -> Results:
        return Results(ids, x, np.zeros((len(x), self.terms.task.outputs)))
