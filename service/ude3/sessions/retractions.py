"""Changing which results count, and simulating their designs again. It ends in a rebuild."""

from collections import defaultdict

from sqlalchemy import select, update

from ude3.sessions import facts, queue, versions
from ude3.sessions.errors import Invalid
from ude3.sessions.rebuild import rebuild, restart_search
from ude3.sessions.requests import Retract
from ude3.sessions.results import RESULTS
from ude3.sessions.session import Session
from ude3.storage.statements import ByIds, Record
from ude3.storage.tables import results

NOTES = 5  # of each kind

_SET_RETRACTED = ByIds(update(results), results, sets=["retracted"])
_OF_DESIGNS = ByIds(select(results.c.id, results.c.design), results, key="design")


def retract(session: Session, request: Retract) -> tuple[list[int], list[int], list[str]]:
    """Returns the ids that were not retracted yet, those of the new trials, and notes on what was not done."""
    found = _results(session, request.ids)
    due, remarks = _plan_reruns(session, found) if request.rerun else ([], [])
    designs = [session.codec.widened(result["x"]) for result in due]
    for result, is_allowed in zip(due, queue.are_allowed(session, designs), strict=True):
        if not is_allowed:
            raise Invalid(
                f"rerun: the definition no longer allows the design of trial {result['id']}. Retract that one "
                "without rerun. Nothing was changed."
            )
    counting = [result for result in found if result["retracted"] is None]
    changed = _set_retracted(session, counting, request.reason or "No reason was given.")
    notes = _already_retracted(found) + _at_most(remarks, "more designs are not queued again either")
    if not designs:
        return changed, [], notes
    queue.drop_proposals(session)  # the search may have proposed the same designs since they were retracted
    session.row.budget += len(designs)
    return changed, queue.enqueue(session, designs), notes


def restore(session: Session, ids: list[int]) -> list[int]:
    return _set_retracted(session, [each for each in _results(session, ids) if each["retracted"] is not None], None)


def _plan_reruns(session: Session, found: list[Record]) -> tuple[list[Record], list[str]]:
    """The results whose designs are to be queued, and for each of the others a sentence on why not.

    One rerun serves all results of a design. Under noise each is a sample, and has a rerun of its own.
    """
    is_noisy = session.problem.definition.noisy
    running, finished = _open_by_design(session), _finished_by_design(session, found)
    due: list[Record] = []
    remarks: list[str] = []
    firsts: dict[int, int] = {}
    for result in found:
        own, design = result["id"], result["design"]
        # A result from before this retraction is no rerun: it may well have the same fault.
        pools = [running[design], finished[design]] if result["retracted"] else [] if is_noisy else [running[design]]
        if later := [(other, pool) for pool in pools for other in pool if other > own]:
            other, pool = later[0]
            remarks.append(f"The rerun of trial {own} is already trial {other}, which {pool[other]}.")
            if is_noisy:
                del pool[other]
        elif not is_noisy and firsts.setdefault(design, own) != own:
            remarks.append(f"Trial {own} has the design of trial {firsts[design]}, so one rerun serves both.")
        else:
            due.append(result)
    return due, remarks


def _open_by_design(session: Session) -> defaultdict[int, dict[int, str]]:
    """For each design's key, its open trials and their states in words."""
    rows = queue.promised(session)  # a proposal that nobody has seen may yet be dropped, so it is no rerun
    keys = session.codec.design_keys([x for _, x, _ in rows]).tolist()
    trials: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for key, (trial_id, _, is_running) in zip(keys, rows, strict=True):
        trials[key][trial_id] = "is running" if is_running else "is waiting"
    return trials


def _finished_by_design(session: Session, found: list[Record]) -> defaultdict[int, dict[int, str]]:
    """The same for the results that will still count, of the designs that are retracted already."""
    designs = {result["design"] for result in found if result["retracted"]}
    keys = dict(_OF_DESIGNS.rows(session.connection, session.row.id, designs))
    others = facts.of_trials(session, keys.keys() - {result["id"] for result in found})
    counts = session.problem.judge(others.x, others.outputs).usable & ~(others.failed | others.retracted)
    trials: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for trial_id in others.ids[counts].tolist():
        trials[keys[trial_id]][trial_id] = "has finished"
    return trials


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
