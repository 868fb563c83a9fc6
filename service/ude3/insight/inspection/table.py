"""A page of trials, the latest first, cut to what fits in a row."""

from collections.abc import Callable
from typing import Any, Literal

from sqlalchemy import Select, select

from ude3.insight import views
from ude3.insight.inspection import View
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session
from ude3.storage.tables import open_trials, results
from ude3_client._formats.reasons import headline

Kind = Literal["finished", "failed", "retracted", "running", "queued"]

ROWS = 15
VARIABLES = 5


def table(session: Session, kind: Kind, before: int | None) -> View:
    """`before` is an earlier page's `next`, so a page stays put while results arrive."""
    query = _QUERIES[kind](session, before)
    records = session.connection.execute(query.limit(ROWS + 1)).mappings().all()
    return {
        "kind": kind,
        "variables": session.problem.variable_names[:VARIABLES],
        "trials": [_cut(trial) for trial in views.describe(session, records[:ROWS])],
        "next": records[ROWS - 1]["id" if kind in ("running", "queued") else "sequence"]
        if len(records) > ROWS
        else None,
    }


def _finished(session: Session, before: int | None) -> Select[*tuple[Any, ...]]:
    query = select(results).where(results.c.session_id == session.row.id).order_by(results.c.sequence.desc())
    return query if before is None else query.where(results.c.sequence < before)


def _failed(session: Session, before: int | None) -> Select[*tuple[Any, ...]]:
    # Failures are indexed by time. Adding 0 keeps the planner from walking through all results by sequence.
    result, sequence = results.c, results.c.sequence + 0
    own = result.session_id == session.row.id
    query = select(results).where(own, result.error.is_not(None), result.retracted.is_(None))
    query = query.order_by(result.finished_at.desc(), sequence.desc())
    if before is None:
        return query
    then = select(result.finished_at).where(own, result.sequence >= before).order_by(result.sequence).limit(1)
    return query.where(result.finished_at <= (session.connection.scalar(then) or session.now), sequence < before)


def _open(session: Session, before: int | None) -> Select[*tuple[Any, ...]]:
    trial = open_trials.c
    query = select(open_trials).where(trial.session_id == session.row.id)
    return (query if before is None else query.where(trial.id < before)).order_by(trial.id.desc())


_QUERIES: dict[Kind, Callable[[Session, int | None], Select[*tuple[Any, ...]]]] = {
    "finished": _finished,
    "failed": _failed,
    "retracted": lambda *page: _finished(*page).where(results.c.retracted.is_not(None)),
    "running": lambda *page: _open(*page).where(open_trials.c.expires_at.is_not(None)),
    "queued": lambda *page: _open(*page).where(open_trials.c.expires_at.is_(None)),
}


def _cut(trial: Trial) -> View:
    kept = {
        key: value
        for key, value in trial.items()
        if key not in ("params", "outputs", "constraints", "violated", "info")
    }
    return kept | {
        "x": trial["x"][:VARIABLES],
        "objectives": list((trial["objectives"] or {}).values()),
        "error": trial["error"] and headline(trial["error"]),
    }
