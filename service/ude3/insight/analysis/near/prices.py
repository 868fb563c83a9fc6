"""The price of each limit: its Lagrange multiplier.

At an optimum the objective's slopes are a weighted sum of the slopes of the limits that bind. A limit's weight is
the change in the best objective for one unit more of that limit, whichever side it is on and whatever the goal.
"""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.insight.analysis.near.models import NearModels, Unsupported
from ude3.insight.analysis.near.optimum import REACH, Question

TOUCHING = 1e-4  # as a step
FINEST = 1e-4  # of the objective's steepness: no model tells a smaller part of it from nothing
IN_STEPS = "Every variable moves in steps, so the best design changes in jumps and not at a rate."
TANGLED = "It binds together with other limits in a way that cannot be told apart: moving it alone may gain nothing."
VAGUE = "The results near this design are too few, too rough or too noisy to show what it costs."
FAILING = "Simulations fail just beyond this design, where it would get better. That holds it back."
UNSETTLED = "The search has not settled here: the models expect better designs nearby. Give it more trials."


@dataclass(frozen=True)
class Price:
    upper: bool  # which of a quantity's two limits is meant
    binding: bool
    price: float | None = None
    error: float | None = None
    why: str | None = None

    @property
    def is_sharp(self) -> bool:
        """Whether it is clearly not 0."""
        return abs(self.price or 0) > 2 * (self.error or 0)


@dataclass(frozen=True)
class Prices:
    objectives: list[Price]  # of holding each further objective at its value
    constraints: list[Price]
    bounds: dict[int, Price]  # by the variable's column, for those that move
    why: str | None = None  # if no limit that binds has a price


def prices(models: NearModels) -> Prices:
    question = Question.of(models)
    if not len(question.moving):
        raise Unsupported(IN_STEPS)
    still = np.zeros(len(question.moving))
    if not all(np.isfinite(each).all() for each in question.slopes(still)):
        raise Unsupported("A formula is undefined right beside this design.")
    move, steepness = question.solve(), question.steepness
    norms = np.hypot.reduce(question.slopes(move)[1], axis=1)
    before, after = (question.objective_and_room(each)[1] for each in (still, move))
    touches = after.min(axis=0) <= (TOUCHING + 0.01 * abs(move).max()) * norms
    is_level = norms <= 1e-7 * _changes(question)  # no variable that moves has a say in it

    is_upper = after[1] < after[0]
    weights, errors, is_tangled, left = _weigh(question, move, touches & ~is_level)
    is_settled = left < 0.1 * steepness or abs(move).max() < 0.5 * REACH
    why = FAILING if question.runs_into_failures(move) else None if is_settled else UNSETTLED
    is_there = before.min(axis=0) <= 10 * TOUCHING * norms
    is_felt = abs(weights) * norms > 1e-3 * steepness
    is_far = ~is_there & (abs(move).max() > 0.99 * REACH)  # reached only where the models are no longer trusted
    binds = is_there if why else touches & (is_there | is_felt | is_tangled)

    impossible = np.where(_rewards_tightening(question, weights, is_upper), weights, 0)
    weights, errors = weights - impossible, np.hypot(errors, impossible)

    found = []
    for row, upper in enumerate(is_upper.tolist()):
        if why == UNSETTLED or (why and binds[row]):
            found.append(Price(upper, bool(binds[row]), why=why))
        elif not binds[row]:
            found.append(Price(upper, False, 0.0, 0.0))
        elif is_level[row]:
            found.append(Price(upper, True, why="It depends only on variables that move in steps, or on choices."))
        elif is_tangled[row]:
            found.append(Price(upper, True, why=TANGLED))
        elif is_far[row] or not errors[row] < max(0.5 * abs(weights[row]), 0.01 * steepness / norms[row]):
            found.append(Price(upper, True, why=VAGUE))
        else:
            found.append(Price(upper, True, float(weights[row]), float(errors[row])))
    others, bounds = len(models.evidence.problem.signs) - 1, question.answers - 1
    columns = models.columns[question.moving].tolist()
    return Prices(found[:others], found[others:bounds], dict(zip(columns, found[bounds:], strict=True)), why)


def _rewards_tightening(question: Question, weights: Floats, is_upper: Bools) -> Bools:
    """Only an equality can be moved either way for a gain. On another limit, such a weight is the models' error."""
    problem = question.models.evidence.problem
    is_equality = np.zeros(len(weights), dtype=bool)
    is_equality[len(problem.signs) - 1 : question.answers - 1] = [
        each.is_equality for each in problem.definition.constraints
    ]
    return np.asarray(~is_equality & (problem.signs[0] * np.where(is_upper, weights, -weights) > 0))


def _changes(question: Question) -> Floats:
    """A size for each limit's quantity, against which a slope is nothing."""
    values = question.models.evidence.values[:, 1 : question.answers]
    return np.append(np.nan_to_num(np.nanmedian(abs(values - values[0]), axis=0)), np.zeros(len(question.moving)))


def _weigh(question: Question, move: Floats, active: Bools) -> tuple[Floats, Floats, Bools, float]:
    """Each limit's weight and its error; which weights are not unique; and the slope that no limit explains."""
    weights, errors, is_tangled = np.zeros(len(active)), np.zeros(len(active)), np.zeros(len(active), dtype=bool)
    slope, normals = question.slopes(move)
    solver, is_tangled[active] = _solver(normals[active])
    weights[active] = solver @ slope
    left = float(np.hypot.reduce(slope - weights @ normals))

    mixture, directions = np.zeros((1, len(question.origin))), np.zeros((len(solver), len(question.models.sizes)))
    mixture[0, : question.answers], directions[:, question.moving] = np.r_[1, -weights[: question.answers - 1]], solver
    of_slopes = question.models.errors(mixture, directions)[0] if active.any() else 0
    slope, normals = question.slopes(0 * move)
    of_move = (0.3 + 0.7 * abs(move).max() / REACH) * abs(_solver(normals[active])[0] @ slope - weights[active])
    of_balance = max(left, FINEST * question.steepness) * np.hypot.reduce(solver, axis=1)
    errors[active] = np.hypot(np.hypot(of_slopes, of_move), np.hypot(of_balance, 1e-3 * weights[active]))
    return weights, errors, is_tangled, left


def _solver(normals: Floats) -> tuple[Floats, Bools]:
    """From the objective's slopes to the weights, by least squares; and which limits can stand in for each other."""
    norms = np.hypot.reduce(normals, axis=1)[:, None] + 1e-300
    inverse = np.linalg.pinv((normals / norms).T, rtol=1e-3)
    return inverse / norms, np.einsum("ij,ij->i", inverse, normals / norms) < 0.999
