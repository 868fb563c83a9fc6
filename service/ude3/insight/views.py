"""Sessions as users see them."""

import json

from sqlalchemy import bindparam, select

from ude3.insight.endings import finish_reason, next_step
from ude3.insight.noise import estimate_meets_target, may_meet_target, trusted
from ude3.insight.notes import notes
from ude3.insight.pace import seconds_left
from ude3.insight.trials import describe, timestamp, trials
from ude3.problem.formulas import TWIN
from ude3.sessions.replies import Revision, Status, Summary, Trial
from ude3.sessions.results import RESULTS
from ude3.sessions.session import Session
from ude3.storage.tables import results, revisions

__all__ = [
    "best",
    "describe",
    "estimate_meets_target",
    "history",
    "may_meet_target",
    "status",
    "summary",
    "timestamp",
    "trials",
]

_own = results.c.session_id == bindparam("session")
_LAST_ERROR = (
    select(results.c.error)
    .where(_own, results.c.error.is_not(None), results.c.retracted.is_(None))
    .order_by(results.c.finished_at.desc(), results.c.sequence.desc())  # one tell may hold several
    .limit(1)
)


def status(session: Session) -> Status:
    definition = session.problem.definition.model_dump(exclude_none=True) | {"budget": session.row.budget}
    last_error = session.connection.scalar(_LAST_ERROR, {"session": session.row.id}) if session.row.failed else None
    outputs = [name for name in session.codec.names.outputs if not name.startswith(TWIN)]
    return {
        **summary(session),
        "next_step": next_step(session),
        "last_error": last_error,
        "outputs": outputs,
        "notes": notes(session),
        "definition": definition,
    }


def summary(session: Session) -> Summary:
    row, definition = session.row, session.problem.definition
    return {
        "name": row.name,
        "uid": row.uid,
        "state": session.state,
        "finish_reason": finish_reason(session),
        "preset": definition.algorithm.preset,
        "objective": definition.objective.model_dump(),
        "budget": row.budget,
        "evaluations": row.evaluations,
        "failed": row.failed,
        "leased": row.leased,
        "imported": row.imported,
        "generation": row.generation,
        "revision": row.revision,
        "retracted": row.retracted,
        "failures_in_a_row": row.evaluations - row.succeeded_at,
        "seconds_left": seconds_left(session),
        "best": best(session),
        "created_at": timestamp(row.created_at),
        "updated_at": timestamp(row.updated_at),
    }


def best(session: Session) -> Trial | None:
    """Under noise, the design to trust, which need not have the best result."""
    if session.row.best_id is None:
        return None
    if session.problem.definition.noisy and (found := trusted(session)):
        return {**_counting(session, found[0]), "estimate": found[1]}
    return _counting(session, session.row.best_id)


def _counting(session: Session, trial_id: int) -> Trial:
    """A result that counts. In the preview of a revision, its stored row may still say that it does not."""
    record = RESULTS.fetch(session.connection, session.row.id, [trial_id])[trial_id]
    return describe(session, [record | {"error": None, "overruled_by": None}])[0]


def history(session: Session) -> list[Revision]:
    query = select(revisions).where(revisions.c.session_id == session.row.id).order_by(revisions.c.number)
    return [
        {
            "revision": each.number,
            "created_at": timestamp(each.created_at),
            "results": each.results,
            "changes": json.loads(each.changes),
            "definition": json.loads(each.definition),
        }
        for each in session.connection.execute(query)
    ]
