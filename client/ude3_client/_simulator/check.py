"""`ude3 run --check`: one simulation, and what was read from where."""

import json
import math
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ude3_client._commands.report import print_table
from ude3_client._errors import TrialFailed, Ude3Error
from ude3_client._plain import printable
from ude3_client._simulator.attempt import Attempt
from ude3_client._simulator.output import Reading
from ude3_client._simulator.simulator import Simulator, failure, is_whole


def check(simulator: Simulator, definition: Mapping[str, Any], folder: Path, as_json: bool) -> None:
    params = _sample_design(definition)
    print(printable(f"Simulating one design in {folder}"), file=sys.stderr)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    attempt = Attempt(folder)
    try:
        simulator.run(attempt, params, lambda: True)
        if not attempt.has_ended:
            raise failure(attempt, "the simulation was ended from outside")
        readings = simulator.read(attempt)
        if as_json:
            outputs = {name: vars(reading) for name, reading in readings.items()}
            print(json.dumps({"params": params, "folder": str(folder), "outputs": outputs}))
        else:
            _print_readings(simulator, params, readings)
        simulator.values(attempt, readings)
    except TrialFailed as reason:
        raise Ude3Error(f"the check failed: {reason}") from None
    print("The study is ready to run. No budget was spent.", file=sys.stderr)


def _print_readings(simulator: Simulator, params: Mapping[str, float], readings: Mapping[str, Reading]) -> None:
    print_table(["Variable", "Value"], params.items())
    print()
    rows = [
        (name, each.problem or f"{each.value:.10g}", simulator.place(each), each.line)
        for name, each in readings.items()
    ]
    print_table(["Output", "Value", "From", "Line"], rows)


def _sample_design(definition: Mapping[str, Any]) -> dict[str, float]:
    variables = definition["variables"]
    design = next(iter(definition["starting_points"]), None) or map(_middle, variables)
    return {
        variable["name"]: round(value) if is_whole(variable) else float(value)
        for variable, value in zip(variables, design, strict=True)
    }


def _middle(variable: Mapping[str, Any]) -> float:
    if values := variable.get("values"):
        return float(sorted(values)[len(values) // 2])
    low, high = float(variable["low"]), float(variable["high"])
    return math.sqrt(low) * math.sqrt(high) if variable.get("log") and low < high else (low + high) / 2
