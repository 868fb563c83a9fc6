"""A clean problem made awkward in one of the ways that real simulators are. Its optimum stays in reach."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks.problem import Floats, Problem

NOISE = 0.01
FAILING_SHARE = 1 / 3
INTEGER_STEPS = 20
UNITS = (1e3, 1e-3)
DIGITS = 4
RIPPLE, RIPPLE_WAVES = 0.003, 300  # radians across the box
SENTINEL = 1e20


def noisy(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """Every output is off by a normal 1% of itself."""

    def blur(values: Floats) -> Floats:
        return values * rng.normal(1, NOISE, values.shape)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        objective, constraints = clean.evaluate(x)
        return blur(objective), blur(constraints)

    return replace(clean, evaluate=evaluate)


def failing(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """A plane at a random angle cuts off a third of the box, on the side away from the optimum."""
    centre = (clean.low + clean.high) / 2
    normal = rng.normal(size=clean.dimension) / (clean.high - clean.low)
    if (optimum - centre) @ normal > 0:
        normal = -normal
    sample = rng.uniform(clean.low, clean.high, (10_000, clean.dimension))
    edge = np.quantile(sample @ normal, 1 - FAILING_SHARE)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        objective, constraints = clean.evaluate(x)
        fails = x @ normal > edge
        return np.where(fails, np.nan, objective), np.where(fails[:, None], np.nan, constraints)

    return replace(clean, evaluate=evaluate)


def integer(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """Every second variable counts the steps of a grid that passes through the optimum."""
    if clean.discrete.any():
        return clean
    stepped = np.arange(clean.dimension) % 2 == 1
    step = (clean.high - clean.low) / INTEGER_STEPS
    below, above = np.floor((optimum - clean.low) / step), np.floor((clean.high - optimum) / step)

    def to_clean(x: Floats) -> Floats:
        return np.clip(np.where(stepped, optimum + (x - below) * step, x), clean.low, clean.high)

    return replace(
        clean,
        low=np.where(stepped, 0, clean.low),
        high=np.where(stepped, below + above, clean.high),
        evaluate=lambda x: clean.evaluate(to_clean(x)),
        integers=frozenset(np.flatnonzero(stepped).tolist()),
    )


def units(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """The constraints, with their tolerances, are in turn a thousand times larger and smaller."""
    factors = np.resize(rng.permutation(UNITS), clean.constraint_count)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        objective, constraints = clean.evaluate(x)
        return objective, constraints * factors

    tolerances = clean.tolerances * factors[clean.inequalities :]
    return replace(clean, evaluate=evaluate, tolerances=tolerances)


def digits(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """Every output is printed to four significant digits."""
    return _distorted(clean, lambda x, outputs: _printed(outputs, DIGITS))


def ripple(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """Every output is off by up to 0.3% of itself, in fine waves that are the same each time, as after remeshing."""
    waves = rng.normal(0, RIPPLE_WAVES, (clean.dimension, 1 + clean.constraint_count))
    phases = rng.uniform(0, 2 * np.pi, waves.shape[1])
    return _distorted(
        clean, lambda x, outputs: outputs * (1 + RIPPLE * np.sin(x / (clean.high - clean.low) @ waves + phases))
    )


def sentinel(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """Past one limit every output is 1e20. It is the inequality that cuts off nearest to a third of the box."""
    if not clean.inequalities:
        return clean
    broken = (_sampled_constraints(clean, rng)[:, : clean.inequalities] > 0).mean(axis=0)
    column = 1 + np.argmin(abs(broken - FAILING_SHARE) + (broken == 0))
    return _distorted(clean, lambda x, outputs: np.where(outputs[:, [column]] > 0, SENTINEL, outputs))


def noisy_limits(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """As `noisy`, but the noise of a constraint does not vanish on its limit."""
    return noisy(with_limits(clean, optimum, rng), optimum, rng)


def digits_limits(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """As `digits`, but a constraint gains no further decimals near its limit."""
    return digits(with_limits(clean, optimum, rng), optimum, rng)


def with_limits(clean: Problem, optimum: Floats, rng: np.random.Generator) -> Problem:
    """Each constraint as a simulator reports it: "stress ≤ 220" in place of "stress - 220 ≤ 0".

    The limit stands for the size of the constraint's terms. It is the root sum of squares of x · ∂g/∂x at the optimum,
    or the median of |g| over the box if that is less.
    """
    nudged = clean.evaluate(optimum * (1 + 1e-6 * np.eye(clean.dimension)))[1]
    terms = np.linalg.norm(nudged - clean.evaluate(optimum[np.newaxis])[1], axis=0) / 1e-6
    limits = _printed(np.fmin(terms, np.nanmedian(abs(_sampled_constraints(clean, rng)), axis=0)), 2)
    return replace(_distorted(clean, lambda x, outputs: outputs + np.r_[0, limits]), limits=limits)


def _distorted(clean: Problem, distort: Callable[[Floats, Floats], Floats]) -> Problem:
    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        outputs = distort(x, np.column_stack(clean.evaluate(x)))
        return outputs[:, 0], outputs[:, 1:]

    return replace(clean, evaluate=evaluate)


def _printed(values: Floats, count: int) -> Floats:
    return np.char.mod(f"%.{count}g", values).astype(float)


def _sampled_constraints(clean: Problem, rng: np.random.Generator) -> Floats:
    return clean.evaluate(clean.from_unit(rng.random((1000, clean.dimension))))[1]


VARIANTS = {
    variant.__name__.replace("_", "-"): variant
    for variant in (noisy, failing, integer, units, digits, ripple, sentinel, noisy_limits, digits_limits)
}
NOISY = ("noisy", "noisy-limits")
# Judged on the clean problem. Not so `digits-limits`: no solver can see past a limit by less than the last digit.
INEXACT = (*NOISY, "digits", "ripple")
