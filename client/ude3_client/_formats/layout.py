"""The CSV's columns and its guard against formulas. The server writes by these rules, and the import undoes them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ude3_client._formats.names import derived, needed_outputs, objectives

LEADING = ("id", "state")
VERDICT = ("violation", "feasible", "violated")  # formulas' values follow these, which tells them from facts
ORIGIN = ("error", "worker", "attempt", "generation", "imported", "created_at", "leased_at", "finished_at", "info")
TRAILING = (*VERDICT, *ORIGIN)
REMARKS = ("retracted", "missing", "outside", "why")  # last, and only for a session that has such results
QUALIFIER = re.compile(r"(?:variable|objective|constraint|output):")
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-=+@＝＋－＠])")  # counting apostrophes is what makes the guard reversible


class Column(NamedTuple):
    """A variable, an objective, a constraint, or an output that is neither."""

    kind: str
    name: str
    is_formula: bool = False

    @property
    def qualified(self) -> str:
        return f"{self.kind}:{self.name}"


def value_columns(
    definition: Mapping[str, Any], outputs: Iterable[str] = (), remarks: Iterable[str] = ()
) -> dict[Column, str]:
    """Each with its header: the plain name, unless another column could have it too."""
    formulas = derived(definition)
    columns = [Column("variable", each["name"]) for each in definition["variables"]]
    for kind, criteria in (("objective", objectives(definition)), ("constraint", definition["constraints"])):
        columns += [
            Column(kind, each["name"], bool(each.get("formula")) or each["name"] in formulas) for each in criteria
        ]
    uses = Counter([*LEADING, *TRAILING, *remarks, *(column.name for column in columns)])
    shown = {column.name for column in columns if column.kind != "variable" and not column.is_formula}
    further = [Column("output", name) for name in (*needed_outputs(definition), *outputs) if name not in shown]
    taken = {name for name, count in uses.items() if count > 1}
    return {
        **{each: _header(each, each.name in taken) for each in columns},
        **{each: _header(each, each.name in uses or each.name in REMARKS) for each in further},
    }


def _header(column: Column, is_taken: bool) -> str:
    return column.qualified if is_taken or QUALIFIER.match(column.name) else column.name


def defuse(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def restore(cell: str) -> str:
    """The text that `defuse` was given."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
