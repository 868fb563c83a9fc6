"""Changing the question, or which results count. Both end in a rebuild."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import insert, select, update

from ude3.problem import limits, revision
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem
from ude3.sessions import queue, repeats, versions
from ude3.sessions.codec import Codec
from ude3.sessions.errors import Invalid
from ude3.sessions.rebuild import Counts, rebuild, restart_search
from ude3.sessions.requests import Retract
from ude3.sessions.results import RESULTS
from ude3.sessions.session import Session
from ude3.storage.statements import ByIds, Record
from ude3.storage.tables import results, revisions

_SET_RETRACTED = ByIds(update(results), results, sets=["retracted"])


@dataclass(frozen=True)
class Draft:
    """A revision that has been checked."""

    problem: Problem
    changes: list[str]


def draft(session: Session, fields: Mapping[str, Any]) -> Draft:
    present = session.problem.definition
    try:
        new = revision.revised(present, session.row.budget, fields)
    except ValueError as fault:
        raise Invalid(f"{fault}. Nothing was changed.") from None
    changes = revision.changes(present, new)
    if changes and session.row.revision >= limits.REVISIONS:
        raise Invalid(f"A session takes {limits.REVISIONS} revisions at most. Import its results into a new one.")
    return Draft(Problem(new), changes)


def revise(session: Session, draft: Draft, *, dry_run: bool) -> tuple[list[str], Counts]:
    """Returns the changes in words. A dry run changes `session` alone, so that it shows what would be."""
    row, old, new = session.row, session.problem, draft.problem
    changes = draft.changes.copy()
    if new.definition.budget > row.budget:
        changes.append(f"The budget rises from {row.budget} to {new.definition.budget}.")
        row.budget = new.definition.budget
    if not draft.changes:
        return changes, rebuild(session, dry_run=dry_run)

    earlier, session.codec = session.codec, Codec(session.codec.names.with_problem(new), new)
    if dropped := queue.forbidden_enqueued(session):
        changes.append(f"Enqueued trials that are no longer allowed are dropped: {', '.join(map(str, dropped[:50]))}.")
    row.rebuilt_at = row.evaluations
    if not dry_run:
        row.revision += 1
        row.form = row.form if _form(old) == _form(new) else row.revision
        session.adopt(session.codec)
        record(session, changes)
        if not session.codec.has_keys_of(earlier):
            repeats.key_designs(session)
        if revision.concerns_the_search(old.definition, new.definition):
            queue.replace_after_revision(session)
            restart_search(session)
    return changes, rebuild(session, dry_run=dry_run)


def record(session: Session, changes: list[str]) -> None:
    """Stores the session's present definition."""
    row = session.row
    columns = {"session_id": row.id, "number": row.revision, "results": row.evaluations + row.imported}
    definition = session.problem.definition.model_dump(exclude_none=True)
    texts = {"changes": json.dumps(changes), "definition": json.dumps(definition)}
    session.connection.execute(insert(revisions), {**columns, **texts, "created_at": session.now})


def earlier_definitions(session: Session) -> list[Definition]:
    column = revisions.c
    query = select(column.definition).where(column.session_id == session.row.id, column.number < session.row.revision)
    return [Definition.model_validate(json.loads(stored)) for stored in session.connection.scalars(query)]


def retract(session: Session, request: Retract) -> tuple[list[int], list[int]]:
    """Returns the ids that were not retracted yet, and those of the trials that run them again."""
    found = [result for result in _results(session, request.ids) if result["retracted"] is None]
    designs = [session.codec.widened(result["x"]) for result in found] if request.rerun else []
    for result, is_allowed in zip(found, queue.are_allowed(session, designs), strict=False):
        if not is_allowed:
            raise Invalid(
                f"rerun: the definition no longer allows the design of trial {result['id']}. Retract that one "
                "without rerun. Nothing was changed."
            )
    changed = _set_retracted(session, found, request.reason or "No reason was given.")
    session.row.budget += len(designs)
    return changed, queue.enqueue(session, designs) if designs else []


def restore(session: Session, ids: list[int]) -> list[int]:
    return _set_retracted(session, [each for each in _results(session, ids) if each["retracted"] is not None], None)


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


def _form(problem: Problem) -> tuple[object, ...]:
    """All that a worker which goes by position relies on."""
    return problem.variable_names, problem.formulas.told, problem.task.objectives
