"""The ask/tell loop in one process. The service keeps the same ledger, and so gets the same trials."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ude3.engine import state
from ude3.engine.arrays import Floats, Ints
from ude3.engine.ledger import Results
from ude3.problem import noise
from ude3.problem.arguments import Named, designs_of, outputs_of
from ude3.problem.criteria import Stop
from ude3.problem.definition import Definition
from ude3.problem.presets import open_ledger, resolve
from ude3.problem.problem import Problem
from ude3.problem.ranking import undominated
from ude3.problem.standings import Standings
from ude3.problem.stopping import gains_on_front, meets_target, note_gain


@dataclass(frozen=True)
class Batch:
    """Trials to evaluate: `ids` of shape (n,) and `x` of shape (n, variables), where a choice is its index."""

    ids: Ints
    x: Floats
    _problem: Problem | None = field(default=None, repr=False, compare=False)

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def params(self) -> list[dict[str, Any]]:
        """Each design by name, where a choice is its label."""
        return self._problem.params(self.x) if self._problem else []


@dataclass(frozen=True)
class Best:
    """The best feasible result, else the least violating, with its values as told."""

    id: int
    x: Floats
    objective: float  # the first, if there are several
    constraints: Floats
    violation: float
    params: dict[str, Any] = field(default_factory=dict)
    objectives: dict[str, float] = field(default_factory=dict)
    outputs: dict[str, float] = field(default_factory=dict)  # those that the definition needs
    estimate: dict[str, Any] | None = None  # of its true outputs, if the definition is `noisy`

    @property
    def feasible(self) -> bool:
        return self.violation == 0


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
        self._ledger = open_ledger(problem)
        self._standings = Standings(problem, self._ledger.best)

    @property
    def _problem(self) -> Problem:
        """With the sentinels that the results have shown."""
        return self._standings.problem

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
        """Whether the search finds no new design, so that more budget would not help."""
        return self._ledger.exhausted

    @property
    def finished(self) -> bool:
        """Once a rule under `stop` is met, trials that are out may still be told."""
        ledger = self._ledger
        is_spent = ledger.evaluations == ledger.proposed and (ledger.proposed >= ledger.budget or self.exhausted)
        return is_spent or self.stopped is not None

    @property
    def stopped(self) -> str | None:
        """The rule under `stop` that was met first: "target", "stall" or "deadline"."""
        stop = self._problem.definition.stop
        deadline = stop.deadline_seconds if stop else None
        return self._ledger.stopped or ("deadline" if deadline is not None and time.time() >= deadline else None)

    @property
    def best(self) -> Best | None:
        """With several objectives, the front's most balanced member. If `noisy`, the design to trust."""
        kept = self._standings.kept
        if self._problem.definition.noisy and (found := noise.trusted(self._problem, kept.ids, kept.x, kept.outputs)):
            return replace(self._describe(kept[[found[0]]])[0], estimate=found[1])
        return next(iter(self._describe(self._standings.leaders()[:1])), None)

    @property
    def front(self) -> list[Best]:
        """The feasible results that no other beats, in order of id."""
        return sorted(
            (each for each in self._describe(self._standings.leaders()) if each.feasible), key=lambda each: each.id
        )

    @property
    def awaited(self) -> Ints:
        """The ids of the trials that have been proposed and not told."""
        return self._ledger.awaited

    def diagnostics(self) -> dict[str, object]:
        """The search's own state: ε, the odds, F and CR of each strategy, and the share of stagnant members."""
        return self._ledger.search.diagnostics()

    def ask(self, count: int | None = None, *, whole: bool = False) -> Batch:
        """Up to `count` trials of one generation, by default all that are ready.

        With `whole`, `count` only tells the search how many are needed, and all that are ready are returned.
        The batch is empty once the budget is all handed out or a rule under `stop` is met, and while a generational
        search awaits results.
        """
        if count is not None and count < 1:
            raise ValueError(f"count is {count}; ask for at least 1 trial, or leave it out to get all that are ready")
        if not self._ledger.queued:
            self._fail_sentinels()
        trials = self._ledger.results[:0] if self.stopped else self._ledger.hand_out(count, None if whole else count)
        return Batch(trials.ids, trials.x, self._problem)

    def tell(
        self,
        ids: ArrayLike,
        objective: ArrayLike | None = None,
        constraints: ArrayLike | None = None,
        *,
        outputs: Named | None = None,
    ) -> None:
        """Records raw values for any of the trials that are out. NaN, an infinity or a sentinel makes a failed trial.

        Values go by position, where formulas have no column, or by name in `outputs`.
        """
        ledger, ids = self._ledger, np.atleast_1d(ids)
        values = outputs_of(self._problem, len(ids), objective, constraints, outputs)
        rows = ledger.rows_awaiting(ids)
        ledger.record(rows, self._standings.plain.for_search(values))
        self._remember(Results(ledger.results.ids[rows], ledger.results.x[rows], values), charged=True)

    def add(
        self,
        x: ArrayLike,
        objective: ArrayLike | None = None,
        constraints: ArrayLike | None = None,
        *,
        outputs: Named | None = None,
    ) -> None:
        """Takes in evaluations made elsewhere. They use no budget."""
        designs = designs_of(self._problem, x, checked=True)
        values = outputs_of(self._problem, len(designs), objective, constraints, outputs)
        ids = self._ledger.take_ids(len(designs))
        self._ledger.add(Results(ids, designs, self._standings.plain.for_search(values)))
        self._remember(Results(ids, designs, values))

    def recall(
        self,
        x: ArrayLike,
        objective: ArrayLike | None = None,
        constraints: ArrayLike | None = None,
        *,
        outputs: Named | None = None,
    ) -> None:
        """Before the first ask: goes on from the results of a search with other bounds, limits or objectives."""
        if self._ledger.generation:
            raise ValueError("recall comes before the first ask; use add for results that arrive later")
        designs = designs_of(self._problem, x, checked=False)
        values = outputs_of(self._problem, len(designs), objective, constraints, outputs)
        self._remember(Results(self._ledger.take_ids(len(designs)), designs, values))
        self._ledger.recall(designs, self._problem.for_search(values))

    def withdraw(self, ids: ArrayLike, *, for_good: bool = False) -> None:
        """Gives up trials that are out and will never be told. They are not charged.

        Their designs may be proposed again, unless they are withdrawn `for_good`.
        """
        self._ledger.withdraw(self._ledger.rows_awaiting(np.atleast_1d(ids)), for_good=for_good)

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
        optimizer._standings = Standings(optimizer._problem, optimizer._ledger.best)
        return optimizer

    def _fail_sentinels(self) -> None:
        """Just before the search learns from results, so that all that are in by then may vouch for one."""
        results, problem = self._ledger.results, self._problem
        if problem.output_names and problem is not self._standings.plain:
            results.outputs[problem.are_sentinels(problem.from_search(results.outputs)).any(axis=1)] = np.nan

    def _remember(self, results: Results, *, charged: bool = False) -> None:
        standings, stop = self._standings, self._problem.definition.stop
        standings.add(results)
        if stop:
            self._apply_rules(stop, len(results), charged)
        standings.trim()
        self._ledger.best = standings.kept

    def _apply_rules(self, stop: Stop, count: int, charged: bool) -> None:
        """To the latest `count` results, each in turn."""
        problem, ledger, kept = self._problem, self._ledger, self._standings.kept
        verdicts, counts = self._standings.judge()
        scores, earlier = verdicts.objectives * problem.signs, len(kept) - count
        front = scores[:earlier][counts[:earlier] & (verdicts.violation[:earlier] == 0)]
        front = front[undominated(front)] if len(problem.signs) > 1 and len(front) else front
        self._forget_overruled(scores[verdicts.usable & ~counts, 0])
        counted = ledger.evaluations - charged * count
        for objectives, violation, usable in zip(
            scores[earlier:], verdicts.violation[earlier:].tolist(), counts[earlier:], strict=True
        ):
            counted += charged
            if usable and violation == 0 and len(objectives) > 1:
                ledger.gained_at = counted if gains_on_front(front.T, objectives, stop.gain) else ledger.gained_at
                front = np.vstack([front, objectives])
                front = front[undominated(front)]
            elif usable and (len(objectives) == 1 or not len(front)):
                note_gain(ledger, counted, float(objectives[0]), violation, stop.gain)
            if usable and meets_target(problem, objectives[0], violation) and not problem.definition.noisy:
                ledger.stopped = self.stopped or "target"
            elif stop.stall and counted - ledger.gained_at >= stop.stall:
                ledger.stopped = self.stopped or "stall"
        self._judge_target(scores[counts & (verdicts.violation == 0), 0].min(initial=np.inf))

    def _forget_overruled(self, objectives: Floats) -> None:
        """A gain that a repeat has overruled is nothing for later results to beat."""
        if self._ledger.gained_objective in objectives:
            self._ledger.gained_objective = self._ledger.gained_violation = None

    def _judge_target(self, least: float) -> None:
        """A new result may change what an earlier one is worth. Under noise, the estimate decides."""
        problem, ledger = self._problem, self._ledger
        is_met = meets_target(problem, least, 0)
        if is_met and problem.definition.noisy and not self.stopped:
            best = self.best
            is_met = bool(best and best.estimate and noise.surely_meets_target(problem, best.x, best.estimate))
        if is_met:
            ledger.stopped = self.stopped or "target"
        elif ledger.stopped == "target":
            ledger.stopped = None

    def _describe(self, results: Results) -> list[Best]:
        problem = self._problem
        verdicts = problem.judge(results.x, results.outputs)
        return [
            Best(
                int(results.ids[row]),
                results.x[row].copy(),
                float(verdicts.objectives[row, 0]),
                verdicts.constraints[row].copy(),
                float(verdicts.violation[row]),
                params,
                objectives=dict(zip(problem.objective_names, verdicts.objectives[row].tolist(), strict=True)),
                outputs=dict(zip(problem.output_names, results.outputs[row].tolist(), strict=True)),
            )
            for row, params in enumerate(problem.params(results.x))
        ]
