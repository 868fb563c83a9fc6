"""Some members of the front, side by side. The table is cut into bands of columns, each narrow enough to print."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ude3.insight.inspection.scales import positions
from ude3.insight.report.record import Record
from ude3.insight.report.words import clipped, listed, shown
from ude3.problem.variables import Variable

VARIABLES = 30  # that differ among the members
SHARED = 12  # that do not
BAND = 72  # characters that fit across A4 beside the trial's number
LONGEST_WORD = 16  # a longer name or label is wrapped
DIGITS = 5


@dataclass(frozen=True)
class Column:
    name: str
    cells: list[str]
    kind: str  # "objective", "choice" or "variable"

    @property
    def width(self) -> int:
        """In characters, with the gap to the next."""
        longest = max(map(len, self.cells))
        cell = min(longest, LONGEST_WORD) if self.kind == "choice" else longest
        return 2 + max(min(len(self.name), LONGEST_WORD), cell)


@dataclass(frozen=True)
class Members:
    bands: list[list[Column]]
    shared: str  # the values that they all have, in words
    left_out: int  # variables that differ and have no column


def members(record: Record) -> Members:
    if not record.members:
        return Members([], "", 0)
    problem, trials = record.problem, record.members
    values = {name: [trial["params"][name] for trial in trials] for name in problem.variable_names}
    variables = sorted(problem.definition.variables, key=lambda each: not each.choices)
    differing = [each for each in variables if len(set(values[each.name])) > 1]
    kept = {each.name for each in sorted(differing, key=lambda each: -_variety(each, values[each.name]))[:VARIABLES]}

    columns = [
        _column(name, [(trial["objectives"] or {})[name] for trial in trials], "objective")
        for name in problem.objective_names
    ]
    columns += [
        _column(each.name, values[each.name], "choice" if each.choices else "variable")
        for each in differing
        if each.name in kept
    ]
    alike = [each.name for each in variables if len(set(values[each.name])) == 1]
    shared = listed([f"{clipped(name)} = {clipped(shown(values[name][0]))}" for name in alike], SHARED, "variable")
    return Members(_banded(columns), shared, len(differing) - len(kept))


def _variety(variable: Variable, values: list[Any]) -> float:
    """The share of its range that these values span. A choice tells designs apart better than any number."""
    return math.inf if variable.choices else float(np.ptp(positions(variable, np.array(values, dtype=float))))


def _column(name: str, values: list[Any], kind: str) -> Column:
    """Numbers that lie close together get the digits that tell them apart."""
    if kind == "choice":
        return Column(name, values, kind)
    extent, size = max(values) / 2 - min(values) / 2, max(map(abs, values)) / 2
    digits = min(max(DIGITS, 3 + math.ceil(math.log10(size / extent))), 15) if extent else DIGITS
    return Column(name, [shown(value, digits) for value in values], kind)


def _banded(columns: list[Column]) -> list[list[Column]]:
    bands: list[list[Column]] = [[]]
    for column in columns:
        if sum(each.width for each in bands[-1]) + column.width > BAND:
            bands.append([])
        bands[-1].append(column)
    return bands
