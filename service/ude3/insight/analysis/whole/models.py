"""Every quantity over the whole box, with errors."""

from collections import defaultdict

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.insight.analysis.evidence import Evidence, spread
from ude3.insight.analysis.whole.choice import choose_forms
from ude3.insight.analysis.whole.process import Process

RESULTS = 400  # the most that the models learn from
CLOSEST = 0.004  # a result this near to another adds nothing; a coordinate runs from -1 to 1
PATTERNS = 6  # of missing values; outputs with a rarer one share the results that they all have
DRAWS = 32


class WholeModels:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence, self.processes = evidence, list[Process]()
        fewest = max(10, int(evidence.box.used.sum()) + 4)
        self.too_few = f"There are too few results to model it: it needs {fewest} different designs."
        rows = np.arange(1) if evidence.too_wide else _spread_out(evidence.box.coordinates(evidence.x))
        self._x, self._outputs = evidence.x[rows], evidence.outputs[rows]
        self._points = evidence.box.coordinates(self._x)
        self._constants = np.full(self._outputs.shape[1], np.nan)
        self._spreads = spread(self._outputs)

        unseen = np.full_like(self._outputs, np.nan)
        gaps = _gaps(self._points)
        self._tested, weights = gaps.max(), _weights(gaps)
        for known, columns in _by_pattern(self._outputs):
            if len(known) >= fewest:
                for process in self._fit(known, columns, weights[known]):
                    self.processes.append(process)
                    unseen[np.ix_(known, process.form.columns)] = process.unseen
        unseen = np.where(np.isnan(self._constants), unseen, self._constants)
        self.fits = _explained(evidence.values[rows], evidence.quantities(self._x, unseen), weights)

        # Which quantities have a model, and which need none: they are formulas of the design alone.
        nothing = np.full((1, unseen.shape[1]), np.nan)
        self.is_exact = np.isfinite(evidence.quantities(self._x[:1], nothing)[0])
        self.is_modelled: Bools = np.asarray(np.isfinite(self.values(self._x[:16])).any(axis=0))

    def untried(self) -> str | None:
        """A free variable that never changed, or a choice that was never made, in words."""
        evidence = self.evidence
        for column in np.flatnonzero(evidence.box.free):
            variable, tried = evidence.problem.definition.variables[column], np.unique(evidence.x[:, column])
            if labels := [label for index, label in enumerate(variable.labels) if index not in tried]:
                return f"{variable.name} = {labels[0]}"
            if len(tried) == 1:
                return f"another value of {variable.name}"
        return None

    def cost(self, processes: list[Process]) -> int:
        """Of `values` for one design, in entries of covariance."""
        return (len(self._x) + 4 * self.evidence.box.width) * len(processes) + 2 * len(self.evidence.names)

    def behind(self, quantity: int) -> list[Process]:
        """The processes without which that quantity has no value."""

        def is_needed(process: Process) -> bool:
            outputs = self._outputs.copy()
            outputs[:, process.form.columns] = np.nan
            return bool(np.isnan(self.evidence.quantities(self._x, outputs)[:, quantity]).all())

        return list(filter(is_needed, self.processes))

    def values(self, x: Floats, processes: list[Process] | None = None) -> Floats:
        """A column for each quantity; NaN if it has no model, or none among `processes`."""
        outputs = np.tile(self._constants, (len(x), 1))
        for process in self.processes if processes is None else processes:
            outputs[:, process.form.columns] = process.values(x)
        return self.evidence.quantities(x, outputs)

    def predict(self, x: Floats, processes: list[Process] | None = None, caution: float = 1.0) -> tuple[Floats, Floats]:
        """The same, and their errors."""
        outputs = np.tile(self._constants, (len(x), 1))
        errors = 0 * outputs
        for process in self.processes if processes is None else processes:
            outputs[:, process.form.columns], errors[:, process.form.columns] = process.predict(x, caution)
        errors = np.hypot(errors, np.outer(self._novelty(x), self._spreads))
        outputs[self.evidence.box.unknown(x).any(axis=1)] = np.nan
        values = self.evidence.quantities(x, outputs)
        return values, self._carried(x, outputs, errors, values)

    def _fit(self, rows: Ints, columns: Ints, weights: Floats) -> list[Process]:
        box, x, outputs = self.evidence.box, self._x[rows], self._outputs[rows]
        is_constant = np.ptp(outputs[:, columns], axis=0) == 0
        self._constants[columns[is_constant]] = outputs[0, columns[is_constant]]
        if is_constant.all():
            return []
        forms = choose_forms(box, x, outputs, columns[~is_constant], weights)
        return [Process(form, box, x, outputs, weights) for form in forms]

    def _novelty(self, x: Floats) -> Floats:
        """An error, in spreads of the output, for going further from the results than any test of a model went.

        Results in one corner may lie on a perfect plane, and still say nothing of the other corners.
        """
        points = self.evidence.box.coordinates(x)
        beyond_gaps = cdist(points, self._points).min(axis=1, initial=np.inf) / self._tested - 1.5
        least, most = self._points.min(axis=0), self._points.max(axis=0)
        beyond_ends = np.maximum(points - most, least - points) / np.maximum(most - least, 0.1) - 0.25
        return np.asarray(np.maximum(0.2 * beyond_gaps, beyond_ends.max(axis=1, initial=0)))

    def _carried(self, x: Floats, outputs: Floats, errors: Floats, values: Floats) -> Floats:
        """The outputs' errors, carried through the formulas by random draws."""
        if not self.evidence.problem.formulas.exist:
            return self.evidence.quantities(x, errors)
        draws = np.random.default_rng(0).standard_normal((DRAWS, outputs.shape[1]))
        draws[:, :DRAWS] = np.linalg.qr(draws[:, :DRAWS])[0]  # uncorrelated, as far as their number allows
        draws /= np.sqrt((draws**2).mean(axis=0))
        squares, counts = np.zeros_like(values), np.zeros_like(values)
        for draw in draws:
            moved = self.evidence.quantities(x, outputs + draw * errors) - values
            squares += np.where(np.isnan(moved), 0, moved**2)
            counts += ~np.isnan(moved)
        return np.sqrt(squares / counts)


def _spread_out(points: Floats) -> Ints:
    """The first point, and then always the one that is farthest from those taken. So a crowd counts as a few."""
    taken, squares, nearest = [0], (points**2).sum(axis=1), np.full(len(points), np.inf)
    while len(taken) < RESULTS:
        nearest = np.minimum(nearest, squares + squares[taken[-1]] - 2 * points @ points[taken[-1]])
        if nearest.max() < CLOSEST**2:
            break
        taken.append(int(nearest.argmax()))
    return np.array(taken)


def _gaps(points: Floats) -> Floats:
    """From each point to its nearest neighbour."""
    return np.asarray((cdist(points, points) + np.diag(np.full(len(points), 1e9))).min(axis=1))


def _weights(gaps: Floats) -> Floats:
    """1 for a result that stands alone, and next to 0 for one in a crowd."""
    weights: Floats = np.minimum(gaps / np.sort(gaps)[-min(10, len(gaps))], 1) ** 2
    return weights


def _by_pattern(outputs: Floats) -> list[tuple[Ints, Ints]]:
    """Rows and columns of blocks in which no value is missing."""
    known, alike = np.isfinite(outputs), defaultdict(list)
    for column in range(outputs.shape[1]):
        alike[known[:, column].tobytes()].append(column)
    groups = list(alike.values())
    groups[PATTERNS:] = [[column for group in groups[PATTERNS:] for column in group]]
    return [(np.flatnonzero(known[:, group].all(axis=1)), np.array(group)) for group in groups if group]


def _explained(values: Floats, predicted: Floats, weights: Floats) -> Floats:
    """R² for each column; NaN for one that is constant, or has no predictions."""
    is_known = np.isfinite(values) & np.isfinite(predicted)
    values, predicted = (np.where(is_known, each, 0) for each in (values, predicted))
    size, shares = abs(values).max(axis=0), is_known * weights[:, None] / (weights @ is_known)
    values, predicted = values / size, predicted / size
    variance = (shares * (values - (shares * values).sum(axis=0)) ** 2).sum(axis=0)
    return np.where(variance > 1e-28, 1 - (shares * (values - predicted) ** 2).sum(axis=0) / variance, np.nan)
