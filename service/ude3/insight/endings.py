"""Why a session has finished, and what would make it go on."""

import numpy as np
from sqlalchemy import bindparam, select

from ude3.engine.region import Region
from ude3.insight.memo import kept
from ude3.insight.wording import id_words
from ude3.problem.repeats import design_keys
from ude3.sessions import facts
from ude3.sessions.session import Session
from ude3.storage.statements import Statement
from ude3.storage.tables import results

_GIVEN_UP = Statement(select(results.c.id).where(results.c.session_id == bindparam("session"), results.c.given_up))
_CURES = {
    "target": "give a harder stop.target, or none",
    "stall": "give a longer stop.stall, or none",
    "deadline": "give a later stop.deadline, or none",
}


def finish_reason(session: Session) -> str | None:
    row = session.row
    if session.state != "finished":
        return None
    if row.stopped or not row.is_spent:
        return row.rule_met(session.now)
    if not row.exhausted:
        return "The budget is spent."
    if ids := _unevaluated(session):
        return f"The search has no new design left, and {len(ids)} of the results lack an output or were given up."
    if Region(session.problem.task).can_be_listed:
        return "The space is exhausted: every possible design has been evaluated."
    return "The search found no other allowed design, though there may be some."


def obstacles(session: Session) -> list[str]:
    """All that keeps the search from going on: rules under `stop` by name, "exhausted", "budget" and "paused"."""
    row = session.row
    holds = {
        row.stopped: True,
        "deadline": row.deadline is not None and session.now >= row.deadline,
        "exhausted": row.exhausted,
        "budget": row.evaluations >= row.budget,
        "paused": row.paused,
    }
    return [name for name, is_so in holds.items() if name and is_so]


def next_step(session: Session) -> str | None:
    """Each thing that holds the session back, with its cure."""
    if session.state != "finished":
        return None
    row, found, steps = session.row, obstacles(session), []
    if cures := [_CURES[name] for name in found if name in _CURES]:
        steps.append(f"{', and '.join(cures)}, with `ude3 revise`")
    if "exhausted" in found:
        steps.append(_more_designs(session))
    if "budget" in found:
        steps.append(f"raise the budget, as with `ude3 extend {row.name} {2 * row.budget}`")
    if "paused" in found:
        steps.append(f"end the pause with `ude3 resume {row.name}`")
    return f"To go on, {'; and '.join(steps)}."


def _more_designs(session: Session) -> str:
    if ids := _unevaluated(session):
        return f"simulate those designs again: `ude3 retract {session.row.name} {id_words(ids)} --rerun`"
    if Region(session.problem.task).can_be_listed:
        return "allow more designs with `ude3 revise`"
    return "give allowed designs as starting_points, or fit the bounds to the allowed region, with `ude3 revise`"


def _unevaluated(session: Session) -> list[int]:
    """The ids of the results that lack an output or were given up, where the design is allowed and has no other."""

    def work_out() -> list[int]:
        problem, given_up = (
            session.problem,
            [id_ for (id_,) in _GIVEN_UP.rows(session.connection, session=session.row.id)],
        )
        wanting: dict[int, int] = {}  # by design
        evaluated: set[int] = set()
        for page in facts.pages(session):
            is_open = (problem.judge(page.x, page.outputs).incomplete & ~page.failed) | np.isin(page.ids, given_up)
            keys, is_allowed = design_keys(page.x), problem.allows(page.x)
            wanting |= zip(keys[is_open & is_allowed].tolist(), page.ids[is_open & is_allowed].tolist(), strict=True)
            evaluated.update(keys[~is_open].tolist())
        return sorted(trial_id for key, trial_id in wanting.items() if key not in evaluated)

    return kept(session, ("unevaluated", session.row.recorded), work_out)
