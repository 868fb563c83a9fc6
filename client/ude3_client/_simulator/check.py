"""`ude3 run --check`: one simulation, and what was read from where. It fails where the run would."""

import json
import secrets
import shutil
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ude3_client._client import Client
from ude3_client._commands.report import print_table
from ude3_client._errors import CannotSimulate, InvalidRequest, TrialFailed, Ude3Error
from ude3_client._simulator.attempt import Attempt
from ude3_client._simulator.designs import Params
from ude3_client._simulator.notes import note
from ude3_client._simulator.reading import Findings, Reading
from ude3_client._simulator.simulator import Simulator, explained
from ude3_client._simulator.workforce import Workforce

_FURTHER_SHOWN = 20


def sample_design(client: Client, simulator: Simulator, definition: Mapping[str, Any]) -> Params:
    """The first starting point, or the middle of the ranges, or else any design that the known constraints allow."""
    designs = simulator.designs
    for point in client.check_definition(definition)["starting_points"]:
        return simulator.settle(dict(zip(designs.variables, point, strict=True)))
    if not designs.breach(middle := simulator.settle(designs.middle())):
        return middle
    session = client.create_session(definition, name=f"check-{secrets.token_hex(5)}", stop=None)
    try:
        return simulator.settle(session.ask()[0].params)
    finally:
        session.delete()


def check(simulator: Simulator, params: Params, folder: Path, workforce: Workforce, as_json: bool) -> None:
    note(f"Simulating one design in {folder}")
    attempt = Attempt(folder)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    try:
        with workforce.at_work(folder.parent) as (executor, token):
            findings = executor.submit(_simulate, simulator, attempt, params, token).result()
    except TrialFailed as reason:
        raise Ude3Error(f"the check failed: {reason}") from None
    except CannotSimulate as obstacle:
        raise InvalidRequest(str(obstacle)) from None
    if as_json and findings.readings:
        outputs = {name: asdict(reading) for name, reading in findings.readings.items()}
        print(json.dumps({"params": params, "folder": str(folder), "outputs": outputs}), flush=True)
    elif findings.readings:
        _print_readings(params, findings.readings)
    if findings.failure:
        raise Ude3Error(f"the check failed: {explained(attempt, findings.failure)}")


def _simulate(simulator: Simulator, attempt: Attempt, params: Params, token: Path) -> Findings:
    simulator.run(attempt, params, token.exists)
    if not attempt.has_ended:
        raise TrialFailed(explained(attempt, "the simulation was ended from outside"))
    return simulator.read(attempt)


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
    print(end="", flush=True)


def _value(reading: Reading) -> str:
    return reading.problem or f"{reading.value:.10g}"
