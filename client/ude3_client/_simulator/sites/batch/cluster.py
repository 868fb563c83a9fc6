"""The site at which each attempt is a batch job."""

import logging
import secrets
import shlex
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ude3_client._errors import CannotSimulate
from ude3_client._plain import printable
from ude3_client._session import Session
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.dialects import Dialect, Listed, dialect_of
from ude3_client._simulator.sites.batch.endings import Ending, ending_of, in_its_words, unexplained
from ude3_client._simulator.sites.batch.job import Job
from ude3_client._simulator.sites.batch.submitting import Submitter, try_to_lock
from ude3_client._simulator.sites.batch.table import check_table
from ude3_client._simulator.sites.batch.watcher import Watcher
from ude3_client._simulator.sites.site import ThisMachine
from ude3_client._simulator.study import Study

LOSSES = 3  # jobs of one trial that the cluster may lose before the trial fails
CLEANUP_POLLS = 4  # a job on a dead node can stay "completing" for hours
_ORDINARY_WAITS = ("", "Priority", "Resources")
_ENDLESS_WAITS = ("AccountNotAllowed", "QOSNotAllowed", "PartitionTimeLimit")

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

    cluster = Cluster(dialect_of(check_table(study.scheduler)), show)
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
        self._has_run_a_job = self._is_closed = False
        self._mark: Path | None = None
        self._marking, self._resources = threading.Lock(), ExitStack()

    def start(self, attempt: Attempt, request: dict[str, object]) -> None:
        """`wait` submits it, as it does the job of a run that was killed just here."""
        Job(attempt).save()
        attempt.order(**request)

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
            self._follow(job, lambda: is_wanted() and not self._is_closed, was_alive=is_new)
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
        ids = sorted(
            (job.id for job in self._watcher.jobs.copy() if job.id and not job.exit), key=lambda id: (len(id), id)
        )
        if not ids:
            return None
        count = f"{len(ids)} job{'s' * (len(ids) > 1)}"
        if not cancel_jobs:
            said = f"Left {count} with the scheduler. The next run takes their results."
        elif complaint := self._watcher.cancel(ids):
            said = f"Could not cancel {count}: {printable(complaint)}."
        else:
            return logger.warning(f"Cancelled {count}.")
        logger.warning(f"{said} To cancel them: {shlex.join(self._dialect.cancel_command(ids))}")

    def _follow(self, job: Job, is_wanted: Callable[[], bool], *, was_alive: bool) -> None:
        """Success is seen in the folder. Any other end needs the scheduler's word as well."""
        began, shown, fading_since = time.monotonic(), "", None
        pause = self._dialect.table.poll_seconds
        while is_wanted():
            record, listing = job.exit, self._watcher.listing
            is_known, has_started = listing.asked_at > began, job.has_started
            listed = listing.find(job) if is_known else None
            phase = listed.phase if listed else "over" if is_known else None
            job.id = listed.id if listed else job.id
            self._has_run_a_job |= has_started
            if record and record.how == "0":
                return job.attempt.end(None)
            if phase in ("queued", "running"):
                was_alive, fading_since = was_alive or not record, None
            elif phase:
                fading_since = fading_since or listing.asked_at
                if ending := self._ending(job, listed, (listing.asked_at - fading_since) / pause):
                    return self._conclude(job, ending, was_alive=was_alive)
            if listed and phase == "queued":
                self._heed_the_wait(job, listed)
            if record or fading_since or not (is_known or was_alive):
                self._watcher.hurry()
            state = "running" if has_started or phase == "running" else "queued"
            if state != shown:
                self._show(job, state)
                shown = state
            time.sleep(min(0.1 + (time.monotonic() - began) / 100, 1.0))

    def _ending(self, job: Job, listed: Listed | None, polls: float) -> Ending | None:
        """`polls` is for how long the job has been ending. A shared file system may show its record late."""
        if listed and listed.phase == "stuck":
            self._watcher.cancel([listed.id])
            return unexplained(job, listed)
        if listed and listed.phase == "ending" and polls < CLEANUP_POLLS:
            return None
        ending = ending_of(job, listed) or (unexplained(job, listed) if polls >= 1 else None)
        return None if (record := job.exit) and record.how == "0" else ending

    def _conclude(self, job: Job, ending: Ending, *, was_alive: bool) -> None:
        """A job that was cancelled while no run was following it was cleared away, and not judged."""
        trial = job.attempt.trial_id
        self._losses[trial] += ending.blame in ("cluster", "folder")
        if ending.blame == "folder" and not self._has_run_a_job:
            self._give_up(job, f"{ending.reason}. The compute nodes must be able to write to {job.folder}")
        if ending.blame in ("design", "mistake") or (ending.blame == "user" and was_alive) or trial is None:
            job.attempt.end(ending.reason, is_mistake=ending.blame == "mistake")
        elif self._losses[trial] >= LOSSES:
            job.attempt.end(f"{LOSSES} jobs in a row were lost. The last: {ending.reason}")
        else:
            logger.warning(printable(f"Trial {trial} gets a new job, at no cost: {ending.reason}"))
            job.is_lost = True
            job.save()

    def _heed_the_wait(self, job: Job, listed: Listed) -> None:
        """Many sites accept a job that can never start, and leave it queued."""
        if listed.reason in _ENDLESS_WAITS:
            self._watcher.cancel([listed.id])
            self._give_up(job, f"{job} could never start, and was cancelled{in_its_words(listed)}. Check [scheduler]")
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
                try_to_lock(self._resources.enter_context(self._mark.open("ab")))
                self._resources.callback(self._mark.unlink, missing_ok=True)
            return self._mark.name
