"""Options and output that the benchmark commands share."""

import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table

from benchmarks import cec2017

Data = Annotated[
    Path | None,
    typer.Option(envvar="CEC2017_DATA", exists=True, file_okay=False, help=f"CEC 2017 data: {cec2017.DATA_SOURCE}."),
]
Jobs = Annotated[int, typer.Option(min=1, help="Processes to run at once.")]
Problems = Annotated[str | None, typer.Option(help="Names, separated by commas.", show_default="all")]
Redo = Annotated[bool, typer.Option("--redo", help="Run ude3 again, as after a change to it.")]
Results = Annotated[Path, typer.Option(file_okay=False, help="Where runs are saved.", show_default=False)]
SavedOnly = Annotated[bool, typer.Option("--saved-only", help="Run nothing, and report on the runs so far.")]
Seeds = Annotated[str, typer.Option(help="One seed, or FIRST-LAST. Tune below 1000, and report from 1000.")]
Workers = Annotated[int | None, typer.Option(min=1, help="Simulate this many asynchronous workers for ude3.")]


def choose(text: str | None, known: Collection[str], option: str) -> list[str]:
    chosen = list(known) if text is None else [name.strip() for name in text.split(",")]
    if unknown := [name for name in chosen if name not in known]:
        raise typer.BadParameter(f"{unknown[0]!r} is not one of {', '.join(known)}", param_hint=option)
    return list(dict.fromkeys(chosen))


def seeds(text: str) -> range:
    match = re.fullmatch(r"(\d+)(?:-(\d+))?", text)
    if not match or not (chosen := range(int(match[1]), int(match[2] or match[1]) + 1)):
        raise typer.BadParameter("give one seed, or a rising range such as 0-4", param_hint="--seeds")
    return chosen


def check_data(data: Path | None, problems: Iterable[str], dimensions: Sequence[int]) -> None:
    if data is None:
        print("No --data: shifts and rotations are drawn, so the figures are not comparable with the paper's.")
    try:
        for name in problems:
            for dimension in dimensions:
                cec2017.load(name, dimension, data)
    except cec2017.MissingData as error:
        raise typer.BadParameter(str(error), param_hint="--data") from None


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """In Markdown, and never cut to the terminal's width, so that it can be pasted."""
    table = Table(*header, box=box.MARKDOWN)
    for row in rows:
        table.add_row(*row)
    print(title)
    Console(width=1000, markup=False).print(table)
