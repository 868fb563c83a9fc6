"""Stored results as arrays, under the session's present definition.

A result that is overruled comes with the outputs of the one that overrules it, unless it is wanted `as_told`.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import bindparam, select

from ude3.engine.arrays import Bools, Floats, Ints, Table
from ude3.sessions.session import Session
from ude3.storage.statements import ByIds, Statement
from ude3.storage.tables import results

PAGE_RESULTS, PAGE_VALUES = 5_000, 500_000
_GOLDEN = (5**0.5 - 1) / 2

_result = results.c
_columns = select(
    _result.id,
    _result.sequence,
    _result.x,
    _result.outputs,
    _result.error.is_not(None) & ~_result.unreal,
    _result.retracted.is_not(None),
    _result.generation.is_(None),
    _result.evaluations,
    _result.finished_at,
    _result.overruled_by,
)
_ARRIVED = Statement(
    _columns.where(
        _result.session_id == bindparam("session"),
        _result.sequence > bindparam("after"),
        _result.sequence <= bindparam("until"),
    ).order_by(_result.sequence)
)
_BY_SEQUENCE = ByIds(_columns, results, key="sequence")
_BY_ID = ByIds(_columns, results)
_OUTPUTS = ByIds(select(_result.id, _result.outputs), results)


@dataclass
class Facts(Table):
    ids: Ints
    sequence: Ints
    x: Floats
    outputs: Floats  # for `Problem.judge`. Those of a trial that failed are all NaN
    failed: Bools  # by its worker's word, or for want of a result
    retracted: Bools
    overruled: Bools
    imported: Bools
    evaluations: Floats  # the session's, once it had arrived; NaN if that was not recorded
    finished_at: Floats


def pages(session: Session, *, retracted: bool = False, as_told: bool = False) -> Iterator[Facts]:
    """All results, in order of arrival."""
    for start, end in spans(session, 0, session.row.recorded):
        page = between(session, start, end, as_told=as_told)
        yield page if retracted else page[~page.retracted]


def spans(session: Session, after: int, until: int) -> list[tuple[int, int]]:
    """Stretches of `sequence` that are small enough to hold in memory."""
    names = session.codec.names
    size = min(PAGE_RESULTS, PAGE_VALUES // (len(names.variables) + len(names.outputs)))
    return [(start, min(start + size, until)) for start in range(after, until, size)]


def between(session: Session, after: int, until: int, further: Sequence[str] = (), *, as_told: bool = False) -> Facts:
    """Retracted results included."""
    found = _ARRIVED.rows(session.connection, session=session.row.id, after=after, until=until)
    return _as_arrays(session, found, further, as_told=as_told)


def of_trials(session: Session, ids: Collection[int], further: Sequence[str] = (), *, as_told: bool = False) -> Facts:
    """In order of arrival, retracted results included."""
    found = _BY_ID.rows(session.connection, session.row.id, ids)
    return _as_arrays(session, sorted(found, key=lambda row: row[1]), further, as_told=as_told)


def at(session: Session, sequences: Collection[int], further: Sequence[str] = (), *, as_told: bool = False) -> Facts:
    """In order of arrival. The `further` outputs follow those that the problem needs."""
    found = _BY_SEQUENCE.rows(session.connection, session.row.id, sequences)
    facts = _as_arrays(session, sorted(found, key=lambda row: row[1]), further, as_told=as_told)
    return facts[~facts.retracted]


def spread(total: int, size: int) -> list[int]:
    """One from each stretch of equal length, at a shifting place, so as not to fall in step with the generations.

    It only gains members until the stretches double, which keeps a live chart calm.
    """
    stride = 1
    while total > size * stride:
        stride *= 2
    chosen = (stretch * stride + int(stretch * _GOLDEN % 1 * stride) + 1 for stretch in range(size))
    return [sequence for sequence in chosen if sequence <= total]


def _as_arrays(
    session: Session, rows: Sequence[tuple[Any, ...]], further: Sequence[str] = (), *, as_told: bool = False
) -> Facts:
    ids, sequence, x, outputs, failed, retracted, imported, evaluations, finished_at, overruled_by = (
        zip(*rows, strict=True) if rows else [()] * 10
    )
    if not as_told and any(overruled_by):
        worse = dict(_OUTPUTS.rows(session.connection, session.row.id, set(filter(None, overruled_by))))
        outputs = tuple(worse.get(other, own) for own, other in zip(outputs, overruled_by, strict=True))
    facts = Facts(
        np.array(ids, dtype=np.int64),
        np.array(sequence, dtype=np.int64),
        session.codec.designs(x),
        session.codec.outputs(outputs, further),
        np.array(failed, dtype=bool),
        np.array(retracted, dtype=bool),
        np.array(overruled_by, dtype=bool),
        np.array(imported, dtype=bool),
        np.array(evaluations, dtype=float),
        np.array(finished_at, dtype=float),
    )
    facts.outputs[facts.failed] = np.nan
    return facts
