"""Every trial as CSV or JSON Lines, a page at a time. A client that stalls holds no transaction and no thread."""

import logging
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal

from fastapi import Request
from fastapi.responses import StreamingResponse
from pydantic_core import to_json
from starlette.types import Send

from ude3.api.context import SessionName, new_router, sessions_of
from ude3.insight import views
from ude3.sessions.errors import NotFound
from ude3.sessions.operations import Sessions
from ude3.sessions.replies import Trial
from ude3.sessions.session import SessionRow
from ude3.storage.errors import StorageError
from ude3_client._formats.layout import LEADING, TRAILING, defuse, value_columns
from ude3_client._formats.text import BYTE_ORDER_MARK

PAGE_TRIALS = 500
PAGE_VALUES = 50_000  # so a wide problem has shorter pages
MEDIA_TYPES = {"csv": "text/csv", "jsonl": "application/x-ndjson"}
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^ ')  # some readers also split at ; and tabs, or skip leading spaces

router = new_router("sessions")
logger = logging.getLogger("ude3")


class _Download(StreamingResponse):
    async def stream_response(self, send: Send) -> None:
        try:
            await super().stream_response(send)
        except (NotFound, StorageError) as error:
            # Too late for a status. The last chunk is never sent, and so the client sees a broken download.
            logger.error("An export broke off: %s", error)


@router.get(
    "/sessions/{name}/export",
    response_class=StreamingResponse,
    responses={200: {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}},
)
def export(request: Request, name: SessionName, format: Literal["csv", "jsonl"] = "csv") -> StreamingResponse:
    """Streams every trial that exists when the download starts, in order of id."""
    sessions = sessions_of(request)
    with sessions.read(name) as session:
        definition = session.problem.definition.model_dump(include={"variables", "objective", "constraints"})
    size = min(PAGE_TRIALS, PAGE_VALUES // len(value_columns(definition)))
    chunks = (_csv if format == "csv" else _json_lines)(definition, _pages(sessions, session.row, size))
    headers = {"Content-Disposition": f'attachment; filename="{name}.{format}"', "X-Content-Type-Options": "nosniff"}
    return _Download(chunks, headers=headers, media_type=MEDIA_TYPES[format])


def _pages(sessions: Sessions, start: SessionRow, size: int) -> Iterator[list[Trial]]:
    after = 0
    while True:
        with sessions.current(start.name) as session:
            if session.row.uid != start.uid:
                raise NotFound(f"The session {start.name!r} was deleted and made anew.")
            page = [trial for trial in views.trials(session, after, size, None) if trial["id"] < start.next_id]
        yield page
        if len(page) < size:
            return
        after = page[-1]["id"]


def _json_lines(definition: Mapping[str, Any], pages: Iterable[list[Trial]]) -> Iterator[bytes]:
    names = [variable["name"] for variable in definition["variables"]]
    for page in pages:
        yield b"".join(to_json({**each, "params": dict(zip(names, each["x"], strict=True))}) + b"\n" for each in page)


def _csv(definition: Mapping[str, Any], pages: Iterable[list[Trial]]) -> Iterator[bytes]:
    header = [*LEADING, *value_columns(definition).values(), *TRAILING]
    yield BYTE_ORDER_MARK.encode() + _line(header)  # without the mark, Excel takes UTF-8 for a legacy code page
    no_constraints = [None] * len(definition["constraints"])

    def cells(trial: Mapping[str, Any]) -> list[Any]:
        constraints = trial["constraints"].values() if trial["constraints"] else no_constraints
        values = [*trial["x"], trial["objective"], *constraints]
        return [*(trial[key] for key in LEADING), *values, *(trial[key] for key in TRAILING)]

    for page in pages:
        yield b"".join(_line(cells(trial)) for trial in page)


def _line(values: Iterable[Any]) -> bytes:
    return (",".join(map(_cell, values)) + "\r\n").encode()


def _cell(value: Any) -> str:
    if isinstance(value, float | int):
        return repr(value)
    if not value:
        return ""
    text = defuse(value if isinstance(value, str) else to_json(value).decode())
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
