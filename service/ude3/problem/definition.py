"""A session's definition, as users write it."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, ValidationError, field_validator, model_validator

from ude3.problem import limits
from ude3.problem.validation import WHOLE, Budget, Flag, Label, Number, Strict, describe

Bound = Annotated[Number, Field(ge=-limits.BOUND, le=limits.BOUND)]
Share = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[int, Field(strict=True, ge=1, le=10_000), WHOLE]
Design = Annotated[list[Number], Field(max_length=limits.VARIABLES, fail_fast=True)]
SESSION_NAME = re.compile(r"(?!\.+$)[A-Za-z0-9._-]+")


class Variable(Strict):
    """A range (`low` and `high`, equal to fix it) or a list of `values`."""

    name: Label
    low: Bound | None = None
    high: Bound | None = None
    log: Flag = Field(False, description="Search in the logarithm, for a range of several decades")
    integer: Flag = False
    values: Annotated[list[Bound], Field(min_length=1, max_length=limits.LISTED_VALUES, fail_fast=True)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.values is not None:
            if self.low is not None or self.high is not None or self.log or self.integer:
                raise ValueError(f"{self.name!r} lists its values, so leave out low, high, log and integer")
            if len(set(self.values)) < len(self.values):
                raise ValueError(f"{self.name!r} lists a value twice; remove one")
        elif self.low is None or self.high is None:
            raise ValueError(f"{self.name!r} needs both low and high, or a list of values")
        elif self.low > self.high:
            raise ValueError(f"{self.name!r} has low {self.low} above high {self.high}; swap them")
        elif self.log and self.low <= 0:
            raise ValueError(f"{self.name!r} is on a log scale, so low must be above 0")
        elif self.integer and not (_is_whole(self.low) and _is_whole(self.high)):
            raise ValueError(f"{self.name!r} is an integer, so low and high must be whole numbers within 2^52")
        return self

    @property
    def whole(self) -> bool:
        """Whether it is handed out as an integer."""
        return self.integer or (self.values is not None and all(map(_is_whole, self.values)))

    def objection(self, value: float) -> str | None:
        """Why this variable cannot have that value."""
        if self.low is None or self.high is None:
            return None if value in (self.values or ()) else "is not one of its listed values"
        if not self.low <= value <= self.high:
            return f"is outside its bounds [{self.low}, {self.high}]"
        return "is not a whole number" if self.integer and not _is_whole(value) else None


class Objective(Strict):
    name: Label = "objective"
    goal: Literal["minimize", "maximize"] = "minimize"


class Constraint(Strict):
    """Limits on a value that the simulator reports: `min`, `max`, both, or `equals`."""

    name: Label
    min: Number | None = None
    max: Number | None = None
    equals: Number | None = None
    tolerance: Annotated[Number, Field(ge=0)] | None = Field(None, description="For `equals`; 1e-4 by default")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.equals is None) == (self.min is None and self.max is None):
            raise ValueError(f"{self.name!r} needs min, max or both, or else equals alone")
        if self.equals is None and self.tolerance is not None:
            raise ValueError(f"{self.name!r} has a tolerance, which goes with equals only; move its limit instead")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"{self.name!r} has min {self.min} above max {self.max}; swap them")
        if self.equals is not None and self.tolerance is None:
            self.tolerance = 1e-4
        return self


class Algorithm(Strict):
    """A preset, and any of its parameters that should differ."""

    preset: Literal["auto", "paper", "assisted"] = "auto"
    population: Annotated[int, Field(strict=True, ge=4, le=limits.POPULATION), WHOLE] | None = None
    top_fraction: Share | None = None
    learning_period: Count | None = None
    stagnation_generations: Count | None = None
    stagnation_proportion: Share | None = None
    epsilon_exponent_cap: Annotated[Number, Field(gt=0)] | None = None
    memory_size: Count | None = None
    pbest_fraction: Share | None = None
    crossover: Literal["binomial", "exponential"] | None = None
    batch: Annotated[Count, Field(le=1_000)] | None = Field(None, description="Assisted: trials in a proposal")
    candidates: Annotated[Count, Field(le=1_000)] | None = Field(None, description="Assisted: drawn for a trial")
    model_share: Share | None = Field(None, description="Assisted: the share of trials that are model steps")
    model_horizon: Budget | None = Field(None, description="Assisted: past this many trials, fewer use a model")

    @property
    def assisted_only(self) -> list[str]:
        return [
            name for name in ("batch", "candidates", "model_share", "model_horizon") if getattr(self, name) is not None
        ]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.preset == "paper" and self.assisted_only:
            raise ValueError(f"{self.assisted_only[0]} belongs to the assisted preset; choose that, or leave it out")
        return self


class Definition(Strict):
    """The problem, its budget, and how it is to be searched."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "name": "bracket",
                    "variables": [
                        {"name": "width", "low": 0.1, "high": 2},
                        {"name": "depth", "low": 1, "high": 9},
                    ],
                    "objective": {"name": "mass"},
                    "constraints": [{"name": "stress", "max": 250}],
                    "budget": 100,
                }
            ]
        }
    )

    name: Label | None = Field(None, description="Letters, digits, `.`, `_` and `-`. Drawn when omitted")
    variables: list[Variable] = Field(min_length=1, max_length=limits.VARIABLES)
    objective: Objective = Objective()
    constraints: list[Constraint] = Field([], max_length=limits.CONSTRAINTS)
    budget: Budget = Field(description="Exactly this many trials are finished, failed ones included")
    seed: Annotated[int, Field(strict=True, ge=0, lt=2**128), WHOLE] | None = None
    algorithm: Algorithm = Algorithm()
    schedule: Literal["asynchronous", "generational"] = "asynchronous"
    lease_seconds: Number = Field(3600.0, gt=0, le=limits.LEASE_SECONDS)
    max_attempts: Count = 3
    starting_points: list[Design] = Field([], max_length=limits.STARTING_POINTS)

    @classmethod
    def parse(cls, data: Any) -> Self:
        """Validates a dict, which may hold NumPy values, or raises a ValueError of one line."""
        try:
            return cls.model_validate(_plain(data))
        except ValidationError as error:
            raise ValueError(describe(error.errors())) from None

    def check_design(self, x: list[float]) -> None:
        if len(x) != len(self.variables):
            raise ValueError(f"has {len(x)} values; give one for each of the {len(self.variables)} variables")
        for variable, value in zip(self.variables, x, strict=True):
            if objection := variable.objection(value):
                raise ValueError(f"has {variable.name} = {value}, which {objection}")

    @field_validator("name")
    @classmethod
    def _check_name(cls, name: str | None) -> str | None:
        if name is not None and not SESSION_NAME.fullmatch(name):
            raise ValueError("may hold only letters, digits, '.', '_' and '-', and not dots alone")
        return name

    @field_validator("variables", mode="before")
    @classmethod
    def _variables_by_name(cls, variables: Any) -> Any:
        return _named_list(variables, '{"x": [low, high]}', pair=("low", "high"))

    @field_validator("constraints", mode="before")
    @classmethod
    def _constraints_by_name(cls, constraints: Any) -> Any:
        return _named_list(constraints, '{"stress": {"max": 250}}', pair=("min", "max"))

    @field_validator("objective", mode="before")
    @classmethod
    def _objective_by_name(cls, objective: Any) -> Any:
        if objective in ("minimize", "maximize"):
            raise ValueError(f'a bare text is the objective\'s name; write {{"goal": "{objective}"}}')
        return {"name": objective} if isinstance(objective, str) else objective

    @field_validator("algorithm", mode="before")
    @classmethod
    def _algorithm_by_name(cls, algorithm: Any) -> Any:
        return {"preset": algorithm} if isinstance(algorithm, str) else algorithm

    @model_validator(mode="after")
    def _check(self) -> Self:
        for field in ("variables", "constraints"):
            for name, count in Counter(item.name for item in getattr(self, field)).most_common(1):
                if count > 1:
                    raise ValueError(f"{field}: {name!r} stands {count} times; give each its own name")
        for index, point in enumerate(self.starting_points):
            try:
                self.check_design(point)
            except ValueError as error:
                raise ValueError(f"starting_points[{index}] {error}") from None
        if (self.algorithm.population or 0) * len(self.variables) > limits.POPULATION_CELLS:
            raise ValueError(f"algorithm.population times the variables may be {limits.POPULATION_CELLS} at most")
        return self


def _is_whole(value: float) -> bool:
    return float(value).is_integer() and abs(value) <= limits.WHOLE_BOUND


def _named_list(items: Any, example: str, pair: tuple[str, str]) -> Any:
    """The short form, an object by name, as the full list."""
    if not isinstance(items, dict):
        return items
    named = []
    for name, item in items.items():
        if isinstance(item, list) and len(item) == 2:
            item = dict(zip(pair, item, strict=True))
        if not isinstance(item, dict):
            raise ValueError(f"give a list of objects that each have a name, or the short form {example}")
        named.append({"name": name, **item})
    return named


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value
