"""Sessions and trials as users see them."""

import json
import math
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Table, bindparam, func, select

from ude3.sessions.replies import Status, Summary, Trial, TrialState
from ude3.sessions.session import Session
from ude3.storage.tables import open_trials, results

PACE_WINDOW = 500  # the results that the time left is estimated from

_own = results.c.session_id == bindparam("session")
_RESULT = select(results).where(_own, results.c.id == bindparam("trial"))
_TIMES = select(func.coalesce(results.c.leased_at, results.c.created_at), results.c.finished_at).where(
    _own, results.c.sequence == bindparam("sequence"), results.c.generation.is_not(None)
)
_LAST_ERROR = (
    select(results.c.error).where(_own, results.c.error.is_not(None)).order_by(results.c.finished_at.desc()).limit(1)
)
_IN_STATE = {
    "queued": (open_trials, open_trials.c.expires_at.is_(None)),
    "leased": (open_trials, open_trials.c.expires_at.is_not(None)),
    "done": (results, results.c.error.is_(None)),
    "failed": (results, results.c.error.is_not(None)),
}


def status(session: Session) -> Status:
    definition = session.problem.definition.model_dump(exclude_none=True) | {"budget": session.row.budget}
    last_error = session.connection.scalar(_LAST_ERROR, {"session": session.row.id}) if session.row.failed else None
    return {**summary(session), "last_error": last_error, "definition": definition}


def summary(session: Session) -> Summary:
    row, definition = session.row, session.problem.definition
    best = session.connection.execute(_RESULT, {"session": row.id, "trial": row.best_id}).mappings().all()
    return {
        "name": row.name,
        "uid": row.uid,
        "state": row.state,
        "finish_reason": _finish_reason(session),
        "preset": definition.algorithm.preset,
        "objective": definition.objective.model_dump(),
        "budget": row.budget,
        "evaluations": row.evaluations,
        "failed": row.failed,
        "leased": row.leased,
        "imported": row.imported,
        "generation": row.generation,
        "seconds_left": _seconds_left(session),
        "best": next(iter(describe(session, best)), None),
        "created_at": timestamp(row.created_at),
        "updated_at": timestamp(row.updated_at),
    }


def trials(session: Session, after: int, limit: int, state: TrialState | None) -> list[Trial]:
    def page(table: Table, *conditions: Any) -> Sequence[Mapping[Any, Any]]:
        query = select(table).where(table.c.session_id == session.row.id, table.c.id > after, *conditions)
        return session.connection.execute(query.order_by(table.c.id).limit(limit)).mappings().all()

    records = page(*_IN_STATE[state]) if state else [*page(results), *page(open_trials)]
    return describe(session, sorted(records, key=lambda record: record["id"])[:limit])


def describe(session: Session, records: Sequence[Mapping[Any, Any]]) -> list[Trial]:
    """Rows of `results` or of `open_trials` as trials."""
    problem = session.problem
    designs = problem.listed(session.designs(record["x"] for record in records))
    described = [_trial(record, x) for record, x in zip(records, designs, strict=True)]

    finished = [index for index, record in enumerate(records) if "outputs" in record]
    outputs = session.outputs(records[index]["outputs"] for index in finished)
    broken = problem.limits.excess(outputs[:, 1:]) > 0
    for index, values, breaks in zip(finished, outputs.tolist(), broken.tolist(), strict=True):
        trial = described[index]
        trial["objective"], *constraints = [value if math.isfinite(value) else None for value in values]
        trial["constraints"] = dict(zip(problem.constraint_names, constraints, strict=True))
        if trial["state"] == "done":
            trial["violated"] = [name for name, it in zip(problem.constraint_names, breaks, strict=True) if it]
    return described


def timestamp(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="microseconds")


def _trial(record: Mapping[str, Any], x: list[float]) -> Trial:
    state: TrialState
    if "outputs" in record:
        state = "done" if record["error"] is None else "failed"
    else:
        state = "queued" if record["expires_at"] is None else "leased"
    leased_at, finished_at, info = record["leased_at"], record.get("finished_at"), record.get("info")
    return {
        "id": record["id"],
        "state": state,
        "x": x,
        "objective": None,
        "constraints": None,
        "violation": record.get("violation"),
        "feasible": record.get("violation") == 0,
        "violated": [],
        "attempt": record["attempt"],
        "worker": record["worker"],
        "error": record.get("error"),
        "info": json.loads(info) if info else None,
        "generation": record["generation"],
        "imported": record["generation"] is None,
        "created_at": timestamp(record["created_at"]),
        "leased_at": None if leased_at is None else timestamp(leased_at),
        "finished_at": None if finished_at is None else timestamp(finished_at),
    }


def _finish_reason(session: Session) -> str | None:
    if session.row.state != "finished":
        return None
    if session.row.exhausted:
        return "The space is exhausted: every possible design has been evaluated."
    return "The budget is spent."


def _seconds_left(session: Session) -> float | None:
    """At the pace of the latest results, from when the first of them began: they may have ended in one burst."""
    row = session.row
    count = min(row.evaluations, PACE_WINDOW)
    if row.state != "running" or not count:
        return None
    first, last = (
        session.connection.execute(_TIMES, {"session": row.id, "sequence": sequence}).first()
        for sequence in (row.recorded - count + 1, row.recorded)
    )
    if first is None or last is None:
        return None
    return round(max(float(last[1] - first[0]), 0) / count * (row.budget - row.evaluations), 1)
