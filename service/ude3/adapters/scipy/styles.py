"""Where SciPy's `differential_evolution` and `minimize` give one argument two meanings: `args` and `callback`."""

import inspect
from collections.abc import Callable, Collection, Mapping
from enum import Enum, auto
from typing import Any

from scipy.optimize import OptimizeResult

Listener = Callable[[OptimizeResult], bool]  # true to stop


class Style(Enum):
    """Which of SciPy's functions a call was written for."""

    EVOLUTION = auto()
    LOCAL = auto()
    TRUST_CONSTR = auto()  # the one local method that heeds what a callback returns
    EITHER = auto()  # as in (f, x0=..., bounds=...)


def as_tuple(function: Any, args: Any, style: Style) -> tuple[Any, ...]:
    """`minimize` passes anything but a tuple as one argument, and `differential_evolution` spreads it.

    The style decides, unless the function can only be called in the other way.
    """
    if isinstance(args, tuple):
        return args
    is_spreadable = isinstance(args, Collection) and not isinstance(args, Mapping | str)
    if args is not None and (not is_spreadable or getattr(args, "ndim", None) == 0):
        return (args,)
    lone, spread = (args,), () if args is None else tuple(args)
    first, second = (spread, lone) if style in (Style.EVOLUTION, Style.EITHER) else (lone, spread)
    return second if _takes(function, 1 + len(second)) and not _takes(function, 1 + len(first)) else first


def listener(callback: Callable[..., Any], style: Style) -> Listener:
    """Any of SciPy's signatures. StopIteration always stops, and a true answer does where it does in SciPy."""
    names = _signature(callback).parameters.keys()
    takes_x_alone = not _takes(callback, 2) or (style is Style.LOCAL and _takes(callback, 1))

    def answer(result: OptimizeResult) -> Any:
        if names == {"intermediate_result"}:
            return heeded(callback(intermediate_result=result), unless=[Style.LOCAL])
        if "convergence" in names:
            return callback(result.x, convergence=result.convergence)
        if takes_x_alone:  # which `differential_evolution` cannot call
            return heeded(callback(result.x), unless=[Style.LOCAL, Style.EITHER])
        takes_state = "state" in names or style in (Style.LOCAL, Style.TRUST_CONSTR)
        return callback(result.x, result if takes_state else result.convergence)

    def heeded(returned: Any, unless: list[Style]) -> Any:
        return None if style in unless else returned

    def should_stop(result: OptimizeResult) -> bool:
        try:
            return bool(answer(result))
        except StopIteration:
            return True

    return should_stop


def _takes(function: Any, count: int) -> bool:
    try:
        _signature(function).bind(*range(count))
    except TypeError:
        return False
    return True


def _signature(function: Any) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except ValueError:  # a built-in may have none
        return inspect.signature(lambda x: x)
