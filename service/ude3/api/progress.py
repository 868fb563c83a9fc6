"""The route that tells how a search went."""

from typing import Annotated

from fastapi import Query, Request, Response

from ude3.api.bodies import reply
from ude3.api.context import SessionName, new_router, sessions_of
from ude3.insight.progress import Progress, progress

router = new_router("sessions")


@router.get("/sessions/{name}/progress", response_model=Progress)
def read_progress(
    request: Request,
    name: SessionName,
    points: Annotated[int, Query(ge=10, le=2000, description="At most this many in each list")] = 200,
) -> Response:
    """Each change of the best trial, and the search's state in each generation. Long lists are thinned.

    The first, the last and the first feasible are always kept. `improvements` and `generations` count them all.
    """
    with sessions_of(request).read(name) as session:
        return reply(progress(session, points))
