"""The columns that a session wants from a file."""

from collections.abc import Mapping
from typing import Any

from ude3_client._formats.layout import Column, value_columns


class Wanted:
    """With `designs_only`, just the variables."""

    def __init__(self, definition: Mapping[str, Any], *, designs_only: bool = False) -> None:
        columns, self.designs_only = value_columns(definition), designs_only
        self.variables: dict[Column, Mapping[str, Any]] = dict(zip(columns, definition["variables"], strict=False))
        self.outputs = [each for each in columns if each.kind != "variable" and not (each.is_formula or designs_only)]
        self.objectives = [each for each in self.outputs if each.kind == "objective"]
        self.constraints = [each for each in self.outputs if each.kind == "constraint"]
        # A constraint that shares an objective's name may have a value of its own, told under its qualified name.
        self.twins = [each for each in self.constraints if each._replace(kind="objective") in self.objectives]
        self.columns = {each: columns[each] for each in (*self.variables, *self.outputs)}  # with their headers
        self.numeric = [each for each in self.columns if not self.variables.get(each, {}).get("choices")]
        self.formulas = [each for each in columns if each.is_formula]
        self.has_formula_objective = any(each.kind == "objective" for each in self.formulas)
        self.renamed: Mapping[str, str] = definition.get("renamed") or {}
        limits = {each["name"]: each for each in definition["constraints"]}
        # Optuna and Dakota state a constraint as g <= 0, so only such a one can take their unnamed values.
        self.at_most_zero = [each for each in self.constraints if _is_at_most_zero(limits[each.name])]
        defaults = {column: _default(variable, designs_only) for column, variable in self.variables.items()}
        self.defaults = {column: value for column, value in defaults.items() if value is not None}
        self.required = [each for each in self.columns if each not in self.defaults]

    def names_of(self, output: Column) -> list[str]:
        """Those under which a result may hold the output, in order of preference."""
        return [output.qualified, output.name, *(old for old, new in self.renamed.items() if new == output.name)]


def _is_at_most_zero(constraint: Mapping[str, Any]) -> bool:
    return constraint.get("max") == 0 and constraint.get("min") is None


def _default(variable: Mapping[str, Any], designs_only: bool) -> Any:
    """For a file without the variable: what it was before a revision added it, or for a new design its only value."""
    if not designs_only:
        return variable.get("was")
    options = list(variable.get("choices") or variable.get("values") or {variable["low"], variable["high"]})
    return options[0] if len(options) == 1 else None
