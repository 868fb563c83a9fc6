"""The one place that speaks HTTP, retries, and turns httpx's errors into ours."""

import json
import logging
import math
import os
import random
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar
from urllib.request import getproxies, proxy_bypass

import httpx

from ude3_client._errors import Conflict, InvalidRequest, NotFound, ServerUnavailable, Ude3Error, Unauthorized
from ude3_client._formats.hosts import is_loopback
from ude3_client._version import __version__

FIRST_CONTACT_SECONDS = 8.0  # a server that has never answered is more likely a wrong address than an outage
TIMEOUT_SECONDS = 90.0
_REFUSALS = {401: Unauthorized, 403: Unauthorized, 404: NotFound, 409: Conflict}
_PASSING = (408, 429)

T = TypeVar("T")
logger = logging.getLogger("ude3")


class Http:
    def __init__(self, url: str, token: str | None, retry_seconds: float) -> None:
        address = _parse(url)
        self.url, self.token = str(address).rstrip("/"), (token or "").strip()
        self.retry_seconds, self.has_answered = retry_seconds, False
        if not (self.token.isascii() and self.token.isprintable()):
            raise InvalidRequest("The token has characters that a header cannot hold. Check UDE3_TOKEN.")
        direct = is_loopback(address.host)  # clusters often set HTTP_PROXY, and httpx would send loopback there
        has_proxy = bool({address.scheme, "all"} & getproxies().keys())
        self._proxied = has_proxy and not direct and not proxy_bypass(address.host)
        # By its own name or address, since httpx does not understand a range such as 10.0.0.0/8 there.
        detour = f" The request went through this machine's proxy; to avoid that, add {address.host} to NO_PROXY."
        self._proxy_note = detour * self._proxied
        self._address = address
        self._owner, self._connections = os.getpid(), self._connect()

    def close(self) -> None:
        if self._owner == os.getpid():
            self._connections.close()

    def request(self, method: str, path: str, body: Any = None, **params: Any) -> Any:
        return self.patiently(partial(self.once, method, path, body, **params))

    def patiently(self, attempt: Callable[[], T], deadline: float = math.inf) -> T:
        """Raises TimeoutError if the server is still away at the deadline, on the monotonic clock."""
        outage = Outage(self)
        while True:
            try:
                return attempt()
            except ServerUnavailable as error:
                if (left := deadline - time.monotonic()) <= 0:
                    raise TimeoutError(str(error)) from None
                delay = min(outage.next_delay(error), left)
            time.sleep(delay)

    def once(self, method: str, path: str, body: Any = None, *, timeout: float | None = None, **params: Any) -> Any:
        content = None if body is None else json.dumps(body)  # httpx's own `json=` refuses NaN
        patience = _timeout(timeout or TIMEOUT_SECONDS)
        with self._translated():
            response = self._client.request(
                method, self.url + path, content=content, params=params or None, timeout=patience
            )
        self._check(response)
        try:
            reply = json.loads(response.content) if response.status_code != 204 else None
        except ValueError:
            raise self._stranger(response) from None
        self.has_answered = True
        return reply

    def download(self, path: str, timeout: float = TIMEOUT_SECONDS, **params: Any) -> Iterator[bytes]:
        stream = self._client.stream("GET", self.url + path, params=params, timeout=_timeout(timeout))
        with self._translated(), stream as response:
            if not response.is_success:
                response.read()
                self._check(response)
            yield from response.iter_bytes()

    @property
    def _client(self) -> httpx.Client:
        if self._owner != os.getpid():  # a fork that shared its parent's connections would read its replies
            self._owner, self._connections = os.getpid(), self._connect()
        if self._connections.is_closed:
            raise Ude3Error("This Client is closed. Use its sessions inside its `with` block.")
        return self._connections

    def _connect(self) -> httpx.Client:
        headers = {"Content-Type": "application/json", "User-Agent": f"ude3-client/{__version__}"}
        if self.token:
            headers["Authorization"] = f"Bearer {self.token}"
        limits = httpx.Limits(max_connections=None, keepalive_expiry=30)
        try:
            # Given a transport, httpx reads no proxy settings. Plain HTTP needs no certificates either.
            verify = self._address.scheme == "https"
            transport = None if self._proxied else httpx.HTTPTransport(verify=verify, limits=limits)
            return httpx.Client(headers=headers, limits=limits, transport=transport)
        except (ImportError, ValueError, OSError, httpx.InvalidURL) as error:
            raise InvalidRequest(
                f"This machine's network settings cannot be used ({error}). Check SSL_CERT_FILE and the proxy "
                f"variables, or add {self._address.host} to NO_PROXY."
            ) from None

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except httpx.RequestError as error:
            cause = f"Cannot reach {self.url}: {str(error).rstrip('.') or type(error).__name__}."
            if "CERTIFICATE_VERIFY_FAILED" in cause:
                raise Ude3Error(f"{cause} Set SSL_CERT_FILE to the certificate of its authority.") from None
            if "WRONG_VERSION_NUMBER" in cause or "RECORD_LAYER_FAILURE" in cause:
                raise InvalidRequest(f"{self.url} does not speak TLS. Try http:// in place of https://.") from None
            raise ServerUnavailable(cause + self._proxy_note) from None

    def _check(self, response: httpx.Response) -> None:
        status = response.status_code
        if response.is_success:
            return
        if response.headers.get("content-type", "").partition(";")[0] != "application/problem+json":
            raise self._stranger(response)
        detail = response.json().get("detail", "")
        if status == 404 and detail.startswith("There is no such route"):
            cure = "Upgrade the server" if self.has_answered else "Give the server's address alone, without a page"
            raise InvalidRequest(f"{self.url} has no such route. {cure}.")
        self.has_answered = True
        if status >= 500:
            raise ServerUnavailable(f"{self.url} answered {status}: {detail}")
        raise _REFUSALS.get(status, InvalidRequest)(detail)

    def _stranger(self, response: httpx.Response) -> Ude3Error:
        """Something else answered: a proxy whose server is away, or whatever is at a wrong address."""
        status = response.status_code
        cause = f"{self.url} answered {status} {response.reason_phrase}, and not as ude3 does."
        if status == 413:
            return InvalidRequest(f"{cause} Raise the body size limit of the proxy in front of it.")
        cause += self._proxy_note  # over plain HTTP, a proxy's own failure is a response like any other
        if self.has_answered or status >= 500 or status in _PASSING:
            return ServerUnavailable(cause)
        target = f" It redirects to {response.headers.get('location')}." * response.is_redirect
        return InvalidRequest(f"{cause}{target} Check the URL, or UDE3_URL.")


class Outage:
    """The back-off through one stretch of failed requests."""

    def __init__(self, http: Http) -> None:
        self._http = http
        self._began: float | None = None

    def next_delay(self, error: ServerUnavailable) -> float:
        """How long to wait before trying again. Raises once the outage has lasted too long."""
        http = self._http
        patience = http.retry_seconds if http.has_answered else min(http.retry_seconds, FIRST_CONTACT_SECONDS)
        if self._began is None:
            self._began = time.monotonic()
            if patience and (http.has_answered or sys.stderr.isatty()):
                logger.warning(f"{error} Trying again for up to {patience:g} s.")
        lasted = time.monotonic() - self._began
        if lasted < patience:
            return min(0.1 + lasted / 2, 10.0, patience - lasted) * random.uniform(0.5, 1)
        if http.has_answered:
            cure = f"Gave up after {patience:g} s; UDE3_RETRY_SECONDS or retry_seconds raises that."
        else:
            cure = "Start a server with `ude3 serve`, or check the URL (UDE3_URL)."
        raise ServerUnavailable(f"{error} {cure}") from None


def _timeout(seconds: float) -> httpx.Timeout:
    return httpx.Timeout(seconds, connect=5)


def _parse(url: str) -> httpx.URL:
    try:
        address = httpx.URL(url.strip() if "://" in url else f"http://{url.strip()}")
        address.host.encode("idna")  # which `socket` would try later, with an error that httpx does not translate
    except (httpx.InvalidURL, UnicodeError):
        address = httpx.URL()
    if address.scheme not in ("http", "https") or not address.host or address.userinfo or (address.port or 0) > 65535:
        raise InvalidRequest("The server's URL must look like http://HOST:8000, with any token in UDE3_TOKEN.")
    return address.copy_with(query=None, fragment=None)
