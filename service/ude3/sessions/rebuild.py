"""Working out all that is derived anew, from the facts and the present definition."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from sqlalchemy import bindparam, delete, select, update

from ude3.sessions import facts
from ude3.sessions.facts import Facts
from ude3.sessions.front import Front
from ude3.sessions.session import Session
from ude3.sessions.tally import Arrival, Tally
from ude3.sessions.told import first_unreal
from ude3.storage.statements import ByIds, Statement
from ude3.storage.tables import improvements, results, searches

_FORGET_IMPROVEMENTS = Statement(delete(improvements).where(improvements.c.session_id == bindparam("session")))
_FORGET_SEARCH = Statement(update(searches).where(searches.c.session_id == bindparam("session")), sets=["state"])
_UNREAL = Statement(
    select(results.c.id, results.c.error).where(
        results.c.session_id == bindparam("session"),
        results.c.sequence.between(bindparam("first"), bindparam("last")),
        results.c.unreal,
    )
)
_SET_ERROR = ByIds(update(results), results, sets=["error", "unreal"])


@dataclass
class Counts:
    """Of the results that are neither failed nor retracted."""

    usable: int = 0
    outside: int = 0  # their design is not allowed
    missing: int = 0  # they lack an output


def rebuild(session: Session, *, dry_run: bool = False) -> Counts:
    """Replays the results a page at a time. A dry run changes the session's row alone, which is then not saved."""
    row, counts = session.row, Counts()
    row.best_id, row.best_objective, row.best_violation, row.improvements = None, 0.0, 0.0, 0
    row.failed = row.retracted = row.succeeded_at = row.gained_at = 0
    row.gained_objective = row.gained_violation = row.stopped = None
    stop = session.problem.definition.stop
    row.deadline = stop.deadline_seconds if stop else None
    if not dry_run:
        _FORGET_IMPROVEMENTS.run(session.connection, session=row.id)

    tally = Tally(session, Front.empty(session.problem.task.objectives))
    for page in _pages(session):
        verdicts = session.problem.judge(page.x, page.outputs)
        unreal = verdicts.unreal & ~page.failed
        failed = page.failed | unreal
        done = ~(failed | page.retracted)
        row.failed += int((failed & ~page.retracted & ~page.imported).sum())
        row.retracted += int(page.retracted.sum())
        counts.outside += int((done & verdicts.outside).sum())
        counts.missing += int((done & ~verdicts.outside & verdicts.incomplete).sum())
        counts.usable += int((done & ~verdicts.outside & ~verdicts.incomplete).sum())

        usable, succeeded, evaluations = done & verdicts.usable, ~(failed | page.imported), page.evaluations.astype(int)
        columns = (page.ids, verdicts.objectives, verdicts.violation, usable, succeeded, evaluations, page.finished_at)
        for arrival in zip(*(column.tolist() for column in columns), strict=True):
            tally.take(Arrival(*arrival))
        if not dry_run:
            _restate_errors(session, page, page[unreal])
            tally.save()
    tally.settle() if dry_run else tally.save()
    return counts


def restart_search(session: Session) -> None:
    """The next proposal is made by a new search, which first recalls the stored results."""
    row = session.row
    _FORGET_SEARCH.run(session.connection, session=row.id, state=None)
    row.absorbed, row.exhausted = row.recorded, False
    row.edits += 1


def _pages(session: Session) -> Iterator[Facts]:
    """Results from before schema 0002 did not record the evaluations, so those are counted."""
    counted = 0
    for page in facts.pages(session, retracted=True):
        if len(page):
            so_far = counted + (~page.imported).cumsum()
            page.evaluations = np.where(np.isnan(page.evaluations), so_far, page.evaluations)
            counted = int(so_far[-1])
            yield page


def _restate_errors(session: Session, page: Facts, unreal: Facts) -> None:
    """A NaN fails a trial only for as long as the definition needs that output."""
    connection, own = session.connection, session.row.id
    stated = dict(_UNREAL.rows(connection, session=own, first=int(page.sequence[0]), last=int(page.sequence[-1])))
    wanted = {
        trial_id: first_unreal(session.problem, outputs)
        for trial_id, outputs in zip(unreal.ids.tolist(), unreal.outputs, strict=True)
    }
    _SET_ERROR.run(connection, own, stated.keys() - wanted.keys(), error=None, unreal=False)
    for error in set(wanted.values()):
        changed = [trial_id for trial_id, text in wanted.items() if text == error != stated.get(trial_id)]
        _SET_ERROR.run(connection, own, changed, error=error, unreal=True)
