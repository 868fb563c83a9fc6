"""Submitting a job exactly once, though the run may be killed or the scheduler's answer lost at any moment."""

import logging
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO

from ude3_client._errors import CannotSimulate
from ude3_client._plain import printable
from ude3_client._simulator.sites.batch import script
from ude3_client._simulator.sites.batch.dialects import Dialect
from ude3_client._simulator.sites.batch.job import SUBMISSION, Job
from ude3_client._simulator.sites.batch.watcher import Watcher
from ude3_client._simulator.sites.batch.words import will_pass
from ude3_client._simulator.sites.locks import try_to_lock
from ude3_client._simulator.sites.supervisor import LOCK

ANSWER_SECONDS = 300.0
_PAUSE_SECONDS = 0.05

logger = logging.getLogger("ude3")


class Submitter:
    """It submits one job at a time."""

    def __init__(self, dialect: Dialect, watcher: Watcher) -> None:
        self._dialect, self._watcher = dialect, watcher
        self._turn = threading.Lock()
        self._refusal: str | None = None
        self._complaints: set[str] = set()
        self._turned_away_since: float | None = None

    def see_to(self, job: Job, is_wanted: Callable[[], bool]) -> None:
        """Returns once the job has an id or has started, or is no longer wanted."""
        if job.id:
            return
        with self._turn, (job.folder / LOCK).open("ab") as lock:
            while not try_to_lock(lock):  # the submission of a run that was killed may still be under way
                if not is_wanted():
                    return
                time.sleep(_PAUSE_SECONDS)
            while is_wanted() and not self._is_submitted(job, is_wanted) and is_wanted():
                self._submit(job, lock, is_wanted)

    def finish(self) -> None:
        """Waits for the submission that is under way, so that its job can be named or cancelled."""
        if self._turn.acquire(timeout=10):
            self._turn.release()

    def _is_submitted(self, job: Job, is_wanted: Callable[[], bool]) -> bool:
        if not (job.folder / SUBMISSION).exists():
            return False
        job.is_sought = True
        since = time.monotonic()
        while not job.id and not job.has_started and is_wanted():  # it may have arrived all the same
            if (listing := self._watcher.listing).asked_at > since:
                job.id = listed.id if (listed := listing.find(job)) else None
                break
            self._watcher.give_up_if_silent()
            if not self._complaints:  # a scheduler that is struggling is not pressed
                self._watcher.hurry()
            time.sleep(_PAUSE_SECONDS)
        if job.id:
            job.save()
        return bool(job.id or job.has_started)

    def _submit(self, job: Job, lock: IO[bytes], is_wanted: Callable[[], bool]) -> None:
        if self._refusal:
            raise CannotSimulate(self._refusal)
        self._watcher.try_the_query()
        job.cluster = self._dialect.cluster
        job.save()
        code = self._run(job, lock, is_wanted)
        answer = _answer(job).strip()
        job_id, job.cluster = self._dialect.submitted_id(answer), self._dialect.submitted_to(answer)
        if job_id and code == 0:  # beside a refusal, it is some number in a banner
            job.id = job_id
            job.save()
            self._complaints.clear()
            self._turned_away_since = None
        elif code is None or code < 0 or will_pass(answer):
            if is_wanted():
                self._bear_with(printable(answer[-300:] or "no answer"))
        elif (code and not job_id) or not self._is_submitted(job, is_wanted):
            if not is_wanted():
                return
            if code:
                (job.folder / SUBMISSION).unlink()
            self._refusal = (
                f"the scheduler refused the job, so its trial cost no budget. Check [scheduler] in the study file. "
                f"The script is {job.folder / script.SCRIPT}, and the scheduler says:\n{answer[-2000:] or 'nothing'}"
            )
            raise CannotSimulate(self._refusal)

    def _bear_with(self, complaint: str) -> None:
        """At a limit on queued jobs, the end of one of ours makes room. So that time does not count."""
        if self._turned_away_since is None or self._watcher.has_live_jobs:
            self._turned_away_since = time.monotonic()
        if time.monotonic() - self._turned_away_since > (limit := self._dialect.table.max_outage_seconds):
            self._refusal = (
                f"the scheduler has taken no job for {limit:g} s (max_outage_seconds), which cost no budget. "
                f"Run again once it does. It says: {complaint}"
            )
            raise CannotSimulate(self._refusal)
        if complaint not in self._complaints and len(self._complaints) < 20:
            logger.warning(f"The scheduler takes no job just now ({complaint}). It will be asked again.")
            self._complaints.add(complaint)

    def _run(self, job: Job, lock: IO[bytes], is_wanted: Callable[[], bool]) -> int | None:
        """The command writes its answer to the folder and holds the lock, so it needs no run to see it through."""
        request = job.attempt.request
        body = script.body(job.folder, job.name, request, self._dialect.table)
        (job.folder / script.SCRIPT).write_bytes(
            self._dialect.script(job.name, request["timeout_seconds"], body).encode()
        )
        with (job.folder / SUBMISSION).open("wb") as answer:
            process = subprocess.Popen(
                self._dialect.submit_command(),
                cwd=job.folder,
                env=self._dialect.environment() | {"PWD": str(job.folder)},
                stdin=subprocess.DEVNULL,
                stdout=answer,
                stderr=answer,
                pass_fds=[lock.fileno()],
                start_new_session=True,
            )
        deadline = time.monotonic() + ANSWER_SECONDS
        while time.monotonic() < deadline:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(2)
            if not is_wanted():
                break
        process.kill()
        process.wait()
        return None


def _answer(job: Job) -> str:
    return (job.folder / SUBMISSION).read_text(errors="replace")
