"""`export` and `import`."""

import io
import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ude3_client._commands.connection import open_session
from ude3_client._commands.documents import STANDARD_INPUT
from ude3_client._commands.options import AsJson, Name, Url
from ude3_client._plain import printable

_SKIPPED = {
    "duplicates": "already there",
    "open": "still open",
    "stopped": "pruned or stopped early",
    "predicted": "predicted by a surrogate",
    "outside": "outside the variables' ranges",
}
_NOT_USABLE = {"failed": "failed", "retracted": "retracted", "missing": "lacking an output"}


class Format(StrEnum):
    csv = "csv"
    jsonl = "jsonl"


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"

    @property
    def mark(self) -> str:
        return "." if self is DecimalMark.point else ","


Decimal = Annotated[DecimalMark | None, Option(help="The decimal mark, if 1,234 is in doubt.")]


class _Terminal(io.BytesIO):
    """A trial's text must not steer the terminal, so lines are shown with their control characters escaped."""

    _rest = b""

    def write(self, chunk: bytes) -> int:  # type: ignore[override]
        *lines, self._rest = (self._rest + chunk).split(b"\n")
        for line in lines:
            print(printable(line.decode("utf-8-sig").removesuffix("\r")))
        return len(chunk)


def export(
    name: Name,
    output: Annotated[Path | None, Option("--output", "-o", help="A file. [default: standard output]")] = None,
    format: Annotated[Format | None, Option(help="[default: as the file's name ends, else csv]")] = None,
    url: Url = None,
) -> None:
    """Write every trial as CSV or JSON Lines."""
    stream = _Terminal() if sys.stdout.isatty() else sys.stdout.buffer
    with open_session(url, name) as session:
        session.export(output if output and output != Path("-") else stream, format=format and format.value)


def import_results(
    name: Name,
    file: Annotated[Path, Argument(metavar="FILE", help="CSV, JSON Lines or .xlsx; - reads a pipe.")],
    decimal: Decimal = None,
    skip_outside: Annotated[
        bool, Option("--skip-outside", help="Skip designs that the variables do not allow.")
    ] = False,
    url: Url = None,
    as_json: AsJson = False,
) -> None:
    """Add results from elsewhere. They use no budget, and importing again adds nothing."""
    mark = decimal.mark if decimal else None
    with open_session(url, name, may_start=True) as session:
        source = Path("/dev/stdin") if file == STANDARD_INPUT else file
        receipt = session.import_results(source, decimal=mark, skip_outside=skip_outside)
    if as_json:
        print(json.dumps(receipt))
        return
    skipped, not_usable = (
        ", ".join(f"{receipt[key]} {why}" for key, why in kinds.items() if receipt.get(key))
        for kinds in (_SKIPPED, _NOT_USABLE)
    )
    print(f"{name}: {receipt['imported']} imported" + f"; skipped {skipped}" * bool(skipped))
    remarks = {
        "Rows that count for no best design": not_usable,
        "Columns that were read by their order": ", ".join(map(" as ".join, receipt.get("read_as", {}).items())),
        "Units, which were not converted": ", ".join(map(" in ".join, receipt.get("units", {}).items())),
        "Further outputs that were kept": ", ".join(receipt.get("outputs", [])),
        "Columns that were not read": ", ".join(receipt["ignored_columns"]),
    }
    for what, names in remarks.items():
        if names:
            print(printable(f"{what}: {names}"))
