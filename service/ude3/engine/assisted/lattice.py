"""From an optimum between the values of integer, stepped and listed variables, to a good design on their lattice."""

from collections.abc import Callable

import numpy as np

from ude3.engine.arrays import Bools, Floats
from ude3.engine.assisted.solver import Solution
from ude3.engine.assisted.subproblem import Subproblem, shortfall_of

ROUNDINGS, MOVES = 40, 150  # that are drawn at once
MOST_LOOKED_UP = 60
ROUNDS, ROUNDS_WITH_REALS = 6, 3

IsOpen = Callable[[Floats], Bools]  # which of these points may be proposed


class Lattice:
    """A local search on the landscape, within a box. Each design is judged with its reals solved again."""

    def __init__(self, problem: Subproblem, low: Floats, high: Floats, rng: np.random.Generator) -> None:
        self._problem, self._space, self._rng = problem, problem.landscape.task.space, rng
        self._low, self._high = low, high
        self._stepping = self._space.discrete & (low < high)
        self._reals = ~self._space.discrete & (low < high)

    def search(self, relaxed: Floats, is_open: IsOpen) -> Solution | None:
        genes = self._space.from_unit(relaxed)
        nearest = self._space.snap(genes[None])
        other = self._space.shift(nearest, np.sign(genes - nearest) * self._stepping)
        share = np.nan_to_num((genes - nearest) / (other - nearest))
        candidates = np.vstack([nearest, np.where(self._rng.random((ROUNDINGS, len(genes))) < share, other, nearest)])

        best = guide = self._solve_reals(self._space.to_unit(nearest[0]))
        score = self._score(best) if is_open(best.unit[None])[0] else (np.inf, np.inf)
        tried = [guide.unit]
        for _ in range(ROUNDS_WITH_REALS if self._reals.any() else ROUNDS):
            unit = self._space.to_unit(np.vstack([candidates, self._neighbours(best.unit)]))
            unit = np.where(self._reals, best.unit, unit)
            unit = unit[~(unit[:, None, self._stepping] == np.array(tried)[:, self._stepping]).all(axis=2).any(axis=1)]
            shortfall, objective = self._problem.estimate(unit, best)
            promising = (shortfall < score[0]) | ((shortfall == score[0]) & (objective < score[1]))
            unit = unit[promising][np.lexsort((objective[promising], shortfall[promising]))][:MOST_LOOKED_UP]
            if not len(unit := unit[is_open(unit)]):
                break
            rival = self._solve_reals(unit[0])
            tried.append(rival.unit)
            if (rival_score := self._score(rival)) < score:
                best, score = rival, rival_score
        return best if score[0] < np.inf else None

    def _neighbours(self, unit: Floats) -> Floats:
        """The genes one value away along each variable, and along a few at once, as far as the box goes."""
        count, rng = int(self._stepping.sum()), self._rng
        several = rng.random((MOVES, count)).argsort(axis=1) < rng.integers(2, 5, (MOVES, 1))
        moves = np.zeros((2 * count + MOVES, len(unit)))
        moves[:, self._stepping] = np.vstack(
            [np.eye(count), -np.eye(count), several * rng.choice([-2, -1, -1, -1, 1, 1, 1, 2], several.shape)]
        )
        return self._space.shift(self._space.from_unit(unit)[None], moves)

    def _solve_reals(self, unit: Floats) -> Solution:
        return self._problem.solve(
            unit, np.where(self._reals, self._low, unit), np.where(self._reals, self._high, unit)
        )

    def _score(self, solution: Solution) -> tuple[float, float]:
        objective, slack = self._problem.assess(solution.unit[None])
        return float(shortfall_of(slack)[0]), float(objective[0])
