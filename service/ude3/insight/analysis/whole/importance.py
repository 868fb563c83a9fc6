"""Each variable's share of a quantity's variance over the whole box: total Sobol indices, scaled to sum to 1."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import qmc

from ude3.engine.arrays import Floats
from ude3.insight.analysis.whole.models import WholeModels
from ude3.insight.analysis.whole.process import Process
from ude3.insight.analysis.whole.tilt import Tilt

WORK = 10_000_000  # entries of covariance: once for all quantities, and twice more for those that are drawn again
BATCHES = 4
PROBES = 128
LIKELY = 0.35  # a prediction's error is made to be safe; its miss is typically this share of it
LOOSE = 0.015  # a quantity is drawn again if the draws leave a share this uncertain
ROUNDS, FEWEST = 3, 512  # of tilting, and the draws that it needs


@dataclass(frozen=True)
class Importance:
    """A row for each quantity, and a column for each free variable. A row is NaN if it has no model."""

    shares: Floats
    errors: Floats


def importance(models: WholeModels) -> Importance:
    """Jansen's estimator, on the models. It is over the whole box, wherever the results may crowd."""
    count = int(models.evidence.box.free.sum())
    unit = _draws(count, WORK / models.cost(models.processes))
    shares, of_draws, doubt = _estimate(models, models.processes, Tilt.even(count), unit)

    loose = np.flatnonzero(of_draws.max(axis=1) > LOOSE)
    loose = loose[: WORK // (FEWEST * (count + 1) * models.cost(models.processes[:1]))]
    for at in loose.tolist():
        processes = models.behind(at)
        unit = _draws(count, 2 * WORK / len(loose) / models.cost(processes))
        again = _estimate(models, processes, _towards_the_variance(models, processes, at, unit[:, ::2]), unit)
        if again[1][at].max() < of_draws[at].max():
            shares[at], of_draws[at], doubt[at] = (each[at] for each in again)

    # Four batches give only a rough spread. Little of what the model has wrong is in step with any one variable.
    doubt = np.fmax(doubt, 1 - models.fits)[:, None]
    return Importance(shares, np.hypot(1.5 * of_draws, 0.3 * np.sqrt(doubt * shares * (1 - shares)) + 0.1 * doubt))


def _draws(count: int, evaluations: float) -> Floats:
    """Two points of the unit cube in each row, interleaved."""
    return qmc.Sobol(2 * count, seed=0).random_base2(int(np.clip(np.log2(evaluations / (count + 1)), 5, 12)))


def _towards_the_variance(models: WholeModels, processes: list[Process], at: int, unit: Floats) -> Tilt:
    """A stress that grows without bound as a section thins has nearly all its variance in one small corner."""
    tilt = Tilt.even(unit.shape[1])
    for _ in range(ROUNDS):
        points, weights = tilt.draw(unit)
        found, weight = (
            models.values(models.evidence.box.designs(points), processes)[:, [at]],
            weights.prod(axis=1, keepdims=True),
        )
        away = found - _mean(weight * found) / weight.mean()
        tilt = Tilt.towards(points, np.nan_to_num(weight * (away / np.nanmax(abs(away))) ** 2)[:, 0])
    return tilt


def _estimate(models: WholeModels, processes: list[Process], tilt: Tilt, unit: Floats) -> tuple[Floats, Floats, Floats]:
    """The shares; their errors from the draws; and what the model may have wrong, as a share of the variance."""
    box = models.evidence.box
    (first, own), (second, others) = tilt.draw(unit[:, ::2]), tilt.draw(unit[:, 1::2])
    first, second, weight = box.designs(first), box.designs(second), own.prod(axis=1, keepdims=True)
    base = models.values(first, processes)
    away = base - _mean(weight * base) / weight.mean()
    size = np.fmax.reduce(abs(away), axis=0)

    totals, largest = np.empty((BATCHES, base.shape[1], own.shape[1])), np.zeros(base.shape[1])
    for index, column in enumerate(np.flatnonzero(box.free)):
        mixed = np.where(np.arange(len(box.free)) == column, second, first)
        squares = weight * others[:, [index]] * ((models.values(mixed, processes) - base) / size) ** 2
        totals[:, :, index] = [_mean(batch) for batch in np.split(squares, BATCHES)]
        largest = np.fmax(largest, np.fmax.reduce(squares, axis=0))
    shares = totals.sum(axis=0) / totals.sum(axis=(0, 2))[:, None]
    of_sampling = (totals / totals.sum(axis=2, keepdims=True)).std(axis=0, ddof=1) / BATCHES**0.5
    # Where one draw makes up much of the total, the variance lies in corners that the others have missed.
    of_corners = (largest / len(base) / totals.mean(axis=0).sum(axis=1))[:, None] * np.sqrt(shares * (1 - shares))

    missed = models.predict(first[:PROBES], processes, LIKELY)[1] / size
    doubt = _mean(weight[:PROBES] * missed**2) / _mean(weight * (away / size) ** 2)
    return shares, np.hypot(of_sampling, of_corners), doubt


def _mean(values: Floats) -> Floats:
    """Of each column, where it is defined."""
    is_known = np.isfinite(values)
    return np.asarray(np.where(is_known, values, 0).sum(axis=0) / is_known.sum(axis=0))
