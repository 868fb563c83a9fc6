"""Tries every placeholder on the designs that may come, so that no trial is lost to a format."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.inputs.designs import Designs, Params, Variable
from ude3_client._simulator.inputs.rounding import MOST_GRID_VALUES, Rounding
from ude3_client._simulator.inputs.template import Placeholder

_AS_GOOD_AS_EXACT = 1e-6
_MORE_DIGITS = "give it more digits"


def check_formats(designs: Designs, placeholders: Sequence[Placeholder], rounding: Rounding) -> list[str]:
    """Refuse a placeholder that cannot write some design, and return warnings about those that round coarsely."""
    owners = {name: each for each in designs.variables.values() for name in _names(each)}
    formulas = [each for each in placeholders if each.formula]
    samples = [designs.values(rounding.settle(each)) for each in designs.samples()] if formulas else []
    for placeholder in placeholders:
        if placeholder.formula is None:
            _check_name(placeholder, owners[placeholder.name], designs)
        else:
            _check_formula(placeholder, samples, {name for name, each in designs.variables.items() if each.is_choice})
    warnings = list(_coarse_variables(designs, rounding))
    return warnings + [warning for each in formulas if (warning := _coarse_formula(each, samples))]


def _names(variable: Variable) -> list[str]:
    return [variable.name, *next(iter((variable.properties or {}).values()), ())]


def _fill(placeholder: Placeholder, values: Params) -> str:
    try:
        return placeholder.fill(values)
    except ValueError as misfit:
        raise InvalidRequest(str(misfit)) from None


def _check_name(placeholder: Placeholder, variable: Variable, designs: Designs) -> None:
    examples = [designs.values({variable.name: example}) for example in variable.examples()]
    texts = [_fill(placeholder, values).strip() for values in examples]
    for values, text in zip(examples, texts, strict=True):
        value = values[placeholder.name]
        if isinstance(value, str):
            is_lost = text != value.strip() and "." in placeholder.format.spec
        elif variable.is_range or variable.is_choice:
            is_extreme = variable.is_choice or value in (variable.low, variable.high)
            is_lost = is_extreme and value != 0 and placeholder.format.read_back(value) == 0
        else:  # rounded, it would be none of the variable's values
            is_lost = not math.isclose(placeholder.format.read_back(value), value, rel_tol=_AS_GOOD_AS_EXACT)
        if is_lost:
            raise InvalidRequest(f"{placeholder} would write {value} as {text}; {_MORE_DIGITS}")


def _check_formula(placeholder: Placeholder, samples: list[Params], choices: set[str]) -> None:
    """A formula that is undefined for some designs fails only those."""
    if labels := choices.intersection(placeholder.names):
        name = labels.pop()
        raise InvalidRequest(f"{placeholder} reckons with the label {name}; use a property, as in {name}.density")
    for values in [values for values in samples if not math.isnan(float(placeholder.value(values)))] or samples:
        _fill(placeholder, values)


def _coarse_variables(designs: Designs, rounding: Rounding) -> Iterator[str]:
    for name, grid in rounding.grids.items():
        variable, placeholder = designs.variables[name], rounding.coarsest(name)
        if not grid:
            raise InvalidRequest(
                f"{placeholder} can write no value from {variable.low:g} to {variable.high:g}; {_MORE_DIGITS}"
            )
        yield (
            f"{placeholder} leaves {name} only {len(grid)} value{'s' * (len(grid) > 1)} from {variable.low:g} to "
            f"{variable.high:g}, so no other is simulated. If that is too few, {_MORE_DIGITS}."
        )


def _coarse_formula(placeholder: Placeholder, samples: list[Params]) -> str | None:
    """What a formula over several variables rounds cannot be carried back to them."""
    values, error = [], 0.0
    for sample in samples:
        with suppress(ValueError):
            if not math.isnan(value := float(placeholder.value(sample))):
                error = max(error, abs(placeholder.format.read_back(value) - value))
                values.append(value)
    if not values or error <= max(max(values) - min(values), 1e-6 * max(map(abs, values))) / MOST_GRID_VALUES / 2:
        return None
    return f"{placeholder} is rounded by up to {error:.2g}, which the stored designs cannot show; {_MORE_DIGITS}."
