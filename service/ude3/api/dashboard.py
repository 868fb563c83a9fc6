"""The dashboard's page, and the data behind it. These routes serve that page alone, and change with it."""

import gzip
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response
from pydantic import FiniteFloat, ValidationError

from ude3.api.bodies import JsonRoute, reply
from ude3.api.context import sessions_of
from ude3.api.export import Format, download
from ude3.api.guard import is_worker
from ude3.dashboard import assets
from ude3.insight.analysis.replies import Side
from ude3.insight.inspection.design import best_design, design, variables
from ude3.insight.inspection.failures import failures
from ude3.insight.inspection.overview import latest_revisions, listing, overview
from ude3.insight.inspection.picks import Pick, picked, picked_ids
from ude3.insight.inspection.sample import Span, front_sample, sample
from ude3.insight.inspection.table import Kind, table
from ude3.insight.inspection.twins import same_design
from ude3.insight.inspection.what_if import movable, what_if
from ude3.insight.notes import notes
from ude3.problem.validation import describe
from ude3.problem.variables import Params
from ude3.sessions.errors import Invalid


def _parsed(pick: str = "{}") -> Pick:
    try:
        return Pick.model_validate_json(pick)
    except ValidationError as fault:
        raise Invalid(f"pick: {describe(fault.errors())}") from None


Natural = Annotated[int, Query(ge=0, lt=2**53)]
Keys = Annotated[list[str], Query(default_factory=list)]
Filters = Annotated[Pick, Depends(_parsed)]

router = APIRouter(route_class=JsonRoute, include_in_schema=False)


@router.api_route("/", methods=["GET", "HEAD"])
def page(request: Request) -> Response:
    return _send(request, assets.page(needs_token=request.app.state.needs_token))


@router.api_route("/static/{path:path}", methods=["GET", "HEAD"])
def static(request: Request, path: str) -> Response:
    if asset := assets.find(path):
        return _send(request, asset)
    raise HTTPException(404)


@router.get("/dashboard/sessions")
def read_listing(request: Request, after: Annotated[str, Query(pattern="^[A-Za-z0-9._-]*$")] = "") -> Response:
    return reply(listing(sessions_of(request), after))


@router.get("/dashboard/sessions/{name}")
def read_overview(request: Request, name: str) -> Response:
    with sessions_of(request).current(name) as session:
        return reply(overview(session) | {"may_manage": not is_worker(request.scope)})


@router.get("/dashboard/sessions/{name}/design")
def read_design(request: Request, name: str, trial: Natural, whole: bool = False) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(design(session, trial, whole))


@router.get("/dashboard/sessions/{name}/best")
def read_best(request: Request, name: str, whole: bool = False) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(best_design(session, whole))


@router.get("/dashboard/sessions/{name}/variables")
def read_variables(request: Request, name: str, trial: Natural = 0) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(variables(session, trial or None))


@router.get("/dashboard/sessions/{name}/sample")
def read_sample(
    request: Request, name: str, brushed: Keys, span: Span = "all", first: Natural = 0, across: str = "", up: str = ""
) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(sample(session, span, first, (across, up), brushed))


@router.get("/dashboard/sessions/{name}/front")
def read_front(request: Request, name: str, brushed: Keys) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(front_sample(session, brushed))


@router.get("/dashboard/sessions/{name}/picked")
def read_picked(
    request: Request, name: str, pick: Filters, start: Natural = 0, span: Span = "all", first: Natural = 0
) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(picked(session, pick, start, span, first))


@router.get("/dashboard/sessions/{name}/export")
def export_picked(request: Request, name: str, pick: Filters, until: Natural, format: Format = "csv") -> Response:
    with sessions_of(request).read(name) as session:
        return download(sessions_of(request), session, format, picked_ids(session, pick, until).tolist())


@router.post("/dashboard/sessions/{name}/same-design")
def find_same_design(request: Request, name: str, design: Params) -> Response:
    with sessions_of(request).current(name) as session:
        return reply(same_design(session, design))


@router.get("/dashboard/sessions/{name}/notes")
def read_notes(request: Request, name: str) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(notes(session))


@router.get("/dashboard/sessions/{name}/changes")
def read_changes(request: Request, name: str) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(latest_revisions(session))


@router.get("/dashboard/sessions/{name}/limits")
def read_limits(request: Request, name: str) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(movable(session))


@router.get("/dashboard/sessions/{name}/what-if")
def read_what_if(request: Request, name: str, of: str, side: Side, limit: FiniteFloat) -> Response:
    return reply(what_if(sessions_of(request), name, of, side, limit))


@router.get("/dashboard/sessions/{name}/failures")
def read_failures(request: Request, name: str) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(failures(session))


@router.get("/dashboard/sessions/{name}/table")
def read_table(request: Request, name: str, kind: Kind = "finished", before: Natural = 0) -> Response:
    with sessions_of(request).read(name) as session:
        return reply(table(session, kind, before or None))


def _send(request: Request, asset: assets.Asset) -> Response:
    headers = {
        "Cache-Control": "no-cache",  # kept, but checked, so that an upgrade never mixes old and new modules
        "Content-Security-Policy": assets.POLICY,
        "ETag": f"W/{asset.tag}",
        "Referrer-Policy": "same-origin",
        "Vary": "Accept-Encoding",
        "X-Content-Type-Options": "nosniff",
    }
    if asset.tag in request.headers.get("if-none-match", ""):
        return Response(None, 304, headers)
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(asset.compressed, 200, headers | {"Content-Encoding": "gzip"}, asset.media_type)
    return Response(gzip.decompress(asset.compressed), 200, headers, asset.media_type)
