"""Changing which results count, and simulating their designs again. It ends in a rebuild."""

from collections import defaultdict

from sqlalchemy import select, update

from ude3.sessions import facts, queue, versions
from ude3.sessions.errors import Invalid
from ude3.sessions.rebuild import rebuild, restart_search
from ude3.sessions.requests import Retract
from ude3.sessions.results import RESULTS
from ude3.sessions.session import Session
from ude3.storage.statements import Appender, ByIds, Record
from ude3.storage.tables import reruns, results

NOTES = 5  # of each kind

_SET_RETRACTED = ByIds(update(results), results, sets=["retracted"])
_RERUNS = ByIds(select(reruns.c.id, reruns.c.rerun_id), reruns)
_NOTE_RERUNS = Appender(reruns)


def retract(session: Session, request: Retract) -> tuple[list[int], list[int], list[str]]:
    """Returns the ids that were not retracted yet, those of the new trials, and notes on what was done before."""
    found = sorted(_results(session, request.ids), key=lambda result: result["retracted"] is not None)
    due, remarks = _plan_reruns(session, found) if request.rerun else ({}, [])
    counting = [result for result in found if result["retracted"] is None]
    changed = _set_retracted(session, counting, request.reason or "No reason was given.")
    notes = _already_retracted(found) + _at_most(remarks, "more designs are not queued again either")
    if not due:
        return changed, [], notes
    queue.drop_proposals(session)  # the search may have proposed the same designs since they were retracted
    session.row.budget += len(due)
    queued = queue.enqueue(session, list(due.values()))
    pairs = zip(due, queued, strict=True)
    _NOTE_RERUNS.append(session.connection, [{"session_id": session.row.id, "id": a, "rerun_id": b} for a, b in pairs])
    return changed, queued, notes


def restore(session: Session, ids: list[int]) -> list[int]:
    return _set_retracted(session, [each for each in _results(session, ids) if each["retracted"] is not None], None)


def _plan_reruns(session: Session, found: list[Record]) -> tuple[dict[int, bytes], list[str]]:
    """The designs to queue, each by the trial that last ran it, and for each of the others a sentence on why not."""
    latest = _latest_runs(session, [result["id"] for result in found])
    standing = _standing(session, set(latest.values()) - latest.keys())
    designs = [session.codec.widened(result["x"]) for result in found]
    due, remarks = {}, []
    for result, design, is_allowed in zip(found, designs, queue.are_allowed(session, designs), strict=True):
        own, last = result["id"], latest[result["id"]]
        if last in standing:
            remarks.append(f"The rerun of trial {own} is already trial {last}, which {standing[last]}.")
        elif is_allowed:
            due[last] = design
        elif result["retracted"] is not None:
            remarks.append(f"Trial {own} is not run again, since the definition no longer allows its design.")
        else:
            raise Invalid(
                f"rerun: the definition no longer allows the design of trial {own}. Retract that one "
                "without rerun. Nothing was changed."
            )
    return due, remarks


def _latest_runs(session: Session, ids: list[int]) -> dict[int, int]:
    """For each trial, the last of its rerun, that one's rerun and so on, or else itself."""
    latest = {trial_id: trial_id for trial_id in ids}
    while later := dict(_RERUNS.rows(session.connection, session.row.id, set(latest.values()))):
        latest = {trial_id: later.get(last, last) for trial_id, last in latest.items()}
    return latest


def _standing(session: Session, ids: set[int]) -> dict[int, str]:
    """Those of the trials that are open, or have a result that counts, with that in words."""
    finished = facts.of_trials(session, ids)
    counts = session.problem.judge(finished.x, finished.outputs).usable & ~(finished.failed | finished.retracted)
    waiting = queue.OPEN.fetch(session.connection, session.row.id, ids)
    return dict.fromkeys(waiting, "has no result yet") | dict.fromkeys(finished.ids[counts].tolist(), "has finished")


def _already_retracted(found: list[Record]) -> list[str]:
    by_reason: defaultdict[str, list[int]] = defaultdict(list)
    for result in found:
        if result["retracted"] is not None:
            by_reason[result["retracted"]].append(result["id"])
    notes = []
    for reason, ids in by_reason.items():
        which = f"Trial {ids[0]} was" if len(ids) == 1 else f"Trial {ids[0]} and {len(ids) - 1} more were"
        notes.append(f'{which} already retracted, with the reason "{reason.removesuffix(".")}".')
    return _at_most(notes, "more reasons were given for others")


def _at_most(notes: list[str], rest: str) -> list[str]:
    return notes if len(notes) <= NOTES else [*notes[: NOTES - 1], f"{len(notes) - NOTES + 1} {rest}."]


def _results(session: Session, ids: list[int]) -> list[Record]:
    found = RESULTS.fetch(session.connection, session.row.id, set(ids))
    if lacking := [trial_id for trial_id in ids if trial_id not in found]:
        raise Invalid(f"ids: trial {lacking[0]} has no result. Give ids of finished trials. Nothing was changed.")
    return [found[trial_id] for trial_id in dict.fromkeys(ids)]


def _set_retracted(session: Session, found: list[Record], reason: str | None) -> list[int]:
    if ids := [result["id"] for result in found]:
        _SET_RETRACTED.run(session.connection, session.row.id, ids, retracted=reason)
        session.row.rebuilt_at = session.row.evaluations
        queue.drop_proposals(session)
        restart_search(session)
        if reason is None:
            versions.find_anew(session)
        rebuild(session)
    return ids
