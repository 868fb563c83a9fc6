"""One status query for all jobs, from one thread, at a rate that a cluster's administrators accept."""

import logging
import math
import subprocess
import threading
import time
from collections.abc import Collection
from dataclasses import dataclass

from ude3_client._plain import printable
from ude3_client._simulator.sites.batch.dialects import Dialect, Listed, NoAnswer
from ude3_client._simulator.sites.batch.job import Job

ANSWER_SECONDS = 120.0
HURRY = 6  # how many times as often the scheduler is asked while a job's fate is in doubt

logger = logging.getLogger("ude3")


@dataclass(frozen=True)
class Listing:
    asked_at: float  # on the monotonic clock. It says nothing of a job that was submitted or followed later
    jobs: dict[str, list[Listed]]  # by id, and by name

    def find(self, job: Job) -> Listed | None:
        """A submission that was repeated may have left two jobs of one name. Only the first to start simulates."""
        entries = self.jobs.get(job.name) or self.jobs.get(job.id or "") or []
        return min(entries, key=lambda each: each.phase == "over", default=None)


class Watcher:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self.jobs: set[Job] = set()
        self.listing = Listing(-math.inf, {})
        self._is_hurried = self._is_silent = False
        self._closed = threading.Event()
        threading.Thread(target=self._watch, name="ude3 jobs", daemon=True).start()

    def hurry(self) -> None:
        self._is_hurried = True

    def close(self) -> None:
        self._closed.set()

    def cancel(self, ids: Collection[str]) -> str | None:
        """Returns the scheduler's complaint, if it has one."""
        try:
            ended = self._run(self._dialect.cancel_command(ids))
        except NoAnswer as silence:
            return str(silence)
        return (ended.stderr.strip() or f"exit code {ended.returncode}") if ended.returncode else None

    def _watch(self) -> None:
        pause, answered_at = self._dialect.table.poll_seconds, -math.inf
        while not self._closed.wait(0.1):
            is_in_a_hurry = self._is_hurried and not self._is_silent
            is_needed = any(job.id or job.is_sought for job in self.jobs.copy())
            if is_needed and time.monotonic() - answered_at >= (pause / HURRY if is_in_a_hurry else pause):
                self._is_hurried = False
                self._poll()
                answered_at = time.monotonic()

    def _poll(self) -> None:
        asked_at = time.monotonic()
        try:
            ids = [job.id for job in self.jobs.copy() if job.id or job.is_sought]
            ended = self._run(self._dialect.list_command(ids))
            entries = self._dialect.listed(ended.returncode, ended.stdout, ended.stderr)
        except NoAnswer as silence:
            if not self._is_silent:
                words = printable(str(silence).rpartition("\n")[2])
                logger.warning(f"The scheduler does not answer ({words}). The jobs run on, and it will be asked again.")
            self._is_silent = True
            return
        if self._is_silent:
            logger.warning("The scheduler answers again.")
        jobs: dict[str, list[Listed]] = {}
        for entry in entries:
            for key in filter(None, (entry.id, entry.name)):
                jobs.setdefault(key, []).append(entry)
        self.listing, self._is_silent = Listing(asked_at, jobs), False

    def _run(self, command: list[str]) -> "subprocess.CompletedProcess[str]":
        try:
            return subprocess.run(
                command,
                env=self._dialect.environment(),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                errors="replace",
                timeout=ANSWER_SECONDS,
                start_new_session=True,
            )
        except subprocess.TimeoutExpired:
            raise NoAnswer(f"nothing within {ANSWER_SECONDS:g} s") from None
        except OSError as error:
            raise NoAnswer(str(error)) from None
