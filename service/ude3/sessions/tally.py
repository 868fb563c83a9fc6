"""All that is derived from results as they arrive: the best, the front, their history, and the stopping rules.

A tell and a rebuild both go through here, so they cannot disagree.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ude3.engine.order import standing
from ude3.problem.ranking import most_balanced
from ude3.problem.stopping import gains_on_front, meets_target, note_gain
from ude3.sessions.front import Front
from ude3.sessions.session import Session
from ude3.storage.statements import Appender, Record
from ude3.storage.tables import improvements

_IMPROVE = Appender(improvements)


class Arrival(NamedTuple):
    id: int
    objectives: Sequence[float]
    violation: float
    usable: bool  # it may be the best
    succeeded: bool  # it is a trial of the session's own, and did not fail
    evaluations: int
    finished_at: float


class Tally:
    """It changes the session's row at once, and writes the rest in `save`."""

    def __init__(self, session: Session, front: Front | None = None) -> None:
        self._session, self._row, self._problem = session, session.row, session.problem
        self._stop = self._problem.definition.stop
        self._front = front
        self._front_changed = front is not None
        self._improvements: list[Record] = []

    def take(self, arrival: Arrival) -> None:
        row = self._row
        self._check_stall(arrival.evaluations - 1, arrival)  # in case a failure was the last straw, and is gone
        if arrival.succeeded:
            row.succeeded_at = arrival.evaluations
        if arrival.usable:
            joins_front = self._problem.task.objectives > 1 and arrival.violation == 0
            if self._compete_for_front(arrival) if joins_front else self._compete_for_best(arrival):
                self._note_improvement(arrival)
        self._check_stall(arrival.evaluations, arrival)

    def settle(self) -> None:
        """Chooses the best among the front's members."""
        if self._front_changed and self._front and len(self._front.ids):
            best = most_balanced(self._front.columns, self._front.ids, self._problem.task.worst)
            self._row.best_id = int(self._front.ids[best])
            self._row.best_objective = self._problem.sign * float(self._front.columns[0, best])

    def save(self) -> None:
        self.settle()
        if self._front_changed and self._front:
            self._front.save(self._session)
        if self._improvements:
            _IMPROVE.append(self._session.connection, self._improvements)
        self._front_changed, self._improvements = False, []

    def _compete_for_best(self, arrival: Arrival) -> bool:
        row, sign = self._row, self._problem.sign
        objective = sign * arrival.objectives[0]
        rank = standing(arrival.violation, objective, arrival.id)
        if row.best_id is not None and rank >= standing(row.best_violation, sign * row.best_objective, row.best_id):
            return False
        if self._stop:
            note_gain(row, arrival.evaluations, objective, arrival.violation, self._stop.gain)
        if meets_target(self._problem, objective, arrival.violation) and not self._problem.definition.noisy:
            self._meet("target", arrival)
        return True

    def _compete_for_front(self, arrival: Arrival) -> bool:
        front = self._front = self._front or Front.load(self._session)
        objectives = self._problem.signs * arrival.objectives
        if self._stop and self._stop.stall and gains_on_front(front.columns, objectives, self._stop.gain):
            self._row.gained_at = arrival.evaluations
        joined = front.admit(arrival.id, objectives)
        self._front_changed |= joined
        return joined

    def _note_improvement(self, arrival: Arrival) -> None:
        row = self._row
        row.best_id, row.best_objective, row.best_violation = arrival.id, arrival.objectives[0], arrival.violation
        row.improvements += 1
        self._improvements.append(
            {
                "session_id": row.id,
                "number": row.improvements,
                "trial_id": arrival.id,
                "evaluations": arrival.evaluations,
                "objective": row.best_objective,
                "violation": arrival.violation,
            }
        )

    def _check_stall(self, evaluations: int, arrival: Arrival) -> None:
        """The count starts anew when the question, or the results that count, change."""
        since = max(self._row.gained_at, self._row.rebuilt_at)
        if self._stop and self._stop.stall and evaluations - since >= self._stop.stall:
            self._meet("stall", arrival)

    def _meet(self, rule: str, arrival: Arrival) -> None:
        if not self._row.rule_met(arrival.finished_at):
            self._row.stopped = rule
