"""A value that misses what its variable allows by rounding alone, as 0.20000000000000004 misses a bound of 0.2."""

import math
import struct
from collections.abc import Mapping
from typing import Any, TypeVar

Setting = TypeVar("Setting")

OF_THE_VALUE = 1e-9  # what a print of ten digits loses, as in Dakota's tables
OF_THE_SPACING = 1e-6  # so that no real difference is lost in a narrow range far from 0


def snapped(variable: Mapping[str, Any], value: Setting) -> Setting | float:
    """The bound, listed value or whole number that `value` stands for. Any other value is returned as it is."""
    if variable.get("choices") or not isinstance(value, float) or not math.isfinite(value):
        return value
    nearest, spacing = _nearest(variable, value)
    scale = abs(nearest) or min(spacing, 1)
    is_rounded = abs(value - nearest) <= OF_THE_VALUE * scale or value == _in_single_precision(nearest)
    return (
        float(nearest)
        if value != nearest and is_rounded and abs(value - nearest) <= OF_THE_SPACING * spacing
        else value
    )


def _nearest(variable: Mapping[str, Any], value: float) -> tuple[float, float]:
    """The nearest value that is allowed, steps aside, and the distance on which the variable tells designs apart."""
    if listed := variable.get("values"):
        if value in listed:
            return value, math.inf
        nearest = min(listed, key=lambda each: abs(each - value))
        return nearest, min((abs(each - nearest) for each in listed if each != nearest), default=math.inf)
    low, high = variable["low"], variable["high"]
    if variable.get("integer"):
        return min(max(round(value), low), high), 1
    return min(max(value, low), high), variable.get("step") or high - low or math.inf


def _in_single_precision(value: float) -> float:
    try:
        return float(struct.unpack("<f", struct.pack("<f", value))[0]) or value  # a bound of 1e-50 is never 0
    except OverflowError:
        return value
