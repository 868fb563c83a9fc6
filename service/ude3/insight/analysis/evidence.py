"""The results, made fit to be modelled."""

from collections.abc import Mapping

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.insight.analysis.box import Box
from ude3.insight.room import FIRST_RESULTS, Room, constraints_of
from ude3.problem.problem import Problem
from ude3.problem.sentinels import spellings, suspects, unvouched
from ude3.problem.verdicts import is_absent

VARIABLES = 200  # with more, nothing is modelled; a choice counts once for each label that was tried
CONSTRAINTS = 200  # with more, only those nearest to their limits are modelled
FURTHER_OUTPUTS = 50
LARGEST = 1e250  # sums of larger outputs would overflow


class Evidence:
    """`outputs` has the columns that `problem` needs, then the further ones. A number that says nothing is NaN.

    A *quantity* is whatever has a name and a value: an objective, a constraint, or another output.
    """

    def __init__(
        self,
        problem: Problem,
        x: Floats,
        outputs: Floats,
        further: Mapping[str, Floats],
        row: int,
        estimates: Floats | None = None,
        first: int = FIRST_RESULTS,
    ) -> None:
        """`row` is the result that is to be explained. Under noise, `estimates` replace its constraints.

        So many rows as `first` are among the session's first results.
        """
        self.whole_problem, self.design, count = problem, x[row], len(problem.signs)
        early = constraints_of(problem, x[:first], outputs[:first])
        outputs = np.where(problem.are_sentinels(outputs), np.nan, outputs)
        answers = problem.answers(x, outputs)
        self.objectives = answers[row, :count]
        self.constraints = answers[row, count:] if estimates is None else estimates
        self.room = Room.of(problem, self.constraints, early)
        self.kept = np.sort(np.argsort(self.room.clearance, kind="stable")[:CONSTRAINTS])
        self.problem = problem = _narrowed(problem, self.kept)

        whole = self.whole_problem
        columns = dict(zip([*whole.objective_names, *whole.constraint_names], answers.T, strict=True))
        columns = {**further, **columns, **dict(zip(whole.output_names, outputs.T, strict=True))}
        taken = {*whole.output_names, *whole.objective_names, *whole.constraint_names}
        modelled = [*problem.output_names, *[name for name in further if name not in taken][:FURTHER_OUTPUTS]]
        told = np.array([columns[name] for name in modelled], dtype=float).reshape(len(modelled), len(x)).T

        order = np.r_[row, np.delete(np.arange(len(x)), row)]
        order = order[np.isfinite(x[order]).all(axis=1)]  # a choice that a revision has dropped is NaN
        told = _without_penalties(_without_sentinels(problem, told[order]))
        is_lost = np.isnan(told) & ~is_absent(np.ascontiguousarray(outputs[order])).any(axis=1, keepdims=True)
        self.failures = x[order[is_lost[:, : len(problem.output_names)].any(axis=1)]]  # designs that gave no result
        is_useful = np.isfinite(told).any(axis=1) | (order == row)
        self.x, self.outputs = x[order[is_useful]], told[is_useful]  # the first row is the one to explain
        self.box = Box(problem, self.x)

        self._others = [at for at, name in enumerate(modelled) if name not in problem.formulas.told]
        self.names = [*problem.objective_names, *problem.constraint_names, *(modelled[at] for at in self._others)]
        self.values = self.quantities(self.x, self.outputs)

    @property
    def too_wide(self) -> str | None:
        return f"Nothing is modelled for more than {VARIABLES} variables." if self.box.width > VARIABLES else None

    def fails_near(self, x: Floats) -> Bools:
        """For each design, whether most of the three trials nearest to it failed."""
        if len(self.failures) < 2 or len(self.x) < 2:
            return np.zeros(len(x), dtype=bool)
        points, others = self.box.coordinates(x), (self.failures, self.x)
        failed, done = (np.partition(cdist(points, self.box.coordinates(each)), 1, axis=1)[:, 1] for each in others)
        return np.asarray(failed < done)

    def quantities(self, x: Floats, outputs: Floats) -> Floats:
        """A column for each of `names`. Formulas are applied exactly."""
        answers = self.problem.answers(x, outputs[:, : len(self.problem.output_names)])
        return np.hstack([answers, outputs[:, self._others]])


def spread(values: Floats) -> Floats:
    """How far each column's numbers stray from their median, the wildest tenth aside. 0 if it has none."""
    known = np.where(np.isfinite(values), values, np.nan)
    return quantile(abs(known - quantile(known, 0.5)), 0.9)


def quantile(values: Floats, share: float) -> Floats:
    """Of each column, leaving out NaN. NumPy's own goes through the columns one at a time."""
    rows = (np.maximum(np.isfinite(values).sum(axis=0) - 1, 0) * share).round().astype(int)
    found: Floats = np.take_along_axis(np.sort(values, axis=0), rows[None], axis=0)[0]
    return np.nan_to_num(found)


def _narrowed(problem: Problem, kept: Ints) -> Problem:
    constraints = problem.definition.constraints
    if len(kept) == len(constraints):
        return problem
    return Problem(problem.definition.model_copy(update={"constraints": [constraints[at] for at in kept]}))


def _without_sentinels(problem: Problem, outputs: Floats) -> Floats:
    """A session has judged the outputs that it needs. The same rule judges the further ones among these results."""
    needed = len(problem.output_names)
    is_void = ~(abs(outputs) < LARGEST)
    further = outputs[:, needed:]
    for column, value in unvouched(suspects(further), further) if problem.definition.sentinels is not False else ():
        is_void[:, needed + column] |= further[:, column] == value
    if isinstance(named := problem.definition.sentinels, list):
        is_void[:, needed:] |= np.isin(further, spellings(named))
    return np.where(is_void, np.nan, outputs)


def _without_penalties(outputs: Floats) -> Floats:
    """They count as told, but no model could fit them. The first row is the one to explain, and always stays."""
    for sign in (1, -1):
        for _ in range(2):  # a simulator may have two such numbers
            found = _are_penalties(sign * outputs)
            outputs[found & ~found[0]] = np.nan
    return outputs


def _are_penalties(values: Floats) -> Bools:
    """Each column's largest value, if it is far from all the others.

    Once is enough if it is a million times as far as the others are apart. Else it must have come three times.
    """
    largest = np.fmax.reduce(values, axis=0)
    is_largest = values == largest
    others = np.where(is_largest, np.nan, values)
    runner_up, least = np.fmax.reduce(others, axis=0), np.fmin.reduce(others, axis=0)
    gap, width = largest - runner_up, runner_up - least
    is_repeated = (is_largest.sum(axis=0) >= 3) & (gap > 3 * width)
    varies = ((others > least) & (others < runner_up)).any(axis=0)  # unlike a flag or a small count
    found: Bools = is_largest & varies & (is_repeated | (gap > 1e6 * width))
    return found
