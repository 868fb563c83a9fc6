"""Working out all that is derived anew, from the facts and the present definition."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from sqlalchemy import bindparam, delete, select, update

from ude3.problem.sentinels import Suspect, suspects
from ude3.sessions import facts, repeats, sentinels, versions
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
    """A dry run changes `session` alone, whose row is then not saved."""
    if session.codec.names.versions and not dry_run:
        versions.find_anew(session)
    counts, seen = _replay(session, dry_run)
    if sentinels.judge_anew(session, seen, dry_run=dry_run):
        counts, _ = _replay(session, dry_run)
    return counts


def reconsider(session: Session) -> None:
    """After a new result has changed what an earlier one is worth."""
    row = session.row
    row.rebuilt_at = row.rebuilt_at if row.stopped == "stall" else row.evaluations
    rebuild(session)
    restart_search(session)


def catch_up(session: Session) -> None:
    """Derives for a `stale` session what its release did not."""
    best_id, session.row.stale = session.row.best_id, False
    repeats.key_designs(session)
    versions.find_anew(session)
    rebuild(session)
    if session.row.best_id != best_id:
        restart_search(session)


def _replay(session: Session, dry_run: bool) -> tuple[Counts, set[Suspect]]:
    """Goes through the results a page at a time. Returns the suspect numbers among them too."""
    row, counts, seen = session.row, Counts(), set[Suspect]()
    overruled = list(repeats.settle(session, dry_run=dry_run))
    row.best_id, row.best_objective, row.best_violation, row.improvements = None, 0.0, 0.0, 0
    row.failed = row.retracted = row.sentinels = row.succeeded_at = row.gained_at = 0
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
        counts.usable += int((done & ~(verdicts.outside | verdicts.incomplete | verdicts.sentinel)).sum())
        row.sentinels += int((done & verdicts.sentinel).sum())
        seen |= suspects(page.outputs[~page.retracted])

        usable = done & verdicts.usable & ~np.isin(page.ids, overruled)
        succeeded, evaluations = ~(failed | page.imported), page.evaluations.astype(int)
        columns = (page.ids, verdicts.objectives, verdicts.violation, usable, succeeded, evaluations, page.finished_at)
        for arrival in zip(*(column.tolist() for column in columns), strict=True):
            tally.take(Arrival(*arrival))
        if not dry_run:
            _restate_errors(session, page, page[unreal])
            tally.save()
    tally.settle() if dry_run else tally.save()
    return counts, seen


def restart_search(session: Session) -> None:
    """The next proposal is made by a new search, which first recalls the stored results."""
    row = session.row
    _FORGET_SEARCH.run(session.connection, session=row.id, state=None)
    row.absorbed, row.exhausted = row.recorded, False
    row.edits += 1


def _pages(session: Session) -> Iterator[Facts]:
    """Results from before schema 0002 did not record the evaluations, so those are counted."""
    counted = 0
    for page in facts.pages(session, retracted=True, as_told=True):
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
