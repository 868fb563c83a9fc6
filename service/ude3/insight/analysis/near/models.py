"""Every quantity close to one design, with its slopes and their errors."""

import numpy as np
from scipy.linalg import qr

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.insight.analysis.evidence import Evidence
from ude3.insight.analysis.near import taylor

RESULTS = 300
SPARE = 6  # results beyond one for each variable, from which to judge the errors
NUDGE = 1e-4
CAUTION = 1.5  # errors are widened by this: no output is quite as the regression assumes
NOISY_CAUTION = 2.2  # under noise, slopes rest on results farther away, where the series is less true


class Unsupported(Exception):
    """The results cannot support a figure. The message says why, to the user."""


class NearModels:
    """A *step* leads away from the design, with an entry for each ordered variable, in units of its `sizes`.

    Choices stay as they are in the design. Each output is a series in the steps or in their logarithms, and is
    itself taken as told or in its logarithm: whichever is likeliest.
    """

    def __init__(self, evidence: Evidence) -> None:
        if evidence.too_wide:
            raise Unsupported(evidence.too_wide)
        self.evidence, box = evidence, evidence.box
        at = self.columns = box.ordered
        if not len(at):
            raise Unsupported("No variable is a number that can move.")
        self._centre, width = evidence.design[at], (box.most - box.least)[at]
        # A thickness of 2 in a range up to 100 changes the outputs on a scale of 2.
        own = np.where(box.least[at] > 0, np.minimum(self._centre, width), width)
        self.sizes = np.where(box.is_log[at], own, np.maximum(own, 0.02 * width))
        self._logged = (box.least[at] > 0) & (self._centre >= self.sizes)
        self.lowest, self.highest = ((ends[at] - self._centre) / self.sizes for ends in (box.low, box.high))
        self._fit(self._neighbours() if evidence.outputs.size else np.arange(1))

    def designs(self, steps: Floats) -> Floats:
        x = np.tile(self.evidence.design, (len(steps), 1))
        x[:, self.columns] += steps * self.sizes
        return x

    def values(self, steps: Floats) -> Floats:
        """A column for each quantity."""
        return self.evidence.quantities(self.designs(steps), self._outputs(steps))

    def slopes(self, step: Floats) -> Floats:
        """A row for each quantity, and a column for each entry of a step."""
        nudges = NUDGE * np.eye(len(step))
        moved = np.split(self.values(np.vstack([step + nudges, step - nudges])), 2)
        ahead, behind = (
            way * (each - self.values(step[None])) / NUDGE for way, each in zip((1, -1), moved, strict=True)
        )
        # A formula may be undefined past a bound.
        return np.where(np.isnan(ahead), behind, np.where(np.isnan(behind), ahead, (ahead + behind) / 2)).T

    def errors(self, mixtures: Floats, directions: Floats) -> Floats:
        """Of the slope of each weighted sum of quantities (a row of `mixtures`), along each row of `directions`."""
        outputs = self._outputs(np.zeros((1, len(self.sizes))))
        nudged = outputs + np.diag(1e-6 * self._units)
        base = self.evidence.quantities(self.evidence.design[None], outputs)
        moved = self.evidence.quantities(np.tile(self.evidence.design, (len(nudged), 1)), nudged)
        weights = mixtures @ np.nan_to_num(moved - base).T / 1e-6
        variances = np.array([((directions @ each.doubt) ** 2).sum(axis=1) for each in self._series])
        size = abs(weights).max(axis=1, keepdims=True, initial=1e-300)
        caution = NOISY_CAUTION if self.evidence.problem.definition.noisy else CAUTION
        return np.asarray(caution * size * np.sqrt((weights / size) ** 2 @ variances.reshape(-1, len(directions))))

    def _fit(self, rows: Ints) -> None:
        steps, told = self._steps(rows), self.evidence.outputs[rows]
        self._is_known = np.isfinite(told).all(axis=0)  # a further output may be missing from some results
        told = np.where(self._is_known, told, 0)
        self._base, away = told[0], told - told[0]
        self._units = np.maximum(abs(away).max(axis=0), 1e-6 * abs(told[0]) + 1e-280)
        rounding = np.maximum(_resolution(told) / 12**0.5 / self._units, 1e-12)
        ratios = told / told[0]
        positive = np.flatnonzero((ratios > 0).all(axis=0) & np.isfinite(ratios).all(axis=0))
        logarithms = np.log(ratios[:, positive]) * (told[0] / self._units)[positive]

        count, self._offsets = told.shape[1], (steps, self._in_logarithms(steps))
        plain = taylor.fit(steps, away / self._units, rounding) if count else []
        values, rounding = np.hstack([away / self._units, logarithms]), np.r_[rounding, rounding[positive]]
        logged = taylor.fit(self._offsets[1], values, rounding) if count else []
        scores = np.full((3, count), -np.inf)
        scores[0], scores[1] = [each.score for each in plain], [each.score for each in logged[:count]]
        scores[2, positive] = [each.score for each in logged[count:]] - np.log(ratios[:, positive]).sum(axis=0)
        self._forms = scores.argmax(axis=0)
        options = (plain, logged, dict(zip(positive.tolist(), logged[count:], strict=True)))
        self._series = [options[form][column] for column, form in enumerate(self._forms)]
        self._linear, self._quadratic, self._cubic = (
            np.array([getattr(each, name) for each in self._series]).T for name in ("linear", "quadratic", "cubic")
        )

    def _outputs(self, steps: Floats) -> Floats:
        away = np.zeros((len(steps), len(self._series)))
        frames = ((self._forms == 0, steps), (self._forms > 0, self._in_logarithms(steps)))
        for (columns, points), offsets in zip(frames, self._offsets, strict=True):
            if columns.any():
                products = points @ offsets.T
                away[:, columns] = np.c_[np.ones(len(points)), points] @ self._linear[:, columns]
                away[:, columns] += products**2 @ self._quadratic[:, columns]
                away[:, columns] += (products**2 * products) @ self._cubic[:, columns]
        away *= self._units
        outputs = np.where(self._forms == 2, self._base * np.exp(away / self._base), self._base + away)
        return np.where(self._is_known, outputs, np.nan)

    def _neighbours(self) -> Ints:
        evidence, is_choice = self.evidence, self.evidence.box.is_choice
        is_alike: Bools = (evidence.x == evidence.design)[:, is_choice].all(axis=1)
        is_whole = np.isfinite(evidence.outputs[:, : len(evidence.problem.output_names)]).all(axis=1)
        if not is_whole[0]:
            raise Unsupported("This design's outputs are placeholders, not results.")
        rows, needed = np.flatnonzero(is_alike & is_whole), len(self.sizes) + 1 + SPARE
        if len(rows) < needed:
            which = " with this design's choices" if is_choice.any() else ""
            raise Unsupported(f"There are too few results{which}: {len(rows)}, where {needed} are needed.")
        usual = RESULTS if evidence.problem.definition.noisy else min(RESULTS, 40 + 12 * len(self.sizes))
        return rows[_most_telling(self._in_logarithms(self._steps(rows)), max(usual, 2 * needed))]

    def _steps(self, rows: Ints) -> Floats:
        return np.asarray((self.evidence.x[np.ix_(rows, self.columns)] - self._centre) / self.sizes)

    def _in_logarithms(self, steps: Floats) -> Floats:
        """Scaled so that a small step is the same either way."""
        share = np.where(self._logged, self.sizes / self._centre, 1)
        return np.where(self._logged, np.log1p(np.maximum(steps * share, 1e-15 - 1)) / share, steps)


def _most_telling(steps: Floats, count: int) -> Ints:
    """The first row, and those that best show every direction, at three distances.

    The nearest would not do: after a search they all lie on the limits, and show nothing of what lies across them.
    """
    left, taken, squares = np.arange(1, len(steps)), [0], (steps**2).sum(axis=1, keepdims=True)
    while len(left) and len(taken) < count:
        for distance in (0.003, 0.03, 0.3):
            worth = steps[left] / (squares[left] + distance**2)
            chosen = qr(worth.T, mode="r", pivoting=True)[-1][: max(steps.shape[1], count // 30)] if len(left) else []
            taken += left[chosen].tolist()
            left = np.delete(left, chosen)
    return np.array(taken[:count])


def _resolution(values: Floats) -> Floats:
    """The last digit of each column's first value, going by the digits or decimals that the column shows."""
    powers = 10 ** np.floor(np.log10(np.where(values == 0, 1e-280, abs(values))))
    found = 1e-15 * abs(values[0])
    for digits in range(11, 0, -1):
        for unit in (powers / 10**digits, np.broadcast_to(powers.max(axis=0) / 10**digits, powers.shape)):
            is_whole = (abs(values / unit - np.rint(values / unit)) < 1e-4).all(axis=0)
            found = np.where(is_whole, np.maximum(found, unit[0]), found)
    return np.where(np.ptp(values, axis=0) > 0, found, 0)
