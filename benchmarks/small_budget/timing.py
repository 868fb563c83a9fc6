"""The CPU time that a solver takes to propose a trial. Never saved: only times of one sitting compare."""

from collections.abc import Sequence
from statistics import fmean

from threadpoolctl import threadpool_limits

from benchmarks import cec2017
from benchmarks.small_budget.meter import Meter
from benchmarks.small_budget.run import Run

WINDOW = 0.4  # "Near N results" is the last 40% of the way to N.


def milliseconds_per_trial(runs: Sequence[Run], marks: Sequence[int]) -> list[float | None]:
    """Near each mark, averaged over the runs. None for a mark past their budget."""
    clocks = [_solver_seconds(run) for run in runs]

    def near(mark: int, clock: Sequence[float]) -> float:
        first = int(mark * (1 - WINDOW))
        return 1000 * (clock[mark] - clock[first]) / (mark - first)

    return [
        fmean(near(mark, clock) for clock in clocks) if all(mark < len(clock) for clock in clocks) else None
        for mark in marks
    ]


def _solver_seconds(run: Run) -> list[float]:
    assert run.dimension is not None
    meter = Meter(cec2017.load(run.problem, run.dimension, run.data), run.budget)
    with threadpool_limits(1):
        run.solve(meter)
    return [0.0, *meter.solver_seconds]
