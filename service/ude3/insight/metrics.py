"""Every session's figures, read from the database at each scrape, so that all server processes agree."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from types import SimpleNamespace
from typing import Any, get_args

import numpy as np
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import select

from ude3.insight.estimates import figures
from ude3.insight.inspection.workers import live_leases
from ude3.insight.views import best
from ude3.sessions.registry import Registry
from ude3.sessions.replies import SessionState
from ude3.sessions.session import Session, SessionRow
from ude3.storage.tables import results, sessions


@dataclass(frozen=True)
class Figure:
    name: str
    meaning: str
    of: Callable[[Any], float | None]
    kind: type[CounterMetricFamily | GaugeMetricFamily] = GaugeMetricFamily


FIGURES = [
    Figure("evaluations", "Finished trials, failed ones included", lambda it: it.evaluations, CounterMetricFamily),
    Figure("imported", "Evaluations made elsewhere", lambda it: it.imported, CounterMetricFamily),
    Figure("generations", "Proposals of the search", lambda it: it.generation, CounterMetricFamily),
    Figure("improvements", "Times that the best trial changed", lambda it: it.improvements, CounterMetricFamily),
    Figure("budget", "Trials to finish in all", lambda it: it.budget),
    Figure("trials_failed", "Failed trials. A late result can lower it", lambda it: it.failed),
    Figure("trials_leased", "Trials with a live lease", lambda it: it.live or 0),
    Figure("trials_waiting", "Proposed trials that no worker holds", lambda it: it.unfinished - (it.live or 0)),
    Figure("workers_active", "Worker names that hold a live lease", lambda it: it.workers or 0),
    Figure("best_objective", "The best trial's objective; under noise, its estimate", lambda it: it.best[0]),
    Figure("best_violation", "The best trial's violation; 0 if it is feasible", lambda it: it.best[1]),
    Figure("last_result_timestamp_seconds", "When the latest result arrived", lambda it: it.finished_at),
]


class SessionCollector(Collector):
    def __init__(self, registry: Registry) -> None:
        self._registry = registry

    def collect(self) -> Iterator[Metric]:
        found = self._read()
        states = GaugeMetricFamily("ude3_session_state", "1 for the state that it is in", labels=["session", "state"])
        for each in found:
            current = each.row.state_at(self._registry.clock())
            for state in get_args(SessionState):
                states.add_metric([each.name, state], state == current)
        yield states

        for figure in FIGURES:
            family = figure.kind(f"ude3_{figure.name}", figure.meaning, labels=["session"])
            for each in found:
                if (value := figure.of(each)) is not None:
                    family.add_metric([each.name], value)
            yield family

    def _read(self) -> list[SimpleNamespace]:
        own, result = sessions.c, results.c
        leases = live_leases(self._registry.clock()).subquery()
        # A subquery, not a join: it is one look-up by key, whatever the planner believes of the tables' sizes.
        last = result.session_id == own.id, result.sequence == own.recorded
        query = select(
            sessions,
            leases.c.live,
            leases.c.workers,
            (own.proposed - own.evaluations).label("unfinished"),
            select(result.finished_at).where(*last).label("finished_at"),
        ).outerjoin(leases, leases.c.session_id == own.id)
        self._registry.catch_up()
        with self._registry.database.read() as connection:
            found = connection.execute(query.order_by(own.name)).all()
            opened = (self._registry.open(connection, each[: len(fields(SessionRow))]) for each in found)
            return [
                SimpleNamespace(**each._asdict(), row=session.row, best=_best(session))
                for each, session in zip(found, opened, strict=True)
            ]


def _best(session: Session) -> tuple[float | None, float | None]:
    """Its objective and its violation, as the status gives them."""
    row, problem = session.row, session.problem
    if row.best_id is None:
        return None, None
    if not (problem.definition.noisy and (trial := best(session)) and "estimate" in trial):
        return row.best_objective, row.best_violation
    objectives, constraints = ([each.value for each in group.values()] for group in figures(problem, trial))
    return objectives[0], float(problem.limits.violation(np.array([constraints], dtype=float))[0])
