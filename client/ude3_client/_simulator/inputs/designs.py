"""The designs that a checked definition allows, as far as templates need to know them."""

import math
import random
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from ude3_client._formats.formula import Formula, parse
from ude3_client._formats.names import derived, design_names

Params = dict[str, float | str]
_MOST_STEPS_TRIED = 500
_SAMPLES = 200
_MANY_DIGITS = 1 / 7.123456789


@dataclass(frozen=True)
class Variable:
    name: str
    low: float = 0.0
    high: float = 0.0
    log: bool = False
    step: float | None = None
    is_whole: bool = False
    options: tuple[float | str, ...] = ()  # its listed values in order, its labels, or its one fixed value
    properties: Mapping[str, Mapping[str, float]] | None = None  # by label, then by `material.density`
    is_real: bool = False  # written as one, even where its value is whole
    is_declared_integer: bool = False

    @classmethod
    def of(cls, fields: Mapping[str, Any]) -> "Variable":
        name = fields["name"]
        if choices := fields.get("choices"):
            return cls(name, options=tuple(choices), properties=_properties(name, choices))
        if values := sorted(fields.get("values") or ()):
            is_whole = all(map(_is_whole, values))
            return cls(name, values[0], values[-1], is_whole=is_whole, options=tuple(values))
        low, high, step = float(fields["low"]), float(fields["high"]), fields.get("step")
        is_whole = _is_whole(low) and _is_whole(step) if step else bool(fields.get("integer"))
        options, is_integer = (low,) if low == high else (), bool(fields.get("integer"))
        return cls(name, low, high, bool(fields.get("log")), step, is_whole, options, is_declared_integer=is_integer)

    def with_reals(self, reals: Collection[str]) -> "Variable":
        properties = self.properties and {
            label: {name: _typed(value, name in reals) for name, value in row.items()}
            for label, row in self.properties.items()
        }
        return replace(self, properties=properties, is_real=self.name in reals)

    @property
    def names(self) -> list[str]:
        """Its own, and those of its properties."""
        return [self.name, *next(iter((self.properties or {}).values()), ())]

    @property
    def fractional(self) -> set[str]:
        """Those of its names that have a value which is not whole."""
        if self.properties is None:
            return set() if self.is_whole else {self.name}
        return {name for row in self.properties.values() for name, value in row.items() if not _is_whole(value)}

    @property
    def is_choice(self) -> bool:
        return self.properties is not None

    @property
    def is_range(self) -> bool:
        """Whether a rounded value is as good as any other."""
        return not (self.options or self.step)

    def typed(self, value: float | str) -> float | str:
        return value if isinstance(value, str) else _typed(value, self.is_real)

    def at(self, share: float) -> Any:
        """The allowed value that lies this share of the way from the first to the last."""
        if self.options:
            return self.typed(self.options[min(int(share * len(self.options)), len(self.options) - 1)])
        low, high = self.low, self.high
        value = low ** (1 - share) * high**share if self.log else low * (1 - share) + high * share
        value = min(max(value, low), high)
        if self.step:
            return self._on_step(round((value - self.low) / self.step))
        return self.typed(round(value) if self.is_whole else value)

    def examples(self) -> list[Any]:
        """Values that between them try a format to its limits."""
        if self.options:
            return list(map(self.typed, self.options))
        examples = list(map(self.at, (0, 1, _MANY_DIGITS, 1 - _MANY_DIGITS)))
        if self.step:  # its longest numbers are near an end
            last = round((self.high - self.low) / self.step)
            counts = range(min(last + 1, _MOST_STEPS_TRIED))
            examples += map(self._on_step, [*counts, *(last - count for count in counts)])
        return list(dict.fromkeys(examples))

    def ends(self) -> list[Any]:
        """Its bounds, or all its labels."""
        return list(self.options) if self.is_choice else [self.at(0), self.at(1)]

    def _on_step(self, count: int) -> float | str:
        low, high, step = (Decimal(repr(each)) for each in (self.low, self.high, self.step))
        return self.typed(float(low + min(count, int((high - low) / step)) * step))


class Designs:
    """`reals` are the names that are written as reals. By default, those whose values are not all whole."""

    def __init__(self, definition: Mapping[str, Any], reals: Collection[str] | None = None) -> None:
        variables = list(map(Variable.of, definition["variables"]))
        self.reals = {name for each in variables for name in each.fractional} if reals is None else set(reals)
        self.variables = {each.name: each.with_reals(self.reals) for each in variables}
        self.owners = {name: each for each in self.variables.values() for name in each.names}
        self.names = sorted(design_names(definition["variables"]))
        self._formulas = {name: parse(text) for name, text in derived(definition).items()}
        formulas = [(parse(each["formula"]), each) for each in definition["constraints"] if each.get("formula")]
        self._known = [(formula, limits) for formula, limits in formulas if self._is_known(formula)]

    def is_label(self, name: str) -> bool:
        return name in self.variables and self.variables[name].is_choice

    def typed(self, params: Mapping[str, float | str]) -> Params:
        return {name: variable.typed(params[name]) for name, variable in self.variables.items()}

    def values(self, params: Mapping[str, float | str]) -> Params:
        """All that a placeholder can name: the variables, and the properties of their choices."""
        values = dict(params)
        for name, value in params.items():
            if properties := self.variables[name].properties:
                values |= properties[str(value)]
        return values

    def breach(self, params: Mapping[str, float | str]) -> float:
        """By how much the design breaks the known constraints, in all."""
        values, total = self.values(params) if self._known else {}, 0.0
        for formula, limits in self._known:
            value, tolerance = self._evaluate(formula, values), limits.get("tolerance") or 0
            low, high = (limits.get("equals") if limits.get(key) is None else limits[key] for key in ("min", "max"))
            if math.isnan(value):
                return math.inf
            total += 0 if low is None else max(low - tolerance - value, 0)
            total += 0 if high is None else max(value - high - tolerance, 0)
        return total

    def cannot_express(self, others: "Designs") -> list[str]:
        """Why templates that were checked against these designs must not be filled with the others."""
        reasons = [f"the study file has no variable {name}" for name in others.variables if name not in self.variables]
        for name, own in self.variables.items():
            if (other := others.variables.get(name)) is None or other.is_choice != own.is_choice:
                reasons.append(f"the session has no such variable as the study file's {name}")
            for label, properties in ((other and other.properties) or {}).items():
                if (own.properties or {}).get(label) != properties:
                    reasons.append(f"the study file lacks the choice {label!r} of {name}, or gives it other properties")
        return reasons

    def middle(self) -> Params:
        return {name: variable.at(0.5) for name, variable in self.variables.items()}

    def samples(self) -> Iterator[Params]:
        """The same spread of allowed designs every time, with many on the bounds."""
        return (params for params in self._spread() if not self.breach(params))

    @cached_property
    def sampled_values(self) -> list[Params]:
        """The values of the samples. If the known constraints allow none of them, they are passed over."""
        return list(map(self.values, list(self.samples()) or self._spread()))

    def _spread(self) -> Iterator[Params]:
        draw = random.Random(0)
        for _ in range(_SAMPLES):
            yield {name: each.at(draw.choice((0, 1, draw.random()))) for name, each in self.variables.items()}

    def _is_known(self, formula: Formula) -> bool:
        return all(
            name in self.names or (name in self._formulas and self._is_known(self._formulas[name]))
            for name in formula.names
        )

    def _evaluate(self, formula: Formula, values: Params) -> float:
        for name in formula.names:
            if name not in values:
                values[name] = self._evaluate(self._formulas[name], values)
        return float(formula.evaluate(values))


def _is_whole(value: float) -> bool:
    return float(value).is_integer() and abs(value) <= 2**52


def _typed(value: float, is_real: bool) -> float:
    return float(value) if is_real or not _is_whole(value) else int(value)


def _properties(variable: str, choices: Any) -> dict[str, dict[str, float]]:
    table = choices if isinstance(choices, Mapping) else {label: {} for label in choices}
    return {label: {f"{variable}.{name}": value for name, value in row.items()} for label, row in table.items()}
