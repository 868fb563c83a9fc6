"""A worker process: it takes one trial after another through a pipe, and dies with its parent."""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any

import psutil

from ude3_client._errors import InvalidRequest
from ude3_client._processes import start_child
from ude3_client._records import Trial
from ude3_client._workers.evaluate import Evaluation, evaluate

EXIT_SECONDS = 30.0


class WorkerDied(Exception):
    pass


class WorkerProcess:
    def __init__(self, pickled_simulate: bytes) -> None:
        self._process = start_child(__name__, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self._relay = threading.Thread(target=_relay, args=(self._process.stderr,), daemon=True)
        self._relay.start()
        self._greeting: tuple[list[str], bytes] | None = (sys.argv, pickled_simulate)

    def evaluate(self, trial: Trial) -> Evaluation:
        if self._greeting:
            fault, self._greeting = self._call(self._greeting), None
            if fault:
                raise InvalidRequest(
                    f"A worker process cannot load simulate ({fault}). Define it in a module that can be "
                    "imported, or use workers=1."
                )
        evaluation: Evaluation = self._call(trial)
        return evaluation

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> None:
        """Lets an idle process flush its files and exit. A thread that `simulate` left running may never let it."""
        impatience = threading.Timer(EXIT_SECONDS, self.kill)
        impatience.start()
        with suppress(WorkerDied):
            self._call(None)
        impatience.cancel()

    def kill(self) -> None:
        with suppress(psutil.Error):
            if self.alive:
                _kill_tree(psutil.Process(self._process.pid))

    def _call(self, request: object) -> Any:
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            code = process.wait()
            if request is not None and os.name == "posix":
                with suppress(OSError):  # its simulator must not run on beside the next attempt's
                    os.killpg(process.pid, signal.SIGKILL)
            self._relay.join(1)
            for stream in (process.stdin, process.stdout):
                with suppress(OSError):
                    stream.close()
            how = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"
            raise WorkerDied(f"The worker process ended with {how}.") from None


def _relay(output: IO[bytes]) -> None:
    """Through `sys.stderr`, where the progress bar makes room for a line and a notebook shows it."""
    with output:
        while line := output.readline(2**16):
            with suppress(OSError, ValueError):
                print(line.decode(errors="replace"), end="", file=sys.stderr, flush=True)


def _kill_tree(root: psutil.Process) -> None:
    family = root.children(recursive=True)
    # The root goes first, or it would report its children's deaths as a failed trial.
    for process in [*family, root] if root.pid == os.getpid() else [root, *family]:
        with suppress(psutil.Error):
            process.kill()


def main() -> None:
    # The pipes move out of the simulation's way: it reads nothing, and what it prints goes to standard error.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    if hasattr(os, "register_at_fork"):  # a fork that kept the reply pipe open would hide this process's death
        os.register_at_fork(after_in_child=lambda: os.dup2(0, replies.fileno(), inheritable=False))
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while request := pickle.load(requests):
                inbox.put(request)
            inbox.put(None)
        except (EOFError, pickle.UnpicklingError):
            _kill_tree(psutil.Process())

    def reply(answer: object) -> None:
        pickle.dump(answer, replies)
        replies.flush()

    threading.Thread(target=listen, daemon=True).start()
    sys.argv, pickled_simulate = inbox.get()
    try:
        simulate = pickle.loads(pickled_simulate)
    except Exception as error:
        return reply(f"{type(error).__name__}: {error}")
    reply(None)
    while trial := inbox.get():
        reply(evaluate(simulate, trial))
