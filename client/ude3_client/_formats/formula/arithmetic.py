"""The operators and functions of formulas, on single floats."""

import math
import operator
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

Functions = Mapping[str, Callable[..., Any]]

UNARY_FUNCTIONS = ("abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan")
FOLDED_FUNCTIONS = ("min", "max")  # written with two or more arguments, and applied to two at a time


def finite_or_nan(value: Any) -> float:
    """`value` as a float. None and the infinities become NaN."""
    try:
        number = math.nan if value is None else float(value)
    except OverflowError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def _strict(function: Callable[..., float]) -> Callable[..., float]:
    """Make `function` give NaN where it is undefined or overflows, and wherever an argument is not finite."""

    def apply(*arguments: float) -> float:
        if not all(map(math.isfinite, arguments)):
            return math.nan
        try:
            return finite_or_nan(function(*arguments))
        except (ArithmeticError, ValueError):
            return math.nan

    return apply


_PLAIN: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,  # never complex, unlike the operator
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "log": math.log,
    "log10": math.log10,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
}
SCALAR: Functions = MappingProxyType({name: _strict(function) for name, function in _PLAIN.items()})
