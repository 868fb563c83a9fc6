"""Showing the whole session's progress and its best result, on standard error."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from ude3_client._errors import Ude3Error
from ude3_client._plain import printable
from ude3_client._records import Status

REFRESH_SECONDS = 0.5
LOG_SECONDS = 15.0
SHOWN_VARIABLES = 8


class Progress:
    """A bar on a terminal. In a log or a notebook, a line now and then."""

    def __init__(self, fetch_status: Callable[[], Status]) -> None:
        self._fetch_status = fetch_status
        self._next_refresh, self._last_line, self._live = 0.0, "", None
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.live import Live

            self._live = Live(console=Console(stderr=True), auto_refresh=False, redirect_stdout=sys.stdout.isatty())
            self._live.start()

    def refresh(self) -> None:
        if time.monotonic() >= self._next_refresh:
            self._next_refresh = time.monotonic() + (REFRESH_SECONDS if self._live else LOG_SECONDS)
            with suppress(Ude3Error):  # the loop reports an outage itself
                self._show(self._fetch_status())

    def close(self) -> None:
        self._next_refresh = 0.0
        try:
            self.refresh()
        finally:
            if self._live:
                self._live.stop()

    def _show(self, status: Status) -> None:
        if self._live:
            from rich.console import Group
            from rich.progress_bar import ProgressBar
            from rich.table import Table
            from rich.text import Text

            row = Table.grid(padding=(0, 1))
            row.add_row(ProgressBar(status["budget"], status["evaluations"], width=24), Text(_counts(status)))
            self._live.update(Group(row, Text(_best(status))), refresh=True)
        elif (line := f"{_counts(status)}; {_best(status)}") != self._last_line:
            print(line, file=sys.stderr, flush=True)
            self._last_line = line


def _counts(status: Status) -> str:
    parts = [f"{status['evaluations']}/{status['budget']} evaluations"]
    parts += [f"{status[key]} {word}" for key, word in (("leased", "running"), ("failed", "failed")) if status[key]]
    if status["state"] == "paused":
        parts.append("paused")
    elif status["seconds_left"] is not None:
        parts.append(f"{timedelta(seconds=round(min(status['seconds_left'], 1e12)))} left")
    return ", ".join(parts)


def _best(status: Status) -> str:
    if not (best := status.best):
        return "no result yet"
    verdict = "feasible" if best.feasible else f"infeasible by {best.violation:.3g}"
    design = [f"{name}={value:.6g}" for name, value in best.params.items()]
    shown = " ".join(design[:SHOWN_VARIABLES]) + " ..." * (len(design) > SHOWN_VARIABLES)
    return printable(f"best {status['objective']['name']} {best.objective:.8g} ({verdict}) at {shown}")
