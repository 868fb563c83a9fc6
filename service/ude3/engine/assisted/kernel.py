"""The equations that give a model its weights."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs

from ude3.engine.arrays import Bools, Floats, Ints

ROUNDING = 1e-11  # noise that only keeps the equations solvable
DEAFENING = 1e30  # noise that takes a result out of a fit


class Trend(NamedTuple):
    """How large each kind of term is expected to be, beside the cubic's 1."""

    powers: tuple[float, float, float, float, float]  # of one input, from the 0th to the 4th
    products: float = 0.0  # of two inputs
    noise: float = ROUNDING

    @property
    def is_exact(self) -> bool:
        return self.noise == ROUNDING


LINEAR = Trend((1e4, 1e4, 0, 0, 0))
ADDITIVE = Trend((1e4, 1e4, 1e2, 1, 0.1))  # a sum of one curve for each input
QUADRATIC = Trend((1e4, 1e4, 1e4, 0, 0), products=1e4)
CURVED = Trend((1e4, 1e4, 1e3, 1e2, 10), products=1e3)
SMOOTHING = Trend((1e2, 1e2, 0.1, 0, 0), products=1, noise=0.1)
TRENDS = (LINEAR, ADDITIVE, QUADRATIC, CURVED, SMOOTHING)
NOISY_TRENDS = (
    Trend((1e4, 1e4, 1e2, 0, 0), products=1e2, noise=1e-3),
    SMOOTHING,
    Trend((1e4, 1e4, 1e2, 0, 0), products=1e2, noise=10),
    Trend((1e4, 1e4, 0, 0, 0), noise=30),
)


@dataclass(frozen=True)
class System:
    """For one trend and one weighting of the inputs. It serves any number of outputs, on any scales."""

    trend: Trend
    emphasis: Floats  # on each input, at most 1
    metric: Floats  # the same, scaled so that the neighbourhood is about 1 across
    factors: tuple[Floats, Ints]

    def solve(self, levels: Floats) -> Floats:
        weights: Floats = dgetrs(*self.factors, levels)[0]
        return weights

    def leaving_out(self, judges: Ints) -> Floats:
        """The matrix that turns levels into the errors of these results when each is left out (Rippa's rule)."""
        inverse = self.solve(1.0 * (np.arange(len(self.factors[0]))[:, None] == judges)).T
        return inverse / inverse[:, judges].diagonal()[:, None]


def systems_for(powers: Floats, emphasis: Floats, trends: Sequence[Trend], ignored: Bools | bool) -> list[System]:
    """From the powers of the results' inputs. Matrices are filled in place: making them takes longer than solving."""
    used, count, total = emphasis > 0, powers.shape[1], emphasis.sum()
    terms = np.empty((len(powers) + 2, count, count))
    terms[0] = total
    np.matmul(powers[1:, :, used] * emphasis[used], powers[1:, :, used].mT, out=terms[1:-2])
    along, products, cubics = terms[1] / total, terms[-2], terms[-1]
    np.square(along, out=products)
    squared = np.abs(along.diagonal()[:, None] - 2 * along + along.diagonal())
    np.multiply(np.sqrt(squared, out=cubics), squared, out=cubics)

    def system(trend: Trend) -> System:
        kernel = np.array([*trend.powers, trend.products, 1.0]) @ terms.reshape(len(terms), -1)
        kernel[:: count + 1] += np.where(ignored, DEAFENING, trend.noise)
        return System(trend, emphasis, emphasis / total, dgetrf(kernel.reshape(count, count).T, overwrite_a=True)[:2])

    return [system(trend) for trend in trends]
