"""Small models of our own, with the textbook formulas of each field. Lengths are in millimetres unless stated."""

from typing import Any

import numpy as np
from numpy import exp, pi, sqrt

from benchmarks.mixed.problem import Choice, Mixed, Range


def _boom(d: Any) -> tuple:
    inner, metal = d.outer - 2 * d.wall, d.material
    inertia = d.section.inertia * (d.outer**4 - inner**4)
    mass = d.section.area * (d.outer**2 - inner**2) * 1500e-9 * metal.density
    stress, sag = 2000 * 1500 * d.outer / (2 * inertia), 2000 * 1500**3 / (3 * metal.modulus * inertia)
    buckling = metal.modulus * d.section.stability * (d.wall / d.outer) ** 2
    return mass * (metal.price + 6), 1.5 * stress / metal.strength, sag / 25, 2 * stress / buckling


BOOM = Mixed(
    {
        "section": Choice(
            "area inertia stability",
            {"box": (1, 1 / 12, 0.6), "tube": (pi / 4, pi / 64, 2), "hexagon": (0.866, 0.0601, 1.4)},
            plain=True,
        ),
        "material": Choice(
            "density modulus strength price",
            {
                "steel": (7850, 210e3, 355, 1),
                "titanium": (4430, 114e3, 880, 30),
                "alloy": (2700, 70e3, 240, 4),
                "stainless": (8000, 193e3, 215, 4),
                "magnesium": (1770, 45e3, 160, 7),
            },
        ),
        "outer": Range(20, 120),
        "wall": Range(1, 12, 0.5),
    },
    {"2 * wall + 10 <= outer": lambda d: 2 * d.wall + 10 - d.outer},
    _boom,
)


def _vessel(d: Any) -> tuple:
    area, ends = 2 * pi * d.radius * d.length, 2 * pi * d.radius**2 * d.ends.area
    mass = 7.85e-6 * (area * d.shell + ends * d.head * d.ends.forming)
    allowed = d.steel.strength / 1.5
    cost = mass * d.steel.price + 2e-4 * d.shell**2 * (d.length + 4 * pi * d.radius)
    return cost, 3 * d.radius / (d.shell * allowed), 3 * d.radius * d.ends.stress / (d.head * allowed)


VESSEL = Mixed(
    {
        "steel": Choice(
            "strength price", {"P265": (265, 1), "duplex": (460, 3), "P355": (355, 1.25), "P460": (460, 1.8)}
        ),
        "ends": Choice(
            "area forming stress",
            {"dished": (1.2, 1.1, 1.6), "sphere": (2, 1.9, 0.5), "ellipse": (1.38, 1.25, 1)},
            plain=True,
        ),
        "shell": Range(4, 24, 1),
        "head": Range(4, 24, 1),
        "radius": Range(400, 1500),
        "length": Range(1000, 9000),
    },
    {"pi * radius**2 * length / 1e9 >= 10": lambda d: 10 - pi * d.radius**2 * d.length / 1e9},
    _vessel,
)


def _spring(d: Any) -> tuple:
    index, wire = d.coil / d.wire, d.material
    stress = (4 * index + 2) / (4 * index - 3) * 8 * 400 * d.coil / (pi * d.wire**3)
    rate = wire.shear * d.wire**4 / (8 * d.coil**3 * d.turns)
    mass = 7.85e-6 * pi**2 * d.wire**2 * d.coil * (d.turns + d.ends.idle) / 4
    free_length = d.wire * (d.turns + d.ends.idle) + 460 / rate
    strength = 0.45 * wire.strength / d.wire**wire.decay
    return mass * wire.price + d.ends.price, stress / strength, rate / 10, free_length / (d.ends.steady * d.coil)


SPRING = Mixed(
    {
        "material": Choice(
            "strength decay shear price",
            {
                "music": (2211, 0.145, 81700, 13),
                "hard drawn": (1783, 0.19, 79300, 5),
                "chrome silicon": (1974, 0.108, 77200, 20),
                "oil tempered": (1855, 0.187, 77200, 6.5),
                "stainless": (2065, 0.263, 69000, 38),
            },
        ),
        "ends": Choice(
            "idle steady price",
            {"ground": (2, 5.2, 0.12), "plain": (0.5, 2.6, 0), "closed": (2, 3.7, 0.03)},
            plain=True,
        ),
        "wire": Range(2, 8, 0.2),
        "turns": Range(3, 20, 0.5),
        "coil": Range(10, 80),
    },
    {"coil >= 4 * wire": lambda d: 4 * d.wire - d.coil, "coil + wire <= 45": lambda d: d.coil + d.wire - 45},
    _spring,
)


def _wall(d: Any) -> tuple:
    inner, outer = d.inside / 1000 / d.lining.conductivity, d.outside / 1000 / d.cladding.conductivity
    loss = (1 - d.window) / (0.5 + inner + outer) + d.window * d.glass.loss
    built = (1 - d.window) * (d.inside * d.lining.price + d.outside * d.cladding.price) / 1000
    cost = built + d.window * d.glass.price + 150 * loss
    return cost, 0.15 / (d.window * d.glass.light), inner / (0.5 + outer), 12 / (d.outside * d.cladding.fire + 1)


_INSULATION = {
    "wool": (0.037, 130, 0.2),
    "aerogel": (0.015, 1900, 0.3),
    "polystyrene": (0.034, 90, 0.03),
    "cork": (0.042, 300, 0.1),
    "phenolic": (0.02, 330, 0.12),
    "cellulose": (0.04, 70, 0.06),
}
WALL = Mixed(
    {
        "lining": Choice("conductivity price fire", _INSULATION),
        "cladding": Choice("conductivity price fire", _INSULATION),
        "glass": Choice(
            "loss price light", {"double": (1.4, 110, 0.8), "vacuum": (0.5, 330, 0.75), "triple": (0.7, 160, 0.7)}
        ),
        "inside": Range(20, 160, 10),
        "outside": Range(20, 200, 10),
        "window": Range(0.1, 0.5),
    },
    {"inside + outside <= 180": lambda d: d.inside + d.outside - 180},
    _wall,
)


def _heat_sink(d: Any) -> tuple:
    gap = np.maximum(80 - d.fins * d.thickness, 1) / (d.fins - 1)
    speed = d.fan.speed / sqrt(1 + d.shape.drag * 9 / gap**2) * sqrt(30 / d.height)
    film = 18 * d.shape.mixing * speed**0.6
    slenderness = d.height * sqrt(2 * film / (1000 * d.metal.conductivity * d.thickness))
    area = 2e-6 * d.fins * d.height * 80 * np.tanh(slenderness) / slenderness
    rise = 90 * (1 / (film * area) + 20 / d.metal.conductivity)
    mass = 80e-9 * (d.fins * d.thickness * d.height + 400) * d.metal.density
    cost = mass * d.metal.price + d.fins * d.shape.price + d.fan.price
    return cost, rise / 35, (d.fan.noise + 4 * d.shape.drag * np.log10(1 + speed)) / 42


HEAT_SINK = Mixed(
    {
        "shape": Choice(
            "mixing drag price", {"wavy": (1.3, 1.8, 0.07), "flat": (1, 1, 0.04), "louvred": (1.6, 3, 0.1)}, plain=True
        ),
        "metal": Choice(
            "conductivity density price",
            {"cast": (110, 2700, 9), "copper": (390, 8960, 14), "extruded": (205, 2700, 14)},
        ),
        "fan": Choice("speed noise price", {"B": (5, 33, 2.4), "D": (9, 41, 3.2), "A": (3, 26, 2), "C": (7, 37, 3)}),
        "fins": Range(6, 45, 1),
        "thickness": Range(0.4, 3, 0.2),
        "height": Range(10, 70),
    },
    {
        "fins * (thickness + 1.5) <= 80": lambda d: d.fins * (d.thickness + 1.5) - 80,
        "height <= 50 * thickness": lambda d: d.height - 50 * d.thickness,
    },
    _heat_sink,
)


def _reaction(d: Any) -> tuple:
    """A → product → waste, in a batch. Temperatures are in °C, and times in hours."""
    warmth = 1 / 353 - 1 / (273 + d.temperature)
    forming = d.catalyst.rate * d.solvent.speed * d.loading**0.7 * exp(d.catalyst.barrier * warmth)
    spoiling = d.catalyst.spoiling * d.solvent.spoiling * exp(9000 * warmth)
    left = exp(-forming * d.hours)
    made = forming / (forming - spoiling) * (exp(-spoiling * d.hours) - left)
    cost = (100 + d.catalyst.price * d.loading + 4 * d.hours + d.solvent.price) / made
    return cost, (1 - left - made) / 0.05, left / 0.1


REACTION = Mixed(
    {
        "catalyst": Choice(
            "rate barrier spoiling price",
            {
                "nickel": (0.25, 7500, 0.012, 3),
                "platinum": (1.3, 4000, 0.03, 22),
                "copper": (0.1, 8500, 0.004, 1.5),
                "palladium": (0.9, 5000, 0.015, 15),
                "iron": (0.2, 6000, 0.03, 1),
            },
            plain=True,
        ),
        "solvent": Choice(
            "speed spoiling price boils",
            {
                "toluene": (0.7, 0.6, 6, 111),
                "methanol": (1.5, 1.3, 3, 65),
                "xylene": (0.6, 0.7, 9, 139),
                "water": (1, 2, 1, 100),
            },
        ),
        "loading": Range(0.5, 5, 0.5),
        "temperature": Range(30, 135),
        "hours": Range(0.5, 12),
    },
    {"temperature + 5 <= solvent.boils": lambda d: d.temperature + 5 - d.solvent.boils},
    _reaction,
)


def scattered(*counts: int) -> Mixed:
    """Each choice, at random, moves the best place of two reals and a step, and changes the cost there."""
    rng = np.random.default_rng(counts)
    spread = np.array([0.15, 0.15, 0.15, 0.08]) / sqrt(len(counts))
    choices = {
        f"choice{place}": Choice("a b c extra", {f"kind{k}": rng.normal(0, spread) for k in range(count)}, plain=True)
        for place, count in enumerate(counts)
    }
    mixing, normal = rng.normal(size=(3, 3)) + 1.5 * np.eye(3), rng.normal(size=3)

    def simulate(d: Any) -> tuple:
        shift = sum(np.column_stack(list(vars(getattr(d, name)).values())) for name in choices)
        z = np.column_stack([d.a, d.b, d.c]) - 0.5 - shift[:, :3]
        return 10 * exp(shift[:, 3]) * sqrt(1 + ((z @ mixing) ** 2).sum(axis=1)), exp(z @ normal + 0.1)

    variables = {**choices, "a": Range(0, 1), "b": Range(0, 1), "c": Range(0, 1, 0.05)}
    return Mixed(variables, {"a * b + c**2 <= 0.45": lambda d: d.a * d.b + d.c**2 - 0.45}, simulate)


TUNING = {
    "boom": BOOM,
    "vessel": VESSEL,
    "spring": SPRING,
    "wall": WALL,
    "heat-sink": HEAT_SINK,
    "reaction": REACTION,
    "scattered-6": scattered(6),
    "scattered-4-3-5": scattered(4, 3, 5),
}
