"""A sample of the results, for charts. The best is always in it, and so is the front, thinned."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ude3.engine.arrays import Bools
from ude3.insight import views
from ude3.insight.inspection import View
from ude3.insight.inspection.columns import FAILED, FEASIBLE, FRONT, INFEASIBLE, Column, Rows, Sheet, all_columns
from ude3.insight.inspection.failures import where_they_lie
from ude3.sessions import facts
from ude3.sessions.facts import Facts
from ude3.sessions.front import Front
from ude3.sessions.replies import Trial
from ude3.sessions.session import Session

Span = Literal["all", "latest"]

SIZE, MEMBERS = 1000, 500
CELLS = 250_000  # results × their variables and outputs
AXES = 10  # beside the objectives
CONSTRAINTS = 10


class Drawn(NamedTuple):
    found: Facts
    met: int  # the first so many were met by the sample, and count towards shares. The best and the front follow
    partial: bool
    best: Trial | None


def sample(
    session: Session, span: Span = "all", first: int = 0, chosen: Sequence[str] = (), brushed: Sequence[str] = ()
) -> View:
    """With a page of parallel `axes` from the `first`, a `pair` of columns, and those that are `brushed`."""
    problem, columns = session.problem, all_columns(session)
    objectives = [column for column in columns.values() if column.kind == "objective"]
    paged, page = page_of_axes(columns, first)
    usual = _usual_pair(session, objectives)
    axes, pair = [*paged, *objectives], [*map(columns.get, [*chosen, "", ""], usual)]

    rows, view = _charted(session, span, [*axes, *pair, *filter(None, map(columns.get, brushed))])
    x, standings = rows.found.x[: view["met"]], rows.standings[: view["met"]]
    usable = rows.verdicts[: view["met"]][standings <= INFEASIBLE]
    return view | {
        "columns": list(columns),
        "axes": [column.key for column in axes],
        "pair": [column.key for column in pair],
        "page": page,
        "usable": len(usable),
        "feasible": int((standings <= FEASIBLE).sum()),
        **_most_broken(problem.constraint_names, problem.limits.excess(usable.constraints) > 0),
        "failing": where_they_lie(problem, x, standings == FAILED),
    }


def front_sample(session: Session, brushed: Sequence[str] = ()) -> View:
    objectives = [Column("objective", name) for name in session.problem.objective_names]
    view = _charted(session, "all", [*objectives, *filter(None, map(all_columns(session).get, brushed))])[1]
    return view | {"axes": [column.key for column in objectives]}


def page_of_axes(columns: dict[str, Column], first: int) -> tuple[list[Column], View]:
    paged = [column for column in columns.values() if column.kind in ("variable", "constraint", "output")]
    first = min(first, (len(paged) - 1) // AXES * AXES)
    return paged[first : first + AXES], {"first": first, "size": AXES, "total": len(paged)}


def drawn(session: Session, sheet: Sheet, span: Span) -> Drawn:
    row, names, best = session.row, session.codec.names, views.best(session)
    size = min(SIZE, CELLS // (len(names.variables) + len(names.outputs)))
    sequences = facts.spread(row.recorded, size) if span == "all" else [*range(row.recorded, 0, -1)[:size]]
    met = facts.at(session, sequences, sheet.further, as_told=True)
    added = {*_thinned(sheet.front, min(MEMBERS, size)), *([best["id"]] if best else [])} - set(met.ids.tolist())
    found = met.join(facts.of_trials(session, added, sheet.further, as_told=True))
    return Drawn(found, len(met), len(sequences) < row.recorded, best)


def _charted(session: Session, span: Span, columns: list[Column]) -> tuple[Rows, View]:
    sheet = Sheet(session, columns)
    found, met, partial, best = drawn(session, sheet, span)
    rows = Rows(sheet, found)
    front = {"size": len(sheet.front.ids), "drawn": int((rows.standings == FRONT).sum())}
    return rows, rows.view() | {"partial": partial, "met": met, "best": best and best["id"], "front": front}


def _usual_pair(session: Session, objectives: list[Column]) -> list[Column]:
    """The goal against a variable, or two goals. While nothing is feasible, the limit that is furthest from met."""
    problem, best_id = session.problem, session.row.best_id
    if best_id is not None and session.row.best_violation > 0:
        best = facts.of_trials(session, [best_id])
        excess = problem.limits.excess(problem.judge(best.x, best.outputs).constraints[0])
        return [objectives[0], Column("constraint", problem.constraint_names[excess.argmax()])]
    return objectives[:2] if len(objectives) > 1 else [Column("variable", problem.variable_names[0]), objectives[0]]


def _thinned(front: Front, most: int) -> list[int]:
    """Evenly along the first objective, and with each objective's best."""
    if len(front.ids) <= most:
        return list(front.ids.tolist())
    evenly = np.argsort(front.columns[0])[np.linspace(0, len(front.ids) - 1, most).astype(int)]
    return list(front.ids[np.r_[evenly, front.columns.argmin(axis=1)]].tolist())


def _most_broken(names: list[str], broken: Bools) -> View:
    counts = broken.sum(axis=0)
    worst = np.argsort(-counts, kind="stable")[:CONSTRAINTS]
    return {
        "broken": [{"name": names[index], "count": int(counts[index])} for index in worst],
        "ever_broken": int(np.count_nonzero(counts)),
    }
