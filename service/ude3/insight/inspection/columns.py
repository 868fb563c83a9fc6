"""Whatever a chart can put on an axis: a variable, an objective, a constraint, another output, or the violation."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight.inspection import View, scales
from ude3.problem.formulas import TWIN
from ude3.problem.problem import Problem
from ude3.sessions.facts import Facts
from ude3.sessions.front import Front
from ude3.sessions.session import Session
from ude3.sessions.told import finite

Kind = Literal["variable", "objective", "constraint", "output", "result"]

STANDINGS = ("front", "feasible", "infeasible", "outside", "void", "incomplete", "failed")  # the best first
FRONT, FEASIBLE, INFEASIBLE, OUTSIDE, VOID, INCOMPLETE, FAILED = range(len(STANDINGS))


class Column(NamedTuple):
    kind: Kind
    name: str

    @property
    def key(self) -> str:
        """A variable and an output may share a name."""
        return f"{self.kind}:{self.name}"


def all_columns(session: Session) -> dict[str, Column]:
    """By key."""
    problem = session.problem
    listed = {*problem.objective_names, *problem.constraint_names, *(problem.definition.renamed or ())}
    outputs = [name for name in session.codec.names.outputs if name not in listed and not name.startswith(TWIN)]
    groups: dict[Kind, list[str]] = {
        "variable": problem.variable_names,
        "constraint": problem.constraint_names,
        "output": outputs,
        "objective": problem.objective_names,
        "result": ["violation"] * bool(problem.constraint_names) + ["trial"],
    }
    columns = (Column(kind, name) for kind, names in groups.items() for name in names)
    return {column.key: column for column in columns}


class Sheet:
    """Some columns of a session's results. They need the `further` outputs, beside those that the problem needs."""

    def __init__(self, session: Session, columns: Sequence[Column]) -> None:
        self.problem, self.columns = session.problem, list(dict.fromkeys(columns))
        needed = self.problem.output_names
        self.further = [name for kind, name in self.columns if kind == "output" and name not in needed]
        self.front = Front.load(session) if len(self.problem.signs) > 1 else Front.empty(1)


class Rows:
    """Results as they were told, with their verdicts, and their `standings` as places in STANDINGS."""

    def __init__(self, sheet: Sheet, found: Facts) -> None:
        self._sheet, self.found, problem = sheet, found, sheet.problem
        needed = np.ascontiguousarray(found.outputs[:, : len(problem.output_names)])
        verdicts = problem.judge(found.x, needed)
        conditions = {
            FAILED: found.failed | verdicts.unreal | verdicts.sentinel,
            VOID: found.overruled,
            OUTSIDE: verdicts.outside,
            INCOMPLETE: ~verdicts.usable,
            INFEASIBLE: verdicts.violation > 0,
            FRONT: np.isin(found.ids, sheet.front.ids),
        }
        self.standings = np.select(list(conditions.values()), list(conditions), FEASIBLE)
        if verdicts.sentinel.any():  # it stands for no value, and so is neither drawn nor picked
            verdicts = problem.judge(found.x, np.where(problem.are_sentinels(needed), np.nan, needed))
        self.verdicts = verdicts

    def values(self, column: Column) -> Floats:
        """NaN where a result has none. A choice counts by its place among the labels."""
        problem, (kind, name) = self._sheet.problem, column
        tables = {
            "variable": (self.found.x, problem.variable_names),
            "objective": (self.verdicts.objectives, problem.objective_names),
            "constraint": (self.verdicts.constraints, problem.constraint_names),
            "output": (self.found.outputs, [*problem.output_names, *self._sheet.further]),
            "result": (np.column_stack([self.verdicts.violation, self.found.ids]), ["violation", "trial"]),
        }
        table, names = tables[kind]
        values = table[:, names.index(name)]
        return np.where(np.isfinite(values), values, np.nan)

    def view(self) -> View:
        """With each column's axis and `values` under `series`, by key."""
        series = {}
        for column in self._sheet.columns:
            values = list(map(finite, self.values(column).tolist()))
            series[column.key] = _axis(self._sheet.problem, column) | column._asdict() | {"values": values}
        standings = [STANDINGS[each] for each in self.standings.tolist()]
        return {"ids": self.found.ids.tolist(), "standings": standings, "series": series}


def _axis(problem: Problem, column: Column) -> View:
    definition, (kind, name) = problem.definition, column
    if kind == "variable":
        return scales.axis(definition.variables[problem.variable_names.index(name)])
    if kind == "objective":
        return {"goal": definition.all_objectives[problem.objective_names.index(name)].goal}
    if kind == "constraint":
        constraint = definition.constraints[problem.constraint_names.index(name)]
        return {"limits": constraint.model_dump(include={"min", "max", "equals"}, exclude_none=True)}
    return {}
