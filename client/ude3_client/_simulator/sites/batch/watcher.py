"""One status query for all jobs, from one thread, at a rate that a cluster's administrators accept."""

import logging
import math
import re
import subprocess
import threading
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace

from ude3_client._errors import CannotSimulate
from ude3_client._plain import printable
from ude3_client._simulator.sites.batch.dialects import Dialect, Listed, NoAnswer
from ude3_client._simulator.sites.batch.job import Job
from ude3_client._simulator.sites.batch.words import will_pass

ANSWER_SECONDS = 120.0
HURRY = 6  # how many times as often the scheduler is asked while a job's fate is in doubt
_FIRST_POLLS = 3  # for which a query that has never worked is tried, unless the scheduler says that it is away
_NAME = re.compile(r"ude3-\w+-[0-9a-f]{8}")  # to which a site may add

logger = logging.getLogger("ude3")


@dataclass(frozen=True)
class Listing:
    asked_at: float  # on the monotonic clock. It says nothing of a job that was submitted or followed later
    jobs: dict[str, list[Listed]]  # by id, and by name

    def find(self, job: Job) -> Listed | None:
        """A submission that was repeated may have left two jobs of one name. Only the first to start simulates."""
        return min(self._entries(job), key=lambda each: (each.state == "REVOKED", each.phase == "over"), default=None)

    def live(self, job: Job) -> list[Listed]:
        """What there is to cancel."""
        entries = self._entries(job)
        entries = [each for each in entries if each.state != "REVOKED"] or entries
        return [each for each in entries if each.phase not in ("ending", "over")]

    def _entries(self, job: Job) -> list[Listed]:
        """Ids are used again, so a job is ours by its name or, if it was renamed, by its id and its folder."""
        return self.jobs.get(job.name) or [
            each for each in self.jobs.get(job.id or "", ()) if each.folder == str(job.folder.resolve())
        ]


class Watcher:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self.jobs: set[Job] = set()
        self.listing = Listing(-math.inf, {})
        self.has_listed_a_job = False
        self.moved_at = -math.inf  # when one of our jobs was last known to run
        self._is_hurried = self._is_tried = False
        self._silence: tuple[float, str] | None = None  # since when, and in which words
        self._closed = threading.Event()
        threading.Thread(target=self._watch, name="ude3 jobs", daemon=True).start()

    @property
    def has_live_jobs(self) -> bool:
        return any(map(self.live, self.jobs.copy()))

    def live(self, job: Job) -> list[Listed]:
        """Nothing while the scheduler is silent: it may come back without its jobs, and use their ids again."""
        return [] if self._silence else self.listing.live(job)

    def hurry(self) -> None:
        self._is_hurried = True

    def close(self) -> None:
        self._closed.set()

    def try_the_query(self) -> None:
        """Before the first submission, so that no job is started that could not be followed."""
        if not self._is_tried:
            try:
                self._list(self._dialect.list_command(["1"]), None, ANSWER_SECONDS)
            except NoAnswer as silence:
                if not will_pass(str(silence)):
                    raise self._broken_query(str(silence)) from None
            self._is_tried = True

    def give_up_if_silent(self) -> None:
        if (silence := self._silence) is None:
            return
        table, seconds, words = self._dialect.table, time.monotonic() - silence[0], silence[1]
        if not self.has_listed_a_job and seconds > _FIRST_POLLS * table.poll_seconds and not will_pass(words):
            raise self._broken_query(words)
        if seconds > table.max_outage_seconds:
            raise CannotSimulate(
                f"the status query has had no answer for {table.max_outage_seconds:g} s (max_outage_seconds), which "
                f"cost no budget. Run again once the scheduler is back. It says: {printable(words[-300:])}"
            )

    def ask(self, jobs: Collection[Job], seconds: float = ANSWER_SECONDS) -> Listing:
        """One query for each cluster that has any of these jobs."""
        listing = Listing(time.monotonic(), {})
        for cluster in {job.cluster for job in jobs}:
            ids = [job.id for job in jobs if job.cluster == cluster]
            entries = self._list(self._dialect.list_command(ids), cluster, seconds)
            gone = sorted({each for each in ids if each} - {entry.id for entry in entries})
            if gone and (command := self._dialect.history_command(gone)):
                with suppress(NoAnswer):  # many sites keep no history
                    entries += self._list(command, cluster, seconds)
            for entry in entries:
                for key in (entry.id, *_NAME.findall(entry.name)):
                    if entry not in listing.jobs.setdefault(key, []):
                        listing.jobs[key].append(entry)
        return listing

    def cancel(self, jobs: Collection[Listed]) -> str | None:
        """Takes entries of a listing, which are known to be ours. Returns the scheduler's complaint, if it has one."""
        complaint = None
        for command in self._dialect.cancel_commands(jobs):
            try:
                if (ended := self._run(command, "", ANSWER_SECONDS)).returncode:
                    complaint = ended.stderr.strip() or f"exit code {ended.returncode}"
            except NoAnswer as silence:
                complaint = str(silence)
        return complaint

    def _watch(self) -> None:
        pause, answered_at = self._dialect.table.poll_seconds, -math.inf
        while not self._closed.wait(0.1):
            is_in_a_hurry = self._is_hurried and not self._silence
            is_needed = any(job.id or job.is_sought for job in self.jobs.copy())
            if is_needed and time.monotonic() - answered_at >= (pause / HURRY if is_in_a_hurry else pause):
                self._is_hurried = False
                self._poll()
                answered_at = time.monotonic()

    def _poll(self) -> None:
        asked_at = time.monotonic()
        jobs = [job for job in self.jobs.copy() if job.id or job.is_sought]
        try:
            listing = self.ask(jobs)
        except NoAnswer as silence:
            if not self._silence:
                words = printable(str(silence).rpartition("\n")[2])
                logger.warning(f"The scheduler does not answer ({words}). The jobs run on, and it will be asked again.")
            self._silence = (self._silence[0] if self._silence else asked_at, str(silence))
            return
        if self._silence:
            logger.warning("The scheduler answers again.")
        for job in filter(listing.find, jobs):
            job.was_listed = self.has_listed_a_job = True
        self.listing, self._silence = replace(listing, asked_at=asked_at), None

    def _broken_query(self, words: str) -> CannotSimulate:
        return CannotSimulate(
            f"the status query does not work, so jobs cannot be followed. Check the kind under [scheduler]."
            f"{self._dialect.query_advice} No budget was spent. The scheduler says: {printable(words[-300:])}"
        )

    def _list(self, command: list[str], cluster: str | None, seconds: float) -> list[Listed]:
        ended = self._run(command, cluster, seconds)
        entries = self._dialect.listed(ended.returncode, ended.stdout, ended.stderr)
        return [replace(entry, cluster=cluster) for entry in entries]

    def _run(self, command: list[str], cluster: str | None, seconds: float) -> "subprocess.CompletedProcess[str]":
        try:
            return subprocess.run(
                command,
                env=self._dialect.environment_at(cluster),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                errors="replace",
                timeout=seconds,
                start_new_session=True,
            )
        except subprocess.TimeoutExpired:
            raise NoAnswer(f"nothing within {seconds:g} s") from None
        except OSError as error:
            raise NoAnswer(str(error)) from None
