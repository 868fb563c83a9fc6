"""The routes that change a live session's question, or the results that count."""

from typing import Annotated, Any

from fastapi import Body, Query, Request, Response

from ude3.api.bodies import reply
from ude3.api.context import SessionName, new_router, sessions_of
from ude3.insight.views import history
from ude3.sessions.replies import Enqueued, Retraction, Revised, Revisions
from ude3.sessions.requests import Enqueue, Restore, Retract

router = new_router("sessions")


@router.patch("/sessions/{name}/definition", response_model=Revised)
def revise(
    request: Request,
    name: SessionName,
    fields: Annotated[dict[str, Any], Body(examples=[{"constraints": [{"name": "stress", "max": 220}]}])],
    dry_run: Annotated[bool, Query(description="Only says what it would do")] = False,
    expect: Annotated[int | None, Query(description="Refuses unless the session is at this revision")] = None,
) -> Response:
    """Takes any fields of a definition. Each replaces that whole field, and every result is judged anew."""
    return reply(sessions_of(request).revise(name, fields, dry_run=dry_run, expect=expect))


@router.get("/sessions/{name}/revisions", response_model=Revisions)
def revisions(request: Request, name: SessionName) -> Response:
    """Every definition that the session has had, from the first."""
    with sessions_of(request).read(name) as session:
        return reply({"revisions": history(session)})


@router.post("/sessions/{name}/retract", response_model=Retraction)
def retract(request: Request, name: SessionName, body: Retract) -> Response:
    """Sets results aside. They keep their values and stay charged, and count for no best, model or chart."""
    return reply(sessions_of(request).retract(name, body))


@router.post("/sessions/{name}/restore", response_model=Retraction)
def restore(request: Request, name: SessionName, body: Restore) -> Response:
    """Lets retracted results count again."""
    return reply(sessions_of(request).restore(name, body))


@router.post("/sessions/{name}/enqueue", response_model=Enqueued)
def enqueue(request: Request, name: SessionName, body: Enqueue) -> Response:
    """These designs go out next, in order and exactly as written. The budget rises if it has no room."""
    return reply(sessions_of(request).enqueue(name, body))
