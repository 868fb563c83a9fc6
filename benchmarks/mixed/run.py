"""One way of stating and solving a mixed problem, with one seed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.mixed.held_out import HELD_OUT
from benchmarks.mixed.problem import ROUNDING, Choice, Mixed, Range
from benchmarks.mixed.problems import TUNING
from benchmarks.problem import Floats
from benchmarks.runs import Record, require_older_checkout
from ude3 import Optimizer

PROBLEMS = TUNING | HELD_OUT
SETS = {"all": PROBLEMS, "tuning": TUNING, "held-out": HELD_OUT}
AT_ONCE, GAP = 4, 0.01
# `shuffled` lists the choices in another order for each seed. `as-outputs` has the simulator report the known
# constraints. `integer-coding` also numbers the choices and steps, and is run on an older checkout.
UDE3 = ("ude3", "shuffled", "as-outputs")
SOLVERS = (*UDE3, "integer-coding", "optuna-tpe")


@dataclass(frozen=True)
class Optimum:
    problem: str

    @property
    def key(self) -> str:
        return f"optimum/{self.problem}"

    def execute(self) -> Record:
        return {"cost": PROBLEMS[self.problem].enumerate()}


@dataclass(frozen=True)
class Run:
    solver: str
    problem: str
    budget: int
    seed: int
    optimum: float

    @property
    def key(self) -> str:
        return f"{self.solver}/{self.problem}-s{self.seed}-b{self.budget}"

    def execute(self) -> Record:
        """It stops within 1% of the optimum. `needed` is the evaluations until then, or None."""
        problem, goal = PROBLEMS[self.problem], self.optimum * (1 + GAP)
        solve = {"integer-coding": self._integer_coding, "optuna-tpe": self._tpe}.get(self.solver, self._ude3)
        batches = []
        for x in solve(problem):
            batches.append(x)
            if problem.feasible_cost(x).min() <= goal:
                break
        x = np.vstack(batches)
        best = float(problem.feasible_cost(x).min())
        return {
            "gap": best / self.optimum - 1,
            "needed": len(x) if best <= goal else None,
            "forbidden": int((problem.evaluate(x)[2] > ROUNDING).any(axis=1).sum()),
            "repeated": len(x) - len(np.unique(x, axis=0)),
        }

    def _ude3(self, problem: Mixed) -> Iterator[Floats]:
        rng = np.random.default_rng(self.seed) if self.solver == "shuffled" else None
        variables = [{"name": name, **_stated(variable, rng)} for name, variable in problem.variables.items()]
        as_outputs = self.solver == "as-outputs"
        optimizer = self._optimizer(problem, variables, as_outputs)
        while len(batch := optimizer.ask(AT_ONCE)):
            x = _array(problem, batch.params)
            cost, ratios, excesses = problem.evaluate(x)
            optimizer.tell(batch.ids, cost, np.hstack([ratios, excesses]) if as_outputs else ratios)
            yield x

    def _integer_coding(self, problem: Mixed) -> Iterator[Floats]:
        require_older_checkout(self.key)
        levels = {column: each.levels for column, each in enumerate(problem.variables.values())}
        variables = [
            {"name": name, "low": each.low, "high": each.high}
            if each.levels is None
            else {"name": name, "low": 0, "high": len(each.levels) - 1, "integer": True}
            for name, each in problem.variables.items()
        ]
        optimizer = self._optimizer(problem, variables, as_outputs=True)
        while len(batch := optimizer.ask(AT_ONCE)):
            x = np.column_stack([v if levels[i] is None else levels[i][v.astype(int)] for i, v in enumerate(batch.x.T)])
            cost, *constraints = problem.evaluate(x)
            optimizer.tell(batch.ids, cost, np.hstack(constraints))
            yield x

    def _optimizer(self, problem: Mixed, variables: list[dict[str, Any]], as_outputs: bool) -> Optimizer:
        count = problem.evaluate(np.ones((1, len(variables))))[1].shape[1]
        known = [
            {"name": f"excess{i}", "max": ROUNDING} if as_outputs else text for i, text in enumerate(problem.known)
        ]
        constraints = [*({"name": f"ratio{i}", "max": 1} for i in range(count)), *known]
        return Optimizer({"variables": variables, "constraints": constraints, "budget": self.budget, "seed": self.seed})

    def _tpe(self, problem: Mixed) -> Iterator[Floats]:
        import optuna

        optuna.logging.set_verbosity(optuna.logging.ERROR)
        sampler = optuna.samplers.TPESampler(seed=self.seed, multivariate=True, constant_liar=True)
        study = optuna.create_study(sampler=sampler)
        distributions = {
            name: optuna.distributions.CategoricalDistribution(list(each.rows))
            if isinstance(each, Choice)
            else optuna.distributions.FloatDistribution(each.low, each.high, step=each.step)
            for name, each in problem.variables.items()
        }
        for _ in range(self.budget // AT_ONCE):
            trials = [study.ask(distributions) for _ in range(AT_ONCE)]
            x = _array(problem, [trial.params for trial in trials])
            for trial, cost, ratios, excesses in zip(trials, *problem.evaluate(x), strict=True):
                for i, excess in enumerate([*(ratios - 1), *(excesses - ROUNDING)]):
                    trial.set_constraint(f"c{i}", float(np.nan_to_num(excess, nan=1e9)))
                study.tell(trial, float(np.nan_to_num(cost, nan=np.inf)))
            yield x


def _stated(variable: Choice | Range, rng: np.random.Generator | None) -> dict[str, Any]:
    if isinstance(variable, Range):
        return {"low": variable.low, "high": variable.high, "step": variable.step}
    labels = rng.permutation(list(variable.rows)).tolist() if rng else list(variable.rows)
    names = variable.properties.split()
    described = {label: dict(zip(names, map(float, variable.rows[label]), strict=True)) for label in labels}
    return {"choices": labels if variable.plain else described}


def _array(problem: Mixed, designs: list[dict[str, Any]]) -> Floats:
    def number(variable: Choice | Range, value: Any) -> float:
        return list(variable.rows).index(value) if isinstance(variable, Choice) else value

    return np.array(
        [[number(each, design[name]) for name, each in problem.variables.items()] for design in designs], float
    )
