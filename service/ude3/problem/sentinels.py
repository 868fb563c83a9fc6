"""The one rule for sentinels: numbers such as 1e20 or -999 that a simulator gives in place of a result.

A value that the definition names under `sentinels` is always one. Any other is one if both of these hold:

1. It is *suspect*, since it has exactly the digits of a placeholder: nines from 999 on, a power of ten from 1e10 on,
   one or two digits from 1e20 on, or the largest value of a number type.
2. Nothing *vouches* for it: no other result of that output, and no limit on it, has its sign and a like size.

So 1e20 counts among results of 3.7e19, and not among results near 1. A further result can only clear a suspect. The
verdict therefore does not depend on the order of results, and one that has counted never stops counting.
"""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from functools import lru_cache

import numpy as np

from ude3.engine.arrays import Bools, Floats

Suspect = tuple[int, float]  # an output's column, and the value

LEAST_NINES, LEAST_POWER, LEAST_ROUND = 999, 1e10, 1e20
# The limits of 16-bit and 32-bit integers, and the null value of well logs.
SMALL_MARKERS = (32767, -32767, -32768, 65535, 2**31 - 1, 1 - 2**31, -(2**31), 2**32 - 1, -999.25)
# The largest int64, uint64, float32 and float64; netCDF's fill value; SCPI's NaN; Surfer's blank. These may be rounded.
LARGE_MARKERS = (
    2.0**63,
    2.0**64,
    3.4028234663852886e38,
    1.7976931348623157e308,
    9.969209968386869e36,
    9.91e37,
    2.0**127,
)
# A like size is within these factors, for a suspect below `LEAST_POWER` and for any other.
SMALL_REACH, REACH = 3, 1000
NO_LIMIT = 1e20  # a limit from here on may only say that there is none


class Shape(Enum):
    ORDINARY = auto()
    PLACEHOLDER = auto()  # nines, a power of ten, or a marker
    ONE_DIGIT = auto()  # such as 2e20, which may be the sum of two placeholders
    TWO_DIGITS = auto()


def suspects(outputs: Floats) -> set[Suspect]:
    """The distinct values with the digits of a placeholder, among outputs of shape (results, outputs)."""
    rows, columns = np.nonzero(abs(outputs) >= LEAST_NINES)
    if not len(rows):
        return set()
    values = outputs[rows, columns]
    near = _may_be_suspect(values)
    found = set(zip(columns[near].tolist(), values[near].tolist(), strict=True))
    return {(column, value) for column, value in found if _shape(value) is not Shape.ORDINARY}


def unvouched(doubted: Iterable[Suspect], outputs: Floats) -> set[Suspect]:
    """Those of the suspects for which none of these results vouches."""
    return {(column, value) for column, value in doubted if _voucher(outputs[:, column], value) is None}


def vouchers(doubted: Iterable[Suspect], outputs: Floats) -> list[int]:
    """The row of one result that vouches, for each of the suspects that has one."""
    return [row for column, value in doubted if (row := _voucher(outputs[:, column], value)) is not None]


def is_near_a_limit(suspect: float, limits: Iterable[float]) -> bool:
    stated = [limit for limit in limits if limit != suspect or abs(limit) < NO_LIMIT]
    return bool(_are_like(np.array(stated), suspect).any())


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


def _voucher(values: Floats, suspect: float) -> int | None:
    """The latest of an output's values that shows that it can really be as large as the suspect."""
    vouching = {Shape.ORDINARY, Shape.TWO_DIGITS}
    if _shape(suspect) is not Shape.PLACEHOLDER:
        vouching.add(Shape.ONE_DIGIT)
    alike = np.flatnonzero(_are_like(values, suspect) & (values != suspect))[::-1].tolist()
    return next((row for row in alike if _shape(float(values[row])) in vouching), None)


@np.errstate(all="ignore")
def _are_like(values: Floats, suspect: float) -> Bools:
    like: Bools = abs(np.log(values / suspect)) <= np.log(SMALL_REACH if abs(suspect) < LEAST_POWER else REACH)
    return like


@np.errstate(all="ignore")
def _may_be_suspect(values: Floats) -> Bools:
    """A quick test, which most numbers fail."""
    size = abs(values)
    mantissa = 10 ** (np.log10(size) % 1)
    is_near_a_power = (mantissa > 9.989) | (mantissa < 1.000001)
    is_marker = (size >= 9e18) | np.isin(values, SMALL_MARKERS)
    near: Bools = np.isfinite(values) & (is_near_a_power | is_marker)
    return near


@lru_cache(maxsize=4096)
def _shape(value: float) -> Shape:
    size = abs(value)
    if value in SMALL_MARKERS or any(_is_rounded(size, marker) for marker in LARGE_MARKERS):
        return Shape.PLACEHOLDER
    meant = _as_written(size)
    digits = _digits(meant)
    is_nines = set(digits) == {"9"} and meant >= LEAST_NINES and len(digits) >= (2 if meant >= LEAST_ROUND else 3)
    if is_nines or (digits == "1" and meant >= LEAST_POWER):
        return Shape.PLACEHOLDER
    if meant >= LEAST_ROUND and len(digits) <= 2:
        return Shape.ONE_DIGIT if len(digits) == 1 else Shape.TWO_DIGITS
    return Shape.ORDINARY


@np.errstate(over="ignore")
def _as_written(size: float) -> float:
    """What a program's source said, if it kept the number in single precision: 1e20 for 1.00000002e20."""
    single = np.float32(size)
    is_single = np.isfinite(single) and len(_digits(size)) >= 8 and _is_rounded(size, float(single))
    return float(str(single)) if is_single else size


def _is_rounded(size: float, exact: float) -> bool:
    """Whether it is the other, printed with three digits or more."""
    count = len(_digits(size))
    return count >= 3 and f"{exact:.{count - 1}e}" == f"{size:.{count - 1}e}"


def _digits(size: float) -> str:
    """The significant ones, without the last two of a double, which a change of units may have disturbed."""
    return f"{size:.14e}".partition("e")[0].replace(".", "").rstrip("0")
