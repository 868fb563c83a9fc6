"""Opening a session for a command, and delivering what an earlier `tell` could not."""

import json
import logging
import secrets
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from typing import Any

from ude3_client._client import Client
from ude3_client._outbox import Outbox, write_durably
from ude3_client._session import Session

logger = logging.getLogger("ude3")


class CommandOutbox(Outbox):
    """A `tell` that never reaches the server cannot learn the session's uid, so it files by name and address."""

    def __init__(self, name: str, url: str) -> None:
        super().__init__(name, f"at-{zlib.crc32(url.encode()):08x}")

    def keep(self, results: list[Any], *, refused: bool) -> None:
        """Keeps each result exactly as it was given. One that was refused is never sent again unasked."""
        for told in results:
            file = self._folder / f"{secrets.token_hex(6)}.{'refused' if refused else 'json'}"
            try:
                write_durably(file, json.dumps(told) + "\n")
                logger.warning(f"The result is kept in {file}{'' if refused else ' until it is delivered'}.")
            except OSError as error:
                logger.error(f"Cannot write {file} ({error.strerror}); set UDE3_OUTBOX. The result: {json.dumps(told)}")

    def deliver_to(self, session: Session) -> None:
        if not (files := list(self._folder.glob("*.json"))):
            return
        created = datetime.fromisoformat(session.status()["created_at"]).timestamp()
        for file in files:
            with suppress(OSError):  # another process was quicker
                if file.stat().st_mtime < created:
                    logger.warning(f"{file.replace(file.with_suffix('.refused'))} is for an earlier {session.name}.")
        self.deliver(lambda told: post(session, "tell", {"results": [told]}))


@contextmanager
def open_session(url: str | None, name: str) -> Iterator[Session]:
    with Client(url) as client:
        session = client.session(name)
        CommandOutbox(name, client.url).deliver_to(session)
        yield session


def post(session: Session, route: str, body: Any, timeout: float | None = None) -> Any:
    """Straight to the route. No keeper is started, so a lease runs on after this process has ended."""
    return session._http.request("POST", f"{session._link.path}/{route}", body, timeout=timeout)
