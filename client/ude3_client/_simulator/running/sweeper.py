"""Removes the folders that `keep = "best"` does not keep, but only once the server has their results."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ude3_client._client import Client
from ude3_client._errors import Ude3Error
from ude3_client._session import Session
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.site import Site

SWEEP_SECONDS = 3.0


@contextmanager
def sweeping(url: str, session: Session, folder: Path, site: Site) -> Iterator[None]:
    """Sweep now and then while the block runs, and once more when it ends well."""
    stopped = threading.Event()
    failed: set[Path] = set()

    def sweep() -> None:
        # An impatient client of its own: in an outage, tidying can wait.
        with suppress(Ude3Error, OSError), Client(url, retry_seconds=0) as client:
            if (handle := client.session(session.name)).uid == session.uid:
                _sweep(handle, folder, site, failed)

    def sweep_until_stopped() -> None:
        while not stopped.wait(SWEEP_SECONDS):
            sweep()

    threading.Thread(target=sweep_until_stopped, name="ude3 sweeper", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
    sweep()


def _sweep(session: Session, folder: Path, site: Site, failed: set[Path]) -> None:
    """`failed` remembers the failures, which stay, so that they are looked at only once."""
    spare = []
    for attempt in Attempt.all_in(folder):
        if attempt.folder in failed or attempt.failed_in_run:
            failed.add(attempt.folder)
        elif attempt.has_succeeded or not (site.is_running(attempt) or attempt.has_ended):
            spare.append(attempt)
    if not spare:
        return
    # In this order: a trial may move between the open states meanwhile, and one that is finished and beaten stays so
    # for as long as the question does.
    needed = [trial for state in ("leased", "queued", "leased") for trial in session.trials(state=state)]
    status = session.status()
    needed += session.front() if status["definition"].get("objectives") else filter(None, [status.best])
    ids = {trial.id for trial in needed} | {(trial.info or {}).get("same_as") for trial in needed}
    for attempt in spare:
        if attempt.trial_id is not None and attempt.trial_id not in ids:
            shutil.rmtree(attempt.folder, ignore_errors=True)
