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
    weights: Floats  # of the cubic at each point, the squared product with each point, and each power

    def predict(self, unit: Floats) -> Floats:
        """At many points: the outputs in their own units."""
        z = (unit - self.centre) / self.width
        features = np.hstack([cdist(z, self.points) ** 3, (z @ self.points.T) ** 2, _powers(z).reshape(len(z), -1)])
        predicted = features @ self.weights
        scaled: Floats = np.where(self.compressed, np.sinh(predicted), predicted)
        return scaled * self.spread + self.anchor

    def predict_with_slopes(self, unit: Floats) -> tuple[Floats, Floats]:
        """At one point: the outputs in the model's units, and their gradients as rows."""
        count, dimension = self.points.shape
        z = (unit - self.centre) / self.width
        offsets, along, powers = z - self.points, self.points @ z, (z * math.sqrt(dimension)) ** POWERS
        distance = np.sqrt(np.einsum("ij,ij->i", offsets, offsets))
        values = np.concatenate([distance**3, along**2, powers.ravel()]) @ self.weights

        rows = np.concatenate([offsets * (3 * distance)[:, None], self.points * (2 * along)[:, None]])
        curves = self.weights[2 * count + dimension :].reshape(-1, dimension, len(values))
        slopes = self.weights[: 2 * count].T @ rows
        slopes += np.einsum("pd,pdo->od", POWERS[1:] * math.sqrt(dimension) * powers[:-1], curves)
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

    powers = _powers(points).transpose(1, 0, 2)
    terms = np.concatenate([powers @ powers.transpose(0, 2, 1), [(points @ points.T) ** 2, np.eye(count)]])
    distance = cdist(points, points)
    kernels = distance * distance * distance + np.tensordot(VARIANTS, terms, axes=1)
    try:
        solved = np.linalg.solve(kernels, np.hstack([targets, np.eye(count, checked)])[None])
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

    radial, trend = weights[variant, :, column].T, VARIANTS[variant].T
    curves = powers.transpose(0, 2, 1) @ radial * trend[: len(POWERS), None]
    stacked = np.vstack([radial, radial * trend[len(POWERS)], *curves])
    error = misses[variant, :3, column].mean(axis=1) * spread
    if not (np.isfinite(stacked).all() and np.isfinite(error).all()):
        return None
    return Model(centre, width, anchor, spread, compressed, error, points, stacked)


def _powers(z: Floats) -> Floats:
    """Of shape (points, powers, variables), with each variable scaled to reach 1 in the neighbourhood."""
    t = z * math.sqrt(z.shape[1])
    square = t * t
    return np.stack([np.ones_like(t), t, square, square * t, square * square], axis=1)
