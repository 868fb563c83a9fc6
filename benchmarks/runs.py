"""Runs that are saved as they end, so that an interrupted benchmark goes on where it stopped."""

import hashlib
import json
import multiprocessing
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TypeVar

from rich.console import Console
from rich.progress import track
from threadpoolctl import threadpool_limits

import ude3

Record = dict[str, Any]

RESULTS = Path(__file__).parent / "results"


class Run(Protocol):
    @property
    def key(self) -> str:
        """A relative path that holds everything on which the result depends."""

    def execute(self) -> Record: ...


AnyRun = TypeVar("AnyRun", bound=Run)


def fingerprint(settings: Mapping[str, Any]) -> str:
    """A part of a key that stands for free-form settings, and is empty without any."""
    text = json.dumps(settings, sort_keys=True)
    return "-" + hashlib.sha256(text.encode()).hexdigest()[:8] if settings else ""


def require_older_checkout(key: str) -> None:
    """For a run that stands for an earlier ude3."""
    if Path(ude3.__file__).is_relative_to(Path(__file__).parents[1]):
        raise SystemExit(f"{key} is not saved. Run it with an older checkout's service and client on PYTHONPATH.")


def complete(
    runs: Iterable[AnyRun], folder: Path, *, jobs: int, redo: Callable[[AnyRun], bool] = lambda _: False
) -> dict[str, Record]:
    """Execute the runs that `folder` lacks, and return the record of every run by its key."""
    by_key = {run.key: run for run in runs}
    for run in filter(redo, by_key.values()):
        _path(folder, run).unlink(missing_ok=True)
    missing = [run for run in by_key.values() if not _path(folder, run).exists()]
    if missing:
        endings = _execute_all(missing, folder, jobs)
        for _ in track(endings, f"{len(missing)} runs", total=len(missing), console=Console(stderr=True)):
            pass
    return saved(by_key.values(), folder)


def saved(runs: Iterable[Run], folder: Path) -> dict[str, Record]:
    """The records of those runs that have ended."""
    paths = {run.key: _path(folder, run) for run in runs}
    return {key: json.loads(path.read_text()) for key, path in paths.items() if path.exists()}


def _path(folder: Path, run: Run) -> Path:
    return folder / f"{run.key}.json"


def _execute_all(runs: Sequence[Run], folder: Path, jobs: int) -> Iterator[None]:
    execute = partial(_execute_and_save, folder)
    if jobs == 1:
        yield from map(execute, runs)
        return
    with multiprocessing.get_context("spawn").Pool(jobs) as pool:
        yield from pool.imap_unordered(execute, runs)


def _execute_and_save(folder: Path, run: Run) -> None:
    path = _path(folder, run)
    if path.exists():  # Another command got there first.
        return
    with threadpool_limits(1):
        record = run.execute()
    path.parent.mkdir(parents=True, exist_ok=True)
    # The rename is atomic, so an interruption never leaves half a record.
    unfinished = path.with_suffix(f".{os.getpid()}.tmp")
    unfinished.write_text(json.dumps(record))
    unfinished.replace(path)
