"""The published problems that the search may be tuned on.

"RC" numbers are from Kumar et al., "A test-suite of non-convex constrained optimization problems from the
real-world" (2020). Each value is confirmed by `python -m benchmarks.engineering.confirm`.
"""

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt

from benchmarks.engineering.published import gather, published
from benchmarks.engineering.truss import Truss


@published(0.032213, [(0.001, 5)] * 14)
def refrigeration(x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14):
    """RC16: power laws over nearly four decades."""

    def exchanger(a, b, c, d):
        return 63098.88 * a * b * d + 5441.5 * a**2 * d + 115055.5 * a**1.664 * c + 6172.27 * a**2 * c

    cost = exchanger(x2, x4, x6, x12) + exchanger(x1, x3, x5, x11)
    cost += 140.53 * x1 * x11 + 281.29 * x3 * (x11 + x1 + x3) + 70.26 * x1**2
    cost += x1**2 * (14437 * x8**1.8812 * x12**0.3424 * x10 * x7 / (x14 * x9) + 20470.2 * x7**2.893 * x11**0.316)
    ratios = [1.524 / x7, 1.524 / x8, 0.07789 * x1 - 2 * x9 / x7, 7.05305 * x1**2 * x10 / (x9 * x8 * x2 * x14)]
    ratios += [0.0833 * x14 / x13, 0.04771 * x10 * x8**1.8812 * x12**0.3424, 0.0488 * x9 * x7**1.893 * x11**0.316]
    ratios += [47.136 * x2**0.333 * x12 / x10 + x13**2.1195 * (62.08 * x8**0.2 / (x12 * x10) - 1.333 * x8)]
    ratios += [0.0099 * x1 / x3, 0.0193 * x2 / x4, 0.0298 * x1 / x5, 0.056 * x2 / x6, 2 / x9, 2 / x10, x12 / x11]
    return cost, *(ratio - 1 for ratio in ratios)


@published(2964895.4, [(20, 50), (1, 10), (20, 50), (0.1, 60)])
def gas_compressor(x1, x2, x3, x4):
    """Beightler and Phillips (1976)."""
    cost = 8.61e5 * sqrt(x1 / x4) * x2 * x3 ** (-2 / 3) + 3.69e4 * x3 + (7.72e8 * x2**0.219 - 765.43e6) / x1
    return cost, (x4 + 1) / x2**2 - 1


@published(0.012665233, [(0.05, 2), (0.25, 1.3), (2, 15)])
def tension_spring(wire, coil, turns):
    """Arora (1989)."""
    shear = (4 * coil**2 - wire * coil) / (12566 * (coil * wire**3 - wire**4)) + 1 / (5108 * wire**2)
    deflection, surge = coil**3 * turns / (71785 * wire**4), 140.45 * wire / (coil**2 * turns)
    return (turns + 2) * coil * wire**2, 1 - deflection, shear - 1, 1 - surge, (wire + coil) / 1.5 - 1


@published(
    189.31163,
    [(0, 10), (0, 200), (0, 100), (0, 200), (1000, 2e6), (0, 600), (100, 600), (100, 600), (100, 900)],
    equalities=8,
)
def heat_exchangers(x1, x2, x3, x4, x5, x6, x7, x8, x9):
    """RC01: eight equalities in nine variables, on scales from 1 to a million."""

    def ln(value):
        return log(abs(value) + 1e-8)

    duties = [200 * x1 * x4 - x3, 200 * x2 * x6 - x5, x3 - 1e4 * (x7 - 100), x5 - 1e4 * (300 - x7)]
    duties += [x3 - 1e4 * (600 - x8), x5 - 1e4 * (900 - x9)]
    means = [x4 * (ln(x8 - 100) - ln(600 - x7)) - x8 + x7 + 500, x6 * (ln(x9 - x7) - ln(600)) - x9 + x7 + 600]
    return 35 * x1**0.6 + 35 * x2**0.6, *duties, *means


@published(-0.388811, [(0, 1)] * 4 + [(1e-5, 16)] * 2, equalities=4)
def reactor_network(x1, x2, x3, x4, x5, x6):
    """Ryoo and Sahinidis (1995): two local optima lie within 4% of the best."""
    k1, k3 = 0.09755988, 0.0391908
    k2, k4 = 0.99 * k1, 0.9 * k3
    first = [x1 + k1 * x1 * x5 - 1, x3 + x1 + k3 * x3 * x5 - 1]
    second = [x2 - x1 + k2 * x2 * x6, x4 - x3 + x2 - x1 + k4 * x4 * x6]
    return -x4, sqrt(x5) + sqrt(x6) - 4, *first, *second


@published(-1772.77, [(1500, 2000), (1, 120), (3000, 3500), (85, 93), (90, 95), (3, 12), (145, 162)])
def alkylation_unit(x1, x2, x3, x4, x5, x6, x7):
    """Dembo (1976), less its constant 3000: a thin region under 14 inequalities."""
    ratios = [
        0.59553571e-2 * x6**2 + 0.88392857 * x3 / x1 - 0.1175625 * x6,
        x1 / x3 * (1.1088 + 0.1303533 * x6 - 0.0066033 * x6**2),
        0.66173269e-3 * x6**2 + 0.17239878e-1 * x5 - 0.56595559e-2 * x4 - 0.19120592e-1 * x6,
        (56.85075 + 1.08702 * x6 + 0.32175 * x4 - 0.03762 * x6**2) / x5,
        0.006198 * x7 + 2462.3121 * x2 / (x3 * x4) - 25.125634 * x2 / x3,
        (161.18996 + 5000 * x2 / x3 - 489510 * x2 / (x3 * x4)) / x7,
        (44.333333 + 0.33 * x7) / x5,
        0.022556 * x5 - 0.007595 * x7,
        0.00061 * x3 - 0.0005 * x1,
        (0.819672 * x1 + 0.819672) / x3,
        24500 * x2 / (x3 * x4) - 250 * x2 / x3,
        0.10204082e-1 * x4 + 0.12244898e-4 * x3 * x4 / x2,
        0.625e-4 * x1 * x6 + 0.625e-4 * x1 - 0.7625e-4 * x3,
        1.22 * x3 / x1 + 1 / x1 - x6,
    ]
    cost = 1.715 * x1 + 0.035 * x1 * x6 + 4.0565 * x3 + 10 * x2 - 0.063 * x3 * x5
    return cost, *(ratio - 1 for ratio in ratios)


@published(2994.4711, [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)], integers=[2])
def speed_reducer(b, m, z, l1, l2, d1, d2):
    """Golinski (1970)."""
    weight = 0.7854 * b * m**2 * (3.3333 * z**2 + 14.9334 * z - 43.0934) - 1.508 * b * (d1**2 + d2**2)
    weight += 7.4777 * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2)
    ratios = [27 / (b * m**2 * z), 397.5 / (b * m**2 * z**2), m * z / 40, 5 * m / b, b / (12 * m)]
    ratios += [1.93 * l1**3 / (m * z * d1**4), sqrt((745 * l1 / (m * z)) ** 2 + 16.9e6) / (110 * d1**3)]
    ratios += [1.93 * l2**3 / (m * z * d2**4), sqrt((745 * l2 / (m * z)) ** 2 + 157.5e6) / (85 * d2**3)]
    return weight, *(ratio - 1 for ratio in [*ratios, (1.5 * d1 + 1.9) / l1, (1.1 * d2 + 1.9) / l2])


@published(6059.7143, [(1, 99), (1, 99), (10, 200), (10, 200)], integers=[0, 1])
def pressure_vessel(shell_steps, head_steps, radius, length):
    """Sandgren (1990): plate comes in sixteenths of an inch."""
    shell, head = shell_steps / 16, head_steps / 16
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2 + shell**2 * (3.1661 * length + 19.84 * radius)
    volume = pi * radius**2 * (length + 4 / 3 * radius)
    return cost, 0.0193 * radius - shell, 0.00954 * radius - head, 1296000 - volume


@published(
    38499.8,
    [(1, 3)] * 3 + [(250, 2500)] * 3 + [(20 / 3, 24), (16 / 3, 20), (40, 625), (20, 1250 / 3)],
    integers=range(3),
)
def batch_plant(n1, n2, n3, v1, v2, v3, t1, t2, b1, b2):
    """Kocis and Grossmann (1988): two products in three stages. The cycle times may be longer than is of any use."""
    units, volumes = np.array([n1, n2, n3]), np.array([v1, v2, v3])
    sizes = [*(np.outer([2, 3, 4], b1) - volumes), *(np.outer([4, 6, 3], b2) - volumes)]
    times = [*(np.c_[[8, 20, 8]] - units * t1), *(np.c_[[16, 4, 4]] - units * t2)]
    return 250 * (units * volumes**0.6).sum(axis=0), 40000 * t1 / b1 + 20000 * t2 / b2 - 6000, *sizes, *times


@published(1 - 0.9316824, [(1, 5)] * 5 + [(0.5, 1 - 1e-6)] * 5, integers=range(5))
def series_reliability(*x):
    """Tillman, Hwang and Kuo (1977): the chance of failure. The cost has a pole at a reliability of 1."""
    copies, each = np.array(x[:5]).T, np.array(x[5:]).T
    cost = ((-1000 / log(each)) ** 1.5 * (copies + exp(copies / 4))) @ [2.33e-5, 1.45e-5, 5.41e-6, 8.05e-5, 1.95e-5]
    volume, weight = copies**2 @ [1, 2, 3, 4, 2], (copies * exp(copies / 4)) @ [7, 8, 8, 6, 9]
    return 1 - (1 - (1 - each) ** copies).prod(axis=1), volume - 110, cost - 175, weight - 200


_TEN_BARS = Truss(
    nodes=[(720, 360), (720, 0), (360, 360), (360, 0), (0, 360), (0, 0)],
    bars=[(5, 3), (3, 1), (6, 4), (4, 2), (3, 4), (1, 2), (5, 4), (6, 3), (3, 2), (4, 1)],
    loads=[(0, 0), (0, -100), (0, 0), (0, -100)],
    modulus=1e4,
)
_SECTIONS = [1.62, 1.8, 1.99, 2.13, 2.38, 2.62, 2.63, 2.88, 2.93, 3.09, 3.13, 3.38, 3.47, 3.55, 3.63, 3.84, 3.87, 3.88]
_SECTIONS += [4.18, 4.22, 4.49, 4.59, 4.8, 4.97, 5.12, 5.74, 7.22, 7.97, 11.5, 13.5, 13.9, 14.2, 15.5, 16, 16.9, 18.8]
_SECTIONS += [19.9, 22, 22.9, 26.5, 30, 33.5]


@published(5490.738, [(1.62, 33.5)] * 10, lists=dict.fromkeys(range(10), _SECTIONS))
def ten_bar_truss(*x):
    """Rajeev and Krishnamoorthy (1992): every area is from a catalogue."""
    areas = np.column_stack(x)
    stresses, displacements = _TEN_BARS.solve(areas)
    return 0.1 * areas @ _TEN_BARS.lengths, *(abs(stresses.T) - 25), *(abs(displacements.T[1::2]) - 2)


@published(263.89584, [(0, 1)] * 2)
def three_bar_truss(outer, middle):
    """Nowacki (1974): the stresses have poles on the bounds."""
    shared = sqrt(2) * outer**2 + 2 * outer * middle
    stresses = [2 * (sqrt(2) * outer + middle) / shared, 2 * middle / shared, 2 / (outer + sqrt(2) * middle)]
    return 100 * (2 * sqrt(2) * outer + middle), *(stress - 2 for stress in stresses)


@published(8.412698, [(0.05, 500), (0.05, 500), (0.05, 500), (0.05, 120)])
def piston_lever(height, base, bore, reach):
    """Vanderplaats (1995): the best design is tiny beside the box, and a second optimum is 20 times worse."""
    angle = pi / 4
    closed, opened = np.hypot(reach - base, height), np.hypot(reach * sin(angle) + height, base - reach * cos(angle))
    arm = abs(-reach * (reach * sin(angle) + height) + height * (base - reach * cos(angle))) / closed
    moment = 1e4 * 240 * cos(angle) - arm * pi * 1500 * bore**2 / 4
    stroke = opened - closed
    return pi * bore**2 * stroke / 4, moment, 1e4 * (240 - reach) - 1.8e6, 1.2 * stroke - closed, bore / 2 - base


PROBLEMS = gather(globals())
