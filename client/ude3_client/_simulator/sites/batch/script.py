"""The body of a job's script. It runs the simulator, and leaves in the folder how that ended."""

import os
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ude3_client._simulator.sites.supervisor import RECORDS, STDERR, STDOUT

SCRIPT, JOB_LOG, STARTED, EXIT = (RECORDS / name for name in ("job.sh", "job.log", "started", "exit"))

# The record is one line: a word or an exit code, and the seconds that the job has run.
_BODY = """
cd {folder} || exit 1
mkdir {started} 2>/dev/null || exit 0  # a job that was requeued must not run over its own half-written files
record() {{ echo "$1 $SECONDS" > {exit}.draft && mv {exit}.draft {exit}; }}
# A solver may catch a signal and stop early with code 0. Its output is then no result.
trap 'record signalled; exit 143' TERM INT HUP XCPU USR1 USR2
type -P -- {program} > /dev/null || {{ record absent; exit 127; }}

(export UDE3_JOB={name}; exec -- {command}) < /dev/null >> {stdout} 2>> {stderr}
code=$?
sleep 1  # a scheduler signals a job's processes one by one: ours may be on its way
{background}record $code
exit $code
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


def body(folder: Path, name: str, request: Mapping[str, Any]) -> str:
    command, idle_seconds = request["command"], request.get("idle_seconds")
    background = "" if idle_seconds is None else _BACKGROUND.format(name=name, idle_seconds=round(idle_seconds))
    return _BODY.format(
        folder=quote(str(folder.absolute())),
        program=quote(command[0]),
        command=" ".join(map(quote, command)),
        background=background,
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
