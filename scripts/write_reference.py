"""Rewrites the parts of docs/reference/ that follow from the code: python scripts/write_reference.py

Each such part stands between `<!-- generated: NAME -->` and `<!-- end -->`. A test holds them current.
"""

import inspect
import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import Any, get_args

from typer.models import OptionInfo

from ude3.api.app import create_app
from ude3.api.settings import Settings
from ude3.app.cli import app
from ude3.problem import limits
from ude3.sessions.operations import Sessions
from ude3.storage.database import Database
from ude3_client._commands import TASKS
from ude3_client._formats import formula

REFERENCE = Path(__file__).resolve().parents[1] / "docs" / "reference"
SHARED_OPTIONS = {"--url", "--json"}  # the page explains these once


def commands() -> Iterator[str]:
    known = {each.name or each.callback.__name__: each.callback for each in app.registered_commands if each.callback}
    for task, names in TASKS.items():
        yield f"## {task}\n"
        for name in names:
            yield from _command(name, known[name])


def routes() -> Iterator[str]:
    schema = create_app(Settings(), Sessions(Database("never-opened.db"))).openapi()
    rows = []
    for route, operations in schema["paths"].items():
        for method, operation in operations.items():
            query = [f"`{each['name']}`" for each in operation.get("parameters", ()) if each["in"] == "query"]
            rows.append([f"`{method.upper()} {route}`", ", ".join(query), operation["description"].split("\n\n")[0]])
    yield from _table(["Route", "Query", "Does"], rows)


def limit_table() -> Iterator[str]:
    rows = {
        "Variables": limits.VARIABLES,
        "Constraints": limits.CONSTRAINTS,
        "Objectives": limits.OBJECTIVES,
        "A variable's `values`": limits.LISTED_VALUES,
        "A variable's `choices`": limits.CHOICES,
        "A choice's properties": limits.PROPERTIES,
        "A bound or a property, in size": f"{limits.BOUND:g}",
        "An integer's bound, in size": limits.WHOLE_BOUND,
        "A bound divided by its `step`": limits.STEPS,
        "Starting points": limits.STARTING_POINTS,
        "The budget": limits.BUDGET,
        "The population": limits.POPULATION,
        "The population times the variables": limits.POPULATION_CELLS,
        "Seconds of a lease": limits.LEASE_SECONDS,
        "Characters of a name, a label, `worker` or `request_id`": limits.NAME_LENGTH,
        "Characters of a formula": formula.MAX_LENGTH,
        "Brackets, signs and powers inside one another in a formula": formula.MAX_NESTING,
        "An exponent that is written as a number, in size": formula.MAX_EXPONENT,
        "Revisions of a session": limits.REVISIONS,
        "Bytes of a request": limits.BODY_BYTES,
        "Trials, results or designs in one request or page": limits.BATCH,
        "Seconds that an ask may `wait`": limits.WAIT_SECONDS,
        "Outputs in one result": limits.TOLD_OUTPUTS,
        "Further outputs' names in a session": limits.FURTHER_OUTPUTS,
        "Numbers under `sentinels`, for one output": limits.SENTINELS,
        "Bytes of `info`": limits.INFO_BYTES,
        "Levels of nesting in `info`": limits.NESTING,
        "Characters of an `error`": limits.ERROR_LENGTH,
    }
    yield from _table(["What", "At most"], [[what, f"{n:,}" if isinstance(n, int) else n] for what, n in rows.items()])


def rewritten(page: Path) -> str:
    parts = {"commands": commands, "routes": routes, "limits": limit_table}

    def fill(found: re.Match[str]) -> str:
        return f"<!-- generated: {found[1]} -->\n" + "\n".join(parts[found[1]]()).rstrip() + "\n<!-- end -->"

    return re.sub(r"<!-- generated: (\w+) -->.*?<!-- end -->", fill, page.read_text(), flags=re.DOTALL)


def _command(name: str, function: Any) -> Iterator[str]:
    """From the function's own signature, since what Typer makes of it changes between its versions."""
    usage, rows = ["ude3", name], []
    for parameter in inspect.signature(function).parameters.values():
        info = parameter.annotation.__metadata__[0]
        if not isinstance(info, OptionInfo):
            usage.append(info.metavar)
            rows += [[f"`{info.metavar}`", _meaning(parameter)]] * (info.metavar != "NAME")
        elif (flags := _flags(parameter))[0].split()[0] in SHARED_OPTIONS:
            usage.append(f"[{flags[0]}]")
        else:
            rows.append([", ".join(f"`{flag}`" for flag in flags), _meaning(parameter)])
    yield f"### {name}\n\n`{' '.join(usage)}`\n\n{inspect.getdoc(function)}\n"
    if rows:
        yield from _table(["Argument", "Meaning"], rows)


def _flags(parameter: inspect.Parameter) -> list[str]:
    annotation, info = get_args(parameter.annotation)
    kind = (get_args(annotation) or [annotation])[0]
    named = [flag for flag in (info.default, *(info.param_decls or ())) if isinstance(flag, str)]
    value = "/".join(kind) if issubclass(kind, StrEnum) else {int: "N", Path: "FILE"}.get(kind, "TEXT")
    suffix = "" if kind is bool else f" {info.metavar or value}"
    return [flag + suffix for flag in named or [f"--{parameter.name.replace('_', '-')}"]]


def _meaning(parameter: inspect.Parameter) -> str:
    text, default = parameter.annotation.__metadata__[0].help, parameter.default
    is_shown = isinstance(default, int | str) and default not in (0, "") and "[default" not in text
    return f"{text} [default: {default}]" if is_shown else text


def _table(header: list[str], rows: Iterable[list[str]]) -> Iterator[str]:
    for cells in (header, ["---"] * len(header), *rows):
        line = " | ".join(" ".join(cell.split()) for cell in cells)
        yield "| " + re.sub(r"\[default: (.*?)\]", r"Default: \1.", line) + " |"
    yield ""


if __name__ == "__main__":
    for page in REFERENCE.glob("*.md"):
        page.write_text(rewritten(page))
