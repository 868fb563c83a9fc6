"""What the rules under `stop` count as a gain, and as the target. Objectives are minimized here."""

from typing import Protocol

import numpy as np

from ude3.engine.arrays import Floats
from ude3.problem.problem import Problem


class Gains(Protocol):
    """Where a search stood at its last gain."""

    gained_at: int  # the evaluations by then
    gained_objective: float | None
    gained_violation: float | None


def note_gain(gains: Gains, evaluations: int, objective: float, violation: float, share: float) -> None:
    """Since the last gain, so that many small steps add up. Until a result is feasible, the violation counts."""
    last_violation, last_objective = gains.gained_violation, gains.gained_objective
    if last_violation is None or last_objective is None:
        is_a_gain = True
    elif last_violation > 0:
        is_a_gain = violation == 0 or last_violation - violation > share * last_violation
    else:
        is_a_gain = violation == 0 and last_objective - objective > share * abs(last_objective)
    if is_a_gain:
        gains.gained_at, gains.gained_objective, gains.gained_violation = evaluations, objective, violation


@np.errstate(over="ignore", invalid="ignore")
def gains_on_front(columns: Floats, objectives: Floats, share: float) -> bool:
    """Whether a result is ahead of every member, in some objective, by that share of the front's extent.

    `columns` has a row for each objective, and a column for each member.
    """
    if not columns.size:
        return True
    extent = np.ptp(columns, axis=1)
    margin = share * np.where(extent > 0, extent, abs(columns[:, 0]))
    return not (columns <= (objectives + margin)[:, None]).all(axis=0).any()


def meets_target(problem: Problem, objective: float, violation: float) -> bool:
    target = problem.definition.stop.target if problem.definition.stop else None
    return target is not None and violation == 0 and objective <= problem.sign * target
