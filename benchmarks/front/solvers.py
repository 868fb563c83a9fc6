"""Each solver spends a budget on a problem, a few trials at a time."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

from ude3 import Optimizer
from ude3.engine.arrays import Floats

AT_ONCE = 8


class Log:
    """A pymoo problem that keeps the objectives of all that it evaluates, as NaN where a constraint is broken."""

    def __init__(self, problem: Any) -> None:
        self.problem, self.objectives = problem, np.empty((0, problem.n_obj))
        problem.callback = self._keep

    def evaluate(self, x: Floats) -> tuple[Floats, Floats]:
        with np.errstate(all="ignore"):
            found: tuple[Floats, Floats] = self.problem.evaluate(x, return_values_of=["F", "G"])
        return found

    def _keep(self, _: Floats, values: dict[str, Floats]) -> None:
        objectives, constraints = values["F"], values.get("G")
        feasible = np.isfinite(objectives).all(axis=1) & (constraints is None or (constraints <= 0).all(axis=1))
        self.objectives = np.vstack([self.objectives, np.where(feasible[:, None], objectives, np.nan)])


def ude3(preset: str, log: Log, budget: int, seed: int) -> None:
    problem = log.problem
    optimizer = Optimizer(
        {
            "variables": {f"x{i}": (float(problem.xl[i]), float(problem.xu[i])) for i in range(problem.n_var)},
            "objectives": [f"f{i}" for i in range(problem.n_obj)],
            "constraints": [{"name": f"g{i}", "max": 0} for i in range(problem.n_ieq_constr)],
            "budget": budget,
            "seed": seed,
            "algorithm": {"preset": preset},
        }
    )
    while not optimizer.finished:
        if len(batch := optimizer.ask(AT_ONCE)):
            optimizer.tell(batch.ids, *log.evaluate(batch.x))


def nsga2(log: Log, budget: int, seed: int) -> None:
    with np.errstate(all="ignore"):
        minimize(log.problem, NSGA2(pop_size=20), ("n_eval", budget), seed=seed)


def tpe(log: Log, budget: int, seed: int) -> None:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    problem = log.problem
    study = optuna.create_study(directions=["minimize"] * problem.n_obj, sampler=optuna.samplers.TPESampler(seed=seed))
    box = {f"x{i}": optuna.distributions.FloatDistribution(problem.xl[i], problem.xu[i]) for i in range(problem.n_var)}
    for done in range(0, budget, AT_ONCE):
        trials = [study.ask(box) for _ in range(min(AT_ONCE, budget - done))]
        x = np.array([[trial.params[name] for name in box] for trial in trials])
        for trial, objectives, constraints in zip(trials, *log.evaluate(x), strict=True):
            for index, value in enumerate(constraints.tolist()):
                trial.set_constraint(f"g{index}", value)
            study.tell(trial, objectives.tolist())


PRESETS = ("assisted", "paper")
SOLVERS: dict[str, Callable[[Log, int, int], None]] = {preset: partial(ude3, preset) for preset in PRESETS}
SOLVERS |= {"nsga2": nsga2, "tpe": tpe}
