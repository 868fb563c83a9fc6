"""Results as a settled search leaves them, without the cost of a search."""

import numpy as np

from tests.support.problems import BRACKET
from ude3.insight.analysis.explanation import Explanation
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem
from ude3.problem.sentinels import suspects, unvouched


def problem_of(**fields):
    return Problem(Definition.parse({"budget": 100} | fields))


def settled(problem, best, spread=30, near=40):
    """The best design, then some from all over the box, then a crowd that closes in on the best."""
    rng, space = np.random.default_rng(0), problem.space
    centre = space.encode(np.array([best], float))
    crowd = centre + (space.sample(near, rng) - space.sample(near, rng)) * np.geomspace(0.3, 1e-4, near)[:, None]
    return np.vstack([best, space.decode(space.sample(spread, rng)), space.decode(space.snap(crowd))])


def explained(problem, x, simulate, **options):
    """`simulate` takes a column for each variable, and gives one for each output."""
    outputs = np.array(simulate(*x.T), float).reshape(-1, len(x)).T.copy()
    problem = problem.with_sentinels(unvouched(problem.doubted(suspects(outputs)), outputs))  # as a session does
    return Explanation(problem, x, outputs, 0, trial=1, **options)


def limits_of(explanation):
    return {limit["name"]: limit for limit in explanation.analysis["limits"]}


# The bracket is lightest at the greatest depth, where mass = 6000 / (stress × depth).
BRACKET_PROBLEM = problem_of(**BRACKET)
BRACKET_BEST = [6000 / 250 / 81 * (1 + 1e-12), 9.0]
STRESS_PRICE, DEPTH_PRICE = -6000 / 250**2 / 9, -6000 / 250 / 81


def bracket(width, depth):
    return width * depth, 6000 / (width * depth**2)


def bracket_results():
    """For an import."""
    designs = settled(BRACKET_PROBLEM, BRACKET_BEST).tolist()
    return [{"x": x, "outputs": dict(zip(("mass", "stress"), bracket(*x), strict=True))} for x in designs]
