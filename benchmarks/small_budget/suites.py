"""The problems that are scored against a best known value, and the sets that they come in."""

from benchmarks.engineering import catalogue
from benchmarks.problem import Solved
from benchmarks.small_budget import cec2006

SUITES = {"cec2006": tuple(cec2006.BEST_KNOWN), **catalogue.SUITES}
NAMES = tuple(dict.fromkeys(name for suite in SUITES.values() for name in suite))


def load(name: str) -> Solved:
    if name in cec2006.BEST_KNOWN:
        return Solved(cec2006.load(name), cec2006.optimum(name), cec2006.BEST_KNOWN[name])
    return catalogue.load(name)
