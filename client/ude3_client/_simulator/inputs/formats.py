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
    """Refuse a placeholder that cannot write some design, and return warnings about those that may be misread."""
    formulas = [each for each in placeholders if each.formula]
    samples = [designs.values(rounding.settle(each)) for each in designs.samples()] if formulas else []
    for placeholder in placeholders:
        if placeholder.formula is None:
            _check_name(placeholder, designs.owners[placeholder.name], designs)
        else:
            _check_formula(placeholder, samples, designs)
    warnings = [
        *_coarse_variables(designs, rounding),
        *(_coarse_property(each, designs) for each in placeholders if each.formula is None),
        *(_coarse_formula(each, samples) for each in formulas),
        *(_undefined(each, samples) for each in formulas),
        *_fields_without_points(placeholders, designs),
    ]
    return list(filter(None, warnings))


def writes_reals(placeholder: Placeholder, designs: Designs) -> bool:
    return placeholder.gives_reals or placeholder.name in designs.reals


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


def _check_formula(placeholder: Placeholder, samples: list[Params], designs: Designs) -> None:
    """A formula that is undefined for some designs fails only those."""
    if name := next((each for each in placeholder.names if designs.is_label(each)), None):
        raise InvalidRequest(f"{placeholder} reckons with the label {name}; use a property, as in {name}.density")
    defined = [values for values in samples if not math.isnan(float(placeholder.value(values)))]
    for values in defined or samples:
        _fill(placeholder, values)
    if defined and placeholder.format.spec:
        for direction in (1, -1):
            _fill(placeholder, _extreme(placeholder, defined, designs, direction))


def _extreme(placeholder: Placeholder, samples: list[Params], designs: Designs, direction: int) -> Params:
    """Samples miss the one corner where a long formula peaks. From the best, move each variable to its better end."""

    def height(values: Params) -> float:
        return direction * float(placeholder.value(values))

    best = max(samples, key=height)
    for variable in map(designs.owners.__getitem__, placeholder.names):
        for end in variable.ends():
            moved = best | designs.values({variable.name: end})
            if height(moved) > height(best) and not designs.breach({name: moved[name] for name in designs.variables}):
                best = moved
    return best


def _undefined(placeholder: Placeholder, samples: list[Params]) -> str | None:
    for values in samples:
        try:
            placeholder.fill(values)
        except ValueError as misfit:
            return f"{misfit}. Their trials would fail."
    return None


def _fields_without_points(placeholders: Sequence[Placeholder], designs: Designs) -> Iterator[str]:
    """Fortran reads 4 in a real's field as 0.004 and says nothing, so ask wherever an integer may not be meant."""
    rounded = [each for each in placeholders if each.format.is_field_without_point and writes_reals(each, designs)]
    whole = [each for each in placeholders if each.format.is_open_field and _is_integer_by_chance(each, designs)]
    for first, *others in filter(None, (rounded, whole)):
        spec, too = first.format.spec, f" So do {len(others)} more fields." if others else ""
        real, integer = first.with_spec(first.format.with_point), first.with_spec(f"{spec.rstrip('gGn')}d")
        cure = f", and otherwise {integer}" if first.format.is_open_field else ""
        yield f"{first} writes no decimal point. If the simulator reads a real there, write {real}{cure}.{too}"


def _is_integer_by_chance(placeholder: Placeholder, designs: Designs) -> bool:
    if writes_reals(placeholder, designs) or designs.is_label(placeholder.name):
        return False
    divides = placeholder.formula and any(step.value == "/" for step in placeholder.formula.steps)
    return bool(divides) or not all(designs.owners[name].is_declared_integer for name in placeholder.names)


def _coarse_property(placeholder: Placeholder, designs: Designs) -> str | None:
    for label, row in (designs.owners[placeholder.name].properties or {}).items():
        value = row.get(placeholder.name)
        if value and not math.isclose(placeholder.format.read_back(value), value, rel_tol=0.5 / MOST_GRID_VALUES):
            return f"{placeholder} writes the {value:g} of {label} as {placeholder.fill(row).strip()}; {_MORE_DIGITS}."
    return None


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
