"""What runs the simulations of `ude3 run`: threads of its own or a Dask cluster, and batch jobs if the study asks."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ude3_client._errors import InvalidRequest
from ude3_client._formats.extras import needs_extra
from ude3_client._session import Session
from ude3_client._simulator.running.runner import run_token
from ude3_client._simulator.sites import batch
from ude3_client._simulator.sites.site import Site, ThisMachine
from ude3_client._simulator.study import Study

_DASK_CONNECT_SECONDS = 30


@dataclass(frozen=True)
class Workforce:
    workers: int | None = None
    dask: str | None = None
    max_consecutive_failures: int = 20
    cancel_jobs: bool = False

    @property
    def slots(self) -> int | None:
        """None stands for all of Dask's."""
        return self.workers or (None if self.dask else 1)

    def check(self, study: Study) -> None:
        """Refuse options that do not fit the study, before there is any session."""
        if study.scheduler is None and self.cancel_jobs:
            raise InvalidRequest(f"--cancel-jobs is for batch jobs, and {study.path.name} has no [scheduler] table")
        if study.scheduler is not None:
            if self.dask:
                raise InvalidRequest("a study with a [scheduler] table runs as batch jobs; leave out --dask")
            batch.check_table(study.scheduler)

    def site(self, study: Study, session: Session | None) -> AbstractContextManager[Site]:
        """Without a session, it is for `--check`."""
        if study.scheduler is None:
            return nullcontext(ThisMachine())
        return batch.open_site(study, session, self.cancel_jobs)

    @contextmanager
    def at_work(self, folder: Path, spare_threads: int = 0) -> Iterator[tuple[Any, Path]]:
        """Yield the executor and the run's token."""
        threads = (self.workers or 1) + spare_threads
        # Left in reverse: the token goes first, which ends the simulators that the executor then waits for.
        with (
            _dask_client(self.dask) if self.dask else ThreadPoolExecutor(threads) as executor,
            run_token(folder) as token,
        ):
            if self.dask:
                _check_dask_workers(executor, token)
            yield executor, token


@contextmanager
def _dask_client(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InvalidRequest(needs_extra("--dask", "dask")) from None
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
