"""A session's definition, as users write it."""

import re
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError, field_validator, model_validator

from ude3.problem import limits
from ude3.problem.algorithm import Algorithm
from ude3.problem.criteria import Constraint, Objective, Stop, constraint_from_text
from ude3.problem.formulas import Formulas
from ude3.problem.validation import WHOLE, Budget, Count, Flag, Label, Number, Strict, describe, if_used, quote, suggest
from ude3.problem.variables import Design, Variable
from ude3_client._formats.rounding import snapped

SESSION_NAME = re.compile(r"(?!\.+$)[A-Za-z0-9._-]+")


def _objective_by_name(objective: Any) -> Any:
    if objective in ("minimize", "maximize"):
        raise ValueError(f'a bare text is the objective\'s name; write {{"goal": "{objective}"}}')
    return {"name": objective} if isinstance(objective, str) else objective


def _constraint_as_text(constraint: Any) -> Any:
    return constraint_from_text(constraint) if isinstance(constraint, str) else constraint


AnObjective = Annotated[Objective, BeforeValidator(_objective_by_name, json_schema_input_type=Objective | str)]
AConstraint = Annotated[Constraint, BeforeValidator(_constraint_as_text, json_schema_input_type=Constraint | str)]

Sentinels = Annotated[list[Number], Field(max_length=limits.SENTINELS)] | Literal[False]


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
    objective: AnObjective = Objective()
    objectives: Annotated[list[AnObjective], Field(max_length=limits.OBJECTIVES)] | None = if_used(
        description="Two or more, in place of `objective`"
    )
    constraints: list[AConstraint] = Field([], max_length=limits.CONSTRAINTS)
    budget: Budget = Field(description="Exactly this many trials are finished, failed ones included")
    seed: Annotated[int, Field(strict=True, ge=0, lt=2**128), WHOLE] | None = None
    algorithm: Algorithm = Algorithm()
    schedule: Literal["asynchronous", "generational"] = "asynchronous"
    lease_seconds: Number = Field(3600.0, gt=0, le=limits.LEASE_SECONDS)
    max_attempts: Count = 3
    starting_points: list[Design] = Field([], max_length=limits.STARTING_POINTS)
    noisy: Flag = if_used(False, description="One design may give different outputs")
    stop: Stop | None = if_used()
    renamed: Annotated[dict[Label, Label], Field(max_length=limits.FURTHER_OUTPUTS)] | None = if_used(
        description="Outputs' old names, each with its new one. A result that told only the old one counts"
    )
    sentinels: Sentinels | Annotated[dict[Label, Sentinels], Field(max_length=limits.CONSTRAINTS)] | None = if_used(
        description="Numbers that stand for no result, for all outputs or by name. `false` says that there are none"
    )

    @classmethod
    def parse(cls, data: Any) -> Self:
        """Validates a dict, which may hold NumPy values, or raises a ValueError of one line."""
        try:
            return cls.model_validate(plain(data))
        except ValidationError as error:
            raise ValueError(describe(error.errors())) from None

    @property
    def all_objectives(self) -> list[Objective]:
        return self.objectives or [self.objective]

    def check_design(self, x: Sequence[float | str]) -> None:
        if len(x) != len(self.variables):
            raise ValueError(f"has {len(x)} values; give one for each of the {len(self.variables)} variables")
        for variable, value in zip(self.variables, x, strict=True):
            if objection := variable.objection(value):
                raise ValueError(f"has {variable.name} = {value!r}, which {objection}")

    def snapped(self, x: Sequence[float | str]) -> list[float | str]:
        """With each value that misses its variable by rounding alone put right."""
        if len(x) != len(self.variables):
            return list(x)
        return [snapped(vars(variable), value) for variable, value in zip(self.variables, x, strict=True)]

    def in_order(self, params: Mapping[str, float | str]) -> list[float | str]:
        """A design that is given by name, where a fixed variable may be left out."""
        names = [variable.name for variable in self.variables]
        if unknown := params.keys() - names:
            raise ValueError(f"has the unknown variable {quote(min(unknown))}; {suggest(min(unknown), names)}")
        x = [params.get(variable.name, variable.only_value) for variable in self.variables]
        if None in x:
            raise ValueError(f"lacks {names[x.index(None)]!r}; give a value for each variable")
        return [value for value in x if value is not None]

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

    @field_validator("objectives", mode="before")
    @classmethod
    def _two_or_more(cls, objectives: Any) -> Any:
        if isinstance(objectives, list) and len(objectives) < 2:
            raise ValueError("needs two or more; for a single one, write objective")
        return objectives

    @field_validator("algorithm", mode="before")
    @classmethod
    def _algorithm_by_name(cls, algorithm: Any) -> Any:
        return {"preset": algorithm} if isinstance(algorithm, str) else algorithm

    @field_validator("sentinels", mode="before")
    @classmethod
    def _sentinels_in_lists(cls, sentinels: Any) -> Any:
        if isinstance(sentinels, dict):
            return {name: _as_sentinels(each) for name, each in sentinels.items()}
        return None if sentinels is None else _as_sentinels(sentinels)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_objectives()
        for field in ("variables", "objectives", "constraints"):
            for name, count in Counter(item.name for item in getattr(self, field) or ()).most_common(1):
                if count > 1:
                    raise ValueError(f"{field}: {name!r} stands {count} times; give each its own name")
        self.starting_points[:] = map(self.snapped, self.starting_points)
        for index, point in enumerate(self.starting_points):
            try:
                self.check_design(point)
            except ValueError as error:
                raise ValueError(f"starting_points[{index}] {error}") from None
        if (self.algorithm.population or 0) * len(self.variables) > limits.POPULATION_CELLS:
            raise ValueError(f"algorithm.population times the variables may be {limits.POPULATION_CELLS} at most")
        outputs = Formulas(self.variables, self.all_objectives, self.constraints).needed  # which checks their names
        for name in self.sentinels if isinstance(self.sentinels, dict) else ():
            if name not in outputs:
                raise ValueError(f"sentinels: {quote(name)} is no output that is needed; {suggest(name, outputs)}")
        return self

    def _check_objectives(self) -> None:
        if not self.objectives:
            if self.objective.worst is not None:
                raise ValueError("objective.worst: goes with several objectives; for a single one, add a constraint")
            return
        if "objective" in self.model_fields_set and self.objective != self.objectives[0]:
            raise ValueError("objective: stands beside objectives; keep one of the two")
        if self.stop and self.stop.target is not None:
            raise ValueError("stop.target: needs a single objective; with several, use stall or deadline")
        self.objective = self.objectives[0]  # so that a program which knows of one objective sees the first


def _as_sentinels(given: Any) -> Any:
    """One number is a list of one."""
    if given is False:
        return given
    values = given if isinstance(given, list) else [given]
    if not all(type(each) in (int, float) and abs(each) <= sys.float_info.max for each in values):
        raise ValueError("give a list of finite numbers, such as [-999, 1e20], or false. NaN always fails a trial")
    if len(values) > limits.SENTINELS:
        raise ValueError(f"give at most {limits.SENTINELS} numbers")
    return values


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


def plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value
