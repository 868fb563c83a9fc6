"""A design variable, as users write it."""

from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from ude3.problem import limits
from ude3.problem.validation import Flag, Label, Number, Strict, if_used, quote, suggest

OFF_STEP = 1e-6  # of a step: so 0.1 + 0.2 is on steps of 0.1


def _refuse_other_kinds(choices: Any) -> Any:
    if isinstance(choices, list) and not all(isinstance(label, str) for label in choices):
        raise ValueError('each choice is a text, such as "steel" or "1"; numbers that have an order go in values')
    return choices


Bound = Annotated[Number, Field(ge=-limits.BOUND, le=limits.BOUND)]
Setting = Annotated[
    Annotated[Number, Tag("number")] | Annotated[Label, Tag("label")],
    Discriminator(lambda value: "label" if isinstance(value, str) else "number"),
]
Design = Annotated[list[Setting], Field(max_length=limits.VARIABLES, fail_fast=True)]
Params = Annotated[dict[str, Setting], Field(max_length=limits.VARIABLES)]
AnyDesign = Annotated[
    Annotated[Params, Tag("by name")] | Annotated[Design, Tag("in order")],
    Discriminator(lambda design: "in order" if isinstance(design, list) else "by name"),
]
Properties = Annotated[dict[Label, Bound], Field(max_length=limits.PROPERTIES)]
Choices = Annotated[
    Annotated[list[Label], Field(min_length=1, max_length=limits.CHOICES, fail_fast=True), Tag("in order")]
    | Annotated[dict[Label, Properties], Field(min_length=1, max_length=limits.CHOICES), Tag("by name")],
    Discriminator(lambda choices: "by name" if isinstance(choices, dict) else "in order"),
    BeforeValidator(_refuse_other_kinds),
]


class Variable(Strict):
    """A range (`low` and `high`, equal to fix it), a list of `values`, or named `choices`."""

    name: Label
    low: Bound | None = None
    high: Bound | None = None
    log: Flag = Field(False, description="Search in the logarithm, for a range of several decades")
    integer: Flag = False
    values: Annotated[list[Bound], Field(min_length=1, max_length=limits.LISTED_VALUES, fail_fast=True)] | None = None
    step: Annotated[Bound, Field(gt=0)] | None = if_used(description="Only low, low + step and so on are handed out")
    choices: Choices | None = if_used(description="Labels with no order, each with its properties if it has any")
    was: Setting | None = if_used(description="For a variable that a revision adds: its value in earlier results")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.choices is None and self.values is None:
            self._check_range()
        elif self.low is not None or self.high is not None or self.log or self.integer or self.step:
            listed = "values" if self.choices is None else "choices"
            raise ValueError(f"{self.name!r} lists its {listed}, so leave out low, high, step, log and integer")
        elif self.values is not None and self.choices is not None:
            raise ValueError(f"{self.name!r} has both values and choices; keep one")
        elif len(set(options := self.values or self.labels)) < len(options):
            raise ValueError(f"{self.name!r} lists a value twice; remove one")
        self._check_properties()
        if self.was is not None and isinstance(self.was, str) != bool(self.choices):
            raise ValueError(f"{self.name!r} needs {'a label' if self.choices else 'a number'} for was")
        return self

    def _check_range(self) -> None:
        if self.low is None or self.high is None:
            raise ValueError(f"{self.name!r} needs both low and high, or a list of values or of choices")
        if self.low > self.high:
            raise ValueError(f"{self.name!r} has low {self.low} above high {self.high}; swap them")
        if self.log and self.low <= 0:
            raise ValueError(f"{self.name!r} is on a log scale, so low must be above 0")
        if self.integer and not (_is_whole(self.low) and _is_whole(self.high)):
            raise ValueError(f"{self.name!r} is an integer, so low and high must be whole numbers within 2^52")
        if self.step and self.integer and not _is_whole(self.step):
            raise ValueError(f"{self.name!r} is an integer, so its step must be a whole number")
        if self.step and max(abs(self.low), abs(self.high)) > limits.STEPS * self.step:
            raise ValueError(f"{self.name!r} has a step too fine to tell its values apart; widen it, or leave it out")

    def _check_properties(self) -> None:
        if isinstance(self.choices, dict):
            for name in {name for properties in self.choices.values() for name in properties}:
                if lacking := [label for label, properties in self.choices.items() if name not in properties]:
                    raise ValueError(f"{self.name!r}: {lacking[0]!r} lacks {name!r}; give each choice every property")

    @property
    def labels(self) -> list[str]:
        return list(self.choices or ())

    @property
    def properties(self) -> dict[str, list[float]]:
        """Each property's value under each choice."""
        rows = list(self.choices.values()) if isinstance(self.choices, dict) else [{}]
        return {name: [row[name] for row in rows] for name in rows[0]}

    @property
    def whole(self) -> bool:
        """Whether it is handed out as an integer."""
        if self.step and self.low is not None and self.high is not None:
            return _is_whole(self.step) and _is_whole(self.low) and abs(self.high) <= limits.WHOLE_BOUND
        return self.integer or (self.values is not None and all(map(_is_whole, self.values)))

    @property
    def only_value(self) -> float | str | None:
        """Its value, if it is fixed."""
        options: list[Any] = self.values or self.labels or list({self.low, self.high})
        return options[0] if len(options) == 1 else None

    def objection(self, value: float | str) -> str | None:
        """Why this variable cannot have that value."""
        if self.choices:
            if not isinstance(value, str):
                return f"is not a label; write it as text, such as {quote(self.labels[0])}"
            return None if value in self.choices else f"is not one of its choices; {suggest(value, self.choices)}"
        if isinstance(value, str):
            return "is text; give a number, written without quotes"
        if self.low is None or self.high is None:
            return None if value in (self.values or ()) else "is not one of its listed values"
        if not self.low <= value <= self.high:
            return f"is outside its bounds [{self.low}, {self.high}]"
        if self.step and abs((steps := (value - self.low) / self.step) - round(steps)) > OFF_STEP:
            nearest = Decimal(repr(self.low)) + round(steps) * Decimal(repr(self.step))
            return f"is not on its steps of {self.step}; the nearest is {nearest}"
        return "is not a whole number" if self.integer and not _is_whole(value) else None


def _is_whole(value: float) -> bool:
    return float(value).is_integer() and abs(value) <= limits.WHOLE_BOUND
