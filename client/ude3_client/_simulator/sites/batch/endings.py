"""Why a job gave no result, from the scheduler's state, the scheduler's log, and the script's own record."""

import re
from dataclasses import dataclass
from typing import Literal

from ude3_client._simulator.sites.batch.dialects import Listed
from ude3_client._simulator.sites.batch.job import Job

Blame = Literal["design", "mistake", "user", "cluster", "folder"]


@dataclass(frozen=True)
class Ending:
    """`blame` is "mistake" for what every design would meet, and "folder" if the script never reached it."""

    blame: Blame
    reason: str


# Each cause by Slurm's state. Once a scheduler has forgotten the job, by what it wrote to the job's log.
_CAUSES: list[tuple[str, str, Blame, str]] = [
    ("TIMEOUT", r"DUE TO TIME LIMIT|job killed: walltime", "design", "reached its time limit (timeout_seconds)"),
    ("OUT_OF_MEMORY", r"oom.kill|Exceeded job memory|job killed: v?mem", "design", "ran out of memory"),
    ("NODE_FAIL|BOOT_FAIL", r"DUE TO NODE FAILURE", "cluster", "lost its node"),
    ("PREEMPTED", r"DUE TO (PREEMPTION|JOB REQUEUE)", "cluster", "was pre-empted"),
    ("DEADLINE", r"DUE TO DEADLINE", "cluster", "missed its deadline"),
    ("CANCELLED|d[rRtsST]*", r"\*\*\* JOB \d+ .*CANCELLED AT", "user", "was cancelled"),
]


def ending_of(job: Job, listed: Listed | None) -> Ending | None:
    """For a job that the scheduler is done with. None if nothing says what became of it."""
    state, log, record = listed.state if listed else "", job.log, job.exit
    # The log goes first where it says more: a job that was requeued, or killed for its memory, is listed otherwise.
    for states, sign, blame, what in _CAUSES:
        line = re.search(rf"(?m)^.*(?:{sign}).*$", log)
        if line or re.fullmatch(states, state):
            return Ending(blame, f"{job} {what}{in_its_words(listed, line[0] if line else '')}")
    words = in_its_words(listed, log.strip().rpartition("\n")[2])
    if record is None:
        return None
    limit, command = job.attempt.request.get("timeout_seconds"), job.attempt.request["command"]
    match record.how:
        case "signalled" if limit and record.seconds >= 0.95 * limit:
            return Ending("design", f"{job} reached its time limit (timeout_seconds){words}")
        case "signalled":
            return Ending("cluster", f"{job} was ended from outside{words}")
        case "absent":
            return Ending("mistake", f"{job} found no program {command[0]} on its node")
        case "idle":
            return Ending(
                "mistake",
                f"the command of {job} left a program running, and idle, so its output may not be final. If that is "
                'the solver, set background = "wait" under [simulator]; if it is only a helper, background = "end"',
            )
    blame = "mistake" if record.how in ("126", "127") else "design"
    return Ending(blame, f"the simulator exited with code {record.how} in {job}{words}")


def unexplained(job: Job, listed: Listed | None) -> Ending:
    """For a job that has left no record, even after a shared file system's delay."""
    words = in_its_words(listed, job.log.strip().rpartition("\n")[2])
    if listed and not job.has_started:
        return Ending("folder", f"{job} ended without reaching its folder{words}")
    return Ending("cluster", f"{job} is gone, and left no exit code{words}")


def in_its_words(listed: Listed | None, line: str = "") -> str:
    words = [each for each in (*((listed.state, listed.reason) if listed else ()), line.strip()[:300]) if each]
    return f". The scheduler says: {', '.join(words)}" if words else ""
