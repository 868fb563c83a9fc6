"""A formula that has been read: its names, and its value."""

import difflib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ude3_client._formats.formula.arithmetic import SCALAR, Functions, finite_or_nan
from ude3_client._formats.formula.errors import FormulaError, error_at
from ude3_client._formats.formula.tokens import quote_name

_MOST_NAMES_LISTED = 8


class Step(NamedTuple):
    """One step in postfix order: `2 * wall` is the number 2, the name "wall", and the binary "*"."""

    kind: Literal["number", "name", "pi", "unary", "binary"]
    value: Any  # the number, the name, or the key of a function
    place: int  # in the source


@dataclass(frozen=True)
class Formula:
    """What `parse` returns.

    >>> parse("volume * material.density").evaluate({"volume": 2, "material.density": 7850})
    15700.0
    """

    text: str
    steps: tuple[Step, ...] = field(repr=False, compare=False)
    source: str = field(repr=False, compare=False)  # what errors quote: for a side of a comparison, all of it

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names that need a value, in order of first use. A `pi` without backticks is not among them."""
        return tuple(dict.fromkeys(step.value for step in self.steps if step.kind == "name"))

    @property
    def uses_pi(self) -> bool:
        """Whether there is a `pi` without backticks. It is the constant, unless the values hold that name."""
        return any(step.kind == "pi" for step in self.steps)

    def evaluate(self, values: Mapping[str, Any], functions: Functions = SCALAR) -> Any:
        """The value, given one for each of `names`: a float, which is NaN if any step is undefined or overflows.

        Other `functions`, with the keys of `SCALAR`, get the values as they are: NumPy's work on whole columns.
        """
        return run(self.steps, values, functions)

    def unknown(self, known_names: Iterable[str]) -> FormulaError | None:
        """The error for the first name that is not known, if there is one."""
        known = dict.fromkeys(known_names)
        for kind, name, place in self.steps:
            if kind == "name" and name not in known:
                cure = _suggest(name, self.source[place:], list(known))
                return error_at(self.source, place, f"unknown name {name!r}", cure)
        return None


def run(steps: Sequence[Step], values: Mapping[str, Any], functions: Functions) -> Any:
    """Carry out `steps` on a stack, so that a long formula needs no recursion."""
    stack: list[Any] = []
    for kind, value, _ in steps:
        if kind == "number":
            stack.append(value)
        elif kind == "unary":
            stack[-1] = functions[value](stack[-1])
        elif kind == "binary":
            right = stack.pop()
            stack[-1] = functions[value](stack[-1], right)
        elif kind == "pi" and value not in values:
            stack.append(math.pi)
        else:
            stack.append(finite_or_nan(values[value]) if functions is SCALAR else values[value])
    return stack[0]


def _suggest(name: str, rest: str, known: list[str]) -> str:
    """The cure for an unknown `name`, with which the text `rest` begins."""
    unquoted = [other for other in known if other.startswith(name) and rest.startswith(other)]  # as in `max-stress`
    by_lower_case = {other.lower(): other for other in known}
    similar = [by_lower_case[close] for close in difflib.get_close_matches(name.lower(), by_lower_case, n=1)]
    if nearest := unquoted or similar:
        return f"did you mean {quote_name(nearest[0])}?"
    if not known:
        return "only numbers can stand here"
    more = ", ..." if len(known) > _MOST_NAMES_LISTED else ""
    return "use one of " + ", ".join(map(quote_name, known[:_MOST_NAMES_LISTED])) + more
