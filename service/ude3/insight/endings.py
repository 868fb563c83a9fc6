"""Why a session has finished, and what would make it go on."""

from ude3.engine.region import Region
from ude3.insight.memo import kept
from ude3.insight.wording import id_words
from ude3.sessions import facts
from ude3.sessions.session import Session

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
    if lacking := _lacking_an_output(session):
        return f"The search has no new design left, and {len(lacking)} of the results lack an output."
    if Region(session.problem.task).can_be_listed:
        return "The space is exhausted: every possible design has been evaluated."
    return "The search found no other allowed design, though there may be some."


def next_step(session: Session) -> str | None:
    """Each thing that holds the session back, with its cure."""
    row, steps = session.row, []
    if session.state != "finished":
        return None
    if rule := row.rule_met(session.now):
        steps.append(f"{_CURES[rule]}, with `ude3 revise`")
    if row.exhausted:
        steps.append(_more_designs(session))
    if row.evaluations >= row.budget:
        steps.append(f"raise the budget, as with `ude3 extend {row.name} {2 * row.budget}`")
    return f"To go on, {'; and '.join(steps)}."


def _more_designs(session: Session) -> str:
    if lacking := _lacking_an_output(session):
        return f"simulate those designs again: `ude3 retract {session.row.name} {id_words(lacking)} --rerun`"
    if Region(session.problem.task).can_be_listed:
        return "allow more designs with `ude3 revise`"
    return "give an allowed design with `ude3 enqueue`, or fit the bounds to the allowed region with `ude3 revise`"


def _lacking_an_output(session: Session) -> list[int]:
    """The ids of the results whose designs are allowed, and that would count if they had every output."""

    def work_out() -> list[int]:
        ids: list[int] = []
        for page in facts.pages(session):
            is_lacking = session.problem.judge(page.x, page.outputs).incomplete & ~page.failed
            ids += page.ids[is_lacking][session.problem.allows(page.x[is_lacking])].tolist()
        return sorted(ids)

    return kept(session, ("lacking", session.row.recorded), work_out)
