"""Failures: the latest, grouped by reason, and where in the variables' ranges they lie."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np
from sqlalchemy import Row, select

from ude3.engine.arrays import Bools, Floats
from ude3.insight.inspection import View, scales
from ude3.problem.problem import Problem
from ude3.sessions.session import Session
from ude3.storage.tables import results
from ude3_client._formats.reasons import headline, kind

LATEST = 500
GROUPS = 8
WORKERS_NAMED = 3
VARIABLES, STRETCHES = 8, 8


def failures(session: Session) -> View:
    """Of the session's own trials, as its count of failures is. Retracted ones are left out."""
    result = results.c
    query = select(result.id, result.worker, result.error, result.finished_at)
    query = query.where(result.session_id == session.row.id, result.error.is_not(None))
    query = query.where(result.retracted.is_(None), result.generation.is_not(None))
    newest_first = query.order_by(result.finished_at.desc(), result.sequence.desc())
    latest = session.connection.execute(newest_first.limit(LATEST)).all()

    groups = defaultdict(list)
    for failure in latest:
        groups[kind(failure.error)].append(failure)
    largest = sorted(groups.values(), key=len, reverse=True)[:GROUPS]
    return {
        "counted": len(latest),
        "partial": len(latest) < session.row.failed,
        "groups": [_describe(group) for group in largest],
    }


def where_they_lie(problem: Problem, x: Floats, failed: Bools) -> list[View]:
    """How many trials failed along each variable. Those along which that differs most, beyond chance, come first."""
    if not failed.any():
        return []
    share, found = failed.mean(), []
    for variable, values in zip(problem.definition.variables, x.T, strict=True):
        if variable.only_value is not None:
            continue
        count, places = len(variable.labels) or STRETCHES, scales.positions(variable, values)
        inside = (places >= 0) & (places <= 1)
        stretch = np.minimum(places[inside] * count, count - 1).astype(int)
        tried, lost = (np.bincount(each, minlength=count) for each in (stretch, stretch[failed[inside]]))
        excess = ((lost - share * tried) ** 2 / np.maximum(tried, 1) - share * (1 - share) * (tried > 0)).sum()
        found.append((excess, scales.axis(variable) | {"tried": tried.tolist(), "failed": lost.tolist()}))
    return [view for _, view in sorted(found, key=lambda each: -each[0])[:VARIABLES]]


def _describe(group: list[Row[*tuple[Any, ...]]]) -> View:
    workers = Counter(failure.worker for failure in group if failure.worker)
    return {
        "reason": headline(group[0].error),
        "count": len(group),
        "trial_id": group[0].id,
        "workers": [name for name, _ in workers.most_common(WORKERS_NAMED)],
        "worker_count": len(workers),
    }
