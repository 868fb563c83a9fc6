"""Why a job gave no result, from the scheduler's state, the scheduler's log, and the script's own record."""

import re
from dataclasses import dataclass
from typing import Literal

from ude3_client._simulator.sites.batch.dialects import Dialect, Listed
from ude3_client._simulator.sites.batch.job import Job
from ude3_client._simulator.sites.batch.script import PREEMPTED

Blame = Literal["design", "mistake", "user", "cluster", "folder", "request"]


@dataclass(frozen=True)
class Ending:
    """`blame` is "mistake" for what every design would meet, "folder" if the script never reached it, and "request"
    if no job with these directives can start."""

    blame: Blame
    reason: str


_TIME_LIMIT = "reached its time limit (timeout_seconds)"
# Each cause by the scheduler's state, or by its comment or what it wrote to the job's log. The first that fits holds.
# PBS's exit statuses -24 to -29 and -31 are a job's own limits. Its other negative ones are the site's faults.
_CAUSES: list[tuple[str, str, Blame, str]] = [
    (
        "PREEMPTED",
        rf"DUE TO (PREEMPTION|JOB REQUEUE)|{PREEMPTED}|^Job .*\b[Pp]reempt(ed|ion)\b",
        "cluster",
        "was pre-empted",
    ),
    ("TIMEOUT|exit status -2[89]", r"DUE TO TIME LIMIT|job killed: (walltime|cput)", "design", _TIME_LIMIT),
    (
        "OUT_OF_MEMORY|exit status -(26|27|31)",
        r"oom.kill|Exceeded job memory|job killed: v?mem",
        "design",
        "ran out of memory",
    ),
    ("exit status -2[45]", r"job killed: ncpus", "design", "used more CPUs than it asked for"),
    (r"NODE_FAIL|BOOT_FAIL|exit status -\d+", r"DUE TO NODE FAILURE", "cluster", "lost its node"),
    ("DEADLINE", r"DUE TO DEADLINE", "cluster", "missed its deadline"),
    (
        "CANCELLED|d[rRtsST]*",
        r"\*\*\* JOB \d+ .*CANCELLED AT|and terminated$|terminated by \S+@",
        "user",
        "was cancelled",
    ),
]


def ending_of(job: Job, listed: Listed | None, dialect: Dialect) -> Ending | None:
    """For a job that the scheduler is done with. None if nothing says what became of it."""
    state, comment = (listed.state, listed.reason) if listed else ("", "")
    log, record = job.log, job.exit
    if _failed_to_launch(job, listed):
        return Ending("cluster", f"{job} could not be started on its node{in_its_words(listed, _last_line(log))}")
    # The log goes first where it says more: a job that was requeued, or killed for its memory, is listed otherwise.
    for states, sign, blame, what in _CAUSES:
        line = re.search(rf"(?m)^.*(?:{sign}).*$", log)
        if line or re.fullmatch(states, state) or re.search(sign, comment):
            return Ending(blame, f"{job} {what}{in_its_words(listed, line[0] if line else '')}")
    words = in_its_words(listed, _last_line(log))
    if record is None:
        return None
    limit, command = job.attempt.request.get("timeout_seconds"), job.attempt.request["command"]
    match record.how:
        case "signalled" if (limit and record.seconds >= 0.95 * limit) or dialect.warns_of_time_limit:
            return Ending("design", f"{job} {_TIME_LIMIT}{words}")
        case "signalled" if dialect.signals_to_cancel:
            return Ending("user", f"{job} was cancelled{words}")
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
    words = in_its_words(listed, _last_line(job.log))
    if listed and not job.has_started:
        return Ending("folder", f"{job} ended without reaching its folder{words}")
    return Ending("cluster", f"{job} is gone, and left no exit code{words}")


def in_its_words(listed: Listed | None, line: str = "") -> str:
    words = [each for each in (*((listed.state, listed.reason) if listed else ()), line.strip()[:300]) if each]
    return f". The scheduler says: {', '.join(words)}" if words else ""


def _failed_to_launch(job: Job, listed: Listed | None) -> bool:
    """Slurm calls a job CANCELLED when a prolog fails. Unlike one that was taken out of the queue, it had nodes."""
    if job.has_started:
        return False
    had_nodes = listed is not None and listed.state in ("CANCELLED", "TIMEOUT") and bool(listed.nodes)
    return had_nodes or bool(re.search(r"(?i)error running .*prolog|prolog.* fail", job.log))


def _last_line(log: str) -> str:
    return log.strip().rpartition("\n")[2]
