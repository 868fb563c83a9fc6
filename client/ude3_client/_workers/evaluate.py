"""The call of `simulate`, wherever it runs. Only plain data travels back."""

import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ude3_client._errors import Misspelt, TrialFailed
from ude3_client._plain import plain
from ude3_client._records import Trial

Simulate = Callable[[Trial], Any]
_SDK = Path(__file__).parents[1]


@dataclass(frozen=True)
class Evaluation:
    returned: Any = None
    error: str | None = None
    seconds: float = 0.0
    is_misspelt: bool = False


def evaluate(simulate: Simulate, trial: Trial) -> Evaluation:
    began = time.perf_counter()
    try:
        return Evaluation(plain(simulate(trial)), seconds=time.perf_counter() - began)
    except TrialFailed as failure:
        return Evaluation(error=str(failure), is_misspelt=isinstance(failure, Misspelt))
    except Exception as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).parent != _SDK]
        place = "".join(f"\n  at {frame.filename}:{frame.lineno} in {frame.name}" for frame in frames[1:][-5:])
        is_misspelt = isinstance(error, Misspelt) or type(error) is NameError
        return Evaluation(error=f"{type(error).__name__}: {error}{place}", is_misspelt=is_misspelt)
