"""The report's tables, as rows of plain values. Long ones keep the rows that matter most."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ude3.insight.analysis.replies import Analysis, Limit, figure
from ude3.insight.analysis.sentences import number
from ude3.insight.estimates import Figure, figures
from ude3.insight.inspection import View
from ude3.insight.report.record import Record
from ude3.insight.report.summary import broken
from ude3.problem.criteria import Constraint
from ude3.problem.variables import Variable

ROWS, REASONS = 60, 30
RANKED_OUTPUTS, RANKED_VARIABLES = 12, 5


@dataclass(frozen=True)
class Table:
    rows: list[View]
    left_out: int


def objectives(record: Record) -> list[View]:
    rows = []
    found = [figures(record.problem, trial)[0] if trial else {} for trial in (record.start, record.status["best"])]
    for objective in record.problem.definition.all_objectives:
        (start, _), (best, error) = (each.get(objective.name, Figure(None)) for each in found)
        change = (best - start) / abs(start) if start and best is not None else math.nan
        row = {"start": start, "best": best, "error": error, "change": change if abs(change) < 1e4 else None}
        rows.append(vars(objective) | row)
    return rows


def variables(record: Record, analysis: Analysis) -> Table:
    definition, best = record.problem.definition, record.status["best"]
    resting = {limit["name"] for limit in analysis["limits"] if limit["side"] in ("low", "high")}
    starts = definition.starting_points[0] if definition.starting_points else [None] * len(definition.variables)
    rows = []
    for variable, start in zip(definition.variables, starts, strict=True):
        value = best["params"][variable.name] if best else None
        row = {"name": variable.name, "allowed": _allowed(variable), "start": start, "best": value}
        row |= {"is_choice": bool(variable.choices), "rests": variable.name in resting}
        rows.append(row | {"places": [_place(variable, each) for each in (start, value)]})
    return _shortened(rows, lambda row: (not row["is_choice"], not row["rests"]))


def limits(record: Record, analysis: Analysis) -> Table:
    """The constraints, and then the bounds that the design rests on."""
    constraints, start, best = record.problem.definition.constraints, record.start, record.status["best"]
    broken_now, broken_at_start = set(broken(record.problem, best) if best else ()), start["violated"] if start else ()
    rows = []
    for constraint, limit in zip(constraints, analysis["limits"], strict=False):
        name = constraint.name
        row = {
            "formula": constraint.formula,
            "allowed": _limited(constraint),
            "start": (start["constraints"] or {}).get(name) if start else None,
        }
        row |= {"broken": name in broken_now, "broken_at_start": name in broken_at_start}
        row |= {"margin": _margin(limit, constraint.tolerance), "tight": limit["binding"] or name in broken_now}
        rows.append({**limit, **row})
    for limit in analysis["limits"][len(constraints) :]:
        allowed = f"{'≤' if limit['side'] == 'high' else '≥'} {number(limit['limit'], 10)}"
        before = start["params"][limit["name"]] if start else None
        rows.append({**limit, "allowed": allowed, "start": before, "margin": _margin(limit), "tight": True})
    return _shortened(rows, lambda row: (not row.get("broken"), not row["tight"], row["room"] or 0))


def retractions(record: Record) -> Table:
    """The retracted trials by their reason, the latest first. `left_out` counts results."""
    groups = defaultdict(list)
    for trial_id, reason in record.retracted:
        groups[reason].append(str(trial_id))
    rows: list[View] = [{"reason": reason, "trials": ids} for reason, ids in groups.items()][:REASONS]
    return Table(rows, record.status["retracted"] - sum(len(row["trials"]) for row in rows))


def importance(analysis: Analysis) -> Table:
    """For the objective, and then the quantities whose limits bind, the variables with the largest shares."""
    binding = [limit["name"] for limit in (*analysis["trades"], *analysis["limits"]) if limit["binding"]]
    names = sorted(analysis["outputs"], key=lambda name: (name != analysis["objective"], name not in binding))
    rows = []
    for name in names[:RANKED_OUTPUTS]:
        output = analysis["outputs"][name]
        shares, errors = output["importance"] or {}, output["importance_errors"] or {}
        leaders = [each for each in sorted(shares, key=shares.__getitem__, reverse=True) if shares[each] >= 0.005]
        bars = [(each, shares[each], errors[each]) for each in leaders[:RANKED_VARIABLES]]
        rest = sum(shares[each] for each in leaders[RANKED_VARIABLES:])
        rows.append({"name": name, "fit": output["fit"], "bars": bars, "rest": rest, "why": output.get("why")})
    return Table(rows, len(names) - len(rows))


def _shortened(rows: list[View], rank: Callable[[View], Any]) -> Table:
    kept = sorted(sorted(range(len(rows)), key=lambda index: rank(rows[index]))[:ROWS])
    return Table([rows[index] for index in kept], len(rows) - len(kept))


def _allowed(variable: Variable) -> str:
    options = variable.labels or [number(value, 10) for value in sorted(variable.values or ())]
    if options:
        return ", ".join(options) if len(options) <= 6 else f"{options[0]} … {options[-1]} ({len(options)} in all)"
    low, high = number(variable.low or 0, 10), number(variable.high or 0, 10)
    notes = [f"by {number(variable.step, 10)}" if variable.step else "whole" * variable.integer, "log" * variable.log]
    return f"fixed at {low}" if low == high else ", ".join(filter(None, [f"{low} to {high}", *notes]))


def _place(variable: Variable, value: Any) -> float | None:
    """From 0 to 100 along the variable's range."""
    ends = variable.values or [variable.low or 0, variable.high or 0]
    if variable.choices or value is None or not min(ends) <= value <= max(ends) or min(ends) == max(ends):
        return None
    low, high, at = (np.log if variable.log else np.array)([min(ends), max(ends), value])
    return round(float(100 * (at - low) / (high - low)), 1)


def _limited(constraint: Constraint) -> str:
    if constraint.equals is not None:
        return f"= {number(constraint.equals, 10)} ± {number(constraint.tolerance or 0)}"
    sides = (("≥", constraint.min), ("≤", constraint.max))
    return ", ".join(f"{sign} {number(limit, 10)}" for sign, limit in sides if limit is not None)


def _margin(limit: Limit, tolerance: float | None = None) -> float | None:
    """What is left, in the limit's own units. An equality has what is left of its tolerance."""
    if limit["value"] is None:
        return None
    above = limit["value"] - limit["limit"]
    if limit["side"] == "equals":
        return figure((tolerance or 0) - abs(above))
    return figure(-above if limit["side"] in ("max", "high") else above)
