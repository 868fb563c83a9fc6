"""Whether a design that a user is about to enqueue has been simulated, or is about to be."""

from sqlalchemy import select

from ude3.insight import views
from ude3.insight.inspection import View
from ude3.problem.variables import Params
from ude3.sessions import queue
from ude3.sessions.session import Session
from ude3.storage.tables import open_trials, results


def same_design(session: Session, design: Params) -> View | None:
    """The id and state of a trial with that design: one that is still open, else the result that counts most."""
    [packed], own = queue.checked(session, [design]), session.row.id
    [key] = session.codec.design_keys([packed]).tolist()
    waiting = session.connection.execute(select(open_trials).filter_by(session_id=own)).mappings().all()
    ranking = results.c.retracted.is_not(None), results.c.error.is_not(None), results.c.id
    query = select(results).filter_by(session_id=own, design=key).order_by(*ranking).limit(1)
    finished = session.connection.execute(query).mappings().all()
    records = [*(each for each in waiting if session.codec.widened(each["x"]) == packed), *finished]
    return next(({"id": each["id"], "state": each["state"]} for each in views.describe(session, records[:1])), None)
