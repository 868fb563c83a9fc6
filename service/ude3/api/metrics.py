"""The route that Prometheus scrapes."""

from fastapi import Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest

from ude3.api.context import new_router, sessions_of
from ude3.insight.metrics import SessionCollector

router = new_router("sessions")


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(request: Request) -> Response:
    """Every session's figures, in Prometheus's text format. All server processes give the same answer."""
    text = generate_latest(SessionCollector(sessions_of(request)))
    return Response(text, media_type="text/plain; version=0.0.4")
