"""`ude3 run` proper: joins the session, and keeps threads or a Dask cluster busy with its simulations."""

import os
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ude3_client._client import Client
from ude3_client._commands.report import print_status
from ude3_client._errors import Conflict, InvalidRequest, Ude3Error
from ude3_client._plain import printable
from ude3_client._session import Session
from ude3_client._simulator.runner import Runner, run_token
from ude3_client._simulator.simulator import Simulator
from ude3_client._simulator.study import Study
from ude3_client._simulator.sweeper import sweeping

_DASK_CONNECT_SECONDS = 30


@dataclass(frozen=True)
class Workforce:
    workers: int | None
    dask: str | None
    max_consecutive_failures: int


def join(client: Client, study: Study, *, serves_it: bool) -> Session:
    try:
        session = client.create_session(study.definition)
    except Conflict as conflict:
        cure = f" Those need a server on this study's results: ude3 serve --database {study.database}"
        raise Conflict(f"{conflict}{cure * serves_it}") from None
    if serves_it:  # then whoever holds a lease worked for a run that is dead, on whatever machine
        session.release(session.trials(state="leased"))
    status = session.status()
    if status["budget"] > study.definition["budget"]:
        _note(f"The budget stays at {status['budget']}: it is never lowered.")
    if status["state"] == "paused":
        _note(f"The session is paused. Go on with: ude3 resume {session.name} --url {client.url}")
    _note(f"Dashboard: {session.dashboard_url}")
    return session


def optimize(url: str, session: Session, study: Study, simulator: Simulator, workforce: Workforce) -> None:
    folder = study.runs / session.uid[:8]
    with ExitStack() as stack:
        # Left in reverse: the token goes first, which ends the simulators that the executor then waits for.
        if study.settings.keep == "best":
            stack.enter_context(sweeping(url, session, folder, simulator.site))
        executor: Any = stack.enter_context(
            _dask_client(workforce.dask) if workforce.dask else ThreadPoolExecutor(workforce.workers or 1)
        )
        token = stack.enter_context(run_token(folder))
        if workforce.dask:
            _check_dask_workers(executor, token)
        session.optimize(
            Runner(simulator, token),
            workers=workforce.workers,
            executor=executor,
            max_consecutive_failures=workforce.max_consecutive_failures,
        )


def report(session: Session, as_json: bool) -> None:
    status = session.status()
    print_status(status, as_json)
    if status.best is None:
        raise Ude3Error(f"no trial succeeded. The last error was: {status['last_error']}")
    if isinstance(folder := (status.best.info or {}).get("folder"), str):
        elsewhere = "" if os.access(folder, os.F_OK) else f" (worker {status.best.worker})"
        _note(f"The best design's files are in {folder}{elsewhere}")


@contextmanager
def _dask_client(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InvalidRequest("--dask needs Dask: pip install 'dask[distributed]'") from None
    where = {"scheduler_file" if Path(address).is_file() else "address": address}
    try:
        client = distributed.Client(**where, timeout=_DASK_CONNECT_SECONDS)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InvalidRequest(
            f"there is no Dask scheduler at {address} ({error}); give tcp://HOST:PORT or a scheduler file"
        ) from None
    with client:
        yield client


def _check_dask_workers(client: Any, token: Path) -> None:
    """Find out now, and not from failed trials, whether the workers that are there can do the job."""

    def is_ready(path: str) -> bool:  # local, so that it is sent by value
        from importlib.util import find_spec

        return os.access(path, os.W_OK) and find_spec("ude3_client") is not None

    if unready := [worker for worker, ready in client.run(is_ready, str(token)).items() if not ready]:
        raise InvalidRequest(
            f"the Dask worker {unready[0]} needs ude3-client installed, and must be able to write to "
            f"{token.parent}; put the study on a shared file system"
        )


def _note(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)
