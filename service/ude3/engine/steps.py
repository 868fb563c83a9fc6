"""The values of a variable that comes in steps, worked out in decimals and never listed."""

import math
from fractions import Fraction

import numpy as np

from ude3.engine.arrays import Bools, Floats

EXACT = 2**53  # floats hold every whole number up to here


class Steps:
    """`low`, `low + step` and so on up to `high`, each as the float nearest to its decimal value.

    >>> Steps(0, 0.35, 0.1).at(np.arange(4.0)).tolist()
    [0.0, 0.1, 0.2, 0.3]
    """

    def __init__(self, low: float, high: float, step: float) -> None:
        self.low, self.step = float(low), float(step)
        first, last, stride = (Fraction(repr(float(number))) for number in (low, high, step))
        self.count = int((last - first) // stride) + 1
        self._unit = math.lcm(first.denominator, stride.denominator)
        self._first, self._stride = int(first * self._unit), int(stride * self._unit)
        self._fits_floats = max(self._unit, abs(self._first) + self._stride * self.count) <= EXACT

    def at(self, indexes: Floats) -> Floats:
        """The values at these whole indexes. A division of exact whole numbers is rounded only once."""
        if self._fits_floats:
            return (self._first + self._stride * indexes) / self._unit
        return np.array([(self._first + self._stride * int(index)) / self._unit for index in indexes.tolist()], float)

    @np.errstate(over="ignore", invalid="ignore")
    def index(self, values: Floats) -> Floats:
        """Whole for a value on a step, and otherwise between two indexes or beyond the ends."""
        indexes = (values - self.low) / self.step
        rounded = np.rint(np.nan_to_num(indexes))
        for offset in (2, -2, 1, -1, 0):  # among very many steps, the division can miss by a whole one
            near = (rounded + offset).clip(0, self.count - 1)
            indexes = np.where(self.at(near) == values, near, indexes)
        return indexes

    def holds(self, values: Floats) -> Bools:
        """Which values are exactly one of the steps."""
        held: Bools = self.at(np.rint(np.nan_to_num(self.index(values))).clip(0, self.count - 1)) == values
        return held
