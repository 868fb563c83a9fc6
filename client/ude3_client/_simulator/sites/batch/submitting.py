"""Submitting a job exactly once, though the run may be killed or the scheduler's answer lost at any moment."""

import fcntl
import logging
import re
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
from ude3_client._simulator.sites.supervisor import LOCK

ANSWER_SECONDS = 300.0
_PAUSE_SECONDS = 0.05
# A controller that is away or busy, or a limit on queued jobs. Any other complaint is a refusal.
_PASSING = re.compile(
    r"(?i)unable to contact|timed out|zero bytes|temporarily|try again|standby mode|connection (refused|reset)"
    r"|communication|commlib|cannot connect|unable to send message|MaxSubmit|GrpSubmit|would exceed .*limit"
    r"|jobs are allowed per|maximum number of jobs"
)

logger = logging.getLogger("ude3")


class Submitter:
    """It submits one job at a time."""

    def __init__(self, dialect: Dialect, watcher: Watcher) -> None:
        self._dialect, self._watcher = dialect, watcher
        self._turn = threading.Lock()
        self._refusal: str | None = None
        self._complaints: set[str] = set()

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
        job.id, job.is_sought = self._dialect.submitted_id(_answer(job)), True
        since = time.monotonic()
        while not job.id and not job.has_started and is_wanted():  # it may have arrived all the same
            if (listing := self._watcher.listing).asked_at > since:
                job.id = listed.id if (listed := listing.find(job)) else None
                break
            if not self._complaints:  # a scheduler that is struggling is not pressed
                self._watcher.hurry()
            time.sleep(_PAUSE_SECONDS)
        if job.id:
            job.save()
        return bool(job.id or job.has_started)

    def _submit(self, job: Job, lock: IO[bytes], is_wanted: Callable[[], bool]) -> None:
        if self._refusal:
            raise CannotSimulate(self._refusal)
        code = self._run(job, lock, is_wanted)
        answer = _answer(job).strip()
        if job_id := self._dialect.submitted_id(answer):
            job.id = job_id
            job.save()
            self._complaints.clear()
        elif code is None or code < 0 or _PASSING.search(answer):
            if is_wanted() and (complaint := printable(answer[-300:] or "no answer")) not in self._complaints:
                logger.warning(f"The scheduler takes no job just now ({complaint}). It will be asked again.")
                self._complaints.add(complaint)
        elif code or not self._is_submitted(job, is_wanted):
            if code:
                (job.folder / SUBMISSION).unlink()
            self._refusal = (
                f"the scheduler refused the job, so its trial cost no budget. Check [scheduler] in the study file. "
                f"The script is {job.folder / script.SCRIPT}, and the scheduler says:\n{answer[-2000:] or 'nothing'}"
            )
            raise CannotSimulate(self._refusal)

    def _run(self, job: Job, lock: IO[bytes], is_wanted: Callable[[], bool]) -> int | None:
        """The command writes its answer to the folder and holds the lock, so it needs no run to see it through."""
        request = job.attempt.request
        body = script.body(job.folder, job.name, request)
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


def try_to_lock(file: IO[bytes]) -> bool:
    """Some cluster file systems have no locks. There, every try succeeds."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError)
    return True


def _answer(job: Job) -> str:
    return (job.folder / SUBMISSION).read_text(errors="replace")
