"""What differs between Slurm, PBS and SGE. qtoolkit writes their headers and commands, and reads their answers."""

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

Phase = Literal["queued", "running", "ending", "over", "stuck"]
NAME = re.compile(r"ude3-\w+-[0-9a-f]{8}")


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


class Dialect(ABC):
    prefix: ClassVar[str]
    phases: ClassVar[dict[str, Phase]]  # by qtoolkit's name for a state, where its own grouping will not do

    def __init__(self, table: Table, io: Any) -> None:
        self.table, self._io = table, io

    def script(self, name: str, timeout_seconds: float | None, body: str) -> str:
        options, flags = self._header(timeout_seconds and math.ceil(timeout_seconds))
        options = {key: value for key, value in options.items() if value is not None}
        # Not as qtoolkit's `qverbatim`, from which it would silently drop any line with "$$".
        lines = [f"{self.prefix} {each}" for each in (*flags, *self.table.directives)]
        return str(self._io.get_submission_script([*lines, body], options | {"job_name": name, "qout_path": JOB_LOG}))

    def environment(self) -> dict[str, str]:
        return simulator_environment()

    def submit_command(self) -> list[str]:
        return shlex.split(self._io.get_submit_cmd(SCRIPT))

    def submitted_id(self, output: str) -> str | None:
        """Line by line, since sites print banners and balances around it."""
        for line in output.splitlines():
            with suppress(Exception):  # SGE's parser raises on any other line
                if (job_id := self._io.parse_submit_output(0, line, "").job_id) and self._io.is_valid_job_id(job_id):
                    return str(job_id)
        return None

    def cancel_command(self, ids: Collection[str]) -> list[str]:
        return [self._io.CANCEL_CMD.split()[0], *ids]

    def list_command(self, ids: Collection[str | None]) -> list[str]:
        """One query that covers these jobs. None stands for a job whose id was never learnt."""
        return ["env", *shlex.split(self._list_command(ids))]

    def listed(self, code: int, output: str, errors: str) -> list[Listed]:
        """Each job is read alone, so that one with a state that qtoolkit does not know hides no other."""
        try:
            self._io.parse_jobs_list_output(code, "", errors)
        except Exception:
            raise NoAnswer(errors.strip() or f"exit code {code}") from None
        return [self._read(job_id, entry) for job_id, entry in self._entries(output)]

    def _read(self, job_id: str, entry: str) -> Listed:
        name = match[0] if (match := NAME.search(entry)) else ""
        try:
            [job] = self._io.parse_jobs_list_output(0, entry, "")
        except Exception:
            return Listed(job_id, name, "queued")  # the scheduler has it, so it may yet run
        general: Phase = _PHASES.get(job.state.name, "queued")
        state = job.sub_state.name
        return Listed(job_id, job.name or name, self.phases.get(state, general), state, self._reason(entry))

    def _reason(self, entry: str) -> str:
        return ""

    @abstractmethod
    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        """The options of qtoolkit's template, and the flags that it has no place for."""

    @abstractmethod
    def _list_command(self, ids: Collection[str | None]) -> str: ...

    @abstractmethod
    def _entries(self, output: str) -> Iterable[tuple[str, str]]:
        """Each job's id, with a listing of that job alone."""


class Slurm(Dialect):
    prefix = "#SBATCH"
    phases: ClassVar = {"COMPLETING": "ending", "SPECIAL_EXIT": "stuck"}

    def environment(self) -> dict[str, str]:
        """Without what would override the script, filter the listing, or leak from a job that this run is in."""
        ours = ["JOB_NAME", "OUTPUT", "ERROR", "ARRAY_INX", "WAIT", "REQUEUE", "TIMELIMIT"]
        ours += ["PARTITION"] * bool(self.table.queue) + ["ACCOUNT"] * bool(self.table.account)
        unwanted = rf"SBATCH_({'|'.join(ours)})|(SQUEUE|SCANCEL)_.*"
        if "SLURM_JOB_ID" in os.environ:
            unwanted += "|SLURM_(?!CONF|CLUSTERS|JWT).*"
        kept = {name: value for name, value in super().environment().items() if not re.fullmatch(unwanted, name)}
        return kept | {"SQUEUE_STATES": "all", "SQUEUE_ALL": "1"}  # ended jobs too, and those of hidden partitions

    def submitted_id(self, output: str) -> str | None:
        parsable = re.search(r"(?m)^(\d+)(;\S+)?$", output)  # the answer to --parsable
        return super().submitted_id(output) or (parsable[1] if parsable else None)

    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        table = self.table
        options: dict[str, object] = {"partition": table.queue, "account": table.account, "nodes": table.nodes}
        options |= {"ntasks_per_node": table.tasks_per_node, "time": _clock(seconds)}
        return options, ["--no-requeue"]

    def _list_command(self, ids: Collection[str | None]) -> str:
        return str(self._io.get_jobs_list_cmd(None, str(os.getuid())))

    def _entries(self, output: str) -> Iterable[tuple[str, str]]:
        separator = self._io.split_separator
        return ((line.partition(separator)[0].strip(), line) for line in output.splitlines() if separator in line)

    def _reason(self, entry: str) -> str:
        reason = entry.split(self._io.split_separator)[2].strip()
        return "" if reason == "None" else reason


class Pbs(Dialect):
    prefix = "#PBS"
    phases: ClassVar = {"EXITING": "ending"}

    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        table = self.table
        options: dict[str, object] = {"queue": table.queue, "account": table.account, "walltime": _clock(seconds)}
        if table.nodes or table.tasks_per_node:
            tasks = table.tasks_per_node or 1
            options |= {"select": f"select={table.nodes or 1}:ncpus={tasks}:mpiprocs={tasks}", "place": "scatter"}
        return options | {"rerunnable": "n"}, ["-S /bin/bash", "-j oe", "-V"]

    def _list_command(self, ids: Collection[str | None]) -> str:
        # Its full listing cannot be had by user. So a job without an id is looked for among everyone's.
        return str(self._io.get_jobs_list_cmd(None if None in ids else list(ids), None))

    def _entries(self, output: str) -> Iterable[tuple[str, str]]:
        return ((each[1], each[0]) for each in re.finditer(r"(?ms)^Job Id: *(\S+).*?(?=^Job Id:|\Z)", output))

    def _reason(self, entry: str) -> str:
        return match[1].strip() if (match := re.search(r"(?m)^\s+comment = (.*)", entry)) else ""


class Sge(Dialect):
    prefix = "#$"
    phases: ClassVar = {}

    def listed(self, code: int, output: str, errors: str) -> list[Listed]:
        if not output.rstrip().endswith("</job_info>"):  # it reports a master that is away as a document too
            raise NoAnswer(errors.strip() or output.strip()[-300:] or f"exit code {code}")
        return super().listed(code, output, errors)

    def _read(self, job_id: str, entry: str) -> Listed:
        job = super()._read(job_id, entry)
        state = match[1] if (match := re.search(r"<state>(\w+)</state>", entry)) else ""
        phase: Phase = (
            "ending" if "d" in state else "stuck" if "E" in state else "queued" if "q" in state else "running"
        )
        return Listed(job_id, job.name, phase, state)

    def _header(self, seconds: float | None) -> tuple[dict[str, object], list[str]]:
        # The hard limit kills without a word. The soft one is a signal, which the script can record.
        limits = {"soft_walltime": _clock(seconds), "walltime": _clock(seconds and seconds + 60)}
        flags = ["-cwd", "-S /bin/bash", "-j y", "-V", *([f"-A {self.table.account}"] if self.table.account else ())]
        return {"queue": self.table.queue, "rerunnable": "n", **limits}, flags

    def _list_command(self, ids: Collection[str | None]) -> str:
        return str(self._io.get_jobs_list_cmd(None, pwd.getpwuid(os.getuid()).pw_name))

    def _entries(self, output: str) -> Iterable[tuple[str, str]]:
        entries = re.finditer(r"(?s)<job_list\b.*?<JB_job_number>(\d+)<.*?</job_list>", output)
        return ((each[1], f"<job_info>{each[0]}</job_info>") for each in entries)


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


_PHASES: dict[str, Phase] = {"RUNNING": "running", "SUSPENDED": "running", "DONE": "over", "FAILED": "over"}
