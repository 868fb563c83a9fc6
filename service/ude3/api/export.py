"""Every trial as CSV or JSON Lines, a page at a time. A client that stalls holds no transaction and no thread."""

import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

from fastapi import Request
from fastapi.responses import StreamingResponse
from pydantic_core import to_json
from starlette.types import Send

from ude3.api.context import SessionName, new_router, sessions_of
from ude3.insight import views
from ude3.insight.trials import finished
from ude3.sessions import facts
from ude3.sessions.errors import Conflict, NotFound
from ude3.sessions.operations import Sessions
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session, SessionRow
from ude3.storage.errors import StorageError
from ude3_client._formats.layout import LEADING, ORIGIN, REMARKS, VERDICT, Column, defuse, value_columns
from ude3_client._formats.text import BYTE_ORDER_MARK

Format = Literal["csv", "jsonl"]

PAGE_TRIALS = 500
PAGE_VALUES = 50_000  # so a wide problem has shorter pages
MEDIA_TYPES = {"csv": "text/csv", "jsonl": "application/x-ndjson"}
_HELD_IN = {"variable": "params", "objective": "objectives", "constraint": "constraints", "output": "outputs"}
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^ ')  # some readers also split at ; and tabs, or skip leading spaces

router = new_router("sessions")
logger = logging.getLogger("ude3")


class _Download(StreamingResponse):
    async def stream_response(self, send: Send) -> None:
        try:
            await super().stream_response(send)
        except (Conflict, NotFound, StorageError) as error:
            # Too late for a status. The last chunk is never sent, and so the client sees a broken download.
            logger.error("An export broke off: %s", error)


@router.get(
    "/sessions/{name}/export",
    response_class=StreamingResponse,
    responses={200: {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}},
)
def export(request: Request, name: SessionName, format: Format = "csv") -> StreamingResponse:
    """Streams every trial that exists when the download starts, in order of id."""
    with sessions_of(request).read(name) as session:
        return download(sessions_of(request), session, format)


def download(sessions: Sessions, session: Session, format: Format, ids: Sequence[int] | None = None) -> _Download:
    """Of the results with these `ids` in their order, or else of every trial."""
    name, status = session.row.name, views.status(session)
    remarks = _remarks(session) if format == "csv" else []
    columns = value_columns(status["definition"], status["outputs"], remarks)
    size = min(PAGE_TRIALS, PAGE_VALUES // len(columns))
    pages = _pages(sessions, session.row, size) if ids is None else _pages_of(sessions, session.row, size, ids)
    name += "" if ids is None else "-picked"
    chunks = _csv(columns, remarks, pages) if format == "csv" else _json_lines(pages)
    headers = {"Content-Disposition": f'attachment; filename="{name}.{format}"', "X-Content-Type-Options": "nosniff"}
    return _Download(chunks, headers=headers, media_type=MEDIA_TYPES[format])


def _remarks(session: Session) -> list[str]:
    has_why = session.row.sentinels or session.row.overruled
    return [each for each in REMARKS if has_why or each != "why"] if has_why or _has_remarks(session) else []


def _has_remarks(session: Session) -> bool:
    """Whether a result may be retracted, lack an output or lie outside. Other sessions get no columns for that."""
    if session.row.revision > 1 or session.row.retracted:
        return True
    judged = (session.problem.judge(page.x, page.outputs) for page in facts.pages(session))
    return any((each.outside | (each.incomplete & ~each.unreal)).any() for each in judged)


def _pages(sessions: Sessions, start: SessionRow, size: int) -> Iterator[list[Trial]]:
    after = 0
    while True:
        with _unchanged(sessions, start) as session:
            page = [trial for trial in views.trials(session, after, size, None) if trial["id"] < start.next_id]
        yield page
        if len(page) < size:
            return
        after = page[-1]["id"]


def _pages_of(sessions: Sessions, start: SessionRow, size: int, ids: Sequence[int]) -> Iterator[list[Trial]]:
    for first in range(0, len(ids), size):
        with _unchanged(sessions, start) as session:
            page = finished(session, ids[first : first + size])
        yield page


@contextmanager
def _unchanged(sessions: Sessions, start: SessionRow) -> Iterator[Session]:
    with sessions.current(start.name) as session:
        if session.row.uid != start.uid:
            raise NotFound(f"The session {start.name!r} was deleted and made anew.")
        if session.row.revision != start.revision:
            raise Conflict(f"The session {start.name!r} was revised, so the rest would answer another question.")
        yield session


def _json_lines(pages: Iterable[list[Trial]]) -> Iterator[bytes]:
    return (b"".join(to_json(trial) + b"\n" for trial in page) for page in pages)


def _csv(columns: Mapping[Column, str], remarks: Sequence[str], pages: Iterable[list[Trial]]) -> Iterator[bytes]:
    told, formulas = ([each for each in columns if each.is_formula == kind] for kind in (False, True))
    fields: list[Column | str] = [*LEADING, *told, *VERDICT, *formulas, *ORIGIN, *remarks]
    header = [each if isinstance(each, str) else columns[each] for each in fields]
    yield BYTE_ORDER_MARK.encode() + _line(header)  # without the mark, Excel takes UTF-8 for a legacy code page
    for page in pages:
        yield b"".join(_line(_value(trial, field) for field in fields) for trial in page)


def _value(trial: Mapping[str, Any], field: Column | str) -> Any:
    if isinstance(field, str):
        return trial[field]
    values = trial[_HELD_IN[field.kind]] or {}
    if field.kind == "output" and values.get(field.name, 0) is None:
        return "NaN"  # an empty cell is an output that was never told
    return values.get(field.name)


def _line(values: Iterable[Any]) -> bytes:
    return (",".join(map(_cell, values)) + "\r\n").encode()


def _cell(value: Any) -> str:
    if isinstance(value, float | int):
        return repr(value)
    if not value:
        return ""
    text = defuse(value if isinstance(value, str) else to_json(value).decode())
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
