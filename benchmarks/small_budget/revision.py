"""How soon a search that has solved a problem follows a small change to it."""

from dataclasses import dataclass, replace
from statistics import median

import numpy as np
from scipy import optimize

from benchmarks.problem import Floats, Outcome, Problem
from benchmarks.runs import Record
from benchmarks.small_budget import suites
from benchmarks.small_budget.variants import with_limits
from ude3 import Optimizer

CHANGES = ("tighter-limit", "looser-limit", "bound")
SHIFT, GAP = 0.03, 0.002
FIRST_BUDGET, FURTHER = 200, 40
OTHER_STARTS = 4
# Only reals and inequalities, so that the new optimum can be found by SLSQP.
PROBLEMS = ("gas-compressor", "tension-spring", "three-bar-truss", "power-laws-8", "basins-4", "g4", "g7", "g9", "g24")


@dataclass(frozen=True)
class Revision:
    problem: str
    seed: int

    @property
    def key(self) -> str:
        return f"revision/{self.problem}-s{self.seed}"

    def execute(self) -> Record:
        """For each change, the further evaluations until the best is within 0.2% of the new optimum, or None."""
        clean, optimum, _ = suites.load(self.problem)
        problem = with_limits(clean, optimum, np.random.default_rng(0))
        first = Optimizer(problem.definition(budget=FIRST_BUDGET, seed=self.seed, algorithm={"preset": "assisted"}))
        designs = []
        while len(batch := first.ask()):
            first.tell(batch.ids, *problem.evaluate(batch.x))
            designs.append(batch.x)

        needed = {}
        for change in CHANGES:
            changed = _changed(problem, optimum, change, np.random.default_rng(self.seed))
            second = Optimizer(
                changed.definition(budget=FURTHER, seed=self.seed, algorithm=first.definition["algorithm"])
            )
            second.recall(np.vstack(designs), *changed.evaluate(np.vstack(designs)))
            needed[change] = _evaluations_to(_least_cost(changed, optimum), second, changed)
        return needed


def summary(needed: list[int | None]) -> str:
    met = [count for count in needed if count is not None]
    return f"{len(met)}/{len(needed)}" + (f"; {median(met):.0f}" if met else "")


def _changed(problem: Problem, optimum: Floats, change: str, rng: np.random.Generator) -> Problem:
    """One binding limit moves by 3% of itself; or a bound moves past the optimum, by 3% of that variable's value."""
    if change == "bound":
        has_room = np.minimum(optimum - problem.low, problem.high - optimum) > SHIFT * abs(optimum)
        moved = np.arange(problem.dimension) == rng.choice(np.flatnonzero(has_room))
        return replace(problem, low=np.where(moved, optimum + SHIFT * abs(optimum), problem.low))
    limits = np.array(problem.limits)
    binding = rng.choice(np.flatnonzero(problem.excess(problem.evaluate(optimum[None])[1][0]) > -1e-5 * limits))
    limits[binding] *= 1 + (SHIFT if change == "looser-limit" else -SHIFT)
    return replace(problem, limits=limits)


def _least_cost(problem: Problem, near: Floats) -> float:
    """By SLSQP from the old optimum and from elsewhere, with every variable and output scaled to 1 at the former."""
    size, cost = abs(near) + 1e-3 * (problem.high - problem.low), abs(problem.outcome(near).objective)
    limits = optimize.NonlinearConstraint(
        lambda z: problem.evaluate(z[None] * size)[1][0] / problem.limits, -np.inf, 1 - 1e-7
    )

    def descend(start: Floats) -> Outcome:
        found = optimize.minimize(
            lambda z: problem.evaluate(z[None] * size)[0][0] / cost,
            start / size,
            method="SLSQP",
            bounds=optimize.Bounds(problem.low / size, problem.high / size),
            constraints=limits,
            options={"maxiter": 100, "ftol": 1e-11},
        )
        return problem.outcome(found.x * size)

    elsewhere = problem.from_unit(np.random.default_rng(0).random((OTHER_STARTS, problem.dimension)))
    outcome = min(map(descend, [near.clip(problem.low, problem.high), *elsewhere]))
    if not outcome.feasible:
        raise ValueError("SLSQP found no feasible design of the changed problem")
    return outcome.objective


def _evaluations_to(cost: float, optimizer: Optimizer, problem: Problem) -> int | None:
    while not ((best := optimizer.best) and best.feasible and best.objective <= cost + GAP * abs(cost)):
        if not len(batch := optimizer.ask()):
            return None
        optimizer.tell(batch.ids, *problem.evaluate(batch.x))
    return optimizer.evaluations
