"""The time that a session has left, at the pace of its latest results. Time in which nothing ran is left out."""

from bisect import bisect_left
from itertools import pairwise
from typing import Any

import numpy as np
from sqlalchemy import bindparam, select

from ude3.engine.arrays import Bools, Floats
from ude3.sessions.session import Session
from ude3.storage.statements import Statement
from ude3.storage.tables import results

FEW, MANY = 64, 1024  # the results that are read: many only if so many run at once that a few show no pace
PAGES = 3  # each one leads past another import
# Of those, the pace is that of the latest stretch with this many rounds, results and seconds, whichever is longest.
# A round is a trial's run, or the longest wait for a result that is no stop.
ROUNDS, RESULTS, SECONDS = 4, 16, 10.0
SHORTEST_STOP = 5.0  # seconds
RECURRING = 4  # rests among a FEW results are how the workers run, as when cron starts them
UNUSUAL = 5  # times the usual length of a gap. With less, the slowest of uneven trials pass for stops

_result = results.c
_own = _result.session_id == bindparam("session")
_is_run = _result.generation.is_not(None) & ~_result.given_up
_PAGE = Statement(
    select(_result.sequence, _result.evaluations, _is_run, _result.leased_at, _result.finished_at, _result.error != "")
    .where(_own, _result.sequence <= bindparam("last"))
    .order_by(_result.sequence.desc())
    .limit(bindparam("count"))
)
_EVALUATIONS = Statement(
    select(_result.evaluations)
    .where(_own, _result.sequence >= bindparam("sequence"))
    .order_by(_result.sequence)
    .limit(1)
)


def seconds_left(session: Session) -> float | None:
    row = session.row
    if session.state != "running" or not row.evaluations:
        return None
    pace = None
    for count in (FEW, MANY):
        if runs := _latest_runs(session, count):
            began, ended, failed = np.array(runs, dtype=float).T
            pace, is_settled = _seconds_per_result(began, ended, failed == 1)
            if is_settled or row.evaluations <= count:
                break
    return None if pace is None else round(pace * (row.budget - row.evaluations), 1)


def _seconds_per_result(began: Floats, ended: Floats, failed: Bools) -> tuple[float, bool]:
    """Also says whether these results span enough rounds. `began` is NaN for a result that outlived its lease."""
    durations = np.maximum(ended - began, 0)
    known = ~np.isnan(durations)
    telling = known & ~failed if (known & ~failed).any() else known  # a failure may take no time at all
    usual = _lower_median(durations[telling]) if telling.any() else 0.0
    began, ended = _without_stops(ended - np.where(known, durations, usual), ended, usual)

    duration, ended = float((ended - began).mean()), np.sort(ended)
    span = ended[-1] - ended[0]
    if span <= 2 * duration:  # they may be one burst, so the time counts from when the first of them began
        return float(ended[-1] - began.min()) / len(ended), False
    duration = max(duration, float(np.diff(ended[-FEW:]).max()))
    count = max(int((ended >= ended[-1] - max(ROUNDS * duration, SECONDS)).sum()), RESULTS)
    # The least-squares slope of time on count. Unlike the time between two results, it hardly swings with each burst.
    latest = ended[-count:]
    if latest[-1] - latest[0] <= 2 * duration:
        latest = ended
    places = np.arange(len(latest)) - (len(latest) - 1) / 2
    return float(places @ latest / (places @ places)), bool(span >= ROUNDS * duration)


def _without_stops(began: Floats, ended: Floats, usual: float) -> tuple[Floats, Floats]:
    """The same moments, on a clock that stands still during a stop. `usual` is how long a trial takes."""
    moments = np.concatenate([ended, began])
    order = np.argsort(moments, kind="stable")
    gaps, is_end = np.diff(moments[order]), (order < len(ended))[:-1]
    is_idle = is_end & (np.cumsum(np.where(is_end, -1, 1)) <= 0)

    # Workers were stopped or paused, or their trials were run anew. A rest that recurs is no stop.
    rests = np.sort(np.where(is_idle, gaps, 0)[is_end][-FEW:])
    rest = max(_lower_median(np.append(rests, 0)), rests[-RECURRING] if len(rests) >= RECURRING else 0.0)
    gaps[is_idle & (gaps > max(UNUSUAL * rest, SHORTEST_STOP))] = rest
    # Workers were killed, and their trials were taken over with the leases. A silence that recurs is a slow trial.
    longest = max(usual, np.sort(gaps)[-3] if len(gaps) >= 3 else 0.0)
    if longest:
        gaps[gaps > UNUSUAL * longest] = longest

    moments[order] = np.append(0, np.cumsum(gaps))
    return moments[len(ended) :], moments[: len(ended)]


def _lower_median(values: Floats) -> float:
    return float(np.sort(values)[(len(values) - 1) // 2])


def _latest_runs(session: Session, count: int) -> list[tuple[Any, ...]]:
    """When about `count` of the latest trials began and ended, and whether they failed.

    Only a result that raised `evaluations` took a run: an import does not, nor does an old folder that is read anew.
    """
    runs: list[tuple[Any, ...]] = []
    last = session.row.recorded
    for _ in range(PAGES):
        rows = _PAGE.rows(session.connection, session=session.row.id, last=last, count=count + 1)
        is_all = len(rows) <= count
        for (_, evaluations, is_run, *run), (_, before, *_) in pairwise([*rows, *[(0, 0)] * is_all]):
            if is_run and before is not None and evaluations == before + 1:
                runs.append(tuple(run))
        if is_all or len(runs) >= count // 2 or not rows[-1][1]:
            break
        last = _first_with(session, evaluations=rows[-1][1], until=rows[-1][0])
    return runs


def _first_with(session: Session, evaluations: int, until: int) -> int:
    """The `sequence` at which the session came to so many evaluations, by bisection: an import may be very long."""

    def evaluations_at(sequence: int) -> int:
        return int(_EVALUATIONS.scalar(session.connection, session=session.row.id, sequence=sequence) or 0)

    return bisect_left(range(until), evaluations, key=evaluations_at)
