"""Outputs as Taylor series about one design, fitted by Bayesian regression.

The value and the slopes are free. The terms of degree 2 and 3 are random, and all that is left counts as noise that
grows with the fourth power of the distance. So a crowd of results at the design and a few far away each tell what
they can, and the slopes come with a covariance. How curved and how noisy an output is, is chosen by likelihood.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.linalg import solve_triangular

from ude3.engine.arrays import Floats

LENGTHS = (0.05, 0.2, 0.7, 3, 100)  # the distance at which the cubic terms match the quadratic ones
BLURS = (1e-4, 2e-3, 0.015, 0.06, 0.25, 1)  # the distance at which the quadratic terms match the noise
UNSEEN = 1e-6  # a direction in which no result moved further than this is unknown


@dataclass(frozen=True)
class Series:
    """One output. Its slopes' errors are `doubt` times independent standard normal numbers."""

    score: float  # the log of its likelihood
    linear: Floats  # the value, then the slopes
    quadratic: Floats  # the weights of the results' (offset · step)²
    cubic: Floats
    doubt: Floats


def fit(offsets: Floats, values: Floats, rounding: Floats) -> list[Series]:
    """For each column of `values`, whose noise is at least its `rounding`."""
    directions = np.linalg.svd(offsets, full_matrices=False)[2].T
    is_seen = abs(offsets @ directions).max(axis=0) > UNSEEN
    seen = directions[:, is_seen]
    design, products = np.c_[np.ones(len(offsets)), offsets @ seen], offsets @ offsets.T
    squares, freedom = products**2, len(offsets) - design.shape[1]
    cubes, sizes = squares * products, abs(values).max(axis=0)

    best: dict[int, Series] = {}
    scores = np.full(values.shape[1], -np.inf)
    for length, blur in product(LENGTHS, BLURS):
        covariance = squares + cubes / length**2
        rest = products.diagonal() ** 4 / length**4 + blur**4
        np.fill_diagonal(covariance, covariance.diagonal() * (1 + 1e-11) + rest)
        factor = np.linalg.cholesky(covariance)
        white = solve_triangular(factor, np.hstack([design, values]), lower=True, check_finite=False)
        basis, triangle = np.linalg.qr(white[:, : design.shape[1]])
        explained = basis.T @ white[:, design.shape[1] :]
        left = white[:, design.shape[1] :] - basis @ explained

        missed = (left**2).sum(axis=0)
        variance = np.maximum(missed / freedom, (rounding / blur**2) ** 2)
        volume = np.log(factor.diagonal()).sum() + np.log(abs(triangle.diagonal())).sum()
        score = -(freedom * np.log(variance) + missed / variance) / 2 - volume
        score = np.nan_to_num(score, nan=np.finfo(float).min)  # so that even values which overflow get a series
        if not len(better := np.flatnonzero(score > scores)):
            continue
        scores[better], inverse = score[better], np.linalg.inv(triangle)
        weights = solve_triangular(factor, left[:, better], lower=True, trans="T", check_finite=False)
        for column, weight, linear in zip(better, weights.T, (inverse @ explained[:, better]).T, strict=True):
            doubt = seen @ inverse[1:] * np.sqrt(variance[column] * (1 + 8 / freedom))
            doubt = np.hstack([doubt, directions[:, ~is_seen] * 1e3 * (sizes[column] or 1.0)])
            plane = np.r_[linear[0], seen @ linear[1:]]
            best[int(column)] = Series(score[column], plane, weight, weight / length**2, doubt)
    return [best[column] for column in range(values.shape[1])]
