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

_STRAGGLER_SECONDS = 1.0  # for a `tee` to flush after the command has exited
_TERMINATION_SECONDS = 2.0  # for a simulator to hand back its licence
_BUSY_SHARE = 0.01  # of one core
_CRASHES = (signal.SIGSEGV, signal.SIGABRT, signal.SIGFPE, signal.SIGBUS, signal.SIGILL)
_NOT_RUNNABLE = (126, 127)  # a shell's exit codes for a program that it cannot run, or cannot find
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36


class _Over(Exception):
    """The simulation ends here, with this record or, if it was interrupted, with none."""

    def __init__(self, failure: str | None = None, *, is_mistake: bool = False) -> None:
        self.ending = {"failure": failure, "is_mistake": is_mistake} if failure else None


class _Supervisor:
    def __init__(self, timeout: float | None) -> None:
        self._timeout, self._started = timeout, time.monotonic()
        self._signals: list[int] = []
        self._exits: dict[int, int] = {}  # of the children that the last pause saw end, by process id
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            signal.signal(number, lambda received, _: self._signals.append(received))
        # Both are inherited from whatever started `ude3 run`. With SIGCHLD ignored, every exit code is lost.
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, [])
        _prctl(_PR_SET_CHILD_SUBREAPER, 1)  # orphans become our children, so even daemons stay in the tree

    def run(self, command: list[str], idle_seconds: float | None) -> dict[str, object] | None:
        """Return the record of the ending, or None if the simulation was interrupted."""
        try:
            simulator = subprocess.Popen(
                command, process_group=0, preexec_fn=lambda: _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
            )
        except OSError as error:
            return {"failure": f"{command[0]} could not be started: {error.strerror}", "is_mistake": True}
        try:
            while simulator.pid not in self._exits:
                self._pause()
            simulator.returncode = code = self._exits[simulator.pid]
            if code:
                self._fail(describe_exit(code), is_mistake=code in _NOT_RUNNABLE)
            self._wait_for_background(idle_seconds)
            return None if self._signals else {"failure": None}  # a solver may catch the signal and stop early
        except _Over as over:
            return over.ending
        finally:
            _end_tree(simulator.pid)

    def _wait_for_background(self, idle_seconds: float | None) -> None:
        """Wait for what the command left running, such as a solver started with `&`. With None, do not."""
        exited = looked = time.monotonic()
        work: dict[int, float] | None = None
        while self._pause():
            now = time.monotonic()
            is_early = now - exited < _STRAGGLER_SECONDS
            self._judge_background(is_early, matters=idle_seconds is not None)
            if is_early:
                continue
            if idle_seconds is None:
                return
            if work is None or now - looked >= idle_seconds:
                before, (work, names), looked = work, _work_left(), now
                if not work:
                    _reap(self._exits)
                    break
                if before is not None and _is_idle(before, work, idle_seconds):
                    self._fail(
                        f"the command left {names} running, and idle, so its output may not be final. If that is the "
                        'solver, set background = "wait" under [simulator]; if it is only a helper, background = "end"',
                        is_mistake=True,
                    )
        self._judge_background(time.monotonic() - exited < _STRAGGLER_SECONDS, matters=idle_seconds is not None)

    def _judge_background(self, is_early: bool, *, matters: bool) -> None:
        """A helper that the command ended on its way out may exit as it likes, but not a solver that ran on."""
        for code in self._exits.values():
            if matters and code and (not is_early or -code in _CRASHES or code - 128 in _CRASHES):
                self._fail(f"in the background, {describe_exit(code)}")

    def _pause(self) -> bool:
        """Wait a moment, and say whether any child is left. Raises once the simulation must end."""
        self._exits.clear()
        if not _reap(self._exits):
            return False
        if self._exits:
            return True
        if self._signals or STOP.exists():
            raise _Over
        elapsed = time.monotonic() - self._started
        if self._timeout is not None and elapsed > self._timeout:
            raise _Over(f"the simulator timed out after {self._timeout:g} s (timeout_seconds)")
        time.sleep(min(0.002 + elapsed / 20, 0.05))
        return True

    def _fail(self, failure: str, *, is_mistake: bool = False) -> None:
        time.sleep(0.05)  # a scheduler signals a job's processes one by one: ours may be on its way
        raise _Over(None if self._signals else failure, is_mistake=is_mistake)


def describe_exit(code: int) -> str:
    if code < 0:
        return f"the simulator was ended by signal {-code} ({signal.strsignal(-code)})"
    return f"the simulator exited with code {code}"


def _work_left() -> tuple[dict[int, float], str]:
    """The CPU seconds of each process that is left, and their names.

    A true daemon, such as ssh-agent, does not count: it has left our session, our folder and our logs.
    """
    import psutil

    work, names, here = {}, set(), Path.cwd()
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess, ProcessLookupError):
            with suppress(psutil.AccessDenied):
                places = [process.cwd(), *(file.path for file in process.open_files())]
                is_here = any(Path(place).is_relative_to(here) for place in places)
                if not is_here and process.cwd() == "/" and os.getsid(process.pid) != os.getsid(0):
                    continue
            work[process.pid] = sum(process.cpu_times()[:4])
            names.add(process.name())
    return work, ", ".join(sorted(names)[:5])


def _is_idle(before: dict[int, float], after: dict[int, float], seconds: float) -> bool:
    return sum(spent - before.get(pid, 0) for pid, spent in after.items()) < _BUSY_SHARE * seconds


def _reap(exits: dict[int, int]) -> bool:
    """Note the exit code of each child that has ended, and say whether any is left."""
    try:
        while (child := os.waitpid(-1, os.WNOHANG))[0]:
            exits[child[0]] = os.waitstatus_to_exitcode(child[1])
    except ChildProcessError:
        return False
    return True


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _wait_for_children(seconds: float) -> bool:
    """Reap children for up to `seconds`, and say whether all are gone."""
    deadline = time.monotonic() + seconds
    while _reap({}):
        if time.monotonic() >= deadline:
            return False
        time.sleep(0.01)
    return True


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
    draft = path.with_suffix(f".{os.urandom(4).hex()}.draft")
    draft.write_text(json.dumps(record))
    draft.replace(path)


if __name__ == "__main__":
    request = json.loads(REQUEST.read_text())
    if ending := _Supervisor(request["timeout_seconds"]).run(request["command"], request.get("idle_seconds")):
        write_record(ENDING, ending)
