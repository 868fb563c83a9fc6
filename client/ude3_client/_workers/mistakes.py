"""Telling a mistake in `simulate`, which no other design would mend, from a design that fails."""

import difflib
import dis
import inspect
import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ude3_client._errors import InvalidRequest, Misspelt
from ude3_client._records import Trial

_WRONG_CALL = re.compile(r"\(\) (got an unexpected keyword|missing \d+ required|takes .* positional argument)")


def check_callable(simulate: object) -> None:
    if not callable(simulate):
        raise InvalidRequest("Give optimize the function itself, as in optimize(simulate), without calling it.")
    if inspect.iscoroutinefunction(simulate) or inspect.isasyncgenfunction(simulate):
        raise InvalidRequest("simulate is async. Give optimize(lambda trial: asyncio.run(simulate(trial))).")
    if inspect.isgeneratorfunction(simulate):
        raise InvalidRequest("simulate yields its result. Return it instead.")
    try:
        signature = inspect.signature(simulate, follow_wrapped=False)  # a decorator may supply the arguments
    except (TypeError, ValueError):  # compiled code need not say what it takes
        return
    try:
        signature.bind(None)
    except TypeError:
        raise InvalidRequest(
            f"simulate takes {signature}, but is called with one argument, the trial. If those are the variables, "
            "give optimize(lambda trial: simulate(**trial.params))."
        ) from None


def is_mistake(error: BaseException, trial: Trial) -> bool:
    """A name that does not exist, or a call that does not fit its function."""
    match error:
        case Misspelt() | ImportError():
            return True
        case NameError():
            return type(error) is NameError  # an unbound local comes of the branch that a design took
        case AttributeError():
            return isinstance(error.obj, Trial) or inspect.ismodule(error.obj)
        case KeyError(args=(str(key),)) if key not in trial.names:  # as in trial.params["widht"]
            return bool(difflib.get_close_matches(key, trial.names, n=1, cutoff=0.8))
        case TypeError():
            return bool(_WRONG_CALL.search(str(error))) or "'Trial'" in str(error)
    return False


def returns_nothing(simulate: Callable[..., Any]) -> bool:
    """Whether None is all that this function can return."""
    if not (inspect.isfunction(simulate) or inspect.ismethod(simulate)):
        return False
    for before, step in pairwise(dis.get_instructions(simulate)):
        is_none = before.opname == "LOAD_CONST" and before.argval is None and not step.is_jump_target
        if (step.opname == "RETURN_VALUE" and not is_none) or (
            step.opname == "RETURN_CONST" and step.argval is not None
        ):
            return False
    return True
