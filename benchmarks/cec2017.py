"""The 28 constrained problems of CEC 2017, by Wu, Mallipeddi and Suganthan, as revised in September 2024.

Each formula takes shifted points z (n, D), and returns f, the list of g and the list of h.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy import cos, exp, pi, sin, sqrt

from benchmarks.problem import EQUALITY_TOLERANCE, Floats, Problem

NAMES = tuple(f"C{number:02}" for number in range(1, 29))
DATA_SOURCE = "the folder inputData of https://github.com/P-N-Suganthan/CEC2017"

Outputs = tuple[Floats, list[Floats], list[Floats]]

_RADIUS = {4: 10, 5: 10, 6: 20, 7: 50, 9: 10, 19: 50, 28: 50}  # Otherwise 100.
_FIRST_ROTATED = 21  # From here on, problem K is problem K − 9 in rotated coordinates.


class MissingData(Exception):
    """The data folder lacks a file, or holds a damaged one."""


def load(name: str, dimension: int, data: Path | None) -> Problem:
    """Without the organisers' `data`, shifts and rotations are drawn, and results are not comparable."""
    number = NAMES.index(name) + 1
    radius = _RADIUS.get(number, 100)
    rotated = number >= _FIRST_ROTATED
    stems = {2: ["M_2"], 5: ["M1_5", "M2_5"]}.get(number, [f"M_{number}"] if rotated else [])
    if data is None:
        rng = np.random.default_rng([number, dimension])
        shift = rng.uniform(-radius / 2, radius / 2, dimension)
        matrices = [np.linalg.qr(rng.normal(size=(dimension, dimension))).Q for _ in stems]
    else:
        shift = _read(data / f"shift_data_{number}.txt", (dimension,))
        matrices = [_read(data / f"{stem}_D{dimension}.txt", (dimension, dimension)) for stem in stems]
    formula = _FORMULAS[number - 10 if rotated else number - 1]

    def outputs(x: Floats) -> Outputs:
        z = x - shift
        turned = [z @ matrix.T for matrix in matrices]
        return formula(*turned) if rotated else formula(z, *turned)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        f, g, h = outputs(x)
        return f, np.column_stack(g + h)

    _, g, h = outputs(np.zeros((1, dimension)))
    high = np.full(dimension, float(radius))
    return Problem(-high, high, evaluate, len(g), np.full(len(h), EQUALITY_TOLERANCE))


def _read(path: Path, shape: tuple[int, ...]) -> Floats:
    try:
        return np.array(path.read_text("utf-8-sig").split()[: np.prod(shape)], dtype=float).reshape(shape)
    except (OSError, ValueError) as error:
        raise MissingData(
            f"Cannot read {np.prod(shape)} numbers from {path}. The data is {DATA_SOURCE}, "
            "and covers 10, 30, 50 and 100 variables."
        ) from error


def _sum(terms: Floats) -> Floats:
    total: Floats = terms.sum(axis=1)
    return total


def _ridge(z: Floats) -> Floats:
    return _sum(z.cumsum(axis=1) ** 2)


def _rastrigin(z: Floats) -> Floats:
    return _sum(z**2 - 10 * cos(2 * pi * z) + 10)


def _valley(z: Floats) -> Floats:
    return _sum((z[:, :-1] ** 2 - z[:, 1:]) ** 2)


def _rosenbrock(z: Floats) -> Floats:
    return 100 * _valley(z) + _sum((z[:, :-1] - 1) ** 2)


def _wave(z: Floats) -> Floats:
    return _sum(z**2 - 5000 * cos(0.1 * pi * z) - 4000)


def _steps(z: Floats) -> Floats:
    return _sum(np.diff(z) ** 2)


def _ball(z: Floats) -> Floats:
    return _sum(z**2) - 100 * z.shape[1]


def _c01(z: Floats) -> Outputs:
    return _ridge(z), [_wave(z)], []


def _c02(z: Floats, turned: Floats) -> Outputs:
    return _ridge(z), [_wave(turned)], []


def _c03(z: Floats) -> Outputs:
    return _ridge(z), [_wave(z)], [-_sum(z * sin(0.1 * pi * z))]


def _c04(z: Floats) -> Outputs:
    return _rastrigin(z), [-_sum(z * sin(2 * z)), _sum(z * sin(z))], []


def _c05(z: Floats, *turned: Floats) -> Outputs:
    return _rosenbrock(z), [_sum(w**2 - 50 * cos(2 * pi * w) - 40) for w in turned], []


def _c06(z: Floats) -> Outputs:
    r = _sum(z * sin(2 * sqrt(abs(z))))
    waves = [-sin(z), sin(pi * z), -cos(z), cos(pi * z)]
    return _rastrigin(z), [], [*(_sum(z * wave) for wave in waves), r, -r]


def _c07(z: Floats) -> Outputs:
    r = _sum(z - 100 * cos(0.5 * z) + 100)
    return _sum(z * sin(z)), [], [r, -r]


def _c08(z: Floats) -> Outputs:
    return z.max(axis=1), [], [_ridge(z[:, ::2]), _ridge(z[:, 1::2])]


def _c09(z: Floats) -> Outputs:
    return z.max(axis=1), [z[:, 1::2].prod(axis=1)], [_valley(z[:, ::2])]


def _c10(z: Floats) -> Outputs:
    return z.max(axis=1), [], [_ridge(z), _steps(z)]


def _c11(z: Floats) -> Outputs:
    return _sum(z), [z.prod(axis=1)], [_steps(z)]


def _c12(z: Floats) -> Outputs:
    return _rastrigin(z), [4 - _sum(abs(z)), _sum(z**2) - 4], []


def _c13(z: Floats) -> Outputs:
    return _rosenbrock(z), [_rastrigin(z) - 100, _sum(z) - 2 * z.shape[1], 5 - _sum(z)], []


def _c14(z: Floats) -> Outputs:
    q = _sum(z**2)
    ackley = 20 + np.e - 20 * exp(-0.2 * sqrt(q / z.shape[1])) - exp(cos(2 * pi * z).mean(axis=1))
    return ackley, [_sum(z[:, 1:] ** 2) + 1 - abs(z[:, 0])], [q - 4]


def _c15(z: Floats) -> Outputs:
    f = abs(z).max(axis=1)
    return f, [_ball(z)], [cos(f) + sin(f)]


def _c16(z: Floats) -> Outputs:
    f = _sum(abs(z))
    t = cos(f) + sin(f)
    return f, [_ball(z)], [t**2 - exp(t) - 1 + np.e]


def _c17(z: Floats) -> Outputs:
    q, dimension = _sum(z**2), z.shape[1]
    griewank = q / 4000 + 1 - cos(z / sqrt(np.arange(1, dimension + 1))).prod(axis=1)
    return griewank, [1 - _sum(np.sign(abs(z) - (q[:, None] - z**2) - 1))], [q - 4 * dimension]


def _c18(z: Floats) -> Outputs:
    halves = np.trunc(2 * z + np.copysign(0.5, z)) / 2
    h = 100 * _valley(z) + (sin(pi * (z - 1)) ** 2).prod(axis=1)
    return _rastrigin(np.where(abs(z) < 0.5, z, halves)), [1 - _sum(abs(z)), _ball(z)], [h]


def _c19(z: Floats) -> Outputs:
    dimension = z.shape[1]
    pairs = _sum(-10 * exp(-0.2 * sqrt(z[:, :-1] ** 2 + z[:, 1:] ** 2))) + 10 * (dimension - 1) * exp(5)
    return _sum(sqrt(abs(z)) + 2 * sin(z * z * z)), [pairs, _sum(sin(2 * z) ** 2) - dimension / 2], []


def _c20(z: Floats) -> Outputs:
    r = sqrt(z**2 + np.roll(z, -1, axis=1) ** 2)
    c = cos(_sum(z))
    f = _sum(0.5 + (sin(r) ** 2 - 0.5) / (1 + 0.001 * r) ** 2)
    return f, [c**2 - 0.25 * c - 0.125, exp(c) - exp(0.25)], []


_FORMULAS: tuple[Callable[..., Outputs], ...] = (
    *(_c01, _c02, _c03, _c04, _c05, _c06, _c07, _c08, _c09, _c10),
    *(_c11, _c12, _c13, _c14, _c15, _c16, _c17, _c18, _c19, _c20),
)
