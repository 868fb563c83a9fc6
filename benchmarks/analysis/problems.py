"""The problems that the analysis was developed on."""

from typing import Any

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt

from benchmarks.analysis.cases import Case
from benchmarks.small_budget import cec2006


def _cec(name: str) -> Case:
    problem = cec2006.load(name)

    def function(*x: Any) -> list[Any]:
        objective, constraints = problem.evaluate(np.column_stack(x))
        return [objective, *constraints.T]

    limits = [{"max": 0.0}] * problem.inequalities + [{"equals": 0.0}] * len(problem.tolerances)
    return Case(function, list(zip(problem.low.tolist(), problem.high.tolist(), strict=True)), limits)


def _weld(size: Any, length: Any, height: Any, width: Any) -> list[Any]:
    radius = sqrt(length**2 + (size + height) ** 2) / 2
    direct = 6000 / (sqrt(2) * size * length)
    torsion = 6000 * (14 + length / 2) / (2 * sqrt(2) * size * length * radius)
    return [
        1.10471 * size**2 * length + 0.04811 * height * width * (14 + length),
        sqrt(direct**2 + direct * torsion * length / radius + torsion**2),
        504_000 / (width * height**2),
        2.1952 / (height**3 * width),
        102_372.4 * (1 - 0.0282346 * height) * height * width**3,
        size - width,
    ]


def _spring(wire: Any, coil: Any, turns: Any) -> list[Any]:
    shear = (4 * coil**2 - wire * coil) / (12566 * (coil * wire**3 - wire**4)) + 1 / (5108 * wire**2)
    sag, surge = coil**3 * turns / (71785 * wire**4), 140.45 * wire / (coil**2 * turns)
    return [(turns + 2) * coil * wire**2, sag, shear, surge, wire + coil]


def _vessel(shell: Any, head: Any, radius: Any, length: Any) -> list[Any]:
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2 + shell**2 * (3.1661 * length + 19.84 * radius)
    return [cost, shell / radius, head / radius, pi * radius**2 * (length + 4 / 3 * radius)]


def _truss(a: Any, b: Any) -> list[Any]:
    shared = sqrt(2) * a**2 + 2 * a * b
    return [100 * (2 * sqrt(2) * a + b), 2 * (sqrt(2) * a + b) / shared, 2 * b / shared, 2 / (a + sqrt(2) * b)]


def _cantilever(*x: Any) -> list[Any]:
    return [0.0624 * sum(x), sum(load / side**3 for load, side in zip((61, 37, 19, 7, 1), x, strict=True))]


def _hs71(a: Any, b: Any, c: Any, d: Any) -> list[Any]:
    return [a * d * (a + b + c) + c, a * b * c * d, a**2 + b**2 + c**2 + d**2]


def _bowl(*x: Any) -> list[Any]:
    return [sum((1 + i / 10) * (each - 1) ** 2 for i, each in enumerate(x)), sum(x[:15]), sum(x[10:]), x[0] - x[1]]


def _reducer(b: Any, m: Any, l1: Any, l2: Any, d1: Any, d2: Any) -> list[Any]:
    z = 17
    mass = 0.7854 * b * m**2 * (3.3333 * z**2 + 14.9334 * z - 43.0934) - 1.508 * b * (d1**2 + d2**2)
    mass += 7.4777 * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2)
    first = sqrt((745 * l1 / (m * z)) ** 2 + 16.9e6) / (0.1 * d1**3)
    second = sqrt((745 * l2 / (m * z)) ** 2 + 157.5e6) / (0.1 * d2**3)
    return [mass, first, second, b / m, l1 - 1.5 * d1, l2 - 1.1 * d2, b * m**2 * z]


def _column(diameter: Any, wall: Any) -> list[Any]:
    buckling = pi**3 * 0.85e6 * diameter * wall * (diameter**2 + wall**2) / (8 * 250**2)
    return [9.82 * diameter * wall + 2 * diameter, 2500 / (pi * diameter * wall), buckling]


def _girder(height: Any, width: Any, web: Any, flange: Any) -> list[Any]:
    inertia = (
        web * (height - 2 * flange) ** 3 / 12 + width * flange**3 / 6 + width * flange * (height - flange) ** 2 / 2
    )
    return [inertia, 2 * width * flange + web * (height - 2 * flange), 30_000 * height / (2 * inertia)]


def _channels(*power: Any) -> list[Any]:
    return [sum(log(1 + each * gain) for each, gain in zip(power, (4, 2, 1, 0.5, 0.1, 3), strict=True)), sum(power)]


def _borehole(rw: Any, r: Any, tu: Any, hu: Any, tl: Any, hl: Any, length: Any, kw: Any) -> list[Any]:
    return [2 * pi * tu * (hu - hl) / (log(r / rw) * (1 + 2 * length * tu / (log(r / rw) * rw**2 * kw) + tu / tl))]


def _sobol_g(*x: Any) -> list[Any]:
    return [np.prod([(abs(4 * each - 2) + a) / (1 + a) for each, a in zip(x, (0.5, 1, 4.5, 9, 99), strict=True)], 0)]


def _friedman(*x: Any) -> list[Any]:
    return [10 * sin(pi * x[0] * x[1]) + 20 * (x[2] - 0.5) ** 2 + 10 * x[3] + 5 * x[4]]


def _branin(a: Any, b: Any) -> list[Any]:
    return [(b - 5.1 * a**2 / (4 * pi**2) + 5 * a / pi - 6) ** 2 + 10 * (1 - 1 / (8 * pi)) * cos(a) + 10]


def _circuit(b1: Any, b2: Any, f: Any, c1: Any, c2: Any, beta: Any) -> list[Any]:
    gain = beta * (c2 + 9)
    return [((12 * b2 / (b1 + b2) + 0.74) * gain + 11.35 * f + 0.74 * f * gain / c1) / (gain + f)]


def _piston(mass: Any, area: Any, start: Any, spring: Any, pressure: Any, outside: Any, gas: Any) -> list[Any]:
    force, heat = pressure * area + 19.62 * mass - spring * start / area, pressure * start * outside / gas
    volume = area / (2 * spring) * (sqrt(force**2 + 4 * spring * heat) - force)
    return [2 * pi * sqrt(mass / (spring + area**2 * heat / volume**2))]


def _hartmann(*x: Any) -> list[Any]:
    steepness = np.array([[3, 10, 30], [0.1, 10, 35]] * 2)
    centres = np.array([[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]]) / 1e4
    return [-exp(-(steepness * (np.column_stack(x)[:, None] - centres) ** 2).sum(axis=2)) @ [1, 1.2, 3, 3.2]]


def _camel(a: Any, b: Any) -> list[Any]:
    return [(4 - 2.1 * a**2 + a**4 / 3) * a**2 + a * b + 4 * (b**2 - 1) * b**2]


def _rosenbrock(*x: Any) -> list[Any]:
    return [sum(100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2 for i in range(len(x) - 1))]


SEEN = {
    "weld": Case(
        _weld,
        [(0.125, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
        [{"max": 13_600}, {"max": 30_000}, {"max": 0.25}, {"min": 6000}, {"max": 0}],
    ),
    "spring": Case(_spring, [(0.05, 0.2), (0.25, 1.3), (2, 15)], [{"min": 1}, {"max": 1}, {"min": 1}, {"max": 1.5}]),
    "vessel": Case(
        _vessel, [(0.1, 6), (0.1, 6), (10, 200), (10, 200)], [{"min": 0.0193}, {"min": 0.00954}, {"min": 1_296_000}]
    ),
    "truss": Case(_truss, [(0.01, 1)] * 2, [{"max": 2}] * 3),
    "cantilever": Case(_cantilever, [(0.1, 100)] * 5, [{"max": 1}], log=True),
    "hs71": Case(_hs71, [(1, 5)] * 4, [{"min": 25}, {"equals": 40}]),
    "can": Case(lambda r, h: [pi * r**2 * h, 2 * pi * r * (r + h)], [(1, 10), (1, 6)], [{"max": 300}], "maximize"),
    "bowl": Case(_bowl, [(-2, 2)] * 30, [{"max": 5}, {"min": -3, "max": 8}, {"max": 2}]),
    **{name: _cec(name) for name in ("g4", "g6", "g7", "g9", "g10", "g15")},
    "ishigami": Case(lambda a, b, c: [sin(a) * (1 + 0.1 * c**4) + 7 * sin(b) ** 2], [(-pi, pi)] * 3),
    "sobol-g": Case(_sobol_g, [(0, 1)] * 5),
    "friedman": Case(_friedman, [(0, 1)] * 8),
    "branin": Case(_branin, [(-5, 10), (0, 15)]),
    "borehole": Case(
        _borehole,
        [(0.05, 0.15), (100, 5e4), (63070, 115600), (990, 1110), (63.1, 116), (700, 820), (1120, 1680), (9855, 12045)],
    ),
    "reducer": Case(
        _reducer,
        [(2.6, 3.6), (0.7, 0.8), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
        [{"max": 1100}, {"max": 850}, {"min": 5, "max": 12}, {"min": 1.9}, {"min": 1.9}, {"min": 27}],
    ),
    "column": Case(_column, [(2, 14), (0.2, 0.8)], [{"max": 500}, {"min": 2500}]),
    "girder": Case(_girder, [(10, 80), (10, 50), (0.9, 5), (0.9, 5)], [{"max": 300}, {"max": 16}], "maximize"),
    "channels": Case(_channels, [(0, 3)] * 6, [{"equals": 4, "tolerance": 1e-3}], "maximize"),
    "parcel": Case(
        lambda a, b, c: [40 / (a * b * c) + 40 * b * c, a * c / 2 + a * b / 4],
        [(0.01, 100)] * 3,
        [{"max": 1}],
        log=True,
    ),
    **{name: _cec(name) for name in ("g5", "g14", "g19", "g24")},
    "circuit": Case(_circuit, [(50, 150), (25, 70), (0.5, 3), (1.2, 2.5), (0.25, 1.2), (50, 300)]),
    "piston": Case(
        _piston, [(30, 60), (0.005, 0.02), (0.002, 0.01), (1000, 5000), (9e4, 11e4), (290, 296), (340, 360)]
    ),
    "rosenbrock": Case(_rosenbrock, [(-2, 2)] * 4),
    "ridge": Case(lambda a, b, c, d: [exp(a - b / 2) + sin(3 * c) * d], [(-1, 1)] * 4),
    "hartmann": Case(_hartmann, [(0, 1)] * 3),
    "camel": Case(_camel, [(-3, 3), (-2, 2)]),
    "kinks": Case(lambda a, b, c, d: [3 * abs(a - 0.3) + 2 * abs(b + 0.2) + np.maximum(c, d)], [(-1, 1)] * 4),
    "waves": Case(lambda a, b, c: [sin(4 * a) + 0.7 * cos(5 * b) * c + 0.5 * a], [(-1, 2)] * 3),
    "product": Case(lambda *x: [np.prod([1 + each / (1 + i) for i, each in enumerate(x)], 0)], [(-0.9, 1)] * 6),
}
