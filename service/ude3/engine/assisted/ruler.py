"""How distances and steps are measured: in the frame in which the outputs have been easiest to model.

For a power law over 0.001 to 5, a step from 0.001 to 0.01 is as long as one from 0.5 to 5.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Floats
from ude3.engine.assisted.chart import Chart

CHOICES_APART = 0.3  # the distance between two labels, as a share of the box


@dataclass(frozen=True)
class Ruler:
    """A point's *marks* run from 0 to 1 along each variable, as its `unit` does. A choice's mark is its unit."""

    chart: Chart
    frame: int

    def marks(self, unit: Floats) -> Floats:
        if self._is_the_unit_box:
            return unit
        marks, ordered = unit.copy(), self.chart.ordered
        marks[:, ordered] = self.chart.inputs(unit)[0][self.frame, :, : len(ordered)]
        return marks

    def unit(self, marks: Floats) -> Floats:
        if self._is_the_unit_box:
            return marks
        unit, ordered = marks.copy(), self.chart.ordered
        unit[:, ordered] = self.chart.unit_at(marks[:, ordered], self.frame)
        return unit

    def slopes(self, unit: Floats) -> Floats | float:
        """Of the ordered variables' marks, at one point."""
        return 1.0 if self._is_the_unit_box else self.chart.inputs(unit[None])[1][self.frame, 0]

    def distances(
        self, unit: Floats, others: Floats, metric: Literal["euclidean", "chebyshev"] = "euclidean"
    ) -> Floats:
        """From each point to each of the others."""
        distances: Floats = cdist(self._places(unit), self._places(others), metric)
        return distances

    def _places(self, unit: Floats) -> Floats:
        chart, marks = self.chart, self.marks(unit)
        if not len(counts := chart.space.counts[chart.space.unordered]):
            return marks
        labels = [label[:, None] == np.arange(count) for label, count in zip(chart.labels(unit).T, counts, strict=True)]
        return np.hstack([marks[:, chart.ordered], np.hstack(labels) * CHOICES_APART / np.sqrt(2)])

    @property
    def _is_the_unit_box(self) -> bool:
        return self.frame == 0 and not self.chart.has_lists
