"""Whether a definition describes a session that already exists."""

from typing import Any

from ude3.problem.definition import Definition
from ude3.sessions.errors import Conflict

PROBLEM = {"variables", "objective", "constraints"}


def check_same_problem(stored: Definition, given: Definition) -> None:
    """The problem must be the same in full. Other settings must agree only where the newcomer gives them."""
    fields = (PROBLEM | given.model_fields_set) - {"name", "budget"}
    theirs, ours = stored.model_dump(include=fields), given.model_dump(include=fields)
    if "algorithm" in ours:
        ours["algorithm"] = {key: value for key, value in ours["algorithm"].items() if value not in (None, "auto")}
    for field, value in ours.items():
        if value is not None and (difference := _difference(field, theirs[field], value)):
            raise Conflict(
                f"The session {stored.name!r} exists with another definition: {difference}. Send the same "
                "definition to join it. For a new problem choose another name; `ude3 export` and `ude3 import` "
                "carry the results over."
            )


def _difference(place: str, stored: Any, given: Any) -> str | None:
    if stored == given:
        return None
    if isinstance(stored, dict) and isinstance(given, dict):
        parts = [(f"{place}.{key}", stored[key], value) for key, value in given.items()]
        if "name" in given and stored["name"] == given["name"] and (inner := _first(parts)):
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
