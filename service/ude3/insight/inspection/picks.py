"""The results that pass a user's filters, the best first. They are picked from all results, and not from a sample."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from pydantic import Field

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.insight.inspection import View
from ude3.insight.inspection.columns import FEASIBLE, Column, Rows, Sheet, all_columns
from ude3.insight.inspection.sample import Span, drawn, page_of_axes
from ude3.problem.problem import Problem
from ude3.problem.validation import Flag, Number, Strict, quote
from ude3.sessions import facts
from ude3.sessions.errors import Invalid
from ude3.sessions.session import Session

ROWS = 10
PAGES = 4  # of stored results, which are read though no filter asks for it
VARIABLES = 12  # in every table, beside the axes that are shown


class Brush(Strict):
    """A range with its ends, of which either may be open, or some `labels` of a choice."""

    low: Number | None = None
    high: Number | None = None
    labels: list[str] | None = None


class Pick(Strict):
    brushes: dict[str, Brush] = Field({})  # by the column's key
    feasible: Flag = False

    @property
    def is_set(self) -> bool:
        return self.feasible or bool(self.brushes)


def picked(session: Session, pick: Pick, start: int = 0, span: Span = "all", first_axis: int = 0) -> View:
    """A page of the table. With no filter, a long session lists only what is drawn, so that opening it stays cheap."""
    row, columns = session.row, all_columns(session)
    if pick.is_set or len(facts.spans(session, 0, row.recorded)) <= PAGES:
        ids = picked_ids(session, pick, row.recorded)
    else:
        sheet = Sheet(session, [])
        rows = Rows(sheet, drawn(session, sheet, span).found)
        ids = _best_first(session.problem, [(rows, np.ones(len(rows.found), dtype=bool))])
    start = start if start < len(ids) else 0
    listed = ids[start : start + ROWS]

    leading = [each for each in columns.values() if each.kind == "objective" or each == ("result", "violation")]
    variables = [each for each in columns.values() if each.kind == "variable"][:VARIABLES]
    axes = page_of_axes(columns, first_axis)[0]
    sheet = Sheet(session, [*leading, *variables, *_brushed(columns, pick), *axes])
    found = facts.of_trials(session, listed.tolist(), sheet.further, as_told=True)
    places = {trial_id: place for place, trial_id in enumerate(found.ids.tolist())}
    in_order = found[np.array([places[each] for each in listed.tolist()], dtype=int)]
    return Rows(sheet, in_order).view() | {
        "count": len(ids),
        "results": row.evaluations + row.imported - row.retracted,
        "until": row.recorded,
        "start": start,
        "next": start + ROWS if start + ROWS < len(ids) else None,
    }


def picked_ids(session: Session, pick: Pick, until: int) -> Ints:
    """Of the results up to that `sequence`, so that an export holds those that were counted and no later ones."""
    brushed = _brushed(all_columns(session), pick)
    sheet = Sheet(session, brushed)

    def pages() -> Iterator[tuple[Rows, Bools]]:
        for after, last in facts.spans(session, 0, min(until, session.row.recorded)):
            rows = Rows(sheet, facts.between(session, after, last, sheet.further, as_told=True))
            passes = ~rows.found.retracted & ((rows.standings <= FEASIBLE) | (not pick.feasible))
            for column in brushed:
                passes &= _admits(pick.brushes[column.key], rows.values(column), _labels(session.problem, column))
            yield rows, passes

    return _best_first(session.problem, pages())


def _brushed(columns: dict[str, Column], pick: Pick) -> list[Column]:
    if gone := [key.partition(":")[2] for key in pick.brushes if key not in columns]:
        raise Invalid(f"The definition has changed, so the filter on {quote(gone[0])} no longer fits. Remove it.")
    return [columns[key] for key in pick.brushes]


def _labels(problem: Problem, column: Column) -> Sequence[str]:
    is_variable = column.kind == "variable"
    return problem.definition.variables[problem.variable_names.index(column.name)].labels if is_variable else []


def _admits(brush: Brush, values: Floats, labels: Sequence[str]) -> Bools:
    """A result with no value passes no brush."""
    if brush.labels is not None:
        wanted = set(brush.labels)
        return np.isin(values, [place for place, label in enumerate(labels) if label in wanted])
    low, high = -np.inf if brush.low is None else brush.low, np.inf if brush.high is None else brush.high
    return (low <= values) & (values <= high)


def _best_first(problem: Problem, pages: Iterable[tuple[Rows, Bools]]) -> Ints:
    """By standing, then by violation, then by the first objective, then by id."""
    keys = [np.empty((0, 4))]
    for rows, passes in pages:
        cost = problem.sign * rows.verdicts.objectives[:, 0]
        keys.append(np.column_stack([rows.found.ids, cost, rows.verdicts.violation, rows.standings])[passes])
    table = np.concatenate(keys)
    return np.asarray(table[np.lexsort(table.T), 0], dtype=np.int64)
