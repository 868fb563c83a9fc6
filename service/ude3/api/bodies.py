"""JSON in and out: bounded, and read as JSON whatever the client called it."""

import json
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any

from fastapi import HTTPException, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from pydantic import TypeAdapter, ValidationError
from pydantic_core import to_json
from starlette.requests import ClientDisconnect
from starlette.routing import Route

from ude3.problem import limits

_JSON = (b"content-type", b"application/json")


def reply(content: object, status: int = 200) -> Response:
    """Skips FastAPI's check of the reply against its model, which costs more than making it."""
    return Response(to_json(content), status, media_type="application/json")


class JsonRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_as_json(request: Request) -> Response:
            # `curl -d` calls its body a form. The guard, not the content type, keeps other sites out.
            headers = request.scope["headers"]
            if _JSON not in headers:
                request.scope["headers"] = [_JSON, *(header for header in headers if header[0] != _JSON[0])]
            return await handle(_JsonRequest(request.scope, request.receive))

        return handle_as_json


def shortcut(path: str, endpoint: Callable[[Request, str, Any], Awaitable[Response]], model: Any) -> Route:
    """Serves a session's POST route as FastAPI would, without its work on parameters, which costs as much as a query.

    FastAPI's own route is then never reached, but still describes the path.
    """
    adapter = TypeAdapter[Any](model)

    async def handle(plain: Request) -> Response:
        request = _JsonRequest(plain.scope, plain.receive)
        try:
            body = adapter.validate_python(await request.json() if await request.body() else None, from_attributes=True)
        except ValidationError as error:
            raise RequestValidationError([each | {"loc": ("body", *each["loc"])} for each in error.errors()]) from None
        except ClientDisconnect:
            return Response(status_code=499)  # nobody is left to read it
        return await endpoint(request, request.path_params["name"], body)

    return Route(path, handle, methods=["POST"], include_in_schema=False)


class _JsonRequest(Request):
    async def body(self) -> bytes:
        if not hasattr(self, "_body"):
            _check_size(int(self.headers.get("content-length", 0)))
            received = bytearray()
            async for chunk in self.stream():
                received += chunk
                _check_size(len(received))
            self._body = bytes(received)
        return self._body

    async def json(self) -> Any:
        try:
            return json.loads(await self.body())  # takes NaN and Infinity, a byte-order mark and UTF-16
        except json.JSONDecodeError as error:
            cause = f"is not JSON: {error.msg} at line {error.lineno}, column {error.colno}"
            if self.scope["path"].endswith("/import"):
                cause += "; for a CSV or JSON Lines file, use `ude3 import`"
        except UnicodeDecodeError:
            cause = "is not UTF-8; save it in that encoding"
        except RecursionError:
            cause = f"is nested more than {limits.NESTING} levels deep; flatten it"
        except ValueError:
            cause = "has a number with too many digits"
        raise HTTPException(422, f"The body {cause}.")


def _check_size(size: int) -> None:
    if size > limits.BODY_BYTES:
        raise HTTPException(413, f"The body is over {limits.BODY_BYTES >> 20} MiB. Send it in smaller batches.")
