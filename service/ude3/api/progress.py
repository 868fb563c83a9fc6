"""The routes that tell how a search went."""

from typing import Annotated

from fastapi import Query, Request, Response

from ude3.api.bodies import reply
from ude3.api.context import SessionName, new_router, sessions_of
from ude3.insight.front import FrontPage, front
from ude3.insight.progress import Progress, progress
from ude3.problem import limits

router = new_router("sessions")


@router.get("/sessions/{name}/progress", response_model=Progress)
def read_progress(
    request: Request,
    name: SessionName,
    points: Annotated[int, Query(ge=10, le=2000, description="At most this many in each list")] = 200,
) -> Response:
    """Each change of the best trial, and the search's state in each generation. Long lists are thinned.

    The first, the last and the first feasible are always kept. `improvements` and `generations` count them all.
    With several objectives, `best` lists the results that joined the front, and `front` its hypervolume over time.
    """
    with sessions_of(request).read(name) as session:
        return reply(progress(session, points))


@router.get("/sessions/{name}/front", response_model=FrontPage)
def read_front(
    request: Request,
    name: SessionName,
    after: Annotated[int, Query(ge=0, lt=2**53, description="The last page's `next`")] = 0,
    limit: Annotated[int, Query(ge=1, le=limits.BATCH)] = 1000,
) -> Response:
    """The feasible results that no other beats, in order of id. With one objective, the best single result."""
    with sessions_of(request).read(name) as session:
        return reply(front(session, after, limit))
