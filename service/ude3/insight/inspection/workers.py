"""Who is working, when each was last heard from, and what they did of late."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Row, Select, func, literal_column, select

from ude3.insight.inspection import View
from ude3.sessions.session import Session
from ude3.storage.tables import open_trials, results

SPANS = 300  # of finished trials, and again of running ones
WORKERS = 16
SILENT_SECONDS = 180  # the SDK sends a heartbeat at least once a minute
SILENT_TRIALS = 3  # a shell script sends none, and is heard from only between trials

_open = open_trials.c
_name = func.coalesce(_open.worker, literal_column("''"))  # workers that gave no name count as one
_is_queued = _open.job.contains(json.dumps({"state": "queued"})[1:-1])  # the quotes in a job's id are escaped


@dataclass
class Worker:
    name: str
    running: int = 0  # the trials that it holds
    queued: int = 0  # those of them whose batch job has not started
    last_heard: float = 0.0
    silent: bool = False
    spans: list[tuple[int, float, float, str, str | None]] = field(default_factory=list)  # id, start, end, state, job


def live_leases(now: float) -> Select[*tuple[Any, ...]]:
    """By session."""
    workers = func.count(_name.distinct())
    query = select(_open.session_id, func.count().label("live"), workers.label("workers"))
    return query.where(_open.expires_at > now).group_by(_open.session_id)


def at_work(session: Session) -> View:
    query = select(
        func.count().label("leased"),
        func.count(_name.distinct()).label("workers"),
        func.count(_open.job).label("jobs"),
        func.count().filter(_is_queued).label("queued_jobs"),
    )
    return session.connection.execute(query.where(*_held(session))).one()._asdict()


def activity(session: Session) -> View:
    workers = _holders(session)
    finished = _latest_results(session)
    for trial in finished:
        name = trial.worker or ""
        worker = workers.setdefault(name, Worker(name))
        worker.last_heard = max(worker.last_heard, trial.finished_at)
        start = trial.finished_at if trial.leased_at is None else trial.leased_at  # a late result has no start
        state = "retracted" if trial.retracted else "failed" if trial.failed else "done"
        worker.spans.append((trial.id, start, trial.finished_at, state, None))

    longest = max((end - start for worker in workers.values() for _, start, end, *_ in worker.spans), default=0)
    patience = max(SILENT_SECONDS, SILENT_TRIALS * longest)
    for worker in workers.values():
        worker.silent = worker.running > 0 and session.now - worker.last_heard > patience

    shown = sorted(workers.values(), key=_concern)[:WORKERS]
    for trial in _running(session, [worker.name for worker in shown]):
        job = json.loads(trial.job or "{}")
        state = "queued" if job.get("state") == "queued" else "leased"
        workers[trial.worker or ""].spans.append((trial.id, trial.leased_at, session.now, state, job.get("id")))
    return {
        "now": session.now,
        "results": len(finished),
        "partial": session.row.recorded > SPANS,
        "worker_count": len(workers),
        "silent": sum(worker.silent for worker in workers.values()),
        "workers": [vars(worker) for worker in sorted(shown, key=lambda worker: worker.name)],
    }


def _concern(worker: Worker) -> tuple[bool, float]:
    """First those that hold a trial and have been silent longest, then those that left last."""
    return not worker.running, worker.last_heard if worker.running else -worker.last_heard


def _holders(session: Session) -> dict[str, Worker]:
    counts = func.count(), func.count().filter(_is_queued)
    query = select(_name, *counts, func.max(_open.expires_at)).where(*_held(session)).group_by(_name)
    lease = session.problem.definition.lease_seconds  # an ask or a heartbeat starts it anew
    return {
        name: Worker(name, running, queued, expires_at - lease)
        for name, running, queued, expires_at in session.connection.execute(query)
    }


def _latest_results(session: Session) -> Sequence[Row[*tuple[Any, ...]]]:
    result, row = results.c, session.row
    failed = result.error.is_not(None).label("failed")
    query = select(result.id, result.worker, result.leased_at, result.finished_at, result.retracted, failed).where(
        result.session_id == row.id,
        result.sequence.between(row.recorded - SPANS + 1, row.recorded),
        result.generation.is_not(None),
        ~result.given_up,  # no word from its worker
    )
    return session.connection.execute(query).all()


def _running(session: Session, names: list[str]) -> Sequence[Row[*tuple[Any, ...]]]:
    """Each worker's oldest first, so that one with a large batch does not crowd out the others."""
    place = func.row_number().over(partition_by=_open.worker, order_by=(_open.leased_at, _open.id))
    query = select(_open.id, _open.worker, _open.leased_at, _open.job).order_by(place).limit(SPANS)
    return session.connection.execute(query.where(*_held(session), _name.in_(names))).all()


def _held(session: Session) -> tuple[Any, ...]:
    return _open.session_id == session.row.id, _open.expires_at > session.now
