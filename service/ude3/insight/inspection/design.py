"""One trial, with each variable against its bounds and each constraint against its limits."""

from collections import Counter

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight import views
from ude3.insight.estimates import Figure, figures
from ude3.insight.inspection import View, scales
from ude3.insight.room import FIRST_RESULTS, NEAR, Room, constraints_of, is_clear_of
from ude3.problem.formulas import TWIN
from ude3.sessions import facts
from ude3.sessions.errors import NotFound
from ude3.sessions.front import Front
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session
from ude3.sessions.told import finite

ROWS = 12


def design(session: Session, trial_id: int, whole: bool) -> View:
    """Unless `whole`, only the variables and constraints with the least room are listed."""
    return _described(session, _find(session, trial_id), whole)


def best_design(session: Session, whole: bool) -> View | None:
    """Under noise, its constraints are estimates."""
    best = views.best(session)
    return best and _described(session, best, whole)


def variables(session: Session, trial_id: int | None) -> list[View]:
    """With the values of that trial, if one is named."""
    if trial_id is None:
        return [scales.axis(variable) for variable in session.problem.definition.variables]
    return _variables(session, _find(session, trial_id))


def _find(session: Session, trial_id: int) -> Trial:
    trial = next(iter(views.trials(session, trial_id - 1, 1, None)), None)
    if trial and trial["id"] == trial_id:
        return trial
    if 0 < trial_id < session.row.next_id:
        raise NotFound(f"Trial {trial_id} was withdrawn before it had a result, since the study changed.")
    raise NotFound(f"There is no trial {trial_id}. The ids of this session end at {session.row.next_id - 1}.")


def _described(session: Session, trial: Trial, whole: bool) -> View:
    problem = session.problem
    objectives, constraints = figures(problem, trial) if trial["error"] is None else ({}, {})
    listed = {*objectives, *constraints}
    others = [(name, value) for name, value in (trial["outputs"] or {}).items() if name not in listed]
    large = ("x", "params", "outputs", "constraints", "violated", "estimate")
    return {
        "trial": {key: value for key, value in trial.items() if key not in large},
        "on_front": trial["id"] in Front.load(session).ids if len(problem.signs) > 1 else None,
        "objectives": [{"name": name, **figure._asdict()} for name, figure in objectives.items()],
        "variables": _tightest(_variables(session, trial), whole),
        "constraints": _tightest(_constraints(session, list(constraints.values())), whole),
        "outputs": [{"name": name, "value": value} for name, value in others if whole and not name.startswith(TWIN)],
    }


def _tightest(rows: list[View], whole: bool) -> View:
    kept = sorted(range(len(rows)), key=lambda index: rows[index]["room"])[: None if whole else ROWS]
    standings = Counter(row["standing"] for row in rows)
    return {"count": len(rows), "standings": standings, "rows": [rows[index] for index in sorted(kept)]}


def _variables(session: Session, trial: Trial) -> list[View]:
    problem, rows = session.problem, []
    x = problem.array([trial["x"]])
    columns = zip(problem.definition.variables, trial["x"], x.T, problem.outside(x)[0], strict=True)
    for variable, value, as_number, is_outside in columns:
        axis, position = scales.axis(variable), finite(float(scales.positions(variable, as_number)[0]))
        if is_outside or position is None:
            room, standing = -1.0, "outside"
        elif variable.only_value is not None:
            room, standing = 1.0, "fixed"
        else:  # choices have no order, and so no bounds
            room = 0.5 if variable.choices else min(position, 1 - position)
            bound, width = axis["high" if position > 0.5 else "low"], axis["high"] - axis["low"]
            standing = "bound" if room <= NEAR and not is_clear_of(bound, as_number[0], width) else "free"
        rows.append(axis | {"value": value, "position": position, "room": room, "standing": standing})
    return rows


def _constraints(session: Session, found: list[Figure]) -> list[View]:
    if not found:
        return []
    limits, values = session.problem.limits, np.array([figure.value for figure in found], float)
    room = Room.of(session.problem, values, _first_constraints(session))
    with np.errstate(all="ignore"):
        width = limits.high - limits.low  # a gauge spans two limits, or the size of a lone one
        along = room.margin / np.where(np.isfinite(width) & (width > 0), width, room.size)
        position = np.where(room.is_upper, 1 - along, along)
        measures = np.nan_to_num([room.margin, room.share, position]).T.tolist()
        broken = limits.excess(values) > 0

    rows = []
    columns = zip(session.problem.definition.constraints, found, measures, broken, room.is_near, strict=True)
    for constraint, figure, measured, is_broken, is_near in columns:
        row = constraint.model_dump(exclude_none=True) | figure._asdict()
        row.update(zip(("margin", "room", "position"), measured, strict=True))
        row["standing"] = "violated" if is_broken else "binding" if is_near else "slack"
        if figure.value is None:
            row |= {"margin": None, "position": None, "standing": "unknown"}
        rows.append(row)
    return rows


def _first_constraints(session: Session) -> Floats:
    first = facts.at(session, range(1, FIRST_RESULTS + 1))
    return constraints_of(session.problem, first.x, first.outputs)
