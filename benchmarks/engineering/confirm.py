"""Finds each published problem's best design by a long search that owes nothing to ude3, and stores it.

python -m benchmarks.engineering.confirm [NAME...]
"""

import json
import sys
import warnings

import numpy as np
from scipy import optimize

from benchmarks.engineering.catalogue import OPTIMA, PUBLISHED
from benchmarks.problem import Floats, Problem

LOCAL_STARTS, EVOLUTIONS = 30, 3
INSIDE = 1e-9  # of a constraint's scale, so that the stored design is feasible on any machine


def best_design(problem: Problem, rng: np.random.Generator) -> Floats:
    if problem.discrete.any():
        starts = [_evolve(problem, rng) for _ in range(EVOLUTIONS)]
        steps = np.eye(problem.dimension)[sorted(problem.integers)]
        starts += list((starts[0] + np.vstack([steps, -steps, -steps.sum(axis=0)])).clip(problem.low, problem.high))
    else:
        starts = list(rng.uniform(problem.low, problem.high, (LOCAL_STARTS, problem.dimension)))
    ends = [] if problem.discrete.all() else [_descend(problem, _descend(problem, start)) for start in starts]
    return min((x for x in [*starts, *ends] if np.isfinite(problem.outcome(x)).all()), key=problem.outcome)


def _evolve(problem: Problem, rng: np.random.Generator) -> Floats:
    def cost(columns: Floats) -> Floats:
        objective, constraints = problem.evaluate(problem.from_unit(columns.T))
        violation = problem.violation(constraints)
        return np.nan_to_num(np.where(violation > 0, 1e7 * (1 + violation), objective), nan=np.inf)

    found = optimize.differential_evolution(
        cost,
        [(0, 1)] * problem.dimension,
        strategy="rand1bin",
        maxiter=600,
        popsize=10,
        mutation=(0.4, 0.9),
        recombination=0.9,
        tol=1e-7,
        polish=False,
        updating="deferred",
        vectorized=True,
        rng=rng,
    )
    return problem.from_unit(found.x[np.newaxis])[0]


def _descend(problem: Problem, start: Floats) -> Floats:
    """SLSQP on the reals, in logarithms where they are positive, with every output scaled by its slope."""
    free = ~problem.discrete
    logged = problem.low[free] > 0
    low, high, first = (np.log(x[free], out=x[free], where=logged) for x in (problem.low, problem.high, start))

    def designs(unit: Floats) -> Floats:
        x, stretched = np.tile(start, (len(unit), 1)), low + unit * (high - low)
        x[:, free] = np.exp(stretched, out=stretched, where=logged)
        return x

    def outputs(unit: Floats) -> Floats:
        objective, constraints = problem.evaluate(designs(np.atleast_2d(unit)))
        return np.column_stack([objective, -problem.excess(constraints)])

    def slopes(unit: Floats) -> Floats:
        steps = np.diag(np.where(unit < 0.5, 1e-8, -1e-8))
        values = outputs(np.vstack([unit, unit + steps]))
        return (values[1:] - values[0]).T / steps.diagonal()

    unit = (first - low) / (high - low)
    scales = np.linalg.norm(slopes(unit), axis=1) + 1e-6
    margins = np.r_[INSIDE * scales[1 : 1 + problem.inequalities], np.tile(problem.tolerances / 100, 2)]
    found = optimize.minimize(
        lambda u: outputs(u)[0, 0] / scales[0],
        unit,
        jac=lambda u: slopes(u)[0] / scales[0],
        method="SLSQP",
        bounds=[(0, 1)] * len(unit),
        constraints={
            "type": "ineq",
            "fun": lambda u: (outputs(u)[0, 1:] - margins) / scales[1:],
            "jac": lambda u: slopes(u)[1:] / scales[1:, None],
        },
        options={"ftol": 1e-13, "maxiter": 80},
    )
    return designs(found.x[np.newaxis])[0].clip(problem.low, problem.high)


def main(names: list[str]) -> None:
    """A stored design is replaced only by a better one."""
    optima = json.loads(OPTIMA.read_text())
    for name in names or PUBLISHED:
        problem = PUBLISHED[name].problem
        with warnings.catch_warnings(action="ignore"):
            found = best_design(problem, np.random.default_rng(0))
        optima[name] = min(found, np.array(optima.get(name, found)), key=problem.outcome).tolist()
        print(f"{name}: published {PUBLISHED[name].value:.8g}, found {problem.outcome(found)}", flush=True)
    lines = [f"  {json.dumps(name)}: {json.dumps(x)}" for name, x in optima.items()]
    OPTIMA.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(sys.argv[1:])
