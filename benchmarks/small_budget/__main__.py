import json
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

import typer

from benchmarks import cec2017, cli
from benchmarks.runs import RESULTS, complete
from benchmarks.small_budget import cec2006, report, revision, suites
from benchmarks.small_budget.peers import OPTIONAL, PEERS
from benchmarks.small_budget.run import BASELINE, CLEAN, PRESETS, Run
from benchmarks.small_budget.study import Study
from benchmarks.small_budget.timing import milliseconds_per_trial
from benchmarks.small_budget.variants import VARIANTS
from ude3 import Optimizer

app = typer.Typer(add_completion=False, no_args_is_help=True, help="Search quality on small budgets.")

FOLDER = RESULTS / "small_budget"
SOLVERS = (*PRESETS, BASELINE, *PEERS)
FIELD = ",".join(["assisted", "paper", *PEERS])

Solvers = Annotated[str, typer.Option(help=f"Any of {', '.join(SOLVERS)}, separated by commas.")]
Problems = Annotated[str, typer.Option(help=f"Names, or the sets {', '.join(suites.SUITES)}; separated by commas.")]
ByProblem = Annotated[bool, typer.Option("--by-problem", help="Also print each problem's figures.")]
Numbers = Annotated[str, typer.Option(help="Separated by commas.")]
Algorithm = Annotated[
    str, typer.Option(help="Overrides as a JSON object. Beside another preset, `paper` stays as it is.")
]


@app.command()
def score(
    solvers: Solvers = FIELD,
    problems: Problems = "cec2006",
    budgets: Numbers = "150,500,2000",
    seeds: cli.Seeds = "1000-1009",
    workers: cli.Workers = None,
    algorithm: Algorithm = "{}",
    by_problem: ByProblem = False,
    pymoo_values: Annotated[
        bool,
        typer.Option("--pymoo-values", help="Score by pymoo's best known values, not the published ones."),
    ] = False,
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    saved_only: cli.SavedOnly = False,
    results: cli.Results = FOLDER,
    plot: Annotated[Path | None, typer.Option(dir_okay=False, show_default="among the results")] = None,
) -> None:
    """The share of targets that ude3 and its peers meet."""
    names = _problems(problems)
    study = Study(
        _solvers(solvers),
        names,
        _numbers(budgets, "--budgets"),
        cli.seeds(seeds),
        workers,
        _overrides(algorithm),
        results,
        jobs,
        redo,
        saved_only,
    )
    best_known = {name: suites.load(name).value for name in names}
    if pymoo_values:
        best_known |= {name: cec2006.pymoo_best_known(name) for name in names if name in cec2006.BEST_KNOWN}
    ended = study.results()
    if by_problem:
        report.print_gaps_by_problem(study, ended, best_known)
        report.print_scores_by_problem(study, ended, best_known)
    report.print_scores(study, ended, best_known)
    plot = plot or results / "score.png"
    report.plot_scores(study, ended, best_known, plot)
    print(f"Plot: {plot}")


@app.command()
def variants(
    kinds: Annotated[str, typer.Option(help="Separated by commas.")] = ",".join([CLEAN, *VARIANTS]),
    solvers: Solvers = "assisted,paper",
    problems: Problems = "cec2006",
    by_problem: ByProblem = False,
    budgets: Numbers = "500",
    seeds: cli.Seeds = "1000-1002",
    workers: cli.Workers = None,
    algorithm: Algorithm = "{}",
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    saved_only: cli.SavedOnly = False,
    results: cli.Results = FOLDER,
) -> None:
    """Problems made awkward: noise, few digits, ripple, sentinels, failures, integers, or unlike units."""
    study = Study(
        _solvers(solvers),
        _problems(problems),
        _numbers(budgets, "--budgets"),
        cli.seeds(seeds),
        workers,
        _overrides(algorithm),
        results,
        jobs,
        redo,
        saved_only,
    )
    chosen = cli.choose(kinds, [CLEAN, *VARIANTS], "--kinds")
    ended = [each for kind in chosen for each in study.results(variant=kind)]
    best_known = {name: suites.load(name).value for name in study.problems}
    if by_problem:
        report.print_gaps_by_problem(study, ended, best_known)
    report.print_variants(study, ended, best_known)


@app.command()
def ranks(
    data: cli.Data = None,
    solvers: Solvers = "assisted,paper,pycma",
    problems: cli.Problems = None,
    dimensions: Numbers = "10",
    budgets: Numbers = "1000",
    seeds: cli.Seeds = "1000-1004",
    workers: cli.Workers = None,
    algorithm: Algorithm = "{}",
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    saved_only: cli.SavedOnly = False,
    results: cli.Results = FOLDER,
) -> None:
    """Mean ranks on the CEC 2017 problems. Several budgets and dimensions make a ladder."""
    study = Study(
        _solvers(solvers),
        cli.choose(problems, cec2017.NAMES, "--problems"),
        _numbers(budgets, "--budgets"),
        cli.seeds(seeds),
        workers,
        _overrides(algorithm),
        results,
        jobs,
        redo,
        saved_only,
    )
    sizes = _numbers(dimensions, "--dimensions")
    cli.check_data(data, study.problems, sizes)
    for dimension in sizes:
        report.print_ranks(study, study.results(dimension=dimension, data=data), dimension)


@app.command()
def timing(
    data: cli.Data = None,
    solvers: Solvers = "assisted,cobyqa",
    problems: Annotated[str, typer.Option(help="Of CEC 2017, separated by commas.")] = "C01,C05,C13",
    dimensions: Numbers = "10,30",
    marks: Annotated[str, typer.Option(help="Numbers of results. A peer runs only to the first.")] = "500,5000",
    algorithm: Algorithm = "{}",
) -> None:
    """CPU milliseconds to propose a trial, early and late in a run."""
    names, sizes = cli.choose(problems, cec2017.NAMES, "--problems"), _numbers(dimensions, "--dimensions")
    chosen, counts, overrides = _solvers(solvers), _numbers(marks, "--marks"), _overrides(algorithm)
    cli.check_data(data, names, sizes)
    rows = []
    for dimension in sizes:
        for solver in chosen:
            budget = counts[0] if solver in PEERS else counts[-1]
            runs = [Run(solver, name, budget, 0, CLEAN, dimension, data, overrides=overrides) for name in names]
            times = milliseconds_per_trial(runs, counts)
            rows.append([str(dimension), solver, *("-" if ms is None else f"{ms:.3g}" for ms in times)])
    header = ["D", "Solver", *(f"Near {count} results" for count in counts)]
    cli.print_table(f"CPU milliseconds to propose a trial, on {', '.join(names)}", header, rows)


@app.command()
def revise(
    problems: cli.Problems = None,
    seeds: cli.Seeds = "1000-1004",
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    results: cli.Results = FOLDER,
) -> None:
    """How soon `assisted` finds the new optimum, after a limit or bound of a solved problem has moved by 3%."""
    names = cli.choose(problems, revision.PROBLEMS, "--problems")
    runs = [revision.Revision(name, seed) for name in names for seed in cli.seeds(seeds)]
    records = complete(runs, results, jobs=jobs, redo=lambda _: redo)

    def cells(among: list[str]) -> list[str]:
        ended = [records[run.key] for run in runs if run.problem in among]
        return [revision.summary([each[change] for each in ended]) for change in revision.CHANGES]

    title = f"Runs within 0.2% of the new optimum in {revision.FURTHER} further evaluations; the median that they took"
    rows = [*([name, *cells([name])] for name in names), ["All", *cells(names)]]
    cli.print_table(title, ["Problem", *revision.CHANGES], rows)


def _problems(text: str) -> list[str]:
    chosen = cli.choose(text, [*suites.SUITES, *suites.NAMES], "--problems")
    return list(dict.fromkeys(name for each in chosen for name in suites.SUITES.get(each, [each])))


def _solvers(text: str) -> list[str]:
    chosen = cli.choose(text, SOLVERS, "--solvers")
    for peer, (module, package) in OPTIONAL.items():
        if peer in chosen and find_spec(module) is None:
            print(f"{peer} is left out: it needs `pip install {package}`.")
            chosen.remove(peer)
    return chosen


def _numbers(text: str, option: str) -> list[int]:
    if not re.fullmatch(r"[1-9]\d*(, ?[1-9]\d*)*", text):
        raise typer.BadParameter("give positive whole numbers, such as 10,30", param_hint=option)
    return sorted({int(number) for number in text.split(",")})


def _overrides(text: str) -> dict[str, Any]:
    try:
        overrides: dict[str, Any] = json.loads(text)
        Optimizer({"variables": {"x": (0, 1)}, "budget": 100, "algorithm": {"preset": "assisted", **overrides}})
    except (TypeError, ValueError) as error:
        hint = 'give a JSON object of parameters, such as {"population": 20}'
        raise typer.BadParameter(f"{error}; {hint}", param_hint="--algorithm") from None
    return overrides


if __name__ == "__main__":
    app()
