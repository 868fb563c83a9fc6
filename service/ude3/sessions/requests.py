"""What workers and managers send."""

import json
import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Discriminator, Field, Tag, field_validator, model_validator

from ude3.problem import limits
from ude3.problem.validation import WHOLE, Budget, Flag, Label, Number, Strict
from ude3.problem.variables import AnyDesign, Design, Params


def storable(text: Any) -> Any:
    """Text without NUL, which PostgreSQL refuses, or lone surrogates, which UTF-8 cannot hold."""
    return text.replace("\0", "\ufffd").encode(errors="replace").decode() if isinstance(text, str) else text


def _examples(*examples: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": list(examples)})


Id = Annotated[int, Field(strict=True, ge=0, lt=2**53), WHOLE]
Attempt = Annotated[int, Field(strict=True, ge=0, lt=2**31), WHOLE]
Name = Annotated[str, Field(max_length=limits.NAME_LENGTH), BeforeValidator(storable)]
Reason = Annotated[str, Field(max_length=limits.ERROR_LENGTH), BeforeValidator(storable)]
RequestId = Annotated[Name | None, Field(description="A request that is sent again with the same one is not repeated")]
Value = Annotated[float, Field(strict=True)] | None
Values = Annotated[
    Annotated[dict[str, Value], Field(max_length=limits.CONSTRAINTS), Tag("by name")]
    | Annotated[list[Value], Field(max_length=limits.CONSTRAINTS, fail_fast=True), Tag("in order")],
    Discriminator(lambda values: "by name" if isinstance(values, dict) else "in order"),
]


class Ask(Strict):
    model_config = _examples({"count": 2, "worker": "node7"})

    count: Annotated[int, Field(strict=True, ge=1, le=limits.BATCH), WHOLE] = 1
    worker: Name | None = None
    request_id: Name | None = Field(None, description="Send it again to get the same trials, if a reply was lost")
    wait: Number = Field(0, ge=0, le=limits.WAIT_SECONDS, description="Seconds to hold on until there is work")


class AskOfFirstRelease(Ask):
    """From an SDK that tells by position, under the definition that it read when it joined."""


class Outputs(Strict):
    """What one evaluation gave: its values, or an `error`."""

    objective: Value = Field(None, description="null, NaN or an infinity makes a failed trial")
    constraints: Values | None = Field(None, description="By name, or in the definition's order")
    outputs: Annotated[dict[Label, Value], Field(max_length=limits.TOLD_OUTPUTS)] | None = Field(
        None, description="Any numbers by name, in place of those two or beside them. All are kept"
    )
    error: str | None = Field(None, description="Why the evaluation failed. A long text is cut")
    info: dict[str, Any] | None = Field(None, description="Kept with the trial, such as a job id or a path")
    worker: Name | None = None

    @field_validator("error", mode="before")
    @classmethod
    def _cut_error(cls, error: Any) -> Any:
        if isinstance(error, str) and len(error) > limits.ERROR_LENGTH:
            half = limits.ERROR_LENGTH // 2 - 4  # a log's cause is at its start or at its end
            error = f"{error[:half]} [...] {error[-half:]}"
        return storable(error)

    @field_validator("info")
    @classmethod
    def _check_info(cls, info: dict[str, Any] | None) -> Any:
        info = _as_json(info, limits.NESTING)
        if (size := len(json.dumps(info, ensure_ascii=False).encode())) > limits.INFO_BYTES:
            raise ValueError(f"has {size} bytes, over the limit of {limits.INFO_BYTES}; send a file's path instead")
        return info

    @model_validator(mode="after")
    def _check(self) -> Self:
        has_nothing = self.error is None and self.outputs is None and self.constraints is None
        if has_nothing and "objective" not in self.model_fields_set:
            raise ValueError("give the objective, or outputs by name, or an error if the evaluation failed")
        return self


class Result(Outputs):
    id: Id
    attempt: Attempt | None = None
    checksum: Id | None = Field(None, description="The ask's. Refuses a result that is for another design")
    params: Params | None = Field(None, description="The design as it was simulated, if the input file rounded it")


class Tell(Strict):
    model_config = _examples({"results": [{"id": 1, "objective": 3.2, "constraints": {"stress": 212}}]})

    results: list[Result] = Field(max_length=limits.BATCH)
    ask: Ask | None = Field(None, description="Also asks, in the same round trip and commit")

    @model_validator(mode="before")
    @classmethod
    def _refuse_bare_result(cls, data: Any) -> Any:
        if isinstance(data, dict) and "id" in data and "results" not in data:
            raise ValueError('wrap the result in a list: {"results": [...]}')
        return data


class Imported(Outputs):
    x: Design | None = None
    params: Params | None = Field(None, description="The design by name, in place of `x`")
    retracted: Reason | None = Field(None, description="Why it does not count")

    @model_validator(mode="after")
    def _check_design(self) -> Self:
        if self.x is None and self.params is None:
            raise ValueError("give the design: x in the variables' order, or params by name")
        return self


class Import(Strict):
    model_config = _examples({"results": [{"x": [1.5, 4], "objective": 6, "constraints": {"stress": 180}}]})

    results: list[Imported] = Field(max_length=limits.BATCH)
    keep_outside: Flag = Field(False, description="Also takes designs that the variables do not allow")


class Job(Strict):
    id: Name
    state: Literal["queued", "running"]


class Held(Strict):
    id: Id
    attempt: Attempt | None = None
    job: Job | None = Field(None, description="The batch job that evaluates it, to be shown with the trial")


class Heartbeat(Strict):
    model_config = _examples({"trials": [{"id": 2, "attempt": 1}]})

    trials: list[Held] = Field([], max_length=limits.BATCH)


class Release(Heartbeat):
    request_id: Name | None = Field(None, description="Also hands back what that ask leased")
    lost: Flag = Field(False, description="The worker died, so this counts towards `max_attempts`")


class Change(Strict):
    model_config = _examples({"budget": 200})

    budget: Budget | None = Field(None, description="The new total")
    state: Literal["running", "paused"] | None = None


class Restore(Strict):
    model_config = _examples({"ids": [1]})

    ids: list[Id] = Field(max_length=limits.BATCH)


class Retract(Restore):
    model_config = _examples({"ids": [1], "reason": "bad mesh"})

    reason: Reason | None = None
    rerun: Flag = Field(False, description="Queues each design again, and raises the budget by one for it")
    request_id: RequestId = None


class Enqueue(Strict):
    model_config = _examples({"designs": [{"width": 0.5, "depth": 4}]})

    designs: list[AnyDesign] = Field(max_length=limits.BATCH)
    request_id: RequestId = None


def _as_json(value: Any, levels: int) -> Any:
    """The value as valid JSON can hold it: NaN and the infinities become null."""
    if isinstance(value, dict | list) and levels == 0:
        raise ValueError(f"is nested more than {limits.NESTING} levels deep; flatten it")
    if isinstance(value, dict):
        return {storable(key): _as_json(item, levels - 1) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_json(item, levels - 1) for item in value[: limits.INFO_BYTES]]  # more is too large anyway
    return None if isinstance(value, float) and not math.isfinite(value) else storable(value)
