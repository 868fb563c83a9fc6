"""The runs that are saved, and the score."""

import time
from dataclasses import dataclass

import numpy as np
from moocore import filter_dominated, hypervolume
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

from benchmarks.front.problems import load
from benchmarks.front.solvers import SOLVERS, Log
from benchmarks.runs import Record
from ude3.engine.arrays import Floats

REFERENCE_POPULATION, REFERENCE_EVALUATIONS = 200, 40_000
REFERENCE_POINT = 1.1


@dataclass(frozen=True)
class Reference:
    """The front that scores 1."""

    problem: str

    @property
    def key(self) -> str:
        return f"reference/{self.problem}"

    @np.errstate(all="ignore")
    def execute(self) -> Record:
        found = minimize(load(self.problem), NSGA2(REFERENCE_POPULATION), ("n_eval", REFERENCE_EVALUATIONS), seed=0)
        return {"front": found.F.tolist()}


@dataclass(frozen=True)
class Run:
    solver: str
    problem: str
    budget: int
    seed: int

    @property
    def key(self) -> str:
        return f"{self.solver}/{self.problem}-{self.budget}-{self.seed}"

    def execute(self) -> Record:
        log, began = Log(load(self.problem)), time.process_time()
        SOLVERS[self.solver](log, self.budget, self.seed)
        return {"objectives": log.objectives.tolist(), "seconds": time.process_time() - began}


def score(objectives: Floats, reference: Floats) -> float:
    """The share of the reference front's hypervolume, with objectives scaled to that front. NaN rows are infeasible."""
    least, extent = reference.min(axis=0), np.ptp(reference, axis=0)

    def volume(points: Floats) -> float:
        scaled = (points - least) / extent
        scaled = scaled[(scaled < REFERENCE_POINT).all(axis=1)]
        return float(hypervolume(filter_dominated(scaled), ref=REFERENCE_POINT)) if len(scaled) else 0.0

    return volume(objectives) / volume(reference)
