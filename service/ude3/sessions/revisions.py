"""Changing the question. It ends in a rebuild."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import insert, select

from ude3.problem import grids, limits, revision
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem
from ude3.sessions import facts, queue, repeats
from ude3.sessions.codec import Codec
from ude3.sessions.errors import Invalid
from ude3.sessions.rebuild import Counts, rebuild, restart_search
from ude3.sessions.session import Session
from ude3.storage.tables import revisions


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
    _refuse_shifted_steps(session, old.definition)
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
    """The latest first."""
    column = revisions.c
    query = select(column.definition).where(column.session_id == session.row.id, column.number < session.row.revision)
    query = query.order_by(column.number.desc())
    return [Definition.model_validate(json.loads(stored)) for stored in session.connection.scalars(query)]


def _refuse_shifted_steps(session: Session, present: Definition) -> None:
    """The session has its new problem already. With no design at stake, the steps are free to move."""
    new = session.problem.definition
    was_fixed = {each.name for each in present.variables if each.only_value is not None}
    looks_back = any(each.step and each.name in was_fixed for each in new.variables)
    for shift in grids.shifts([present, *(earlier_definitions(session) if looks_back else ())], new):
        promised = session.codec.designs(queue.promised(session))
        if shift.strands(promised) or any(shift.strands(page.x) for page in facts.pages(session)):
            raise Invalid(f"{shift}. Nothing was changed.")


def _form(problem: Problem) -> tuple[object, ...]:
    """All that a worker which goes by position relies on."""
    return problem.variable_names, problem.formulas.told, problem.task.objectives
