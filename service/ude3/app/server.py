"""Running the application under uvicorn: in the foreground, in several processes, or in a thread."""

import errno
import logging
import multiprocessing
import os
import re
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import uvicorn
from pydantic import ValidationError
from threadpoolctl import threadpool_limits
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from ude3.api.app import create_app
from ude3.api.settings import Settings
from ude3.app.loading import loading
from ude3.problem.validation import describe
from ude3.sessions.operations import Sessions
from ude3.storage.database import Database
from ude3.storage.errors import StorageError
from ude3.storage.migrate import migrate
from ude3_client import InvalidRequest, Ude3Error

KEEP_ALIVE_SECONDS = 75  # well over the SDK's, so that the server never closes a connection about to be used
BACKLOG = 2048
OPEN_BEHIND_A_PROXY = "Warning: whoever reaches the proxy can change or delete every session. Set UDE3_TOKEN."
_UPGRADE = re.compile(rb"\r\n[Uu]pgrade: h2c(?=\r\n)")  # JSON cannot hold this, so it is a header


def serve(workers: int = 1, **options: Any) -> None:
    """Migrates, then serves until it is told to stop. `options` override the environment's settings."""
    with _prepared(options) as (settings, database, listener):
        shared = " and the machine's other addresses" if settings.host in ("0.0.0.0", "::") else ""
        address = f"{_url(listener)}{settings.root_path}/"
        print(f"Serving {database} at {address}{shared} (the API is described at {address}docs)", file=sys.stderr)
        if settings.root_path and not settings.token:
            print(OPEN_BEHIND_A_PROXY, file=sys.stderr)
        if workers == 1:
            _serve_process(settings, listener)
        else:
            _supervise(workers, settings, listener)


@contextmanager
def local_server(database: Path) -> Iterator[str]:
    """Serves a database on a free loopback port for as long as the block runs, and yields its URL."""
    options = {"database_url": str(database), "host": "127.0.0.1", "port": 0, "root_path": ""}
    with _prepared(options) as (settings, _, listener):
        server = _Server(settings)
        thread = threading.Thread(target=server.run, args=([listener],), name="ude3 server", daemon=True)
        thread.start()
        try:
            yield _url(listener)
        finally:
            server.should_exit = True
            thread.join()


class _Http(HttpToolsProtocol):
    """httptools drops the body of a request that offers HTTP/2, as Java's client does by default."""

    def data_received(self, data: bytes) -> None:
        super().data_received(_UPGRADE.sub(b"", data))


class _Server(uvicorn.Server):
    def __init__(self, settings: Settings) -> None:
        app = create_app(settings, Sessions(Database(settings.database_url.get_secret_value())))
        self._room = app.state.room
        super().__init__(
            uvicorn.Config(
                app,
                http=_Http,
                ws="none",
                log_config=None,
                access_log=False,
                backlog=BACKLOG,
                timeout_keep_alive=KEEP_ALIVE_SECONDS,
                timeout_graceful_shutdown=10,
            )
        )

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._room.closing = True  # or uvicorn would wait for every long poll to run out
        await super().shutdown(sockets)


@contextmanager
def _prepared(options: dict[str, Any]) -> Iterator[tuple[Settings, Database, socket.socket]]:
    try:
        settings = Settings(**{name: value for name, value in options.items() if value is not None})
    except ValidationError as error:
        raise InvalidRequest(describe(error.errors())) from None
    with _bind(settings.host, settings.port) as listener:
        try:
            database = Database(settings.database_url.get_secret_value())
            migrate(database)
        except StorageError as error:
            raise Ude3Error(str(error)) from None
        yield settings, database, listener


def _bind(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=BACKLOG)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Ude3Error(f"Port {port} is in use, perhaps by another ude3. Stop that, or give --port.") from None
        raise Ude3Error(f"Cannot listen on {host} port {port}: {error.strerror}. Check --host and --port.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _url(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _serve_process(settings: Settings, listener: socket.socket) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    _allow_many_connections()
    # Limiting threads is process-wide, so proposals that overlap would lift each other's limit.
    threadpool_limits(1)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for SciPy's own copy, which is loaded later
    sys.setswitchinterval(0.0005)  # a tell waits this long for the GIL after each query, while a model is fitted
    with loading():
        import_module("ude3.insight.analyst")  # now, and not while workers wait
    server = _Server(settings)
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_exit_after, args=(parent, server), daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.run([listener])


def _exit_after(parent: multiprocessing.process.BaseProcess, server: _Server) -> None:
    """An orphan would keep the port from the server that replaces it."""
    parent.join()
    server.should_exit = True


def _supervise(count: int, settings: Settings, listener: socket.socket) -> None:
    """Keeps that many processes serving. Uvicorn's own supervisor cannot run a subclass of its server."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    context = multiprocessing.get_context("spawn")
    processes: list[multiprocessing.process.BaseProcess] = []
    with suppress(KeyboardInterrupt):
        while True:
            processes = [process for process in processes if process.is_alive()]
            while len(processes) < count:
                processes.append(context.Process(target=_serve_process, args=(settings, listener)))
                processes[-1].start()
            time.sleep(0.5)
    for process in processes:
        process.terminate()
    for process in processes:
        process.join()


def _allow_many_connections() -> None:
    """The usual soft limit of 1,024 open files is fewer than a cluster's workers."""
    if os.name == "posix":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 65_536) if hard > 0 else 10_240), hard))
