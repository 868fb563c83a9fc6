"""The right answers, from the problems' own functions. Nothing of the product is used here."""

import numpy as np
from scipy.optimize import minimize
from scipy.stats import qmc

from benchmarks.analysis.cases import Case
from benchmarks.problem import Floats

MOVE = 1e-4  # of a limit's scale


def shares(case: Case) -> Floats:
    """Total Sobol indices by Jansen's formula, scaled to sum to 1: (outputs, variables)."""
    count = len(case.bounds)
    first, second = np.hsplit(qmc.Sobol(2 * count, seed=1).random_base2(15), 2)
    base = case.evaluate(case.from_unit(first))
    mixed = (np.where(np.arange(count) == column, second, first) for column in range(count))
    totals = np.array([((case.evaluate(case.from_unit(each)) - base) ** 2).mean(axis=0) for each in mixed]).T
    return np.asarray(totals / totals.sum(axis=1, keepdims=True))


def prices(case: Case, start: Floats) -> dict[str, float | None]:
    """By moving each limit both ways, and solving again with SLSQP. None where the two ways disagree.

    The optimum is the one that SLSQP reaches from `start`. A bound is listed only if it has a price.
    """
    spans = [
        (each.get("min", each.get("equals", -np.inf)), each.get("max", each.get("equals", np.inf)))
        for each in case.limits
    ]
    limits = np.array([*spans, *case.bounds], float)
    optimum, least = _solve(case, limits, start)
    values, scales = _limited(case, optimum), _scales(case, optimum)[1:]
    names = [*(f"c{i}" for i in range(len(spans))), *(f"x{i}" for i in range(len(start)))]
    found: dict[str, float | None] = dict.fromkeys(names[: len(spans)], 0.0)
    for row in np.flatnonzero(abs(limits - values[:, None]).min(axis=1) < 1e-6 * scales):
        move = np.zeros_like(limits)
        move[row] = MOVE * scales[row]
        up, down = ((_solve(case, limits + way * move, optimum)[1] - least) / (way * move[row, 0]) for way in (1, -1))
        found[names[row]] = (up + down) / 2 if abs(up - down) < 0.05 * abs(up + down) else None
    return found


def _limited(case: Case, x: Floats) -> Floats:
    return np.concatenate([case.evaluate(x[None])[0, 1:], x])


def _scales(case: Case, x: Floats) -> Floats:
    """Of the objective, the constraints and the variables: how much each changes across the neighbourhood."""
    sizes = np.minimum(np.ptp(case.bounds, axis=1), np.where(x > 1e-3, x, np.inf))
    slopes = (case.evaluate(x + np.diag(1e-6 * sizes)) - case.evaluate(x[None])) / 1e-6
    return np.concatenate([np.linalg.norm(slopes, axis=0) + 1e-12, sizes])


def _solve(case: Case, limits: Floats, start: Floats) -> tuple[Floats, float]:
    count, scales, sign = len(start), _scales(case, start), -1 if case.goal == "maximize" else 1
    sizes, (low, high) = scales[-count:], limits[:-count].T
    equal = low == high

    def room(step: Floats) -> Floats:
        values = case.evaluate((start + step * sizes)[None])[0, 1:]
        return np.array([values - low, high - values]) / scales[1:-count]

    sides = np.isfinite([low, high]) & ~equal
    result = minimize(  # type: ignore[call-overload]
        lambda step: sign * case.evaluate((start + step * sizes)[None])[0, 0] / scales[0],
        np.zeros(count),
        method="SLSQP",
        jac="3-point",
        bounds=(limits[-count:] - start[:, None]) / sizes[:, None],
        constraints=[
            {"type": "ineq", "fun": lambda step: room(step)[sides]},
            {"type": "eq", "fun": lambda step: room(step)[0, equal]},
        ],
        options={"ftol": 1e-14, "maxiter": 300},
    )
    return start + result.x * sizes, float(sign * result.fun * scales[0])
