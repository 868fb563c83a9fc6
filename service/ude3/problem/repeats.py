"""The one rule for a design with several results: unless it is `noisy`, the worst of them stands.

The others are *overruled* if they disagree with it, and then can be neither the best nor on the front.
"""

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.problem.problem import Problem
from ude3.problem.verdicts import Verdicts

AGREEMENT = 1e-6  # of a value or its limit; files round, and a parallel solver differs in its last digits


def design_keys(x: Floats) -> Ints:
    """A number for each design: the sum, modulo 2⁶⁴, of SplitMix64's hash of each value and its place.

    Sessions store these, so the formula must not change.
    """
    places = np.arange(1, x.shape[1] + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    bits = (x + 0.0).view(np.uint64) + places
    bits = (bits ^ (bits >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> 27)) * np.uint64(0x94D049BB133111EB)
    keys: Ints = (bits ^ (bits >> 31)).sum(axis=1, dtype=np.uint64).view(np.int64)
    return keys


def standing_rows(problem: Problem, ids: Ints, keys: Ints, verdicts: Verdicts) -> Ints:
    """For each result, the row of the one that stands for its design. One that is not usable stands for itself.

    The worst has the greatest violation, then the worst objectives, then the least margin, then the earliest id.
    """
    standing, rows = np.arange(len(ids)), np.flatnonzero(verdicts.usable)
    ordered = np.sort(keys[rows])
    if problem.definition.noisy or not len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        return standing
    rows = rows[np.isin(keys[rows], repeated)]
    offsets, limits = verdicts.constraints[rows] - problem.limits.target, problem.limits
    margin = np.minimum(offsets - limits.low, limits.high - offsets).min(axis=1, initial=np.inf)
    objectives = (verdicts.objectives[rows] * problem.signs).T
    mantissas, exponents = np.frexp(objectives[:-1])  # so that a last digit of one does not outweigh the next
    objectives[:-1] = np.ldexp(np.rint(mantissas * 2**16) / 2**16, exponents)
    rows = rows[np.lexsort((ids[rows], margin, *-objectives[::-1], -verdicts.violation[rows], keys[rows]))]
    standing[rows] = rows[keys[rows].searchsorted(keys[rows])]
    return standing


@np.errstate(over="ignore")
def overruling_rows(problem: Problem, verdicts: Verdicts, standing: Ints) -> Ints:
    """For each result, the row of the one that overrules it, or -1."""
    overruling, rows = np.full(len(standing), -1), np.flatnonzero(standing != np.arange(len(standing)))
    if len(rows):
        own, other = verdicts[rows], verdicts[standing[rows]]
        mine, theirs = (np.hstack([each.objectives, each.constraints]) for each in (own, other))
        limits = problem.limits
        sizes = np.append(0 * problem.signs, abs(limits.target) + np.minimum(abs(limits.low), abs(limits.high)))
        are_close = (abs(mine - theirs) <= AGREEMENT * np.maximum(abs(theirs), sizes)).all(axis=1)
        agree = are_close & ((own.violation == 0) == (other.violation == 0))
        overruling[rows[~agree]] = standing[rows[~agree]]
    return overruling
