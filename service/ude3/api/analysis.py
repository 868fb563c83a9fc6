"""The routes that explain a result."""

from collections.abc import Callable
from typing import Annotated, Any

from anyio import CapacityLimiter, to_thread
from fastapi import Query, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import ConfigDict, Field

from ude3.api.bodies import reply
from ude3.api.context import SessionName, new_router, sessions_of
from ude3.engine.threads import plain_arithmetic
from ude3.insight.analysis import stored
from ude3.insight.analysis.explanation import Explanation
from ude3.insight.analysis.predictions import predict
from ude3.insight.analysis.replies import Analysis, Predictions
from ude3.insight.analysis.slices import slices
from ude3.insight.report import page, record
from ude3.problem import limits
from ude3.problem.validation import Strict
from ude3.problem.variables import AnyDesign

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
    return await _answer(request, name, trial, lambda explanation: explanation.analysis)


@router.post("/sessions/{name}/predict", response_model=Predictions)
async def predict_designs(request: Request, name: SessionName, body: Designs) -> Response:
    """The outputs that the results so far suggest for these designs. Nothing is simulated, charged or stored."""
    return await _answer(request, name, None, lambda explanation: {"predictions": predict(explanation, body.designs)})


@router.get("/dashboard/sessions/{name}/slices", include_in_schema=False)
async def read_slices(request: Request, name: str, trial: Trial = None) -> Response:
    return await _answer(request, name, trial, slices)


@router.get("/sessions/{name}/report", response_class=HTMLResponse)
async def read_report(request: Request, name: SessionName) -> Response:
    """One HTML file that needs nothing else, to send or to print."""

    def write(explanations: stored.Explanations) -> Response:
        with sessions_of(request).read(name) as session:
            reading = stored.read(session)
            facts = record.read(session, reading.facts)
        headers = {"Content-Security-Policy": page.POLICY, "X-Content-Type-Options": "nosniff"}
        return HTMLResponse(page.write(facts, explanations.of(reading).analysis), headers=headers)

    return await _in_turn(request, write)


async def _answer(request: Request, name: str, trial: int | None, part: Callable[[Explanation], Any]) -> Response:
    def answer(explanations: stored.Explanations) -> Response:
        with sessions_of(request).read(name) as session:
            reading = stored.read(session, trial)
        return reply(part(explanations.of(reading)))

    return await _in_turn(request, answer)


async def _in_turn(request: Request, work: Callable[[stored.Explanations], Response]) -> Response:
    """One at a time, on a thread of its own. Those who wait hold no thread, so asks and tells never lack one."""
    state = request.app.state
    if not hasattr(state, "analyst"):
        state.analyst, state.explanations = CapacityLimiter(1), stored.Explanations()
    async with state.analyst:
        if await request.is_disconnected():
            return Response(status_code=499)  # nobody is left to read it
        return await to_thread.run_sync(plain_arithmetic()(work), state.explanations, limiter=CapacityLimiter(1))
