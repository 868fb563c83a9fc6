"""A model step: the landscape's own constrained optimum within a box."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.engine.assisted.landscape import Landscape
from ude3.engine.assisted.lattice import IsOpen, Lattice
from ude3.engine.assisted.solver import Solution
from ude3.engine.assisted.subproblem import Subproblem

MOST_VARIABLES = 50  # that one step moves: SLSQP's time is cubic in them
PROBE = 0.5
SHAPE = 0.5
SIZES = -0.7, 0.3
MARGINS = -1.3, 0.4


@dataclass(frozen=True)
class Reach:
    """How far a step may go along each variable."""

    marks: Floats  # by the ruler; 0 for a variable that stays
    values: Ints  # but a discrete one at least so many values


@dataclass(frozen=True)
class Step:
    unit: Floats  # on the lattice; known constraints hold only as nearly as the solver met them
    reach: Floats  # the box's half-widths
    stride: float  # the radius that it used
    prices: Floats  # for `Descents.reprice`


def model_step(landscape: Landscape, radius: float, rng: np.random.Generator, is_open: IsOpen) -> Step | None:
    """The box's size and the margin inside the limits are drawn, so that steps made together differ.

    The choices stay those of the centre. None if the lattice has no open design nearby.
    """
    problem, reach = draw_subproblem(landscape, rng), draw_reach(landscape, radius, rng)
    low, high = box_around(landscape, landscape.centre, reach)
    solution: Solution | None = problem.solve(landscape.centre, low, high)
    if solution and (landscape.task.space.discrete & (low < high)).any():
        solution = Lattice(problem, low, high, rng).search(solution.unit, is_open)
    if solution is None or not np.isfinite(solution.unit).all():
        return None
    move = np.abs(np.diff(landscape.ruler.marks(np.array([landscape.centre, solution.unit])), axis=0))[0]
    used = min(np.nan_to_num(move / reach.marks).max(), 1) * reach.marks.max()
    return Step(solution.unit, (high - low) / 2, used, _prices(problem, solution))


def landing(landscape: Landscape, radius: float, excess: Floats, rng: np.random.Generator) -> Floats:
    """The shortest move of the reals that takes a centre with this excess inside its limits.

    A descent follows a curved limit on its outside. A short move is predicted well, so this banks its gains.
    """
    space = landscape.task.space
    margin = 10 ** rng.uniform(-1, 0) * np.maximum(landscape.error[1:], excess) + 1e-9 * landscape.scale.spread[1:]
    reach = Reach(2 * radius * ~space.discrete, np.zeros(space.dimension, dtype=np.int64))
    return Subproblem(landscape, margin).restore(landscape.centre, *box_around(landscape, landscape.centre, reach))


def probe(landscape: Landscape, radius: float, others: Floats, rng: np.random.Generator) -> Floats:
    """A point beside the centre, in a direction that the nearby points say least about."""
    ruler, space = landscape.ruler, landscape.task.space
    marks = ruler.marks(np.vstack([landscape.centre, landscape.unit, others]))
    offsets = (marks - marks[0])[:, ~space.discrete] / radius
    offsets /= 0.1 + np.square(offsets).sum(axis=1, keepdims=True)
    direction = np.linalg.solve(
        offsets.T @ offsets + 1e-6 * np.eye(offsets.shape[1]), rng.standard_normal(offsets.shape[1])
    )
    move = np.zeros(space.dimension)
    move[~space.discrete] = PROBE * radius * direction / np.linalg.norm(direction)
    ends = (marks[0] + [move, -move]).clip(0, 1)
    return ruler.unit(ends)[np.square(ends - marks[0]).sum(axis=1).argmax()]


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


def draw_reach(landscape: Landscape, radius: float, rng: np.random.Generator) -> Reach:
    """Shorter along the variables that the results around have varied less."""
    space, marks = landscape.task.space, landscape.ruler.marks(np.vstack([landscape.centre, landscape.unit]))
    extent = np.abs(marks - marks[0]).max(axis=0) * ~space.unordered
    shape = np.maximum(extent / max(extent.max(), 1e-300), 1e-3) ** SHAPE * ~space.unordered
    shape[rng.permutation(space.dimension)[MOST_VARIABLES:]] = 0
    return Reach(radius * 10 ** rng.uniform(*SIZES) * shape, rng.integers(2, size=space.dimension))


def _prices(problem: Subproblem, solution: Solution) -> Floats:
    """An exact penalty must exceed the multiplier. Where the limits cannot be met, violation comes first."""
    spread = problem.landscape.scale.spread
    if solution.multipliers is None:
        weights = np.zeros(len(spread) + 1)
        np.maximum.at(weights, problem.answer, solution.weights)
        return 30.0 * weights[1:-1] * spread[0] / spread[1:]
    multipliers = np.bincount(problem.answer, solution.multipliers, minlength=len(spread))[1 : len(spread)]
    return np.maximum(2 * multipliers, 0.1) * spread[0] / spread[1:]
