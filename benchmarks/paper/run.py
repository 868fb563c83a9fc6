"""One run of the `paper` preset on one CEC 2017 problem."""

import time
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from benchmarks import cec2017
from benchmarks.problem import Outcome, Problem
from benchmarks.runs import Record
from benchmarks.workers import asynchronously, in_step
from ude3 import Optimizer

CHECKPOINTS = 60


class Ablation(StrEnum):
    """Each takes away one thing that UDE-III adds to its predecessor."""

    NO_ARCHIVE = "no-archive"
    NO_CAP = "no-cap"
    EQUAL_HALVES = "equal-halves"


OVERRIDES: dict[Ablation | None, dict[str, float]] = {
    None: {},
    Ablation.NO_ARCHIVE: {"stagnation_proportion": 1},
    Ablation.NO_CAP: {"epsilon_exponent_cap": 1e9},
    Ablation.EQUAL_HALVES: {"top_fraction": 0.5},
}


@dataclass(frozen=True)
class Protocol:
    """What all runs of one table share."""

    dimension: int
    budget: int
    data: Path | None
    workers: int | None = None
    ablation: Ablation | None = None

    @property
    def name(self) -> str:
        drawn = "" if self.data else "drawn"
        workers = f"w{self.workers}" if self.workers else ""
        return "-".join(filter(None, [f"d{self.dimension}", f"b{self.budget}", drawn, workers, self.ablation]))

    def load(self, problem: str) -> Problem:
        return cec2017.load(problem, self.dimension, self.data)


@dataclass(frozen=True)
class Run:
    protocol: Protocol
    problem: str
    seed: int

    @property
    def key(self) -> str:
        return f"{self.protocol.name}/{self.problem}-s{self.seed}"

    def execute(self) -> Record:
        """`progress` holds the best outcome at even steps of the budget. Its last is the final one."""
        started = time.process_time()
        protocol = self.protocol
        problem = protocol.load(self.problem)
        algorithm = {"preset": "paper", **OVERRIDES[protocol.ablation]}
        optimizer = Optimizer(problem.definition(budget=protocol.budget, seed=self.seed, algorithm=algorithm))
        if protocol.workers:
            tells = asynchronously(
                optimizer, problem.evaluate, workers=protocol.workers, seed=self.seed, one_by_one=False
            )
        else:
            tells = in_step(optimizer, problem.evaluate)

        progress: list[Outcome] = []
        for told in tells:
            due = told * CHECKPOINTS // protocol.budget - len(progress)
            if due and (best := optimizer.best) is not None:
                progress += [problem.judge(best)] * due
        return {"progress": progress, "seconds": time.process_time() - started}
