"""Results that could not be delivered, kept in files until some run of their session delivers them."""

import json
import logging
import os
import secrets
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

from ude3_client._errors import InvalidRequest, NotFound
from ude3_client._files import write_durably
from ude3_client._records import Result, Trial
from ude3_client._results import message, reference

logger = logging.getLogger("ude3")


class Outbox:
    """One file a result, written whole and never changed, so that any number of processes can share it."""

    def __init__(self, session: str, uid: str) -> None:
        state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
        root = Path(os.environ.get("UDE3_OUTBOX") or Path(state, "ude3", "outbox"))
        self._folder = root / quote(f"{session[:100]}-{uid}", safe="")
        self._saved: dict[Trial | int, Path] = {}

    @classmethod
    def by_address(cls, session: str, url: str) -> Self:
        """For `ude3 tell`, which cannot learn the session's uid from a server that is away."""
        return cls(session, f"at-{zlib.crc32(url.encode()):08x}")

    def save(self, results: Iterable[Result]) -> None:
        for result in results:
            if result.trial not in self._saved:
                # The design is kept as well, so that the result can be imported if its session is gone.
                design = {"x": result.trial.x} if isinstance(result.trial, Trial) else {}
                self._saved[result.trial] = self.keep(message(result) | design)

    def keep(self, told: dict[str, Any], *, refused: bool = False) -> Path:
        """One that was refused is never sent again unasked."""
        trial, text = told["id"] if type(told.get("id")) is int else "unknown", json.dumps(told)
        file = self._folder / f"{trial!s:.20}-{secrets.token_hex(4)}.{'refused' if refused else 'json'}"
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            write_durably(file, f"{text}\n".encode())
            logger.warning(
                f"The result of trial {trial} is kept in {file}{'' if refused else ' until it is delivered'}."
            )
        except OSError as error:
            logger.error(f"Cannot write {file} ({error.strerror}); set UDE3_OUTBOX. The result is {text}")
        return file

    def discard(self, results: Iterable[Result]) -> None:
        for result in results if self._saved else ():
            if file := self._saved.pop(result.trial, None):
                logger.warning(f"The result of trial {reference(result.trial)['id']} has now been delivered.")
                with suppress(OSError):
                    file.unlink()

    def deliver(self, tell: Callable[[dict[str, Any]], object], since: float = 0) -> None:
        """Sends what earlier runs left. A file that is refused, or older than `since`, is set aside, never deleted."""
        for file in sorted(self._folder.glob("*.json")) if os.access(self._folder, os.R_OK) else ():
            try:
                tell(_read(file, since))
                file.unlink()
            except OSError:  # another process was quicker, or it is another user's
                continue
            except NotFound:
                raise
            except (InvalidRequest, ValueError) as error:
                with suppress(OSError):
                    logger.warning(f"{file.replace(file.with_suffix('.refused'))} was not delivered: {error}")


def _read(file: Path, since: float) -> dict[str, Any]:
    if file.stat().st_mtime < since:
        raise InvalidRequest("it is for an earlier session of this name.")
    if not isinstance(told := json.loads(file.read_bytes()), dict):
        raise InvalidRequest("it holds no result.")
    return {key: value for key, value in told.items() if key != "x"}
