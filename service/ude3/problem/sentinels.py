"""The one rule for sentinels: numbers such as 1e20 or -999 that a simulator gives in place of a result.

A value that the definition names under `sentinels` is always one. Any other is one if both of these hold:

1. It is *suspect*, since it has the digits of a placeholder: nines from 999 on, a power of ten from 1e10 on, one or two
   digits from 1e20 on, or the largest value of a number type.
2. Nothing *vouches* for it: no other result of that output, and no limit on it, is of a like size.

So 1e20 counts among results of 3.7e19, and not among results near 1. A further result can only clear a suspect. The
verdict therefore does not depend on the order of results, and one that has counted never stops counting.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from ude3.engine.arrays import Bools, Floats

Suspect = tuple[int, float]  # an output's column, and the value

LEAST_NINES, LEAST_POWER, LEAST_ROUND = 999, 1e10, 1e20
# The largest int32, uint32, int64, uint64, float32 and float64; netCDF's fill value; SCPI's NaN; Surfer's blank.
MARKERS = np.array([2**31, 2**32, 2.0**63, 2.0**64, 3.402823e38, 1.797693e308, 9.969210e36, 9.91e37, 1.70141e38])
PRECISION = 2e-6  # a placeholder may have passed through a float32, or been printed with six digits
# An ordinary value vouches for nines up to 3 times its size, and for any other suspect up to 1,000 times.
REACH_TO_NINES, REACH = 3, 1000
NEIGHBOURS = 10  # two round numbers within this factor, as 1e20 and 2e20 are, vouch for each other


def suspects(outputs: Floats) -> set[Suspect]:
    """The distinct values with the digits of a placeholder, among outputs of shape (results, outputs)."""
    rows, columns = np.nonzero(abs(outputs) >= LEAST_NINES)
    if not len(rows):
        return set()
    values = outputs[rows, columns]
    is_suspect = np.logical_or.reduce(_shapes(values))
    return set(zip(columns[is_suspect].tolist(), values[is_suspect].tolist(), strict=True))


def unvouched(doubted: Iterable[Suspect], outputs: Floats) -> set[Suspect]:
    """Those of the suspects for which none of these outputs vouches."""
    return {(column, value) for column, value in doubted if not _vouch(outputs[:, column], value).any()}


def vouchers(doubted: Iterable[Suspect], outputs: Floats) -> list[int]:
    """The row of one result that vouches, for each of the suspects that has one."""
    return [row for column, value in doubted for row in np.flatnonzero(_vouch(outputs[:, column], value))[-1:].tolist()]


def as_columns(values: Sequence[Sequence[float]]) -> Floats:
    """A list of numbers for each output as one array of shape (most numbers, outputs), filled up with NaN."""
    table = np.full((max(map(len, values), default=0), len(values)), np.nan)
    for column, own in enumerate(values):
        table[: len(own), column] = own
    return table


@np.errstate(over="ignore")
def spellings(named: Iterable[float]) -> list[float]:
    """The numbers as they are, and as a simulator that computes in single precision gives them."""
    exact = np.array(list(named), dtype=float)
    single = exact.astype(np.float32).astype(float)
    return list(np.union1d(exact, single[np.isfinite(single) & (single != 0)]).tolist())


@np.errstate(all="ignore")
def _shapes(values: Floats) -> tuple[Bools, Bools, Bools]:
    """Which values are all nines, which are round, and which are a marker."""
    size = abs(values)
    digits = 10 ** (np.log10(size) % 1)  # from 1 to 10
    is_power = (digits < 1 + PRECISION) | (digits > 10 * (1 - PRECISION / 20))
    is_short = abs(digits - digits.round(1)) < PRECISION * digits
    places = -np.log10(10 - digits)  # 2 for 9.99, 3 for 9.999
    is_nines = (abs(places - places.round()) < 0.01) & (places > 1.5) & ~is_power & (size >= LEAST_NINES)
    is_nines &= abs(digits - (10 - 10 ** -places.round())) < np.where(size < LEAST_POWER, 1e-12, PRECISION)
    is_nines |= (size >= LEAST_NINES) & (size < LEAST_POWER) & (np.log10(size + 1) % 1 == 0)
    is_round = (is_power & (size >= LEAST_POWER * (1 - PRECISION))) | (is_short & (size >= LEAST_ROUND))
    is_marker = (abs(size[..., None] / MARKERS - 1) < PRECISION).any(axis=-1)
    return is_nines, is_round & ~is_nines, is_marker


@np.errstate(all="ignore")
def _vouch(values: Floats, suspect: float) -> Bools:
    """Which of an output's values show that it can really be as large as the suspect."""
    is_nines, is_round, is_marker = _shapes(np.append(values, suspect))
    ratio = values / suspect
    is_ordinary = ~(is_nines | is_round | is_marker)[:-1] & np.isfinite(values)
    if is_nines[-1] and abs(suspect) < LEAST_POWER:  # -999 is no likelier for values of +1,000
        return is_ordinary & (ratio * REACH_TO_NINES >= 1)
    is_neighbour = (abs(np.log(ratio)) < np.log(NEIGHBOURS) + PRECISION) & (abs(ratio - 1) > 2 * PRECISION)
    vouching: Bools = (is_ordinary & (abs(ratio) * REACH >= 1)) | (is_round[:-1] & is_round[-1] & is_neighbour)
    return vouching
