"""Opening a session for a command."""

from collections.abc import Iterator
from contextlib import contextmanager

from ude3_client._client import Client
from ude3_client._session import Session


@contextmanager
def open_session(url: str | None, name: str) -> Iterator[Session]:
    with Client(url) as client:
        yield client.session(name)
