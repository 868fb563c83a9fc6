"""Fitting a model.

Each output takes the frame, the trend and the scale that best predict the results nearest the centre when they are
left out. That is how a quadratic or a power law is recognized, and noise is smoothed, with no setting for any of them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Floats, Ints
from ude3.engine.assisted.chart import Chart
from ude3.engine.assisted.model import POWERS, Model, Window, powers_of
from ude3.engine.assisted.scale import LARGEST_LEVEL, Scale


class Trend(NamedTuple):
    """How large each kind of term is expected to be, beside the cubic's 1."""

    powers: tuple[float, float, float, float, float]  # of one input, from the 0th to the 4th
    products: float = 0.0  # of two inputs
    noise: float = 1e-11


LINEAR = Trend((1e4, 1e4, 0, 0, 0))
ADDITIVE = Trend((1e4, 1e4, 1e2, 1, 0.1))  # a sum of one curve for each input
QUADRATIC = Trend((1e4, 1e4, 1e4, 0, 0), products=1e4)
CURVED = Trend((1e4, 1e4, 1e3, 1e2, 10), products=1e3)
SMOOTHING = Trend((1e2, 1e2, 0.1, 0, 0), products=1, noise=0.1)
TRENDS = (LINEAR, ADDITIVE, QUADRATIC, CURVED, SMOOTHING)
TRENDS_IN_LOGS = TRENDS
NOISY_TRENDS = (
    Trend((1e4, 1e4, 1e2, 0, 0), products=1e2, noise=1e-3),
    SMOOTHING,
    Trend((1e4, 1e4, 1e2, 0, 0), products=1e2, noise=10),
    Trend((1e4, 1e4, 0, 0, 0), noise=30),
)
SMALLEST_WIDTH = 1e-12
HANDICAP = 1.2


@dataclass(frozen=True)
class _System:
    """The equations for the weights, in one frame and with one trend."""

    frame: int
    trend: Trend
    factors: tuple[Floats, Ints]

    def solve(self, targets: Floats) -> Floats:
        weights: Floats = dgetrs(*self.factors, targets)[0]
        return weights

    def leaving_out(self, checked: int) -> Floats:
        """The matrix that turns values into the errors of the first few when each is left out (Rippa's rule)."""
        inverse = self.solve(np.eye(len(self.factors[0]), checked)).T
        return inverse / inverse.diagonal()[:, None]


def fit(chart: Chart, centre: Floats, unit: Floats, values: Floats, checked: int, *, noisy: bool) -> Model | None:
    """A model of results that are sorted by their distance from the centre, or None if none can be made."""
    window = _window(chart, centre, unit)
    points = window.inputs(unit)[0]
    systems = list(_systems(points, noisy))
    scales = Scale.straight(values, nearby=2 * checked).alternatives(values)
    levels = scales.level(values).clip(-LARGEST_LEVEL, LARGEST_LEVEL)

    misses = _misses(systems, scales, levels, values[:checked])
    losses, frames = _losses(misses, values[:checked], scales), np.array([system.frame for system in systems])
    system, scale = _choose(losses, frames)
    outputs = np.arange(values.shape[1])
    cubics, products, curves = _weights(systems, system, points, levels[scale, :, outputs])
    error = np.minimum(misses[system, scale, :3, outputs], 100 * scales.spread[:, None]).mean(axis=1)
    if not (np.isfinite(curves).all() and np.isfinite(error).all()):
        return None
    return Model(window, scales.chosen(scale), error, _votes(losses, frames), points, cubics, products, curves)


def _window(chart: Chart, centre: Floats, unit: Floats) -> Window:
    inputs = chart.inputs(np.vstack([centre, unit]))[0]
    origin = inputs[:, :1]
    extent = np.abs(inputs - origin).max(axis=1, keepdims=True)
    least = np.maximum(1e-3 * extent.max(axis=2, keepdims=True), SMALLEST_WIDTH)
    return Window(chart, origin, np.maximum(extent, least) * np.sqrt(inputs.shape[2]) / chart.weights)


def _systems(points: Floats, noisy: bool) -> Iterator[_System]:
    count = points.shape[1]
    terms = np.empty((len(POWERS) + 2, count, count))
    for frame, z in enumerate(points):
        powers, distance = powers_of(z), cdist(z, z)
        np.matmul(powers, powers.mT, out=terms[:-2])
        np.square(z @ z.T, out=terms[-2])
        np.multiply(distance * distance, distance, out=terms[-1])
        for trend in NOISY_TRENDS if noisy else TRENDS_IN_LOGS if frame else TRENDS:
            kernel = np.array([*trend.powers, trend.products, 1.0]) @ terms.reshape(len(terms), -1)
            kernel[:: count + 1] += trend.noise
            yield _System(frame, trend, dgetrf(kernel.reshape(count, count).T, overwrite_a=True)[:2])


def _misses(systems: list[_System], scales: Scale, levels: Floats, checked: Floats) -> Floats:
    """Of shape (systems, scales, checked results, outputs), in the outputs' own units."""
    leaving_out = np.array([system.leaving_out(len(checked)) for system in systems])
    predicted = scales.value(levels[:, : len(checked)] - leaving_out[:, None] @ levels)
    misses: Floats = np.fmin(np.abs(predicted - checked), np.inf)  # which turns NaN into infinity
    return misses


def _losses(misses: Floats, checked: Floats, scales: Scale) -> Floats:
    """Of shape (systems, scales, outputs). No single result decides: far or wild ones count for less."""
    losses: Floats = np.log1p(misses / np.hypot(checked - scales.anchor, scales.spread)).mean(axis=2)
    return losses


def _choose(losses: Floats, frames: Ints) -> tuple[Ints, Ints]:
    """For each output, the system and the scale. Among so many, one may win by luck, so the plain ones are favoured."""
    losses = losses * np.where(frames > 0, HANDICAP, 1.0)[:, None, None]
    losses[:, 1:] *= HANDICAP
    return np.divmod(losses.reshape(-1, losses.shape[2]).argmin(axis=0), losses.shape[1])


def _votes(losses: Floats, frames: Ints) -> Floats:
    least = np.array([losses[frames == frame].min(axis=(0, 1)) for frame in range(frames.max() + 1)]) + 1e-6
    least[1:] *= HANDICAP
    votes: Floats = np.nan_to_num(least.min(axis=0) / least - 1).mean(axis=1)
    return votes


def _weights(systems: list[_System], chosen: Ints, points: Floats, levels: Floats) -> tuple[Floats, Floats, Floats]:
    """The cubics, products and curves of a `Model`."""
    cubics = np.zeros((len(points), *levels.shape))
    for index in np.unique(chosen).tolist():
        cubics[systems[index].frame, chosen == index] = systems[index].solve(levels[chosen == index].T).T
    trends = [systems[index].trend for index in chosen.tolist()]
    products = cubics * np.array([trend.products for trend in trends])[:, None]
    curves = cubics @ powers_of(points) * np.array([trend.powers for trend in trends]).T[:, None, :, None]
    return cubics, products, curves
