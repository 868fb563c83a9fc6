"""The body of a job's script. It runs the simulator, and leaves in the folder how that ended."""

import os
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ude3_client._simulator.sites.batch.table import Table
from ude3_client._simulator.sites.supervisor import RECORDS, STDERR, STDOUT

SCRIPT, JOB_LOG, STARTED, EXIT = (RECORDS / name for name in ("job.sh", "job.log", "started", "exit"))
LISTED = RECORDS / "listed"
PREEMPTED = "ude3: pre-empted at"

# The record is one line: a word or an exit code, and the seconds that the job has run.
_BODY = """
cd {folder} || exit 1
mkdir {started} 2>/dev/null || exit 0  # a job that was requeued must not run over its own half-written files
record() {{ echo "$1 $SECONDS" > {exit}.draft && mv {exit}.draft {exit}; }}
# A solver may catch a signal and stop early with code 0. Its output is then no result.
trap 'record signalled; exit 143' TERM INT HUP QUIT ALRM XCPU USR1 USR2
{linger}type -P -- {program} > /dev/null || {{ record absent; exit 127; }}
{before}
(export UDE3_JOB={name}; exec -- {command}) < /dev/null >> {stdout} 2>> {stderr} 8<&- 9>&-
code=$?
sleep 1  # a scheduler signals a job's processes one by one: ours may be on its way
{background}{after}record $code
exit $code
"""

# The job of `--check` stays until the status query has had its chance to show it.
_LINGER = f"trap 'for _ in {{1..100}}; do [ -e {LISTED} ] || sleep 0.2; done' EXIT\n"

# Slurm sends a grace time's warning, --signal and `scancel --signal` to a job's steps alone, and may then call the
# job COMPLETED. So an idle step of our own stands witness. Before Slurm 22.05 it would hold up the solver's steps.
_BEFORE_STEPS = """
was_preempted() {{
    local at=$(SLURM_TIME_FORMAT=standard timeout 10 squeue -h -j "$SLURM_JOB_ID" -O PreemptTime 2> /dev/null)
    [[ $at =~ [0-9-]{{10}}T[0-9:]{{8}} ]] && echo "{preempted} $BASH_REMATCH" >&2
}}
trap 'record signalled; was_preempted; exit 143' USR1 USR2 TERM
witnessed=
if {watches} && [[ $SLURM_JOB_ID && $(srun --version 2> /dev/null) =~ ([0-9]+)\\. ]] && ((BASH_REMATCH[1] >= 22)); then
    coproc witness {{
        srun --overlap --nodes=1 --ntasks=1 --mpi=none --job-name=ude3-witness \\
            /bin/sh -c 'echo ready; read _' 2> /dev/null
        ended=$?
        ((ended > 128)) && was_preempted
        echo "ended $ended"
    }}
    exec 8<&"${{witness[0]}}" 9>&"${{witness[1]}}"
    while read -r -t 30 word ended <&8 && [[ $word != ready && $word != ended ]]; do :; done
    [[ $word = ready ]] && witnessed=yes
fi
"""
_AFTER_STEPS = """
if [[ $witnessed ]]; then
    (echo >&9) 2> /dev/null
    while read -r -t 5 word ended <&8 && [[ $word != ended ]]; do :; done
    [[ $word = ended ]] && ((ended > 128)) && { record signalled; exit 143; }
elif [[ $SLURM_JOB_ID ]] && was_preempted; then
    record signalled; exit 143
fi
"""

# What the command left running is known by its environment. A true daemon has moved to / and does not count.
_BACKGROUND = """
work_left() {{
    for file in $(grep -lszFx UDE3_JOB={name} /proc/[0-9]*/environ); do
        [ "$(readlink "${{file%environ}}cwd")" = / ] || sed 's/.*) //' "${{file%environ}}stat" | cut -d' ' -f12-15
    done 2> /dev/null
}}
while [ $code = 0 ] && work=$(work_left; :) && [ -n "$work" ]; do
    [ "$work" = "$earlier" ] || {{ earlier=$work; busy=$SECONDS; }}
    [ $((SECONDS - busy)) -lt {idle_seconds} ] || {{ record idle; exit 1; }}
    sleep 1
done
"""


def body(folder: Path, name: str, request: Mapping[str, Any], table: Table) -> str:
    command, idle_seconds = request["command"], request.get("idle_seconds")
    background = "" if idle_seconds is None else _BACKGROUND.format(name=name, idle_seconds=round(idle_seconds))
    has_steps = table.kind == "slurm"
    return _BODY.format(
        folder=quote(str(folder.absolute())),
        program=quote(command[0]),
        command=" ".join(map(quote, command)),
        background=background,
        linger=_LINGER if request.get("proves_query") else "",
        before=_BEFORE_STEPS.format(preempted=PREEMPTED, watches=str(table.watch_steps).lower()) if has_steps else "",
        after=_AFTER_STEPS if has_steps else "",
        name=name,
        started=STARTED,
        exit=EXIT,
        stdout=STDOUT,
        stderr=STDERR,
    )


def quote(word: str) -> str:
    """One word for bash, in plain ASCII on one line: SGE would take a line inside quotes for a directive."""
    if word.isascii() and word.isprintable():
        return shlex.quote(word)
    shown = (chr(byte) if 32 <= byte < 127 and byte not in b"'\\" else f"\\x{byte:02x}" for byte in os.fsencode(word))
    return f"$'{''.join(shown)}'"
