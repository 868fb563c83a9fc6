from typing import Annotated

import numpy as np
import typer

from benchmarks import cli
from benchmarks.front.problems import PROBLEMS, SETS
from benchmarks.front.run import Reference, Run, score
from benchmarks.front.solvers import PRESETS, SOLVERS
from benchmarks.runs import RESULTS, Record, complete

app = typer.Typer(add_completion=False)


@app.command()
def compare(
    solvers: Annotated[str, typer.Option(help="Separated by commas.")] = ",".join(SOLVERS),
    problems: Annotated[str, typer.Option(help=f"One of {', '.join(SETS)}, or names with commas.")] = "engineering",
    budgets: Annotated[list[int], typer.Option("--budget", min=1, help="Repeat it for several.")] = [100, 300],  # noqa: B006
    seeds: Annotated[int, typer.Option(min=1, help="How many.")] = 5,
    first_seed: Annotated[int, typer.Option(help="Tune below 1000, and report from 1000.")] = 1000,
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    results: cli.Results = RESULTS / "front",
) -> None:
    """The share of a reference front's hypervolume that ude3 and its peers reach."""
    names = list(SETS[problems]) if problems in SETS else cli.choose(problems, PROBLEMS, "--problems")
    columns = [(solver, budget) for budget in budgets for solver in cli.choose(solvers, SOLVERS, "--solvers")]
    # ude3 plans for its budget. The peers do not, so the start of their longest run stands for a shorter one.
    runs = {
        (name, solver, budget): [
            Run(solver, name, budget if solver in PRESETS else max(budgets), seed)
            for seed in range(first_seed, first_seed + seeds)
        ]
        for name in names
        for solver, budget in columns
    }
    references = complete(map(Reference, names), results, jobs=jobs)
    every_run = [run for cell in runs.values() for run in cell]
    records = complete(every_run, results, jobs=jobs, redo=lambda run: redo and run.solver in PRESETS)

    def scored(name: str, record: Record, budget: int) -> float:
        return score(np.array(record["objectives"][:budget]), np.array(references[Reference(name).key]["front"]))

    scores = np.array([[scored(name, records[run.key], at) for run in cell] for (name, _, at), cell in runs.items()])
    scores = scores.reshape(len(names), len(columns), seeds)
    cost = np.array([[1e3 * records[run.key]["seconds"] / run.budget for run in cell] for cell in runs.values()])
    rows = [*zip(names, scores.mean(axis=2), strict=True), ("Mean", scores.mean(axis=(0, 2)))]
    if seeds > 1:
        rows.append(("Its standard error", scores.mean(axis=0).std(axis=1, ddof=1) / np.sqrt(seeds)))
    cli.print_table(
        f"Share of the reference's hypervolume, the mean of {seeds} seeds",
        ["Problem", *(f"{solver}, {budget}" for solver, budget in columns)],
        [[name, *(f"{value:.3f}" for value in values)] for name, values in rows]
        + [["CPU ms a trial", *(f"{value:.1f}" for value in cost.reshape(scores.shape).mean(axis=(0, 2)))]],
    )


if __name__ == "__main__":
    app()
