"""A set of runs, and the figures drawn from them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median_low
from typing import Any

import numpy as np
from scipy.stats import rankdata

from benchmarks.problem import NOTHING, Floats, Outcome
from benchmarks.runs import Record, complete, saved
from benchmarks.small_budget.peers import PEERS
from benchmarks.small_budget.run import PRESETS, Run


@dataclass(frozen=True)
class Result:
    run: Run
    record: Record

    @property
    def outcome(self) -> Outcome:
        return self.after(self.run.budget) if self.run.solver in PEERS else Outcome(*self.record["best"])

    def after(self, evaluations: int) -> Outcome:
        steps = self.record.get("truths", self.record["improvements"])
        so_far = [Outcome(*best) for count, *best in steps if count <= evaluations]
        return so_far[-1] if so_far else NOTHING


@dataclass(frozen=True)
class Study:
    """The choices that every measure shares."""

    solvers: Sequence[str]
    problems: Sequence[str]
    budgets: Sequence[int]
    seeds: range
    workers: int | None
    overrides: Mapping[str, Any]
    folder: Path
    jobs: int
    redo: bool
    saved_only: bool

    def results(self, **circumstances: Any) -> list[Result]:
        """Every solver on every problem, at each budget and seed that is within its limits."""
        plan = [
            Run(solver, problem, budget, seed, **circumstances, **self._settings(solver))
            for seed in self.seeds
            for solver in self.solvers
            for problem in self.problems
            for budget in self.budgets
            if solver not in PEERS or PEERS[solver].takes(budget, self.seeds.index(seed))
        ]
        sources = [self._source(run) for run in plan]
        if self.saved_only:
            records = saved(sources, self.folder)
        else:
            records = complete(
                sources, self.folder, jobs=self.jobs, redo=lambda run: self.redo and run.solver in PRESETS
            )
        pairs = zip(plan, sources, strict=True)
        return [Result(run, records[source.key]) for run, source in pairs if source.key in records]

    def _settings(self, solver: str) -> dict[str, Any]:
        if solver not in PRESETS:
            return {}
        # `paper` is the yardstick, so it takes the overrides only when it is ude3's sole entry.
        is_yardstick = solver == "paper" and len(set(self.solvers) & set(PRESETS)) > 1
        return {"workers": self.workers, "overrides": {} if is_yardstick else self.overrides}

    def _source(self, run: Run) -> Run:
        """A peer's search does not depend on its budget, so its longest run is read at every budget."""
        if run.solver not in PEERS:
            return run
        stem = run.key.removesuffix(str(run.budget))
        on_disk = [int(path.stem.rpartition("-b")[2]) for path in self.folder.glob(f"{stem}*.json")]
        wanted = [budget for budget in self.budgets if PEERS[run.solver].takes(budget) and not self.saved_only]
        return replace(run, budget=max(run.budget, *on_disk, *wanted, 0))


def select(results: Iterable[Result], **fields: Any) -> list[Result]:
    return [each for each in results if all(getattr(each.run, name) == fields[name] for name in fields)]


def median_outcomes(results: Sequence[Result], problems: Sequence[str]) -> list[Outcome]:
    """Each problem's median run, in feasibility order. A problem without runs ranks last."""
    by_problem = ([each.outcome for each in select(results, problem=name)] for name in problems)
    return [median_low(outcomes or [NOTHING]) for outcomes in by_problem]


def mean_ranks(entrants: Sequence[Sequence[Outcome]]) -> Floats:
    """From each entrant's outcome on each problem. 1 is best, and ties share their places."""
    places = [[sorted(rivals).index(outcome) for outcome in rivals] for rivals in zip(*entrants, strict=True)]
    ranks: Floats = np.mean(rankdata(places, axis=1), axis=0)
    return ranks
