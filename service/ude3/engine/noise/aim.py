"""The design worth confirming. A search ends on its limits, where half of all repeats would break each of them."""

import numpy as np
from scipy.optimize import minimize

from ude3.engine.arrays import Floats
from ude3.engine.noise.beliefs import Beliefs
from ude3.engine.noise.regression import CORE
from ude3.engine.noise.review import Review
from ude3.engine.task import Task

MARGIN = 2.5  # errors
NUDGE = 1e-4  # of the spread, for slopes
PENALTY = 30.0  # for a limit that cannot be kept, against an objective of the same slope


def aim(review: Review) -> Floats | None:
    """The genes near the winner that the regression finds best, some errors inside each limit.

    Only reals move, each within the spread of the winner's nearest neighbours. None if there is none to move.
    """
    task = review.task
    space, regression, belief = task.space, review.regression, review.beliefs[[review.winner]]
    centre, reals = review.designs.genes[review.winner], ~space.discrete
    spread = np.sqrt(((review.designs.genes[regression.rows[:CORE]] - centre) ** 2).mean(axis=0))
    if not (regression.fits and (moves := reals & (spread > 0)).any()):
        return None
    axes, count = np.diag(spread)[moves], int(moves.sum())
    low, high = (((bound - centre) / spread)[moves].clip(-1, 1) for bound in (space.low, space.high))
    room = _room(task, belief)

    def values(steps: Floats) -> Floats:
        """The objective, then how far each side of each constraint is past its margin."""
        genes = centre + steps @ axes
        outputs = regression.predict(space.coordinates(genes))
        answers = task.formulas(space.relax(genes), outputs) if task.formulas else outputs
        offsets = answers[:, 1:] - task.limits.target
        return np.hstack([answers[:, :1], (np.hstack([offsets, -offsets]) - room)[:, np.isfinite(room)]])

    def slopes(step: Floats) -> Floats:
        nudged = values(np.vstack([step, step + NUDGE * np.eye(count)]))
        gradients: Floats = (nudged[1:] - nudged[0]).T / NUDGE
        return gradients

    start = np.zeros(count)
    first, sizes = values(start[None])[0], np.linalg.norm(slopes(start), axis=1)
    rows = np.flatnonzero((sizes > 0) & (first > -3 * np.sqrt(count) * sizes) & (np.arange(len(sizes)) > 0))
    sizes[0] = sizes[0] or 1.0

    # The last unknown is the worst excess that is put up with, so that there is always a solution.
    found = minimize(  # type: ignore[call-overload]
        lambda u: (values(u[None, :-1])[0, 0] - first[0]) / sizes[0] + PENALTY * u[-1],
        np.append(start, (first[rows] / sizes[rows]).max(initial=0)),
        jac=lambda u: np.append(slopes(u[:-1])[0] / sizes[0], PENALTY),
        method="SLSQP",
        bounds=[*zip(low, high, strict=True), (0, None)],
        constraints={
            "type": "ineq",
            "fun": lambda u: u[-1] - values(u[None, :-1])[0, rows] / sizes[rows],
            "jac": lambda u: np.column_stack([-slopes(u[:-1])[rows] / sizes[rows, None], np.ones(len(rows))]),
        },
        options={"maxiter": 15, "ftol": 1e-5},
    )
    genes: Floats = centre + found.x[:-1].clip(low, high) @ axes
    return genes[None] if np.isfinite(genes).all() else None


def _room(task: Task, belief: Beliefs) -> Floats:
    """How far each constraint may be above its target, then below. Margins meet at most in the middle of a band."""
    limits = task.limits
    inset = np.minimum(MARGIN * np.nan_to_num(belief.answer_errors[0, 1:]), (limits.high - limits.low) / 2)
    return np.concatenate([limits.high - inset, -limits.low - inset])
