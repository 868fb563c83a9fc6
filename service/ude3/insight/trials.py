"""Trials as users see them."""

import json
import math
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from itertools import compress
from typing import Any

from sqlalchemy import Table, select

from ude3.problem.formulas import TWIN
from ude3.problem.verdicts import is_absent
from ude3.sessions.replies import Trial, TrialState
from ude3.sessions.results import RESULTS
from ude3.sessions.session import Session
from ude3.sessions.told import finite
from ude3.storage.tables import open_trials, results

Row = Mapping[Any, Any]

_counts = results.c.retracted.is_(None)
_IN_STATE = {
    "queued": (open_trials, open_trials.c.expires_at.is_(None)),
    "leased": (open_trials, open_trials.c.expires_at.is_not(None)),
    "done": (results, results.c.error.is_(None) & _counts),
    "failed": (results, results.c.error.is_not(None) & _counts),
    "retracted": (results, ~_counts),
}


def trials(session: Session, after: int, limit: int, state: TrialState | None) -> list[Trial]:
    def page(table: Table, *conditions: Any) -> Sequence[Row]:
        query = select(table).where(table.c.session_id == session.row.id, table.c.id > after, *conditions)
        return session.connection.execute(query.order_by(table.c.id).limit(limit)).mappings().all()

    records = page(*_IN_STATE[state]) if state else [*page(results), *page(open_trials)]
    return describe(session, sorted(records, key=lambda record: record["id"])[:limit])


def finished(session: Session, ids: Sequence[int]) -> list[Trial]:
    """Those results, in that order."""
    found = RESULTS.fetch(session.connection, session.row.id, ids)
    return describe(session, [found[trial_id] for trial_id in ids])


def describe(session: Session, records: Sequence[Row]) -> list[Trial]:
    """Rows of `results` or of `open_trials` as trials."""
    designs = session.codec.listed([record["x"] for record in records])
    described = [_trial(session, record, x) for record, x in zip(records, designs, strict=True)]
    have_results = ["outputs" in record for record in records]
    _add_answers(session, list(compress(described, have_results)), list(compress(records, have_results)))
    return described


def timestamp(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="microseconds")


def _add_answers(session: Session, described: list[Trial], records: list[Row]) -> None:
    problem, codec = session.problem, session.codec
    x, outputs = codec.designs(each["x"] for each in records), codec.outputs([each["outputs"] for each in records])
    verdicts, needed = problem.judge(x, outputs), [name.removeprefix(TWIN) for name in problem.output_names]
    objectives, constraints, violations = (
        verdicts.objectives.tolist(),
        verdicts.constraints.tolist(),
        verdicts.violation.tolist(),
    )
    broken, absent = (problem.limits.excess(verdicts.constraints) > 0).tolist(), is_absent(outputs)

    for row, (trial, record) in enumerate(zip(described, records, strict=True)):
        trial["outputs"] = {name: finite(value) for name, value in codec.told(record["outputs"]).items()}
        trial["objective"] = finite(objectives[row][0])
        trial["objectives"] = dict(zip(problem.objective_names, map(finite, objectives[row]), strict=True))
        trial["constraints"] = dict(zip(problem.constraint_names, map(finite, constraints[row]), strict=True))
        if verdicts.outside[row]:
            trial["outside"] = list(compress(problem.variable_names, problem.outside(x[row : row + 1])[0]))
        if record["error"] is not None:
            continue
        trial["violation"], trial["violated"] = (
            finite(violations[row]),
            list(compress(problem.constraint_names, broken[row])),
        )
        trial["feasible"] = violations[row] == 0 and not trial["outside"] and trial["state"] == "done"
        if record["overruled_by"] is not None:
            trial["feasible"] = False
            trial["why"] = f"The same design gave a worse result in trial {record['overruled_by']}, which stands."
        if verdicts.sentinel[row]:
            column = int(problem.are_sentinels(outputs[row]).argmax())
            trial["why"] = f"{needed[column]} is {outputs[row, column]:g}, a sentinel that stands for no result."
        if verdicts.incomplete[row]:
            trial["missing"] = list(dict.fromkeys(compress(needed, absent[row])))
        elif math.isnan(violations[row]) and not verdicts.sentinel[row]:
            answers = zip(
                [*problem.objective_names, *problem.constraint_names], objectives[row] + constraints[row], strict=True
            )
            undefined = [name for name, value in answers if math.isnan(value)]
            cause = "outside the variables' ranges" if trial["outside"] else "for this result, as by a division by zero"
            trial["why"] = f"The formula of {undefined[0]!r} is undefined {cause}."
            trial["violated"] += [name for name in problem.constraint_names if name in undefined]


def _state(record: Row) -> TrialState:
    if "outputs" not in record:
        return "queued" if record["expires_at"] is None else "leased"
    if record["retracted"] is not None:
        return "retracted"
    return "done" if record["error"] is None else "failed"


def _trial(session: Session, record: Row, x: list[Any]) -> Trial:
    leased_at, finished_at, info = record["leased_at"], record.get("finished_at"), record.get("info")
    job = record.get("expires_at") and record["job"]
    return {
        "id": record["id"],
        "state": _state(record),
        "x": x,
        "objective": None,
        "constraints": None,
        "violation": None,
        "feasible": False,
        "violated": [],
        "attempt": record["attempt"],
        "worker": record["worker"],
        "error": record.get("error"),
        "info": json.loads(info) if info else None,
        "generation": record["generation"],
        "imported": record["generation"] is None,
        "created_at": timestamp(record["created_at"]),
        "leased_at": None if leased_at is None else timestamp(leased_at),
        "finished_at": None if finished_at is None else timestamp(finished_at),
        "params": dict(zip(session.problem.variable_names, x, strict=True)),
        "outputs": None,
        "objectives": None,
        "missing": [],
        "outside": [],
        "why": None,
        "retracted": record.get("retracted"),
        "revision": record["revision"],
        "job": json.loads(job) if job else None,
    }
