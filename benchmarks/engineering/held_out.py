"""The published problems that the search is judged on. Do not tune on them.

"HS" numbers are from Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes" (1981). Where a source
leaves a variable unbounded, the box is ours. Each value is confirmed by `python -m benchmarks.engineering.confirm`.
"""

import numpy as np
from numpy import cos, exp, log, log10, pi, sin, sqrt

from benchmarks.engineering.published import gather, published
from benchmarks.engineering.truss import Truss


@published(1809.7648, [(0.1, 10)] * 6 + [(0.01, 10)])
def posynomial_design(a, b, c, d, e, f, g):
    """HS101, from Dembo (1976)."""
    cost = 10 * a * d**2 / (b * f**3 * g**0.25) + 15 * c * d / (a * b**2 * e * sqrt(g))
    cost += 20 * b * f / (a**2 * d * e**2) + 25 * (a * b / f) ** 2 * sqrt(e) * g / c
    first = 0.5 * sqrt(a) * g / (c * f**2) + 0.7 * a**3 * b * f * sqrt(g) / c**2
    first += 0.2 * c * f ** (2 / 3) * g**0.25 / (b * sqrt(d))
    second = (1.3 * b * f / (sqrt(a) * c) + 0.8 * c * f**2 / d + 3.1 * sqrt(b) * f ** (1 / 3) / (a * d**2)) / e
    third = e / f * (2 * a * g ** (1 / 3) / c**1.5 + 0.1 * b / sqrt(c * g) + 0.65 * c * g / b**2) + b * sqrt(c) * e / a
    fourth = 0.2 * b * sqrt(e) * g ** (1 / 3) / (a**2 * d) + 0.3 * sqrt(a) * b**2 * c * (d / e**2) ** (1 / 3) * g**0.25
    fourth += 0.4 * c * e * g**0.75 / (a**3 * b**2) + 0.5 * d * sqrt(g) / c**2
    return cost, first - 1, second - 1, third - 1, fourth - 1


@published(6299.8424, [(1, 1e4)] * 3)
def batch_sizes(a, b, c):
    """HS64."""
    return 5 * a + 50000 / a + 20 * b + 72000 / b + 10 * c + 144000 / c, 4 / a + 32 / b + 120 / c - 1


@published(135.07596, [(0.1, 30)] * 6)
def transformer(x1, x2, x3, x4, x5, x6):
    """HS93."""
    core, winding = x1 * x4 * (x1 + x2 + x3), x2 * x3 * (x1 + 1.57 * x2 + x4)
    cost = core * (0.0204 + 0.0607 * x5**2) + winding * (0.0187 + 0.0437 * x6**2)
    return cost, 2.07 - 0.001 * x1 * x2 * x3 * x4 * x5 * x6, 0.00062 * core * x5**2 + 0.00058 * winding * x6**2 - 1


@published(1625.4428, [(1, 16), (1, 16), (1e-6, 16e-6), (1, 16)])
def thrust_bearing(outer, recess, viscosity, flow):
    """Siddall (1982): a thin region, beside a pole where the radii are equal."""
    warming = 2 * (10 ** ((10.04 - log10(log10(8.122e6 * viscosity + 0.8))) / 3.55) - 560)
    friction = 9336 * flow * 0.0307 * 0.5 * warming
    film = (2 * pi * 750 / 60) ** 2 * 2 * pi * viscosity / friction * (outer**4 - recess**4) / 4
    pressure = 6 * viscosity * flow / (pi * film**3) * log(outer / recess)
    area = pi * (outer**2 - recess**2)
    load = pressure / 2 * area / log(outer / recess)
    inertia = 0.0307 / (386.4 * pressure) * (flow / (2 * pi * outer * film)) ** 2
    limits = [101000 - load, pressure - 1000, warming - 50, 0.001 - film, recess - outer, inertia - 0.001]
    return (flow * pressure / 0.7 + friction) / 12, *limits, load / area - 5000


@published(5055.0118, [(0, 2)] * 2 + [(-1, 1)] * 2 + [(0.90909, 1.0909)] * 3 + [(-1, 1)] * 2, equalities=6)
def power_scheduling(p1, p2, q1, q2, u, v, w, a, b):
    """HS107: six equalities in nine variables."""
    c, d = 48.4 / 50.176 * sin(0.25), 48.4 / 50.176 * cos(0.25)

    def bus(own, *others):
        real = 2 * c * own**2 - sum(own * other * (d * sin(lead) + c * cos(lead)) for other, lead in others)
        reactive = 2 * d * own**2 + sum(own * other * (c * sin(lead) - d * cos(lead)) for other, lead in others)
        return np.array([real, reactive])

    first = bus(u, (v, a), (w, b)) + np.array([0.4 - p1, 0.2 - q1])
    second = bus(v, (u, -a), (w, b - a)) + np.array([0.4 - p2, 0.2 - q2])
    third = bus(w, (u, -b), (v, a - b)) + np.c_[[0.8, -0.337]]
    return 3000 * p1 + 1000 * p1**3 + 2000 * p2 + 666.667 * p2**3, *first, *second, *third


@published(
    -1768.807,
    [*((1e-5, most) for most in (2000, 16000, 120, 5000, 2000)), (85, 93), (90, 95), (3, 12), (1.2, 4), (145, 162)],
    equalities=3,
)
def refinery_profit(x1, x2, x3, x4, x5, x6, x7, x8, x9, x10):
    """HS114, from Bracken and McCormick (1968): narrow bands and equalities."""

    def band(fitted, value, share):
        return share * value - fitted, fitted - value / share

    bands = [*band(35.82 - 0.222 * x10, x9, 0.9), *band(3 * x7 - 133, x10, 0.99)]
    bands += band(x1 * (1.12 + 0.13167 * x8 - 0.00667 * x8**2), x4, 0.99)
    bands += band(57.425 + 1.098 * x8 - 0.038 * x8**2 + 0.325 * x6, x7, 0.99)
    balances = [1.22 * x4 - x1 - x5, 98000 * x3 / (x4 * x9 + 1000 * x3) - x6, (x2 + x5) / x1 - x8]
    return 5.04 * x1 + 0.035 * x2 + 10 * x3 + 3.36 * x5 - 0.063 * x4 * x7, *bands, *balances


@published(
    97.588409,
    [(0.1, 1)] * 3
    + [(1e-4, 0.1), (0.1, 0.9), (0.1, 0.9), (0.1, 1000), (0.1, 1000), (500, 1000), (0.1, 500), (1, 150)]
    + [(1e-4, 150)] * 2,
)
def membrane_separation(x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13):
    """HS116: a thin region under 15 inequalities."""
    area = x11 + x12 + x13
    slacks = [x3 - x2, x2 - x1, 1 - 0.002 * (x7 - x8), area - 50, 250 - area, x5 * x7 - x1 * x8 - x4 * (x7 - x8)]
    slacks += [a - f * (1.262626 - 1.231059 * y) for a, f, y in [(x11, x8, x1), (x12, x9, x2), (x13, x10, x3)]]
    slacks += [x - y * (0.03475 + 0.975 * x - 0.00975 * y) for x, y in [(x4, x1), (x5, x2), (x6, x3)]]
    slacks += [1 - 0.002 * (x9 * (x2 - x6) + x8 * (x5 - x1)) - x5 - x6, x2 - 0.9 - 0.002 * x10 * (x2 - x3)]
    slacks += [(x9 - 500) * (x2 - x6) + x10 * (x2 - x3)]
    return area, *(-slack for slack in slacks)


@published(1.724852, [(0.125, 2), (0.1, 10), (0.1, 10), (0.1, 2)])
def welded_beam(weld, length, depth, width):
    """Ragsdell and Phillips (1976), as Coello (2000) states it."""
    radius = np.hypot(length, weld + depth) / 2
    inertia = 2 * sqrt(2) * weld * length * (length**2 / 12 + (weld + depth) ** 2 / 4)
    direct, twist = 6000 / (sqrt(2) * weld * length), 6000 * (14 + length / 2) * radius / inertia
    shear = sqrt(direct**2 + direct * twist * length / radius + twist**2)
    buckling = 4.013 * 30e6 * depth * width**3 / (6 * 14**2) * (1 - depth / 28 * sqrt(30 / 48))
    bar, sag = 0.04811 * depth * width * (14 + length), 4 * 6000 * 14**3 / (30e6 * depth**3 * width)
    limits = [shear - 13600, 504000 / (width * depth**2) - 30000, weld - width, 0.10471 * weld**2 + bar - 5]
    return 1.10471 * weld**2 * length + bar, *limits, sag - 0.25, 6000 - buckling


@published(26.531328, [(2, 14), (0.2, 0.8)])
def tubular_column(diameter, wall):
    """Rao (2009)."""
    buckling = 8 * 2500 * 250**2 / (pi**3 * 0.85e6 * diameter * wall * (diameter**2 + wall**2))
    return 9.82 * diameter * wall + 2 * diameter, 2500 / (pi * diameter * wall * 500) - 1, buckling - 1


_GAUGES = [0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014, 0.015, 0.0162, 0.0173, 0.018, 0.02, 0.023, 0.025]
_GAUGES += [0.028, 0.032, 0.035, 0.041, 0.047, 0.054, 0.063, 0.072, 0.08, 0.092, 0.105, 0.12, 0.135, 0.148, 0.162]
_GAUGES += [0.177, 0.192, 0.207, 0.225, 0.244, 0.263, 0.283, 0.307, 0.331, 0.362, 0.394, 0.4375, 0.5]


@published(2.658559, [(1, 70), (0.6, 3), (0.009, 0.5)], integers=[0], lists={2: _GAUGES})
def coil_spring(turns, coil, wire):
    """Sandgren (1990): whole turns of a standard wire."""
    index, rate = coil / wire, 11.5e6 * wire**4 / (8 * turns * coil**3)
    stress = 8 * ((4 * index - 1) / (4 * index - 4) + 0.615 / index) * 1000 * coil / (pi * wire**3)
    limits = [stress - 189000, 1000 / rate + 1.05 * (turns + 2) * wire - 14, 0.2 - wire, 3 - index, 300 / rate - 6]
    return pi**2 * coil * wire**2 * (turns + 2) / 4, *limits, 1.25 - 700 / rate


@published(
    64578.19,
    [(1, 5), (2.4, 3.1), (2.4, 3.1), (1, 5), (1, 5), (30, 65), (45, 60), (45, 60), (30, 65), (30, 65)],
    integers=[0, 5],
    lists=dict.fromkeys([1, 2], (2.4, 2.6, 2.8, 3.1)) | dict.fromkeys([6, 7], (45, 50, 55, 60)),
)
def stepped_cantilever(*x):
    """Thanedar and Vanderplaats (1995)."""
    widths, heights = np.array(x[:5]).T, np.array(x[5:]).T
    stresses = 6 * 50000 * np.array([500, 400, 300, 200, 100]) / (widths * heights**2)
    sag = 50000 * 100**3 / (3 * 2e7) * (12 / (widths * heights**3)) @ [61, 37, 19, 7, 1]
    return 100 * (widths * heights).sum(axis=1), *(stresses.T - 14000), sag - 2.7, *((heights / widths).T - 20)


@published(4.5325e-5, [(1, 10)] * 4 + [(0.5, 1 - 1e-6)] * 4, integers=range(4))
def overspeed_protection(*x):
    """Dhingra (1992): the chance that a gas turbine's protection fails."""
    copies, each = np.array(x[:4]).T, np.array(x[4:]).T
    cost = ((-1000 / log(each)) ** 1.5 * (copies + exp(copies / 4))) @ [1e-5, 2.3e-5, 0.3e-5, 2.3e-5]
    volume, weight = copies**2 @ [1, 2, 3, 2], (copies * exp(copies / 4)) @ [6, 6, 8, 7]
    return 1 - (1 - (1 - each) ** copies).prod(axis=1), volume - 250, cost - 400, weight - 500


_AREAS = [n / 10 for n in (*range(1, 27), 28, 30, 32, 34)]
_CORNERS = [(-1, 1), (1, 1), (1, -1), (-1, -1)]
_GROUPS = ["1-2", "1-4 2-3 1-5 2-6", "2-5 2-4 1-3 1-6", "3-6 4-5", "3-4 5-6", "3-10 6-7 4-9 5-8", "3-8 4-7 6-9 5-10"]
_GROUPS += ["3-7 4-8 5-9 6-10"]
_TOWER = Truss(
    nodes=[
        (-37.5, 0, 200),
        (37.5, 0, 200),
        *((s * x, s * y, z) for s, z in [(37.5, 100), (100, 0)] for x, y in _CORNERS),
    ],
    bars=[[int(node) for node in bar.split("-")] for group in _GROUPS for bar in group.split()],
    loads=[(1, -10, -10), (0, -10, -10), (0.5, 0, 0), (0, 0, 0), (0, 0, 0), (0.6, 0, 0)],
    modulus=1e4,
)


@published(484.85, [(0.1, 3.4)] * 8, lists=dict.fromkeys(range(8), _AREAS))
def transmission_tower(*x):
    """The 25-bar truss of Rajeev and Krishnamoorthy (1992), with eight groups of catalogue areas."""
    areas = np.repeat(np.column_stack(x), [len(group.split()) for group in _GROUPS], axis=1)
    stresses, displacements = _TOWER.solve(areas)
    return 0.1 * areas @ _TOWER.lengths, abs(stresses).max(axis=1) - 40, *(abs(displacements.T[:6]) - 0.35)


PROBLEMS = gather(globals())
