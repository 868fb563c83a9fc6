"""A sample of the results: which constraints they break, and their designs, a few variables at a time."""

from typing import Literal

import numpy as np
from sqlalchemy import LargeBinary, func, select

from ude3.engine.arrays import Bools
from ude3.insight.inspection import View, scales
from ude3.sessions.session import Session
from ude3.storage.tables import results

Span = Literal["all", "latest"]

SIZE = 500
CELLS = 250_000  # results × constraints
AXES = 8
CONSTRAINTS = 10
_GOLDEN = (5**0.5 - 1) / 2


def sample(session: Session, span: Span, first_variable: int) -> View:
    row, problem, result = session.row, session.problem, results.c
    first_variable = min(first_variable, (len(problem.variable_names) - 1) // AXES * AXES)
    variables = problem.definition.variables[first_variable : first_variable + AXES]
    size = min(SIZE, CELLS // (1 + len(problem.constraint_names)))
    sequences = _spread(row.recorded, size) if span == "all" else [*range(row.recorded, 0, -1)[:size]]

    window = func.substr(result.x, 8 * first_variable + 1, 8 * len(variables), type_=LargeBinary).label("x")
    query = select(result.id, result.violation, result.outputs, window).where(result.session_id == row.id)
    found = session.connection.execute(query.where(result.sequence.in_(sequences))).all()
    # As a range, or PostgreSQL may walk through a session that its statistics have not met yet.
    from_best = query.where(result.id >= (row.best_id or row.next_id)).order_by(result.id)
    best = session.connection.execute(from_best.limit(1)).all()
    done = [trial for trial in found if trial.violation is not None]

    drawn = [*done, *best]  # the best is always drawn, and counts only if the sample met it
    outputs = session.outputs(trial.outputs for trial in drawn)
    broken = problem.limits.excess(outputs[:, 1:]) > 0
    x = np.frombuffer(b"".join(trial.x for trial in drawn), "<f8").reshape(-1, len(variables))
    places = np.array([scales.positions(variable, x[:, column]) for column, variable in enumerate(variables)]).T
    lines = [
        {"id": trial.id, "objective": objective, "violation": trial.violation, "feasible": not breaks, "at": at}
        for trial, objective, breaks, at in zip(
            drawn, outputs[:, 0].tolist(), broken.sum(axis=1).tolist(), places.round(3).tolist(), strict=True
        )
    ]
    return {
        "partial": len(sequences) < row.recorded,
        "first_variable": first_variable,
        "page_size": AXES,
        "axes": [scales.axis(variable) for variable in variables],
        "trials": lines[: len(done)],
        "best": lines[-1] if best else None,
        **_most_broken(problem.constraint_names, broken[: len(done)]),
    }


def _spread(total: int, size: int) -> list[int]:
    """One from each stretch of equal length, at a shifting place, so as not to fall in step with the generations.

    It only gains members until the stretches double, which keeps a live chart calm.
    """
    stride = 1
    while total > size * stride:
        stride *= 2
    chosen = (stretch * stride + int(stretch * _GOLDEN % 1 * stride) + 1 for stretch in range(size))
    return [sequence for sequence in chosen if sequence <= total]


def _most_broken(names: list[str], broken: Bools) -> View:
    counts = broken.sum(axis=0)
    worst = np.argsort(-counts, kind="stable")[:CONSTRAINTS]
    return {
        "broken": [{"name": names[index], "count": int(counts[index])} for index in worst],
        "ever_broken": int(np.count_nonzero(counts)),
    }
