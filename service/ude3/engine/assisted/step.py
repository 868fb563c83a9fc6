"""A model step: the landscape's own constrained optimum within a box."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.engine.assisted.landscape import Landscape
from ude3.engine.assisted.lattice import IsOpen, Lattice
from ude3.engine.assisted.solver import Solution
from ude3.engine.assisted.subproblem import Subproblem
from ude3.engine.space import Space

MOST_VARIABLES = 50  # that one step moves: SLSQP's time is cubic in them
SIDESTEP = 0.5  # as a share of the step
# As powers of ten, between which each step draws: its size in radii, and its margin in errors of the model.
SIZES = -0.55, 0.45
MARGINS = -1.8, 0.1


@dataclass(frozen=True)
class Reach:
    """How far a step may go along each variable."""

    marks: Floats  # by the ruler; 0 for a variable that stays
    values: Ints  # but a discrete one at least so many values


@dataclass(frozen=True)
class Step:
    unit: Floats  # on the lattice; known constraints hold only as nearly as the solver met them
    prices: Floats  # for `Descents.reprice`


def model_step(landscape: Landscape, radius: float, rng: np.random.Generator, is_open: IsOpen) -> Step | None:
    """The box's size and the margin inside the limits are drawn, so that steps made together differ.

    The choices stay those of the centre. None if the lattice has no open design nearby.
    """
    problem, reach = draw_subproblem(landscape, rng), draw_reach(landscape.task.space, radius, rng)
    low, high = box_around(landscape, landscape.centre, reach)
    solution: Solution | None = problem.solve(landscape.centre, low, high)
    if solution and (landscape.task.space.discrete & (low < high)).any():
        solution = Lattice(problem, low, high, rng).search(solution.unit, is_open)
    if solution is None or not np.isfinite(solution.unit).all():
        return None
    return Step(solution.unit, _prices(problem, solution))


def landing(landscape: Landscape, radius: float, excess: Floats, rng: np.random.Generator) -> Floats:
    """The shortest move of the reals that takes a centre with this excess inside its limits.

    A descent follows a curved limit on its outside. A short move is predicted well, so this banks its gains.
    """
    margin = 10 ** rng.uniform(-1, 0) * np.maximum(landscape.error[1:], excess) + 1e-9 * landscape.scale.spread[1:]
    return _inside(Subproblem(landscape, margin), landscape.centre, 2 * radius)


def sidestep(landscape: Landscape, unit: Floats, length: float, rng: np.random.Generator) -> Floats:
    """A point beside a step that has been taken already, and inside the limits. It at least improves the model."""
    ruler, space = landscape.ruler, landscape.task.space
    aside = SIDESTEP * length * rng.standard_normal(space.dimension) / np.sqrt(space.dimension) * ~space.discrete
    start = np.where(space.discrete, unit, ruler.unit((ruler.marks(unit[None]) + aside).clip(0, 1))[0])
    return _inside(draw_subproblem(landscape, rng), start, length)


def _inside(problem: Subproblem, start: Floats, radius: float) -> Floats:
    space = problem.landscape.task.space
    reach = Reach(np.where(space.discrete, 0.0, radius), np.zeros(space.dimension, dtype=np.int64))
    return problem.restore(start, *box_around(problem.landscape, start, reach))


def draw_subproblem(landscape: Landscape, rng: np.random.Generator) -> Subproblem:
    return Subproblem(landscape, 10 ** rng.uniform(*MARGINS) * landscape.error[1:] + 1e-9 * landscape.scale.spread[1:])


def box_around(landscape: Landscape, centre: Floats, reach: Reach) -> tuple[Floats, Floats]:
    ruler, space, sides = landscape.ruler, landscape.task.space, np.array([[-1], [1]])
    low, high = ruler.unit(np.clip(ruler.marks(centre[None]) + sides * reach.marks, 0, 1))
    if space.discrete.any():
        below, above = space.to_unit(space.shift(space.from_unit(centre[None]), sides * reach.values))
        low, high = np.minimum(low, below), np.maximum(high, above)
    low, high = np.clip([low, high], ruler.chart.first, ruler.chart.last)
    return np.where(reach.marks > 0, low, centre), np.where(reach.marks > 0, high, centre)


def draw_reach(space: Space, radius: float, rng: np.random.Generator) -> Reach:
    moves = ~space.unordered
    moves[rng.permutation(space.dimension)[MOST_VARIABLES:]] = False
    return Reach(np.where(moves, radius * 10 ** rng.uniform(*SIZES), 0.0), rng.integers(2, size=space.dimension))


def _prices(problem: Subproblem, solution: Solution) -> Floats:
    """An exact penalty must exceed the multiplier. Where the limits cannot be met, violation comes first."""
    spread = problem.landscape.scale.spread
    if solution.multipliers is None:
        weights = np.zeros(len(spread) + 1)
        np.maximum.at(weights, problem.answer, solution.weights)
        in_levels = 30.0 * weights[1:-1]
    else:
        multipliers = np.bincount(problem.answer, solution.multipliers, minlength=len(spread))[1 : len(spread)]
        in_levels = np.maximum(2 * multipliers, 0.1)
    prices: Floats = in_levels * spread[0] / spread[1:]
    return prices
