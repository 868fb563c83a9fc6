"""Results that could not be delivered, kept in files until some run of their session delivers them."""

import json
import logging
import os
import secrets
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ude3_client._errors import InvalidRequest, NotFound
from ude3_client._records import Result, Trial
from ude3_client._results import message

logger = logging.getLogger("ude3")


def outbox_root() -> Path:
    state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
    return Path(os.environ.get("UDE3_OUTBOX") or Path(state, "ude3", "outbox"))


class Outbox:
    """One file a result, written whole and never changed, so that any number of processes can share it."""

    def __init__(self, session: str, uid: str) -> None:
        self._folder = outbox_root() / quote(f"{session[:100]}-{uid}", safe="")
        self._saved: dict[Trial | int, Path] = {}

    def save(self, results: Iterable[Result]) -> None:
        for result in results:
            if result.trial in self._saved:
                continue
            told = message(result)
            # The design is kept as well, so that the result can be imported if its session is gone.
            text = json.dumps(told | ({"x": result.trial.x} if isinstance(result.trial, Trial) else {}))
            file = self._folder / f"{told['id']}-{secrets.token_hex(4)}.json"
            try:
                write_durably(file, text + "\n")
                logger.warning(f"The result of trial {told['id']} is kept in {file} until it is delivered.")
            except OSError as error:
                logger.error(f"Cannot write {file} ({error.strerror}); set UDE3_OUTBOX. The result is {text}")
            self._saved[result.trial] = file

    def discard(self, results: Iterable[Result]) -> None:
        for result in results if self._saved else ():
            if file := self._saved.pop(result.trial, None):
                logger.warning(f"The result of trial {message(result)['id']} has now been delivered.")
                with suppress(OSError):
                    file.unlink()

    def deliver(self, tell: Callable[[dict[str, Any]], object]) -> None:
        """Sends what earlier runs left. A file that is refused is set aside, never deleted."""
        for file in sorted(self._folder.glob("*.json")) if os.access(self._folder, os.R_OK) else ():
            try:
                tell({key: value for key, value in json.loads(file.read_bytes()).items() if key != "x"})
                file.unlink()
            except (
                FileNotFoundError,
                PermissionError,
            ):  # another process was quicker, or it is another user's
                continue
            except NotFound:
                raise
            except (InvalidRequest, ValueError) as error:
                with suppress(OSError):
                    logger.warning(f"{file.replace(file.with_suffix('.refused'))} was not delivered: {error}")


def write_durably(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_suffix(".draft")
    with draft.open("w") as stream:
        stream.write(text)
        stream.flush()
        os.fsync(stream.fileno())
    draft.replace(file)
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(file.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
