"""The analysis in words. The command line, the dashboard and the report all show these."""

import math

import numpy as np

from ude3.insight.analysis.binding import IN_DOUBT, OVERRULED, RULES_OUT
from ude3.insight.analysis.evidence import Evidence, spread
from ude3.insight.analysis.near.prices import FAILING, UNSETTLED
from ude3.insight.analysis.replies import Analysis, Limit

HIGHLIGHTS = 3
AT_LIMIT = 1e-3
_PLACES = {"max": "its limit", "min": "its limit", "equals": "", "low": "its lower bound", "high": "its upper bound"}


def add(analysis: Analysis, evidence: Evidence) -> None:
    """Gives each limit its sentence, and picks the few that matter most."""
    problem, objective = evidence.problem, analysis["objective"]
    spreads = dict(zip(evidence.names, spread(evidence.values).tolist(), strict=True))
    ranges = dict(zip(problem.variable_names, (evidence.box.high - evidence.box.low).tolist(), strict=True))
    ranked = []
    for is_trade, group in ((True, analysis["trades"]), (False, analysis["limits"])):
        for limit in group:
            usual = (ranges if limit["side"] in ("low", "high") else spreads).get(limit["name"], 0)
            size = abs(limit["limit"]) or usual / 10 or 1.0
            gain = _gain(limit, size, objective, float(problem.signs[0]))
            limit["says"] = _trade(limit, gain) if is_trade else _standing(limit, gain, why=analysis.get("why"))
            if gain:
                ranked.append((is_trade, abs(limit["price"] or 0) * size, limit["says"]))
    leaders = _leaders(analysis)
    dearest = [says for *_, says in sorted(ranked, reverse=True)]
    if analysis.get("why") in (FAILING, UNSETTLED, IN_DOUBT, OVERRULED):
        dearest = [analysis["why"]]
    elif not analysis.get("why") and not any(limit["binding"] for limit in (*analysis["limits"], *analysis["trades"])):
        dearest = ["No constraint and no bound holds this design back."]
    elif not dearest:
        dearest = [limit["says"] for limit in analysis["limits"] if limit["binding"] or limit.get("why") == RULES_OUT]
    analysis["highlights"] = dearest[: HIGHLIGHTS - len(leaders)] + leaders


def number(value: float, digits: int = 6) -> str:
    """Short, and without an exponent where that reads well."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    if 1e-5 <= abs(rounded) < 1e7 or not rounded:
        return np.format_float_positional(rounded, trim="-")
    return np.format_float_scientific(rounded, trim="-", exp_digits=1).replace("+", "")


def with_error(value: float, error: float) -> str:
    """To the error's first digit, or its second if the first is 1."""
    if not (error > 0 and value):
        return number(value, 4) + (f" ± {number(error, 1)}" if error else "")
    last = math.floor(math.log10(error / 1.95))
    if last < -7 or max(abs(value), error) >= 1e9:
        digits = max(math.floor(math.log10(abs(value))) - last, 0)
        return f"{value:.{min(digits, 6)}e} ± {error:.1g}"
    return " ± ".join(f"{round(each, -last) + 0.0:.{max(-last, 0)}f}" for each in (value, error))


def _gain(limit: Limit, size: float, objective: str, sign: float) -> str | None:
    """What a step of about 1% of the limit would bring, as a clause. None unless it is clearly something."""
    price, error = limit["price"], limit["error"]
    if not price or error is None or abs(price) < 2 * error:
        return None
    unit = 10.0 ** math.floor(math.log10(size) - 1.5)
    way, amount = "more" if sign * price < 0 else "less", with_error(abs(price) * unit, error * unit)
    outcome = f"save {amount} of {objective}" if sign > 0 else f"add {amount} to {objective}"
    return f"each {number(unit)} {way} would {outcome}"


def _standing(limit: Limit, gain: str | None, why: str | None) -> str:
    """`why` is the reason that all limits share, and is said once elsewhere."""
    name, value, side, at = limit["name"], limit["value"], limit["side"], number(limit["limit"], 10)
    place = f"{_PLACES[side]} of {at}" if _PLACES[side] else at
    if value is None:
        return f"{name} has no value here."
    if not limit["binding"]:
        verdict = "; it does not bind" if limit["price"] == 0 else ""
        doubt = f" {limit['why']}" if limit.get("why", why) != why else ""
        return f"{name} is {number(value, 4)}, against {place}{verdict}.{doubt}"
    if side == "equals" or _is_at(limit, value):
        opening = f"{name} {'must equal' if side == 'equals' else 'is at'} {place}"
    else:
        expected = ", which the models expect to bind" * bool(limit["price"])
        opening = f"{name} is {number(value, 4)}, {'past' if (limit['room'] or 0) < 0 else 'against'} {place}{expected}"
    if limit["price"] is not None:
        return f"{opening}; {gain or 'moving it would gain next to nothing'}."
    return f"{opening}." if limit.get("why") == why else f"{opening}, but has no price. {limit.get('why')}"


def _is_at(limit: Limit, value: float) -> bool:
    """Whether the limit's own number may stand for the value."""
    is_alike = abs(value - limit["limit"]) <= AT_LIMIT * abs(limit["limit"])
    return abs(limit["room"] or 0) <= AT_LIMIT and (is_alike or not limit["limit"])


def _trade(limit: Limit, gain: str | None) -> str:
    opening = f"{limit['name']} is {number(limit['limit'], 4)} here"
    if limit["price"] is None:
        return f"{opening}; what it trades for is not known."
    return f"{opening}; along the front, {gain or 'giving some of it up would gain next to nothing'}."


def _leaders(analysis: Analysis) -> list[str]:
    """The variables that the objective depends on most, if a few of several stand out."""
    shares = analysis["outputs"][analysis["objective"]]["importance"] or {}
    if len(shares) < 2:
        return []
    leaders = sorted(shares, key=shares.__getitem__, reverse=True)[:3]
    if sum(map(shares.__getitem__, leaders)) < 0.5:
        return []
    parts = [f"{name} ({shares[name]:.0%})" for name in leaders if shares[name] >= 0.05 or name == leaders[0]]
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    return [f"Over the variables' whole ranges, {analysis['objective']} depends most on {listed}."]
