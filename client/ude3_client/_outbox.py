"""Results that could not be delivered, kept in files until some run of their session delivers them."""

import json
import logging
import os
import secrets
import tempfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

from ude3_client._errors import InvalidRequest, NotFound
from ude3_client._files import write_durably
from ude3_client._records import Result, Trial
from ude3_client._results import message

logger = logging.getLogger("ude3")


class Outbox:
    """One file a result, written whole and never changed, so that any number of processes can share it."""

    def __init__(self, session: str, uid: str) -> None:
        self._folder = _root() / quote(f"{session[:100]}-{uid}", safe="")
        self._saved: dict[str, Path] = {}  # by text: one trial may have both an error and a result
        self._unannounced: set[Path] = set()
        self._shown: set[str] = set()  # in the log, for want of a file

    @classmethod
    def by_address(cls, session: str, url: str) -> Self:
        """For `ude3 tell`, which cannot learn the session's uid from a server that is away."""
        return cls(session, f"at-{zlib.crc32(url.encode()):08x}")

    def save(self, results: Iterable[Result], *, quietly: bool = False) -> None:
        """`quietly` is for results that will probably be delivered in a moment. Saving them again announces them."""
        for result in results:
            text = json.dumps(told := _with_design(result))
            if text not in self._saved and (file := self._write(told, "json")):
                self._saved[text] = file
                self._unannounced.add(file)
            if (file := self._saved.get(text)) in self._unannounced and not quietly:
                self._unannounced.remove(file)
                logger.warning(f"The result of trial {told['id']} is kept in {file} until it is delivered.")

    def keep(self, told: dict[str, Any], *, refused: bool = False) -> None:
        """One that was refused is never sent again unasked."""
        if file := self._write(told, "refused" if refused else "json"):
            until = "" if refused else " until it is delivered"
            logger.warning(f"The result of trial {_trial(told)} is kept in {file}{until}.")

    def discard(self, results: Iterable[Result]) -> None:
        for result in results if self._saved else ():
            if file := self._saved.pop(json.dumps(told := _with_design(result)), None):
                if file not in self._unannounced:
                    logger.warning(f"The result of trial {told['id']} has now been delivered.")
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

    def _write(self, told: dict[str, Any], suffix: str) -> Path | None:
        text = json.dumps(told)
        file = self._folder / f"{_trial(told):.20}-{secrets.token_hex(4)}.{suffix}"
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            write_durably(file, [f"{text}\n".encode()])
        except OSError as error:
            if text not in self._shown:
                self._shown.add(text)
                logger.error(f"Cannot write {file} ({error.strerror}); set UDE3_OUTBOX. The result is {text}")
            return None
        return file


def _root() -> Path:
    """Absolute, since a simulation may change the folder."""
    if chosen := os.environ.get("UDE3_OUTBOX"):
        return Path(chosen).absolute()
    try:
        state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
    except RuntimeError:  # a container's user may have no home
        state = tempfile.gettempdir()
    return Path(state, "ude3", "outbox").absolute()


def _with_design(result: Result) -> dict[str, Any]:
    """So that the result can be imported if its session is gone."""
    return message(result) | ({"x": result.trial.x} if isinstance(result.trial, Trial) else {})


def _trial(told: dict[str, Any]) -> str:
    return str(told["id"]) if type(told.get("id")) is int else "unknown"


def _read(file: Path, since: float) -> dict[str, Any]:
    if file.stat().st_mtime < since:
        raise InvalidRequest("it is for an earlier session of this name.")
    if not isinstance(told := json.loads(file.read_bytes()), dict):
        raise InvalidRequest("it holds no result.")
    return {key: value for key, value in told.items() if key != "x"}
