"""Search each problem, analyse its results, and compare the figures with the right ones."""

import time
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import typer

from benchmarks import cli, runs
from benchmarks.analysis import truth
from benchmarks.analysis.cases import FLAWS, Case
from benchmarks.analysis.problems import SEEN
from benchmarks.analysis.unseen import UNSEEN
from ude3.insight.analysis.explanation import Explanation
from ude3.insight.analysis.predictions import predict
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem

CASES = SEEN | UNSEEN
NEW_DESIGNS = 400
TRUTHS_ERROR = 0.005  # the right shares are sampled too
COLUMNS = {  # each is a list of verdicts
    "priced": "Prices given",
    "close": "within 10%",
    "honest": "within 2 errors",
    "slack": "Slack at 0",
    "shared": "Shares given",
    "right": "all within 0.05",
    "owned": "within 2 errors",
    "covered": "Predictions within 2 errors",
}


@dataclass(frozen=True)
class Search:
    name: str
    seed: int
    flaw: str

    @property
    def key(self) -> str:
        return f"analysis/{self.name}-{self.flaw}-{self.seed}"

    def execute(self) -> runs.Record:
        case = CASES[self.name]
        found = case.search(self.seed, self.flaw)
        prices = truth.prices(case, np.array(found["x"][found["best"]])) if case.limits else {}
        return found | {"prices": prices, "shares": truth.shares(case).tolist()}


def judge(search: Search, record: runs.Record) -> dict[str, list[Any]]:
    """A figure that is withheld counts as a miss in `close` and `right`, and not at all in `honest` and `owned`."""
    case, started = CASES[search.name], time.process_time()
    problem = Problem(Definition.parse(case.definition(search.seed, search.flaw)))
    explanation = Explanation(problem, np.array(record["x"]), np.array(record["outputs"]), record["best"])
    analysis = explanation.analysis
    verdicts: dict[str, list[Any]] = {key: [] for key in COLUMNS} | {"seconds": [time.process_time() - started]}

    listed = {limit["name"]: limit for limit in analysis["limits"]}
    for name in listed.keys() | record["prices"].keys() if case.limits else ():
        right, limit = record["prices"].get(name, 0), listed.get(name)
        price, error = (limit["price"], limit["error"]) if limit else (0, 0)
        if right == 0:
            verdicts["slack"].append(price == 0)
        elif right is not None:
            verdicts["priced"].append(price is not None)
            verdicts["close"].append(price is not None and abs(price - right) <= 0.1 * abs(right))
            verdicts["honest"] += [] if price is None or error is None else [abs(price - right) <= 2 * error]
    for output, shares in zip(analysis["outputs"].values(), record["shares"], strict=True):
        given = output["importance"]
        verdicts["shared"].append(given is not None)
        misses = abs(np.subtract([*given.values()], shares)) if given else np.ones(1)
        verdicts["right"].append(misses.max() <= 0.05)
        errors = np.array([*(output["importance_errors"] or {}).values()])
        verdicts["owned"] += [(misses <= np.maximum(2 * errors, TRUTHS_ERROR)).all()] if given else []
    return verdicts | {"covered": _covered(case, explanation)}


def _covered(case: Case, explanation: Explanation) -> list[bool]:
    x = case.from_unit(np.random.default_rng(0).random((NEW_DESIGNS, len(case.bounds))))
    predictions = predict(explanation, x.tolist())
    values = np.array([[*each["outputs"].values()] for each in predictions], dtype=float)
    errors = np.array([[*each["errors"].values()] for each in predictions], dtype=float)
    return list((abs(values - case.evaluate(x)) <= 2 * errors).ravel())


def _row(name: str, judged: list[dict[str, list[Any]]]) -> list[str]:
    pooled = {key: [verdict for each in judged for verdict in each[key]] for key in [*COLUMNS, "seconds"]}
    counts = [f"{sum(pooled[key])}/{len(pooled[key])}" if pooled[key] else "" for key in COLUMNS if key != "covered"]
    return [name, *counts, f"{np.mean(pooled['covered']):.0%}", f"{max(pooled['seconds']):.1f}"]


def main(
    problems: cli.Problems = None,
    seeds: Annotated[int, typer.Option(min=1)] = 2,
    flaw: Annotated[str, typer.Option(help=f"What the outputs suffer: {', '.join(FLAWS)}.")] = "exact",
    jobs: cli.Jobs = 1,
    redo: cli.Redo = False,
    results: cli.Results = runs.RESULTS,
) -> None:
    """Measure how true the prices, the shares of importance and the errors of predictions are."""
    names, [flaw] = cli.choose(problems, CASES, "--problems"), cli.choose(flaw, FLAWS, "--flaw")
    searches = [Search(name, seed, flaw) for name in names for seed in range(11, 11 + seeds)]
    records = runs.complete(searches, results, jobs=jobs, redo=lambda _: redo)
    judged = {name: [judge(each, records[each.key]) for each in searches if each.name == name] for name in names}
    rows = [_row(name, judged[name]) for name in names]
    for title, group in (("All seen", SEEN), ("All unseen", UNSEEN)):
        if pooled := [each for name in names if name in group for each in judged[name]]:
            rows.append(_row(title, pooled))
    cli.print_table(f"Outputs: {flaw}. Seeds: {seeds}.", ["Problem", *COLUMNS.values(), "CPU s"], rows)


if __name__ == "__main__":
    typer.run(main)
