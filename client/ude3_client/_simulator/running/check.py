"""`ude3 run --check`: one simulation, and what was read from where. It fails where the run would."""

import secrets
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ude3_client._client import Client
from ude3_client._errors import CannotSimulate, InvalidRequest, TrialFailed, Ude3Error
from ude3_client._simulator.inputs.designs import Params
from ude3_client._simulator.reading import Findings, Reading
from ude3_client._simulator.running.notes import note, warn
from ude3_client._simulator.running.versions import listed
from ude3_client._simulator.running.workforce import Workforce
from ude3_client._simulator.simulator import Simulator, explained
from ude3_client._simulator.sites.attempt import Attempt

ShowReadings = Callable[[Params, Path, Mapping[str, Reading]], None]
_MOST_SHOWN = 12


def fill_at_the_bounds(client: Client, simulator: Simulator, definition: Mapping[str, Any]) -> None:
    """Try the templates on the `definition` that the session will get, as the run will, and show what they write."""
    follower = simulator.following(client.check_definition(definition))
    designs = follower.rounding.designs
    corners = [{name: variable.at(end) for name, variable in designs.variables.items()} for end in (0, 1)]
    bounds = [designs.values(follower.settle(corner)) for corner in corners]
    rows = {}
    for placeholder in follower.inputs.placeholders:
        with suppress(ValueError):  # it has had its warning, or a known constraint rules that corner out
            texts = [placeholder.fill(values).strip() for values in bounds]
            rows[placeholder.with_spec(placeholder.format.spec)] = " and ".join(dict.fromkeys(texts))
    lines = [f"  {placeholder} writes {texts}" for placeholder, texts in rows.items()]
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN - 1 :] = [f"  and so on for {len(lines) - _MOST_SHOWN + 1} more"]
    if lines:
        note("\n".join(["With all variables at their lower bounds, and at their upper:", *lines]))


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


def check(simulator: Simulator, params: Params, folder: Path, workforce: Workforce, show: ShowReadings) -> str | None:
    """Returns a warning if outputs that the study lists, but does not need, could not be read."""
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
    if findings.readings:
        show(params, folder, findings.readings)
    for reading in findings.readings.values():
        warn(reading.warning)
    if findings.failure:
        raise Ude3Error(f"the check failed: {explained(attempt, findings.failure)}")
    unread = [name for name, reading in findings.readings.items() if reading.problem and not reading.is_further]
    return f"{listed(unread)} could not be read, so a later revision could not use that." if unread else None


def _simulate(simulator: Simulator, attempt: Attempt, params: Params, token: Path) -> Findings:
    simulator.run(attempt, params, token.exists)
    if not attempt.has_ended:
        raise TrialFailed(explained(attempt, "the simulation was ended from outside"))
    return simulator.read(attempt)
