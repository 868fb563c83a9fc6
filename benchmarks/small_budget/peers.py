"""The solvers that a user might pick instead. Each function is one start, in the unit box."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

from benchmarks.problem import Floats
from benchmarks.small_budget.meter import Meter, RunOver

# Local solvers close in on a limit from either side. Aimed this far inside it, they end feasible.
MARGIN = 1e-6


@dataclass(frozen=True)
class Peer:
    """The slow ones have limits, past which they are left out of a comparison."""

    start: Callable[[Meter, np.random.Generator], None]
    most_evaluations: float = np.inf
    most_seeds: float = np.inf

    def takes(self, budget: int, earlier_seeds: int = 0) -> bool:
        return budget <= self.most_evaluations and earlier_seeds < self.most_seeds

    def solve(self, meter: Meter, seed: int) -> None:
        """Start afresh until the run is over."""
        rng = np.random.default_rng(seed)
        with suppress(RunOver), warnings.catch_warnings(action="ignore"):
            while True:
                self.start(meter, rng)


def _unit_box(meter: Meter) -> optimize.Bounds:
    return optimize.Bounds(np.zeros(meter.problem.dimension), np.ones(meter.problem.dimension))


def _objective(meter: Meter, point: Floats) -> float:
    return meter.at(np.asarray(point))[0]


def _excess(meter: Meter, point: Floats) -> Floats:
    return meter.problem.excess(meter.at(np.asarray(point))[1])


def _differential_evolution(meter: Meter, rng: np.random.Generator) -> None:
    optimize.differential_evolution(
        partial(_objective, meter),
        _unit_box(meter),
        constraints=optimize.NonlinearConstraint(partial(_excess, meter), -np.inf, 0),
        popsize=5,
        tol=1e-6,
        polish=False,
        rng=rng,
    )


def _slsqp(meter: Meter, rng: np.random.Generator) -> None:
    start = rng.random(meter.problem.dimension)
    scale = max(abs(_objective(meter, start)), 1)  # Its first steps assume an objective of order 1.
    levels = meter.problem.levels

    def scaled_objective(point: Floats) -> float:
        return _objective(meter, point) / scale

    optimize.minimize(
        scaled_objective,
        start,
        method="SLSQP",
        bounds=_unit_box(meter),
        constraints=optimize.NonlinearConstraint(partial(_excess, meter), -np.inf, -MARGIN),
        tol=1e-9,
        options={"eps": np.where(levels > 0, 1 / np.maximum(levels, 1), 2**-26)},  # a whole step, or its default
    )


def _cobyqa(meter: Meter, rng: np.random.Generator) -> None:
    problem = meter.problem
    # Unlike SLSQP, it does better with exact equalities than with their bands.
    is_equality = np.arange(problem.constraint_count) >= problem.inequalities
    lower, upper = np.where(is_equality, 0, -np.inf), np.where(is_equality, 0, -MARGIN)
    optimize.minimize(
        partial(_objective, meter),
        rng.random(problem.dimension),
        method="COBYQA",
        bounds=_unit_box(meter),
        constraints=optimize.NonlinearConstraint(lambda point: meter.at(point)[1] - problem.limits, lower, upper),
        options={"initial_tr_radius": 0.25},
    )


def _nomad(meter: Meter, rng: np.random.Generator) -> None:
    import PyNomad  # type: ignore[import-untyped]

    problem = meter.problem
    # A real runs from 0 to 1, and a discrete variable over the indexes of its values.
    discrete, spans = problem.discrete, np.maximum(problem.levels, 1)

    def simulate(trial: Any) -> int:
        point = (np.array([trial.get_coord(i) for i in range(trial.size())]) + discrete / 2) / spans
        try:
            outputs = np.r_[_objective(meter, point), _excess(meter, point)]
        except RunOver:  # It cannot be raised through NOMAD, which stops by itself once every trial fails.
            return 0
        trial.setBBO(" ".join(map(repr, outputs.tolist())).encode())
        return int(np.isfinite(outputs).all())

    start = rng.random(problem.dimension)
    _objective(meter, start)
    settings = [
        f"BB_INPUT_TYPE ( {' '.join(np.where(discrete, 'I', 'R'))} )",
        "BB_OUTPUT_TYPE OBJ" + " PB" * (problem.constraint_count + len(problem.tolerances)),
        f"MAX_BB_EVAL {meter.budget - meter.evaluations + 1}",
        f"SEED {rng.integers(1, 1000)}",
        "DISPLAY_DEGREE 0",
    ]
    first = np.where(discrete, np.floor(start * spans), start)
    PyNomad.optimize(simulate, first.tolist(), [0.0] * len(first), (spans - discrete).tolist(), settings)


def _cma(meter: Meter, rng: np.random.Generator) -> None:
    import cma  # type: ignore[import-untyped]

    dimension = meter.problem.dimension
    fitness = cma.ConstrainedFitnessAL(
        partial(_objective, meter),
        lambda point: list(_excess(meter, point)),
        find_feasible_first=not len(meter.problem.tolerances),  # pycma advises against it for equalities.
        logging=0,
        archives=False,
    )
    options = {"bounds": [0, 1], "seed": int(rng.integers(1, 2**31)), "tolstagnation": 0, "verbose": -9}
    strategy = cma.CMAEvolutionStrategy(rng.random(dimension), 0.25, options)
    while not strategy.stop():
        points = strategy.ask()
        strategy.tell(points, [fitness(point) for point in points])
        fitness.update(strategy)


def _optuna(sampler: str, options: dict[str, bool], meter: Meter, rng: np.random.Generator) -> None:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=getattr(optuna.samplers, sampler)(seed=int(rng.integers(2**31)), **options))
    for _ in range(meter.budget):
        trial = study.ask()
        point = np.array([trial.suggest_float(f"x{i}", 0, 1) for i in range(meter.problem.dimension)])
        for i, excess in enumerate(_excess(meter, point)):
            trial.set_constraint(f"c{i}", float(excess))
        study.tell(trial, _objective(meter, point))


def _gaussian_process(meter: Meter, rng: np.random.Generator) -> None:
    import torch

    torch.set_num_threads(1)
    _optuna("GPSampler", {"deterministic_objective": True}, meter, rng)


PEERS = {
    "slsqp": Peer(_slsqp),
    "cobyqa": Peer(_cobyqa, most_seeds=3),
    "nomad": Peer(_nomad, 500, most_seeds=1),
    "scipy-de": Peer(_differential_evolution, most_seeds=5),
    "pycma": Peer(_cma, most_seeds=5),
    "optuna-tpe": Peer(partial(_optuna, "TPESampler", {"multivariate": True}), 500, most_seeds=2),
    "optuna-gp": Peer(_gaussian_process, 150, most_seeds=1),
}
# The module and the package that a peer needs, where the `test` extra leaves them out.
OPTIONAL = {"nomad": ("PyNomad", "PyNomadBBO"), "optuna-gp": ("torch", "torch")}
