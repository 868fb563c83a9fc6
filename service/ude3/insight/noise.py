"""What a status says about noise. It takes a model, so each answer is kept for as long as it holds."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ude3.problem import noise
from ude3.sessions import facts
from ude3.sessions.facts import Facts
from ude3.sessions.front import Front
from ude3.sessions.session import Session

FEWEST_RESULTS = 30  # in which noise is looked for
MOST_CELLS = 60_000  # results × (variables + outputs) that it is looked for in
KEPT_ANSWERS = 512

Answer = TypeVar("Answer")
_answers: dict[Hashable, Any] = {}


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

    return _kept(session, ("trusted", session.row.recorded), work_out)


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

    return _kept(session, ("noisy", until), work_out)


def _latest(session: Session, until: int, count: int) -> Facts:
    known = facts.between(session, max(until - count, 0), until)
    return known[~known.retracted]


def _kept(session: Session, question: Hashable, work_out: Callable[[], Answer]) -> Answer:
    row = session.row
    key = (row.uid, row.stamp, row.edits, session.problem, question)
    try:
        answer: Answer = _answers[key]
    except KeyError:
        if len(_answers) >= KEPT_ANSWERS:
            _answers.clear()
        answer = _answers[key] = work_out()
    return answer
