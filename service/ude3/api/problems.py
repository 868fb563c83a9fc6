"""Every error as RFC 9457 problem details."""

import json
import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from ude3.problem.validation import describe
from ude3.sessions.errors import Conflict, Forbidden, Invalid, NotFound, Refusal
from ude3.storage.errors import StorageError

MEDIA_TYPE = "application/problem+json"
_STATUS = {Forbidden: 403, NotFound: 404, Conflict: 409, Invalid: 422}
_ROUTING_ERRORS = {404: "There is no such route.", 405: "This route does not take that method."}
_MEMBERS = {"type": "string", "title": "string", "status": "integer", "detail": "string"}
_SCHEMA = {"type": "object", "properties": {name: {"type": kind} for name, kind in _MEMBERS.items()}}
_CONTENT = {MEDIA_TYPE: {"schema": _SCHEMA}}

RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"description": "Refused, and nothing changed. `detail` says how to mend it.", "content": _CONTENT},
    503: {"description": "The database is away or full. Send the same request again.", "content": _CONTENT},
}

logger = logging.getLogger("ude3")


def problem(status: int, detail: str, headers: Mapping[str, str] | None = None) -> Response:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
    return Response(json.dumps(body), status, headers, MEDIA_TYPE)


def install(app: FastAPI) -> None:
    @app.exception_handler(Refusal)
    async def refused(_: Request, error: Refusal) -> Response:
        return problem(_STATUS[type(error)], str(error))

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> Response:
        errors = error.errors()
        if errors[0]["loc"] == ("body",) and errors[0]["type"] in ("missing", "model_attributes_type"):
            return problem(422, "The body must be a JSON object. /docs has an example.")
        return problem(422, describe(errors))

    @app.exception_handler(HTTPException)
    async def failed(_: Request, error: HTTPException) -> Response:
        routing = _ROUTING_ERRORS.get(error.status_code)
        return problem(error.status_code, f"{routing} /docs lists them." if routing else error.detail, error.headers)

    @app.exception_handler(StorageError)
    async def unavailable(_: Request, error: StorageError) -> Response:
        logger.error("%s", error)  # only the log says where the database is: /health needs no token
        detail = "The database is unreachable, full or busy; the server's log says which. Send the request again."
        return problem(503, detail, {"Retry-After": "2"})

    @app.exception_handler(Exception)
    async def crashed(_: Request, __: Exception) -> Response:
        return problem(500, "The server met a fault of its own. Its log has the details; please report it.")
