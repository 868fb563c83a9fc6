"""Choosing the form of each output's process, by how well it predicts results that stand alone."""

from dataclasses import replace

import numpy as np
from scipy.spatial.distance import cdist

from ude3.engine.arrays import Floats, Ints
from ude3.insight.analysis.box import Box
from ude3.insight.analysis.whole import warp
from ude3.insight.analysis.whole.kernel import starting_kernels
from ude3.insight.analysis.whole.process import Form, leave_one_out

TUNINGS = 20  # in all: several for each of a few outputs, or one for each of the first so many
WIDE = 10  # with more variables than this, each tuning takes longer, and so there are fewer
SAMPLE = 110  # results to choose by; more if the outputs are few or the variables many
APART = 0.1  # a coordinate runs from -1 to 1
NUGGETS = (1e-6, 1e-4, 3e-3)
FEW = 4  # outputs
EXACT = 1e-3  # a form that misses by less than this share of an output's spread needs no tuning


def choose_forms(box: Box, x: Floats, outputs: Floats, columns: Ints, weights: Floats) -> list[Form]:
    """The results come with the most widely spread first. `weights` say how much of the box each stands for."""
    count = outputs.shape[1]
    sample = SAMPLE + (3 * min(box.width, 30) if count <= FEW else 0)
    sample = min(sample, max(_standing_apart(box.coordinates(x[:sample])), 40 + 4 * box.width))
    everywhere = x, outputs, weights
    x, told, weights = x[:sample], outputs[:sample], weights[:sample]
    warps = warp.candidates(told[:, columns])
    applies = np.array([np.isfinite(each.forward(outputs[:, columns])).all(axis=0) for each in warps])
    kernels, frames = starting_kernels(box.width), sorted({False, box.has_logarithms})
    fixed = [Form(columns, logs, each, kernel) for logs in frames for each in warps for kernel in kernels]

    # All outputs share the costly part of trying a fixed form, so thousands take little longer than one.
    scores: Floats = np.empty((len(frames), len(warps), len(kernels), len(columns)))
    for frame, kernel in np.ndindex(len(frames), len(kernels)):
        whitener = kernels[kernel].whitener(box.coordinates(x, frames[frame]))
        scores[frame, :, kernel] = [_score(whitener, each, told[:, columns], weights) for each in warps]
    scores = np.where(applies[:, None] & np.isfinite(scores), scores, -np.inf).reshape(len(fixed), -1)
    winners, plainest = scores.argmax(axis=0), scores[: len(kernels)].argmax(axis=0)

    tunings = max(TUNINGS * WIDE // max(box.width, WIDE), 2)
    is_late = columns >= tunings
    forms = [_only(fixed[each], np.flatnonzero(is_late & (winners == each))) for each in np.unique(winners[is_late])]
    for at in np.flatnonzero(~is_late):
        winner, plain = (_only(fixed[each[at]], np.array([at])) for each in (winners, plainest))
        starts = [winner, _smooth(plain), *([_smooth(winner), plain] if winners[at] != plainest[at] else [])]
        tuned = _best_tuned(starts[: max(tunings // 2 // count, 1)], box, x, told, weights)
        forms.append(_blurred(tuned, box, *everywhere) if count <= FEW else tuned)
    return forms


def _standing_apart(points: Floats) -> int:
    """How many of the first points are not yet part of a crowd."""
    is_close = np.tril(cdist(points, points) < APART, -1).any(axis=1)
    return int(np.append(is_close, True).argmax())


def _blurred(form: Form, box: Box, x: Floats, outputs: Floats, weights: Floats) -> Form:
    """A crowd may show a kink or a ripple that the form is too smooth for. Following it would bend the rest."""
    points, told = box.coordinates(x, form.logs), outputs[:, form.columns]
    nuggets = [form.kernel.nugget, *(each for each in NUGGETS if each > form.kernel.nugget)]
    kernels = [replace(form.kernel, nugget=nugget) for nugget in nuggets]
    return replace(
        form, kernel=max(kernels, key=lambda each: _score(each.whitener(points), form.warp, told, weights)[0])
    )


def _best_tuned(starts: list[Form], box: Box, x: Floats, outputs: Floats, weights: Floats) -> Form:
    """A quarter of the results is kept out at first, to learn how much the tuning flatters itself."""
    told, kept_out = outputs[:, starts[0].columns], np.arange(len(x)) % 4 == 2

    def prepared(form: Form) -> tuple[Floats, Floats]:
        values = form.warp.forward(told)
        return box.coordinates(x, form.logs), (values - values.mean()) / (values.std() or 1.0)

    def misses(form: Form) -> Floats:
        points, values = prepared(form)
        return abs(leave_one_out(form.kernel.whitener(points), values)[0][:, 0])

    def tuned(form: Form) -> Form:
        points, values = prepared(form)
        first = replace(form, kernel=form.kernel.tuned(points[~kept_out], values[~kept_out, 0], steps=50))
        final = replace(form, kernel=first.kernel.tuned(points, values[:, 0], steps=40))
        before, after = (weights[kept_out] @ misses(each)[kept_out] for each in (first, final))
        return replace(final, optimism=float(np.clip(before / (after + 1e-300), 1, 3)))

    def score(form: Form) -> float:
        return float(_score(form.kernel.whitener(prepared(form)[0]), form.warp, told, weights)[0])

    if misses(starts[0]).max() < EXACT:
        return replace(starts[0], optimism=2.0)  # what little it misses grows fast towards the corners
    return max(map(tuned, starts), key=score)


def _score(whitener: Floats, scale: warp.Warp, values: Floats, weights: Floats) -> Floats:
    """For each output, the weighted log density of the results, each predicted from the others."""
    warped = scale.forward(values)
    misses, deviations = leave_one_out(whitener, warped - warped.mean(axis=0))
    variance = weights @ (misses / deviations[:, None]) ** 2 / weights.sum() + 1e-300
    return np.asarray(weights @ (scale.log_stretch(values) - np.log(deviations[:, None] * np.sqrt(variance))))


def _only(form: Form, at: Ints) -> Form:
    return replace(form, columns=form.columns[at], warp=form.warp[at])


def _smooth(form: Form) -> Form:
    return replace(form, kernel=replace(form.kernel, smooth=True))
