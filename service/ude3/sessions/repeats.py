"""Marks the stored results of designs that have several, by the rule in `problem/repeats.py`."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np
from sqlalchemy import bindparam, func, select, update

from ude3.problem.repeats import overruling_rows, standing_rows
from ude3.problem.verdicts import Verdicts
from ude3.sessions import facts
from ude3.sessions.session import Session
from ude3.storage.statements import ByIds, Record, Statement
from ude3.storage.tables import results

Mark = tuple[bool, int | None]  # `is_repeat` and `overruled_by`

_result = results.c
_own = _result.session_id == bindparam("session")
_marks = select(_result.design, _result.id, _result.is_repeat, _result.overruled_by)
_repeated = select(_result.design).where(_own).group_by(_result.design).having(func.count() > 1)
_REPEATED = Statement(_marks.where(_own, _result.design.in_(_repeated)))
_OF_DESIGNS = ByIds(_marks, results, key="design")
_STANDING = ByIds(select(_result.design, _result.id).where(_result.is_repeat == False), results, key="design")  # noqa: E712 - so that the index serves
_MARK = ByIds(update(results), results, sets=["is_repeat", "overruled_by"])
_UNMARK = Statement(update(results).where(_own, _result.is_repeat), sets=["is_repeat", "overruled_by"])
_DESIGNS = Statement(
    select(_result.id, _result.x).where(_own, _result.sequence.between(bindparam("first"), bindparam("last")))
)
_SET_DESIGN = update(results).where(_own, _result.id == bindparam("trial")).values(design=bindparam("key"))


def admit(session: Session, records: list[Record], verdicts: Verdicts) -> set[int]:
    """Fills in the marks of new results. Returns the designs that still need `settle`, once those are stored."""
    keys = session.codec.design_keys([record["x"] for record in records])
    for record, key in zip(records, keys.tolist(), strict=True):
        record.update(design=key, is_repeat=False, overruled_by=None)
    if session.problem.definition.noisy:
        return set()
    distinct = set(keys.tolist())
    earlier = {trial_id: key for key, trial_id in _STANDING.rows(session.connection, session.row.id, distinct)}
    if not earlier and len(distinct) == len(records):
        return set()
    found = facts.of_trials(session, earlier, as_told=True)
    found = found[~(found.failed | found.retracted)]
    ids = np.array([*(record["id"] for record in records), *found.ids])
    keys = np.array([*keys, *map(earlier.__getitem__, found.ids.tolist())], dtype=np.int64)
    verdicts = verdicts.join(session.problem.judge(found.x, found.outputs))
    standing, new = standing_rows(session.problem, ids, keys, verdicts), np.arange(len(ids)) < len(records)
    is_repeat = standing != np.arange(len(ids))
    for record, mark in zip(records, is_repeat.tolist(), strict=False):
        record["is_repeat"] = mark
    return set(keys[(overruling_rows(session.problem, verdicts, standing) >= 0) | (is_repeat & ~new)].tolist())


def settle(session: Session, designs: Collection[int] | None = None, *, dry_run: bool = False) -> set[int]:
    """Marks the results of these designs anew, or those of all. Returns the ids of those that are overruled."""
    connection, row = session.connection, session.row
    if session.problem.definition.noisy:
        stored, row.overruled = [], 0
        if not dry_run:
            _UNMARK.run(connection, session=row.id, is_repeat=False, overruled_by=None)
    elif designs is None:
        stored, row.overruled = _REPEATED.rows(connection, session=row.id), 0
    else:
        stored = _OF_DESIGNS.rows(connection, row.id, designs)
        row.overruled -= sum(by is not None for *_, by in stored)
    marks: dict[int, Mark] = {}
    for keys in _in_pages(sorted(stored)):
        marks |= _marks_of(session, keys)
    changed: defaultdict[Mark, list[int]] = defaultdict(list)
    for _, trial_id, *mark in stored:
        if marks[trial_id] != tuple(mark) and not dry_run:
            changed[marks[trial_id]].append(trial_id)
    for (is_repeat, by), ids in changed.items():
        _MARK.run(connection, row.id, ids, is_repeat=is_repeat, overruled_by=by)
    overruled = {trial_id for trial_id, (_, by) in marks.items() if by is not None}
    row.overruled += len(overruled)
    return overruled


def standing_at(session: Session, designs: list[bytes]) -> list[int | None]:
    """For each design, the id of its result, if it has one that counts."""
    keys = session.codec.design_keys(designs).tolist()
    earlier = {trial_id: key for key, trial_id in _STANDING.rows(session.connection, session.row.id, set(keys))}
    found = facts.of_trials(session, earlier)
    counts = session.problem.judge(found.x, found.outputs).usable & ~(found.failed | found.retracted)
    ids = {earlier[trial_id]: trial_id for trial_id in found.ids[counts].tolist()}
    return [ids.get(key) for key in keys]


def key_designs(session: Session) -> None:
    """For results from before schema 0003, and whenever the value that a variable `was` has changed."""
    connection, own = session.connection, session.row.id
    _UNMARK.run(connection, session=own, is_repeat=False, overruled_by=None)
    for after, last in facts.spans(session, 0, session.row.recorded):
        if rows := _DESIGNS.rows(connection, session=own, first=after + 1, last=last):
            keys = session.codec.design_keys([x for _, x in rows]).tolist()
            changes = [{"session": own, "trial": row[0], "key": key} for row, key in zip(rows, keys, strict=True)]
            connection.execute(_SET_DESIGN, changes)


def _in_pages(stored: list[tuple[int, ...]]) -> Iterator[dict[int, int]]:
    """Each result's design by its id, with no design's results on two pages."""
    page: dict[int, int] = {}
    for key, rows in groupby(stored, itemgetter(0)):
        page |= {row[1]: key for row in rows}
        if len(page) >= facts.PAGE_RESULTS:
            yield page
            page = {}
    yield page


def _marks_of(session: Session, designs: dict[int, int]) -> dict[int, Mark]:
    found = facts.of_trials(session, designs, as_told=True)
    found = found[~(found.failed | found.retracted)]
    ids, verdicts = found.ids.tolist(), session.problem.judge(found.x, found.outputs)
    keys = np.array([designs[trial_id] for trial_id in ids], dtype=np.int64)
    standing = standing_rows(session.problem, found.ids, keys, verdicts)
    marks: dict[int, Mark] = dict.fromkeys(designs, (False, None))
    for row, (stands, by) in enumerate(
        zip(standing.tolist(), overruling_rows(session.problem, verdicts, standing).tolist(), strict=True)
    ):
        marks[ids[row]] = stands != row, ids[by] if by >= 0 else None
    return marks
