"""The welded beam: problem RC19 of the CEC 2020 real-world suite, by Kumar et al. Inches and pounds."""

from math import sqrt
from typing import Any

from ude3_client import Trial

BEST_KNOWN_COST = 1.6702177263
LOAD, OVERHANG = 6000.0, 14.0
YOUNG, SHEAR_MODULUS = 30e6, 12e6

PROBLEM: dict[str, Any] = {
    "variables": {
        "weld_size": (0.125, 2),
        "weld_length": (0.1, 10),
        "bar_height": (0.1, 10),
        "bar_width": (0.1, 2),
    },
    "objective": "cost",
    "constraints": [
        {"name": "shear_stress", "max": 13_600},
        {"name": "bending_stress", "max": 30_000},
        {"name": "deflection", "max": 0.25},
        {"name": "buckling_load", "min": LOAD},
        {"name": "weld_beyond_bar", "max": 0},
    ],
}


def simulate(trial: Trial) -> dict[str, float]:
    size, length, height, width = trial.x
    radius = sqrt(length**2 + (size + height) ** 2) / 2
    polar_moment = 2 * sqrt(2) * size * length * radius**2
    direct = LOAD / (sqrt(2) * size * length)
    torsion = LOAD * (OVERHANG + length / 2) * radius / polar_moment
    relief = 1 - height / (2 * OVERHANG) * sqrt(YOUNG / (4 * SHEAR_MODULUS))
    return {
        "cost": 1.10471 * size**2 * length + 0.04811 * height * width * (OVERHANG + length),
        "shear_stress": sqrt(direct**2 + direct * torsion * length / radius + torsion**2),
        "bending_stress": 6 * LOAD * OVERHANG / (width * height**2),
        "deflection": 6 * LOAD * OVERHANG**3 / (YOUNG * height**2 * width),
        "buckling_load": 4.013 * YOUNG * sqrt(height**2 * width**6 / 30) / OVERHANG**2 * relief,
        "weld_beyond_bar": size - width,
    }
