"""Putting the application together."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from ude3 import __version__
from ude3.api import analysis, changes, dashboard, export, manage, metrics, problems, progress, work
from ude3.api.guard import Guard
from ude3.api.settings import Settings
from ude3.api.waiting import WaitingRoom
from ude3.sessions.operations import Sessions

DESCRIPTION = """An ask/tell optimizer for expensive, constrained simulations.

To try it here, create the example session with `POST /sessions`, then go through the **work** routes in order.
"""


def create_app(settings: Settings, sessions: Sessions) -> FastAPI:
    room = WaitingRoom(sessions)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        watcher = asyncio.create_task(room.watch())
        yield
        watcher.cancel()
        sessions.database.close()

    app: FastAPI = FastAPIOffline(
        title="ude3",
        version=__version__,
        description=DESCRIPTION,
        redoc_url=None,
        lifespan=lifespan,
        redirect_slashes=False,
        openapi_tags=[{"name": "sessions"}, {"name": "work"}],
        swagger_ui_parameters={"validatorUrl": None},
    )
    app.state.sessions, app.state.room = sessions, room
    app.state.needs_token = settings.token is not None
    app.router.routes[:0] = work.SHORTCUTS
    for module in (work, manage, changes, export, progress, analysis, metrics, dashboard):
        app.include_router(module.router)
    problems.install(app)
    app.add_middleware(Guard, settings=settings)
    _declare_token(app)
    return app


def _declare_token(app: FastAPI) -> None:
    """The guard checks the token before any route, so FastAPI cannot tell by itself that there is one."""
    generate = app.openapi

    def with_token() -> dict[str, object]:
        schema = generate()
        schema["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        schema["security"] = [{"token": []}, {}]
        return schema

    app.openapi = with_token  # type: ignore[method-assign]
