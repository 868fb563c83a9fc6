"""Revising a definition: what the new one is, and what has changed, in words."""

from collections.abc import Iterator, Mapping
from itertools import compress
from typing import Any

from ude3.problem.definition import Definition
from ude3.problem.grids import without_round_off
from ude3.problem.presets import resolve
from ude3.problem.problem import Problem
from ude3.problem.rewritten import is_text, limits_the_same, rewritten

SETTINGS = {"stop", "lease_seconds", "max_attempts", "budget"}  # these do not concern the search
Fields = dict[str, Any]


def revised(present: Definition, budget: int, fields: Mapping[str, Any]) -> Definition:
    """Each field replaces that whole field, and null resets it. Raises a ValueError that names the field."""
    given: Fields = dict(fields)
    stored: Fields = {**present.model_dump(exclude_none=True), "budget": budget}
    if "variables" in given:  # perhaps a whole study file, with the name and the budget that it has always had
        given.pop("name", None)
        if isinstance(given.get("budget"), int | float) and 0 < given["budget"] < budget:
            del given["budget"]
    if given.pop("name", None) not in (None, present.name):
        raise ValueError("name: a session keeps its name; leave it out")
    if given.keys() & {"objective", "objectives"}:
        first = stored.pop("objective")
        stored.pop("objectives", None)
        if given.get("objectives") is None:
            given.setdefault("objective", {key: value for key, value in first.items() if key != "worst"})
    if given.get("seed") is None:
        given.pop("seed", None)

    merged = stored | given
    if "variables" in given and "starting_points" not in given:
        merged["starting_points"] = []  # those that still fit are taken over below
    new = Definition.parse(
        {key: value for key, value in merged.items() if value is not None or key not in Definition.model_fields}
    )
    if new.budget < budget:
        raise ValueError(f"budget: it is {budget} and can only grow; give the new total, or a rule under stop")
    _carry_variables(present, new)
    new.variables = without_round_off(present, new)
    if _asks_for_no_other(present, new):
        new.algorithm = present.algorithm
    if "starting_points" not in given:
        new.starting_points = _starts_still_allowed(present, new)
    return resolve(new)


def concerns_the_search(old: Definition, new: Definition) -> bool:
    return old.model_dump(exclude=SETTINGS) != new.model_dump(exclude=SETTINGS)


def changes(old: Definition, new: Definition) -> list[str]:
    """Empty only if the two are the same, but for their budgets."""
    before, after = (each.model_dump(exclude_none=True, exclude={"budget"}) for each in (old, new))
    for fields in (before, after):
        fields["objectives"] = fields.get("objectives") or [fields["objective"]]
        del fields["objective"]
    sentences: list[str] = []
    for kind in ("variable", "objective", "constraint"):
        sentences += _changes_by_name(kind, before.pop(f"{kind}s"), after.pop(f"{kind}s"))
    if before.pop("starting_points") != after.pop("starting_points"):
        sentences.append("The starting points change.")
    sentences += _renamings(before.pop("renamed", {}), after.pop("renamed", {}))
    return [*sentences, *(f"{change}." for change in _differences(before, after))]


def _carry_variables(present: Definition, new: Definition) -> None:
    old, kept = {each.name: each for each in present.variables}, {each.name for each in new.variables}
    if dropped := [name for name in old if name not in kept]:
        raise ValueError(
            f"variables: {dropped[0]!r} is gone, yet the results depend on it; keep it, with low equal to high"
        )
    for index, variable in enumerate(new.variables):
        if (earlier := old.get(variable.name)) is None:
            if variable.was is None:
                raise ValueError(
                    f'variables[{index}]: {variable.name!r} is new, so give "was": the value that it had in the '
                    "results so far"
                )
        elif bool(earlier.choices) != bool(variable.choices):
            raise ValueError(
                f"variables[{index}]: {variable.name!r} cannot change between numbers and choices, since the stored "
                "designs would lose their meaning; start a new session, and import the results"
            )
        elif variable.was is None or earlier.was is None:
            variable.was = earlier.was


def _asks_for_no_other(present: Definition, new: Definition) -> bool:
    """Whether the algorithm that is given would join the present one."""
    wanted = new.algorithm.model_dump(exclude_none=True)
    return all(value in ("auto", getattr(present.algorithm, key)) for key, value in wanted.items())


def _starts_still_allowed(present: Definition, new: Definition) -> list[list[float | str]]:
    problem, names = Problem(new), [each.name for each in present.variables]
    designs: list[list[Any]] = [
        [dict(zip(names, point, strict=True)).get(each.name, each.was) for each in new.variables]
        for point in present.starting_points
    ]
    return list(compress(designs, problem.allows(problem.array(designs))))


def _changes_by_name(kind: str, before: list[Fields], after: list[Fields]) -> Iterator[str]:
    old, new = ({each["name"]: each for each in items} for items in (before, after))
    if kind == "objective" and len(old) == len(new) == 1 and old.keys() != new.keys():
        yield f"The objective changes from {before[0]['name']} to {after[0]['name']} ({_described(after[0])})."
        return
    formerly = rewritten(old, new) if kind == "constraint" else {}
    order = [formerly.get(name, name) for name in new]  # under the old names
    kept = old.keys() & order
    yield from (f"The {kind} {name} is dropped." for name in old if name not in kept)
    for name, item in new.items():
        if name in formerly:
            yield _rewriting(old[formerly[name]], item)
        elif name not in old:
            yield f"The {kind} {name} is added ({_described(item)})."
        elif found := list(_differences(old[name], item)):
            yield f"The {kind} {name}: {'; '.join(found)}."
    if [name for name in old if name in kept] != [name for name in order if name in kept]:
        yield f"The {kind}s are in a new order."
    for name in old.keys() & new.keys():
        labels = [list(items[name].get("choices", ())) for items in (old, new)]
        if old[name] == new[name] and labels[0] != labels[1]:
            yield f"The choices of {name} are in a new order."


def _rewriting(old: Fields, new: Fields) -> str:
    if is_text(old) and is_text(new) and limits_the_same(old, new):
        spelling = {"name": "", "formula": ""}
        if found := list(_differences(old | spelling, new | spelling)):
            return f"The constraint on {new['formula']}: {'; '.join(found)}."
    before, after = (each["name"] if is_text(each) else f"{each['name']} ({_described(each)})" for each in (old, new))
    return f"The constraint {before} becomes {after}."


def _renamings(before: Mapping[str, str], after: Mapping[str, str]) -> Iterator[str]:
    yield from (f"The output {old} is now called {new}." for old, new in after.items() if before.get(old) != new)
    yield from (f"The output {old} is no longer called {new}." for old, new in before.items() if old not in after)


def _differences(old: Fields, new: Fields, place: str = "") -> Iterator[str]:
    for key in {**old, **new}:
        was, now = old.get(key), new.get(key)
        if isinstance(was, dict) and isinstance(now, dict):
            yield from _differences(was, now, f"{place}{key}.")
        elif was is None:
            yield f"{place}{key} is set to {_shown(now)}"
        elif now is None:
            yield f"{place}{key} is dropped"
        elif was != now:
            yield f"{place}{key} changes from {_shown(was)} to {_shown(now)}"


def _described(item: Fields) -> str:
    return ", ".join(f"{key} {_shown(value)}" for key, value in item.items() if key != "name" and value is not False)


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        text = f"({_described(value)})"
    elif isinstance(value, list):
        text = f"[{', '.join(map(_shown, value[:50]))}]"
    else:
        text = (
            str(value).lower() if isinstance(value, bool) else str(value).removesuffix(".0" * isinstance(value, float))
        )
    return text if len(text) <= 200 else f"{text[:200]} ..."
