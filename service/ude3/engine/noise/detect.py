"""Whether results look noisy, in a session that does not say so."""

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Bools, Floats
from ude3.engine.noise.designs import Designs
from ude3.engine.noise.regression import regress
from ude3.engine.task import Task
from ude3.engine.threads import plain_arithmetic

NEGLIGIBLE = 1e-5  # of an output's size, as from a solver's tolerance or the order of a parallel sum
CLOSE = 7e-4  # in the unit box
FARTHER = 20  # times
FEWEST_PAIRS, MOST_PAIRS = 12, 40


def looks_noisy(task: Task, genes: Floats, outputs: Floats) -> list[int]:
    """The outputs that differ between repeats of a design, or between designs that are all but the same."""
    with plain_arithmetic():
        designs = Designs.of(task.space, genes, outputs)
        if not len(designs):
            return []
        spread = np.subtract(*np.quantile(designs.mean, [0.75, 0.25], axis=0))
        negligible = NEGLIGIBLE * np.maximum(abs(designs.mean), 1e-3 * spread)
        repeats_differ = (np.sqrt(designs.scatter) > negligible).sum(axis=0)
        by_repeats = repeats_differ > (designs.repeats > 1).sum() / 2
        return np.flatnonzero(by_repeats | _neighbours_differ(designs, negligible)).tolist()


def _neighbours_differ(designs: Designs, negligible: Floats) -> Bools:
    """Noise is as large between the closest designs as between those much farther apart.

    The differences of a rugged output shrink with distance, and those of a rounded one vanish. A jump shows only in
    some pairs, so the smaller differences are compared too; or it shows in all, and then all are of one size.
    """
    distances = cdist(designs.place, designs.place)
    np.fill_diagonal(distances, np.inf)
    nearest, gaps = distances.argmin(axis=1), distances.min(axis=1)
    rows = np.argsort(gaps)
    rows = rows[(gaps[rows] < CLOSE) & ((nearest[nearest[rows]] != rows) | (rows < nearest[rows]))]  # each pair once
    farther = np.where(distances[rows] >= FARTHER * gaps[rows, None], distances[rows], np.inf)
    rows, others = (each[np.isfinite(farther).any(axis=1)][:MOST_PAIRS] for each in (rows, farther.argmin(axis=1)))
    if len(rows) < FEWEST_PAIRS:
        return np.zeros(designs.mean.shape[1], dtype=bool)

    near, far = (abs(designs.mean[rows] - designs.mean[partners]) for partners in (nearest[rows], others))
    are_real = (near > negligible[rows]).mean(axis=0) >= 0.85
    small, middling, large = np.quantile(near, [0.3, 0.5, 0.85], axis=0)
    stay = (small > 0.35 * np.quantile(far, 0.3, axis=0)) & (middling > 0.5 * np.median(far, axis=0))
    differ: Bools = are_real & stay & (small < 0.6 * large)
    if differ.any():
        # Sliding along a limit leaves the same pattern in an exact constraint, but a regression explains that.
        differ &= regress(designs, int(rows[len(rows) // 2])).noise > 0.3 * middling
    return differ
