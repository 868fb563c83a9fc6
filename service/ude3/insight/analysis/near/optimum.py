"""The optimum of the local models. A search stops a little short of the true one, and so a little inside its limits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from ude3.engine.arrays import Floats, Ints
from ude3.insight.analysis.near.models import NearModels
from ude3.insight.room import margins

REACH = 0.15  # the longest step along one variable
FINE = 0.01  # a variable whose steps are shorter than this moves like a real number; any other is held


@dataclass(frozen=True)
class Question:
    """Make the first objective its best, with every *limit* kept.

    The limits are those on the other objectives, which may not get worse; then the constraints; then the bounds of
    the variables that move.
    """

    models: NearModels
    moving: Ints  # the entries of a step
    origin: Floats  # the quantities at the design

    @classmethod
    def of(cls, models: NearModels) -> "Question":
        variables = [models.evidence.problem.definition.variables[column] for column in models.columns]
        gaps = [
            np.diff(sorted(each.values)).max(initial=0) if each.values else each.step or each.integer
            for each in variables
        ]
        moves = (np.array(gaps) <= FINE * models.sizes) & (models.lowest < models.highest)
        return cls(models, np.flatnonzero(moves), models.values(np.zeros((1, len(variables))))[0])

    @property
    def answers(self) -> int:
        problem = self.models.evidence.problem
        return len(problem.signs) + len(problem.constraint_names)

    def objective_and_room(self, move: Floats) -> tuple[float, Floats]:
        """The room is (2, limits): above each lower limit, and below each upper one."""
        problem, values = self.models.evidence.problem, self.models.values(self._step(move)[None])[0]
        count = len(problem.signs)
        gained = (values - self.origin)[1:count]
        others = np.where([problem.signs[1:] < 0, problem.signs[1:] > 0], [gained, -gained], np.inf)
        ends = [move - self.models.lowest[self.moving], self.models.highest[self.moving] - move]
        bounds = ends * self.models.sizes[self.moving]
        return float(values[0]), np.hstack([others, margins(problem, values[count : self.answers]), bounds])

    def slopes(self, move: Floats) -> tuple[Floats, Floats]:
        """Of the objective, and of each limit's quantity."""
        slopes = self.models.slopes(self._step(move))[: self.answers, self.moving]
        return slopes[0], np.vstack([slopes[1:], np.diag(self.models.sizes[self.moving])])

    @cached_property
    def steepness(self) -> float:
        """Of the objective around the design. Unlike its slope, this is not 0 at the bottom of a bowl."""
        steps = REACH * np.eye(len(self.models.sizes))[self.moving]
        changes = abs(self.models.values(np.vstack([steps, -steps]))[:, 0] - self.origin[0]).reshape(2, -1)
        return float(np.hypot.reduce(np.nan_to_num(np.fmin(*changes)))) / REACH + 1e-300

    def solve(self) -> Floats:
        """The move to the optimum within reach; none if it cannot be found."""
        still, sign = np.zeros(len(self.moving)), self.models.evidence.problem.signs[0]
        norms, steepness = np.hypot.reduce(self.slopes(still)[1], axis=1), self.steepness
        distances = self.objective_and_room(still)[1] / norms
        sides, rows = np.nonzero((abs(distances) < REACH * len(still) ** 0.5)[:, : self.answers - 1])
        ways, reach = (1 - 2 * sides) / norms[rows], np.array([self.models.lowest, self.models.highest])

        def cost(move: Floats) -> tuple[float, Floats]:
            gain, slopes = self.objective_and_room(move)[0] - self.origin[0], self.slopes(move)[0]
            # The small bowl keeps the move from wandering along a level valley.
            return sign * gain / steepness + 0.005 * move @ move, sign * slopes / steepness + 0.01 * move

        def room(move: Floats) -> Floats:
            return np.asarray(self.objective_and_room(move)[1][sides, rows] / norms[rows])

        limits = {"type": "ineq", "fun": room, "jac": lambda move: self.slopes(move)[1][rows] * ways[:, None]}
        found = minimize(  # type: ignore[call-overload]
            cost,
            still,
            jac=True,
            method="SLSQP",
            bounds=reach[:, self.moving].clip(-REACH, REACH).T,
            constraints=[limits] if len(rows) else [],
            options={"maxiter": int(np.clip(1200 // len(still), 8, 40)), "ftol": 1e-10},
        )
        is_sound = np.isfinite(found.fun) and room(found.x).min(initial=0) > -1e-4
        return np.asarray(found.x) if is_sound else still

    def runs_into_failures(self, move: Floats) -> bool:
        """Whether simulations fail along the move, which the models cannot know."""
        designs = self.models.designs(np.outer([0.25, 0.5, 1], self._step(move)))
        return bool(abs(move).max() > 0.005 and self.models.evidence.fails_near(designs).sum() >= 2)

    def _step(self, move: Floats) -> Floats:
        step = np.zeros(len(self.models.sizes))
        step[self.moving] = move
        return step
