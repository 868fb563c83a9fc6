"""The call of `simulate`, wherever it runs. Only plain data travels back."""

import os
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from ude3_client._errors import CannotSimulate, TrialFailed
from ude3_client._interrupts import is_from_signal
from ude3_client._plain import plain
from ude3_client._records import Result, Trial
from ude3_client._workers.mistakes import is_mistake, returns_nothing

Simulate = Callable[[Trial], Any]
_SDK = Path(__file__).parents[1]
_LIBRARY_FAILURES = ("CancelledError", "PanicException")  # of asyncio and of Rust, which are no `Exception`


@dataclass(frozen=True)
class Evaluation:
    """Dask's workers may be of another version, so a new field needs a default."""

    returned: Any = None
    error: str | None = None
    seconds: float = 0.0
    is_misspelt: bool = False  # or some other mistake, which stops a run in which nothing has succeeded
    stops_the_run: bool = False


def evaluate(simulate: Simulate, trial: Trial) -> Evaluation:
    began, process = time.perf_counter(), os.getpid()
    try:
        returned = simulate(trial)
    except CannotSimulate as obstacle:
        return Evaluation(error=str(obstacle), stops_the_run=True)
    except TrialFailed as failure:
        return Evaluation(error=str(failure), is_misspelt=is_mistake(failure, trial))
    except SystemExit as ending:
        if is_from_signal(ending) or os.getpid() != process:
            raise
        return Evaluation(error=f"simulate called sys.exit({ending.code!r}){_place(ending)}")
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ not in _LIBRARY_FAILURES:
            raise
        return Evaluation(error=f"{type(error).__name__}: {error}{_place(error)}", is_misspelt=is_mistake(error, trial))
    if returned is None:
        return Evaluation(error="simulate returned None. Is a `return` missing?", is_misspelt=returns_nothing(simulate))
    return Evaluation(_plain(returned), seconds=time.perf_counter() - began)


def _plain(returned: Any) -> Any:
    if not isinstance(returned, Result):
        return plain(returned)
    values = {each.name: plain(getattr(returned, each.name)) for each in fields(Result) if each.name != "trial"}
    return replace(returned, **values)


def _place(error: BaseException) -> str:
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).parent != _SDK]
    return "".join(f"\n  at {frame.filename}:{frame.lineno} in {frame.name}" for frame in frames[1:][-5:])
