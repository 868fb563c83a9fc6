"""A sample of the results, for charts. The best is always in it, and so is the front, thinned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ude3.engine.arrays import Bools
from ude3.insight import views
from ude3.insight.inspection import View
from ude3.insight.inspection.columns import Column, all_columns, further_outputs, series
from ude3.insight.inspection.failures import where_they_lie
from ude3.problem.verdicts import Verdicts
from ude3.sessions import facts
from ude3.sessions.facts import Facts
from ude3.sessions.front import Front
from ude3.sessions.session import Session

Span = Literal["all", "latest"]

SIZE, MEMBERS = 1000, 500
CELLS = 250_000  # results × their variables and outputs
AXES = 10  # beside the objectives
CONSTRAINTS = 10


@dataclass(frozen=True)
class _Drawn:
    found: Facts
    verdicts: Verdicts
    counts: Bools  # the sample met it, so it counts towards shares. The best and the front are added to it
    view: View


def sample(session: Session, span: Span = "all", first: int = 0, chosen: Sequence[str] = ()) -> View:
    """With a page of parallel `axes` from the `first`, and a `pair` of columns: by default a variable and the goal."""
    problem, columns = session.problem, all_columns(session)
    objectives = [column for column in columns if column.kind == "objective"]
    paged = [column for column in columns if column.kind in ("variable", "constraint", "output")]
    first = min(first, (len(paged) - 1) // AXES * AXES)
    axes, by_key = [*paged[first : first + AXES], *objectives], {column.key: column for column in columns}
    usual = objectives[:2] if len(objectives) > 1 else [paged[0], objectives[0]]
    pair = [by_key.get(key, default) for key, default in zip([*chosen, "", ""], usual, strict=False)]

    drawn = _draw(session, span, list(dict.fromkeys([*axes, *pair])))
    found, verdicts = drawn.found[drawn.counts], drawn.verdicts[drawn.counts]
    usable = verdicts[verdicts.usable]
    return drawn.view | {
        "columns": [column.key for column in columns],
        "axes": [column.key for column in axes],
        "pair": [column.key for column in pair],
        "page": {"first": first, "size": AXES, "total": len(paged)},
        "usable": len(usable),
        "feasible": int((usable.violation == 0).sum()),
        **_most_broken(problem.constraint_names, problem.limits.excess(usable.constraints) > 0),
        "failing": where_they_lie(problem, found.x, found.failed | verdicts.unreal | verdicts.sentinel),
    }


def front_sample(session: Session) -> View:
    objectives = [Column("objective", name) for name in session.problem.objective_names]
    return _draw(session, "all", objectives).view | {"axes": [column.key for column in objectives]}


def _draw(session: Session, span: Span, columns: list[Column]) -> _Drawn:
    row, problem, names = session.row, session.problem, session.codec.names
    size = min(SIZE, CELLS // (len(names.variables) + len(names.outputs)))
    sequences = facts.spread(row.recorded, size) if span == "all" else [*range(row.recorded, 0, -1)[:size]]
    best, further = views.best(session), further_outputs(problem, columns)
    front = Front.load(session) if len(problem.signs) > 1 else Front.empty(1)

    met = facts.at(session, sequences, further)
    added = {*_thinned(front, min(MEMBERS, size)), *([best["id"]] if best else [])} - set(met.ids.tolist())
    found = met.join(facts.of_trials(session, added, further))
    verdicts = problem.judge(found.x, np.ascontiguousarray(found.outputs[:, : len(problem.output_names)]))
    is_member = np.isin(found.ids, front.ids)
    standings = {
        "failed": found.failed | verdicts.unreal | verdicts.sentinel,
        "outside": verdicts.outside,
        "incomplete": ~verdicts.usable,
        "infeasible": verdicts.violation > 0,
        "front": is_member,
    }
    # A trial that failed has no answers, though a formula of its design alone could be worked out.
    lost = np.where(standings["failed"], np.nan, 1.0)[:, None]
    shown = replace(verdicts, objectives=verdicts.objectives * lost, constraints=verdicts.constraints * lost)
    view = {
        "partial": len(sequences) < row.recorded,
        "met": len(met),
        "ids": found.ids.tolist(),
        "standings": np.select(list(standings.values()), list(standings), "feasible").tolist(),
        "best": best and best["id"],
        "front": {"size": len(front.ids), "drawn": int(is_member.sum())},
        "series": series(problem, columns, found, shown),
    }
    return _Drawn(found, verdicts, np.arange(len(found)) < len(met), view)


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
