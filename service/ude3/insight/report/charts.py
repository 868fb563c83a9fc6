"""Charts, as places from 0 to 100 across and down. The page stretches those, so its text keeps its size."""

import math
from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight.analysis.sentences import number
from ude3.insight.report.record import Record

LARGEST = 1e300


@dataclass(frozen=True)
class Axis:
    name: str
    low: float
    high: float
    log: bool

    @classmethod
    def around(cls, name: str, values: Floats, may_log: bool = True) -> "Axis":
        low, high = float(values.min().clip(-LARGEST, LARGEST)), float(values.max().clip(-LARGEST, LARGEST))
        if log := may_log and low > 0 and high > 50 * low and float(np.median(values)) < 0.15 * high:
            low, high, name = math.log10(low), math.log10(high), f"{name}, on a log scale"
        margin = 0.04 * (high - low if high - low > 1e-9 * abs(high) + 1e-300 else max(abs(high), 1))
        return cls(name, low - margin, high + margin, log)

    def places(self, values: Floats) -> Floats:
        values = np.log10(values) if self.log else values
        return np.asarray((100 * ((values - self.low) / (self.high - self.low)).clip(0, 1)).round(2))

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """Round numbers, each with its place."""
        least = max((self.high - self.low) / 6, 1 if self.log else 0)
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        values = np.arange(math.ceil(self.low / step), math.floor(self.high / step) + 1, dtype=np.float64) * step
        values = 10 ** values.clip(max=300) if self.log else values
        return [(place, number(value, 10)) for place, value in zip(self.places(values), values, strict=True)]


@dataclass(frozen=True)
class Chart:
    across: Axis
    up: Axis
    path: str  # for a line, if it has one
    dots: list[tuple[float, float, str]]  # each with its kind: "member", "best" or "start"


def progress(record: Record) -> list[Chart]:
    """The best so far of each objective; or, while no result is feasible, the least violation."""
    problem, status = record.problem, record.status
    if len(problem.signs) > 1 and record.front_size:
        sample = record.sample
        verdicts = problem.judge(sample.x, sample.outputs)
        is_kept = verdicts.usable & (verdicts.violation == 0)
        bests = np.minimum.accumulate(verdicts.objectives[is_kept] * problem.signs) * problem.signs
        total = status["evaluations"] + status["imported"]
        curves = zip(problem.objective_names, bests.T, strict=True)
        return [_staircase("results", sample.sequence[is_kept] * 1.0, total, name, best) for name, best in curves]
    feasible = [step for step in record.improvements if step["feasible"]]
    steps, name = (feasible, problem.objective_names[0]) if feasible else (record.improvements, "violation")
    counts = np.array([step["evaluations"] for step in steps], dtype=float)
    values = np.array([step["objective"] if feasible else step["violation"] for step in steps], dtype=float)
    return (
        [_staircase("evaluations", counts, status["evaluations"], name, values)]
        if steps and status["evaluations"]
        else []
    )


def fronts(record: Record) -> list[Chart]:
    """Each further objective against the first."""
    names, points, kinds = record.problem.objective_names, [*record.front], ["member"] * len(record.front)
    for kind, trial in (("start", record.start), ("best", record.status["best"])):
        if trial and trial["objectives"] and None not in (values := [trial["objectives"][name] for name in names]):
            points.append(np.array(values))
            kinds.append(kind)
    charts = []
    for at, name in enumerate(names[1:] if record.front_size else (), start=1):
        first, other = np.array(points).T[[0, at]]
        across, up = Axis.around(names[0], first), Axis.around(name, other)
        dots = zip(across.places(first).tolist(), (100 - up.places(other)).round(2).tolist(), kinds, strict=True)
        charts.append(Chart(across, up, "", list(dots)))
    return charts


def _staircase(counted: str, counts: Floats, total: int, name: str, values: Floats) -> Chart:
    counts, values = np.append(counts, max(total, counts[-1])), np.append(values, values[-1])
    across, up = Axis.around(counted, np.append(counts, [0, 5]), may_log=False), Axis.around(name, values)
    xs, ys = across.places(counts).tolist(), (100 - up.places(values)).round(2).tolist()
    corners = "".join(f"H{x}V{y}" for x, y, before in zip(xs[1:], ys[1:], ys, strict=False) if y != before)
    return Chart(across, up, f"M{xs[0]} {ys[0]}{corners}H{xs[-1]}", [(xs[-1], ys[-1], "best")])
