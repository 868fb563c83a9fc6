"""Recording results: each trial counts once, and its first real result stands."""

import json
from collections.abc import Sequence

import numpy as np
from sqlalchemy import delete, select

from ude3.engine.arrays import Floats
from ude3.problem.validation import quote, suggest
from ude3.problem.verdicts import Verdicts, is_absent
from ude3.sessions import queue, repeats, sentinels, told, versions
from ude3.sessions.errors import Invalid
from ude3.sessions.rebuild import reconsider
from ude3.sessions.replies import Outcome, Verdict
from ude3.sessions.requests import Result
from ude3.sessions.session import Session
from ude3.sessions.tally import Arrival, Tally
from ude3.sessions.told import Evaluation
from ude3.storage.statements import Appender, ByIds, Record
from ude3.storage.tables import improvements, results

RESULTS = ByIds(select(results), results)
_REPLACE = ByIds(delete(results), results)
_INSERT = Appender(results)
_IMPROVEMENTS = ByIds(select(improvements.c.number), improvements, key="trial_id")


def tell(session: Session, given: Sequence[Result]) -> list[Verdict]:
    trials = _handed_out(session, given)
    evaluations = told.read(session, given, [trials[result.id]["revision"] for result in given])
    accepted: dict[int, Record] = {}
    verdicts: list[Verdict] = []
    for index, (result, evaluation) in enumerate(zip(given, evaluations, strict=True)):
        trial = accepted.get(result.id) or trials[result.id]
        is_current = result.attempt is None or result.attempt >= trial["attempt"]
        verdict = _verdict(session, trial, evaluation, is_current)
        if verdict == "accepted":
            # The row describes the latest attempt, which is not the author of a late result.
            author = trial if is_current else {"attempt": result.attempt, "worker": None, "leased_at": None}
            record = (
                trial | author | _columns(session, trial, evaluation) | _as_simulated(session, trial, result, index)
            )
            accepted[result.id] = record | {"worker": result.worker or author["worker"], "unreal": False}
        verdicts.append({"id": result.id, "outcome": verdict})
    finish(session, [trials[trial_id] for trial_id in accepted], list(accepted.values()))
    return verdicts


def finish(session: Session, trials: list[Record], records: list[Record]) -> None:
    """Replaces trials with their results. Each is charged to the budget, unless it had a result already."""
    row = session.row
    replaced = [trial for trial in trials if "outputs" in trial]
    _REPLACE.run(session.connection, row.id, [trial["id"] for trial in replaced])
    queue.close(session, [trial for trial in trials if "outputs" not in trial])
    for trial, record in zip(trials, records, strict=True):
        row.evaluations += "outputs" not in trial
        record["evaluations"] = row.evaluations
    row.failed -= sum(trial["error"] is not None for trial in replaced)
    row.sentinels -= _count_sentinels(session, replaced)
    store(session, records)


def store(session: Session, records: list[Record]) -> None:
    if not records:
        return
    row, told_outputs = session.row, session.codec.outputs([record["outputs"] for record in records])
    is_void = np.array([record["error"] is not None or record["retracted"] is not None for record in records])
    outputs = np.where(is_void[:, None], np.nan, told_outputs)
    clears_a_sentinel = sentinels.review(session, outputs)
    verdicts = session.problem.judge(session.codec.designs([record["x"] for record in records]), outputs)
    verdicts.violation[is_void] = np.nan  # or formulas of the design alone would make it usable
    for record in records:
        row.recorded += 1
        record.update(sequence=row.recorded, finished_at=session.now, unreal=False)
        record.setdefault("checksum", None)
    for index in np.flatnonzero(verdicts.unreal).tolist():
        _fail_if_unreal(session, records[index], told_outputs[index])
    row.failed += sum(record["error"] is not None and record["generation"] is not None for record in records)
    row.sentinels += int((verdicts.sentinel & ~verdicts.unreal).sum())
    versions.note(session, records)
    disputed = repeats.admit(session, records, verdicts)
    _INSERT.append(session.connection, records)
    overruled = repeats.settle(session, disputed) if disputed else set()
    if clears_a_sentinel or _IMPROVEMENTS.rows(session.connection, row.id, overruled):
        reconsider(session)
    else:
        _tally(session, records, verdicts, overruled)


def _fail_if_unreal(session: Session, record: Record, outputs: Floats) -> None:
    if record["error"] is None and not (np.isfinite(outputs) | is_absent(outputs)).all():
        record.update(unreal=True, error=told.first_unreal(session.problem, outputs))


def _tally(session: Session, records: list[Record], verdicts: Verdicts, overruled: set[int]) -> None:
    tally, answers = Tally(session), (verdicts.objectives, verdicts.violation, verdicts.usable)
    for record, objectives, violation, usable in zip(records, *(column.tolist() for column in answers), strict=True):
        counts = usable and record["id"] not in overruled
        succeeded = record["error"] is None and record["generation"] is not None
        tally.take(Arrival(record["id"], objectives, violation, counts, succeeded, record["evaluations"], session.now))
    tally.save()


def _count_sentinels(session: Session, stored: list[Record]) -> int:
    if not (done := [record["outputs"] for record in stored if record["error"] is None]):
        return 0
    return int(session.problem.are_sentinels(session.codec.outputs(done)).any(axis=1).sum())


def _handed_out(session: Session, given: Sequence[Result]) -> dict[int, Record]:
    ids, connection, own = {result.id for result in given}, session.connection, session.row.id
    trials = queue.OPEN.fetch(connection, own, ids)
    trials |= RESULTS.fetch(connection, own, ids - trials.keys())
    trials |= queue.WITHDRAWN.fetch(connection, own, ids - trials.keys())
    for index, result in enumerate(given):
        trial = trials.get(result.id)
        if trial is None or not (trial["attempt"] or "outputs" in trial) or trial["generation"] is None:
            raise Invalid(
                f"results[{index}].id: trial {result.id} was never handed out. Use the id that an ask gave, or "
                "import evaluations that were made elsewhere. Nothing was recorded."
            )
        if result.checksum not in (None, session.checksum(trial["x"]), trial.get("checksum")):
            raise Invalid(
                f"results[{index}].checksum: trial {result.id} is now another design, since the session was made "
                "anew or restored from a backup. Import the result instead. Nothing was recorded."
            )
    return trials


def _verdict(session: Session, trial: Record, new: Evaluation, is_current: bool) -> Outcome:
    if "outputs" not in trial or (trial["given_up"] and trial["retracted"] is None):
        # A failure of an earlier attempt leaves the current one to succeed, and one of a withdrawn trial is no news.
        is_wanted = is_current and not queue.is_withdrawn(trial)
        return "accepted" if is_wanted or told.is_real(session, new) else "superseded"
    old = told.stored(session, trial)
    if (old.identity, old.error) == (new.identity, new.error):
        return "duplicate"
    if trial["retracted"] is not None or not told.is_real(session, new):
        return "superseded"
    if _holds_sentinel(session, old):
        return "superseded" if _holds_sentinel(session, new) else "accepted"
    return "accepted" if not told.is_real(session, old) or _completes(session, trial, old, new) else "superseded"


def _holds_sentinel(session: Session, evaluation: Evaluation) -> bool:
    outputs = np.array([evaluation.numbers.get(name, np.nan) for name in session.problem.output_names])
    return evaluation.error is None and bool(session.problem.are_sentinels(outputs).any())


def _completes(session: Session, trial: Record, old: Evaluation, new: Evaluation) -> bool:
    """Whether it brings an output that the stored result is missing, and contradicts none."""
    [absent] = is_absent(session.codec.outputs([trial["outputs"]]))
    missing = {name for name, lacks in zip(session.problem.output_names, absent, strict=True) if lacks}
    agrees = all(new.numbers.get(name, value) == value for name, value in old.numbers.items() if value == value)
    return agrees and not missing.isdisjoint(new.numbers)


def _columns(session: Session, trial: Record, new: Evaluation) -> Record:
    old = told.stored(session, trial) if "outputs" in trial else None
    if old and told.is_real(session, old) and not _holds_sentinel(session, old):  # it is being completed
        new = Evaluation(old.numbers | new.numbers, None, json.loads(trial["info"] or "{}") | dict(new.info or {}))
    return told.columns(session, new)


def _as_simulated(session: Session, trial: Record, result: Result, index: int) -> Record:
    """The design that the simulator read, if that is not quite the one that was asked."""
    if not result.params:
        return {}
    [asked] = session.codec.listed([trial["x"]])
    design = dict(zip(session.problem.variable_names, asked, strict=True))
    for name, value in result.params.items():
        place = f"Nothing was recorded. results[{index}].params:"
        if name not in design:
            raise Invalid(f"{place} unknown variable {quote(name)}; {suggest(name, design)}")
        if value != design[name] and (isinstance(value, str) or isinstance(design[name], str)):
            raise Invalid(f"{place} {name} was asked as {design[name]!r}; only a number can be rounded to another")
    if (simulated := list((design | result.params).values())) == asked:
        return {}
    checksum = trial.get("checksum") or session.checksum(trial["x"])
    return {"x": session.codec.pack_listed([simulated])[0], "checksum": checksum}
