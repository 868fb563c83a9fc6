"""Which numbers are reals. A session knows only values, so 4.0 and 4 are told apart by how the study file has them."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ude3_client._formats.formula import Formula
from ude3_client._simulator.inputs.designs import Designs

_REAL_LITERAL = re.compile(r"[0-9]*\.|[0-9]+[eE][-+]?[0-9]")


def real_names(checked: Mapping[str, Any], written: Mapping[str, Any]) -> set[str]:
    """The variables and properties that are reals. `written` is the file's definition, and `checked` the server's."""
    variables = written["variables"]
    fields = variables.values() if isinstance(variables, Mapping) else variables
    names = (each["name"] for each in checked["variables"])
    spelt = (name for pair in zip(names, fields, strict=True) for name in _spelt_as_reals(*pair))
    return {*Designs(checked).reals, *spelt}


def gives_reals(formula: Formula, designs: Designs) -> bool:
    """A formula is of one kind for all designs: `ribs / 2` must not be 2.5 in one deck and 2 in the next."""
    numbers = (step.place for step in formula.steps if step.kind == "number")
    if not designs.reals.isdisjoint(formula.names) or any(_REAL_LITERAL.match(formula.source, at) for at in numbers):
        return True
    if any(map(designs.is_label, formula.names)):
        return False  # a label is no number, as the check of the formats will say
    return any(formula.evaluate(values) % 1 > 0 for values in designs.sampled_values)


def _spelt_as_reals(name: str, fields: Any) -> Iterator[str]:
    if not isinstance(fields, Mapping) or fields.get("integer"):
        return
    numbers = [*fields.get("values", ()), *map(fields.get, ("low", "high", "step"))]
    if any(isinstance(number, float) for number in numbers):
        yield name
    if isinstance(choices := fields.get("choices"), Mapping):
        yield from (f"{name}.{key}" for row in choices.values() for key in row if isinstance(row[key], float))
