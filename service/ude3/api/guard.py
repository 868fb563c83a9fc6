"""Who may enter. Whatever is not listed here as public, or as a worker's, takes the full token."""

import re
import secrets
from functools import lru_cache
from urllib.parse import urlsplit

from fastapi import Response
from pydantic import SecretStr
from starlette.datastructures import Headers
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from ude3.api.problems import problem
from ude3.api.settings import Settings
from ude3_client._formats.hosts import is_loopback

_PUBLIC = re.compile(r"/(health|docs|openapi\.json|static/.*|static-offline-docs/.*)?")  # these hold no user data
_WORK = re.compile(r"/(ask|tell|sessions|definitions|sessions/[^/]+/(ask|tell|heartbeat|release|predict))")
_DEFINITION = re.compile(r"/sessions/[^/]+/definition")


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        # A proxy may strip the prefix or pass it on. ASGI wants it in both `path` and `root_path`.
        prefix, path = self.settings.root_path, scope["path"]
        if prefix and path == prefix:  # the dashboard's relative links need the final slash
            return await RedirectResponse(f"{prefix}/")(scope, receive, send)
        route = path.removeprefix(prefix) if path.startswith(f"{prefix}/") else path
        scope.update(root_path=prefix, path=prefix + route)

        headers = Headers(scope=scope)
        refusal = self._check_token(scope, route, headers) if self.settings.token else _check_local(headers)
        await (refusal or self.app)(scope, receive, send)

    def _check_token(self, scope: Scope, route: str, headers: Headers) -> Response | None:
        reading = scope["method"] in ("GET", "HEAD")
        scheme, _, given = headers.get("authorization", "").partition(" ")
        given = given.strip() if scheme.lower() == "bearer" else ""
        if _matches(given, self.settings.token) or (reading and _PUBLIC.fullmatch(route)):
            return None
        if not _matches(given, self.settings.worker_token):
            cause = "The token is wrong." if given else "This server needs a token."
            cure = "Set UDE3_TOKEN to the server's, or send it as `Authorization: Bearer TOKEN`."
            return problem(401, f"{cause} {cure}", {"WWW-Authenticate": "Bearer"})
        if reading or (scope["method"] == "POST" and _WORK.fullmatch(route)) or _is_dry_run(scope, route):
            scope["ude3.worker"] = True
            return None
        return problem(403, "The worker token cannot change or delete a session. Use the server's UDE3_TOKEN.")


def is_worker(scope: Scope) -> bool:
    return "ude3.worker" in scope


def _is_dry_run(scope: Scope, route: str) -> bool:
    """Only in its one plain spelling, so that the route cannot read the query otherwise."""
    return (
        scope["method"] == "PATCH" and bool(_DEFINITION.fullmatch(route)) and scope["query_string"] == b"dry_run=true"
    )


def _matches(given: str, token: SecretStr | None) -> bool:
    return token is not None and secrets.compare_digest(given.encode(), token.get_secret_value().encode())


@lru_cache(maxsize=64)
def _names_this_machine(host: str) -> bool:
    try:
        return is_loopback(urlsplit(f"//{host}").hostname or "")
    except ValueError:
        return False


def _check_local(headers: Headers) -> Response | None:
    """Loopback alone keeps no browser out: any page can post to it, or rebind its own name to it."""
    host, origin = headers.get("host", ""), headers.get("origin")
    if not _names_this_machine(host):
        return problem(403, "Without a token this server answers only to localhost. Set UDE3_TOKEN on it.")
    if origin not in (None, f"http://{host}", f"https://{host}"):
        return problem(403, "Without a token this server refuses pages of other sites. Set UDE3_TOKEN on it.")
    return None
