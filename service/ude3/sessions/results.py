"""Recording results: each trial counts once, and its first result stands."""

import json
import math
from collections.abc import Sequence

import numpy as np
from sqlalchemy import delete, insert, select

from ude3.engine.order import standing
from ude3.problem.problem import Problem
from ude3.problem.validation import quote, suggest
from ude3.sessions.errors import Invalid
from ude3.sessions.replies import Outcome, Verdict
from ude3.sessions.requests import Outputs, Result
from ude3.sessions.session import Session, pack
from ude3.storage.statements import Appender, ByIds, Record, Statement
from ude3.storage.tables import improvements, open_trials, results

OPEN_TRIALS = ByIds(select(open_trials), open_trials)
_RESULTS = ByIds(select(results), results)
_CLOSE = ByIds(delete(open_trials), open_trials)
_WITHDRAW = ByIds(delete(results), results)
_INSERT = Appender(results)
_IMPROVE = Statement(insert(improvements))


def tell(session: Session, told: Sequence[Result]) -> list[Verdict]:
    outcomes = assess(session.problem, told)
    trials = _handed_out(session, told)
    accepted: dict[int, Record] = {}
    verdicts: list[Verdict] = []
    for result, outcome in zip(told, outcomes, strict=True):
        trial = accepted.get(result.id) or trials[result.id]
        is_current = result.attempt is None or result.attempt >= trial["attempt"]
        verdict = _verdict(trial, outcome, is_current)
        if verdict == "accepted":
            # The row describes the latest attempt, which is not the author of a late result.
            author = trial if is_current else {"attempt": result.attempt, "worker": None, "leased_at": None}
            accepted[result.id] = trial | author | outcome | {"worker": result.worker or author["worker"]}
        verdicts.append({"id": result.id, "outcome": verdict})
    finish(session, [trials[trial_id] for trial_id in accepted], list(accepted.values()))
    return verdicts


def assess(problem: Problem, told: Sequence[Outputs]) -> list[Record]:
    """The columns that each evaluation's values decide. Refuses all if any does not fit the problem."""
    rows = []
    for index, result in enumerate(told):
        try:
            rows.append([result.objective, *_constraints_in_order(problem, result)])
        except ValueError as fault:
            raise Invalid(f"Nothing was recorded. results[{index}].constraints: {fault}") from None
    values = np.array(rows, dtype=float).reshape(len(told), 1 + len(problem.constraint_names))
    violations = np.nan_to_num(
        problem.judge(np.zeros((len(told), len(problem.variable_names))), values).violation, nan=np.inf
    ).tolist()

    outcomes = []
    for result, row, outputs, violation in zip(told, rows, pack(values), violations, strict=True):
        error = result.error
        if error is None and violation == math.inf:
            error = _first_unreal(problem, row)
        outcomes.append(
            {
                "outputs": outputs,
                "objective": result.objective,
                "violation": violation if error is None else None,
                "error": None if error is None else error or "The worker gave no reason.",
                "info": json.dumps(result.info) if result.info else None,
                "given_up": False,
            }
        )
    return outcomes


def finish(session: Session, trials: list[Record], records: list[Record]) -> None:
    """Replaces trials that were open or given up on with their results, and charges the budget."""
    row = session.row
    opened = [trial for trial in trials if "outputs" not in trial]
    given_up = [trial["id"] for trial in trials if "outputs" in trial]
    _CLOSE.run(session.connection, row.id, [trial["id"] for trial in opened])
    _WITHDRAW.run(session.connection, row.id, given_up)
    row.leased -= sum(trial["expires_at"] is not None for trial in opened)
    row.evaluations += len(opened)
    row.failed += sum(record["error"] is not None for record in records) - len(given_up)
    store(session, records)


def store(session: Session, records: list[Record]) -> None:
    if not records:
        return
    row = session.row
    for record in records:
        row.recorded += 1
        record.update(sequence=row.recorded, finished_at=session.now)
    _INSERT.append(session.connection, records)
    _remember_best(session, [record for record in records if record["error"] is None])


def _handed_out(session: Session, told: Sequence[Result]) -> dict[int, Record]:
    ids = {result.id for result in told}
    trials = OPEN_TRIALS.fetch(session.connection, session.row.id, ids)
    trials |= _RESULTS.fetch(session.connection, session.row.id, ids - trials.keys())
    for index, result in enumerate(told):
        trial = trials.get(result.id)
        if trial is None or not (trial["attempt"] or "outputs" in trial) or trial["generation"] is None:
            raise Invalid(
                f"results[{index}].id: trial {result.id} was never handed out. Use the id that an ask gave, or "
                "import evaluations that were made elsewhere. Nothing was recorded."
            )
        if result.checksum not in (None, session.checksum(trial["x"])):
            raise Invalid(
                f"results[{index}].checksum: trial {result.id} is now another design, since the session was made "
                "anew or restored from a backup. Import the result instead. Nothing was recorded."
            )
    return trials


def _verdict(trial: Record, outcome: Record, is_current: bool) -> Outcome:
    if "outputs" in trial and not trial["given_up"]:
        same = (trial["outputs"], trial["error"]) == (outcome["outputs"], outcome["error"])
        return "duplicate" if same else "superseded"
    # A failure of an earlier attempt leaves the current one to succeed.
    return "accepted" if is_current or outcome["error"] is None else "superseded"


def _constraints_in_order(problem: Problem, result: Outputs) -> Sequence[float | None]:
    names, given = problem.constraint_names, result.constraints or {}
    if isinstance(given, list):
        if len(given) != len(names):
            raise ValueError(f"has {len(given)} values; give one for each of the {len(names)} constraints")
        return given
    if unknown := given.keys() - names:
        raise ValueError(f"unknown constraint {quote(min(unknown))}; {suggest(min(unknown), names)}")
    has_failed = result.error is not None or result.objective is None or not math.isfinite(result.objective)
    if len(given) < len(names) and not has_failed:
        missing = next(name for name in names if name not in given)
        raise ValueError(f"{missing!r} is missing; give its value, or null if it could not be computed")
    return [given.get(name) for name in names]


def _first_unreal(problem: Problem, values: Sequence[float | None]) -> str:
    named = zip([problem.definition.objective.name, *problem.constraint_names], values, strict=True)
    name, value = next((name, value) for name, value in named if value is None or not math.isfinite(value))
    return f"{name} is {'null' if value is None else value}, not a finite number."


def _remember_best(session: Session, done: list[Record]) -> None:
    row, sign = session.row, session.problem.sign
    if not done:
        return
    rivals = [standing(record["violation"], sign * record["objective"], record["id"]) for record in done]
    first = min(rivals)
    if row.best_id is None or first < standing(row.best_violation, sign * row.best_objective, row.best_id):
        best = done[rivals.index(first)]
        row.best_id, row.best_objective, row.best_violation = best["id"], best["objective"], best["violation"]
        row.improvements += 1
        _IMPROVE.run(
            session.connection, **best, number=row.improvements, trial_id=row.best_id, evaluations=row.evaluations
        )
