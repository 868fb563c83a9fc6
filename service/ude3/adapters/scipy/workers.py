"""SciPy's `workers`: a number of processes, or a function like `map`."""

import os
import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from numbers import Integral
from typing import Any

from ude3.engine.arrays import Floats

Function = Callable[[Floats], Any]
Spread = Callable[[list[Floats]], Iterable[Any]]  # for each point, what the function returned or raised

_function_of_this_process: Function


def process_count(workers: Any) -> int:
    """How many processes are ours to start: 1 means none."""
    if workers is None or callable(workers):
        return 1
    if not isinstance(workers, Integral) or not (int(workers) >= 1 or workers == -1):
        raise ValueError("workers must be a number of processes, -1 for one on each core, or a function like map")
    return (os.cpu_count() or 1) if workers == -1 else int(workers)


@contextmanager
def spreading(function: Function, workers: Any) -> Iterator[Spread | None]:
    """A way to call `function` at many points at once, or None if it is to be called here."""
    if callable(workers):
        yield partial(workers, partial(_outcome, function))
    elif process_count(workers) == 1:
        yield None
    else:
        # The function goes to each process once, and where processes are forked it needs no pickling.
        with ProcessPoolExecutor(process_count(workers), initializer=_adopt, initargs=(function,)) as pool:
            yield partial(pool.map, _outcome_here)


def _adopt(function: Function) -> None:
    global _function_of_this_process
    _function_of_this_process = function


def _outcome_here(x: Floats) -> Any:
    return _outcome(_function_of_this_process, x)


def _outcome(function: Function, x: Floats) -> Any:
    """An exception is returned, since raising it would lose the results of the other points."""
    try:
        return function(x)
    except Exception as error:
        error.add_note("In a worker:\n" + "".join(traceback.format_tb(error.__traceback__)).rstrip())
        return error
