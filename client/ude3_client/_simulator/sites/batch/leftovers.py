"""Finding the jobs of earlier runs whose trials the server will not hand out again."""

from pathlib import Path

from ude3_client._records import Trial
from ude3_client._session import Session
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.job import SUBMISSION, Job
from ude3_client._simulator.sites.batch.submitting import try_to_lock
from ude3_client._workers.identity import has_died


def left_behind(session: Session, folder: Path) -> list[Trial]:
    """Those that were given up when their leases ran out, replaced by a revision, or are leased to a dead run.

    A trial that is queued comes back by itself, and then finds its job.
    """
    jobs = [job for job in map(Job, map(Attempt, sorted(folder.glob("[0-9]*-[0-9]*")))) if _is_abandoned(job)]
    if not jobs:
        return []
    session.release(trial for trial in session.trials(state="leased") if has_died(trial.worker))
    hands_out = session.status()["state"] == "running"
    records = {record.id: record for record in session.trials()}
    names, trials = {variable["name"] for variable in session.definition["variables"]}, {}
    for job in jobs:
        asked = job.attempt.request["trial"]
        record = records.get(asked["id"])
        if record and (record.state in ("done", "retracted") or (record.state == "queued" and hands_out)):
            continue
        if record and record.state == "failed" and not job.is_open and job.attempt.failed_in_run:
            continue
        if set(asked["names"]) != names:  # the templates have changed with them, so no run could recognise it
            continue
        attempt = record.attempt if record else asked["attempt"]
        trials[asked["id"]] = Trial(**asked | {"attempt": attempt, "needs": tuple(asked["needs"])})
    return list(trials.values())


def _is_abandoned(job: Job) -> bool:
    """Whether it was submitted and not lost, and no living run follows it."""
    if not (job.exists and (job.folder / SUBMISSION).exists() and job.attempt.request.get("trial")) or job.is_lost:
        return False
    try:
        with (job.folder.parent / (job.run or "none")).open("r+b") as mark:
            return try_to_lock(mark)
    except FileNotFoundError:
        return True
    except PermissionError:  # another user's
        return False
