"""Every constraint, and every bound that the design rests on, each with its price."""

from dataclasses import replace

import numpy as np

from ude3.engine.arrays import Bools
from ude3.insight.analysis.binding import IN_DOUBT, among_steps, confirmed
from ude3.insight.analysis.evidence import CONSTRAINTS, Evidence
from ude3.insight.analysis.near.models import NearModels, Unsupported
from ude3.insight.analysis.near.prices import IN_STEPS, VAGUE, Price, Prices, prices
from ude3.insight.analysis.replies import Limit, Side, figure
from ude3.insight.inspection.scales import positions
from ude3.insight.room import is_clear_of
from ude3.problem.criteria import Constraint

TOUCHING = 1e-4  # as room
HELD = "It moves in steps, so the best design changes in jumps and not at a rate."
NEVER_LEFT = "Every trial keeps it exactly, so none shows what another value would bring."
CROWDED = f"More than {CONSTRAINTS} constraints are at their limits, which is too many to tell apart."


def describe(evidence: Evidence, near: NearModels | Unsupported) -> tuple[list[Limit], list[Limit], str | None]:
    """The limits; the trades against any further objectives; and why there is no price at all, if so."""
    problem = evidence.whole_problem
    try:
        found = _prices(evidence, near)
        limits = [*_constraints(evidence, found), *_bounds(evidence, found)]
    except Unsupported as reason:
        found = Prices([], [], {}, str(reason))
        limits = [*_constraints(evidence, found), *_bounds(evidence, found)]
    why, were_expected = found.why, any(price.binding for price in (*found.constraints, *found.bounds.values()))
    if were_expected and not (why or found.objectives or any(limit["binding"] for limit in limits)):
        why = IN_DOUBT  # rough models are no ground for saying that nothing holds the design back

    trades = []
    for at, (name, sign) in enumerate(zip(problem.objective_names[1:], problem.signs[1:], strict=True)):
        price = found.objectives[at] if found.objectives else Price(True, True, why=why)
        value = float(evidence.objectives[1 + at])
        trades.append(_limit(name, "max" if sign > 0 else "min", value, value, 0.0, price))
    return limits, trades, why


def unknown(constraint: Constraint, why: str) -> Limit:
    return _constraint(constraint, None, None, Price(constraint.max is not None, False, why=why))


def _prices(evidence: Evidence, near: NearModels | Unsupported) -> Prices:
    problem = evidence.whole_problem
    if (np.delete(evidence.room.share, evidence.kept) <= TOUCHING).any():
        raise Unsupported(CROWDED)
    if problem.outside(evidence.design[None]).any():
        raise Unsupported("This design is outside the variables' ranges, so nothing has a price there.")
    if problem.limits.violation(evidence.constraints) > 0 and not problem.definition.noisy:
        raise Unsupported("This design breaks a limit, and only a design that keeps them all has prices.")
    if (evidence.box.is_choice | ~evidence.box.free).all():
        raise Unsupported(IN_STEPS)
    if isinstance(near, Unsupported):
        raise near
    return prices(near)


def _constraints(evidence: Evidence, found: Prices) -> list[Limit]:
    problem, why, limits = evidence.whole_problem, found.why, []
    modelled = dict(zip(evidence.kept.tolist(), found.constraints, strict=False))
    blocking = evidence.kept[_blocking(evidence)] if why == IN_STEPS else ()
    for at, constraint in enumerate(problem.definition.constraints):
        upper, room = bool(evidence.room.is_upper[at]), float(evidence.room.share[at])
        clearance, is_near = float(evidence.room.clearance[at]), bool(evidence.room.is_near[at])
        if why == IN_STEPS:
            price = among_steps(upper, clearance, is_near, at in blocking, why)
        elif at in modelled:
            is_nearer = modelled[at].upper == upper or constraint.is_equality
            price = confirmed(modelled[at], clearance if is_nearer else np.inf, problem.definition.noisy)
        else:
            price = Price(upper, False, why=why) if why else Price(upper, False, 0.0, 0.0)
        if not price.binding:  # a design that is at a limit is said to be so, even if that costs nothing
            price = replace(price, upper=upper, binding=is_near)
        if price.why == VAGUE and constraint.equals is not None and problem.formulas.known[len(problem.signs) + at]:
            price = replace(price, why=NEVER_LEFT)
        limits.append(_constraint(constraint, figure(evidence.constraints[at]), figure(room), price))
    return limits


def _blocking(evidence: Evidence) -> Bools:
    """For each modelled constraint, whether it alone rules out a better result."""
    problem, values = evidence.problem, evidence.values
    count = len(problem.signs)
    breaks = problem.limits.excess(values[:, count : count + len(problem.constraint_names)]) > 0
    is_better = (problem.signs * (values[:, :count] - values[0, :count]) < 0).all(axis=1)
    rivals = is_better & (breaks.sum(axis=1) == 1) & ~problem.outside(evidence.x).any(axis=1)
    return np.asarray(breaks[rivals].any(axis=0))


def _bounds(evidence: Evidence, found: Prices) -> list[Limit]:
    """Those that bind. A bound's room is a share of the range, on the variable's own scale."""
    box, definition, limits = evidence.box, evidence.problem.definition, []
    for column in np.flatnonzero(box.free & ~box.is_choice).tolist():
        variable, value = definition.variables[column], float(evidence.design[column])
        position = float(positions(variable, np.array(value)))
        upper, room = position > 0.5, min(position, 1 - position)
        end, width = float((box.high if upper else box.low)[column]), box.high[column] - box.low[column]
        claim = found.bounds.get(column) or Price(upper, room <= TOUCHING, why=found.why or HELD)
        is_credible = claim.upper == upper and (claim.is_sharp or room < 0 or not is_clear_of(end, value, width))
        if is_credible and (price := confirmed(claim, room, definition.noisy)).binding:
            limits.append(_limit(variable.name, "high" if upper else "low", end, value, figure(room), price))
    return limits


def _constraint(constraint: Constraint, value: float | None, room: float | None, price: Price) -> Limit:
    side: Side = "equals" if constraint.equals is not None else "max" if price.upper else "min"
    if getattr(constraint, side) is None:  # its value is unknown, and so is which limit is nearer
        side = "max" if constraint.min is None else "min"
    return _limit(constraint.name, side, getattr(constraint, side), value, room, price)


def _limit(name: str, side: Side, limit: float, value: float | None, room: float | None, price: Price) -> Limit:
    described: Limit = {
        "name": name,
        "side": side,
        "limit": limit,
        "value": value,
        "room": room,
        "binding": bool(price.binding),
        "price": price.price,
        "error": price.error,
    }
    if price.why:
        described["why"] = price.why
    return described
