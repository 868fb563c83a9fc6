"""What a definition says of results."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Floats, Table

# An output that was never told, as opposed to one told as NaN. It is a NaN with bits of its own, and is stored so.
_ABSENT_BITS = np.uint64(0x7FF8_0000_7564_6533)
ABSENT = _ABSENT_BITS.view(np.float64)


def is_absent(outputs: Floats) -> Bools:
    absent: Bools = outputs.view(np.uint64) == _ABSENT_BITS
    return absent


@dataclass
class Verdicts(Table):
    """A row for each result, as `Problem.judge` found it."""

    objectives: Floats  # as the user sees them, so not negated where they are maximized
    constraints: Floats
    violation: Floats  # NaN unless every objective and constraint has a value, and no output is a sentinel
    unreal: Bools  # an output that is needed is not a finite number, which fails a trial
    incomplete: Bools  # an output that is needed was never told
    sentinel: Bools  # an output that is needed stands for no result
    outside: Bools  # the variables do not allow the design

    @property
    def usable(self) -> Bools:
        """Only these may be the best, or on the front."""
        return ~(np.isnan(self.violation) | self.outside)
