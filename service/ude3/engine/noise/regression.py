"""The true outputs near one design, estimated from its repeats and its neighbours.

Each output is a Gaussian process with a constant mean, plus noise of one size (Rasmussen and Williams, 2006). Nothing
is tuned: the ratio of signal to noise is averaged over by its likelihood, and the neighbourhood's size and the kernel's
length by how well they predict the nearest designs when those are left out. Their disagreement is part of the error.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import softmax

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.noise.designs import Designs

SIZES = (30, 70, 160)  # of the neighbourhoods, in designs
CORE = 24  # the nearest designs, on which the fits are compared
LENGTHS = (2.0, 20.0)  # of the kernel, in radii of the neighbourhood
RATIOS = np.logspace(-1, 13, 29)  # of the strongest signal's variance to the noise's
RATIO_PRIOR = -0.2 * np.log(RATIOS)  # where the results cannot tell, believe the user that there is noise
OUTLIER = 1e6  # times the usual distance from the centre's output
FEWEST_RESULTS = 4  # that give an error
TINY = 1e-300


@dataclass(frozen=True)
class Fit:
    """One kernel on one neighbourhood. The arrays have a column for each output."""

    place: Floats
    scale: Floats  # of each axis
    weights: Floats  # of each design's kernel
    mean: Floats
    variance: Floats  # of that mean
    noise: Floats  # the variance of one result
    merit: Floats  # the log density of the core's results, each predicted without itself

    def change(self, place: Floats) -> Floats:
        """How the outputs at these places differ from those at the centre."""
        values = _kernel(np.vstack([self.place[:1], place]) / self.scale, self.place / self.scale) @ self.weights
        change: Floats = values[1:] - values[0]
        return change


@dataclass(frozen=True)
class Regression:
    rows: Ints  # of the designs that it covers, from the centre outwards
    mean: Floats
    error: Floats  # one standard deviation; NaN if there are too few results
    noise: Floats  # one result's standard deviation
    fits: list[Fit]
    shares: Floats  # of each fit in each output

    def predict(self, place: Floats) -> Floats:
        changes = (share * fit.change(place) for fit, share in zip(self.fits, self.shares, strict=True))
        return sum(changes, self.mean[:1].repeat(len(place), axis=0))


def regress(designs: Designs, centre: int) -> Regression:
    rows = _neighbours(designs, centre)
    near = designs[rows]
    if near.repeats.sum() < FEWEST_RESULTS:
        unknown = np.full_like(near.mean, np.nan)
        return Regression(rows, near.mean, unknown, unknown[0], [], unknown[:0])

    sizes = sorted({min(size, len(rows)) for size in SIZES})
    fits = [_fit(near[:size], length) for size in sizes for length in LENGTHS]
    merits, means, variances = np.zeros((3, len(fits), *near.mean.shape))
    for index, fit in enumerate(fits):
        size = len(fit.mean)
        merits[index, :size], merits[index, size:] = fit.merit, -np.inf
        means[index, :size], variances[index, :size] = fit.mean - near.mean[:size], fit.variance
    shares = softmax(merits, axis=0)
    shift = (shares * means).sum(axis=0)
    error = np.sqrt((shares * (variances + (means - shift) ** 2)).sum(axis=0))
    noise = np.sqrt((shares[:, 0] * [fit.noise for fit in fits]).sum(axis=0))

    is_exact = _agree_exactly(near) | ~near.scatter.any(axis=0) & (near.mean == near.mean[0]).all(axis=0)
    return Regression(rows, near.mean + shift * ~is_exact, error * ~is_exact, noise * ~is_exact, fits, shares[:, 0])


def _neighbours(designs: Designs, centre: int) -> Ints:
    """Without outliers, such as a penalty, which no smooth fit could follow."""
    rows = np.argsort(designs.distances(designs.place[centre]), kind="stable")[: SIZES[-1]]
    gaps = abs(designs.mean[rows] - designs.mean[centre])
    usual = abs(designs.mean[centre]) + np.quantile(gaps, 0.25, axis=0)
    real: Ints = rows[((gaps <= OUTLIER * usual) | (usual == 0)).all(axis=1)]
    return real


def _agree_exactly(near: Designs) -> Bools:
    """Outputs that no repeat has changed. A count or a rounded value may agree by chance, but then has few values."""
    values = 1 + (np.diff(np.sort(near.mean, axis=0), axis=0) > 0).sum(axis=0)
    needed = np.where(values > 0.9 * len(near), 2, 12)
    agree: Bools = ~near.scatter.any(axis=0) & ((near.repeats - 1).sum() >= needed)
    return agree


def _fit(near: Designs, length: float) -> Fit:
    spread = np.sqrt(((near.place - near.place[0]) ** 2).mean(axis=0))
    scale = length * np.sqrt(max((spread > 0).sum(), 1)) * np.where(spread > 0, spread, 1)
    root = np.sqrt(near.repeats)[:, None]  # a mean of repeats, times this, has the noise of one result
    strengths, modes, strongest = _modes(_kernel(near.place / scale, near.place / scale) * root * root.T, root)
    signal = modes.T @ (root * (near.mean - near.mean[0]))

    # For each ratio: the share of each mode that is noise, the noise's size, and the likelihood.
    noise_share, freedom = 1 / (1 + RATIOS[:, None] * strengths), near.repeats.sum() - 1
    squares = noise_share @ signal**2 + near.scatter.sum(axis=0) + TINY
    belief = softmax((np.log(noise_share).sum(axis=1) / 2 + RATIO_PRIOR)[:, None] - freedom / 2 * np.log(squares), 0)
    noises = belief * squares / (freedom - 2)

    share, noise = noise_share.T @ belief, noises.sum(axis=0)
    residual = modes @ (share * signal)
    doubt = ((noise_share**2).T @ belief - share**2).clip(min=0) * signal**2  # from not knowing the ratio
    variance = (noise + modes**2 @ (doubt - noise_share.T @ noises)).clip(min=0) / root**2
    weights = root * (modes @ ((RATIOS[:, None] * noise_share).T @ belief * signal)) / strongest
    merit = _merit(near[:CORE], residual[:CORE], modes[:CORE] ** 2 @ share, noise)
    return Fit(near.place, scale, weights, near.mean - residual / root, variance, noise, merit)


def _kernel(these: Floats, those: Floats) -> Floats:
    """Matérn 5/2, less 1. The constant mean makes up for that, and short distances keep their digits."""
    distance = cdist(these, those)
    polynomial = distance + distance**2 / 3
    values: Floats = polynomial + (1 + polynomial) * np.expm1(-distance)
    return values


def _modes(kernel: Floats, constant: Floats) -> tuple[Floats, Floats, float]:
    """The kernel's eigenvalues as shares of the largest, its eigenvectors and that largest, with the mean taken out."""
    unit = constant / np.linalg.norm(constant)
    kernel = kernel - unit @ (unit.T @ kernel)
    kernel = kernel - (kernel @ unit) @ unit.T
    values, vectors = np.linalg.eigh(kernel - abs(kernel.trace()) * unit @ unit.T)  # the mean's mode comes first
    strongest = max(float(values[-1]), 1e-30)
    return values[1:].clip(min=0) / strongest, vectors[:, 1:], strongest


def _merit(core: Designs, residual: Floats, noise_share: Floats, noise: Floats) -> Floats:
    noise_share = noise_share.clip(min=1e-30)
    squares = (residual**2 / noise_share + core.scatter).sum(axis=0)
    merit: Floats = (np.log(noise_share).sum(axis=0) - core.repeats.sum() * np.log(noise) - squares / noise) / 2
    return merit
