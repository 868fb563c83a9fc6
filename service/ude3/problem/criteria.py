"""What results are judged by, as users write it: objectives, constraints, and when to stop."""

from datetime import UTC, date, datetime
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from ude3.problem import limits
from ude3.problem.validation import Budget, Label, Number, Strict, Text, if_used
from ude3_client._formats.formula import Formula, parse, parse_comparison

_LIMITS = {"<=": "max", ">=": "min", "==": "equals"}
_MIRRORED_LIMITS = {"<=": "min", ">=": "max", "==": "equals"}


def _parses(text: str) -> str:
    parse(text)
    return text


FormulaText = Annotated[str, AfterValidator(_parses)]


class Objective(Strict):
    name: Label = "objective"
    goal: Literal["minimize", "maximize"] = "minimize"
    formula: FormulaText | None = if_used(description="Of variables, properties and outputs, if it is not simulated")
    worst: Number | None = if_used(description="Among several: the value past which a design is of no interest")


class Constraint(Strict):
    """Limits on an output or a formula: `min`, `max`, both, or `equals`."""

    name: Text
    min: Number | None = None
    max: Number | None = None
    equals: Number | None = None
    tolerance: Annotated[Number, Field(ge=0)] | None = Field(None, description="For `equals`; 1e-4 by default")
    formula: FormulaText | None = if_used(description="One that names no output is never broken by a trial")

    @property
    def is_equality(self) -> bool:
        return self.equals is not None or self.min == self.max

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.name) > limits.NAME_LENGTH and not self.formula:
            raise ValueError(f"a name should have at most {limits.NAME_LENGTH} characters")
        if (self.equals is None) == (self.min is None and self.max is None):
            raise ValueError(f"{self.name!r} needs min, max or both, or else equals alone")
        if self.equals is None and self.tolerance is not None:
            raise ValueError(f"{self.name!r} has a tolerance, which goes with equals only; move its limit instead")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"{self.name!r} has min {self.min} above max {self.max}; swap them")
        if self.equals is not None and self.tolerance is None:
            self.tolerance = 1e-4
        return self


def constraint_from_text(text: str) -> dict[str, Any]:
    """`"2 * wall <= outer"` as a constraint's fields. A side that is a number becomes the limit."""
    left, sign, right = parse_comparison(text)
    limit = _LIMITS[sign]
    if _is_constant(left) and not _is_constant(right):
        left, limit, right = right, _MIRRORED_LIMITS[sign], left
    name = text.strip() if text.isprintable() else " ".join(text.split())
    if _is_constant(right):
        return {"name": name, "formula": left.text.strip(), limit: right.evaluate({})}
    return {"name": name, "formula": f"({left.text.strip()}) - ({right.text.strip()})", limit: 0}


def _is_constant(formula: Formula) -> bool:
    return not (formula.names or formula.uses_pi)


class Stop(Strict):
    """The first rule that is met finishes the session."""

    target: Number | None = Field(None, description="A feasible result with an objective this good")
    stall: Budget | None = Field(None, description="So many results in a row with no gain")
    gain: Annotated[Number, Field(ge=0)] = Field(1e-4, description="The relative gain that ends a stall")
    deadline: str | None = Field(None, description="A time with its zone, such as 2027-01-04T08:00:00Z")

    @field_validator("deadline", mode="before")
    @classmethod
    def _in_utc(cls, deadline: Any) -> str | None:
        if deadline is None:
            return None
        try:
            time = datetime.fromisoformat(deadline.isoformat() if isinstance(deadline, date) else deadline)
            if time.tzinfo:  # without one, the server's zone might not be the user's
                return time.astimezone(UTC).isoformat().replace("+00:00", "Z")
        except (TypeError, ValueError, OverflowError):
            pass
        raise ValueError("should be a time with its zone, such as 2027-01-04T08:00:00Z or 2027-01-04T09:00:00+01:00")

    @property
    def deadline_seconds(self) -> float | None:
        return None if self.deadline is None else datetime.fromisoformat(self.deadline).timestamp()
