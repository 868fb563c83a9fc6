"""One trial, with each variable against its bounds and each constraint against its limits."""

from collections import Counter

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight import views
from ude3.insight.inspection import View, scales
from ude3.problem.variables import Variable
from ude3.sessions import facts
from ude3.sessions.errors import NotFound
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session

ROWS = 12
NEAR = 0.01  # of a variable's range, or of a constraint's scale
FIRST_RESULTS = 50


def design(session: Session, trial_id: int, whole: bool) -> View:
    """Unless `whole`, only the variables and constraints with the least room are listed."""
    trial = next(iter(views.trials(session, trial_id - 1, 1, None)), None)
    if trial is None or trial["id"] != trial_id:
        raise NotFound(f"There is no trial {trial_id}. The ids of this session end at {session.row.next_id - 1}.")
    return {
        "trial": {key: value for key, value in trial.items() if key not in ("x", "params", "constraints", "violated")},
        "variables": _tightest(_variables(session, trial), whole),
        "constraints": _tightest(_constraints(session, trial), whole),
    }


def _tightest(rows: list[View], whole: bool) -> View:
    kept = sorted(range(len(rows)), key=lambda index: rows[index]["room"])[: None if whole else ROWS]
    standings = Counter(row["standing"] for row in rows)
    return {"count": len(rows), "standings": standings, "rows": [rows[index] for index in sorted(kept)]}


def _variables(session: Session, trial: Trial) -> list[View]:
    rows = []
    for variable, value in zip(session.problem.definition.variables, trial["x"], strict=True):
        axis, position = (
            scales.axis(variable),
            float(scales.positions(variable, np.array([_index(variable, value)], float))[0]),
        )
        room = min(position, 1 - position)
        standing = "fixed" if axis["low"] == axis["high"] else "bound" if room <= NEAR else "free"
        rows.append(axis | {"value": value, "position": position, "room": room, "standing": standing})
    return rows


def _index(variable: Variable, value: float | str) -> float:
    if isinstance(value, str):
        return variable.labels.index(value) if value in variable.labels else -1
    return value


def _constraints(session: Session, trial: Trial) -> list[View]:
    if trial["state"] != "done" or not trial["constraints"]:
        return []
    limits, values = session.problem.limits, np.array(list(trial["constraints"].values()), float)
    with np.errstate(all="ignore"):
        offset, scale = values - limits.target, _scales(session)
        above_low, below_high = offset - limits.low, limits.high - offset
        margin = np.minimum(above_low, below_high)
        position = np.where(np.isfinite(limits.low), above_low / scale, 1 - below_high / scale)
        figures = np.nan_to_num([values, margin, margin / scale, position]).T.tolist()

    violated, rows = set(trial["violated"]), []
    for constraint, measured in zip(session.problem.definition.constraints, figures, strict=True):
        row = constraint.model_dump(exclude_none=True)
        row.update(zip(("value", "margin", "room", "position"), measured, strict=True))
        if constraint.equals is not None:  # an equality always binds
            row["room"] = min(row["room"], 0)
        row["standing"] = "violated" if constraint.name in violated else "binding" if row["room"] <= NEAR else "slack"
        rows.append(row)
    return rows


def _scales(session: Session) -> Floats:
    """The width between two limits, or the size of a lone one. A limit of 0 takes the size of the first values."""
    limits = session.problem.limits
    width = limits.high - limits.low
    stated = np.where(np.isfinite(width), width, np.minimum(abs(limits.low), abs(limits.high)))
    if stated.all():
        return stated
    first = facts.between(session, 0, FIRST_RESULTS)
    verdicts = session.problem.judge(first.x, first.outputs)
    seen = verdicts.constraints[~np.isnan(verdicts.violation)]
    typical = np.median(abs(seen - limits.target), axis=0) if len(seen) else 0.0
    return np.where(stated > 0, stated, np.where(typical > 0, typical, 1.0))
