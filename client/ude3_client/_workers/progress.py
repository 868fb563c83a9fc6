"""Showing the whole session's progress and its best result, on standard error."""

import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta

from ude3_client._link import Link
from ude3_client._plain import printable
from ude3_client._records import Status, TrialRecord

REFRESH_SECONDS = 0.5
LOG_SECONDS = 15.0
SHOWN_VARIABLES = 8
SHOWN_JOBS = 8


class Progress:
    """A bar on a terminal. In a log or a notebook, a line now and then."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._next_refresh, self._last_line, self._live = 0.0, "", None
        if sys.stderr and sys.stderr.isatty():
            from rich.console import Console
            from rich.live import Live

            self._live = Live(console=Console(stderr=True), auto_refresh=False, redirect_stdout=sys.stdout.isatty())
            self._live.start()

    def refresh(self) -> None:
        if time.monotonic() >= self._next_refresh:
            self._next_refresh = time.monotonic() + (REFRESH_SECONDS if self._live else LOG_SECONDS)
            if status := self._link.glance():  # the loop reports an outage itself
                with suppress(OSError, UnicodeError):  # a closed terminal or a full log is no reason to stop
                    self._show(status)

    def close(self) -> None:
        self._next_refresh = 0.0
        try:
            self.refresh()
        finally:
            if self._live:
                with suppress(OSError):
                    self._live.stop()

    def _show(self, status: Status) -> None:
        jobs = self._link.keeper.jobs.copy()
        counts, details = _counts(status, jobs), [*_jobs(jobs), _best(status)]
        if self._live:
            from rich.console import Group
            from rich.progress_bar import ProgressBar
            from rich.table import Table
            from rich.text import Text

            row = Table.grid(padding=(0, 1))
            row.add_row(ProgressBar(status["budget"], status["evaluations"], width=24), Text(counts))
            self._live.update(Group(row, *map(Text, details)), refresh=True)
        elif (line := "; ".join([counts, *details])) != self._last_line:
            print(line, file=sys.stderr, flush=True)
            self._last_line = line


def _counts(status: Status, jobs: Mapping[int, Mapping[str, str]]) -> str:
    parts = [f"{status['evaluations']}/{status['budget']} evaluations"]
    queued = sum(job["state"] == "queued" for job in jobs.values())
    counts = {"running": status["leased"] - queued, "queued": queued, "failed": status["failed"]}
    parts += [f"{count} {word}" for word, count in counts.items() if count > 0]
    if status["state"] == "paused":
        parts.append("paused")
    elif status["seconds_left"] is not None:
        parts.append(f"{timedelta(seconds=round(min(status['seconds_left'], 1e12)))} left")
    return ", ".join(parts)


def _jobs(jobs: Mapping[int, Mapping[str, str]]) -> list[str]:
    ids = {state: [job["id"] for job in jobs.values() if job["state"] == state] for state in ("running", "queued")}
    return [printable(f"jobs {state}: {_first(each, SHOWN_JOBS)}") for state, each in ids.items() if each]


def _best(status: Status) -> str:
    if not (best := status.best):
        return "no result yet"
    objectives = best.objectives or {status["objective"]["name"]: best.objective}
    values = ", ".join(f"{name} {_shown(value, 8)}" for name, value in objectives.items())
    design = _first([f"{name}={_shown(value, 6)}" for name, value in best.params.items()], SHOWN_VARIABLES)
    return printable(f"best {values} ({_verdict(best)}) at {design}")


def _verdict(best: TrialRecord) -> str:
    return "feasible" if best.feasible else f"infeasible by {best.violation:.3g}" if best.violation else "infeasible"


def _shown(value: object, digits: int) -> str:
    return f"{value:.{digits}g}" if isinstance(value, int | float) else str(value)


def _first(words: list[str], most: int) -> str:
    return " ".join(words[:most]) + " ..." * (len(words) > most)
