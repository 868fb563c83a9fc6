"""A lease's life: it is granted, renewed, and ends in a result, a release or a loss."""

import json
from collections.abc import Sequence
from typing import Any, Literal

from sqlalchemy import bindparam, func, null, select, update

from ude3.sessions import queue, results, told
from ude3.sessions.errors import Conflict
from ude3.sessions.replies import Lease, LeaseReceipt, Offer
from ude3.sessions.requests import Ask, AskOfFirstRelease, Held, Release
from ude3.sessions.session import Session
from ude3.storage.statements import ByIds, Record, Statement
from ude3.storage.tables import open_trials

RETRY_AFTER = 1.0

_trial = open_trials.c
_own = _trial.session_id == bindparam("session")
_offered = select(_trial.id, _trial.attempt, _trial.x, _trial.revision).where(_own).order_by(_trial.id)
_queued = _offered.where(_trial.expires_at.is_(None)).limit(bindparam("count"))
_QUEUED = Statement(_queued)
_ENQUEUED = Statement(_queued.where(_trial.enqueued))
_HELD = Statement(_offered.where(_trial.worker == bindparam("worker"), _trial.expires_at.is_not(None)).limit(1))
_GRANTED = Statement(_offered.where(_trial.request_id == bindparam("request")))
_EXPIRED = Statement(select(open_trials).where(_own, _trial.expires_at <= bindparam("now")).order_by(_trial.id))
_NEXT_EXPIRY = Statement(select(func.min(_trial.expires_at)).where(_own))

_LEASE = ("worker", "request_id", "leased_at", "expires_at")
_count_loss = update(open_trials).values(losses=_trial.losses + bindparam("loss"))
_GRANT = ByIds(update(open_trials).values(attempt=_trial.attempt + 1, job=null()), open_trials, sets=_LEASE)
_RENEW = ByIds(_count_loss, open_trials, sets=["expires_at"])
_SET_JOB = ByIds(update(open_trials), open_trials, sets=["job"])
_LAPSE = ByIds(_count_loss.values(expires_at=null(), request_id=null()), open_trials)  # `renew` can undo this
_CLEAR = ByIds(_count_loss.values(dict.fromkeys(_LEASE, null())), open_trials)


def offer(session: Session, ask: Ask) -> Offer | None:
    """The answer to an ask, or None if the search has to propose first."""
    if again := _rows_of_request(session, ask.request_id):
        session = session.as_asked_at(again[0][-1])
        return answer(session, _leases(session, again, new_attempts=0))
    if isinstance(ask, AskOfFirstRelease) and _would_misread(session):
        return _turn_away(session, ask)
    leases = _grant(session, ask)
    return None if not leases and session.needs_proposal else answer(session, leases)


def answer(session: Session, leases: list[Lease]) -> Offer:
    state = session.state
    reply: Offer = {
        "status": "ok" if leases else "wait" if state == "running" else state,
        "names": session.problem.variable_names,
        "lease_seconds": session.problem.definition.lease_seconds,
        "revision": session.row.revision,
        "outputs": session.problem.formulas.needed,
        "trials": leases,
    }
    if reply["status"] in ("wait", "paused"):
        reply["retry_after"] = RETRY_AFTER
    return reply


def renew(session: Session, held: Sequence[Held]) -> LeaseReceipt:
    """Also takes back a lease that ran out, if nobody else has the trial yet: its worker is alive after all."""
    trials = [trial for trial in _current(session, held) if trial["leased_at"] is not None]
    lapsed = {trial["id"] for trial in trials if trial["expires_at"] is None}
    renewed = {trial["id"] for trial in trials}
    if renewed:
        expires_at = _expiry(session)
        _RENEW.run(session.connection, session.row.id, renewed - lapsed, loss=0, expires_at=expires_at)
        _RENEW.run(session.connection, session.row.id, lapsed, loss=-1, expires_at=expires_at)
        session.row.leased += len(lapsed)
    jobs = {trial["id"]: trial["job"] for trial in trials}
    for each in held:
        if each.job and each.id in jobs and (job := json.dumps(each.job.model_dump())) != jobs[each.id]:
            _SET_JOB.run(session.connection, session.row.id, [each.id], job=job)
    return _receipt(session, held, renewed, "renewed")


def release(session: Session, request: Release) -> LeaseReceipt:
    unseen = _rows_of_request(session, request.request_id)
    held = [*request.trials, *(Held(id=trial_id, attempt=attempt) for trial_id, attempt, *_ in unseen)]
    trials = [trial for trial in _current(session, held) if trial["expires_at"] is not None]
    _take_back(session, trials, _CLEAR, loss=int(request.lost))
    return _receipt(session, held, {trial["id"] for trial in trials}, "released")


def expire(session: Session) -> None:
    expired = _EXPIRED.records(session.connection, session=session.row.id, now=session.now)
    _take_back(session, expired, _LAPSE, loss=1)
    session.row.next_expiry = _NEXT_EXPIRY.scalar(session.connection, session=session.row.id)


def _would_misread(session: Session) -> bool:
    return session.row.form > 1 or session.problem.formulas.exist or session.problem.task.objectives > 1


def _turn_away(session: Session, ask: Ask) -> Offer:
    """A refusal ends that worker's run, so it waits until the trials that it holds are in."""
    if session.state == "finished" or _HELD.rows(session.connection, session=session.row.id, worker=ask.worker):
        return answer(session, [])
    raise Conflict(
        f"The session {session.row.name!r} has formulas, several objectives or revised names, which this version of "
        "the ude3 client would misread. Upgrade the client. Its results so far are stored."
    )


def _rows_of_request(session: Session, request_id: str | None) -> list[tuple[Any, ...]]:
    if not (request_id and session.row.leased):
        return []
    return _GRANTED.rows(session.connection, session=session.row.id, request=request_id)


def _grant(session: Session, ask: Ask) -> list[Lease]:
    row = session.row
    if row.paused or not row.queued:
        return []
    trials = _ENQUEUED.rows(session.connection, session=row.id, count=ask.count) if row.enqueued else []
    if len(trials) < ask.count and not row.rule_met(session.now):
        others = _QUEUED.rows(session.connection, session=row.id, count=ask.count)
        trials = list(dict.fromkeys([*trials, *others]))[: ask.count] if trials else others
    _GRANT.run(
        session.connection,
        row.id,
        [trial[0] for trial in trials],
        worker=ask.worker,
        request_id=ask.request_id,
        leased_at=session.now,
        expires_at=_expiry(session),
    )
    row.leased += len(trials)
    return _leases(session, trials, new_attempts=1)


def _leases(session: Session, trials: list[tuple[Any, ...]], new_attempts: int) -> list[Lease]:
    if not trials:
        return []
    designs = session.codec.listed([x for _, _, x, _ in trials])
    return [
        {"id": trial_id, "attempt": attempt + new_attempts, "x": design, "checksum": session.checksum(x)}
        for (trial_id, attempt, x, _), design in zip(trials, designs, strict=True)
    ]


def _expiry(session: Session) -> float:
    """When a lease that starts now ends."""
    row, end = session.row, session.now + session.problem.definition.lease_seconds
    row.next_expiry = min(end, row.next_expiry or end)
    return end


def _current(session: Session, held: Sequence[Held]) -> list[Record]:
    """The open trials whose latest attempt is among those named."""
    named = {(each.id, each.attempt) for each in held}
    trials = queue.OPEN.fetch(session.connection, session.row.id, {each.id for each in held}).values()
    return [trial for trial in trials if named & {(trial["id"], trial["attempt"]), (trial["id"], None)}]


def _take_back(session: Session, trials: list[Record], requeue: ByIds, loss: int) -> None:
    """Queues leased trials again, or gives up on those that have now lost `max_attempts` workers."""
    limit, trials = session.problem.definition.max_attempts, queue.keep_current(session, trials)
    again = [trial["id"] for trial in trials if trial["losses"] + loss < limit]
    requeue.run(session.connection, session.row.id, again, loss=loss)
    session.row.leased -= len(again)

    if hopeless := [trial for trial in trials if trial["losses"] + loss >= limit]:
        reason = f"Given up: its worker died or its lease expired on each of {limit} attempts (max_attempts)."
        outcome = told.columns(session, told.Evaluation({}, reason, None))
        results.finish(session, hopeless, [trial | outcome | {"given_up": True} for trial in hopeless])


def _receipt(
    session: Session, held: Sequence[Held], done: set[int], outcome: Literal["renewed", "released"]
) -> LeaseReceipt:
    return {
        "trials": [{"id": each.id, "outcome": outcome if each.id in done else "stale"} for each in held],
        "lease_seconds": session.problem.definition.lease_seconds,
    }
