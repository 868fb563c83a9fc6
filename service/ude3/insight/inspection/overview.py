"""The headline figures of sessions, without the designs and definitions that make a status large."""

from ude3.insight import views
from ude3.insight.inspection import View
from ude3.insight.inspection.workers import activity, live_leases
from ude3.insight.progress import latest_improvement
from ude3.sessions.operations import Sessions
from ude3.sessions.replies import Summary
from ude3.sessions.session import Session
from ude3.storage import tables

PAGE = 50


def listing(sessions: Sessions, after: str) -> View:
    page, column = sessions.page(after, PAGE), tables.sessions.c
    query = live_leases(sessions.clock()).join(tables.sessions).add_columns(column.name).group_by(column.name)
    query = query.where(column.name.in_([summary["name"] for summary in page["sessions"]]))
    with sessions.database.read() as connection:
        held = {each.name: (each.workers, each.live) for each in connection.execute(query)}
    briefs = [_brief(summary, *held.get(summary["name"], (0, 0))) for summary in page["sessions"]]
    return {"sessions": briefs, "next": page["next"]}


def overview(session: Session) -> View:
    row, problem = session.row, session.problem
    held = session.connection.execute(live_leases(session.now).where(tables.open_trials.c.session_id == row.id)).first()
    return _brief(views.summary(session), *((held.workers, held.live) if held else (0, 0))) | {
        "revision": f"{row.uid}-{row.recorded}-{row.generation}-{row.leased}",  # the other views change with it
        "variables": len(problem.variable_names),
        "constraints": len(problem.constraint_names),
        "schedule": problem.definition.schedule,
        "latest_improvement": latest_improvement(session),
        "activity": activity(session),
    }


def _brief(summary: Summary, workers: int, leased: int) -> View:
    best = summary["best"]
    headline = best and {"id": best["id"], "objective": best["objective"], "feasible": best["feasible"]}
    return {**summary, "best": headline, "workers": workers, "leased": leased}
