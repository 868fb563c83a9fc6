"""Problems that had no part in developing the analysis. One that is tuned on moves to the others."""

from typing import Any

import numpy as np
from numpy import cos, exp, pi, sin, sqrt

from benchmarks.analysis.cases import Case


def _two_bars(height: Any, diameter: Any, wall: Any) -> list[Any]:
    length = sqrt(30**2 + height**2)
    stress = 33 * length / (pi * diameter * wall * height)
    buckling = pi**2 * 30_000 * (diameter**2 + wall**2) / (8 * length**2)
    return [0.6 * pi * diameter * wall * length, stress, buckling / stress]


def _rosen_suzuki(a: Any, b: Any, c: Any, d: Any) -> list[Any]:
    return [
        a**2 + b**2 + 2 * c**2 + d**2 - 5 * a - 5 * b - 21 * c + 7 * d,
        a**2 + b**2 + c**2 + d**2 + a - b + c - d,
        a**2 + 2 * b**2 + c**2 + 2 * d**2 - a - d,
        2 * a**2 + b**2 + c**2 + 2 * a - b - d,
    ]


def _dispatch(*power: Any) -> list[Any]:
    rates = zip(power, (7, 10, 8.5, 11, 10.5, 12), (7e-3, 9.5e-3, 9e-3, 9e-3, 8e-3, 7.5e-3), strict=True)
    return [sum(b * each + c * each**2 for each, b, c in rates), sum(each - 3e-5 * each**2 for each in power)]


def _portfolio(*share: Any) -> list[Any]:
    risk = sum(((0.05 + 0.03 * i) * each) ** 2 for i, each in enumerate(share))
    market = sum((0.02 + 0.01 * i) * each for i, each in enumerate(share))
    return [sum((0.02 + 0.012 * i) * each for i, each in enumerate(share)), sqrt(risk + market**2), sum(share)]


def _fins(height: Any, thickness: Any, gap: Any) -> list[Any]:
    count, film = 100 / (thickness + gap), 40 * gap**2 / (9 + gap**2)
    reach = sqrt(2 * film / (0.2 * thickness)) / 1000
    return [0.01 * count * film * np.tanh(reach * height) / reach, count * thickness * height]


def _pipeline(diameter: Any, wall: Any, pumps: Any) -> list[Any]:
    pressure = 0.4 / (pumps * diameter**5)
    return [900 * diameter * wall + 2 * pumps + 0.5 / diameter**5, pressure * diameter / (2 * wall), diameter / wall]


def _stepped_shaft(*diameter: Any) -> list[Any]:
    twist = sum((12 - i) / each**4 for i, each in enumerate(diameter))
    return [sum(each**2 for each in diameter), twist, 12 / diameter[0] ** 3, 1 / diameter[-1] ** 3]


def _wing(*x: Any) -> list[Any]:
    area, fuel, aspect, sweep, pressure, taper, thickness, load, gross, paint = x
    slant = cos(np.radians(sweep))
    shape = (aspect / slant**2) ** 0.6 * taper**0.04 * (100 * thickness / slant) ** -0.3
    return [0.036 * area**0.758 * fuel**0.0035 * shape * pressure**0.006 * (load * gross) ** 0.49 + area * paint]


def _currin(a: Any, b: Any) -> list[Any]:
    ratio = (2300 * a**3 + 1900 * a**2 + 2092 * a + 60) / (100 * a**3 + 500 * a**2 + 4 * a + 20)
    return [(1 - exp(-1 / (2 * b))) * ratio]


def _curved(a: Any, b: Any, c: Any) -> list[Any]:
    return [4 * (a - 2 + 8 * b - 8 * b**2) ** 2 + (3 - 4 * b) ** 2 + 16 * sqrt(c + 1) * (2 * c - 1) ** 2]


def _arm(*x: Any) -> list[Any]:
    angles, lengths = np.cumsum(x[:3], axis=0), np.array(x[3:])
    return [np.hypot((lengths * cos(angles)).sum(axis=0), (lengths * sin(angles)).sum(axis=0))]


UNSEEN = {
    "two-bars": Case(_two_bars, [(10, 60), (0.5, 4), (0.1, 0.5)], [{"max": 100}, {"min": 1}]),
    "rosen-suzuki": Case(_rosen_suzuki, [(-3, 3)] * 4, [{"max": 8}, {"max": 10}, {"max": 5}]),
    "dispatch": Case(
        _dispatch,
        [(100, 400), (50, 200), (80, 300), (50, 150), (50, 200), (50, 120)],
        [{"equals": 1000, "tolerance": 0.01}],
    ),
    "portfolio": Case(_portfolio, [(0, 0.4)] * 8, [{"max": 0.08}, {"max": 1}], "maximize"),
    "fins": Case(_fins, [(10, 60), (0.3, 3), (1, 10)], [{"max": 900}], "maximize"),
    "pipeline": Case(_pipeline, [(0.2, 2), (0.002, 0.05), (0.5, 20)], [{"max": 120}, {"max": 100}], log=True),
    "shaft": Case(_stepped_shaft, [(0.8, 4)] * 12, [{"max": 5}, {"max": 0.9}, {"max": 2}]),
    "hs65": Case(
        lambda a, b, c: [(a - b) ** 2 + (a + b - 10) ** 2 / 9 + (c - 5) ** 2, a**2 + b**2 + c**2],
        [(-4.5, 4.5), (-4.5, 4.5), (-5, 5)],
        [{"max": 48}],
    ),
    "trough": Case(
        lambda base, side, angle: [side * sin(angle) * (base + side * cos(angle)), base + 2 * side, side * sin(angle)],
        [(1, 20), (1, 15), (0.2, 1.5)],
        [{"max": 24}, {"min": 2, "max": 6}],
        "maximize",
    ),
    "entropy": Case(
        lambda *p: [sum(each * np.log(each) for each in p), sum(p), sum(i * each for i, each in enumerate(p))],
        [(0.01, 1)] * 5,
        [{"equals": 1}, {"min": 2.8}],
    ),
    "wing": Case(
        _wing,
        [
            (150, 200),
            (220, 300),
            (6, 10),
            (-10, 10),
            (16, 45),
            (0.5, 1),
            (0.08, 0.18),
            (2.5, 6),
            (1700, 2500),
            (0.025, 0.08),
        ],
    ),
    "currin": Case(_currin, [(0, 1), (0.01, 1)]),
    "curved": Case(_curved, [(0, 1)] * 3),
    "bratley": Case(lambda *x: [sum((-1) ** i * np.prod(x[:i], axis=0) for i in range(1, 7))], [(0, 1)] * 6),
    "tang": Case(
        lambda *x: [sum((each**4 - 16 * each**2 + 5 * each) / (2 + i) for i, each in enumerate(x))], [(-5, 5)] * 5
    ),
    "lim": Case(lambda a, b: [(30 + 5 * a * sin(5 * a)) * (4 + exp(-5 * b)) / 6], [(0, 1)] * 2),
    "arm": Case(_arm, [(0, 2 * pi)] * 3 + [(0, 1)] * 3),
}
