"""The paper's Table I, and the rule by which our runs match a row of it."""

import math
from collections.abc import Sequence
from enum import StrEnum
from statistics import fmean, stdev
from typing import NamedTuple

from benchmarks.problem import Outcome

DIMENSION = 30
EVALUATIONS_PER_VARIABLE = 20_000
RUNS = 25


class Row(NamedTuple):
    mean: float
    std: float
    feasible_percent: float
    violation: float  # The mean over runs and constraints.


class Verdict(StrEnum):
    BEATS = "beats"
    MATCHES = "matches"
    MISSES = "misses"


# From Trivedi and Chauhan, "UDE-III", arXiv:2410.03992.
TABLE = {
    "C01": Row(1.57e-28, 9.90e-29, 100, 0),
    "C02": Row(1.39e-28, 9.49e-29, 100, 0),
    "C03": Row(92.208, 56.503, 100, 0),
    "C04": Row(6.5149, 6.9208, 100, 0),
    "C05": Row(0.15946, 0.79732, 100, 0),
    "C06": Row(0, 0, 100, 0),
    "C07": Row(-673.22, 151.67, 100, 0),
    "C08": Row(-0.00028398, 4.92e-12, 100, 0),
    "C09": Row(-0.0026655, 0, 100, 0),
    "C10": Row(-0.00010284, 1.80e-14, 100, 0),
    "C11": Row(-197.96, 499.63, 28, 22.557),
    "C12": Row(3.9924, 0.022254, 100, 0),
    "C13": Row(0.47839, 1.3222, 100, 0),
    "C14": Row(1.4085, 4.35e-16, 100, 0),
    "C15": Row(2.3561, 1.44e-06, 100, 0),
    "C16": Row(0, 0, 100, 0),
    "C17": Row(0.68103, 0.44217, 0, 14.708),
    "C18": Row(36.548, 0.13941, 100, 0),
    "C19": Row(0, 0, 0, 21375),
    "C20": Row(1.8511, 0.28827, 100, 0),
    "C21": Row(9.2796, 8.5072, 100, 0),
    "C22": Row(25.558, 49.444, 100, 0),
    "C23": Row(1.4502, 0.044322, 100, 0),
    "C24": Row(2.3561, 1.08e-07, 100, 0),
    "C25": Row(0.25132, 1.2566, 100, 0),
    "C26": Row(0.68935, 0.26803, 0, 15.277),
    "C27": Row(37.699, 3.2411, 100, 0),
    "C28": Row(78.711, 15.935, 0, 21441),
}


def summarize(outcomes: Sequence[Outcome], constraint_count: int) -> Row:
    """The objective's figures are over the feasible runs, or over all if there are none."""
    feasible = [outcome for outcome in outcomes if outcome.feasible]
    objectives = [outcome.objective for outcome in feasible or outcomes]
    return Row(
        mean=fmean(objectives),
        std=stdev(objectives) if len(objectives) > 1 else math.nan,
        feasible_percent=100 * len(feasible) / len(outcomes),
        violation=fmean(outcome.violation for outcome in outcomes) / constraint_count,
    )


def verdict(ours: Row, runs: int, paper: Row) -> Verdict:
    """Feasibility decides first. Means then match within three standard errors and the table's rounding."""
    by_feasibility = _compare(-ours.feasible_percent, -paper.feasible_percent, 20)
    if by_feasibility != Verdict.MATCHES:
        return by_feasibility
    if paper.feasible_percent == 0:
        return _compare(ours.violation, paper.violation, 0.06 * paper.violation)
    if paper.feasible_percent < 100:
        # The paper's mean then mixes feasible and infeasible runs, and cannot be compared.
        return Verdict.MATCHES
    slack = 3 * paper.std * math.sqrt(1 / RUNS + 1 / runs) + 0.001 * abs(paper.mean) + 1e-8
    return _compare(ours.mean, paper.mean, slack)


def _compare(ours: float, paper: float, slack: float) -> Verdict:
    if abs(ours - paper) <= slack:
        return Verdict.MATCHES
    return Verdict.BEATS if ours < paper else Verdict.MISSES
