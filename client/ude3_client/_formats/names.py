"""What the names of a checked definition stand for: a variable, a property, a formula, or else an output."""

from collections.abc import Iterable, Mapping
from typing import Any

from ude3_client._formats.formula import parse

Fields = Mapping[str, Any]


def objectives(definition: Fields) -> list[Fields]:
    return list(definition.get("objectives") or [definition["objective"]])


def design_names(variables: Iterable[Fields]) -> set[str]:
    """The variables, and their choices' properties as `material.density`."""
    names = set()
    for variable in variables:
        names.add(variable["name"])
        if isinstance(choices := variable.get("choices"), Mapping):
            names.update(f"{variable['name']}.{name}" for properties in choices.values() for name in properties)
    return names


def derived(definition: Fields) -> dict[str, str]:
    """The formulas that others may name. One that names itself, as `mass = "2 * mass"` does, means the output."""
    criteria = [*objectives(definition), *definition["constraints"]]
    formulas = {each["name"]: each["formula"] for each in reversed(criteria) if each.get("formula")}
    return {name: text for name, text in formulas.items() if name not in parse(text).names}


def needed_outputs(definition: Fields) -> list[str]:
    """What a simulator must report: the plain objectives and constraints, then the outputs that formulas name."""
    criteria, formulas = [*objectives(definition), *definition["constraints"]], derived(definition)
    plain = [each["name"] for each in criteria if not each.get("formula") and each["name"] not in formulas]
    named = [name for each in criteria if each.get("formula") for name in parse(each["formula"]).names]
    not_outputs = design_names(definition["variables"]) | formulas.keys()
    return list(dict.fromkeys([*plain, *(name for name in named if name not in not_outputs)]))
