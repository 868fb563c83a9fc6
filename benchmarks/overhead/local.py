"""The measures that need no server."""

import subprocess
import sys
from functools import partial

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

from benchmarks.cli import print_table
from benchmarks.overhead.workloads import CONSTRAINTS, definition, rates
from ude3 import Optimizer

VARIABLES, GENERATIONS = 30, 60


def in_process(rounds: int) -> None:
    def ours() -> int:
        optimizer = Optimizer(definition(VARIABLES, budget=150 * GENERATIONS))
        while batch := optimizer.ask():
            optimizer.tell(batch.ids, (batch.x**2).sum(axis=1), batch.x[:, :CONSTRAINTS])
        return optimizer.evaluations

    def scipys() -> int:
        found = differential_evolution(
            lambda x: (x**2).sum(axis=0),
            [(-1, 1)] * VARIABLES,
            constraints=NonlinearConstraint(lambda x: x[:CONSTRAINTS], -np.inf, 0),
            popsize=5,  # 150 trials a generation, as ours
            maxiter=GENERATIONS - 1,
            tol=0,
            polish=False,
            vectorized=True,
            updating="deferred",
        )
        return 150 * (int(found.nit) + 1)

    speed = rates({"Optimizer": ours, "SciPy's vectorized DE": scipys}, rounds, seconds=0)
    rows = [[name, f"{1e6 / rate:.1f}"] for name, rate in speed.items()]
    print_table("In process", ["Solver", "µs an evaluation"], rows)


def start_up(rounds: int) -> None:
    def run(*arguments: str) -> int:
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        return 1

    commands = {name: partial(run, "-c", name) for name in ("import httpx", "import ude3_client")}
    speed = rates(commands | {"ude3 --help": partial(run, "-m", "ude3", "--help")}, rounds, seconds=0)
    rows = [[name, f"{1e3 / rate:.0f}", f"{speed['import httpx'] / rate:.2f}"] for name, rate in speed.items()]
    print_table("Start-up", ["Command", "ms", "× httpx"], rows)
