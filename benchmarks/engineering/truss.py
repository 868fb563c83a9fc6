"""A pin-jointed truss, solved by the stiffness method."""

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.problem import Floats


class Truss:
    """Nodes count from 1, as in the papers. The first are free and have a row in `loads`; the rest are pinned."""

    def __init__(self, nodes: ArrayLike, bars: ArrayLike, loads: ArrayLike, modulus: float) -> None:
        places, ends = np.array(nodes, dtype=float), np.array(bars) - 1
        spans = places[ends[:, 1]] - places[ends[:, 0]]
        self.lengths = np.linalg.norm(spans, axis=1)
        self._loads, self._modulus = np.ravel(loads).astype(float), modulus
        stretch, each = np.zeros((len(ends), *places.shape)), np.arange(len(ends))
        stretch[each, ends[:, 1]] = spans / self.lengths[:, None]
        stretch[each, ends[:, 0]] = -spans / self.lengths[:, None]
        self._stretch = stretch.reshape(len(ends), -1)[:, : len(self._loads)]

    def solve(self, areas: Floats) -> tuple[Floats, Floats]:
        """For each row of areas, the bars' stresses and the free nodes' displacements."""
        stiffness = self._stretch.T @ ((self._modulus * areas / self.lengths)[:, :, None] * self._stretch)
        displacements = np.linalg.solve(stiffness, self._loads)
        return self._modulus * displacements @ self._stretch.T / self.lengths, displacements
