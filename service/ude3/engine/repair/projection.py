"""Newton's method onto the known constraints, for many points at once and with nothing rounded.

Each step is the shortest that would meet the constraints if they were linear. Lengths are shares of the box, and a
constraint is divided by its slope, so that neither the variables' units nor the formulas' matter.
"""

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.repair.known import Known

MOST_STEPS, MOST_PASSES = 40, 8
PATIENCE = 4  # steps that gain next to nothing, as happens at the kink of a `max`
MOST_CONSTRAINTS = 60  # that one step heeds, nearest to binding first
MOST_CELLS = 2_000_000  # in memory at once
MANY_GENES = 50  # beyond this, it pays to find out first which ones the formulas read
LENGTHS = np.array([0.02, 0.15, 0.5, 0.9, 1, 2, 4, 16])  # tried for each step; a steep formula needs the long ones
INSET = 1e-11  # how far inside an inequality to aim, so that rounding cannot undo the repair
THIN = 0.01  # an equality whose tolerance is less than this share of the box is aimed at in the middle
EXACT = 1e-17


@np.errstate(all="ignore")
def project(known: Known, genes: Floats, movable: Bools) -> Floats:
    """The nearest points that meet the constraints by moving these genes, or else the closest to doing so."""
    genes, columns = genes.copy(), np.flatnonzero(movable)
    if len(columns) > MANY_GENES and len(genes):
        columns = columns[_slopes(known, genes[:1], columns, 1)[1].any(axis=(0, 1))]
    page = max(MOST_CELLS // (known.cells * (len(columns) + len(LENGTHS))), 1)
    for start in range(0, len(genes) if len(columns) else 0, page):
        rows = np.arange(start, min(start + page, len(genes)))
        patience = np.full(len(genes), PATIENCE)
        for turn in range(MOST_STEPS):
            genes[rows], gained, goes_on = _step(known, genes[rows], columns, side=(-1) ** turn)
            patience[rows] -= ~gained
            if not len(rows := rows[goes_on & (patience[rows] > 0)]):
                break
    return genes


def _step(known: Known, genes: Floats, columns: Ints, side: int) -> tuple[Floats, Bools, Bools]:
    """The points after one step, which of them gained, and which have moved without arriving."""
    space, count = known.space, len(genes)
    least, most = space.snap(np.array([space.low, space.high]))[:, columns]
    width, here = (space.high - space.low)[columns], genes[:, columns]
    values, slopes = _slopes(known, genes, columns, side)
    steepness = np.hypot.reduce(slopes, axis=2, initial=0)
    steepness[~(steepness > 0)] = np.inf  # what these genes cannot change is left out
    floor, ceiling = _aims(known, values, steepness)
    step = _shortest(slopes / steepness[:, :, None], floor, ceiling, (least - here) / width, (most - here) / width)

    tried = np.repeat(genes[:, None], len(LENGTHS), axis=1)
    tried[:, :, columns] = (here[:, None] + LENGTHS[:, None] * (step * width)[:, None]).clip(least, most)
    change = (known.values(tried, relaxed=True) - values[:, None]) / steepness[:, None]
    change = np.where(np.isnan(values)[:, None], 0, change)
    misses = _miss(change, floor[:, None], ceiling[:, None])
    is_short = ((change < floor[:, None]) & (floor[:, None] > 0)) | (
        (change > ceiling[:, None]) & (ceiling[:, None] < 0)
    )
    overshot = (LENGTHS > 1) & ~np.logical_and.accumulate(is_short.any(axis=2), axis=1)
    misses[np.isnan(misses) | overshot] = np.inf
    best = (misses * (1 + 1e-6 * np.abs(LENGTHS - 1))).argmin(axis=1)  # of equals, the plain step
    before, after = _miss(np.zeros_like(floor), floor, ceiling), misses[np.arange(count), best]
    moved = np.where((after <= before)[:, None], tried[np.arange(count), best], genes)
    # Where the slope says that the limit lies beyond the box, as far from a pole, any gain is a good sign.
    gained = after < np.where(before > 1, 1, 0.995) * before
    return moved, gained, (after > EXACT) & (moved != genes).any(axis=1) & (gained | (after > INSET))


def _slopes(known: Known, genes: Floats, columns: Ints, side: int) -> tuple[Floats, Floats]:
    """Values (points, constraints) and their slopes (points, constraints, columns), by differences to one side."""
    space, here = known.space, genes[:, columns]
    low, high = space.low[columns], space.high[columns]
    nudge = side * np.maximum(1e-7 * np.abs(here).clip(1e-3 * (high - low), high - low), 8 * np.spacing(np.abs(here)))
    there = np.where((low <= here + nudge) & (here + nudge <= high), here + nudge, here - nudge)
    values, pages = known.values(genes, relaxed=True), []
    for page in np.array_split(np.arange(len(columns)), 1 + here.size * known.cells // MOST_CELLS):
        probes = np.repeat(genes[:, None], len(page), axis=1)
        probes[:, np.arange(len(page)), columns[page]] = there[:, page]
        pages.append(known.values(probes, relaxed=True) - values[:, None])
    slopes = np.concatenate(pages, axis=1) * ((high - low) / (there - here))[:, :, None]
    return values, np.where(np.isfinite(slopes), slopes, 0).transpose(0, 2, 1)


def _aims(known: Known, values: Floats, steepness: Floats) -> tuple[Floats, Floats]:
    """The least and the most that each point should move up each constraint's slope."""
    limits = known.limits
    half = (limits.high - limits.low) / 2 / steepness
    inset = np.minimum(INSET + 1e-15 * np.abs(values) / steepness, half)
    inset = np.where(known.is_equality & (half < THIN), half, inset)
    floor = (limits.low - (values - limits.target)) / steepness + inset
    ceiling = (limits.high - (values - limits.target)) / steepness - inset
    return np.where(np.isnan(floor), -np.inf, floor), np.where(np.isnan(ceiling), np.inf, ceiling)


def _shortest(slopes: Floats, floor: Floats, ceiling: Floats, back: Floats, ahead: Floats) -> Floats:
    """For each point the shortest step with `floor <= slopes @ step <= ceiling` and `back <= step <= ahead`.

    Each pass guesses which limits bind, and solves for their multipliers. The guesses may go round in a circle when
    the limits cannot all be met, so the best pass is kept.
    """
    heeded = np.argsort(np.minimum(-floor, ceiling), axis=1)[:, :MOST_CONSTRAINTS]
    floor, ceiling = np.take_along_axis(floor, heeded, 1), np.take_along_axis(ceiling, heeded, 1)
    slopes = np.take_along_axis(slopes, heeded[:, :, None], 1)
    multipliers, change, wish = np.zeros_like(floor), np.zeros_like(floor), np.zeros_like(back)
    best, least_miss = wish.copy(), np.full(len(wish), np.inf)
    for _ in range(MOST_PASSES):
        goal = (change - multipliers).clip(floor, ceiling)
        binds, step = goal != change - multipliers, wish.clip(back, ahead)
        is_free = (step == wish) | ~wish.any(axis=1, keepdims=True)
        rows = slopes * binds[:, :, None] * is_free[:, None]
        rest = binds * (goal - np.einsum("ncg,ng->nc", slopes, step * ~is_free))
        gram = rows @ rows.transpose(0, 2, 1)
        gram += np.eye(gram.shape[1]) * (1e-11 * gram + 1e-30)
        multipliers = np.linalg.solve(gram, rest[:, :, None])[:, :, 0]
        wish = np.einsum("ncg,nc->ng", slopes, multipliers)
        step = wish.clip(back, ahead)
        change = np.einsum("ncg,ng->nc", slopes, step)
        better = (miss := _miss(change, floor, ceiling)) < least_miss
        best[better], least_miss[better] = step[better], miss[better]
        if (least_miss <= 1e-9 * np.abs(best).max(axis=1)).all():
            break
    return best


def _miss(change: Floats, floor: Floats, ceiling: Floats) -> Floats:
    distance: Floats = np.linalg.norm(change - change.clip(floor, ceiling), axis=-1)
    return distance
