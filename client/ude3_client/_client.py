"""The SDK's way in."""

import os
import secrets
from collections.abc import Mapping
from typing import Any, Self

from ude3_client._errors import InvalidRequest
from ude3_client._http import Http
from ude3_client._link import Link, session_path
from ude3_client._plain import plain
from ude3_client._positions import Positions
from ude3_client._records import Status
from ude3_client._session import Session

DEFAULT_URL = "http://127.0.0.1:8000"
DEFAULT_RETRY_SECONDS = 1800.0


class Client:
    """A connection to a ude3 server. It may be shared between threads.

    >>> with Client("http://127.0.0.1:8000") as client:
    ...     session = client.create_session(name="bowl", variables={"x": (-5, 5)}, budget=100)
    ...     best = session.optimize(lambda trial: trial["x"] ** 2)

    The arguments default to UDE3_URL, UDE3_TOKEN (or UDE3_WORKER_TOKEN) and UDE3_RETRY_SECONDS, which is how
    long a server may be away before ServerUnavailable is raised.
    """

    def __init__(self, url: str | None = None, token: str | None = None, *, retry_seconds: float | None = None) -> None:
        self._http = Http(
            url or os.environ.get("UDE3_URL") or DEFAULT_URL,
            token or os.environ.get("UDE3_TOKEN") or os.environ.get("UDE3_WORKER_TOKEN"),
            _retry_seconds_from_environment() if retry_seconds is None else retry_seconds,
        )
        self._links: dict[str, Link] = {}

    @property
    def url(self) -> str:
        return self._http.url

    def create_session(self, definition: Mapping[str, Any] | None = None, /, **fields: Any) -> Session:
        """Creates a session, or joins the one of that name. Joining with a larger budget extends it."""
        body = plain({**(definition or {}), **fields})
        body["name"] = body.get("name") or f"session-{secrets.token_hex(5)}"  # so that a retry makes no second one
        return self._handle(self._http.request("POST", "/sessions", body), body)

    def session(self, name: str) -> Session:
        """An existing session."""
        return self._handle(self._http.request("GET", session_path(name)))

    def sessions(self) -> list[dict[str, Any]]:
        """Each session's status without its definition, in order of name."""
        page = self._http.request("GET", "/sessions")
        summaries: list[dict[str, Any]] = page["sessions"]
        while page["next"]:
            page = self._http.request("GET", "/sessions", after=page["next"])
            summaries += page["sessions"]
        return summaries

    def check_definition(self, definition: Mapping[str, Any] | None = None, /, **fields: Any) -> dict[str, Any]:
        """The definition with its defaults filled in. Nothing is stored."""
        checked: dict[str, Any] = self._http.request("POST", "/definitions", plain({**(definition or {}), **fields}))
        return checked

    def close(self) -> None:
        """Stops renewing the leases of trials that were asked for by hand and not told."""
        for link in self._links.values():
            link.keeper.close()
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is KeyboardInterrupt:
            for link in self._links.values():
                link.keeper.hand_back()
        self.close()

    def _handle(self, reply: dict[str, Any], joined_with: dict[str, Any] | None = None) -> Session:
        if not isinstance(reply, dict) or "uid" not in reply:
            raise InvalidRequest(f"{self.url} did not answer as ude3 does. Check the URL, or UDE3_URL.")
        status = Status(reply)
        link = self._links.setdefault(status["uid"], Link(self._http, status))
        link.follow(status)
        link.deliver_outbox()
        positions = Positions.of(link.definition, link.revision)
        if joined_with and positions.revision > 1:  # the program may have been written for an earlier revision
            positions = Positions.of(self.check_definition(joined_with), revision=0)
        return Session(link, status, positions)


def _retry_seconds_from_environment() -> float:
    try:
        return float(os.environ.get("UDE3_RETRY_SECONDS") or DEFAULT_RETRY_SECONDS)
    except ValueError:
        raise InvalidRequest("UDE3_RETRY_SECONDS must be a number of seconds.") from None
