"""Moving one limit, as a revision."""

import json
from typing import Any

from ude3.insight import views
from ude3.insight.analysis.replies import Side
from ude3.insight.inspection import View
from ude3.insight.inspection.overview import headline
from ude3.problem.criteria import constraint_from_text
from ude3.problem.definition import Definition
from ude3.sessions.errors import Invalid
from ude3.sessions.operations import Sessions
from ude3.sessions.session import Session

_SIGNS = {"min": ">=", "max": "<=", "equals": "=="}


def movable(session: Session) -> list[View]:
    """Each side of each constraint, and then of each range."""
    definition = session.problem.definition
    groups = ((definition.constraints, tuple(_SIGNS)), (definition.variables, ("low", "high")))
    return [
        {"name": each.name, "side": side, "limit": getattr(each, side)}
        for items, sides in groups
        for each in items
        for side in sides
        if getattr(each, side) is not None
    ]


def what_if(sessions: Sessions, session_name: str, name: str, side: Side, limit: float) -> View:
    """A dry run. Sending its `body` as a revision applies it: as text, since a browser reorders keys such as "10"."""
    with sessions.read(session_name) as session:
        problem, revision, best = session.problem, session.row.revision, views.best(session)
    fields = _moved(problem.definition, name, side, limit)
    revised = sessions.revise(session_name, fields, dry_run=True, expect=revision)
    bests = {"now": headline(problem, best), "best": headline(problem, revised["best"])}
    return {**revised, **bests, "body": json.dumps(fields)}


def _moved(definition: Definition, name: str, side: Side, limit: float) -> dict[str, Any]:
    field = "constraints" if side in _SIGNS else "variables"
    items = definition.model_dump(exclude_none=True, include={field})[field]
    item = next((each for each in items if each["name"] == name and side in each), None)
    if item is None:
        raise Invalid("The definition has no such limit. It may have been revised; reload the page.")
    if item[side] != limit and _is_named_by_its_text(item):  # or "stress <= 200" would have a limit of 220
        item["name"] = f"{item['formula']} {_SIGNS[side]} {repr(limit).removesuffix('.0')}"
    item[side] = limit
    return {field: items}


def _is_named_by_its_text(item: dict[str, Any]) -> bool:
    try:
        return "formula" in item and constraint_from_text(item["name"])["formula"] == item["formula"]
    except ValueError:
        return False
