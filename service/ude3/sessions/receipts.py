"""Carrying out a request only once, although its client may send it again when a reply is lost."""

import json
from collections.abc import Callable
from typing import TypeVar

from sqlalchemy import insert, select

from ude3.sessions.session import Session
from ude3.storage.tables import receipts

Reply = TypeVar("Reply")


def once(session: Session, action: str, request_id: str | None, carry_out: Callable[[], Reply]) -> Reply:
    """The reply goes through JSON."""
    if not request_id:
        return carry_out()
    key = {"session_id": session.row.id, "request_id": f"{action} {request_id}"}
    if (stored := session.connection.scalar(select(receipts.c.reply).filter_by(**key))) is None:
        stored = json.dumps(carry_out())
        session.connection.execute(insert(receipts), key | {"reply": stored})
    reply: Reply = json.loads(stored)
    return reply
