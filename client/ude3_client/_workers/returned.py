"""From what `simulate` returned to a result, with every number under its name."""

import difflib
import math
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ude3_client._positions import Positions
from ude3_client._records import Result, Trial
from ude3_client._results import is_number, scalar

NAME_LENGTH = 200
SPARE_OUTPUTS = 1_000  # the server's limits, met here so that an extra never costs the result


class Misfit(Exception):
    """What was returned cannot be told as a result."""


@dataclass(frozen=True)
class Reading:
    result: Result
    returned: Any
    failure: str | None = None  # why the trial has failed
    missing: list[str] = field(default_factory=list)  # the needed names that a result lacks, if it has not failed
    spellings: dict[str, str] = field(default_factory=dict)  # returned names, each with the missing one that it is like

    @property
    def complaint(self) -> str:
        meant = "".join(f" (is {told!r} meant?)" for told, name in self.spellings.items() if name == self.missing[0])
        return _describe(self.returned, f"{self.missing[0]!r} is missing{meant}", self.result.trial)


def read(trial: Trial, returned: Any, positions: Positions, renamed: Mapping[str, str]) -> Reading:
    """`returned` is plain data, or a `Result` of it. `renamed` gives the present name for an earlier one."""
    result = _as_result(trial, returned, positions)
    values = {name: scalar(value) for name, value in (result.outputs or {}).items()}
    present = {renamed[name]: values[name] for name in values.keys() & renamed.keys()} | values
    needed = {name: present[name] for name in trial.needs if name in present}
    for name, value in needed.items():
        if value is not None and not is_number(value) and result.error is None:
            raise Misfit(_describe(returned, f"{name!r} is not a number", trial))
    numbers = _numbers(values, trial, renamed)
    result = replace(result, outputs=numbers if numbers or result.error is None else None)

    if result.error is not None:
        return Reading(result, returned, failure=str(result.error))
    if unreal := [f"{name} is {value}" for name, value in needed.items() if value is None or not math.isfinite(value)]:
        return Reading(result, returned, failure=f"A value is not a finite number: {', '.join(unreal[:5])}")
    missing = [name for name in trial.needs if name not in needed]
    spare = {name.lower(): name for name in numbers.keys() - trial.needs} if missing else {}
    alike = ((name, difflib.get_close_matches(name.lower(), spare, n=1)) for name in missing[:10])
    reading = Reading(result, returned, None, missing, {spare[close[0]]: name for name, close in alike if close})
    if missing and not isinstance(returned, dict | Result):
        raise Misfit(reading.complaint)
    return replace(reading, result=replace(result, error=reading.complaint)) if missing and not numbers else reading


def _describe(returned: Any, fault: str, trial: Trial | int) -> str:
    shown = reprlib.Repr()
    shown.maxdict = shown.maxlist = 50
    if isinstance(returned, Result) and returned.outputs is not None:
        returned = returned.outputs
    needs = list(trial.needs) if isinstance(trial, Trial) else []
    return (
        f"simulate returned {shown.repr(returned)}, where {fault}. Return a dict with a number for each of "
        f"{shown.repr(needs)}; None or NaN marks a value that could not be computed."
    )


def _as_result(trial: Trial, returned: Any, positions: Positions) -> Result:
    if isinstance(returned, dict):
        extras = {name: value for name, value in returned.items() if name not in trial.needs}
        return Result(trial, outputs=returned, info=extras or None)
    result = replace(returned, trial=trial) if isinstance(returned, Result) else Result(trial, returned)
    if result.objective is None and result.constraints is None:
        return result
    named = positions.by_name(result)
    if named is result:
        raise Misfit(_describe(returned, "it is not clear which value is which", trial))
    if not isinstance(returned, Result) and not is_number(scalar(returned)):
        raise Misfit(_describe(returned, f"{positions.objective!r} is not a number", trial))
    return named


def _numbers(values: dict[str, Any], trial: Trial, renamed: Mapping[str, str]) -> dict[str, Any]:
    """The needed values, and as many of the other numbers as the server takes."""
    wanted = {*trial.needs, *renamed}
    needed = {name: value for name, value in values.items() if name in wanted and (value is None or is_number(value))}
    spare = [(name, value) for name, value in values.items() if name not in wanted and _may_be_output(name, value)]
    return needed | dict(spare[:SPARE_OUTPUTS])


def _may_be_output(name: str, value: Any) -> bool:
    return is_number(value) and 0 < len(name) <= NAME_LENGTH and name.isprintable() and name == name.strip()
