"""The `[scheduler]` table of a study file."""

import difflib
import re
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._formats.extras import needs_extra

PROGRAMS = {
    "slurm": ("sbatch", "squeue", "scancel"),
    "pbs": ("qsub", "qstat", "qdel"),
    "sge": ("qsub", "qstat", "qdel"),
}


@dataclass(frozen=True)
class Table:
    kind: str
    queue: str | None = None
    account: str | None = None
    nodes: int | None = None
    tasks_per_node: int | None = None
    directives: list[str] = field(default_factory=list)
    poll_seconds: float = 30.0
    max_queued_seconds: float = 7 * 86_400.0
    max_outage_seconds: float = 86_400.0
    watch_steps: bool = True


def check_table(table: object) -> Table:
    """The table, if it is sound and this machine can submit such jobs."""
    checked = read_table(table)
    if find_spec("qtoolkit") is None:
        raise InvalidRequest(needs_extra("[scheduler]", "batch"))
    if absent := [program for program in PROGRAMS[checked.kind] if not shutil.which(program)]:
        raise InvalidRequest(
            f"[scheduler] needs {absent[0]}, which is not on the PATH. Run this on a node that can submit jobs, or "
            "remove the table to simulate on this machine"
        )
    return checked


def read_table(table: object) -> Table:
    if not isinstance(table, dict):
        raise InvalidRequest('scheduler must be a table: a line [scheduler], and then kind = "slurm"')
    for key, value in table.items():
        if key not in _KEYS:
            close = [_OTHER_WORDS[key]] if key in _OTHER_WORDS else difflib.get_close_matches(key, _KEYS, n=1)
            cure = f"use {close[0]}" if close else f"it has {', '.join(_KEYS)}. Other options go in directives"
            raise InvalidRequest(f"[scheduler] has no setting {key!r}; {cure}")
        is_valid, expected = _KEYS[key]
        if not is_valid(value):
            raise InvalidRequest(f"scheduler.{key} must be {expected}")
    if "kind" not in table:
        raise InvalidRequest(f"[scheduler] needs a kind: {_KEYS['kind'][1]}")
    kind = table["kind"].lower()
    if kind == "sge" and table.keys() & {"nodes", "tasks_per_node"}:
        raise InvalidRequest(
            "SGE has no nodes or tasks_per_node. Name your site's parallel environment instead, as in "
            'directives = ["-pe mpi 128"]'
        )
    directives = [_directive(kind, each) for each in table.get("directives", ())]
    return replace(Table(**table), kind=kind, directives=directives)


def _directive(kind: str, written: str) -> str:
    """People paste lines from their job scripts, so the prefix may be there."""
    text = re.sub(r"^#(SBATCH|PBS|\$)\s+", "", written.strip()).replace("\t", " ")
    if not (text.startswith("-") and text.isprintable()):
        raise InvalidRequest(
            f'scheduler.directives: {written!r} must be one line of options, such as "--mem=200G". Commands such as '
            "`module load` belong in a script that the study's command names"
        )
    unquoted = re.sub(r"\"[^\"]*\"|'[^']*'|\s#.*", "", text)
    if ours := re.search(rf"(?:^|\s)({_OURS[kind]})", unquoted):
        cure = "set SLURM_CLUSTERS instead" if ours[1].startswith(("--clu", "-M")) else "leave it out"
        raise InvalidRequest(
            f"scheduler.directives: {written!r} would keep ude3 from following its jobs, each of which has a name, "
            f"a folder and logs of its own; {cure}"
        )
    return text


def _is_name(value: object) -> bool:
    return isinstance(value, str) and re.fullmatch(r"[\w@][\w.,@:+*/-]{0,199}", value) is not None


def _is_count(value: object) -> bool:
    return type(value) is int and 1 <= value <= 10**6


def _is_duration(value: Any) -> bool:
    return type(value) in (int, float) and value >= 1


_NAME = 'one name in quotes, without spaces, such as "compute"'
_KEYS: dict[str, tuple[Callable[[Any], bool], str]] = {
    "kind": (lambda value: isinstance(value, str) and value.lower() in PROGRAMS, '"slurm", "pbs" or "sge"'),
    "queue": (_is_name, _NAME),
    "account": (_is_name, _NAME),
    "nodes": (_is_count, "a whole number from 1"),
    "tasks_per_node": (_is_count, "a whole number from 1"),
    "directives": (
        lambda value: isinstance(value, list) and all(isinstance(each, str) for each in value),
        'a list of texts, such as ["--mem=200G"]',
    ),
    "poll_seconds": (lambda value: type(value) in (int, float) and 1 <= value <= 3600, "a number from 1 to 3600"),
    "max_queued_seconds": (_is_duration, "a number from 1"),
    "max_outage_seconds": (_is_duration, "a number from 1"),
    "watch_steps": (lambda value: isinstance(value, bool), "true or false"),
}
_OTHER_WORDS = {
    "partition": "queue",
    "project": "account",
    "type": "kind",
    **dict.fromkeys(("time", "walltime", "time_limit", "timeout_seconds"), "timeout_seconds under [simulator]"),
}
_OURS = {
    # sbatch takes any abbreviation that is not ambiguous.
    "slurm": r"--(?:job|out|err|chd|arr|wra|test)|--(?:wait|clu(?:s|st|ste|sters?)?)(?![\w-])|-[JoeDaWM]",
    "pbs": r"-[NoeJtIz]\b|-W ?block",
    "sge": r"-(?:N|o|e|t|wd|sync|b|terse)\b",
}
