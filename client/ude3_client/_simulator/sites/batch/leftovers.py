"""Finding the jobs of earlier runs whose trials the server will not hand out again."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ude3_client._records import Trial
from ude3_client._session import Session
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.job import SUBMISSION, Job
from ude3_client._simulator.sites.locks import holder_of


def left_behind(session: Session, folder: Path, recognises: Callable[[Attempt, dict[str, Any]], bool]) -> list[Trial]:
    """Those that were given up when their leases ran out, replaced by a revision, or are leased to a dead run.

    A trial that is queued comes back by itself, and then finds its job. The job of an older model is of no use.
    """
    jobs = [job for job in map(Job, Attempt.all_in(folder)) if _may_have_a_result(job)]
    dead = {run for run in {job.run for job in jobs} if _has_ended(folder / (run or "none"))}
    jobs = [job for job in jobs if job.run in dead]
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


def _may_have_a_result(job: Job) -> bool:
    return job.exists and (job.folder / SUBMISSION).exists() and not job.is_lost


def _has_ended(mark: Path) -> bool:
    """Whether the run that held this file has."""
    return not mark.exists() or (os.access(mark, os.W_OK) and holder_of(mark) is None)  # or it is another user's
