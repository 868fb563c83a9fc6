"""Ways to drive an `Optimizer`: in step, or by simulated workers whose trials take uneven times.

Each is a generator that yields the number of results after every tell, for the caller to watch or stop.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from benchmarks.problem import Evaluate
from ude3 import Optimizer

DURATION_SIGMA = 1.0


def in_step(optimizer: Optimizer, evaluate: Evaluate) -> Iterator[int]:
    """Take all that is ready, and tell all of it before asking again."""
    told = 0
    while len((batch := optimizer.ask()).ids):
        optimizer.tell(batch.ids, *evaluate(batch.x))
        told += len(batch.ids)
        yield told


def asynchronously(
    optimizer: Optimizer, evaluate: Evaluate, *, workers: int, seed: int, one_by_one: bool
) -> Iterator[int]:
    """Workers with log-normal durations, each of which starts a new trial as soon as it is free.

    `one_by_one` has each worker tell its result and ask for one trial. Otherwise the optimizer's
    whole queue is taken and evaluated at once, and the results that have arrived are told just
    before it proposes again. That is far quicker, and the same search if proposals have a fixed size.
    """
    rng = np.random.default_rng([seed, workers])
    free_at = [0.0] * workers
    ends = np.empty(0)
    running: list[np.ndarray] = []  # ids, objectives and constraints, row for row with `ends`
    told = 0
    while len((batch := optimizer.ask(1) if one_by_one else optimizer.ask()).ids):
        new_ends = []
        for duration in rng.lognormal(sigma=DURATION_SIGMA, size=len(batch.ids)).tolist():
            new_ends.append(free_at[0] + duration)
            heapq.heapreplace(free_at, new_ends[-1])
        ends = np.append(ends, new_ends)
        started = [batch.ids, *evaluate(batch.x)]
        running = [np.concatenate(pair) for pair in zip(running, started, strict=True)] if running else started

        arrived = ends <= free_at[0]
        if arrived.any():
            optimizer.tell(*(column[arrived] for column in running))
            ends, running = ends[~arrived], [column[~arrived] for column in running]
            told += int(arrived.sum())
            yield told
    if len(ends):
        optimizer.tell(*running)
        yield told + len(ends)
