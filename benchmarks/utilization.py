"""How busy workers stay when their simulations take uneven times."""

import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.cli import print_table
from tests.support.servers import Server
from ude3.app import welded_beam
from ude3_client import Client, Trial

SETTINGS = (("asynchronous", "paper"), ("asynchronous", "assisted"), ("generational", "paper"))


def busy_share(url: str, schedule: str, preset: str, workers: int, budget: int, median: float) -> float:
    """From the start until the last trial of the budget is handed out. Each worker asks for itself."""
    spans = []

    def simulate(trial: Trial) -> dict[str, float]:
        began = time.monotonic()
        time.sleep(median * random.Random(trial.id).lognormvariate(0, 1))
        spans.append((began, time.monotonic()))
        return welded_beam.simulate(trial)

    with Client(url) as client, ThreadPoolExecutor(workers) as pool:
        session = client.create_session(welded_beam.PROBLEM, budget=budget, schedule=schedule, algorithm=preset)
        start = time.monotonic()
        list(pool.map(lambda _: session.optimize(simulate, progress=False), range(workers)))
    end = max(began for began, _ in spans)
    return sum(min(ended, end) - began for began, ended in spans) / (workers * (end - start))


def main(
    workers: Annotated[int, typer.Option(min=1, max=1000)] = 64,
    budget: Annotated[int, typer.Option(min=2)] = 1000,
    median: Annotated[float, typer.Option(help="Seconds. The times are log-normal with σ = 1.")] = 2.0,
) -> None:
    """Measure the share of their time that sleeping workers spend simulating."""
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder, "ude3.db")) as server:
        rows = [[*each, f"{busy_share(server.url, *each, workers, budget, median):.1%}"] for each in SETTINGS]
    print_table(f"{workers} workers, {budget} evaluations", ["Schedule", "Preset", "Busy"], rows)


if __name__ == "__main__":
    typer.run(main)
