"""Removes the folders that `keep = "best"` does not keep, but only once the server has their results."""

import shutil
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import fmean
from typing import Any

from ude3_client._client import Client
from ude3_client._errors import Ude3Error
from ude3_client._records import TrialRecord
from ude3_client._session import Session
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.site import Site

SWEEP_SECONDS = 3.0
RIVALS = 5  # noisy designs that are kept beside the best, in case the session goes on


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
    if status["definition"].get("noisy") and status.state != "finished":
        return  # a design that is behind may still win
    needed += session.front() if status["definition"].get("objectives") else filter(None, [status.best])
    if status["definition"].get("noisy") or status.get("notes"):
        needed += _contenders(list(session.trials(state="done")), needed, status["definition"])
    ids = {trial.id for trial in needed} | {(trial.info or {}).get("same_as") for trial in needed}
    for attempt in spare:
        if attempt.trial_id is not None and attempt.trial_id not in ids:
            shutil.rmtree(attempt.folder, ignore_errors=True)


def _contenders(
    done: list[TrialRecord], leaders: list[TrialRecord], definition: Mapping[str, Any]
) -> list[TrialRecord]:
    """Every result of a design that leads, that would if it were not in doubt, or that under noise comes close."""
    designs = [trial.x for trial in leaders] + [trial.x for trial in done if trial.why]
    if definition.get("noisy"):
        sign = -1 if definition["objective"].get("goal") == "maximize" else 1
        results: defaultdict[tuple[Any, ...], list[float]] = defaultdict(list)
        for trial in done:
            if trial.feasible and trial.objective is not None:
                results[tuple(trial.x)].append(sign * trial.objective)
        designs += map(list, sorted(results, key=lambda x: fmean(results[x]))[:RIVALS])
    kept = set(map(tuple, designs))
    return [trial for trial in done if tuple(trial.x) in kept]
