"""The tables that the search passes around: one array a column, one row a point."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

NONE = -1  # in a column of indexes: no slot, no strategy, not a starting point


def any_in_row(flags: Bools) -> Bools:
    return np.asarray(flags.any(axis=1))


@dataclass
class Table:
    """Columns of equal length, indexed and joined as one."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, rows: Any) -> Self:
        if not isinstance(rows, np.ndarray):
            return type(self)(*[column[rows] for column in vars(self).values()])
        rows = rows.nonzero()[0] if rows.dtype.kind == "b" else rows  # `take` is several times quicker than indexing
        return type(self)(*[column.take(rows, 0) for column in vars(self).values()])

    def __setitem__(self, rows: Any, other: Self) -> None:
        for name, column in vars(self).items():
            column[rows] = getattr(other, name)

    def join(self, *others: Self) -> Self:
        columns = zip(*(vars(table).values() for table in (self, *others)), strict=True)
        return type(self)(*map(np.concatenate, columns))


@dataclass
class Points(Table):
    """Evaluated points. The objective is minimized; a failed point has infinity in both columns."""

    genes: Floats
    objective: Floats
    violation: Floats

    @classmethod
    def vacant(cls, genes: Floats) -> Self:
        return cls(genes, np.full(len(genes), np.inf), np.full(len(genes), np.inf))

    @property
    def alive(self) -> Bools:
        return self.violation < np.inf


@dataclass
class Trials(Table):
    """Proposed points, each with what its result will be credited to."""

    genes: Floats
    slot: Ints  # the member that it competes with
    strategy: Ints
    scale: Floats  # F
    crossover_rate: Floats  # CR
    top: Bools
    origin: Ints  # the starting point that it is
    descent: Ints  # the assisted preset's descent that it is a step of

    @classmethod
    def unbred(cls, genes: Floats, slot: Ints | int = NONE) -> Self:
        """Trials that no strategy made, and that therefore teach none."""
        count = len(genes)
        slots, strategy, origin, descent = np.full((4, count), NONE)
        slots[:] = slot
        return cls(genes, slots, strategy, np.zeros(count), np.zeros(count), np.zeros(count, bool), origin, descent)
