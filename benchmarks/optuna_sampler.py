"""`UDE3Sampler` beside Optuna's TPE, each in a real Optuna study with the same objective function."""

import time
from collections.abc import Callable
from statistics import fmean

import numpy as np
import optuna
import typer

from benchmarks import cli
from benchmarks.problem import Problem
from benchmarks.small_budget import cec2006, suites
from benchmarks.small_budget.meter import Meter
from ude3.adapters.optuna import UDE3Sampler

app = typer.Typer(add_completion=False)

SAMPLERS: dict[str, Callable[[int, int], optuna.samplers.BaseSampler]] = {
    "UDE3Sampler": UDE3Sampler,
    "TPESampler": lambda _, seed: optuna.samplers.TPESampler(seed=seed, multivariate=True),
}


@app.command()
def compare(problems: cli.Problems = None, budget: int = 100, seeds: cli.Seeds = "1000-1001") -> None:
    """The share of targets that each sampler meets on the problems of the quick set."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    names = cli.choose(problems, suites.SUITES["quick"], "--problems")
    rows: dict[str, list[float]] = {name: [] for name in names}
    milliseconds = []
    for sampler in SAMPLERS.values():
        began = time.process_time()
        for name in names:
            rows[name].append(fmean(_score(name, sampler(budget, seed), budget) for seed in cli.seeds(seeds)))
        milliseconds.append(1000 * (time.process_time() - began) / (budget * len(names) * len(cli.seeds(seeds))))
    rows["Mean"] = np.mean(list(rows.values()), axis=0).tolist()
    table = [[name, *(f"{score:.2f}" for score in scores)] for name, scores in rows.items()]
    table.append(["CPU ms a trial", *(f"{each:.0f}" for each in milliseconds)])
    cli.print_table(f"Score at {budget} evaluations, seeds {seeds}", ["Problem", *SAMPLERS], table)


def _score(name: str, sampler: optuna.samplers.BaseSampler, budget: int) -> float:
    problem, _, best_known = suites.load(name)
    meter = Meter(problem, budget)

    def objective(trial: optuna.Trial) -> float:
        x = [_suggest(trial, problem, index) for index in range(problem.dimension)]
        value, constraints = meter.evaluate(np.array([x], dtype=float))
        if np.isnan(constraints).any():
            return np.nan
        for index, excess in enumerate(problem.excess(constraints[0])):
            trial.set_constraint(f"c{index}", excess)
        return float(value[0])

    optuna.create_study(sampler=sampler).optimize(objective, n_trials=budget)
    return cec2006.score(meter.best, best_known)


def _suggest(trial: optuna.Trial, problem: Problem, index: int) -> float:
    name, low, high = f"x{index}", problem.low[index], problem.high[index]
    if index in problem.lists:
        return problem.lists[index][trial.suggest_int(name, 0, len(problem.lists[index]) - 1)]
    if index in problem.integers:
        return trial.suggest_int(name, int(low), int(high))
    return trial.suggest_float(name, low, high)


if __name__ == "__main__":
    app()
