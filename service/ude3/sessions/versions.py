"""The versions of the model that a session's results came from, as `ude3 run` names them in each one's `info`."""

import json
from collections.abc import Iterable
from dataclasses import replace

from sqlalchemy import bindparam, select

from ude3.sessions import facts
from ude3.sessions.session import Session
from ude3.storage.statements import Record, Statement
from ude3.storage.tables import results

MOST = 20

_result = results.c
_INFOS = Statement(
    select(_result.id, _result.info, _result.error, _result.retracted, _result.generation)
    .where(
        _result.session_id == bindparam("session"),
        _result.sequence.between(bindparam("first"), bindparam("last")),
        _result.info.is_not(None),
    )
    .order_by(_result.sequence)
)


def note(session: Session, records: Iterable[Record]) -> None:
    if (versions := _extended(session.codec.names.versions, records)) is not session.codec.names.versions:
        session.rename(replace(session.codec.names, versions=versions))


def find_anew(session: Session) -> None:
    versions: dict[str, int] = {}
    for after, last in facts.spans(session, 0, session.row.recorded):
        records = _INFOS.records(session.connection, session=session.row.id, first=after + 1, last=last)
        versions = _extended(versions, records)
    session.rename(replace(session.codec.names, versions=versions))


def _extended(versions: dict[str, int], records: Iterable[Record]) -> dict[str, int]:
    for record in records:
        counts = record["error"] is None and record["retracted"] is None and record["generation"] is not None
        info = json.loads(record["info"]) if counts and '"model"' in (record["info"] or "") else {}
        version = info.get("model") if "folder" in info else None
        if isinstance(version, str) and version not in versions and len(versions) < MOST:
            versions = versions | {version: record["id"]}
    return versions
