"""What the analysis answers. A figure that the results cannot support is None, and `why` gives the reason."""

import math
from typing import Literal, NotRequired

from typing_extensions import TypedDict

Side = Literal["min", "max", "equals", "low", "high"]


class Output(TypedDict):
    value: float | None
    fit: float | None
    importance: dict[str, float] | None
    importance_errors: dict[str, float] | None
    slopes: dict[str, float | None] | None
    slope_errors: dict[str, float | None] | None
    why: NotRequired[str]


class Limit(TypedDict):
    name: str
    side: Side
    limit: float
    value: float | None
    room: float | None  # what is left, as a share of the limit or of the range; negative past it
    binding: bool
    price: float | None
    error: float | None
    why: NotRequired[str]
    says: NotRequired[str]


class Analysis(TypedDict):
    trial: int | None
    objective: str
    results: int
    outputs: dict[str, Output]
    limits: list[Limit]
    trades: list[Limit]
    highlights: list[str]
    why: NotRequired[str]


class Prediction(TypedDict):
    outputs: dict[str, float | None]
    errors: dict[str, float | None]
    outside: NotRequired[list[str]]  # the variables that do not allow this design's value
    violated: NotRequired[list[str]]  # the constraints whose predicted value breaks their limit
    may_violate: NotRequired[list[str]]  # those that hold by less than two errors, or have no predicted value
    may_fail: NotRequired[bool]  # the trials nearest to it failed
    why: NotRequired[str]


class Predictions(TypedDict):
    predictions: list[Prediction]


def figure(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
