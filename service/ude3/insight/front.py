"""The front as users see it, and its hypervolume."""

import numpy as np
from typing_extensions import TypedDict

from ude3.engine.arrays import Floats
from ude3.insight.trials import finished
from ude3.sessions.front import Front
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session
from ude3.sessions.told import finite

MARGIN = 0.1  # of each objective's extent, so that the front's ends add to the volume
EXACT_MEMBERS = {4: 20_000, 5: 1_000, 6: 200}  # by objectives; the exact volume of more would take over a second


class FrontPage(TypedDict):
    trials: list[Trial]
    hypervolume: float | None
    reference: dict[str, float | None] | None
    size: int
    next: int | None


def front(session: Session, after: int, limit: int) -> FrontPage:
    row, problem = session.row, session.problem
    if problem.task.objectives == 1:
        ids = [row.best_id] if row.best_id is not None and row.best_violation == 0 else []
        volume, point = None, None
    else:
        stored = Front.load(session)
        ids, corner = sorted(stored.ids.tolist()), reference(stored, problem.task.worst)
        volume = finite(hypervolume(stored.columns.T, corner))
        point = dict(zip(problem.objective_names, map(finite, (problem.signs * corner).tolist()), strict=True))
    later = [trial_id for trial_id in ids if trial_id > after]
    return {
        "trials": finished(session, later[:limit]),
        "hypervolume": volume,
        "reference": point if ids else None,
        "size": len(ids),
        "next": later[limit - 1] if len(later) > limit else None,
    }


@np.errstate(over="ignore", invalid="ignore")
def reference(stored: Front, worst: tuple[float, ...]) -> Floats:
    """Each objective's `worst`, or else a little past the worst value that the front has ever held.

    New results can only move that outwards, so they never lower the hypervolume.
    """
    extent = stored.farthest - stored.columns.min(axis=1, initial=np.inf)
    corner: Floats = np.where(np.isfinite(worst), worst, stored.farthest + MARGIN * extent)
    return corner


def hypervolume(members: Floats, corner: Floats) -> float:
    """In the product of the objectives' own units. That of a large front of many objectives is an estimate."""
    import moocore

    inside = members[(members < corner).all(axis=1)]
    if not len(inside):
        return 0.0
    if len(inside) > EXACT_MEMBERS.get(len(corner), len(inside)):
        # The estimate draws directions evenly, so it is far off unless all objectives have one scale.
        span = corner - inside.min(axis=0)
        return float(moocore.hv_approx((inside - corner) / span, ref=0 * corner, nsamples=20_000) * span.prod())
    return float(moocore.hypervolume(inside, ref=corner))
