"""The ask/tell loop in one process. The service drives this same class."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ude3.engine import state
from ude3.engine.arrays import NONE, Floats, Ints, Table, Trials
from ude3.engine.order import feasibility_order
from ude3.engine.search import Demand, Search
from ude3.problem.definition import Definition
from ude3.problem.presets import build_search, resolve
from ude3.problem.problem import Problem


@dataclass(frozen=True)
class Batch:
    """Trials to evaluate: `ids` of shape (n,) and `x` of shape (n, variables)."""

    ids: Ints
    x: Floats

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True)
class Best:
    """The best feasible result, else the least violating, with its values as told."""

    id: int
    x: Floats
    objective: float
    constraints: Floats
    violation: float

    @property
    def feasible(self) -> bool:
        return self.violation == 0


@dataclass
class _Results(Table):
    ids: Ints
    x: Floats
    objective: Floats
    constraints: Floats


@dataclass
class _Ledger:
    """All that changes, and so all that is saved. `trials` and `results` are aligned, in id order."""

    search: Search
    trials: Trials  # proposed or added, and not yet absorbed
    results: _Results
    told: np.ndarray[Any, np.dtype[np.bool_]]
    best: _Results  # the paper's memory (V-K): one row at most
    budget: int
    queued: int = 0  # how many of the proposed trials, the last ones, have not been handed out
    next_id: int = 1
    starts_used: int = 0
    proposed: int = 0
    evaluations: int = 0
    generation: int = 0


class Optimizer:
    """UDE-III with no server and no database.

    >>> optimizer = Optimizer({"variables": {"x": (-9, 9)}, "constraints": [{"name": "x", "min": 2}], "budget": 200})
    >>> while not optimizer.finished:
    ...     batch = optimizer.ask()
    ...     optimizer.tell(batch.ids, batch.x[:, 0] ** 2, batch.x)
    >>> optimizer.best.feasible
    True
    """

    def __init__(self, definition: Mapping[str, Any] | Problem) -> None:
        problem = definition if isinstance(definition, Problem) else Problem(resolve(Definition.parse(definition)))
        self._problem, checked = problem, problem.definition
        self._starts = np.array(checked.starting_points, dtype=float).reshape(-1, len(checked.variables))
        self._start_trials = Trials.unbred(problem.space.encode(self._starts))
        self._start_trials.origin = np.arange(len(self._starts))
        nothing = self._blank(np.empty(0, dtype=np.int64), self._starts[:0])
        self._ledger = _Ledger(
            build_search(problem),
            self._start_trials[:0],
            results=nothing,
            told=np.empty(0, dtype=bool),
            best=nothing[:0],
            budget=checked.budget,
        )

    @property
    def definition(self) -> dict[str, Any]:
        """The definition with its seed, preset and parameters settled."""
        return self._problem.definition.model_dump(exclude_none=True) | {"budget": self._ledger.budget}

    @property
    def evaluations(self) -> int:
        return self._ledger.evaluations

    @property
    def generation(self) -> int:
        """How many proposals have been made."""
        return self._ledger.generation

    @property
    def exhausted(self) -> bool:
        """Whether every design that exists has been proposed, so that more budget would not help."""
        return self._ledger.search.exhausted

    @property
    def finished(self) -> bool:
        ledger = self._ledger
        return ledger.evaluations == ledger.proposed and (ledger.proposed >= ledger.budget or self.exhausted)

    @property
    def best(self) -> Best | None:
        if not len(best := self._ledger.best):
            return None
        violation = float(self._problem.limits.violation(best.constraints)[0])
        return Best(int(best.ids[0]), best.x[0].copy(), float(best.objective[0]), best.constraints[0].copy(), violation)

    @property
    def awaited(self) -> Ints:
        """The ids of the trials that have been proposed and not told."""
        return self._ledger.results.ids[~self._ledger.told]

    def diagnostics(self) -> dict[str, object]:
        """The search's own state: ε, the odds, F and CR of each strategy, and the share of stagnant members."""
        return self._ledger.search.diagnostics()

    def ask(self, count: int | None = None, *, whole: bool = False) -> Batch:
        """Up to `count` trials of one generation, by default all that are ready.

        With `whole`, `count` only tells the search how many are needed, and all that are ready are returned.
        The batch is empty once the budget is all handed out, and while a generational search awaits results.
        """
        if count is not None and count < 1:
            raise ValueError(f"count is {count}; ask for at least 1 trial, or leave it out to get all that are ready")
        ledger = self._ledger
        if not ledger.queued:
            self._propose(count)
        rows = self._queued_rows()[: None if whole else count]
        ledger.queued -= len(rows)
        return Batch(ledger.results.ids[rows], ledger.results.x[rows])

    def tell(self, ids: ArrayLike, objective: ArrayLike, constraints: ArrayLike | None = None) -> None:
        """Records raw values for any of the trials that are out. NaN or an infinity makes a failed trial."""
        ledger = self._ledger
        ids = np.atleast_1d(ids)
        objective, constraints = self._shaped(len(ids), objective, constraints)
        rows = self._rows_awaiting(ids)
        ledger.results.objective[rows], ledger.results.constraints[rows] = objective, constraints
        ledger.told[rows] = True
        ledger.evaluations += len(rows)
        self._remember_best(ledger.results[rows])

    def add(self, x: ArrayLike, objective: ArrayLike, constraints: ArrayLike | None = None) -> None:
        """Takes in evaluations made elsewhere. They use no budget."""
        x = np.atleast_2d(np.array(x, dtype=float))
        objective, constraints = self._shaped(len(x), objective, constraints)
        for index, design in enumerate(x.tolist()):
            try:
                self._problem.definition.check_design(design)
            except ValueError as error:
                raise ValueError(f"x[{index}] {error}") from None
        results = _Results(self._take_ids(len(x)), x, objective, constraints)
        self._append(Trials.unbred(self._problem.space.encode(x)), results, told=True)
        self._remember_best(results)

    def extend(self, budget: int) -> None:
        """Raises the budget to this total."""
        if budget < self._ledger.budget:
            raise ValueError(f"The budget is {self._ledger.budget} and can only grow; give the new total")
        self._ledger.budget = int(budget)

    def save(self) -> bytes:
        """The whole state, random generator and open trials included."""
        return state.save(self._ledger)

    @classmethod
    def restore(cls, definition: Mapping[str, Any] | Problem, saved: bytes) -> Self:
        """Continues exactly where `save` was called. Pass that optimizer's `definition`."""
        optimizer = cls(definition)
        state.restore(optimizer._ledger, saved)
        return optimizer

    def _propose(self, wanted: int | None) -> None:
        ledger, space = self._ledger, self._problem.space
        generational = self._problem.definition.schedule == "generational"
        if ledger.proposed >= ledger.budget or (generational and ledger.evaluations < ledger.proposed):
            return
        self._absorb()
        if self.exhausted:
            return

        starts, room = self._start_trials[ledger.starts_used :], ledger.budget - ledger.proposed
        demand = Demand(starts, room, ledger.budget, ledger.trials, None if generational else wanted)
        trials = ledger.search.propose(demand)
        x = space.decode(trials.genes)
        if (given := trials.origin != NONE).any():
            x[given] = self._starts[trials.origin[given]]  # exactly as written
            ledger.starts_used = int(trials.origin.max()) + 1

        self._append(trials, self._blank(self._take_ids(len(x)), x), told=False)
        ledger.queued = len(x)
        ledger.proposed += len(x)
        ledger.generation += 1

    def _absorb(self) -> None:
        ledger, told = self._ledger, self._ledger.told
        if told.any():
            results = ledger.results[told]
            objective, spent = self._problem.sign * results.objective, ledger.evaluations / ledger.budget
            ledger.search.absorb(ledger.trials[told], np.column_stack([objective, results.constraints]), spent)
            ledger.trials, ledger.results, ledger.told = ledger.trials[~told], ledger.results[~told], told[~told]

    def _remember_best(self, results: _Results) -> None:
        rivals = self._ledger.best.join(results)
        rivals = rivals[np.argsort(rivals.ids)]  # the earlier trial wins a tie, whichever was told first
        points = self._problem.judge(rivals.objective, rivals.constraints)
        first = feasibility_order(points)[:1]
        self._ledger.best = rivals[first[points.alive[first]]]

    def _append(self, trials: Trials, results: _Results, *, told: bool) -> None:
        ledger = self._ledger
        ledger.trials, ledger.results = ledger.trials.join(trials), ledger.results.join(results)
        ledger.told = np.concatenate([ledger.told, np.full(len(trials), told)])

    def _take_ids(self, count: int) -> Ints:
        self._ledger.next_id += count
        return np.arange(self._ledger.next_id - count, self._ledger.next_id)

    def _blank(self, ids: Ints, x: Floats) -> _Results:
        return _Results(ids, x, np.zeros(len(x)), np.zeros((len(x), len(self._problem.constraint_names))))

    def _queued_rows(self) -> Ints:
        untold = (~self._ledger.told).nonzero()[0]
        return untold[len(untold) - self._ledger.queued :]

    def _rows_awaiting(self, ids: Any) -> Ints:
        untold = (~self._ledger.told).nonzero()[0]
        out = untold[: len(untold) - self._ledger.queued]
        rows = dict(zip(self._ledger.results.ids[out].tolist(), out.tolist(), strict=True))
        try:
            return np.fromiter(map(rows.pop, ids.tolist()), np.int64)
        except KeyError as error:
            raise ValueError(f"Trial {error} awaits no result: it was never handed out, or is told twice") from None

    def _shaped(self, count: int, objective: ArrayLike, constraints: ArrayLike | None) -> tuple[Floats, Floats]:
        width = len(self._problem.constraint_names)
        objective = np.array(objective, dtype=float)
        constraints = np.array(() if constraints is None else constraints, dtype=float)
        if objective.size != count:
            raise ValueError(f"objective has shape {objective.shape}; give one value a trial, {(count,)}")
        is_flat = constraints.ndim < 2 and constraints.size == count * width and min(count, width) <= 1
        if constraints.shape != (count, width) and not is_flat:
            raise ValueError(f"constraints has shape {constraints.shape}; give one row a trial, {(count, width)}")
        return objective.reshape(count), constraints.reshape(count, width)
