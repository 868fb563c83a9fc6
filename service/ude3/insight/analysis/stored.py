"""From a session to its explanation. Only `read` needs the database, and it does no numerics."""

import hashlib
from dataclasses import dataclass, replace

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight import views
from ude3.insight.analysis.evidence import FURTHER_OUTPUTS
from ude3.insight.analysis.explanation import Explanation
from ude3.insight.estimates import figures
from ude3.insight.room import FIRST_RESULTS
from ude3.problem.formulas import TWIN
from ude3.problem.problem import Problem
from ude3.sessions import facts
from ude3.sessions.errors import Conflict, NotFound
from ude3.sessions.facts import Facts
from ude3.sessions.session import Session

RESULTS, VALUES = 6_000, 3_000_000  # the most that are read
REMEMBERED = 4


@dataclass(frozen=True)
class Reading:
    problem: Problem
    facts: Facts
    further: dict[str, Floats]  # outputs that the problem does not need
    trial: int | None
    estimates: dict[str, float | None]  # under noise, the values that the status gives for that trial
    constraints: Floats | None  # the same by position, since a constraint may share its name with an objective
    key: tuple[object, ...]  # equal for equal readings


def read(session: Session, trial: int | None = None) -> Reading:
    """To explain that trial; by default the best."""
    row, problem, names = session.row, session.problem, session.codec.names
    best, estimates, limited = views.best(session), {}, None
    trial = (best["id"] if best else None) if trial is None else _checked(session, trial)
    if best and "estimate" in best and best["id"] == trial:
        objectives, constraints = figures(problem, best)
        estimates = {name: each["mean"] for name, each in best["estimate"]["outputs"].items()}
        estimates |= {name: figure.value for name, figure in (constraints | objectives).items()}
        limited = np.array([figure.value for figure in constraints.values()], dtype=float)
    taken = {source for name in problem.output_names for source in problem.sources(name)}
    further = [name for name in names.outputs if name not in taken and not name.startswith(TWIN)][:FURTHER_OUTPUTS]
    most = min(RESULTS, VALUES // (len(names.variables) + len(names.outputs)))
    own = facts.of_trials(session, [trial]).sequence.tolist() if trial else []
    found = facts.at(session, _sample(row.recorded, most, own[0]) if own else [], further)
    key = (
        row.uid,
        row.revision,
        row.stamp,
        trial,
        hashlib.sha256(found.ids.tobytes() + found.outputs.tobytes()).digest(),
    )
    needed, others = np.hsplit(found.outputs, [len(problem.output_names)])
    columns = dict(zip(further, others.T, strict=True))
    return Reading(problem, replace(found, outputs=needed.copy()), columns, trial, estimates, limited, key)


class Explanations:
    """The latest few, so that the analysis, predictions and report of a session that stands still share their models.

    For one thread at a time.
    """

    def __init__(self) -> None:
        self._kept: dict[tuple[object, ...], Explanation] = {}

    def of(self, reading: Reading) -> Explanation:
        explanation = self._kept.pop(reading.key, None) or _explain(reading)
        self._kept = dict([*self._kept.items(), (reading.key, explanation)][-REMEMBERED:])
        return explanation


def _explain(reading: Reading) -> Explanation:
    found = reading.facts
    row = int(np.argmax(found.ids == reading.trial)) if len(found) else None
    estimated, first = (reading.estimates, reading.constraints), int((found.sequence <= FIRST_RESULTS).sum())
    return Explanation(reading.problem, found.x, found.outputs, row, reading.further, reading.trial, *estimated, first)


def _checked(session: Session, trial: int) -> int:
    if not 0 < trial < session.row.next_id:
        raise NotFound(f"There is no trial {trial}. The ids of this session end at {session.row.next_id - 1}.")
    found = facts.of_trials(session, [trial])
    if not len(found):
        fault = "has no result yet"
    elif found.retracted[0]:
        fault = "is retracted"
    elif (
        found.failed[0]
        or not np.isfinite([*found.x[0], *session.problem.judge(found.x, found.outputs).violation]).all()
    ):
        fault = "failed, holds a sentinel, or lacks a value that the definition needs"
    else:
        return trial
    raise Conflict(f"Trial {trial} {fault}, so there is nothing to explain. Name another, or none for the best.")


def _sample(total: int, most: int, own: int) -> set[int]:
    """The first results are the most widely spread, and those that came with the trial are likely to lie near it."""
    if total <= most:
        return set(range(1, total + 1))
    part = most // 8
    first = range(1, max(part, FIRST_RESULTS) + 1)
    around = range(max(own - 2 * part, 1), min(own + part, total) + 1)
    return {*first, *around, *range(total - part + 1, total + 1), *facts.spread(total, 3 * part)}
