"""What a program means by the values that it gives without a name."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from ude3_client._plain import plain
from ude3_client._records import Result


@dataclass(frozen=True)
class Positions:
    """The outputs that `objective` and a list of `constraints` stand for, under one definition.

    A program keeps the meaning that it was written for. If someone else makes drag the objective, the bare number of
    a running worker is still its mass.
    """

    objective: str | None  # None if there are several, or it is a formula
    constraints: tuple[str, ...]
    revision: int = field(compare=False)

    @classmethod
    def of(cls, definition: Mapping[str, Any], revision: int | None) -> Self:
        objective = definition["objective"]
        is_told = not objective.get("formula") and len(definition.get("objectives") or ()) < 2
        constraints = tuple(each["name"] for each in definition["constraints"] if not each.get("formula"))
        return cls(objective["name"] if is_told else None, constraints, 1 if revision is None else revision)

    def by_name(self, result: Result) -> Result:
        """The result with all of its values as `outputs`, or unchanged if they do not fit these positions."""
        constraints = plain(result.constraints)
        if constraints is not None and not isinstance(constraints, dict):
            listed = constraints if isinstance(constraints, list) else [constraints]
            if len(listed) != len(self.constraints):
                return result
            constraints = dict(zip(self.constraints, listed, strict=True))
        outputs = dict(constraints or {})
        if result.objective is not None or (self.objective and result.outputs is None and result.error is None):
            if self.objective is None:
                return result
            outputs[self.objective] = result.objective
        return replace(result, objective=None, constraints=None, outputs={**(result.outputs or {}), **outputs} or None)
