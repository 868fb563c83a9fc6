"""How a search went: the best so far and the search's own state, thinned to a bounded number of points."""

import json
from bisect import bisect_left
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from sqlalchemy import Row, Table, select
from typing_extensions import TypedDict

from ude3.insight.front import hypervolume, reference
from ude3.sessions import facts
from ude3.sessions.front import Front
from ude3.sessions.session import Session
from ude3.sessions.told import finite
from ude3.storage.tables import generations, improvements

# By objectives: how many of the results that ever joined the front are replayed, and to how many points in time.
REPLAYED = {2: (4000, 200), 3: (2000, 60), 4: (500, 30), 5: (150, 20), 6: (80, 12)}


class Improvement(TypedDict):
    trial_id: int
    evaluations: int
    objective: float
    violation: float
    feasible: bool


class Generation(TypedDict):
    generation: int
    evaluations: int
    diagnostics: dict[str, Any]


class Volume(TypedDict):
    evaluations: int
    hypervolume: float | None


class FrontProgress(TypedDict):
    reference: dict[str, float | None]
    thinned: bool  # so the volumes before the last are lower bounds
    volumes: list[Volume]


class Progress(TypedDict):
    evaluations: int
    improvements: int
    generations: int
    best: list[Improvement]
    search: list[Generation]
    front: FrontProgress | None


def progress(session: Session, points: int) -> Progress:
    row = session.row
    return {
        "evaluations": row.evaluations,
        "improvements": row.improvements,
        "generations": row.generation,
        "best": _improvements(session, _telling_improvements(session, points)),
        "search": [
            {
                "generation": entry.number,
                "evaluations": entry.evaluations,
                "diagnostics": json.loads(entry.diagnostics, parse_constant=lambda _: None),
            }
            for entry in _numbered(session, generations, _evenly(row.generation, points))
        ],
        "front": _front(session, points) if len(session.problem.signs) > 1 else None,
    }


def latest_improvement(session: Session) -> Improvement | None:
    return next(iter(_improvements(session, [session.row.improvements])), None)


def _front(session: Session, points: int) -> FrontProgress | None:
    """Every volume is against today's reference, and of more results than the one before. So none is lower."""
    problem, stored = session.problem, Front.load(session)
    if not len(stored.ids):
        return None
    most, moments = REPLAYED[len(problem.signs)]
    joined = [each for each in _improvements(session, _telling_improvements(session, most)) if each["feasible"]]
    found = facts.of_trials(session, [each["trial_id"] for each in joined])  # in the same order: that of arrival
    members = problem.judge(found.x, found.outputs).objectives * problem.signs
    corner = reference(stored, problem.task.worst)
    counts = {joined[count - 1]["evaluations"]: count for count in sorted(_evenly(len(joined), min(points, moments)))}
    volumes = {moment: hypervolume(members[:count], corner) for moment, count in counts.items()}
    volumes[joined[-1]["evaluations"]] = hypervolume(stored.columns.T, corner)
    return {
        "reference": dict(zip(problem.objective_names, map(finite, (problem.signs * corner).tolist()), strict=True)),
        "thinned": session.row.improvements > most,
        "volumes": [{"evaluations": moment, "hypervolume": finite(volume)} for moment, volume in volumes.items()],
    }


def _telling_improvements(session: Session, points: int) -> set[int]:
    """Early ones are large and late ones are far apart, so an even sample alone would bend the curve."""
    total, quarter = session.row.improvements, points // 4
    numbers = range(1, total + 1)
    if total <= points:
        return set(numbers)
    infeasible = bisect_left(numbers, True, key=lambda number: _improvements(session, [number])[0]["feasible"])
    early = np.geomspace(1, total, quarter).round().astype(int).tolist()
    return {*early, *_evenly(total, 2 * quarter - 2), *numbers[-quarter:], infeasible, infeasible + 1}


def _evenly(total: int, points: int) -> set[int]:
    """Always with the first and the last."""
    return set(np.linspace(1, total, min(points, total)).round().astype(int).tolist())


def _improvements(session: Session, numbers: Collection[int]) -> list[Improvement]:
    return [
        {
            "trial_id": step.trial_id,
            "evaluations": step.evaluations,
            "objective": step.objective,
            "violation": step.violation,
            "feasible": step.violation == 0,
        }
        for step in _numbered(session, improvements, numbers)
    ]


def _numbered(session: Session, table: Table, numbers: Collection[int]) -> Sequence[Row[Any]]:
    query = select(table).where(table.c.session_id == session.row.id, table.c.number.in_(numbers))
    return session.connection.execute(query.order_by(table.c.number)).all()
