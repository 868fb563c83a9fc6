"""A local model of every output: a cubic radial basis function with a polynomial trend. `fitting.py` makes one."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Floats
from ude3.engine.assisted.chart import Chart
from ude3.engine.assisted.scale import Scale

POWERS = np.arange(5)[:, None, None, None]


@dataclass(frozen=True)
class Window:
    """A chart's inputs as seen from one point, scaled so that its neighbourhood is about 1 across."""

    chart: Chart
    origin: Floats
    width: Floats

    def inputs(self, unit: Floats) -> tuple[Floats, Floats]:
        inputs, slopes = self.chart.inputs(unit)
        return (inputs - self.origin) / self.width, slopes / self.width[..., : slopes.shape[2]]


@dataclass(frozen=True)
class Model:
    """Each array's first axis is the frame. An output's weights are 0 in all frames but its own."""

    window: Window
    scale: Scale
    error: Floats  # of a prediction near the centre, in the output's own units
    votes: Floats  # for each frame, from 0 down to -1: how much worse the outputs are modelled in it than in their best
    points: Floats  # the results' inputs
    cubics: Floats  # for each output, the weights of: the cubed distance from each point,
    products: Floats  # the squared product with each point,
    curves: Floats  # and (along a further first axis) each power of each input

    def predict(self, unit: Floats) -> Floats:
        """At many points: the outputs in their own units."""
        z = self.window.inputs(unit)[0]
        levels = np.zeros((len(unit), len(self.error)))
        for frame, points in enumerate(self.points):
            if self.cubics[frame].any():
                distance, along = cdist(z[frame], points), z[frame] @ points.T
                levels += (distance * distance * distance) @ self.cubics[frame].T + along**2 @ self.products[frame].T
                levels += (powers_of(z[frame]) @ self.curves[:, frame].mT).sum(axis=0)
        return self.scale.value(levels)

    def levels_with_slopes(self, unit: Floats) -> tuple[Floats, Floats]:
        """At one point: the outputs' levels, and as rows their gradients along the ordered variables."""
        z, z_slopes = self.window.inputs(unit[None])
        offsets, along, powers = z - self.points, z @ self.points.mT, powers_of(z)
        squared = np.einsum("fij,fij->fi", offsets, offsets)[:, None]
        cubics, products = self.cubics * np.sqrt(squared), self.products * along

        levels = cubics @ squared.mT + products @ along.mT
        levels = levels.sum(axis=(0, 2)) + np.einsum("pfoi,pfzi->o", self.curves, powers)
        slopes = 3 * cubics @ offsets + 2 * products @ self.points
        slopes += (self.curves[1:] * (POWERS[1:] * z.shape[2] ** 0.5 * powers[:-1])).sum(axis=0)
        return levels, (slopes[..., : z_slopes.shape[2]] * z_slopes).sum(axis=0)


def powers_of(z: Floats) -> Floats:
    """Of shape (powers, *z.shape), with each input scaled to reach 1 in the neighbourhood."""
    powers = np.empty((len(POWERS), *z.shape))
    powers[0], powers[1] = 1.0, z * z.shape[-1] ** 0.5
    powers[2] = powers[1] * powers[1]
    powers[3:] = powers[1:3] * powers[2]
    return powers
