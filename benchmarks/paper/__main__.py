from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from benchmarks import cec2017, cli
from benchmarks.paper import report, table1
from benchmarks.paper.run import Ablation, Protocol, Run
from benchmarks.runs import RESULTS, complete, saved

app = typer.Typer(add_completion=False)


@app.command()
def main(
    data: cli.Data = None,
    problems: cli.Problems = None,
    runs: Annotated[int, typer.Option(min=1, help="Runs of each problem, with seeds from 0.")] = table1.RUNS,
    dimension: Annotated[int, typer.Option(min=2)] = table1.DIMENSION,
    budget: Annotated[int | None, typer.Option(min=1, show_default="20,000 a variable")] = None,
    workers: cli.Workers = None,
    ablation: Annotated[Ablation | None, typer.Option(help="Take away one of UDE-III's additions.")] = None,
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    saved_only: cli.SavedOnly = False,
    results: cli.Results = RESULTS / "paper",
    plot: Annotated[Path | None, typer.Option(dir_okay=False, show_default="among the results")] = None,
) -> None:
    """Run the UDE-III paper's protocol, and compare with its Table I. Run again, it resumes."""
    names = cli.choose(problems, cec2017.NAMES, "--problems")
    cli.check_data(data, names, [dimension])
    protocol = Protocol(dimension, budget or table1.EVALUATIONS_PER_VARIABLE * dimension, data, workers, ablation)
    # Seed by seed, so that an unfinished table covers every problem.
    plan = [Run(protocol, name, seed) for seed in range(runs) for name in names]
    records = saved(plan, results) if saved_only else complete(plan, results, jobs=jobs, redo=lambda _: redo)
    if not records:
        raise typer.BadParameter("no such run has ended yet; run without it", param_hint="--saved-only")

    ended = [run for run in plan if run.key in records]
    progress = {
        name: np.array([records[run.key]["progress"] for run in ended if run.problem == name])
        for name in sorted({run.problem for run in ended})
    }
    report.print_results(protocol, progress)
    plot = plot or results / f"{protocol.name}.png"
    report.plot_convergence(protocol, progress, plot)
    print(f"Convergence plots: {plot}")


if __name__ == "__main__":
    app()
