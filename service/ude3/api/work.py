"""The routes that workers call."""

import re
from contextlib import suppress

from fastapi import Request, Response
from pydantic import ConfigDict

from ude3.api.bodies import reply, shortcut
from ude3.api.context import SessionName, new_router, sessions_of
from ude3.api.waiting import WaitingRoom
from ude3.sessions.errors import Conflict
from ude3.sessions.replies import LeaseReceipt, Offer, Receipt
from ude3.sessions.requests import Ask, AskOfFirstRelease, Heartbeat, Name, Release, Tell

_SDK_REQUEST_ID = re.compile(r"[0-9a-f]{24}")

router = new_router("work")


class AskOfSession(Ask):
    model_config = ConfigDict(json_schema_extra={"examples": [{"session": "bracket"}]})
    session: Name


class TellOfSession(Tell):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"session": "bracket", "results": [{"id": 3, "error": "mesher failed"}]}]}
    )
    session: Name


@router.post("/sessions/{name}/ask", response_model=Offer)
async def ask(request: Request, name: SessionName, body: Ask | None = None) -> Response:
    """Leases up to `count` trials. Every `status` comes with HTTP 200."""
    room, body = _room(request), _as_sent(request, body or Ask())
    offer = await room.in_thread(sessions_of(request).ask, name, body)
    return reply(await room.see_through(name, body, offer, request.is_disconnected))


@router.post("/sessions/{name}/tell", response_model=Receipt)
async def tell(request: Request, name: SessionName, body: Tell) -> Response:
    """Records all of the results or none. They are on disk before the reply is sent. Safe to repeat."""
    if body.ask:
        body.ask = _as_sent(request, body.ask)
    room = _room(request)
    receipt = await room.in_thread(sessions_of(request).tell, name, body)
    if body.ask:
        with suppress(Conflict):  # the results are in, so the refusal has to wait for an ask of its own
            receipt["ask"] = await room.see_through(name, body.ask, receipt.get("ask"), request.is_disconnected)
    return reply(receipt)


SHORTCUTS = [shortcut("/sessions/{name}/ask", ask, Ask | None), shortcut("/sessions/{name}/tell", tell, Tell)]


@router.post("/ask", response_model=Offer)
async def ask_with_session_in_body(request: Request, body: AskOfSession) -> Response:
    """The same as an ask, with the session's name in the body as `session`."""
    return await ask(request, body.session, body)


@router.post("/tell", response_model=Receipt)
async def tell_with_session_in_body(request: Request, body: TellOfSession) -> Response:
    """The same as a tell, with the session's name in the body as `session`."""
    return await tell(request, body.session, body)


@router.post("/sessions/{name}/heartbeat", response_model=LeaseReceipt)
def heartbeat(request: Request, name: SessionName, body: Heartbeat) -> Response:
    """Renews leases. One that is `stale` has a result or another worker by now."""
    return reply(sessions_of(request).heartbeat(name, body))


@router.post("/sessions/{name}/release", response_model=LeaseReceipt)
def release(request: Request, name: SessionName, body: Release) -> Response:
    """Hands trials back at no cost."""
    return reply(sessions_of(request).release(name, body))


def _as_sent(request: Request, ask: Ask) -> Ask:
    """The first release's SDK did not name itself. It is known by its library, and by the fields that it sends."""
    has_its_fields = ask.worker and "wait" in ask.model_fields_set and _SDK_REQUEST_ID.fullmatch(ask.request_id or "")
    if has_its_fields and request.headers.get("user-agent", "").startswith("python-httpx/"):
        return AskOfFirstRelease(count=ask.count, worker=ask.worker, request_id=ask.request_id, wait=ask.wait)
    return ask


def _room(request: Request) -> WaitingRoom:
    room: WaitingRoom = request.app.state.room
    return room
