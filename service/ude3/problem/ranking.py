"""Which results lead: the best one, or with several objectives, the front."""

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints, Points
from ude3.engine.order import feasibility_order
from ude3.problem.problem import Problem
from ude3.problem.verdicts import Verdicts


def leaders(problem: Problem, ids: Ints, verdicts: Verdicts) -> Ints:
    """The rows of the feasible results that no other beats, the best first. Without any, the least violating row.

    With one objective that is one row, and the earlier trial wins a tie.
    """
    rows = np.flatnonzero(verdicts.usable)
    rows = rows[np.argsort(ids[rows])]
    objectives, violation = verdicts.objectives[rows] * problem.signs, verdicts.violation[rows]
    if problem.task.objectives == 1 or violation.all():
        return rows[feasibility_order(Points(objectives, objectives[:, 0], violation))[:1]]

    front = np.flatnonzero(violation == 0)
    front = front[undominated(objectives[front])]
    best = most_balanced(objectives[front].T, ids[rows[front]], problem.task.worst)
    best_first: Ints = rows[np.append(front[best], np.delete(front, best))]
    return best_first


def undominated(objectives: Floats) -> Bools:
    """Which rows no other beats. Equal rows do not beat each other."""
    from moocore import is_nondominated  # it takes a while to import

    return np.asarray(is_nondominated(objectives, keep_weakly=True))


def most_balanced(columns: Floats, ids: Ints, worst: tuple[float, ...]) -> int:
    """The member whose weakest objective is nearest its best value, as a share of the front's extent.

    `columns` has a row for each objective, minimized. Members past `worst` count only if there is no other. The
    earlier trial wins a tie.
    """
    wanted = (columns <= np.reshape(worst, (-1, 1))).all(axis=0)
    members = np.flatnonzero(wanted) if wanted.any() else np.arange(len(ids))
    halves = columns.take(members, axis=1) / 2  # so that no difference overflows
    extent = np.ptp(halves, axis=1, keepdims=True)
    shares = (halves - halves.min(axis=1, keepdims=True)) / np.where(extent > 0, extent, 1)
    weakest = shares.max(axis=0)
    tied = np.flatnonzero(weakest == weakest.min())
    return int(members[tied[np.lexsort((ids[members[tied]], shares[:, tied].sum(axis=0)))[0]]])
