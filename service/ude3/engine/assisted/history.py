"""What has been tried: a bounded set of results to model, and a fingerprint of every design ever proposed."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints, Points, Table
from ude3.engine.assisted.chart import Chart
from ude3.engine.assisted.fitting import Lessons
from ude3.engine.assisted.flaws import are_penalties
from ude3.engine.assisted.ruler import Ruler
from ude3.engine.order import LARGEST, feasibility_order
from ude3.engine.state import constant
from ude3.engine.task import Task

MOST_RESULTS, FEWEST_RESULTS = 1500, 300
MOST_CELLS = 400_000
CROWDED = 1e-2  # a spacing, as a share of the box, that only a converging search leaves
TWINS_APART = 1e-10  # at most, as a share of the box


@dataclass
class Results(Table):
    unit: Floats
    outputs: Floats
    answers: Floats  # the objectives, then the constraints
    alive: Bools  # it did not fail, and is no penalty
    inside: Bools  # it is a design of the present space, and so may be a member, a centre or the best
    spacing: Floats  # its distance from the nearest earlier result; NaN until `History.measure`


@dataclass
class History:
    results: Results  # in order of arrival
    fingerprints: Ints  # sorted
    scale: Floats  # of each constraint, so that pascals do not drown millimetres
    lessons: Lessons
    task: Task = constant()
    chart: Chart = constant()

    @classmethod
    def empty(cls, task: Task) -> Self:
        count, none = len(task.limits.target), np.empty(0, dtype=bool)
        unit, outputs = np.empty((0, task.space.dimension)), np.empty((0, task.outputs))
        nothing = Results(unit, outputs, np.empty((0, task.objectives + count)), none, none, np.empty(0))
        chart = Chart(task.space)
        return cls(nothing, np.empty(0, dtype=np.int64), np.ones(count), Lessons.none(chart, task.outputs), task, chart)

    @property
    def ruler(self) -> Ruler:
        return Ruler(self.chart, int(self.lessons.votes.argmax()))

    def from_version_1(self, saved: dict[str, Any]) -> dict[str, Any]:
        """It had no formulas, and kept each constraint less its target."""
        unit, answers = saved["results"]["unit"], saved["results"]["outputs"] + np.append(0, self.task.limits.target)
        alive = ~np.isnan(answers[:, 0])
        results = Results(unit, answers, answers, alive, np.ones_like(alive), np.full(len(unit), np.nan))
        return saved | {"results": vars(results)}

    def add(self, genes: Floats, outputs: Floats) -> Results:
        """Takes results in, and returns them."""
        task, space = self.task, self.task.space
        inside = space.inside(genes)
        answers = outputs
        if task.formulas:
            answers = task.formulas(np.where(inside[:, None], space.decode(genes), space.relax(genes)), outputs)
        answers = np.where(np.isfinite(np.hstack([outputs, answers])).all(axis=1, keepdims=True), answers, np.nan)
        new = Results(space.to_unit(genes), outputs, answers, inside, inside, np.full(len(genes), np.nan))
        self.results = results = self.results.join(new)
        results.alive = alive = np.isnan(results.answers).sum(axis=1) == 0
        alive[alive] = ~are_penalties(results.outputs[alive], results.answers[alive], task.limits)
        return results[len(results) - len(new) :]

    def violation(self, answers: Floats) -> Floats:
        total: Floats = (self.task.limits.excess(answers[:, self.task.objectives :]) / self.scale).sum(axis=1)
        return np.minimum(total, LARGEST)

    def points(self, results: Results) -> Points:
        """Results as the population compares them."""
        scores = results.answers[:, 0], self.violation(results.answers)
        return Points(
            self.task.space.from_unit(results.unit), *np.where(results.alive & results.inside, scores, np.inf)
        )

    def ranking(self) -> Ints:
        return feasibility_order(self.points(self.results))

    def former_optimum(self) -> int | None:
        """Where an earlier search converged, if a moved limit has made that infeasible.

        The new optimum is likely nearer to it than to the best feasible result, which may be one of the first sample.
        """
        results, best = self.results, self.ranking()[0]
        crowded = np.flatnonzero(results.alive & results.inside & (results.spacing < CROWDED))
        if not len(crowded := crowded[results.answers[crowded, 0] < results.answers[best, 0]]):
            return None
        return int(crowded[results.spacing[crowded].argmin()])

    def rescale(self) -> None:
        """Each constraint's scale is its median distance from its limit."""
        limits = self.task.limits
        values = self.results.answers[self.results.alive, self.task.objectives :] - limits.target
        gap = np.median(np.minimum(np.abs(values - limits.low), np.abs(values - limits.high)), axis=0)
        self.scale = np.where((gap > 0) & np.isfinite(gap), gap, 1.0)

    def trim(self) -> None:
        """Keeps the best quarter and the latest, so that time and memory stop growing."""
        cells = self.results.unit.shape[1] + self.results.answers.shape[1]
        room = min(max(MOST_CELLS // cells, FEWEST_RESULTS), MOST_RESULTS)
        if (count := len(self.results)) > room:
            worth = np.arange(count)
            worth[self.ranking()[: room // 4]] += count
            self.results = self.results[np.sort(np.argsort(worth)[-room:])]

    def measure(self) -> None:
        """Gives new results their spacing.

        If a design was simulated twice, only one result stays, since no exact model passes through both. That is the
        worse, by which the design is judged; but the better of two that merely lie close, or of which one failed.
        """
        results = self.results
        if not len(new := np.flatnonzero(np.isnan(results.spacing))):
            return
        distances = self.ruler.distances(results.unit[new], results.unit)
        distances[new[:, None] <= np.arange(len(results))] = np.inf
        are_twins = (distances < TWINS_APART) & (not self.task.noisy)
        results.spacing[new] = np.where(are_twins, np.inf, distances).min(axis=1)
        if are_twins.any():
            later, earlier = are_twins.nonzero()
            pairs, ranks = np.array([new[later], earlier]), self.ranking().argsort()
            better, worse = np.take_along_axis(pairs, ranks[pairs].argsort(axis=0), axis=0)
            is_repeat = (results.unit[better] == results.unit[worse]).all(axis=1) & results.alive[worse]
            stays = np.ones(len(results), dtype=bool)
            stays[better[is_repeat]] = False
            stays[worse[~is_repeat & stays[better]]] = False
            self.results = results[stays]

    def are_new(self, genes: Floats) -> Bools:
        """Which designs have never been proposed, and are not repeated earlier among these."""
        return self._are_new(self.task.fingerprints(genes))

    def remember(self, genes: Floats) -> Bools:
        """Returns which of them were new."""
        prints = self.task.fingerprints(genes)
        new = self._are_new(prints)
        prints = np.sort(prints[new])
        self.fingerprints = np.insert(self.fingerprints, self.fingerprints.searchsorted(prints), prints)
        return new

    def forget(self, genes: Floats) -> None:
        """Unless they have a result by now, as one that was also imported has."""
        task = self.task
        evaluated = task.fingerprints(task.space.snap(task.space.from_unit(self.results.unit[self.results.inside])))
        self.fingerprints = np.setdiff1d(self.fingerprints, np.setdiff1d(task.fingerprints(genes), evaluated))

    def _are_new(self, prints: Ints) -> Bools:
        first = np.zeros(len(prints), dtype=bool)
        first[np.unique(prints, return_index=True)[1]] = True
        unknown: Bools = self.fingerprints.searchsorted(prints) == self.fingerprints.searchsorted(prints, "right")
        return first & unknown
