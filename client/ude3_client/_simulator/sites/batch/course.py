"""One submitted job over time: what its folder and the listings say, and for how long each kind of doubt is borne."""

import time

from ude3_client._errors import CannotSimulate
from ude3_client._simulator.sites.batch.dialects import Dialect, Listed
from ude3_client._simulator.sites.batch.endings import Ending, ending_of, in_its_words, unexplained
from ude3_client._simulator.sites.batch.job import Exit, Job
from ude3_client._simulator.sites.batch.script import LISTED
from ude3_client._simulator.sites.batch.watcher import Watcher
from ude3_client._simulator.sites.batch.words import means_failed_launch, means_never

# In pauses of `poll_seconds`:
NEVER_POLLS = 2  # a reason such as InvalidAccount also shows for a moment while a site's accounts are reloaded
CLEANUP_POLLS = 4  # a job on a dead node can stay "completing" for hours
UNLISTED_POLLS = 4  # a site may answer queries from a cache, which lacks the newest jobs
RECORD_POLLS = 10  # after these, the script's record holds without the scheduler's word


class Course:
    """Success is seen in the folder. Any other end needs the scheduler's word as well."""

    def __init__(self, job: Job, dialect: Dialect, watcher: Watcher, *, is_new: bool) -> None:
        self._job, self._dialect, self._watcher, self._is_new = job, dialect, watcher, is_new
        self._began = time.monotonic()
        self._must_be_listed = bool(job.attempt.request.get("proves_query"))
        self._record: Exit | None = None
        self._has_started = False
        self._since: dict[str, float] = {}  # when each condition that holds now began to
        self._asked_at = self._began
        self.listed: Listed | None = None
        self.was_alive = is_new  # while this run followed it

    def look(self) -> None:
        job, listing = self._job, self._watcher.listing
        self._record, had_started, self._has_started = job.exit, self._has_started, job.has_started
        if self._must_be_listed and job.was_listed:
            (job.folder / LISTED).touch()
            self._must_be_listed = False
        if is_known := listing.asked_at > self._began:
            self._asked_at, last = listing.asked_at, self.listed
            # SGE shows that a job was deleted only while it ends.
            self.listed = listing.find(job) or (last if last and last.phase == "ending" else None)
        listed = self.listed
        job.id = listed.id if listed else job.id
        is_live = listed is not None and listed.phase in ("queued", "running")
        self.was_alive |= is_live and not self._record
        if (listed and listed.phase == "running") or self._has_started > had_started:
            self._watcher.moved_at = time.monotonic()
        self._note("recorded", self._record is not None, time.monotonic())
        self._note("fading", is_known and not is_live, self._asked_at)
        self._note("barred", self._is_barred(), self._asked_at)
        is_in_doubt = self._record or self._since or not (is_known or self.was_alive)
        if is_in_doubt or self._must_be_listed:
            self._watcher.hurry()

    @property
    def state(self) -> str:
        return "running" if self._has_started or (self.listed and self.listed.phase == "running") else "queued"

    @property
    def has_succeeded(self) -> bool:
        return self._record is not None and self._record.how == "0" and not self._must_be_listed

    def ending(self) -> Ending | None:
        ending = self._ending()
        return None if ending and (record := self._job.exit) and record.how == "0" else ending

    def give_up_if_hopeless(self) -> None:
        """Stops the run and leaves the job as it is, for the next run."""
        job, limit = self._job, self._dialect.table.max_queued_seconds
        self._watcher.give_up_if_silent()
        if self._is_unseen and not self._watcher.has_listed_a_job and self._polls("fading") >= UNLISTED_POLLS:
            raise CannotSimulate(
                f"the scheduler took {job}, but the status query does not show it, so jobs cannot be followed. "
                "Check that they stay on the cluster that is asked, and keep their names. The job was not cancelled, "
                "and no budget was spent."
            )
        waited = time.monotonic() - max(self._began, self._watcher.moved_at)
        if self.listed and self.listed.phase == "queued" and waited > limit:
            raise CannotSimulate(
                f"no job has run for {limit:g} s (max_queued_seconds), which cost no budget. Run again to wait on "
                f"for {job}{in_its_words(self.listed)}"
            )

    @property
    def _is_unseen(self) -> bool:
        return self._is_new and not self._job.was_listed

    def _ending(self) -> Ending | None:
        job, listed, fading = self._job, self.listed, self._polls("fading")
        if listed and "barred" in self._since and (listed.phase == "over" or self._polls("barred") >= NEVER_POLLS):
            return Ending("request", f"{job} could never start, and was cancelled{in_its_words(listed)}")
        if listed and (listed.phase == "stuck" or (listed.phase == "queued" and means_failed_launch(listed.reason))):
            return Ending("cluster", f"{job} was put on hold after a fault, and was cancelled{in_its_words(listed)}")
        if "recorded" in self._since and self._polls("recorded", time.monotonic()) >= RECORD_POLLS:
            return ending_of(job, listed, self._dialect)
        if "fading" not in self._since or (listed and listed.phase == "ending" and fading < CLEANUP_POLLS):
            return None
        if self._must_be_listed:
            return None
        if self._is_unseen and not self._record and (fading < UNLISTED_POLLS or not self._watcher.has_listed_a_job):
            return None
        # A shared file system may show the job's record late.
        return ending_of(job, listed, self._dialect) or (unexplained(job, listed) if fading >= 1 else None)

    def _is_barred(self) -> bool:
        """Many sites accept a job that can never start, and leave it queued."""
        return self.listed is not None and not self._has_started and means_never(self.listed.reason, self.listed.queue)

    def _note(self, condition: str, holds: bool, at: float) -> None:
        if holds:
            self._since.setdefault(condition, at)
        else:
            self._since.pop(condition, None)

    def _polls(self, condition: str, until: float | None = None) -> float:
        """For how long it has held. Time for which the scheduler has not answered counts only with `until`."""
        until = until or self._asked_at
        return (until - self._since.get(condition, until)) / self._dialect.table.poll_seconds
