"""The order of results with several objectives: by violation, then dominance, then crowding."""

import math

import numpy as np
from moocore import pareto_rank

from ude3.engine.arrays import Floats, Ints

LARGEST_OBJECTIVE = 1e150  # larger ones are cut to this, so that differences and their squares stay finite


def extent_of(objectives: Floats) -> Floats:
    """How far each objective varies; 1 where it does not."""
    extent: Floats = np.ptp(objectives, axis=0) if len(objectives) else np.ones(objectives.shape[1])
    return np.where(extent > 0, extent, 1.0)


def layers(objectives: Floats, violation: Floats, worst: Floats) -> Ints:
    """0 for the results that no other beats, 1 for those that only these beat, and so on.

    Dominance orders those with no violation that are inside `worst`. The rest follow, by how far they miss.
    """
    beyond = (np.maximum(objectives - worst, 0) / extent_of(objectives)).sum(axis=1)
    layer = np.unique(np.column_stack([violation, beyond]), axis=0, return_inverse=True)[1].ravel() + len(beyond)
    if (wanted := (violation == 0) & (beyond == 0)).any():
        layer[wanted] = pareto_rank(objectives[wanted])
    return layer


def room_around(objectives: Floats) -> Floats:
    """NSGA-II's crowding distance: the summed gaps between each point's neighbours. The ends have infinite room."""
    order = np.argsort(objectives, axis=0, kind="stable")
    ladder = np.take_along_axis(objectives, order, axis=0) / extent_of(objectives)
    gaps, room = np.full(objectives.shape, np.inf), np.empty(objectives.shape)
    gaps[1:-1] = ladder[2:] - ladder[:-2]
    gaps[-1:] = 2 * (ladder[-1:] - ladder[-2:][:1])  # the worst in one objective is no end of the front
    np.put_along_axis(room, order, gaps, axis=0)
    total: Floats = room.sum(axis=1)
    return total


def thinned(objectives: Floats, count: int) -> Ints:
    """The rows of `count` well spread points. The most crowded go a few at a time, or whole clusters would vanish."""
    rows = np.arange(len(objectives))
    while (excess := len(rows) - count) > 0:
        rows = np.delete(rows, np.argsort(room_around(objectives[rows]), kind="stable")[: math.ceil(excess / 4)])
    return rows


def best_first(objectives: Floats, layer: Ints, count: int) -> Ints:
    """The rows of the best `count`, in order. Of the layer that does not fit whole, a well spread part is taken."""
    rows = np.arange(len(layer))
    if len(layer) > count:
        last = np.sort(layer)[count - 1]
        whole, split = rows[layer < last], rows[layer == last]
        rows = np.append(whole, split[thinned(objectives[split], count - len(whole))])
    room = np.zeros(len(rows))
    first = layer[rows] == layer.min(initial=np.iinfo(np.int64).max)
    room[first] = room_around(objectives[rows[first]])
    return rows[np.lexsort((-room, layer[rows]))]
