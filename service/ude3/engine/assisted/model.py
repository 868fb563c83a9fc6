"""A local model of every output: a cubic radial basis function with a polynomial trend. `fitting.py` makes one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ude3.engine.arrays import Floats
from ude3.engine.assisted.chart import Chart
from ude3.engine.assisted.scale import Scale

POWERS = np.arange(5)[:, None, None]


@dataclass(frozen=True)
class Window:
    """A chart's inputs as seen from one point, scaled so that each reaches 1 in its neighbourhood."""

    chart: Chart
    origin: Floats
    width: Floats

    def inputs(self, unit: Floats) -> tuple[Floats, Floats]:
        """Of shape (points, frames × inputs); and the slopes of the ordered ones, as the chart gives them."""
        inputs, slopes = self.chart.inputs(unit)
        inputs = ((inputs - self.origin) / self.width).transpose(1, 0, 2).reshape(len(unit), self.width.size)
        return inputs, slopes / self.width[..., : slopes.shape[2]]


@dataclass(frozen=True)
class Model:
    window: Window
    scale: Scale
    error: Floats  # of a prediction near the centre, in the output's own units
    points: Floats  # the results' inputs
    # The rest have a row for each output.
    metric: Floats  # what each input counts for in distances and products; 0 in all frames but the output's own
    cubics: Floats  # the weights of: the cubed distance from each point,
    products: Floats  # the squared product with each point,
    curves: Floats  # and (along a further first axis) each power of each input

    def predict(self, unit: Floats) -> Floats:
        """At many points: the outputs in their own units."""
        z = self.window.inputs(unit)[0]
        levels = (powers_of(z) @ self.curves.mT).sum(axis=0)
        for outputs in self._alike:
            metric = self.metric[outputs[0]]
            along = z * metric @ self.points.T
            squared = np.abs((z * z @ metric)[:, None] - 2 * along + self._lengths[outputs[0]])
            levels[:, outputs] += squared * np.sqrt(squared) @ self.cubics[outputs].T
            levels[:, outputs] += along * along @ self.products[outputs].T
        return self.scale.value(levels)

    def levels_with_slopes(self, unit: Floats) -> tuple[Floats, Floats]:
        """At one point: the outputs' levels, and as rows their gradients along the ordered variables."""
        z, z_slopes = self.window.inputs(unit[None])
        levels, slopes = self.at_inputs(z)
        frames, _, ordered = z_slopes.shape
        return levels, np.einsum("ofi,fi->oi", slopes.reshape(len(levels), frames, -1)[..., :ordered], z_slopes[:, 0])

    def at_inputs(self, z: Floats) -> tuple[Floats, Floats]:
        """At one row of inputs: the levels, and their gradients along all inputs."""
        weighted, powers = z * self.metric, powers_of(z)
        along = weighted @ self.points.T
        squared = np.abs(weighted @ z.T - 2 * along + self._lengths)
        cubics, products = self.cubics * np.sqrt(squared), self.products * along

        levels = np.vecdot(cubics, squared) + np.vecdot(products, along) + np.einsum("poi,pzi->o", self.curves, powers)
        slopes = (2 * products - 3 * cubics) @ self.points * self.metric + 3 * cubics.sum(axis=1)[:, None] * weighted
        return levels, slopes + np.einsum("poi,pzi->oi", self._curve_slopes, powers[:-1])

    @cached_property
    def _lengths(self) -> Floats:
        return self.metric @ np.square(self.points).T

    @cached_property
    def _curve_slopes(self) -> Floats:
        return (self.curves * POWERS)[1:]

    @cached_property
    def _alike(self) -> list[list[int]]:
        """The outputs, in groups that share a metric."""
        groups: dict[bytes, list[int]] = {}
        for output, metric in enumerate(self.metric):
            groups.setdefault(metric.tobytes(), []).append(output)
        return list(groups.values())


def powers_of(z: Floats) -> Floats:
    """Of shape (powers, *z.shape)."""
    square = z * z
    return np.array([z**0, z, square, square * z, square * square])
