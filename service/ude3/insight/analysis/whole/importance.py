"""Each variable's share of a quantity's variance over the whole box: total Sobol indices, scaled to sum to 1."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import qmc

from ude3.engine.arrays import Floats
from ude3.insight.analysis.whole.models import WholeModels

WORK = 12_000_000  # entries of covariance
BATCHES = 4
PROBES = 256


@dataclass(frozen=True)
class Importance:
    """A row for each quantity, and a column for each free variable. A row is NaN if it has no model."""

    shares: Floats
    errors: Floats


def importance(models: WholeModels) -> Importance:
    """Jansen's estimator, on the models. Designs are drawn evenly, wherever the results may crowd."""
    box = models.evidence.box
    count = int(box.free.sum())
    power = int(np.clip(np.log2(WORK / models.cost / (count + 1)), 5, 12))
    unit = qmc.Sobol(2 * count, seed=0).random_base2(power)
    first, second = box.designs(unit[:, ::2]), box.designs(unit[:, 1::2])
    base = models.values(first)
    size = np.fmax.reduce(abs(base - _mean(base)), axis=0)

    totals, largest = np.empty((BATCHES, base.shape[1], count)), np.zeros(base.shape[1])
    for index, column in enumerate(np.flatnonzero(box.free)):
        mixed = np.where(np.arange(len(box.free)) == column, second, first)
        squares = ((models.values(mixed) - base) / size) ** 2
        totals[:, :, index] = [_mean(batch) for batch in np.split(squares, BATCHES)]
        largest = np.fmax(largest, np.fmax.reduce(squares, axis=0))
    shares = totals.sum(axis=0) / totals.sum(axis=(0, 2))[:, None]
    of_sampling = (totals / totals.sum(axis=2, keepdims=True)).std(axis=0) / BATCHES**0.5
    # Where one draw makes up much of the total, the variance lies in corners that the others have missed.
    of_corners = (largest / len(base) / totals.mean(axis=0).sum(axis=1))[:, None] * np.sqrt(shares * (1 - shares))

    # What the model may have wrong, as a share of the variance. Little of it is in step with any one variable.
    variance = _mean(((base - _mean(base)) / size) ** 2)
    doubt = _mean((models.predict(first[:PROBES])[1] / size) ** 2) / variance
    doubt = np.fmax(doubt, 1 - models.fits)[:, None]
    of_model = 0.3 * np.sqrt(doubt * shares * (1 - shares)) + 0.15 * doubt
    return Importance(shares, np.hypot(np.hypot(of_sampling, of_corners), of_model))


def _mean(values: Floats) -> Floats:
    """Of each column, where it is defined."""
    is_known = np.isfinite(values)
    return np.asarray(np.where(is_known, values, 0).sum(axis=0) / is_known.sum(axis=0))
