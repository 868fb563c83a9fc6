"""Seeded families of problems, whose best design is known by construction.

Most plant the optimum at the origin of hidden coordinates, in which the problem is convex and the objective's slope
balances those of the binding constraints. A one-to-one map from the box to those coordinates keeps it the best.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks.problem import EQUALITY_TOLERANCE, Floats, Problem

Planted = tuple[Problem, Floats]  # with its best design
Rng = np.random.Generator
NO_EQUALITIES = np.empty(0)


def _box(size: int, rng: Rng) -> tuple[Floats, Floats, Floats]:
    """Bounds in unlike units, and a design between them."""
    width = 10 ** rng.uniform(-2, 3, size)
    low = width * rng.uniform(-0.5, 1, size)
    return low, low + width, low + width * rng.uniform(0.15, 0.85, size)


def _rotation(size: int, rng: Rng) -> Floats:
    return np.linalg.qr(rng.normal(size=(size, size)))[0]


def _directions(count: int, size: int, rng: Rng) -> Floats:
    rows = rng.normal(size=(count, size))
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def _bowl(size: int, rng: Rng, condition: float) -> Callable[[Floats], Floats]:
    """Convex, lopsided and not quadratic, with its least value 0 at the origin."""
    turn, weights = _rotation(size, rng), np.geomspace(1, 1 / condition, size)
    return lambda z: (np.expm1(2 * z @ turn) - 2 * z @ turn) @ weights


def _bent(low: Floats, high: Floats, best: Floats, bend: float, rng: Rng) -> Callable[[Floats], Floats]:
    """Hidden coordinates. Each is shifted by a wave in the earlier ones, so the map can be undone."""
    earlier = np.triu(rng.normal(size=(len(low),) * 2), 1) * 3 / np.sqrt(np.arange(len(low)) + 1)
    phase = rng.uniform(0, 2 * np.pi, len(low))

    def hidden(x: Floats) -> Floats:
        unit = (x - best) / (high - low)
        return unit + bend * (np.sin(unit @ earlier + phase) - np.sin(phase))

    return hidden


def rotated(size: int, rng: Rng) -> Planted:
    """An ill-conditioned bowl under curved limits, of which half bind."""
    low, high, best = _box(size, rng)
    binding = max(min(size // 3, 6), 1)
    bowl, normals = _bowl(size, rng, condition=100), _directions(2 * binding, size, rng)
    slack = np.r_[np.zeros(binding), rng.uniform(0.05, 0.3, binding)]
    slope = -rng.uniform(0.3, 1, binding) @ normals[:binding]
    curvature, units = rng.uniform(0, 4 / size, (size, 2 * binding)), 10 ** rng.uniform(-2, 4, 2 * binding)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        z = (x - best) / (high - low)
        return 50 * (1 + z @ slope + bowl(z)), units * (np.expm1(z @ normals.T) + z**2 @ curvature - slack)

    return Problem(low, high, evaluate, 2 * binding, NO_EQUALITIES), best


def power_laws(size: int, rng: Rng) -> Planted:
    """A geometric program: sums of products of powers, over ranges of two to four decades."""
    decades, low = rng.uniform(2, 4, size), 10 ** rng.uniform(-3, 1, size)
    best = low * 10 ** (decades * rng.uniform(0.15, 0.85, size))
    count, binding = size, size // 2
    few = rng.permuted(np.broadcast_to(np.arange(size) < 3, (count, 2, size)), axis=2)
    powers = few * rng.choice([-1, 1], few.shape) * rng.uniform(0.3, 2, few.shape)
    shares = rng.dirichlet([1, 1], count) * np.r_[np.ones(binding), rng.uniform(0.2, 0.8, count - binding)][:, None]
    slope = -rng.uniform(0.1, 0.4, binding) @ np.einsum("ct,ctv->cv", shares, powers)[:binding]
    # Each variable has a rising and a falling cost, weighted to give that slope.
    rise, fall = rng.uniform(0.5, 1.5, (2, size))
    rising, falling = (np.maximum(slope, 0) + 0.03) / rise, (np.maximum(-slope, 0) + 0.03) / fall

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        ratio = x / best
        terms = shares * np.exp(np.einsum("nv,ctv->nct", np.log(ratio), powers))
        return 1000 * (ratio**rise @ rising + ratio**-fall @ falling), terms.sum(axis=2) - 1

    return Problem(low, low * 10**decades, evaluate, count, NO_EQUALITIES), best


def thin_valley(size: int, rng: Rng) -> Planted:
    """Pairs of limits leave a winding corridor, 1% of the box wide in all but two or three directions."""
    low, high, best = _box(size, rng)
    pairs = size - 2 - size // 8
    hidden, bowl, normals = _bent(low, high, best, 0.12, rng), _bowl(size, rng, 10), _directions(pairs, size, rng)
    slope, units = -rng.uniform(0.2, 1, pairs) @ normals, 10 ** rng.uniform(-1, 3, 2 * pairs)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        across = (z := hidden(x)) @ normals.T
        return 7 * (1 + z @ slope + 3 * bowl(z)), units * np.hstack([np.expm1(across), -across - 0.01])

    return Problem(low, high, evaluate, 2 * pairs, NO_EQUALITIES), best


def balances(size: int, rng: Rng) -> Planted:
    """Curved equalities that leave two degrees of freedom, on scales four decades apart."""
    low, high, best = _box(size, rng)
    count = size - 2
    hidden, bowl, normals = _bent(low, high, best, 0.15, rng), _bowl(size, rng, 10), _directions(count, size, rng)
    slope, growth = rng.normal(0, 0.3, count) @ normals, _directions(count, size, rng)
    units = rng.permutation(np.geomspace(1, 1e4, count))

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        z = hidden(x)
        return 300 * (1 + z @ slope + 2 * bowl(z)), units * (z @ normals.T) * np.exp(z @ growth.T)

    return Problem(low, high, evaluate, 0, np.full(count, EQUALITY_TOLERANCE)), best


def lattice(size: int, rng: Rng) -> Planted:
    """Integers from 1 to 12, in coupled groups of three, whose cost rises as three shared loads fall.

    The planted design has the least cost plus priced loads, group by group, and the limits are its own loads. So no
    design within them costs less (Everett, 1963).
    """
    groups = size // 3
    costs, pulls = rng.uniform(0.5, 2, (groups, 3)), rng.uniform(0, 0.15, groups)
    demands, powers = rng.lognormal(2.2, 0.8, (groups, 3, 3)), rng.uniform(0.7, 1.5, (groups, 3))

    def by_group(k: Floats) -> tuple[Floats, Floats]:
        cost = (costs * k**1.2).sum(axis=2) + pulls * (k[..., 0] + k[..., 1] - 2 * k[..., 2]) ** 2
        return cost, np.einsum("ngv,gvl->ngl", k**-powers, demands)

    every = np.indices((12, 12, 12)).reshape(3, -1).T + 1.0
    cost, loads = by_group(np.repeat(every[:, None], groups, axis=1))
    best = every[(cost + loads @ rng.uniform(1, 3, 3)).argmin(axis=0)].ravel()
    limits = by_group(best.reshape(1, groups, 3))[1].sum(axis=1) + 1e-9

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        cost, loads = by_group(x.reshape(len(x), groups, 3))
        return cost.sum(axis=1), loads.sum(axis=1) - limits

    return Problem(np.ones(size), np.full(size, 12.0), evaluate, 3, NO_EQUALITIES, frozenset(range(size))), best


def tied(size: int, rng: Rng) -> Planted:
    """Four integers move the best place of the reals, so a change of one pays only once the reals have followed."""
    reals, centre = rotated(size - 4, rng)
    middle, turn = rng.uniform(2, 7, 4), _rotation(4, rng) * np.geomspace(0.05, 0.3, 4)
    drift = rng.normal(0, 0.04, (4, size - 4)) * (reals.high - reals.low)

    def surcharge(k: Floats) -> Floats:
        return 1 + (((k - middle) @ turn) ** 2).sum(axis=1)

    every = np.indices((10,) * 4).reshape(4, -1).T.astype(float)
    best = every[surcharge(every).argmin()]

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        objective, constraints = reals.evaluate(x[:, 4:] - (x[:, :4] - best) @ drift)
        return objective * surcharge(x[:, :4]), constraints

    low, high = np.r_[np.zeros(4), reals.low], np.r_[np.full(4, 9), reals.high]
    return replace(reals, low=low, high=high, evaluate=evaluate, integers=frozenset(range(4))), np.r_[best, centre]


def jumps(size: int, rng: Rng) -> Planted:
    """The cost jumps at planes that pass near the best design, and a further output has a pole, as at a resonance."""
    smooth, best = rotated(size, rng)
    normals, distances, heights = _directions(5, size, rng), rng.uniform(0.005, 0.1, 5), 10 ** rng.uniform(0.7, 2.5, 5)
    mode = _directions(1, size, rng)[0]

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        objective, constraints = smooth.evaluate(x)
        z = (x - best) / (smooth.high - smooth.low)
        response = 0.1 / abs(z @ mode - 0.1)  # 1 at the best design
        objective = objective + (z @ normals.T > distances) @ heights + (response - 1) ** 2
        return objective, np.column_stack([constraints, response - 1.5])

    return replace(smooth, evaluate=evaluate, inequalities=smooth.inequalities + 1), best


def basins(size: int, rng: Rng) -> Planted:
    """Waves on the cost make several local optima."""
    smooth, best = rotated(size, rng)
    waves = _rotation(size, rng) * rng.uniform(10, 20, size)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        objective, constraints = smooth.evaluate(x)
        return objective + 4 * (1 - np.cos((x - best) / (smooth.high - smooth.low) @ waves)).sum(axis=1), constraints

    return replace(smooth, evaluate=evaluate), best


FAMILIES = {
    family.__name__.replace("_", "-"): family
    for family in (rotated, power_laws, thin_valley, balances, lattice, tied, jumps, basins)
}


def load(name: str) -> Planted:
    """A name such as `rotated-30` gives the family and the number of variables, and is also the seed."""
    family, _, size = name.rpartition("-")
    return FAMILIES[family](int(size), np.random.default_rng(list(name.encode())))
