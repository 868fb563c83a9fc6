"""The mixed problems that the search is judged on. Do not tune on them."""

from typing import Any

from numpy import log10, pi

from benchmarks.mixed.problem import Choice, Mixed, Range
from benchmarks.mixed.problems import scattered


def _pipeline(d: Any) -> tuple:
    """50 litres of water a second, over 4 km and up 20 m. Heads are in metres, and `speed` is a share of the rated."""
    bore = (d.diameter - 2 * d.wall) / 1000
    velocity = 0.05 / (pi * bore**2 / 4)
    friction = 0.25 / log10(d.pipe.roughness / (3700 * bore) + 5.74 / (1e6 * velocity * bore) ** 0.9) ** 2
    needed = 20 + friction * 4000 / bore * velocity**2 / 19.62
    head = d.pump.head * (1.3 * d.speed**2 - 0.3 * (0.05 / d.pump.flow) ** 2)
    efficiency = 0.8 / (1 + 2 * (0.05 / (d.pump.flow * d.speed) - 1) ** 2)
    cost = 4e-3 * pi * d.diameter * d.wall * d.pipe.price + 0.1 * d.diameter + d.pump.price + 1.5 * head / efficiency
    return cost, 1 + (needed - head) / 50, 0.02 * head * d.diameter / (2 * d.wall * d.pipe.strength)


PIPELINE = Mixed(
    {
        "pipe": Choice(
            "roughness strength price",
            {
                "iron": (0.26, 90, 5),
                "polyethylene": (0.007, 10, 1.6),
                "steel": (0.05, 140, 9),
                "glass": (0.03, 45, 4.5),
            },
        ),
        "pump": Choice(
            "head flow price",
            {"M": (45, 0.05, 22), "K": (25, 0.07, 12), "R": (90, 0.04, 30), "L": (35, 0.04, 13), "P": (60, 0.08, 25)},
            plain=True,
        ),
        "diameter": Range(125, 400, 25),
        "wall": Range(2, 20, 1),
        "speed": Range(0.6, 1.2),
    },
    {"diameter <= 60 * wall": lambda d: d.diameter - 60 * d.wall},
    _pipeline,
)


def _sandwich(d: Any) -> tuple:
    """A strip of floor, under 12 kPa."""
    lever = d.depth + d.skin
    sag = 5 * 0.012 * d.span**4 / (192 * d.face.modulus * d.skin * lever**2) + 0.012 * d.span**2 / (
        8 * d.core.shear * lever
    )
    stress, wrinkling = (
        0.012 * d.span**2 / (8 * d.skin * lever),
        0.5 * (2.5 * d.face.modulus * d.core.shear**2) ** (1 / 3),
    )
    cost = (2 * d.skin * d.face.price + d.depth * d.core.price) + 90000 / d.span
    return cost, sag / (d.span / 300), 3 * stress / wrinkling, 0.018 * d.span / (lever * d.core.strength)


SANDWICH = Mixed(
    {
        "face": Choice(
            "modulus price",
            {"glass": (20e3, 9), "steel": (210e3, 38), "plywood": (9e3, 3), "carbon": (90e3, 45), "alloy": (70e3, 15)},
        ),
        "core": Choice(
            "shear strength price",
            {
                "balsa": (110, 1.8, 1.1),
                "urethane": (5, 0.3, 0.3),
                "honeycomb": (250, 1.2, 1.6),
                "vinyl": (22, 0.8, 0.65),
            },
        ),
        "skin": Range(0.5, 6, 0.25),
        "depth": Range(10, 120),
        "span": Range(600, 3000),
    },
    {"depth + 2 * skin <= 45": lambda d: d.depth + 2 * d.skin - 45},
    _sandwich,
)

HELD_OUT = {
    "pipeline": PIPELINE,
    "sandwich": SANDWICH,
    "scattered-5-4": scattered(5, 4),
    "scattered-3-6-3": scattered(3, 6, 3),
}
