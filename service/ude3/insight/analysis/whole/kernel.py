"""The covariance of a Gaussian process, and its tuning (Rasmussen and Williams, 2006, section 5.4).

It is a sum of parts: polynomials in one variable at a time; products of two variables; and a stationary part for all
else. A search leaves few results far from its best, and these suffice only where the simple parts explain the most.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.linalg import lapack
from scipy.optimize import minimize

from ude3.engine.arrays import Floats

_CONSTANT = 4.0  # the variance of the mean; values are standardized
_JITTER = 1e-11
_WEIGHT_SPREAD = 3.0  # of the prior that holds the weights' logarithms together
_TERMS = 120  # the most polynomials, though each variable has 4 degrees at least


@dataclass(frozen=True)
class Kernel:
    weights: Floats  # how fast each coordinate changes the stationary part and the products
    curves: Floats  # for each coordinate, the size of its polynomials from degree 2 on
    parts: Floats  # the variances of: lines, parabolas, higher degrees, products, the stationary part
    nugget: float  # the variance of what no smooth function explains: noise, ripple and rounding
    smooth: bool = False  # the stationary part is Gaussian, and not a Matérn 5/2

    def between(self, first: Floats, second: Floats) -> Floats:
        trend = self._terms(_polynomials(first)) @ self._terms(_polynomials(second)).T
        return np.asarray(self._of_pairs(first, second) + trend + _CONSTANT)

    def weighted_sum(self, points: Floats, weights: Floats) -> Callable[[Floats], Floats]:
        """From `others` to `between(others, points) @ weights`, with all that they do not change worked out once."""
        polynomials = _polynomials(points)
        trend = self._terms(np.ones_like(polynomials[:1])).T * (self._terms(polynomials).T @ weights)
        level = _CONSTANT * weights.sum(axis=0)
        return lambda others: (
            self._of_pairs(others, points) @ weights + _polynomials(others).reshape(len(others), -1) @ trend + level
        )

    def at(self, points: Floats) -> Floats:
        """The variance of one result at each point."""
        products, trend = ((points * self.weights) ** 2).sum(axis=1), self._terms(_polynomials(points))
        variance = _CONSTANT + (trend**2).sum(axis=1) + self.parts[3] * products**2 + self.parts[4]
        return np.asarray(variance * (1 + _JITTER) + self.nugget)

    def whitener(self, points: Floats) -> Floats:
        """The inverse of the Cholesky factor of the points' covariance."""
        return _whitener(self.between(points, points), self.nugget)

    def tuned(self, points: Floats, values: Floats, steps: int) -> "Kernel":
        """The likeliest kernel that so many steps lead to from this one."""
        bounds = np.log([*[(1e-4, 30)] * 2 * len(self.weights), *[(1e-8, 1e4)] * 5, (1e-9, 2)])
        polynomials = _polynomials(points)
        found = minimize(  # type: ignore[call-overload]
            lambda logs: self._with(logs)._cost(points, polynomials, values),
            np.log([*self.weights, *self.curves, *self.parts, self.nugget]).clip(*bounds.T),
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            options={"maxfun": steps, "ftol": 1e-4},
        )
        return self._with(found.x)

    def _with(self, logs: Floats) -> "Kernel":
        weights, curves = np.split(np.exp(logs[:-6]), 2)
        return replace(self, weights=weights, curves=curves, parts=np.exp(logs[-6:-1]), nugget=float(np.exp(logs[-1])))

    def _cost(self, points: Floats, polynomials: Floats, values: Floats) -> tuple[float, Floats]:
        """Minus the log of the posterior, and its gradient in the logarithms of the fields."""
        products, squares = self._products_and_squares(points, points)
        terms, pairs, stationary = self._terms(polynomials), self.parts[3] * products**2, self._stationary(squares)
        whitener = _whitener(_CONSTANT + terms @ terms.T + pairs + stationary, self.nugget)
        inverse = whitener.T @ whitener
        solved = inverse @ values
        pull = (inverse - np.outer(solved, solved)) / 2  # the cost's derivative by each entry of the covariance

        reach = np.sqrt(5 * squares)
        by_square = pull * stationary * (-0.5 if self.smooth else -5 / 6 * (1 + reach) / (1 + reach + reach**2 / 3))
        scaled = points * self.weights
        crossed = (self.parts[3] * pull * products - by_square) @ scaled
        by_weight = 4 * ((scaled * crossed).sum(axis=0) + by_square.sum(axis=0) @ scaled**2)
        by_term = (terms * (pull @ terms)).sum(axis=0).reshape(len(self.weights), -1)
        by_part = [*by_term[:, :2].sum(axis=0), by_term[:, 2:].sum(), np.vdot(pull, pairs), np.vdot(pull, stationary)]

        logs = np.log([self.weights, self.curves])
        apart = ((logs - logs.mean(axis=1, keepdims=True)) / _WEIGHT_SPREAD).ravel()
        cost = values @ solved / 2 - np.log(whitener.diagonal()).sum() + apart @ apart / 2
        by_coordinate = np.r_[by_weight, 2 * by_term[:, 1:].sum(axis=1)] + apart / _WEIGHT_SPREAD
        return float(cost), np.r_[by_coordinate, by_part, self.nugget * pull.trace()]

    def _of_pairs(self, first: Floats, second: Floats) -> Floats:
        products, squares = self._products_and_squares(first, second)
        products *= products
        products *= self.parts[3]
        return np.add(products, self._stationary(squares), out=products)

    def _terms(self, polynomials: Floats) -> Floats:
        degrees = np.arange(polynomials.shape[2])
        sizes = np.sqrt(self.parts[degrees.clip(max=2)]) * 0.7 ** (degrees - 2).clip(min=0)
        sizes = sizes * np.where(degrees, self.curves[:, None], len(self.curves) ** -0.5)
        return np.asarray((polynomials * sizes).reshape(len(polynomials), -1))

    def _stationary(self, squares: Floats) -> Floats:
        if self.smooth:
            return np.asarray(self.parts[4] * np.exp(-0.5 * squares))
        reach = np.sqrt(5 * squares)
        return np.asarray(self.parts[4] * (1 + reach * (1 + reach / 3)) * np.exp(-reach))

    def _products_and_squares(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """Scalar products, and squared distances."""
        first, second = first * self.weights, second * self.weights
        products = first @ second.T
        squares = -2 * products
        squares += (first**2).sum(axis=1)[:, None]
        squares += (second**2).sum(axis=1)
        return products, np.maximum(squares, 0, out=squares)


def starting_kernels(width: int) -> list[Kernel]:
    """From a straight line to a rough or noisy surface, with all coordinates alike."""
    shapes = [  # the weight, the five parts, the nugget
        (1.0, (1, 1e-6, 1e-7, 1e-6, 1e-6), 1e-8),
        (1.0, (1, 1, 1e-6, 1e-6, 1e-6), 1e-8),
        (1.0, (1, 1, 1e-6, 1, 1e-6), 1e-8),
        (1.0, (1, 1, 0.3, 0.01, 0.001), 1e-7),
        (0.5, (1, 0.1, 0.01, 1, 0.3), 1e-7),
        (1.0, (1, 0.3, 0.1, 0.3, 1), 1e-6),
        (3.0, (0.5, 0.2, 0.1, 0.002, 1), 1e-5),
        (1.0, (1, 0.1, 0.01, 0.1, 0.05), 1e-3),
        (1.0, (1, 0.3, 0.1, 0.3, 0.3), 0.1),
    ]
    alike = np.full(width, width**-0.5)
    return [Kernel(weight * alike, alike, np.array(parts), nugget) for weight, parts, nugget in shapes]


def _polynomials(points: Floats) -> Floats:
    """Legendre's, from degree 1: (points, coordinates, degrees)."""
    return np.asarray(legvander(points, int(np.clip(_TERMS // points.shape[1], 4, 10)))[:, :, 1:])


def _whitener(covariance: Floats, nugget: float) -> Floats:
    np.fill_diagonal(covariance, covariance.diagonal() * (1 + _JITTER) + nugget)
    return np.asarray(lapack.dtrtri(np.linalg.cholesky(covariance), lower=1)[0])
