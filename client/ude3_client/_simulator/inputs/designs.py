"""The designs that a checked definition allows, as far as templates need to know them."""

import math
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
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
        return cls(name, low, high, bool(fields.get("log")), step, is_whole, (low,) if low == high else ())

    @property
    def is_choice(self) -> bool:
        return self.properties is not None

    @property
    def is_range(self) -> bool:
        """Whether a rounded value is as good as any other."""
        return not (self.options or self.step)

    def typed(self, value: float | str) -> float | str:
        if isinstance(value, str):
            return value
        return int(value) if self.is_whole and _is_whole(value) else float(value)

    def at(self, share: float) -> Any:
        """The allowed value that lies this share of the way from the first to the last."""
        if self.options:
            return self.typed(self.options[min(int(share * len(self.options)), len(self.options) - 1)])
        low, high = self.low, self.high
        value = low ** (1 - share) * high**share if self.log else low * (1 - share) + high * share
        value = min(max(value, low), high)
        if self.step:
            return self._on_step(round((value - self.low) / self.step))
        return round(value) if self.is_whole else value

    def examples(self) -> list[Any]:
        """Values that between them try a format to its limits."""
        if self.options:
            return list(map(self.typed, self.options))
        first = map(self._on_step, range(_MOST_STEPS_TRIED) if self.step else ())
        return list(dict.fromkeys([*map(self.at, (0, 1, _MANY_DIGITS, 1 - _MANY_DIGITS)), *first]))

    def _on_step(self, count: int) -> float | str:
        low, high, step = (Decimal(repr(each)) for each in (self.low, self.high, self.step))
        return self.typed(float(low + min(count, int((high - low) / step)) * step))


class Designs:
    def __init__(self, definition: Mapping[str, Any]) -> None:
        self.variables = {fields["name"]: Variable.of(fields) for fields in definition["variables"]}
        self.names = sorted(design_names(definition["variables"]))
        self._formulas = {name: parse(text) for name, text in derived(definition).items()}
        formulas = [(parse(each["formula"]), each) for each in definition["constraints"] if each.get("formula")]
        self._known = [(formula, limits) for formula, limits in formulas if self._is_known(formula)]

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
        draw = random.Random(0)
        for _ in range(_SAMPLES):
            params = {name: each.at(draw.choice((0, 1, draw.random()))) for name, each in self.variables.items()}
            if not self.breach(params):
                yield params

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


def _properties(variable: str, choices: Any) -> dict[str, dict[str, float]]:
    """A property that is whole under every choice is an integer, as a list of whole `values` is."""
    table = choices if isinstance(choices, Mapping) else {label: {} for label in choices}
    whole = {name: all(_is_whole(row[name]) for row in table.values()) for name in next(iter(table.values()))}
    return {
        label: {f"{variable}.{name}": int(value) if whole[name] else float(value) for name, value in row.items()}
        for label, row in table.items()
    }
