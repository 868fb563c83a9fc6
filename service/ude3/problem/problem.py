"""A definition on arrays. `Problem.judge` is the one place where results get their answers."""

import copy
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np

from ude3.engine.arrays import Bools, Floats, any_in_row
from ude3.engine.order import Limits
from ude3.engine.space import Axis, Space
from ude3.engine.task import Task
from ude3.problem.criteria import Constraint
from ude3.problem.definition import Definition
from ude3.problem.formulas import TWIN, Formulas
from ude3.problem.sentinels import Suspect, as_columns, is_near_a_limit, spellings
from ude3.problem.variables import OFF_STEP, Variable
from ude3.problem.verdicts import Verdicts, is_absent

_ANY_VALUE = (0.0, -1.0, 1.0)  # the limits on 0 times a formula, which hold wherever that is defined


class Problem:
    """In an array of designs a choice is its index. Outputs have a column for each of `output_names`."""

    def __init__(self, definition: Definition) -> None:
        variables, objectives = definition.variables, definition.all_objectives
        self.definition = definition
        self.formulas = Formulas(variables, objectives, definition.constraints)
        self.variable_names = [variable.name for variable in variables]
        self.objective_names = [objective.name for objective in objectives]
        self.constraint_names = [constraint.name for constraint in definition.constraints]
        self.output_names = self.formulas.output_names
        self.signs = np.array([-1.0 if objective.goal == "maximize" else 1.0 for objective in objectives])
        self.sign = float(self.signs[0])
        self.limits = _as_limits(map(_limits, definition.constraints))

        axes = [_axis(variable) for variable in variables]
        self.space = Space(axes)
        self._low, self._high = np.array([(axis.low, axis.high) for axis in axes], dtype=float).T
        self._steps = np.array([axis.step or float(axis.integer) for axis in axes])
        self._leeway = np.array([OFF_STEP if axis.step else 0.0 for axis in axes])
        self._stepped = np.flatnonzero(self._steps)
        self._lists = {column: axis.values for column, axis in enumerate(axes) if axis.values}
        self._whole = [column for column, variable in enumerate(variables) if variable.whole]
        self._labels = {column: variable.labels for column, variable in enumerate(variables) if variable.choices}
        self._known_objectives = np.flatnonzero(self.formulas.known[: len(objectives)])
        self._output_signs = np.append(self.signs, np.ones(len(definition.constraints)))
        self.task = self._task()
        self._named = [_named_sentinels(definition, name) for name in self.output_names]
        self._sentinels = self._sentinel_table(())

    def with_sentinels(self, found: Collection[Suspect]) -> Self:
        """The same problem, where these suspects are sentinels, beside those that the definition names."""
        if np.array_equal(table := self._sentinel_table(found), self._sentinels, equal_nan=True):
            return self
        other = copy.copy(self)
        other._sentinels = table
        return other

    def doubted(self, suspects: Iterable[Suspect]) -> set[Suspect]:
        """Those that are sentinels unless a result vouches for them. A limit or a target may vouch too."""
        open_to_doubt = ((column, value) for column, value in suspects if self._named[column] is not None)
        return {(column, value) for column, value in open_to_doubt if not is_near_a_limit(value, self._sizes[column])}

    def are_sentinels(self, outputs: Floats) -> Bools:
        found = np.zeros(outputs.shape, dtype=bool)
        for values in self._sentinels:
            found |= outputs == values
        return found

    def answers(self, x: Floats, outputs: Floats) -> Floats:
        """The objectives, then the constraints."""
        return self.formulas.answers(x, outputs)

    def judge(self, x: Floats, outputs: Floats) -> Verdicts:
        lacking, absent = ~np.isfinite(outputs), is_absent(outputs)
        answers, count = self.answers(x, outputs), len(self.signs)
        sentinel = any_in_row(self.are_sentinels(outputs))
        has_values = np.isfinite(answers).all(axis=1) & ~(lacking.any(axis=1) | sentinel)
        return Verdicts(
            answers[:, :count],
            answers[:, count:],
            violation=np.where(has_values, self.limits.violation(answers[:, count:]), np.nan),
            unreal=any_in_row(lacking & ~absent),
            incomplete=any_in_row(absent),
            sentinel=sentinel,
            outside=any_in_row(self.outside(x)),
        )

    def outside(self, x: Floats) -> Bools:
        """Which of these values their variables do not allow."""
        outside: Bools = ~((x >= self._low) & (x <= self._high))
        if len(at := self._stepped):
            with np.errstate(over="ignore", invalid="ignore"):
                steps = (x[:, at] - self._low[at]) / self._steps[at]
                outside[:, at] |= abs(steps - steps.round()) > self._leeway[at]
        for column, values in self._lists.items():
            outside[:, column] |= ~np.isin(x[:, column], values)
        return outside

    def forbidding(self, x: Floats) -> list[str | None]:
        """For each design, the name of a known constraint that it breaks or of a formula that is undefined for it."""
        known, count = np.flatnonzero(self.formulas.known), len(self.signs)
        if not len(known):
            return [None] * len(x)
        answers = self.answers(x, np.full((len(x), len(self.output_names)), np.nan))
        broken = np.isnan(answers)
        broken[:, count:] |= self.limits.excess(answers[:, count:]) > 0
        names = [*self.objective_names, *self.constraint_names]
        return [names[known[row.argmax()]] if row.any() else None for row in broken[:, known]]

    def allows(self, x: Floats) -> Bools:
        """Which designs may be handed out."""
        unforbidden = np.array([name is None for name in self.forbidding(x)], dtype=bool)
        allowed: Bools = unforbidden & ~any_in_row(self.outside(x))
        return allowed

    def for_search(self, outputs: Floats, failed: Bools | None = None) -> Floats:
        """Outputs as `task` describes them."""
        has_failed = any_in_row(~np.isfinite(outputs) | self.are_sentinels(outputs))
        if not self.formulas.exist:
            outputs = outputs * self._output_signs
        elif not self.output_names:
            outputs = np.zeros((len(outputs), 1))
        return np.where((has_failed if failed is None else has_failed | failed)[:, None], np.nan, outputs)

    def from_search(self, outputs: Floats) -> Floats:
        """Undoes `for_search`."""
        return outputs if self.formulas.exist else outputs * self._output_signs

    def sources(self, output: str) -> list[str]:
        """The names under which a result may hold that output, in order of preference."""
        name = output.removeprefix(TWIN) if output not in self.formulas.needed else output
        earlier = [old for old, new in (self.definition.renamed or {}).items() if new == name]
        return list(dict.fromkeys([output, name, *earlier]))

    def array(self, designs: Iterable[Sequence[float | str]]) -> Floats:
        """A label that is not among the choices becomes NaN."""
        rows: list[list[Any]] = [list(design) for design in designs]
        for column, labels in self._labels.items():
            for row in rows:
                row[column] = labels.index(row[column]) if row[column] in labels else np.nan
        return np.array(rows, dtype=float).reshape(len(rows), len(self.variable_names))

    def listed(self, x: Floats) -> list[list[Any]]:
        """Designs as lists, with `int` for whole numbers, and labels for choices. A dropped choice is None."""
        rows: list[list[Any]] = x.tolist()
        for row in rows if self._whole or self._labels else ():
            for column in self._whole:
                row[column] = int(row[column]) if row[column].is_integer() else row[column]
            for column, labels in self._labels.items():
                row[column] = labels[int(row[column])] if row[column].is_integer() else None
        return rows

    def params(self, x: Floats) -> list[dict[str, Any]]:
        return [dict(zip(self.variable_names, design, strict=True)) for design in self.listed(x)]

    def _sentinel_table(self, found: Collection[Suspect]) -> Floats:
        values = [list(named or ()) for named in self._named]
        for column, value in sorted(found):
            values[column] += [value] * (self._named[column] is not None)
        return as_columns(values)

    @cached_property
    def _sizes(self) -> list[list[float]]:
        """For each output, the numbers that the definition compares it with."""
        definition = self.definition
        target = definition.stop.target if definition.stop else None
        compared: list[list[float | None]] = [[each.worst, target] for each in definition.all_objectives]
        compared += [[each.min, each.max, each.equals] for each in definition.constraints]
        by_name = dict(zip(self.formulas.told, compared, strict=True))
        return [[x for x in by_name.get(name, ()) if x is not None] for name in self.output_names]

    def _task(self) -> Task:
        definition, count = self.definition, len(self.signs)
        hidden = len(self._known_objectives)  # constraints that keep the search where these formulas are defined
        known = np.flatnonzero([*self.formulas.known[count:], *[True] * hidden])
        worst = [
            np.inf if each.worst is None else float(sign * each.worst)
            for each, sign in zip(definition.objectives or (), self.signs, strict=False)
        ]
        return Task(
            self.space,
            _as_limits([*map(_limits, definition.constraints), *[_ANY_VALUE] * hidden]),
            outputs=max(len(self.output_names), 1),
            objectives=count,
            worst=tuple(worst),
            formulas=self._answers_to_minimize if self.formulas.exist else None,
            known=tuple(known.tolist()),
            noisy=definition.noisy,
            havens=self.array(definition.starting_points) if definition.starting_points else None,
        )

    def _answers_to_minimize(self, x: Floats, outputs: Floats) -> Floats:
        answers = self.answers(x, outputs) * self._output_signs
        return np.hstack([answers, 0 * answers[:, self._known_objectives]])


def _named_sentinels(definition: Definition, output: str) -> list[float] | None:
    """None if the definition says that this output has none."""
    given = definition.sentinels
    own = given.get(output.removeprefix(TWIN)) if isinstance(given, dict) else given
    return None if own is False else spellings(own) if own else []


def _axis(variable: Variable) -> Axis:
    if variable.low is not None and variable.high is not None:
        return Axis(variable.low, variable.high, variable.log, variable.integer, step=variable.step)
    if labels := variable.labels:
        properties = tuple(zip(*variable.properties.values(), strict=True))
        return Axis(0, len(labels) - 1, values=tuple(range(len(labels))), unordered=True, properties=properties)
    values = tuple(sorted(variable.values or ()))
    return Axis(values[0], values[-1], values=values)


def _as_limits(rows: Iterable[tuple[float, float, float]]) -> Limits:
    return Limits(*np.array(list(rows)).reshape(-1, 3).T)


def _limits(constraint: Constraint) -> tuple[float, float, float]:
    if constraint.equals is not None and constraint.tolerance is not None:
        return constraint.equals, -constraint.tolerance, constraint.tolerance
    low = -np.inf if constraint.min is None else constraint.min
    high = np.inf if constraint.max is None else constraint.max
    return 0.0, low, high
