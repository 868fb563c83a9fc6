"""Drawing more points where they count for more, with weights that make up for it (Lepage's VEGAS, 1978)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ude3.engine.arrays import Floats

_HALF = np.array([0, 1 / 512, 1 / 128, 1 / 32, 1 / 8, 1 / 4])
_EDGES = np.r_[_HALF, 0.5, 1 - _HALF[::-1]]  # finest at the ends of a range, where outputs blow up
_WIDTHS = np.diff(_EDGES)
_EVEN = 0.35  # the share of the points that stays evenly spread, which keeps every weight small


@dataclass(frozen=True)
class Tilt:
    odds: Floats  # for each axis of the unit cube, the chance of each of its stretches

    @classmethod
    def even(cls, axes: int) -> Self:
        return cls(np.tile(_WIDTHS, (axes, 1)))

    @classmethod
    def towards(cls, points: Floats, worth: Floats) -> Self:
        """The few points that are worth the most would otherwise bend even the axes that do not matter."""
        worth = np.minimum(worth, np.sort(worth)[-8]) + 1e-300
        found = np.array([np.histogram(axis, _EDGES, weights=worth / worth.sum())[0] for axis in points.T])
        return cls(_EVEN * _WIDTHS + (1 - _EVEN) * found)

    def draw(self, unit: Floats) -> tuple[Floats, Floats]:
        """From evenly spread points to tilted ones, and a weight for each of their coordinates."""
        points, weights = np.empty_like(unit), np.empty_like(unit)
        for axis, odds in enumerate(self.odds):
            so_far = np.r_[0, odds.cumsum()]
            points[:, axis] = np.interp(unit[:, axis], so_far, _EDGES)
            weights[:, axis] = (_WIDTHS / odds)[np.searchsorted(so_far[1:-1], unit[:, axis], side="right")]
        return points, weights
