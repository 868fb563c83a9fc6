"""Where a value lies in its range: 0 at the low end, 1 at the high end."""

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight.inspection import View
from ude3.problem.variables import Variable


def axis(variable: Variable) -> View:
    low, high = _bounds(variable)
    return {"name": variable.name, "low": low, "high": high, "log": variable.log}


def positions(variable: Variable, values: Floats) -> Floats:
    low, high = _bounds(variable)
    if variable.log:
        values, low, high = np.log(values), np.log(low), np.log(high)
    return (values - low) / (high - low) if high > low else np.full(len(values), 0.5)


def _bounds(variable: Variable) -> tuple[float, float]:
    if variable.choices:
        return 0, len(variable.choices) - 1
    ends = [end for end in variable.values or (variable.low, variable.high) if end is not None]
    return min(ends), max(ends)
