"""A sample of the results: which constraints they break, and their designs, a few variables at a time."""

from typing import Literal

import numpy as np

from ude3.engine.arrays import Bools
from ude3.insight.inspection import View, scales
from ude3.sessions import facts
from ude3.sessions.session import Session

Span = Literal["all", "latest"]

SIZE = 500
CELLS = 250_000  # results × their variables and constraints
AXES = 8
CONSTRAINTS = 10


def sample(session: Session, span: Span, first_variable: int) -> View:
    row, problem = session.row, session.problem
    first_variable = min(first_variable, (len(problem.variable_names) - 1) // AXES * AXES)
    variables = problem.definition.variables[first_variable : first_variable + AXES]
    size = min(SIZE, CELLS // (len(problem.variable_names) + len(problem.constraint_names)))
    sequences = facts.spread(row.recorded, size) if span == "all" else [*range(row.recorded, 0, -1)[:size]]

    found = facts.at(session, sequences)
    done, best = (
        found[problem.judge(found.x, found.outputs).usable & ~found.failed],
        [row.best_id] if row.best_id else [],
    )
    drawn = done.join(facts.of_trials(session, best))  # the best is always drawn, and counts only if the sample met it
    verdicts = problem.judge(drawn.x, drawn.outputs)
    broken = problem.limits.excess(verdicts.constraints) > 0
    x = drawn.x[:, first_variable:]
    places = np.array([scales.positions(variable, x[:, column]) for column, variable in enumerate(variables)]).T
    columns = (drawn.ids, verdicts.objectives[:, 0], verdicts.violation, places.round(3))
    lines = [
        {"id": trial_id, "objective": objective, "violation": violation, "feasible": violation == 0, "at": at}
        for trial_id, objective, violation, at in zip(*(column.tolist() for column in columns), strict=True)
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


def _most_broken(names: list[str], broken: Bools) -> View:
    counts = broken.sum(axis=0)
    worst = np.argsort(-counts, kind="stable")[:CONSTRAINTS]
    return {
        "broken": [{"name": names[index], "count": int(counts[index])} for index in worst],
        "ever_broken": int(np.count_nonzero(counts)),
    }
