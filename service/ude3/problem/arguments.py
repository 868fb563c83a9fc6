"""The arrays that a caller hands to `Optimizer`, checked and brought into one shape."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ude3.engine.arrays import Floats
from ude3.problem.problem import Problem
from ude3.problem.validation import suggest

Named = Mapping[str, ArrayLike]


def outputs_of(
    problem: Problem, count: int, objective: ArrayLike | None, constraints: ArrayLike | None, named: Named | None
) -> Floats:
    """A column for each of the problem's `output_names`, from values by position, by name, or both."""
    if not (named is None or hasattr(named, "keys")):
        raise ValueError("outputs is not by name; give outputs={name: values}, with one value for each trial")
    first = len(problem.objective_names)
    objectives, limited = (
        list(filter(None, part)) for part in (problem.formulas.told[:first], problem.formulas.told[first:])
    )
    if named is None and len(objectives) + len(limited) == len(problem.output_names):
        return np.hstack(
            [_shaped("objective", objective, count, objectives), _shaped("constraints", constraints, count, limited)]
        )

    columns: dict[str, Floats] = {}
    for argument, values, names in (("objective", objective, objectives), ("constraints", constraints, limited)):
        if values is not None:
            columns.update(zip(names, _shaped(argument, values, count, names).T, strict=True))
    outputs, by_name = np.empty((count, len(problem.output_names))), {} if named is None else dict(named)
    for column, name in enumerate(problem.output_names):
        outputs[:, column] = columns[name] if name in columns else _by_name(problem, name, by_name, count)
    return outputs


def designs_of(problem: Problem, x: Any, *, checked: bool) -> Floats:
    """A choice may be its index or its label. Unless `checked`, a design may be one that is not allowed."""
    variables = problem.definition.variables
    try:
        rows = np.atleast_2d(np.array(x, dtype=object if any(each.choices for each in variables) else float)).tolist()
    except TypeError:
        raise ValueError(f"x is not an array; give one row a design, in the order {problem.variable_names}") from None
    for index, row in enumerate(rows):
        for column, (variable, value) in enumerate(zip(variables, row, strict=False)):
            if variable.choices and value in range(len(variable.choices)):
                row[column] = variable.labels[int(value)]
        row[:] = problem.definition.snapped(row)
        try:
            if checked or len(row) != len(variables):
                problem.definition.check_design(row)
        except ValueError as error:
            raise ValueError(f"x[{index}] {error}") from None
    return problem.array(rows)


def _by_name(problem: Problem, output: str, named: Named, count: int) -> Floats:
    names = problem.sources(output)
    if (name := next((name for name in names if name in named), None)) is None:
        hint = f" ({suggest(output, named)})" if named else ""
        if named and output == "objective":
            hint = " (the definition gives its objective no other name)"
        raise ValueError(f"outputs lacks {output!r}{hint}; give outputs={{{output!r}: values}}, with NaN for a failure")
    return _shaped(f"outputs[{name!r}]", named[name], count, [name])[:, 0]


def _shaped(argument: str, given: ArrayLike | None, count: int, names: list[str]) -> Floats:
    width = len(names)
    is_one_null = argument != "constraints" and count == width == 1
    try:
        values = np.array(() if given is None and not is_one_null else given, dtype=float)
    except TypeError:
        raise ValueError(f"{argument} is not an array; values by name go in outputs={{name: values}}") from None
    if argument != "constraints" and width == 1:
        if values.size != count:
            raise ValueError(f"{argument} has shape {values.shape}; give one value a trial, {(count,)}")
    elif values.shape != (count, width) and not (
        values.ndim < 2 and values.size == count * width and min(count, width) <= 1
    ):
        raise ValueError(f"{argument} has shape {values.shape}; give one row a trial, {(count, width)}")
    return values.reshape(count, width)
