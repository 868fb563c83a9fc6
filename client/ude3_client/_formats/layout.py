"""The CSV's columns and its guard against formulas. The server writes by these rules, and the import undoes them."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

LEADING = ("id", "state")
TRAILING = (
    *("violation", "feasible", "violated", "error", "worker", "attempt", "generation", "imported"),
    *("created_at", "leased_at", "finished_at", "info"),
)
_QUALIFIED = re.compile(r"(?:variable|objective|constraint):")
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-=+@＝＋－＠])")  # counting apostrophes is what makes the guard reversible


class Column(NamedTuple):
    """A variable, the objective or a constraint."""

    kind: str
    name: str

    @property
    def qualified(self) -> str:
        return f"{self.kind}:{self.name}"


def value_columns(definition: Mapping[str, Any]) -> dict[Column, str]:
    """Each with its header: the plain name, unless another column could have it too."""
    columns = [
        *(Column("variable", each["name"]) for each in definition["variables"]),
        Column("objective", definition["objective"]["name"]),
        *(Column("constraint", each["name"]) for each in definition["constraints"]),
    ]
    uses = Counter([*LEADING, *TRAILING, *(column.name for column in columns)])
    return {
        each: each.qualified if uses[each.name] > 1 or _QUALIFIED.match(each.name) else each.name for each in columns
    }


def defuse(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def restore(cell: str) -> str:
    """The text that `defuse` was given."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
