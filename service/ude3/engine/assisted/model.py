"""A local model of every output: a cubic radial basis function with a trend.

A few trends and a compression of the values are tried, and each output takes the combination that best
predicts the points nearest the centre when they are left out. That is how a quadratic is recognized, an
output of many decades is tamed, and noise is smoothed, with no setting for any of them.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Floats

MOST_POINTS = 250
POWERS = np.arange(5)[:, None]
# Beside the cubic's 1, the weights of: each variable's powers 0 to 4, products of two variables, and noise.
VARIANTS = np.array(
    [
        [1e4, 1e4, 0, 0, 0, 0, 1e-11],  # linear
        [1e4, 1e4, 1e2, 1e0, 1e-1, 0, 1e-11],  # a sum of one curve for each variable
        [1e4, 1e4, 1e4, 0, 0, 1e4, 1e-11],  # quadratic
        [1e4, 1e4, 1e3, 1e2, 1e1, 1e3, 1e-11],  # both
        [1e2, 1e2, 1e-1, 0, 0, 1e0, 1e-1],  # noisy
    ]
)
SMALLEST_WIDTH = 1e-12
LARGEST_VALUE = 1e30  # in units of an output's spread; what is larger says nothing more


def neighbourhood_size(dimension: int) -> int:
    """Enough for a full quadratic, and some to spare."""
    return min((dimension + 1) * (dimension + 2) // 2 + 2 * dimension + 4, MOST_POINTS)


@dataclass(frozen=True)
class Model:
    """It works in `(value - anchor) / spread` for each output, or the arcsinh of that where `compressed`."""

    centre: Floats
    width: Floats  # of the neighbourhood, along each axis
    anchor: Floats
    spread: Floats
    compressed: Floats
    error: Floats  # of a prediction near the centre, in the output's own units
    points: Floats  # in units of `width`, from the centre
    cubics: Floats  # for each output, the weights of: the cubed distance from each point,
    products: Floats  # the squared product with each point,
    curves: Floats  # and each power of each variable

    def predict(self, unit: Floats) -> Floats:
        """At many points: the outputs in their own units."""
        z = (unit - self.centre) / self.width
        predicted = cdist(z, self.points) ** 3 @ self.cubics.T + (z @ self.points.T) ** 2 @ self.products.T
        predicted += np.einsum("pnd,opd->no", _powers(z), self.curves)
        scaled: Floats = np.where(self.compressed, np.sinh(predicted), predicted)
        return scaled * self.spread + self.anchor

    def predict_with_slopes(self, unit: Floats) -> tuple[Floats, Floats]:
        """At one point: the outputs in the model's units, and their gradients as rows."""
        z = (unit - self.centre) / self.width
        offsets, along, powers = z - self.points, self.points @ z, _powers(z)
        distance = np.sqrt(np.einsum("ij,ij->i", offsets, offsets))
        cubics, products = self.cubics * distance, self.products * along

        values = cubics @ distance**2 + products @ along + (self.curves * powers).sum(axis=(1, 2))
        slopes = 3 * cubics @ offsets + 2 * products @ self.points
        slopes += (self.curves[:, 1:] * (POWERS[1:] * math.sqrt(len(z)) * powers[:-1])).sum(axis=1)
        return values, slopes / self.width

    def to_model(self, values: Floats) -> Floats:
        scaled = (values - self.anchor) / self.spread
        return np.where(self.compressed, np.arcsinh(scaled), scaled)


def fit(centre: Floats, unit: Floats, values: Floats) -> Model | None:
    """A model of results that are sorted by their distance from the centre, or None if none can be made."""
    count, dimension = unit.shape
    checked = min(count, dimension + 6, 24)
    extent = np.abs(unit - centre).max(axis=0)
    width = np.maximum(extent, max(extent.max() * 1e-3, SMALLEST_WIDTH)) * np.sqrt(dimension)
    points = (unit - centre) / width

    anchor = values[0]
    change = np.abs(values - anchor)
    spread = np.median(change[: 2 * checked], axis=0)
    spread = np.where(spread > 0, spread, change.max(axis=0))
    spread = np.where((spread > 0) & np.isfinite(spread), spread, 1.0)
    scaled = np.clip((values - anchor) / spread, -LARGEST_VALUE, LARGEST_VALUE)
    targets = np.hstack([scaled, np.arcsinh(scaled)])

    powers = _powers(points)
    try:
        solved = _solve_each_variant(points, powers, np.hstack([targets, np.eye(count, checked)]))
    except np.linalg.LinAlgError:
        return None

    # Rippa's rule: a point's error when left out is its weight over its diagonal entry of the inverse.
    outputs = values.shape[1]
    weights, inverse = solved[:, :, : 2 * outputs], solved[:, :checked, 2 * outputs :]
    left_out = targets[:checked] - weights[:, :checked] / np.diagonal(inverse, axis1=1, axis2=2)[:, :, None]
    left_out[:, :, :outputs] = np.arcsinh(left_out[:, :, :outputs])
    misses = np.abs(left_out - np.tile(targets[:checked, outputs:], 2))
    variant, compressed = np.divmod(
        np.nan_to_num(misses.mean(axis=1), nan=np.inf).reshape(-1, outputs).argmin(axis=0), 2
    )
    column = compressed * outputs + np.arange(outputs)

    cubics, trend = weights[variant, :, column], VARIANTS[variant]
    curves = (cubics @ powers).transpose(1, 0, 2) * trend[:, : len(POWERS), None]
    error = misses[variant, :3, column].mean(axis=1) * spread
    if not (np.isfinite(curves).all() and np.isfinite(error).all()):
        return None
    return Model(centre, width, anchor, spread, compressed, error, points, cubics, cubics * trend[:, [-2]], curves)


def _solve_each_variant(points: Floats, powers: Floats, targets: Floats) -> Floats:
    """The matrices are filled in place: making them anew takes longer than solving them."""
    count = len(points)
    terms, kernel = np.empty((len(POWERS) + 1, count, count)), np.empty((count, count))
    np.matmul(powers, powers.transpose(0, 2, 1), out=terms[:-1])
    np.square(points @ points.T, out=terms[-1])
    cubic = cdist(points, points)
    cubic *= cubic * cubic

    def solve(weights: Floats) -> Floats:
        np.dot(weights[:-1], terms.reshape(len(terms), -1), out=kernel.ravel())
        kernel.ravel()[:: count + 1] += weights[-1]
        return np.asarray(np.linalg.solve(np.add(kernel, cubic, out=kernel), targets), float)

    return np.array([solve(weights) for weights in VARIANTS])


def _powers(z: Floats) -> Floats:
    """Of shape (powers, *z.shape), with each variable scaled to reach 1 in the neighbourhood."""
    t = z * math.sqrt(z.shape[-1])
    square = t * t
    return np.array([t**0, t, square, square * t, square * square])
