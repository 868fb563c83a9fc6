"""Whether a definition describes a session that already exists."""

from typing import Any

from ude3.problem.definition import Definition
from ude3.problem.grids import without_round_off
from ude3.sessions.errors import Conflict
from ude3.sessions.revisions import earlier_definitions
from ude3.sessions.session import Session

PROBLEM = {"variables", "objective", "objectives", "constraints"}


def check_same_problem(session: Session, given: Definition) -> None:
    """The definition of an earlier revision joins too, so that workers which start late need no new script."""
    difference = _disagreement(session.problem.definition, given)
    if difference and all(_disagreement(earlier, given) for earlier in earlier_definitions(session)):
        raise Conflict(
            f"The session {session.row.name!r} exists with another definition: {difference}. Send the same "
            "definition to join it. To change the session and keep its results, use `ude3 revise` or "
            "`session.revise()`; for a new problem, choose another name."
        )


def _disagreement(stored: Definition, given: Definition) -> str | None:
    """The problem must be the same in full. Other settings must agree only where the newcomer gives them."""
    fields = (PROBLEM | given.model_fields_set) - {"name", "budget"}
    given = given.model_copy(update={"variables": without_round_off(stored, given)})  # as a revision stored them
    theirs, ours = (
        each.model_dump(include=fields, exclude={"variables": {"__all__": {"was"}}}) for each in (stored, given)
    )
    if "algorithm" in ours:
        wanted = {key: value for key, value in ours["algorithm"].items() if value not in (None, "auto")}
        ours["algorithm"] = theirs["algorithm"] | wanted
    if given.seed is None:
        ours["seed"] = theirs.get("seed")
    return _first([(field, theirs.get(field), ours.get(field)) for field in Definition.model_fields])


def _difference(place: str, stored: Any, given: Any) -> str | None:
    if stored == given:
        return None
    if isinstance(stored, dict) and isinstance(given, dict):
        parts = [(f"{place}.{key}", stored.get(key), given.get(key)) for key in {**given, **stored}]
        if "name" in given and stored.get("name") == given["name"] and (inner := _first(parts)):
            return f"{inner} (in {given['name']!r})"
    elif isinstance(stored, list) and isinstance(given, list):
        if len(stored) != len(given):
            return f"{place} has {len(stored)} entries there and {len(given)} here"
        parts = [(f"{place}[{index}]", *pair) for index, pair in enumerate(zip(stored, given, strict=True))]
    else:
        return f"{place} is {stored!r:.200} there and {given!r:.200} here"
    return _first(parts)


def _first(parts: list[tuple[str, Any, Any]]) -> str | None:
    return next(filter(None, (_difference(*part) for part in parts)), None)
