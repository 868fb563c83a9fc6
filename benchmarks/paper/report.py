"""Our runs beside Table I, and their convergence."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from benchmarks.cli import print_table
from benchmarks.paper import table1
from benchmarks.paper.run import CHECKPOINTS, Protocol
from benchmarks.paper.table1 import Row, Verdict
from benchmarks.problem import Floats, Outcome

# For each problem: (runs, checkpoints, violation and objective).
Progress = Mapping[str, Floats]

FIGURES = ("Mean", "Std", "Feasible", "Violation")
FLOOR, CEILING = 1e-12, 1e6  # Where the plots' logarithmic axes end.


def print_results(protocol: Protocol, progress: Progress) -> None:
    comparable = (
        protocol.data is not None
        and protocol.dimension == table1.DIMENSION
        and protocol.budget == table1.DIMENSION * table1.EVALUATIONS_PER_VARIABLE
    )
    rows, misses = [], 0
    for name, runs in progress.items():
        outcomes = [Outcome(*final) for final in runs[:, -1].tolist()]
        ours = table1.summarize(outcomes, protocol.load(name).constraint_count)
        rows.append([name, str(len(runs)), *_cells(ours)])
        if comparable:
            verdict = table1.verdict(ours, len(runs), table1.TABLE[name])
            rows[-1] += [*_cells(table1.TABLE[name]), verdict]
            misses += verdict == Verdict.MISSES

    beside = [*(f"Paper's {figure.lower()}" for figure in FIGURES), "Verdict"] if comparable else []
    print_table(protocol.name, ["Problem", "Runs", *FIGURES, *beside], rows)
    if comparable:
        print(f"{len(rows) - misses} of {len(rows)} problems match or beat Table I.")
    else:
        print("No verdicts: Table I is for the organisers' data, 30 variables and 600,000 evaluations.")


def _cells(row: Row) -> list[str]:
    std = "-" if np.isnan(row.std) else f"{row.std:.3g}"
    return [f"{row.mean:.5g}", std, f"{row.feasible_percent:.0f}%", f"{row.violation:.5g}"]


def plot_convergence(protocol: Protocol, progress: Progress, path: Path) -> None:
    from matplotlib.figure import Figure

    columns = min(len(progress), 7)
    rows = -(-len(progress) // columns)
    figure = Figure(figsize=(max(1.8 * columns, 7), 1.5 * rows + 1), layout="constrained")
    thousands = np.linspace(0, protocol.budget / 1000, CHECKPOINTS + 1)[1:]
    for place, (name, runs) in enumerate(progress.items(), 1):
        axes = figure.add_subplot(rows, columns, place, title=name, yscale="log", xlim=(0, thousands[-1]))
        violation, objective = runs[..., 0], runs[..., 1]
        feasible_objective = np.where(violation == 0, objective, np.inf)
        gap = feasible_objective - feasible_objective.min() if (violation == 0).any() else feasible_objective
        for label, values in {"violation": violation, "objective above the best of all runs": gap}.items():
            median = np.quantile(values, 0.5, axis=0, method="lower")
            axes.plot(thousands, np.maximum(median, FLOOR), label=label)
        axes.set_ylim(FLOOR / 10, CEILING)
        axes.tick_params(labelsize=7)
    figure.legend(handles=axes.lines, loc="outside upper center", ncols=2, frameon=False)
    figure.supxlabel(f"Thousands of evaluations. Medians over the runs, cut off at {FLOOR:g}.", fontsize=10)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=80)
