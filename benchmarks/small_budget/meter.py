"""What stands between a solver and its problem: it counts evaluations, and keeps the best and the time."""

import time

import numpy as np

from benchmarks.problem import NOTHING, Floats, Outcome, Problem


class RunOver(Exception):
    """The budget is spent or the goal is met. Raised through a solver to stop it."""


class Meter:
    def __init__(self, problem: Problem, budget: int, goal: float = -np.inf) -> None:
        self.problem = problem
        self.budget = budget
        self.goal = goal
        self.best = NOTHING
        self.improvements: list[tuple[int, float, float]] = []  # evaluations, violation, objective
        self.improved_designs: list[Floats] = []
        self.solver_seconds: list[float] = []  # CPU time outside the problem, up to each evaluation
        self._known: dict[bytes, tuple[float, Floats]] = {}
        self._origin = time.process_time()

    @property
    def evaluations(self) -> int:
        return len(self.solver_seconds)

    @property
    def goal_met(self) -> bool:
        return self.best.feasible and self.best.objective <= self.goal

    def evaluate(self, x: Floats) -> tuple[Floats, Floats]:
        """Every row costs one evaluation."""
        entered = time.process_time()
        objective, constraints = self.problem.evaluate(x)
        outcomes = map(Outcome, self.problem.violation(constraints).tolist(), objective.tolist())
        for count, outcome in enumerate(outcomes, self.evaluations + 1):
            if outcome < self.best and np.isfinite(outcome).all():
                self.best = outcome
                self.improvements.append((count, *outcome))
                self.improved_designs.append(x[count - self.evaluations - 1].copy())
        self.solver_seconds += [entered - self._origin] * len(x)
        self._origin += time.process_time() - entered
        return objective, constraints

    def at(self, unit_point: Floats) -> tuple[float, Floats]:
        """All outputs at a point of the unit box. A design that was asked for before is free."""
        x = self.problem.from_unit(unit_point[np.newaxis])
        key = x.tobytes()
        if key not in self._known:
            if self.evaluations >= self.budget or self.goal_met:
                raise RunOver
            objective, constraints = self.evaluate(x)
            self._known[key] = float(objective[0]), constraints[0]
        return self._known[key]
