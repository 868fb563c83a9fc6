import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from benchmarks import cli
from benchmarks.overhead import local, service
from tests.support.postgres import Postgres

MEASURES = ("throughput", "latency", "storage", "growth", "front", "revision", "long-polls", "in-process", "start-up")


def main(
    only: Annotated[str | None, typer.Option(help=f"Any of {', '.join(MEASURES)}, separated by commas.")] = None,
    variables: Annotated[
        list[int] | None, typer.Option(min=5, help="May be repeated.", show_default="30 and 300")
    ] = None,
    release: Annotated[
        Path | None, typer.Option(exists=True, resolve_path=True, help="A checkout to compare the throughput with.")
    ] = None,
    tiny: Annotated[bool, typer.Option("--tiny", help="Only show that it runs; the figures mean nothing.")] = False,
) -> None:
    """Measure the service's overhead. The databases go to TMPDIR, which should be on a real disk."""
    chosen = cli.choose(only, MEASURES, "--only")
    with tempfile.TemporaryDirectory() as folder, Postgres() as postgres:
        bench = service.Bench(Path(folder), postgres, rounds=7, seconds=0.5, release=release)
        if tiny:
            bench = replace(bench, rounds=1, seconds=0.02, kinds=("SQLite",))
        for size in variables or ([30] if tiny else [30, 300]):
            if "throughput" in chosen:
                service.throughput(bench, size)
            if "latency" in chosen:
                service.latency(bench, size)
            if "storage" in chosen:
                service.storage(bench, size, trials=150 if tiny else 15_000)
        if "growth" in chosen:
            service.growth(bench, trials=300 if tiny else 1_000_000)
        if "front" in chosen:
            service.front(bench, members=100 if tiny else 10_000)
        if "revision" in chosen:
            service.revision(bench, trials=300 if tiny else 100_000)
        if "long-polls" in chosen:
            service.long_polls(bench, count=50 if tiny else 1000)
        if "in-process" in chosen:
            local.in_process(bench.rounds)
        if "start-up" in chosen:
            local.start_up(bench.rounds)


if __name__ == "__main__":
    typer.run(main)
