"""Every engineering problem by name, and the halves that they are split into."""

import json
from pathlib import Path

import numpy as np

from benchmarks.engineering import generated, held_out, tuning
from benchmarks.problem import Solved

OPTIMA = Path(__file__).with_name("optima.json")
PUBLISHED = tuning.PROBLEMS | held_out.PROBLEMS

TUNING = (
    *tuning.PROBLEMS,
    *("rotated-30", "power-laws-8", "thin-valley-9", "balances-8", "lattice-21", "tied-10", "jumps-6", "basins-4"),
)
HELD_OUT = (
    *held_out.PROBLEMS,
    *("rotated-40", "power-laws-14", "thin-valley-12", "balances-11", "lattice-15", "tied-9", "jumps-10", "basins-5"),
)
# One of each kind.
QUICK = ("refrigeration", "reactor-network", "alkylation-unit", "pressure-vessel", "series-reliability")
QUICK += ("ten-bar-truss", "power-laws-8", "thin-valley-9", "balances-8", "tied-10", "jumps-6")
# For the messy variants. None has an equality, whose tolerance would be far below the mess.
MESSY_TUNING = ("gas-compressor", "tension-spring", "alkylation-unit", "speed-reducer", "pressure-vessel")
MESSY_TUNING += ("series-reliability", "three-bar-truss", "power-laws-8", "tied-10", "basins-4")
MESSY_HELD_OUT = ("posynomial-design", "batch-sizes", "transformer", "thrust-bearing", "welded-beam")
MESSY_HELD_OUT += ("tubular-column", "coil-spring", "stepped-cantilever", "tied-9", "basins-5")

SUITES = {
    "tuning": TUNING,
    "held-out": HELD_OUT,
    "quick": QUICK,
    "messy-tuning": MESSY_TUNING,
    "messy-held-out": MESSY_HELD_OUT,
}


def load(name: str) -> Solved:
    """The best value is that of a design that we hold, so every target can be met."""
    if name in PUBLISHED:
        problem, optimum = PUBLISHED[name].problem, np.array(json.loads(OPTIMA.read_text())[name])
    else:
        problem, optimum = generated.load(name)
    return Solved(problem, optimum, problem.outcome(optimum).objective)
