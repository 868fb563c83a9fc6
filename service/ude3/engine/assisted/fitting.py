"""Fitting a model.

Each output takes the frame, the trend, the scale and the inputs that best predict the results nearest the centre when
they are left out. That is how a quadratic or a power law is recognized, an output that depends on three variables of
thirty is modelled in three, and noise is smoothed, with no setting for any of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.assisted.chart import Chart
from ude3.engine.assisted.flaws import past_jumps
from ude3.engine.assisted.kernel import NOISY_TRENDS, TRENDS, System, Trend, systems_for
from ude3.engine.assisted.model import Model, Window, powers_of
from ude3.engine.assisted.scale import LARGEST_LEVEL, Scale

SMALLEST_WIDTH = 1e-12
HANDICAP = 1.2  # on the loss of all but the plainest model: among so many, one may win by luck
EXACT = 1e-6  # a loss that is not worth lowering
MOST_NARROWED = 12  # outputs of one model that get inputs of their own, each at the cost of a system
MOST_JUMPING = 2  # outputs of one model that are tried without the results past a jump
JUMP_HANDICAP = 2.0
FULL_RELEVANCE, LEAST_RELEVANCE = 0.3, 1e-3  # as shares of the steepest input's slope
VOTES_KEPT = 0.99  # from one fit to the next


@dataclass
class Lessons:
    """What fits hand on to later ones."""

    votes: Floats  # for each frame: how well the outputs have been modelled in it
    relevance: Floats  # of each input to each output, at most 1

    @classmethod
    def none(cls, chart: Chart, outputs: int) -> Self:
        return cls(np.zeros(chart.frames), np.ones((outputs, len(chart.weights))))


@dataclass
class _Choice:
    """How one output is modelled, and how well."""

    system: System
    frame: int
    scale: int
    loss: float
    error: float


class Fit:
    """A model of results that are sorted by their distance from the centre. The first `checked` judge it."""

    def __init__(self, chart: Chart, centre: Floats, unit: Floats, values: Floats, checked: int) -> None:
        self._chart, self._window, self._checked = chart, _window(chart, centre, unit), values[:checked]
        self._points = self._window.inputs(unit)[0]
        self._powers = powers_of(self._points)
        self._scales = Scale.straight(values, nearby=2 * checked).alternatives(values)
        self._levels = self._scales.level(values).clip(-LARGEST_LEVEL, LARGEST_LEVEL)
        self._past_jumps = past_jumps(values, fewest=chart.freedom + 2)

    def model(self, lessons: Lessons, *, noisy: bool = False) -> Model | None:
        """None if none can be made. It uses the lessons, and adds to them."""
        trends, outputs = NOISY_TRENDS if noisy else TRENDS, np.arange(self._checked.shape[1])
        by_frame = [self._best(self._systems(frame, trends), frame, outputs) for frame in range(self._chart.frames)]
        losses = np.array([[choice.loss for choice in choices] for choices in by_frame]) + EXACT
        choices = [by_frame[frame][output] for output, frame in enumerate(losses.argmin(axis=0).tolist())]
        self._narrow(choices, lessons.relevance)
        self._keep_to_one_side(choices, trends)
        model = self._solve(choices)
        if not (np.isfinite(model.curves).all() and np.isfinite(model.error).all()):
            return None
        lessons.votes = VOTES_KEPT * lessons.votes + np.nan_to_num(losses.min(axis=0) / losses - 1).mean(axis=1)
        lessons.relevance = self._relevance(model)
        return model

    def _systems(
        self, frame: int, trends: Sequence[Trend], relevance: Floats | float = 1.0, ignored: Bools | bool = False
    ) -> list[System]:
        emphasis = np.outer(np.arange(self._chart.frames) == frame, np.square(self._chart.weights * relevance)).ravel()
        return systems_for(self._powers, emphasis, trends, ignored)

    def _best(self, systems: list[System], frame: int, outputs: Ints, judges: Ints | None = None) -> list[_Choice]:
        """For each output. A miss counts beside that result's own change, so that far or wild ones count for less."""
        judges = np.arange(len(self._checked)) if judges is None else judges
        scales, levels = self._scales.of(outputs), self._levels[..., outputs]
        checked = self._checked[np.ix_(judges, outputs)]
        leaving_out = np.array([system.leaving_out(judges) for system in systems])
        predicted = scales.value(levels[:, judges] - leaving_out[:, None] @ levels)
        misses = np.fmin(np.abs(predicted - checked), np.inf)  # (systems, scales, results, outputs), NaN as infinity
        losses = np.log1p(misses / np.hypot(checked - scales.anchor, scales.spread)).mean(axis=2)
        losses[:, 1:] *= HANDICAP
        losses *= HANDICAP if frame else 1.0
        errors = np.minimum(misses[:, :, :3], 100 * scales.spread).mean(axis=2)
        winners = zip(*np.divmod(losses.reshape(-1, len(outputs)).argmin(axis=0), len(levels)), strict=True)
        return [
            _Choice(systems[system], frame, scale, losses[system, scale, column], errors[system, scale, column])
            for column, (system, scale) in enumerate(winners)
        ]

    def _narrow(self, choices: list[_Choice], relevance: Floats) -> None:
        """Tries the outputs that are modelled worst on the inputs that earlier models found relevant to them."""
        for output in _worst(choices, relevance.min(axis=1) < 0.5)[:MOST_NARROWED]:
            plain = choices[output]
            systems = self._systems(plain.frame, [plain.system.trend], relevance[output])
            narrow = self._best(systems, plain.frame, np.array([output]))[0]
            if HANDICAP * narrow.loss < plain.loss:
                choices[output] = narrow

    def _keep_to_one_side(self, choices: list[_Choice], trends: Sequence[Trend]) -> None:
        """Tries the outputs that may jump, or have a pole, without the results that lie past that."""
        for output in _worst(choices, self._past_jumps.sum(axis=0) > 0)[:MOST_JUMPING]:
            plain, past, column = choices[output], self._past_jumps[:, output], np.array([output])
            judges = np.flatnonzero(~past[: len(self._checked)])
            sided = self._best(self._systems(plain.frame, trends, ignored=past), plain.frame, column, judges)[0]
            if JUMP_HANDICAP * sided.loss < self._best([plain.system], plain.frame, column, judges)[0].loss:
                choices[output] = sided

    def _solve(self, choices: list[_Choice]) -> Model:
        systems = [choice.system for choice in choices]
        cubics = np.array([each.system.solve(self._levels[each.scale, :, out]) for out, each in enumerate(choices)])
        products = cubics * [[system.trend.products] for system in systems]
        curves = cubics @ self._powers * np.stack([np.outer(each.trend.powers, each.emphasis) for each in systems], 1)
        scale = self._scales.chosen(np.array([choice.scale for choice in choices]))
        error, metric = np.array([choice.error for choice in choices]), np.array([each.metric for each in systems])
        model = Model(self._window, scale, error, self._points, metric, cubics, products, curves)
        # Rounding blurs results that lie close together. Meeting an equality needs the nearest one to the last digit.
        curves[0, :, 0] -= model.at_inputs(self._points[:1])[0] * [each.trend.is_exact for each in systems]
        return model

    def _relevance(self, model: Model) -> Floats:
        """By the typical slope along each input. Each fit sharpens the last one's, until idle inputs drop out."""
        points = self._points[:: max(len(self._points) // 6, 1)]
        squares = sum(np.square(model.at_inputs(z[None])[1]) for z in points)
        slopes = np.sqrt(np.reshape(squares, (len(model.error), self._chart.frames, -1)).sum(axis=1))
        relevance: Floats = np.nan_to_num(slopes / slopes.max(axis=1, keepdims=True) / FULL_RELEVANCE, nan=1.0)
        return relevance.clip(LEAST_RELEVANCE, 1)


def _worst(choices: list[_Choice], among: Bools) -> list[int]:
    """Of these outputs, those that could be modelled better, from the worst."""
    losses = np.array([choice.loss for choice in choices]) * among
    worst: list[int] = np.argsort(-losses, kind="stable")[: (losses > EXACT).sum()].tolist()
    return worst


def _window(chart: Chart, centre: Floats, unit: Floats) -> Window:
    inputs = chart.inputs(np.vstack([centre, unit]))[0]
    origin = inputs[:, :1]
    extent = np.abs(inputs - origin).max(axis=1, keepdims=True)
    return Window(chart, origin, np.maximum(extent, np.maximum(1e-3 * extent.max(2, keepdims=True), SMALLEST_WIDTH)))
