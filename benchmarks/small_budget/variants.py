"""A clean problem made awkward in one of the ways that real simulators are. Its optimum stays in reach."""

from dataclasses import replace

import numpy as np

from benchmarks.problem import Floats, Problem

NOISE = 0.01
FAILING_SHARE = 1 / 3
INTEGER_STEPS = 20
UNITS = (1e3, 1e-3)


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


VARIANTS = {variant.__name__: variant for variant in (noisy, failing, integer, units)}
