"""What `ude3 run` prints on standard output. Each function flushes, so that the notes which follow stand last."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

from ude3_client._commands.insight import print_highlights
from ude3_client._commands.report import print_status, print_table
from ude3_client._records import Status
from ude3_client._session import Session
from ude3_client._simulator.inputs.designs import Params
from ude3_client._simulator.reading import Reading

_FURTHER_SHOWN = 20


def print_ending(session: Session, status: Status, *, as_json: bool) -> None:
    has_front = status["definition"].get("objectives") and not as_json
    print_status(status, as_json, [asdict(member) for member in session.front()] if has_front else ())
    if status.best and not as_json:
        print_highlights(session)
    print(end="", flush=True)


def print_check(params: Params, folder: Path, readings: Mapping[str, Reading], *, as_json: bool) -> None:
    if as_json:
        outputs = {name: asdict(reading) for name, reading in readings.items()}
        print(json.dumps({"params": params, "folder": str(folder), "outputs": outputs}))
    else:
        _print_readings(params, readings)
    print(end="", flush=True)


def _print_readings(params: Params, readings: Mapping[str, Reading]) -> None:
    print_table(["Variable", "Value"], params.items())
    further = [name for name, each in readings.items() if each.is_further]
    if further:
        more = f", and {len(further) - _FURTHER_SHOWN} more" * (len(further) > _FURTHER_SHOWN)
        shown = (f"{name} = {_value(readings[name])}" for name in further[:_FURTHER_SHOWN])
        print()
        print_table(["Also kept with each result"], [[f"{', '.join(shown)}{more}"]])
    print()
    rows = [
        (name, _value(each), f"{each.place} ({each.how})" if each.how else each.place, each.line)
        for name, each in readings.items()
        if not each.is_further
    ]
    print_table(["Output", "Value", "From", "Line"], rows)
    if accounts := [(name, each.account) for name, each in readings.items() if each.account]:
        print()
        print_table(["Output", "Its table"], accounts)


def _value(reading: Reading) -> str:
    return reading.problem or f"{reading.value:.10g}"
