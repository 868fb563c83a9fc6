"""The routes that create, show and change sessions."""

from typing import Annotated, Any

from fastapi import Query, Request, Response

from ude3.api.bodies import reply
from ude3.api.context import SessionName, new_router, sessions_of
from ude3.api.guard import is_worker
from ude3.problem import limits
from ude3.problem.definition import Definition
from ude3.sessions.operations import settled
from ude3.sessions.replies import ImportReceipt, SessionPage, Status, TrialPage, TrialState
from ude3.sessions.requests import Change, Import

router = new_router("sessions")


@router.post("/sessions", status_code=201, response_model=Status, responses={200: {"model": Status}})
def create_or_join(request: Request, definition: Definition) -> Response:
    """Creates (201) or joins (200) by name. Joining with a larger budget extends it."""
    status, created = sessions_of(request).create(definition, join_only=is_worker(request.scope))
    return reply(status, 201 if created else 200)


@router.post("/definitions", response_model=dict[str, Any])
def check_definition(definition: Definition) -> Response:
    """Checks a definition and returns it with its defaults filled in. Nothing is stored."""
    return reply(settled(definition).model_dump(exclude_none=True))


@router.get("/sessions", response_model=SessionPage)
def list_sessions(
    request: Request,
    after: Annotated[str, Query(pattern="^[A-Za-z0-9._-]*$", description="The last page's `next`")] = "",
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> Response:
    """Lists the sessions, in order of name."""
    return reply(sessions_of(request).page(after, limit))


@router.get("/sessions/{name}", response_model=Status)
def status(request: Request, name: SessionName) -> Response:
    """The session's progress, its best result and its definition."""
    return reply(sessions_of(request).status(name))


@router.patch("/sessions/{name}", response_model=Status)
def change(request: Request, name: SessionName, body: Change) -> Response:
    """Extends, pauses or resumes. A paused session hands out nothing, and still takes results."""
    return reply(sessions_of(request).change(name, body))


@router.get("/sessions/{name}/trials", response_model=TrialPage)
def trials(
    request: Request,
    name: SessionName,
    after: Annotated[int, Query(ge=-1, lt=2**53, description="The last id of the previous page")] = 0,
    limit: Annotated[int, Query(ge=1, le=limits.BATCH)] = 1000,
    state: TrialState | None = None,
) -> Response:
    """Lists the trials, in order of id."""
    return reply({"trials": sessions_of(request).trials(name, after, limit, state)})


@router.post("/sessions/{name}/import", response_model=ImportReceipt)
def import_results(request: Request, name: SessionName, body: Import) -> Response:
    """Adds evaluations made elsewhere. They use no budget, and those already there are skipped."""
    return reply(sessions_of(request).import_results(name, body.results, keep_outside=body.keep_outside))


@router.delete("/sessions/{name}", status_code=204)
def delete(request: Request, name: SessionName) -> None:
    """Removes the session with all of its trials."""
    sessions_of(request).delete(name)


@router.get("/health")
def health(request: Request) -> dict[str, str]:
    """200 if the database answers and is not read-only, else 503. Needs no token."""
    sessions_of(request).check_database()
    sessions_of(request).database.check_writable()
    return {"status": "ok", "version": request.app.version}
