"""The scales on which an output may be modelled: straight, compressed, or logarithmic.

They are one family, arcsinh((value - pole) / knee). It is straight within `knee` of the pole, and the logarithm of
the distance from the pole beyond that. A value on its scale is called a *level*.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ude3.engine.arrays import Floats, Ints

LARGEST_LEVEL = 1e30  # what is larger says nothing more
STRAIGHT = 1e40  # a knee that no value reaches, in spreads
USUAL_POLES = (0.0, -1.0, 1.0)  # of a quantity, and of its ratio to a limit when written as a constraint
POLES_BEYOND = (0.1, 1.0)  # further poles lie past each end of the values, by these shares of its way from the median


@dataclass(frozen=True)
class Scale:
    """One for each output. The level is 0 at `anchor`, and there it rises by 1 for each `spread`."""

    anchor: Floats
    spread: Floats
    pole: Floats
    knee: Floats

    @classmethod
    def straight(cls, values: Floats, nearby: int) -> Self:
        """Anchored at the first row, with the spread of the first `nearby`."""
        anchor, change = values[0], np.abs(values - values[0])
        spread = np.sort(change[:nearby], axis=0)[min(nearby, len(change)) // 2]
        spread = np.where(spread > 0, spread, change.max(axis=0))
        spread = np.where((spread > 0) & np.isfinite(spread), spread, 1.0)
        return cls(anchor, spread, anchor, np.minimum(STRAIGHT * spread, np.finfo(float).max))

    def alternatives(self, values: Floats) -> Self:
        """This scale and those to try in its place, along a new first axis."""
        least, median, most = np.sort(values, axis=0)[[0, len(values) // 2, -1]]
        poles = np.array(
            [np.full_like(least, pole) for pole in USUAL_POLES]
            + [end + share * (end - median) for end in (least, most) for share in POLES_BEYOND]
        )
        clearance = np.maximum(least - poles, poles - most)
        knees = np.where(clearance > 0, 1e-4 * clearance, self.spread)
        poles, knees = np.vstack([self.pole, self.anchor, poles]), np.vstack([self.knee, self.spread, knees])
        return type(self)(self.anchor, self.spread, poles[:, None], knees[:, None])

    def of(self, outputs: Ints) -> Self:
        return type(self)(self.anchor[outputs], self.spread[outputs], self.pole[..., outputs], self.knee[..., outputs])

    def chosen(self, alternative: Ints) -> Self:
        """Of the alternatives, one for each output."""
        each = alternative, 0, np.arange(len(alternative))
        return type(self)(self.anchor, self.spread, self.pole[each], self.knee[each])

    def level(self, values: Floats) -> Floats:
        level: Floats = (np.arcsinh((values - self.pole) / self.knee) - self._base) * self._gain
        return level

    def value(self, levels: Floats) -> Floats:
        return np.sinh(levels / self._gain + self._base) * self.knee + self.pole

    def rise(self, values: Floats) -> Floats:
        """How much these values change for one level."""
        return np.hypot(values - self.pole, self.knee) / self._gain

    @cached_property
    def _base(self) -> Floats:
        return np.arcsinh((self.anchor - self.pole) / self.knee)

    @cached_property
    def _gain(self) -> Floats:
        return np.hypot(self.anchor - self.pole, self.knee) / self.spread
