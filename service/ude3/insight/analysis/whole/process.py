"""Gaussian processes for outputs that are known at the same designs."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.insight.analysis.box import Box
from ude3.insight.analysis.whole.kernel import Kernel
from ude3.insight.analysis.whole.warp import Warp

CAUTION = 1.5  # errors are widened by this: a search does not go where the outputs are wildest


@dataclass(frozen=True)
class Form:
    """All that is chosen about a process, for the outputs in `columns`."""

    columns: Ints
    logs: bool  # see `Box.coordinates`
    warp: Warp
    kernel: Kernel
    optimism: float = 1.0  # how much worse it predicts results that had no part in tuning the kernel


class Process:
    def __init__(self, form: Form, box: Box, x: Floats, outputs: Floats, weights: Floats) -> None:
        """`weights` say how much of the box each result stands for."""
        self.form, self._box, self._points = form, box, box.coordinates(x, form.logs)
        warped = form.warp.forward(outputs[:, form.columns])
        self._mean, self._whitener = warped.mean(axis=0), form.kernel.whitener(self._points)
        self._solved = self._whitener.T @ (self._whitener @ (warped - self._mean))
        self._sum = form.kernel.weighted_sum(self._points, self._solved)

        misses, deviations = leave_one_out(self._whitener, warped - self._mean)
        self.unseen = form.warp.back(warped - form.optimism * misses)  # each result, predicted from the others
        surprises = (misses / deviations[:, None]) ** 2
        variance = np.maximum(np.average(surprises, axis=0, weights=weights), surprises.mean(axis=0))
        self._scale = CAUTION * form.optimism * np.sqrt(variance) * (1 + 2 / weights.sum() ** 0.5)

    def values(self, x: Floats) -> Floats:
        return self.form.warp.back(self._mean + self._sum(self._box.coordinates(x, self.form.logs)))

    def predict(self, x: Floats, caution: float) -> tuple[Floats, Floats]:
        """Values and errors. Where the warp makes the errors lopsided, the wider side is given."""
        points, back = self._box.coordinates(x, self.form.logs), self.form.warp.back
        covariance = self.form.kernel.between(points, self._points)
        variance = self.form.kernel.at(points) - ((covariance @ self._whitener.T) ** 2).sum(axis=1)
        middle = self._mean + covariance @ self._solved
        reach = 2 * caution * np.sqrt(np.maximum(variance, self.form.kernel.nugget))[:, None] * self._scale
        values = back(middle)
        return values, np.maximum(abs(back(middle + reach) - values), abs(back(middle - reach) - values)) / 2


def leave_one_out(whitener: Floats, values: Floats) -> tuple[Floats, Floats]:
    """By how much each result is missed by a prediction from the others, and that prediction's deviation."""
    precision = (whitener**2).sum(axis=0)
    return whitener.T @ (whitener @ values) / precision[:, None], precision**-0.5
