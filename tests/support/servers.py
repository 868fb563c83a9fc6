"""Real `ude3 serve` processes on loopback."""

import os
import socket
import subprocess
import sys
import tempfile
import time

import httpx
import psutil

UDE3 = [sys.executable, "-m", "ude3"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition, seconds=60):
    """Returns the condition's first true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return value


def is_alive(pid):
    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until_ended(processes):
    wait_until(lambda: not any(is_alive(each.pid) for each in processes))


class Server:
    """Keeps its port through restarts. As a context manager it is started, and killed at the end."""

    def __init__(self, database, *arguments, env=None, program=(*UDE3, "serve"), **popen):
        self.database, self.port = str(database), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._command = [*program, "--port", str(self.port), *arguments]
        self._popen = popen | {"env": os.environ | {"UDE3_DATABASE_URL": str(database)} | (env or {})}
        self._log = tempfile.TemporaryFile()  # noqa: SIM115

    def start(self, wait=True):
        self.process = subprocess.Popen(self._command, stdout=self._log, stderr=self._log, **self._popen)
        return self.wait() if wait else self

    def wait(self):
        with httpx.Client(trust_env=False, verify=False, timeout=60) as http:
            wait_until(lambda: self._answers(http))
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.kill()
        self.start()

    @property
    def log(self):
        return os.pread(self._log.fileno(), 2**24, 0).decode(errors="replace")

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()
        self._log.close()

    def _answers(self, http):
        assert self.process.poll() is None, self.log
        try:
            return http.get(f"{self.url}/health").status_code == 200
        except httpx.TransportError:
            return False
