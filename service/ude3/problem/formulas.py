"""A definition's formulas, bound to its variables and outputs, and evaluated on whole columns."""

from collections.abc import Callable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from ude3.engine.arrays import Floats
from ude3.problem.criteria import Constraint, Objective
from ude3.problem.validation import suggest
from ude3.problem.variables import Variable
from ude3_client._formats import names
from ude3_client._formats.formula import Formula, parse

TWIN = "constraint:"  # marks the column of a constraint that shares an objective's name, and is told apart from it


def _defined(function: Callable[..., Any]) -> Callable[..., Any]:
    def checked(*arguments: Any) -> Any:
        value = function(*arguments)
        return np.where(np.isfinite(value), value, np.nan)

    return checked


def _power(base: Any, exponent: Any) -> Any:
    return np.power(base, exponent) + 0 * (base * 0 + exponent)  # or NaN ** 0 would be 1


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: _defined(getattr(np, name)) for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan")},
    "+": _defined(np.add),
    "-": _defined(np.subtract),
    "*": _defined(np.multiply),
    "/": _defined(np.divide),
    "**": _defined(_power),
    "neg": np.negative,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
}


class Formulas:
    """From designs and their outputs to the value of each objective and constraint, whether a formula or not."""

    def __init__(
        self, variables: Sequence[Variable], objectives: Sequence[Objective], constraints: Sequence[Constraint]
    ) -> None:
        criteria: list[Objective | Constraint] = [*objectives, *constraints]
        self._variables = {variable.name: (column, variable) for column, variable in enumerate(variables)}
        self._properties = {
            f"{variable.name}.{name}": (column, np.array(values))
            for column, variable in enumerate(variables)
            for name, values in variable.properties.items()
        }
        fields: names.Fields = {
            "variables": [vars(each) for each in variables],
            "objectives": [vars(each) for each in objectives],
            "constraints": [vars(each) for each in constraints],
        }
        self._derived = {name: parse(text) for name, text in names.derived(fields).items()}
        self._formulas = [parse(each.formula) if each.formula else self._derived.get(each.name) for each in criteria]
        self._order = self._in_order_of_need()
        for criterion, formula in zip(criteria, self._formulas, strict=True):
            for name in formula.names if formula else ():
                self._check_name(criterion.name, name)

        # For each criterion, the output that it is; None for a formula.
        self.told = [None if formula else each.name for each, formula in zip(criteria, self._formulas, strict=True)]
        first = len(objectives)
        self.told[first:] = [TWIN + name if name and name in self.told[:first] else name for name in self.told[first:]]
        self.needed = names.needed_outputs(fields)
        self.output_names = list(dict.fromkeys([*filter(None, self.told), *self.needed]))
        self._columns = {name: column for column, name in enumerate(self.output_names)}
        self.exist = any(self._formulas)
        self.known = self._which_name_no_output()
        self._named = {name for formula in self._formulas if formula for name in _names(formula)}

    @np.errstate(all="ignore")
    def answers(self, x: Floats, outputs: Floats) -> Floats:
        """NaN where a formula is undefined."""
        if not self.exist:
            return outputs
        values = {name: value for name in self._named if (value := self._given(name, x, outputs)) is not None}
        for name in self._order:
            if name in self._named and name not in values:
                values[name] = self._derived[name].evaluate(values, _FUNCTIONS)
        answers = np.empty((len(x), len(self.told)))
        for column, (output, formula) in enumerate(zip(self.told, self._formulas, strict=True)):
            if formula:
                answers[:, column] = formula.evaluate(values, _FUNCTIONS)
            elif output:
                answers[:, column] = outputs[:, self._columns[output]]
        return answers

    def _given(self, name: str, x: Floats, outputs: Floats) -> Any:
        if name in self._variables:
            return x[:, self._variables[name][0]]
        if name in self._properties:
            column, table = self._properties[name]
            padded = np.append(table, np.nan)  # for a choice that a revision has dropped
            return padded[np.nan_to_num(np.rint(x[:, column]), nan=len(table)).clip(0, len(table)).astype(int)]
        return outputs[:, self._columns[name]] if name in self._columns and name not in self._derived else None

    def _formulas_named_by(self, formula: Formula) -> list[str]:
        return [name for name in formula.names if name in self._derived and name not in self._variables]

    def _in_order_of_need(self) -> list[str]:
        needs = {name: self._formulas_named_by(formula) for name, formula in self._derived.items()}
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            circle = " needs ".join(map(repr, reversed(error.args[1])))
            raise ValueError(f"formula: {circle}; write one of them out, or rename it") from None

    def _which_name_no_output(self) -> list[bool]:
        known = {*self._variables, *self._properties}
        for name in self._order:
            if known.issuperset(self._derived[name].names):
                known.add(name)
        return [formula is not None and known.issuperset(formula.names) for formula in self._formulas]

    def _check_name(self, owner: str, name: str) -> None:
        """Any other name is an output's, which only the simulator knows."""
        stem = name if name in self._variables else name.rpartition(".")[0]
        if name in self._properties or stem not in self._variables or not self._variables[stem][1].choices:
            return
        known = [f"{stem}.{each}" for each in self._variables[stem][1].properties]
        cure = suggest(name, known) if known else f"give the choices of {stem!r} properties, and name one of those"
        fault = "is a label, not a number" if name == stem else "is not a property"
        raise ValueError(f"the formula of {owner!r:.200}: {name!r} {fault}; {cure}")


def _names(formula: Formula) -> tuple[str, ...]:
    return (*formula.names, "pi") if formula.uses_pi else formula.names
