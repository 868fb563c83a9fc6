"""All that the report takes from a session, read in one transaction."""

from dataclasses import dataclass

import numpy as np
from sqlalchemy import select

from ude3.engine.arrays import Floats
from ude3.insight import trials, views
from ude3.insight.inspection import View
from ude3.insight.inspection.failures import failures
from ude3.insight.progress import Improvement, progress
from ude3.problem.problem import Problem
from ude3.sessions.facts import Facts
from ude3.sessions.front import Front
from ude3.sessions.replies import Revision, Status, Trial
from ude3.sessions.session import Session
from ude3.storage.tables import results

STEPS = 200
MEMBERS_LISTED, MEMBERS_DRAWN = 12, 300
RESULTS_OF_START = 20
RETRACTED = 5_000


@dataclass(frozen=True)
class Record:
    problem: Problem
    status: Status
    written_at: str
    sample: Facts
    start: Trial | None  # the result of the first starting point
    improvements: list[Improvement]
    front_size: int
    front: Floats  # the objectives of some members, as the user sees them
    members: list[Trial]  # fewer still, from end to end
    failures: View
    retracted: list[tuple[int, str]]  # the latest trials among them, each with its reason
    revisions: list[Revision]


def read(session: Session, sample: Facts) -> Record:
    problem, row = session.problem, session.row
    front = Front.load(session) if len(problem.signs) > 1 else Front.empty(1)
    order = np.argsort(front.columns[0])
    drawn, listed = (order[_evenly(len(order), count)] for count in (MEMBERS_DRAWN, MEMBERS_LISTED))
    listed = order[np.isin(order, listed) | (front.ids[order] == row.best_id)]
    return Record(
        problem,
        views.status(session),
        trials.timestamp(session.now),
        sample,
        _start(session, sample),
        progress(session, STEPS)["best"],
        len(order),
        front.columns.T[drawn] * problem.signs,
        trials.finished(session, front.ids[listed].tolist()),
        failures(session),
        _retracted(session),
        views.history(session)[1:],
    )


def _start(session: Session, sample: Facts) -> Trial | None:
    problem = session.problem
    if not problem.definition.starting_points or not len(sample):
        return None
    start = problem.array(problem.definition.starting_points[:1])
    # A template may have rounded the design that was really simulated.
    away = (abs(sample.x - start) / np.maximum(abs(start), 1e-300)).max(axis=1)
    near = np.flatnonzero(away <= 1e-3)
    found = trials.finished(session, sample.ids[near[away[near].argsort(kind="stable")][:RESULTS_OF_START]].tolist())
    if found and found[0]["why"]:  # it does not count, but another result of its design may
        return next((each for each in found if not each["why"] and each["x"] == found[0]["x"]), None)
    return next(iter(found), None)


def _retracted(session: Session) -> list[tuple[int, str]]:
    if not session.row.retracted:
        return []
    query = select(results.c.id, results.c.retracted).order_by(results.c.id.desc()).limit(RETRACTED)
    query = query.where(results.c.session_id == session.row.id, results.c.retracted.is_not(None))
    return [(trial_id, reason) for trial_id, reason in session.connection.execute(query)]


def _evenly(total: int, count: int) -> list[int]:
    return [round(place) for place in np.linspace(0, total - 1, min(total, count))]
