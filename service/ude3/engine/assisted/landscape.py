"""What the results around one point say about the answers, and about where simulations fail.

Only outputs are modelled. The task's formulas are applied to the predictions, so a formula is never learnt.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.engine.assisted.fitting import Fit, Lessons
from ude3.engine.assisted.flaws import last_digit
from ude3.engine.assisted.history import History
from ude3.engine.assisted.model import Model
from ude3.engine.assisted.ruler import Ruler
from ude3.engine.assisted.scale import Scale
from ude3.engine.task import Task

MOST_POINTS = 250
MOST_CHECKED = 24
# A result says nothing new if it is nearer to an earlier one than these shares of its distance, or of the radius.
THIN_AT_DISTANCE, THIN_AT_RADIUS = 0.02, 0.003
NUDGE = 1e-7  # for the slopes of formulas, as a share of the box


@dataclass(frozen=True)
class Landscape:
    task: Task
    ruler: Ruler
    centre: Floats
    model: Model  # of the outputs
    hazard: Model | None  # above 0 where a trial is expected to fail
    unit: Floats  # the results that were modelled, from the nearest
    outputs: Floats

    def predict(self, unit: Floats) -> Floats:
        """The answers at many points, in their own units. NaN where a formula is undefined."""
        return self._answers(unit, self.model.predict(unit))

    def levels_with_slopes(self, unit: Floats) -> tuple[Floats, Floats]:
        """At one point: the answers on their `scale`, and as rows their gradients along the ordered variables."""
        levels, slopes = self.model.levels_with_slopes(unit)
        if not self.task.formulas:
            return levels, slopes
        ordered = self.ruler.chart.ordered
        nudges = np.where(unit[ordered] < 0.5, NUDGE, -NUDGE)  # inwards, since a formula may end at a bound
        points = np.tile(unit, (1 + len(ordered), 1))
        points[1 + np.arange(len(ordered)), ordered] += nudges
        outputs = self.model.scale.value(np.vstack([levels, levels + slopes.T * nudges[:, None]]))
        answers = (self._answers(points, outputs) - self.scale.anchor) / self.scale.spread
        return answers[0], (answers[1:] - answers[0]).T / nudges

    @cached_property
    def scale(self) -> Scale:
        """Of the answers."""
        if not self.task.formulas:
            return self.model.scale
        answers = self._answers(self.unit[: 2 * MOST_CHECKED], self.outputs[: 2 * MOST_CHECKED])
        return Scale.straight(np.nan_to_num(answers), nearby=2 * self.unit.shape[1] + 12)

    @cached_property
    def error(self) -> Floats:
        """Of each answer near the centre, in its own units. A known constraint has none."""
        return self._carried(self.model.error)

    @cached_property
    def resolution(self) -> Floats:
        """Of each answer: what the last digit that the simulator prints is worth. 0 if it prints many."""
        return self._carried(last_digit(self.outputs[: 2 * MOST_CHECKED]))

    def _carried(self, errors: Floats) -> Floats:
        """From the outputs to the answers."""
        if not (self.task.formulas and errors.any()):
            return errors if errors.any() else np.zeros(len(self.scale.spread))
        outputs = self.outputs[0] + np.vstack([0 * errors, np.diag(errors)])
        answers = self._answers(np.tile(self.unit[0], (len(outputs), 1)), outputs)
        error: Floats = np.linalg.norm(np.nan_to_num(answers[1:] - answers[0]), axis=0)
        return error

    def _answers(self, unit: Floats, outputs: Floats) -> Floats:
        space, formulas = self.task.space, self.task.formulas
        return formulas(space.relax(space.from_unit(unit)), outputs) if formulas else outputs


def survey(history: History, centre: Floats, radius: float = 0.0) -> Landscape | None:
    """The landscape for moves of about `radius`, or None if no model can be made."""
    history.measure()
    task, chart, results = history.task, history.chart, history.results
    if not results.alive.any():
        return None
    size = min((chart.freedom + 1) * (chart.freedom + 2) // 2 + 2 * chart.freedom + 4, MOST_POINTS)
    checked = min(chart.freedom + 6, MOST_CHECKED)
    if task.noisy:
        size, checked = min(max(3 * size, 100), MOST_POINTS), 2 * MOST_CHECKED

    telling = _telling(history, centre, radius)
    near = results[telling[results.alive[telling]][:size]]
    ruler = history.ruler
    model = Fit(chart, centre, near.unit, near.outputs, checked).model(history.lessons, noisy=task.noisy)
    if history.ruler != ruler:
        results.spacing[:] = np.nan
    if model is None:
        return None
    hazard = None
    if not (around := results[telling[:size]]).alive.all():
        fails = np.where(around.alive, -1.0, 1.0)[:, None]
        hazard = Fit(chart, centre, around.unit, fails, checked).model(Lessons.none(chart, 1))
    return Landscape(task, history.ruler, centre, model, hazard, near.unit, near.outputs)


def _telling(history: History, centre: Floats, radius: float) -> Ints:
    """The results from the nearest, less those that would crowd the others out.

    A converged descent leaves a tight cluster, which from further off tells little more than one of its points.
    """
    results = history.results
    distance = history.ruler.distances(centre[None], results.unit)[0]
    order = np.argsort(distance, kind="stable")
    if history.task.noisy:
        return order
    is_telling = results.spacing > np.maximum(THIN_AT_DISTANCE * distance, THIN_AT_RADIUS * radius)
    is_telling[order[results.alive[order]][0]] = True
    rows: Ints = order[is_telling[order]]
    return rows
