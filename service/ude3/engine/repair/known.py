"""The known constraints of a task, as functions of genes."""

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.engine.order import Limits
from ude3.engine.task import Task

TIGHT = 1e-4  # a tolerance up to this is for rounding; a wider one is room that the user means to be used


class Known:
    def __init__(self, task: Task) -> None:
        columns = np.array(task.known, dtype=np.int64)
        self.space, self._task, self._columns = task.space, task, task.objectives + columns
        self.limits = Limits(task.limits.target[columns], task.limits.low[columns], task.limits.high[columns])
        self.is_equality: Bools = (self.limits.low == -self.limits.high) & (self.limits.high <= TIGHT)
        self.cells = max(task.space.dimension + len(task.limits.target), 1)  # a measure of what one design costs

    def __len__(self) -> int:
        return len(self._columns)

    @np.errstate(all="ignore")
    def values(self, genes: Floats, relaxed: bool = False) -> Floats:
        """For genes of any shape (..., dimension). NaN where a formula is undefined or overflows."""
        shape = (*genes.shape[:-1], len(self))
        if self._task.formulas is None or 0 in shape:
            return np.empty(shape)
        rows = genes.reshape(int(np.prod(shape[:-1])), self.space.dimension)
        x = self.space.relax(rows) if relaxed else self.space.decode(rows)
        unknown = np.broadcast_to(np.nan, (len(x), self._task.outputs))
        values = self._task.formulas(x, unknown)[:, self._columns].reshape(shape)
        return np.where(np.isfinite(values), values, np.nan)

    def allows(self, genes: Floats) -> Bools:
        values = self.values(genes)
        allowed: Bools = ((self.limits.excess(values) == 0) & ~np.isnan(values)).all(axis=-1)
        return allowed
