"""Tables and the plot of the small-budget measures."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from operator import methodcaller
from pathlib import Path
from statistics import fmean, stdev

import numpy as np

from benchmarks.cli import print_table
from benchmarks.problem import Outcome
from benchmarks.small_budget import cec2006
from benchmarks.small_budget.peers import PEERS
from benchmarks.small_budget.run import CLEAN
from benchmarks.small_budget.study import Result, Study, mean_ranks, median_outcomes, select

BestKnown = Mapping[str, float]


def seed_scores(
    results: Sequence[Result],
    best_known: BestKnown,
    read: Callable[[Result], Outcome] = lambda r: r.outcome,
    targets: int = 5,
) -> list[float]:
    """The score of each seed that covers every problem, so that all solvers are judged on the same ones."""
    by_seed: dict[int, list[float]] = {}
    for each in results:
        if each.run.problem in best_known:
            score = cec2006.score(read(each), best_known[each.run.problem], targets)
            by_seed.setdefault(each.run.seed, []).append(score)
    return [fmean(scores) for scores in by_seed.values() if len(scores) == len(best_known)]


def _score_cell(results: Sequence[Result], best_known: BestKnown, targets: int = 5) -> str:
    scores = seed_scores(results, best_known, targets=targets)
    if not scores:
        return "-"
    error = f" ± {stdev(scores) / len(scores) ** 0.5:.3f}" if len(scores) > 1 else ""
    return f"{fmean(scores):.3f}{error} ({len(scores)})"


def print_scores(study: Study, results: Sequence[Result], best_known: BestKnown) -> None:
    rows = [
        [solver, *(_score_cell(select(results, solver=solver, budget=b), best_known) for b in study.budgets)]
        for solver in study.solvers
    ]
    title = f"Score on {len(best_known)} problems ± standard error (seeds), by evaluations"
    print_table(title, ["Solver", *map(str, study.budgets)], rows)


def print_scores_by_problem(study: Study, results: Sequence[Result], best_known: BestKnown) -> None:
    def cells(solver: str, problem: str) -> str:
        own = select(results, solver=solver, problem=problem)
        scores = (seed_scores(select(own, budget=b), {problem: best_known[problem]}) for b in study.budgets)
        return " ".join(f"{fmean(each):.2f}" if each else "   -" for each in scores)

    rows = [[problem, *(cells(solver, problem) for solver in study.solvers)] for problem in study.problems]
    print_table(f"Score at {', '.join(map(str, study.budgets))} evaluations", ["Problem", *study.solvers], rows)


def print_gaps_by_problem(study: Study, results: Sequence[Result], best_known: BestKnown) -> None:
    def cell(problem: str, **fields: object) -> str:
        violation, objective = median_outcomes(select(results, **fields), [problem])[0]
        gap = (objective - best_known[problem]) / abs(best_known[problem])
        return f"({violation:.0e})" if violation else f"{gap:.1e}"

    columns = list(dict.fromkeys((each.run.variant, each.run.solver, each.run.budget) for each in results))
    rows = [[name, *(cell(name, variant=v, solver=s, budget=b) for v, s, b in columns)] for name in study.problems]
    header = ["Problem", *(f"{s} {b} {v}".removesuffix(f" {CLEAN}") for v, s, b in columns)]
    print_table("The median run's relative gap to the best known value, or its (violation)", header, rows)


def plot_scores(study: Study, results: Sequence[Result], best_known: BestKnown, path: Path) -> None:
    """A peer is one curve. ude3 plans for its budget, so each of its points is a set of runs of its own."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="Evaluations", ylabel="Share of targets met", ylim=(0, 1))
    for solver in study.solvers:
        runs = {budget: select(results, solver=solver, budget=budget) for budget in study.budgets}
        curve = {b: fmean(scores) for b in runs if (scores := seed_scores(runs[b], best_known))}
        if not curve:
            continue
        if solver in PEERS:
            longest = max(curve)
            counts = np.geomspace(min(20, longest), longest, 40).round().astype(int).tolist()
            curve = {n: fmean(seed_scores(runs[longest], best_known, methodcaller("after", n))) for n in counts}
        style = {"label": solver} if solver in PEERS else {"label": f"ude3 {solver}", "marker": "o", "lw": 2.5}
        axes.plot(list(curve), list(curve.values()), **style)
    ticks = sorted({20, 50, *study.budgets})
    axes.set_xticks(ticks, [f"{count:,}" for count in ticks])
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=90)


def print_variants(study: Study, results: Sequence[Result], best_known: BestKnown) -> None:
    """The rank also tells apart runs that meet the same targets, or none."""
    goals = [cec2006.targets(value)[-1] for value in best_known.values()]
    rows = []
    for variant, budget in product(dict.fromkeys(each.run.variant for each in results), study.budgets):
        entrants = [select(results, variant=variant, budget=budget, solver=name) for name in study.solvers]
        # Runs stop at the last target, so all that meet it are level.
        medians = [
            [
                Outcome(outcome.violation, max(outcome.objective, goal))
                for outcome, goal in zip(median_outcomes(own, study.problems), goals, strict=True)
            ]
            for own in entrants
        ]
        for solver, own, rank in zip(study.solvers, entrants, mean_ranks(medians), strict=True):
            scores = [_score_cell(own, best_known, targets) for targets in (5, 3, 1)]
            rows.append([variant, str(budget), solver, *scores, f"{rank:.2f}", _coverage(own)])
    header = ["Variant", "Evaluations", "Solver", "Score (seeds)", "Targets down to 1%", "Feasible", "Mean rank"]
    header.append("Estimates within 1, 2 errors")
    print_table("The true values of the designs reported as best. Ranks are of median runs.", header, rows)


def _coverage(results: Sequence[Result]) -> str:
    deviations = np.array([each for result in results for each in result.record.get("deviations", [])])
    return ", ".join(f"{(deviations < errors).mean():.0%}" for errors in (1, 2)) if len(deviations) else "-"


def print_ranks(study: Study, results: Sequence[Result], dimension: int) -> None:
    """Ranked across budgets too, a solver's figure should fall as its budget grows."""
    medians = {
        (budget, solver): median_outcomes(select(results, budget=budget, solver=solver), study.problems)
        for budget, solver in product(study.budgets, study.solvers)
    }
    overall = dict(zip(medians, mean_ranks(list(medians.values())), strict=True))
    rows = []
    for budget in study.budgets:
        ranks = mean_ranks([medians[budget, solver] for solver in study.solvers])
        for solver, rank in zip(study.solvers, ranks, strict=True):
            runs = len(select(results, budget=budget, solver=solver))
            feasible = sum(outcome.feasible for outcome in medians[budget, solver])
            figures = [str(runs), str(feasible), f"{rank:.2f}", f"{overall[budget, solver]:.2f}"]
            rows.append([str(budget), solver, *figures])
    header = ["Evaluations", "Solver", "Runs", "Problems feasible", "Mean rank", "Across budgets"]
    print_table(f"CEC 2017 at D = {dimension}: the median runs on {len(study.problems)} problems", header, rows)
