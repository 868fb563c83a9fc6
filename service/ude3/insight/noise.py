"""What a status says about noise. It takes a model, so each answer is kept for as long as it holds."""

from typing import Any

from ude3.insight.memo import kept
from ude3.problem import noise
from ude3.problem.stopping import meets_target
from ude3.sessions import facts
from ude3.sessions.facts import Facts
from ude3.sessions.front import Front
from ude3.sessions.session import Session

FEWEST_RESULTS = 30  # in which noise is looked for
MOST_CELLS = 60_000  # results × (variables + outputs) that it is looked for in


def trusted(session: Session) -> tuple[int, Any] | None:
    """The id of the result to report, and its estimate."""

    def work_out() -> tuple[int, Any] | None:
        row, problem = session.row, session.problem
        rivals = Front.load(session).ids.tolist() if problem.task.objectives > 1 else []
        known = _latest(session, row.recorded, noise.RESULTS)
        known = known.join(facts.of_trials(session, {row.best_id or 0, *rivals} - set(known.ids.tolist())))
        known = known[known.ids.argsort()]
        found = noise.trusted(problem, known.ids, known.x, known.outputs)
        return found and (int(known.ids[found[0]]), found[1])

    return kept(session, ("trusted", session.row.recorded), work_out)


def may_meet_target(session: Session) -> bool:
    """A quick test: no estimate meets the target before a single result does."""
    row, problem = session.row, session.problem
    if not problem.definition.noisy or row.best_id is None or row.rule_met(session.now):
        return False
    return meets_target(problem, problem.sign * row.best_objective, row.best_violation)


def estimate_meets_target(session: Session) -> bool:
    if not (may_meet_target(session) and (found := trusted(session))):
        return False
    return noise.surely_meets_target(session.problem, facts.of_trials(session, [found[0]]).x[0], found[1])


def noisy_outputs(session: Session) -> list[str]:
    """While results come in, it looks again only when their number has grown by a quarter."""
    row, problem = session.row, session.problem
    count = min(noise.RESULTS, MOST_CELLS // (len(problem.variable_names) + len(problem.output_names)))
    if min(row.recorded, count) < FEWEST_RESULTS:
        return []
    coarse = max(row.recorded.bit_length() - 3, 0)
    until = row.recorded if session.state == "finished" else row.recorded >> coarse << coarse

    def work_out() -> list[str]:
        known = _latest(session, until, count)
        return noise.noisy_outputs(problem, known.x, known.outputs)

    return kept(session, ("noisy", until), work_out)


def _latest(session: Session, until: int, count: int) -> Facts:
    known = facts.between(session, max(until - count, 0), until)
    return known[~known.retracted]
