"""The headline figures of sessions, without the designs and definitions that make a status large."""

import json

from sqlalchemy import select

from ude3.insight import views
from ude3.insight.endings import next_step, obstacles
from ude3.insight.estimates import figures
from ude3.insight.inspection import View
from ude3.insight.inspection.workers import activity, at_work
from ude3.insight.progress import latest_improvement
from ude3.problem.problem import Problem
from ude3.sessions.front import Front
from ude3.sessions.operations import Sessions
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session
from ude3.storage import tables

PAGE = 50
REVISIONS, CHANGES = 10, 8


def listing(sessions: Sessions, after: str) -> View:
    query = select(tables.sessions).where(tables.sessions.c.name > after).order_by(tables.sessions.c.name)
    sessions.catch_up()
    with sessions.database.read() as connection:
        rows = connection.execute(query.limit(PAGE + 1)).all()
        briefs = [_brief(sessions.open(connection, row)) for row in rows[:PAGE]]
    return {"sessions": briefs, "next": briefs[-1]["name"] if len(rows) > PAGE else None}


def overview(session: Session) -> View:
    """The other views change only with one of the `versions`, each of which includes those before it."""
    row, problem, brief = session.row, session.problem, _brief(session)
    question = f"{row.uid}-{row.revision}-{row.edits}"
    results = f"{question}-{row.recorded}-{row.generation}-{session.state}"
    trials = f"{results}-{row.next_id}-{row.updated_at}-{brief['leased']}-{brief['jobs']}-{brief['queued_jobs']}"
    return brief | {
        "versions": {"question": question, "results": results, "trials": trials},
        "variables": len(problem.variable_names),
        "constraints": len(problem.constraint_names),
        "schedule": problem.definition.schedule,
        "noisy": problem.definition.noisy,
        "front_size": len(Front.load(session).ids) if len(problem.signs) > 1 else None,
        "latest_improvement": latest_improvement(session),
        "activity": activity(session),
        "next_step": next_step(session),
        "obstacles": obstacles(session),
        "stop": stop.model_dump(exclude_none=True) if (stop := problem.definition.stop) else {},
    }


def latest_revisions(session: Session) -> list[View]:
    column = tables.revisions.c
    query = select(column.number, column.created_at, column.results, column.changes).order_by(column.number.desc())
    query = query.where(column.session_id == session.row.id, column.number > 1).limit(REVISIONS)
    return [
        {
            "revision": number,
            "created_at": views.timestamp(created_at),
            "results": results,
            "changes": changes[:CHANGES],
            "more": len(changes[CHANGES:]),
        }
        for number, created_at, results, stored in session.connection.execute(query)
        for changes in [json.loads(stored)]
    ]


def _brief(session: Session) -> View:
    summary, problem = views.summary(session), session.problem
    objectives = [each.model_dump(exclude_none=True) for each in problem.definition.all_objectives]
    return {**summary, **at_work(session), "best": headline(problem, summary["best"]), "objectives": objectives}


def headline(problem: Problem, best: Trial | None) -> View | None:
    if best is None:
        return None
    estimate = best.get("estimate")
    return {
        "id": best["id"],
        "feasible": best["feasible"],
        "objectives": [figure._asdict() for figure in figures(problem, best)[0].values()],
        "repeats": estimate and estimate["repeats"],
        "feasible_probability": estimate["feasible_probability"] if estimate and best["constraints"] else None,
    }
