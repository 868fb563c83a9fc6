"""Runs one simulation in the current folder, ends its whole process tree, and records how it ended.

This is a script, and outlives a killed `ude3 run`. It holds the attempt's lock, which it inherits, until the
record is written. It starts once per trial, so it imports little.
"""

import ctypes
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

STDOUT, STDERR = "stdout.log", "stderr.log"
RECORDS = Path(".ude3")
REQUEST, ENDING, STOP, LOCK = (RECORDS / name for name in ("request.json", "ending.json", "stop", "lock"))

_STRAGGLER_SECONDS = 1.0  # for a `tee` to flush after the simulator has exited
_TERMINATION_SECONDS = 2.0  # for a simulator to hand back its licence
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36


def supervise(command: list[str], timeout: float | None) -> dict[str, object] | None:
    """Return the record of the ending, or None if the simulation was interrupted."""
    signals: list[int] = []
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, lambda received, _: signals.append(received))
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)  # orphans become our children, so even daemons stay in the tree
    started = time.monotonic()
    try:
        simulator = subprocess.Popen(
            command, process_group=0, preexec_fn=lambda: _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        )
    except OSError as error:
        return {"failure": f"{command[0]} could not be started: {error.strerror}"}
    try:
        while simulator.returncode is None:
            if signals or STOP.exists():
                return None
            if timeout is not None and time.monotonic() - started > timeout:
                return {"failure": f"the simulator timed out after {timeout:g} s (timeout_seconds)"}
            with suppress(subprocess.TimeoutExpired):
                simulator.wait(0.05)
        _wait_for_children(_STRAGGLER_SECONDS)
        if simulator.returncode == 0:
            return None if signals else {"failure": None}  # a solver may catch the signal and stop early
        time.sleep(0.05)  # a scheduler signals a job's processes one by one: ours may be on its way
        return None if signals else {"failure": _describe_exit(simulator.returncode)}
    finally:
        _end_tree(simulator.pid)


def _describe_exit(code: int) -> str:
    if code < 0:
        return f"the simulator was ended by signal {-code} ({signal.strsignal(-code)})"
    return f"the simulator exited with code {code}"


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _wait_for_children(seconds: float) -> bool:
    """Reap children for up to `seconds`, and say whether all are gone."""
    deadline = time.monotonic() + seconds
    try:
        while time.monotonic() < deadline:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                time.sleep(0.01)
    except ChildProcessError:
        return True
    return False


def _end_tree(group: int) -> None:
    # Kill repeatedly, since a process may fork between being listed and being killed.
    for number in (signal.SIGTERM, *[signal.SIGKILL] * 5):
        if not _wait_for_children(0.01):
            import psutil

            for process in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    process.send_signal(number)
        if sys.platform != "linux":  # there, orphans leave the tree but keep the group
            with suppress(OSError):
                os.killpg(group, number)
        if _wait_for_children(_TERMINATION_SECONDS):
            return


def write_record(path: Path, record: object) -> None:
    """Write a JSON file that readers see whole or not at all."""
    draft = path.with_suffix(".draft")
    draft.write_text(json.dumps(record))
    draft.replace(path)


if __name__ == "__main__":
    request = json.loads(REQUEST.read_text())
    if ending := supervise(request["command"], request["timeout_seconds"]):
        write_record(ENDING, ending)
