from collections.abc import Sequence
from itertools import product
from statistics import fmean, median
from typing import Annotated

import typer

from benchmarks import cli
from benchmarks.mixed.run import PROBLEMS, SETS, SOLVERS, UDE3, Optimum, Run
from benchmarks.runs import RESULTS, Record, complete, saved

app = typer.Typer(add_completion=False)


@app.command()
def main(
    solvers: Annotated[str, typer.Option(help=f"Any of {', '.join(SOLVERS)}.")] = ",".join([*UDE3, "optuna-tpe"]),
    problems: Annotated[str, typer.Option(help=f"One of {', '.join(SETS)}, or names with commas.")] = "all",
    budget: Annotated[int, typer.Option(min=4)] = 120,
    seeds: cli.Seeds = "1000-1009",
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    saved_only: cli.SavedOnly = False,
    results: cli.Results = RESULTS / "mixed",
) -> None:
    """How often a run ends within 1% of the optimum, on problems with choices, steps and known constraints."""
    names = list(SETS[problems]) if problems in SETS else cli.choose(problems, PROBLEMS, "--problems")
    chosen = cli.choose(solvers, SOLVERS, "--solvers")
    optima = complete(map(Optimum, names), results, jobs=1)
    runs = [
        Run(solver, name, budget, seed, optima[Optimum(name).key]["cost"])
        for seed, solver, name in product(cli.seeds(seeds), chosen, names)
    ]
    if saved_only:
        records = saved(runs, results)
    else:
        records = complete(runs, results, jobs=jobs, redo=lambda run: redo and run.solver in UDE3)

    def ended(solver: str, among: Sequence[str]) -> list[Record]:
        return [
            records[run.key] for run in runs if run.solver == solver and run.problem in among and run.key in records
        ]

    rows = [[name, *(_cell(ended(solver, [name]), budget) for solver in chosen)] for name in names]
    rows.append(["All", *(_cell(ended(solver, names), budget) for solver in chosen)])
    for title, count in (("Broke a known constraint", "forbidden"), ("Simulated twice", "repeated")):
        rows.append([title, *(str(sum(each[count] for each in ended(solver, names))) for solver in chosen)])
    title = f"Runs within 1%; mean evaluations until then, or {budget}; (the median gap of the misses)"
    cli.print_table(title, ["Problem", *chosen], rows)


def _cell(records: Sequence[Record], budget: int) -> str:
    if not records:
        return "-"
    misses = [each["gap"] for each in records if each["needed"] is None]
    cell = f"{len(records) - len(misses)}/{len(records)}; {fmean(each['needed'] or budget for each in records):.0f}"
    return cell + (f" ({median(misses):.1%})" if misses else "")


if __name__ == "__main__":
    app()
