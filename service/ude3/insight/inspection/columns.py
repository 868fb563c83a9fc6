"""Whatever a chart can put on an axis: a variable, an objective, a constraint, another output, or the violation."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ude3.insight.inspection import View, scales
from ude3.problem.formulas import TWIN
from ude3.problem.problem import Problem
from ude3.problem.verdicts import Verdicts
from ude3.sessions.facts import Facts
from ude3.sessions.session import Session

Kind = Literal["variable", "objective", "constraint", "output", "result"]


class Column(NamedTuple):
    kind: Kind
    name: str

    @property
    def key(self) -> str:
        """A variable and an output may share a name."""
        return f"{self.kind}:{self.name}"


def all_columns(session: Session) -> list[Column]:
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
    return [Column(kind, name) for kind, names in groups.items() for name in names]


def further_outputs(problem: Problem, columns: Sequence[Column]) -> list[str]:
    """Those that must be read beside the outputs that the problem needs."""
    return [name for kind, name in columns if kind == "output" and name not in problem.output_names]


def series(problem: Problem, columns: Sequence[Column], found: Facts, verdicts: Verdicts) -> dict[str, View]:
    """Each column's axis and `values`, by key. `found` holds their `further_outputs`."""
    definition, outputs = problem.definition, [*problem.output_names, *further_outputs(problem, columns)]
    described = {}
    for column in columns:
        kind, name = column
        about: View = {}
        if kind == "variable":
            at = problem.variable_names.index(name)
            values, about = found.x[:, at], scales.axis(definition.variables[at])
        elif kind == "objective":
            at = problem.objective_names.index(name)
            values, about = verdicts.objectives[:, at], {"goal": definition.all_objectives[at].goal}
        elif kind == "constraint":
            at = problem.constraint_names.index(name)
            limits = definition.constraints[at].model_dump(include={"min", "max", "equals"}, exclude_none=True)
            values, about = verdicts.constraints[:, at], {"limits": list(limits.values())}
        elif kind == "output":
            values = found.outputs[:, outputs.index(name)]
        else:
            values = found.ids.astype(float) if name == "trial" else verdicts.violation
        shown = [value if math.isfinite(value) else None for value in values.tolist()]
        described[column.key] = about | {"name": name, "kind": kind, "values": shown}
    return described
