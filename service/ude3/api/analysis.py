"""The routes that explain a result."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

from anyio import CapacityLimiter, to_thread
from fastapi import Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import ConfigDict, Field

from ude3.api.bodies import reply
from ude3.api.context import SessionName, new_router, sessions_of
from ude3.insight.analysis.replies import Analysis, Predictions
from ude3.problem import limits
from ude3.problem.validation import Strict
from ude3.problem.variables import AnyDesign

if TYPE_CHECKING:
    from ude3.insight.analyst import Analyst

Trial = Annotated[int | None, Query(ge=0, lt=2**53, description="The result to explain; by default the best")]

router = new_router("sessions")


class Designs(Strict):
    model_config = ConfigDict(json_schema_extra={"examples": [{"designs": [{"width": 0.5, "depth": 4}]}]})

    designs: list[AnyDesign] = Field(max_length=limits.BATCH, fail_fast=True)


@router.get("/sessions/{name}/analysis", response_model=Analysis)
async def read_analysis(request: Request, name: SessionName, trial: Trial = None) -> Response:
    """What each limit costs, which variables matter, and each output's slopes.

    A `price` is the change in the best objective for one unit more of that limit. An error is one standard
    deviation. A figure that the results cannot support is null, with a `why` beside it.
    """
    return await _in_turn(request, lambda analyst: reply(analyst.analysis(name, trial)))


@router.post("/sessions/{name}/predict", response_model=Predictions)
async def predict_designs(request: Request, name: SessionName, body: Designs) -> Response:
    """The outputs that the results so far suggest for these designs. Nothing is simulated, charged or stored."""
    return await _in_turn(request, lambda analyst: reply(analyst.predictions(name, body.designs)))


@router.get("/dashboard/sessions/{name}/slices", include_in_schema=False)
async def read_slices(request: Request, name: str, trial: Trial = None) -> Response:
    return await _in_turn(request, lambda analyst: reply(analyst.slices(name, trial)))


@router.get("/sessions/{name}/report", response_class=HTMLResponse)
async def read_report(request: Request, name: SessionName) -> Response:
    """One HTML file that needs nothing else, to send or to print."""

    def write(analyst: "Analyst") -> Response:
        page, policy = analyst.report(name)
        return HTMLResponse(page, headers={"Content-Security-Policy": policy, "X-Content-Type-Options": "nosniff"})

    return await _in_turn(request, write)


async def _in_turn(request: Request, work: Callable[["Analyst"], Response]) -> Response:
    """One at a time, on a thread of its own. Those who wait hold no thread, so asks and tells never lack one."""
    state = request.app.state
    if not hasattr(state, "analysis_turn"):
        state.analysis_turn, state.analyst = CapacityLimiter(1), None

    def with_analyst() -> Response:
        from ude3.insight.analyst import Analyst  # SciPy takes a while to import, and most commands do not need it

        state.analyst = state.analyst or Analyst(sessions_of(request))
        return work(state.analyst)

    async with state.analysis_turn:
        if await request.is_disconnected():
            return Response(status_code=499)  # nobody is left to read it
        return await to_thread.run_sync(with_analyst, limiter=CapacityLimiter(1))
