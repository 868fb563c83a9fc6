"""What differs between Slurm, PBS and SGE. qtoolkit writes their headers and commands."""

import math
import os
import pwd
import re
import shlex
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from ude3_client._simulator.sites.batch.script import JOB_LOG, SCRIPT
from ude3_client._simulator.sites.batch.table import Table
from ude3_client._simulator.sites.site import simulator_environment

# "queued" is any state in which the scheduler has the job and is not known to run it, even one that is new to us.
Phase = Literal["queued", "running", "ending", "over", "stuck"]


class NoAnswer(Exception):
    """Nothing is known about any job just now."""


@dataclass(frozen=True)
class Listed:
    """One job, as the scheduler lists it. `state` and `reason` are the scheduler's own words."""

    id: str
    name: str
    phase: Phase
    state: str = ""
    reason: str = ""
    queue: str = ""
    nodes: str = ""  # that it was given
    folder: str = ""
    cluster: str | None = None  # as for `Job`


class Dialect(ABC):
    prefix: ClassVar[str]
    query_advice: ClassVar[str] = ""
    signals_to_cancel: ClassVar[bool] = False  # whether a signal may be the only trace that a cancellation leaves

    def __init__(self, table: Table, io: Any) -> None:
        self.table, self._io = table, io

    def script(self, name: str, timeout_seconds: float | None, body: str) -> str:
        options, flags = self._header(timeout_seconds and math.ceil(timeout_seconds))
        options = {key: value for key, value in options.items() if value is not None}
        # Not as qtoolkit's `qverbatim`, from which it would silently drop any line with "$$".
        lines = [f"{self.prefix} {each}" for each in (*flags, *self.table.directives)]
        return str(self._io.get_submission_script([*lines, body], options | {"job_name": name, "qout_path": JOB_LOG}))

    @property
    def cluster(self) -> str:
        """Where the environment sends jobs. It is empty for the cluster that this machine belongs to."""
        return ""

    @property
    def warns_of_time_limit(self) -> bool:
        """Whether the user has asked for a signal some time before the limit."""
        return False

    def environment(self) -> dict[str, str]:
        """For submitting, and so for the job."""
        return simulator_environment()

    def environment_at(self, cluster: str | None) -> dict[str, str]:
        """For listing and cancelling."""
        return self.environment()

    def submit_command(self) -> list[str]:
        return shlex.split(self._io.get_submit_cmd(SCRIPT))

    def submitted_id(self, output: str) -> str | None:
        """Line by line, since sites print banners and balances around it."""
        for line in output.splitlines():
            with suppress(Exception):  # SGE's parser raises on any other line
                job_id = self._io.parse_submit_output(0, line, "").job_id
                if job_id and self._io.is_valid_job_id(job_id) and not re.fullmatch(r"\d+\.\d+", job_id):
                    return str(job_id)
        return None

    def submitted_to(self, output: str) -> str:
        return self.cluster

    def cancel_commands(self, jobs: Collection[Listed]) -> list[list[str]]:
        return [[self._io.CANCEL_CMD.split()[0], *(job.id for job in jobs)]]

    def list_command(self, ids: Collection[str | None]) -> list[str]:
        """One query that covers these jobs. None stands for a job whose id was never learnt."""
        return ["env", *shlex.split(self._list_command(ids))]

    def history_command(self, ids: Collection[str]) -> list[str] | None:
        """A query for jobs that have left the listing, where the scheduler may remember them."""
        return None

    def listed(self, code: int, output: str, errors: str) -> list[Listed]:
        """Not by qtoolkit's parsers, for which one odd state or absent field hides every job."""
        try:
            self._io.parse_jobs_list_output(code, "", errors)
        except Exception:
            raise NoAnswer(errors.strip() or f"exit code {code}") from None
        return list(self._entries(output))

    @abstractmethod
    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        """The options of qtoolkit's template, and the flags that it has no place for."""

    @abstractmethod
    def _list_command(self, ids: Collection[str | None]) -> str: ...

    @abstractmethod
    def _entries(self, output: str) -> Iterable[Listed]: ...


class Slurm(Dialect):
    prefix = "#SBATCH"
    # A federation's job is REVOKED here while a sibling cluster runs it, so that is not among those that are over.
    _PHASES: ClassVar[dict[str, Phase]] = {
        **dict.fromkeys(("R", "RS", "SI", "SO"), "running"),
        **dict.fromkeys(("BF", "CA", "CD", "DL", "F", "NF", "OOM", "PR", "TO"), "over"),
        **dict.fromkeys(("SE", "RH", "RD"), "stuck"),
        "CG": "ending",
    }

    @property
    def cluster(self) -> str:
        return os.environ.get("SLURM_CLUSTERS") or os.environ.get("SBATCH_CLUSTERS", "")

    @property
    def warns_of_time_limit(self) -> bool:
        return "SBATCH_SIGNAL" in os.environ or any(re.search(r"(^|\s)--sig", each) for each in self.table.directives)

    def environment(self) -> dict[str, str]:
        """Without what would override the script, filter the listing, or leak from a job that this run is in."""
        ours = ["JOB_NAME", "OUTPUT", "ERROR", "ARRAY_INX", "WAIT", "REQUEUE", "TIMELIMIT"]
        ours += ["PARTITION"] * bool(self.table.queue) + ["ACCOUNT"] * bool(self.table.account)
        ours += ["CLUSTERS"] * bool(os.environ.get("SLURM_CLUSTERS"))
        unwanted = rf"SBATCH_({'|'.join(ours)})|(SQUEUE|SCANCEL)_.*"
        if "SLURM_JOB_ID" in os.environ:
            unwanted += "|SLURM_(?!CONF|CLUSTERS|JWT).*"
        return {name: value for name, value in super().environment().items() if not re.fullmatch(unwanted, name)}

    def environment_at(self, cluster: str | None) -> dict[str, str]:
        """It lists ended jobs too, and those of hidden partitions and of a federation's other clusters."""
        variables = self.environment() | {"SQUEUE_STATES": "all", "SQUEUE_ALL": "1"}
        variables.pop("SLURM_CLUSTERS", None)
        cluster = self.cluster if cluster is None else cluster
        return variables | ({"SLURM_CLUSTERS": cluster} if cluster else {"SQUEUE_FEDERATION": "1"})

    def submitted_id(self, output: str) -> str | None:
        parsable = re.findall(r"(?m)^([1-9]\d*)(?:;\S+)?$", output)  # the answer to --parsable
        return super().submitted_id(output) or (parsable[-1] if parsable else None)

    def submitted_to(self, output: str) -> str:
        named = re.search(r"(?m)(?:batch job \d+ on cluster |^\d+;)([\w.-]+)$", output)
        return named[1] if named else self.cluster

    def cancel_commands(self, jobs: Collection[Listed]) -> list[list[str]]:
        groups: dict[tuple[str, ...], list[str]] = {}
        for job in jobs:
            cluster = self.cluster if job.cluster is None else job.cluster
            options = [f"--clusters={cluster}"] * bool(cluster)
            if "," in cluster or cluster == "all":  # each of them may have a job with this id
                options.append(f"--name={job.name}")
            groups.setdefault(tuple(options), []).append(job.id)
        return [["scancel", *options, *ids] for options, ids in groups.items()]

    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        table = self.table
        options: dict[str, object] = {"partition": table.queue, "account": table.account, "nodes": table.nodes}
        options |= {"ntasks_per_node": table.tasks_per_node, "time": _clock(seconds)}
        return options, ["--no-requeue"]

    def _list_command(self, ids: Collection[str | None]) -> str:
        fields = f"{self._io.split_separator} ".join([*(code for code, _ in self._io.squeue_fields), "%N", "%Z"])
        return f"squeue --noheader -o '{fields}' -u {os.getuid()}"

    def _entries(self, output: str) -> Iterable[Listed]:
        from qtoolkit.io.slurm import SlurmState

        for line in output.splitlines():
            fields = [each.strip() for each in line.split(self._io.split_separator)]
            if len(fields) >= len(self._io.squeue_fields):
                job_id, state, reason, name, _, queue = fields[:6]
                nodes, folder = [*fields[len(self._io.squeue_fields) :], "", ""][:2]
                phase = self._PHASES.get(state, "queued")
                with suppress(ValueError):
                    state = SlurmState(state).name  # type: ignore[no-untyped-call]
                yield Listed(job_id, name, phase, state, "" if reason == "None" else reason, queue, nodes, folder)


class Pbs(Dialect):
    prefix = "#PBS"
    query_advice = ' kind = "pbs" is for PBS Professional and OpenPBS. Torque is not supported.'
    signals_to_cancel = True
    _PHASES: ClassVar[dict[str, Phase]] = {"R": "running", "E": "ending", "F": "over", "C": "over"}

    def history_command(self, ids: Collection[str]) -> list[str] | None:
        return ["qstat", "-xf", "-w", *ids]

    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        table = self.table
        options: dict[str, object] = {"queue": table.queue, "account": table.account, "walltime": _clock(seconds)}
        if table.nodes or table.tasks_per_node:
            tasks = table.tasks_per_node or 1
            options |= {"select": f"select={table.nodes or 1}:ncpus={tasks}:mpiprocs={tasks}", "place": "scatter"}
        return options | {"rerunnable": "n"}, ["-S /bin/bash", "-j oe", "-V"]

    def _list_command(self, ids: Collection[str | None]) -> str:
        # Its full listing cannot be had by user. So a job without an id is looked for among everyone's.
        return shlex.join(["qstat", "-f", "-w", *(() if None in ids else map(str, ids))])

    def _entries(self, output: str) -> Iterable[Listed]:
        for entry in re.finditer(r"(?ms)^Job Id: *(\S+).*?(?=^Job Id:|\Z)", output):
            fields = dict(re.findall(r"(?m)^ +(\w+) = (.*?)\s*$", entry[0].replace("\n\t", "")))
            state, code = fields.get("job_state", ""), fields.get("Exit_status")
            phase = self._PHASES.get(state, "queued")
            state = f"exit status {code}" if code and phase == "over" else state
            yield Listed(entry[1], fields.get("Job_Name", ""), phase, state, fields.get("comment", ""))


class Sge(Dialect):
    prefix = "#$"

    def listed(self, code: int, output: str, errors: str) -> list[Listed]:
        if not output.rstrip().endswith("</job_info>"):  # it reports a master that is away as a document too
            raise NoAnswer(errors.strip() or output.strip()[-300:] or f"exit code {code}")
        return super().listed(code, output, errors)

    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        # The hard limit kills without a word. The soft one is a signal, which the script can record.
        limits = {"soft_walltime": _clock(seconds), "walltime": _clock(seconds and seconds + 60)}
        flags = ["-cwd", "-S /bin/bash", "-j y", "-V", *([f"-A {self.table.account}"] if self.table.account else ())]
        return {"queue": self.table.queue, "rerunnable": "n", **limits}, flags

    def _list_command(self, ids: Collection[str | None]) -> str:
        return str(self._io.get_jobs_list_cmd(None, pwd.getpwuid(os.getuid()).pw_name))

    def _entries(self, output: str) -> Iterable[Listed]:
        for entry in re.findall(r"(?s)<job_list\b.*?</job_list>", output):
            fields = dict(re.findall(r"<(\w+)>([^<]*)</", entry))
            state = fields.get("state", "")
            phase: Phase = "running" if state in ("r", "t", "Rr", "Rt", "hr") else "queued"
            phase = "ending" if "d" in state else "stuck" if "E" in state else phase
            yield Listed(fields.get("JB_job_number", ""), fields.get("JB_name", ""), phase, state)


def dialect_of(table: Table) -> Dialect:
    from qtoolkit.io.pbs import PBSIO
    from qtoolkit.io.sge import SGEIO
    from qtoolkit.io.slurm import SlurmIO

    if table.kind == "slurm":
        return Slurm(table, SlurmIO())
    return Pbs(table, PBSIO()) if table.kind == "pbs" else Sge(table, SGEIO())


def _clock(seconds: float | None) -> str | None:
    if not seconds:
        return None
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{rest:02}"
