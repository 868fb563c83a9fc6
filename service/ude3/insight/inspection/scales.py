"""Where a value lies in its range: 0 at the low end, 1 at the high end."""

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight.inspection import View
from ude3.problem.variables import Variable


def axis(variable: Variable) -> View:
    """A choice counts by its place among the `labels`."""
    low, high = _bounds(variable)
    described = {"name": variable.name, "low": low, "high": high, "log": variable.log}
    step = variable.step or int(variable.integer) or None
    return described | {"labels": variable.labels or None, "step": step, "listed": variable.values}


@np.errstate(all="ignore")
def positions(variable: Variable, values: Floats) -> Floats:
    """NaN for a value that has no place on the variable's scale."""
    low, high = _bounds(variable)
    if variable.log:
        values, low, high = np.log(values), np.log(low), np.log(high)
    return (values - low) / (high - low) if high > low else np.where(values == low, 0.5, np.nan)


def _bounds(variable: Variable) -> tuple[float, float]:
    if variable.choices:
        return 0, len(variable.choices) - 1
    ends = [end for end in variable.values or (variable.low, variable.high) if end is not None]
    return min(ends), max(ends)
