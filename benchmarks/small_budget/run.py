"""One solver on one problem, with one budget and one seed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import cec2017
from benchmarks.problem import Problem
from benchmarks.runs import Record, fingerprint, require_older_checkout
from benchmarks.small_budget import cec2006, suites
from benchmarks.small_budget.meter import Meter
from benchmarks.small_budget.peers import PEERS
from benchmarks.small_budget.variants import INEXACT, NOISY, VARIANTS
from benchmarks.workers import asynchronously, in_step
from ude3.optimizer import Best, Optimizer

PRESETS = ("assisted", "paper", "auto")
BASELINE = "baseline"  # `assisted` as an older checkout has it. Its runs are made with that one first on PYTHONPATH.
CLEAN = "clean"


@dataclass(frozen=True)
class Run:
    solver: str
    problem: str
    budget: int
    seed: int
    variant: str = CLEAN
    # For CEC 2017, whose problems come in any size.
    dimension: int | None = None
    data: Path | None = None
    # For ude3's presets.
    workers: int | None = None
    overrides: Mapping[str, Any] = field(default_factory=dict)

    @property
    def key(self) -> str:
        solver = self.solver + fingerprint(self.overrides) + (f"-w{self.workers}" if self.workers else "")
        size = f"-d{self.dimension}{'' if self.data else '-drawn'}" if self.dimension else ""
        return f"{solver}/{self.problem}{size}-{self.variant}-s{self.seed}-b{self.budget}"

    def execute(self) -> Record:
        """`best` is the true outcome of the reported design. `improvements` are as the solver saw them.

        Where outputs are inexact, `truths` holds the true outcomes of those improvements.
        """
        goal = -np.inf
        if self.dimension:
            clean = cec2017.load(self.problem, self.dimension, self.data)
        else:
            clean, optimum, best_known = suites.load(self.problem)
            if self.variant not in INEXACT:
                # The score cannot change once the last target is met, so the run may stop there.
                goal = cec2006.targets(best_known)[-1]
        problem = clean
        if self.variant != CLEAN:
            rng = np.random.default_rng([self.seed, *self.problem.encode()])
            problem = VARIANTS[self.variant](clean, optimum, rng)

        meter = Meter(problem, self.budget, goal)
        reported, record = self.solve(meter), {}
        if self.variant in INEXACT:
            pairs = zip(meter.improvements, meter.improved_designs, strict=True)
            record["truths"] = [(count, *clean.outcome(x)) for (count, *_), x in pairs]
        if reported is None:
            best = meter.best
        elif self.variant in INEXACT:
            best = clean.outcome(reported.x)
            if self.variant in NOISY and self.solver != BASELINE:
                record["deviations"] = _deviations(reported, clean, problem)
        else:
            best = problem.judge(reported)
        return record | {
            "best": best,
            "improvements": meter.improvements,
            "evaluations": meter.evaluations,
            "solver_seconds": meter.solver_seconds[-1],
        }

    def solve(self, meter: Meter) -> Best | None:
        """Returns the design that ude3 reports. A peer is credited with the best point that it tried."""
        if self.solver in PEERS:
            PEERS[self.solver].solve(meter, self.seed)
            return None

        optimizer = Optimizer(self._definition(meter.problem))
        if self.workers:
            tells = asynchronously(optimizer, meter.evaluate, workers=self.workers, seed=self.seed, one_by_one=True)
        else:
            tells = in_step(optimizer, meter.evaluate)
        for _ in tells:
            # A worker may still hold the trial that met the goal, so ask the optimizer what it knows.
            best = optimizer.best if meter.goal_met else None
            if best is not None and best.feasible and best.objective <= meter.goal:
                break
        return optimizer.best

    def _definition(self, problem: Problem) -> dict[str, Any]:
        is_baseline = self.solver == BASELINE
        if is_baseline:
            require_older_checkout(self.key)
        algorithm = {"preset": "assisted" if is_baseline else self.solver, **self.overrides}
        definition = problem.definition(budget=self.budget, seed=self.seed, algorithm=algorithm)
        return definition | ({"noisy": True} if self.variant in NOISY and not is_baseline else {})


def _deviations(best: Best, clean: Problem, noisy: Problem) -> list[float]:
    """How far each output's estimate is from its true value, in its stated errors."""
    assert best.estimate is not None
    objective, constraints = clean.evaluate(best.x[np.newaxis])
    pairs = zip(best.estimate["outputs"].values(), np.append(objective, constraints + noisy.limits), strict=True)
    return [abs(each["mean"] - truth) / each["error"] for each, truth in pairs if each["error"]]
