"""Every constraint, and every bound that the design rests on, each with its price."""

from dataclasses import replace

import numpy as np

from ude3.engine.arrays import Bools
from ude3.insight.analysis.evidence import CONSTRAINTS, Evidence, margins
from ude3.insight.analysis.near.models import NearModels, Unsupported
from ude3.insight.analysis.near.prices import IN_STEPS, VAGUE, Price, Prices, prices
from ude3.insight.analysis.replies import Limit, Side, figure
from ude3.problem.criteria import Constraint

TOUCHING = 1e-4  # of a quantity's spread, or of a variable's range
HELD = "It moves in steps, so the best design changes in jumps and not at a rate."
NEVER_LEFT = "Every trial keeps it exactly, so none shows what another value would bring."
CROWDED = f"More than {CONSTRAINTS} constraints are at their limits, which is too many to tell apart."


def describe(evidence: Evidence, near: NearModels | Unsupported) -> tuple[list[Limit], list[Limit], str | None]:
    """The limits; the trades against any further objectives; and why there is no price at all, if so."""
    problem = evidence.whole_problem
    above, below = margins(problem, evidence.constraints)
    is_close = np.minimum(above, below) <= TOUCHING * evidence.spreads
    try:
        if np.delete(is_close, evidence.kept).any():
            raise Unsupported(CROWDED)
        found = _prices(evidence, near)
        why = found.why
    except Unsupported as reason:
        found, why = Prices([], [], {}), str(reason)

    known = dict(zip(evidence.kept.tolist(), found.constraints, strict=False))
    if why == IN_STEPS:
        is_close[evidence.kept] |= _blocking(evidence)
    limits = []
    for at, constraint in enumerate(problem.definition.constraints):
        upper = bool(below[at] < above[at])
        is_slack = not why or (why == IN_STEPS and not is_close[at])
        price = known.get(at) or (Price(upper, False, 0.0, 0.0) if is_slack else Price(upper, is_close[at], why=why))
        if price.why == VAGUE and constraint.equals is not None and problem.formulas.known[len(problem.signs) + at]:
            price = replace(price, why=NEVER_LEFT)
        limits.append(_constraint(constraint, figure(evidence.constraints[at]), price))

    trades = []
    for at, (name, sign) in enumerate(zip(problem.objective_names[1:], problem.signs[1:], strict=True)):
        price = found.objectives[at] if found.objectives else Price(True, True, why=why)
        value = float(evidence.objectives[1 + at])
        trades.append(_limit(name, "max" if sign > 0 else "min", value, value, price))
    return [*limits, *_bounds(evidence, found, why)], trades, why


def unknown(constraint: Constraint, why: str) -> Limit:
    return _constraint(constraint, None, Price(constraint.max is not None, False, why=why))


def _prices(evidence: Evidence, near: NearModels | Unsupported) -> Prices:
    problem = evidence.whole_problem
    if problem.outside(evidence.design[None]).any():
        raise Unsupported("This design is outside the variables' ranges, so nothing has a price there.")
    if problem.limits.violation(evidence.constraints) > 0 and not problem.definition.noisy:
        raise Unsupported("This design breaks a limit, and only a design that keeps them all has prices.")
    if (evidence.box.is_choice | ~evidence.box.free).all():
        raise Unsupported(IN_STEPS)
    if isinstance(near, Unsupported):
        raise near
    return prices(near)


def _blocking(evidence: Evidence) -> Bools:
    """In steps, no limit is quite reached. One binds if it alone rules out a better result."""
    problem, values = evidence.problem, evidence.values
    count = len(problem.signs)
    breaks = problem.limits.excess(values[:, count : count + len(problem.constraint_names)]) > 0
    is_better = (problem.signs * (values[:, :count] - values[0, :count]) < 0).all(axis=1)
    rivals = is_better & (breaks.sum(axis=1) == 1) & ~problem.outside(evidence.x).any(axis=1)
    return np.asarray(breaks[rivals].any(axis=0))


def _bounds(evidence: Evidence, found: Prices, why: str | None) -> list[Limit]:
    box, limits = evidence.box, []
    for column in np.flatnonzero(box.free & ~box.is_choice).tolist():
        ends = np.array([box.low[column], box.high[column], evidence.design[column]])
        low, high, value = np.log(ends) if box.is_log[column] else ends
        is_close = min(value - low, high - value) <= TOUCHING * (high - low)
        price = found.bounds.get(column) or Price(bool(high - value < value - low), is_close, why=why or HELD)
        if price.binding:
            name, side = evidence.problem.variable_names[column], "high" if price.upper else "low"
            limits.append(_limit(name, side, float(ends[int(price.upper)]), float(ends[2]), price))  # type: ignore[arg-type]
    return limits


def _constraint(constraint: Constraint, value: float | None, price: Price) -> Limit:
    side: Side = "equals" if constraint.equals is not None else "max" if price.upper else "min"
    if getattr(constraint, side) is None:  # its value is unknown, and so is which limit is nearer
        side = "max" if constraint.min is None else "min"
    return _limit(constraint.name, side, getattr(constraint, side), value, price)


def _limit(name: str, side: Side, limit: float, value: float | None, price: Price) -> Limit:
    described: Limit = {
        "name": name,
        "side": side,
        "limit": limit,
        "value": value,
        "binding": bool(price.binding),
        "price": price.price,
        "error": price.error,
    }
    if price.why:
        described["why"] = price.why
    return described
