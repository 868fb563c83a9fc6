"""Finding the jobs of earlier runs whose trials the server will not hand out again."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ude3_client._records import Trial
from ude3_client._session import Session
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.job import SUBMISSION, Job
from ude3_client._simulator.sites.batch.submitting import try_to_lock


def left_behind(session: Session, folder: Path, recognises: Callable[[Attempt, dict[str, Any]], bool]) -> list[Trial]:
    """Those that were given up when their leases ran out, replaced by a revision, or are leased to a dead run.

    A trial that is queued comes back by itself, and then finds its job. The job of an older model is of no use.
    """
    jobs = [job for job in map(Job, Attempt.all_in(folder)) if _is_abandoned(job)]
    if not jobs:
        return []
    hands_out = session.status()["state"] == "running"
    records, trials = {record.id: record for record in session.trials()}, {}
    for job in jobs:
        if (trial := job.attempt.trial) is None:
            continue
        record = records.get(trial.id)
        if record and (record.state in ("done", "retracted") or (record.state == "queued" and hands_out)):
            continue
        if record and record.state == "failed" and not job.is_open and job.attempt.failed_in_run:
            continue
        if recognises(job.attempt, trial.params):
            trials[trial.id] = replace(trial, attempt=record.attempt) if record else trial
    return list(trials.values())


def _is_abandoned(job: Job) -> bool:
    """Whether it was submitted and not lost, and no living run follows it."""
    if not (job.exists and (job.folder / SUBMISSION).exists()) or job.is_lost:
        return False
    try:
        with (job.folder.parent / (job.run or "none")).open("r+b") as mark:
            return try_to_lock(mark)
    except FileNotFoundError:
        return True
    except PermissionError:  # another user's
        return False
