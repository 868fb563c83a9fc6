"""A simulation whose folder is kept never runs again: not for a further output, a mended pattern or a revision."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ude3_client._errors import InvalidRequest
from ude3_client._records import Result, Trial, TrialRecord
from ude3_client._session import Session
from ude3_client._simulator.running.notes import warn
from ude3_client._simulator.running.runner import is_whole, result_of
from ude3_client._simulator.simulator import Simulator
from ude3_client._simulator.sites import batch
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.site import ThisMachine


def tell_what_folders_hold(session: Session, simulator: Simulator, folder: Path) -> int:
    """Tell the results that were never told, that lack an output, or that failed only in being read."""
    count = 0
    for attempt, result in _results(simulator, {record.id: record for record in session.trials()}, folder):
        try:
            session.tell_many([result])
        except InvalidRequest as refusal:  # as from a database that was put back from an older copy
            warn(f"the result in {attempt.folder} was not taken: {refusal}")
            attempt.mark_unreadable(simulator.reading_settings)
        else:
            attempt.mark_read(folder, succeeded=True)
            count += 1
    return count


def still_under_way(session: Session, simulator: Simulator, folder: Path) -> list[Trial]:
    """The trials that a dead run left simulating, and that the server may never hand out again."""
    if not isinstance(simulator.site, ThisMachine):
        return batch.left_behind(session, folder, simulator.recognises)
    running = [attempt for attempt in Attempt.all_in(folder) if simulator.site.is_running(attempt)]
    states = {record.id: record.state for record in session.trials()} if running else {}
    status, trials = session.status(), {}
    for attempt in running:
        if (trial := attempt.trial) and simulator.recognises(attempt, trial.params):
            comes_back = status["state"] == "running" and trial.revision == status.get("revision")
            if states.get(trial.id) in (None, "failed") or (states[trial.id] == "queued" and not comes_back):
                trials[trial.id] = trial
    return list(trials.values())


def _results(simulator: Simulator, records: dict[int, TrialRecord], folder: Path) -> Iterator[tuple[Attempt, Result]]:
    copies: dict[object, list[TrialRecord]] = {}  # the results that were taken from another trial's
    for each in records.values():
        if each.missing and each.info and "same_as" in each.info:
            copies.setdefault(each.info["same_as"], []).append(each)
    told = set()
    for attempt in Attempt.all_in(folder):
        record = records.get(attempt.trial_id or 0)
        if attempt.trial_id in told or not _is_worth_reading(simulator, attempt, record):
            continue
        findings = simulator.read(attempt)
        if not is_whole(simulator, findings):
            attempt.mark_unreadable(simulator.reading_settings)
            continue
        told.add(attempt.trial_id)
        if record and record.state == "done":
            for each in (record, *copies.get(record.id, ())):  # what was told stays as it is
                outputs = {name: findings.values[name] for name in simulator.needed} | (each.outputs or {})
                info = simulator.completed_info(each, folder)
                yield attempt, Result(_bare(each, simulator), outputs=outputs, info=info)
        elif trial := attempt.trial or (record and _bare(record, simulator)):
            yield attempt, result_of(simulator, replace(trial, needs=tuple(simulator.needed)), attempt, findings)


def _is_worth_reading(simulator: Simulator, attempt: Attempt, record: TrialRecord | None) -> bool:
    """A trial that a revision has withdrawn has no record. Its result counts, whichever model made it."""
    if record and (record.imported or record.state in ("leased", "retracted")):
        return False
    is_done = record is not None and record.state == "done"
    if (record and is_done and not record.missing) or not attempt.has_ended or attempt.failure:
        return False
    if attempt.is_unreadable(simulator.reading_settings):
        return False
    if record is None:
        return attempt.trial is not None and not attempt.has_succeeded
    if is_done:
        return Path(str((record.info or {}).get("folder"))).name == attempt.folder.name
    return simulator.recognises(attempt, (attempt.trial or record).params)


def _bare(record: TrialRecord, simulator: Simulator) -> Trial:
    return Trial(record.id, record.attempt, record.x, record.names, needs=tuple(simulator.needed))
