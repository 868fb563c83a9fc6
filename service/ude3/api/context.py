"""What the route modules share."""

from typing import Annotated

from fastapi import APIRouter, Path, Request

from ude3.api.bodies import JsonRoute
from ude3.api.problems import RESPONSES
from ude3.sessions.operations import Sessions

SessionName = Annotated[str, Path(openapi_examples={"bracket": {"value": "bracket"}})]


def new_router(tag: str) -> APIRouter:
    return APIRouter(route_class=JsonRoute, responses=RESPONSES, tags=[tag])


def sessions_of(request: Request) -> Sessions:
    """Not a dependency: resolving one costs about as much as a query."""
    sessions: Sessions = request.app.state.sessions
    return sessions
