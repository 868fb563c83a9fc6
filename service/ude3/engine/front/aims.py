"""What one model step minimizes: several objectives, turned into one for the length of that step."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ude3.engine.arrays import Floats
from ude3.engine.front.outlook import Gap
from ude3.engine.order import Limits
from ude3.engine.task import Task

Aim = Callable[[Floats], Floats]  # from rows of objectives to one number each
KNEE = 0.2  # nearer than this to a gap's edge, in its widths, the logarithm goes on as a straight line
TIE_BREAK = 1e-3


def into(gap: Gap) -> Aim:
    """The most volume between a design and the gap's corner. Its logarithm is smooth, and needs no weights."""

    def aim(objectives: Floats) -> Floats:
        sides = (gap.corner - objectives) / gap.width
        logarithms: Floats = np.log(np.maximum(sides, KNEE)) + np.minimum(sides / KNEE - 1, 0)
        loss: Floats = -logarithms.sum(axis=1)
        return loss

    return aim


def along(weights: Floats, extent: Floats) -> Aim:
    """A weighted sum, in shares of the front's extent. Every objective counts a little, so that none is wasted."""
    return lambda objectives: objectives @ ((weights + TIE_BREAK) / extent)


def drawn_in(task: Task, inset: Floats) -> Task:
    """The task with each limit moved inwards, though not as far as the middle of its range."""
    limits = task.limits
    inset = np.fmin(inset, 0.9 * (limits.high - limits.low) / 2)
    return replace(task, limits=Limits(limits.target, limits.low + inset, limits.high - inset))


def aimed(task: Task, aim: Aim, worst: Floats) -> Task:
    """A task with that one objective, and with `worst` as further constraints."""
    count, limits, bounded = task.objectives, task.limits, np.flatnonzero(np.isfinite(worst))

    def formulas(x: Floats, outputs: Floats) -> Floats:
        answers = task.formulas(x, outputs) if task.formulas else outputs
        return np.column_stack([aim(answers[:, :count]), answers[:, count:], answers[:, bounded]])

    further = np.zeros(len(bounded)), np.full(len(bounded), -np.inf), worst[bounded]
    limits = Limits(*map(np.append, (limits.target, limits.low, limits.high), further))
    return replace(task, limits=limits, objectives=1, worst=(), formulas=formulas)
