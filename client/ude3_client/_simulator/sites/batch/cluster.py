"""The site at which each attempt is a batch job."""

import logging
import secrets
import shlex
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from ude3_client._errors import CannotSimulate
from ude3_client._plain import printable
from ude3_client._session import Session
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.course import Course
from ude3_client._simulator.sites.batch.dialects import Dialect, Listed, NoAnswer, dialect_of
from ude3_client._simulator.sites.batch.endings import Ending, in_its_words
from ude3_client._simulator.sites.batch.job import Job
from ude3_client._simulator.sites.batch.submitting import Submitter
from ude3_client._simulator.sites.batch.table import check_table
from ude3_client._simulator.sites.batch.watcher import Watcher
from ude3_client._simulator.sites.locks import Hold
from ude3_client._simulator.sites.site import ThisMachine
from ude3_client._simulator.study import Study

# How many jobs of one trial the cluster may lose before the run stops: until some job has come to its end, and after.
FIRST_LOSSES, LOSSES = 3, 10
_CHECK_OUTAGE_POLLS = 4  # someone is watching a check
_LAST_QUERY_SECONDS = 15.0
_ORDINARY_WAITS = ("", "Priority", "Resources")

Show = Callable[[Job, str], None]
logger = logging.getLogger("ude3")


@contextmanager
def open_site(study: Study, session: Session | None, cancel_jobs: bool) -> Iterator["Cluster"]:
    """Without a session, it is for `--check`, whose job is never left behind."""

    def show(job: Job, state: str) -> None:
        if session is None:
            logger.warning(f"The {job} is {state}.")
        elif job.id and job.attempt.trial_id is not None:
            session._link.keeper.show_job(job.attempt.trial_id, {"id": job.id, "state": state})

    table = check_table(study.scheduler)
    if session is None:
        table = replace(
            table, max_outage_seconds=min(table.max_outage_seconds, _CHECK_OUTAGE_POLLS * table.poll_seconds)
        )
    cluster = Cluster(dialect_of(table), show)
    try:
        yield cluster
    finally:
        cluster.close(cancel_jobs=cancel_jobs or session is None)


class Cluster:
    def __init__(self, dialect: Dialect, show: Show) -> None:
        self._dialect, self._show = dialect, show
        self._watcher = Watcher(dialect)
        self._submitter = Submitter(dialect, self._watcher)
        self._losses: Counter[int | None] = Counter()
        self._waits_shown = set(_ORDINARY_WAITS)
        self._has_seen_one_through = self._is_closed = False
        self._mark: Path | None = None
        self._marking, self._resources = threading.Lock(), ExitStack()

    def start(self, attempt: Attempt, request: dict[str, object]) -> None:
        """`wait` submits it, as it does the job of a run that was killed just here."""
        Job(attempt).save()
        attempt.order(**request, proves_query=attempt.trial_id is None)

    def wait(self, attempt: Attempt, is_wanted: Callable[[], bool]) -> None:
        """A job that is no longer wanted runs on, until `close` decides."""
        job = Job(attempt)
        if not job.exists:  # the study had no [scheduler] then
            return ThisMachine().wait(attempt, is_wanted)
        if not job.is_open:
            return None
        job.run, is_new = self._own_mark(attempt.folder.parent), not job.id
        job.save()
        self._watcher.jobs.add(job)
        try:
            self._submitter.see_to(job, lambda: is_wanted() and not self._is_closed)
            course = Course(job, self._dialect, self._watcher, is_new=is_new)
            self._follow(job, course, lambda: is_wanted() and not self._is_closed)
        finally:
            if not job.is_open:
                self._watcher.jobs.discard(job)

    def is_running(self, attempt: Attempt) -> bool:
        job = Job(attempt)
        return job.is_open if job.exists else ThisMachine().is_running(attempt)

    def close(self, *, cancel_jobs: bool) -> None:
        self._is_closed = True
        self._submitter.finish()
        self._watcher.close()
        self._resources.close()
        jobs = [job for job in self._watcher.jobs.copy() if job.id and not job.exit]
        live, complaint = self._still_ours(jobs, must_ask=cancel_jobs)
        if not live:
            return None
        live.sort(key=lambda each: (len(each.id), each.id))
        count = f"{len(live)} job{'s' * (len(live) > 1)}"
        if not cancel_jobs:
            said = f"Left {count} with the scheduler. The next run takes their results."
        elif complaint := complaint or self._watcher.cancel(live):
            said = f"Could not cancel {count}: {printable(complaint)}."
        else:
            return logger.warning(f"Cancelled {count}.")
        logger.warning(f"{said} To cancel them: {'; '.join(map(shlex.join, self._dialect.cancel_commands(live)))}")

    def _still_ours(self, jobs: list[Job], *, must_ask: bool) -> tuple[list[Listed], str | None]:
        """An id alone proves nothing, since schedulers use them again. With a complaint, these are as last known."""
        recorded = [Listed(job.id or "", job.name, "queued", cluster=job.cluster) for job in jobs]
        if not must_ask and all(job.was_listed for job in jobs):
            return recorded, None
        try:
            listing = self._watcher.ask(jobs, _LAST_QUERY_SECONDS)
        except NoAnswer as silence:
            return recorded, str(silence)
        return [each for job in jobs for each in listing.live(job)], None

    def _follow(self, job: Job, course: Course, is_wanted: Callable[[], bool]) -> None:
        began, shown = time.monotonic(), ""
        while is_wanted():
            course.look()
            if course.has_succeeded:
                self._has_seen_one_through = True
                return job.attempt.end(None)
            if ending := course.ending():
                return self._conclude(job, ending, was_alive=course.was_alive)
            course.give_up_if_hopeless()
            if course.listed and course.listed.phase == "queued":
                self._explain_the_wait(job, course.listed)
            if course.state != shown:
                self._show(job, shown := course.state)
            time.sleep(min(0.1 + (time.monotonic() - began) / 100, 1.0))

    def _conclude(self, job: Job, ending: Ending, *, was_alive: bool) -> None:
        """A job that was cancelled while no run was following it was cleared away, and not judged."""
        trial, reason = job.attempt.trial_id, ending.reason
        if leftovers := self._watcher.live(job):  # it is held, or was requeued
            self._watcher.cancel(leftovers)
        if ending.blame == "request":
            self._give_up(job, f"{reason}. Check [scheduler]")
        if ending.blame == "folder":
            reason += f". The compute nodes must be able to write to {job.folder}"
            if trial is None:
                self._give_up(job, reason)
        if ending.blame in ("design", "mistake") or (ending.blame == "user" and was_alive) or trial is None:
            self._has_seen_one_through |= ending.blame == "design"
            return job.attempt.end(reason, is_mistake=ending.blame == "mistake")
        self._losses[trial] += ending.blame != "user"
        if (count := self._losses[trial]) >= (LOSSES if self._has_seen_one_through else FIRST_LOSSES):
            self._give_up(
                job, f"the cluster lost {count} jobs of trial {trial}; run again to go on. The last: {reason}"
            )
        logger.warning(printable(f"Trial {trial} gets a new job, at no cost: {reason}"))
        job.is_lost = True
        job.save()

    def _explain_the_wait(self, job: Job, listed: Listed) -> None:
        if listed.reason not in self._waits_shown and len(self._waits_shown) < 20:
            self._waits_shown.add(listed.reason)
            logger.warning(printable(f"The {job} is waiting{in_its_words(listed)}"))

    def _give_up(self, job: Job, reason: str) -> None:
        job.is_lost = True
        job.save()
        raise CannotSimulate(f"{reason}. Its trial cost no budget.")

    def _own_mark(self, folder: Path) -> str:
        """A file that stays locked while this run lives, so that others leave its jobs to it."""
        with self._marking:
            if self._mark is None:
                self._mark = folder / f".jobs-{secrets.token_hex(6)}"
                self._resources.callback(self._mark.unlink, missing_ok=True)
                self._resources.enter_context(Hold(self._mark))
            return self._mark.name
