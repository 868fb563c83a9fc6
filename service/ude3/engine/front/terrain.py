"""The results and their models, as one proposal sees them."""

from functools import cached_property

import numpy as np
from moocore import is_nondominated
from scipy.special import ndtr

from ude3.engine.arrays import Floats, Ints
from ude3.engine.assisted.history import History
from ude3.engine.assisted.landscape import Landscape, survey
from ude3.engine.front.outlook import Outlook
from ude3.engine.front.pool import Pool
from ude3.engine.front.promises import Candidates
from ude3.engine.front.ranking import LARGEST_OBJECTIVE, extent_of

SURVEY_RADIUS = 0.3
ON_THE_LIMIT = 1e-6  # a predicted violation below this is the solver's own inexactness
LEAST_CHANCE = 0.1  # a trial that just misses a limit can be mended, so it is worth something


class Terrain:
    """A *row* is one of the results that may be on the front: it did not fail, and lies in the present space."""

    def __init__(self, history: History, pool: Pool, worst: Floats) -> None:
        self._history, self._pool, self.task, self.worst = history, pool, pool.task, worst
        results = history.results[history.results.alive & history.results.inside]
        self.unit, self.violation = results.unit, pool.violation(results.answers)
        self.objectives = results.answers[:, : self.task.objectives].clip(-LARGEST_OBJECTIVE, LARGEST_OBJECTIVE)
        self._landscapes: dict[bytes, Landscape | None] = {}

    @cached_property
    def leaders(self) -> Ints:
        """The rows on the front."""
        rows = np.flatnonzero((self.violation == 0) & (self.objectives <= self.worst).all(axis=1))
        return rows[is_nondominated(self.objectives[rows])] if len(rows) > 1 else rows

    def outlook(self) -> Outlook:
        usual = np.quantile(self.objectives, [0.1, 0.9], axis=0) if len(self.objectives) else self.objectives
        return Outlook(self.objectives[self.leaders], self.worst, spread=extent_of(usual))

    def survey(self, centre: Floats) -> Landscape | None:
        if (key := centre.tobytes()) not in self._landscapes:
            self._landscapes[key] = survey(self._history, centre, SURVEY_RADIUS)
        return self._landscapes[key]

    def assess(self, landscape: Landscape, genes: Floats, kind: int) -> Candidates:
        unit, count = self.task.space.to_unit(genes), self.task.objectives
        answers = landscape.predict(unit)
        fails = ~np.isfinite(answers).all(axis=1)
        if landscape.hazard:
            fails |= landscape.hazard.predict(unit)[:, 0] > 1e-3
        violation = np.where(fails, np.inf, self._pool.violation(answers))
        violation[violation < ON_THE_LIMIT] = 0
        chance = np.fmax(self._chance(landscape, unit, answers[:, count:]), LEAST_CHANCE) * (violation == 0)
        objectives = answers[:, :count].clip(-LARGEST_OBJECTIVE, LARGEST_OBJECTIVE)
        kinds = np.full(len(genes), kind)
        return Candidates(genes, objectives, violation, chance, kinds, gain=0 * chance, serial=0 * kinds)

    def clearance(self, unit: Floats, others: Floats | None = None) -> Floats:
        """Each point's distance from the nearest of the others, by default from any result."""
        others = self._history.results.unit if others is None else others
        nearest: Floats = self._history.ruler.distances(unit, others).min(axis=1, initial=np.inf)
        return nearest

    def _chance(self, landscape: Landscape, unit: Floats, constraints: Floats) -> Floats:
        """A model's error was measured about as far from a result as they are from each other, and grows with that."""
        limits, values = self.task.limits, constraints - self.task.limits.target
        spacing = self.clearance(landscape.unit[:4], landscape.centre[None]).max()
        doubt = np.minimum(self.clearance(unit, landscape.unit) / max(spacing, 1e-12), 3)[:, None]
        error = doubt * landscape.error[self.task.objectives :]
        holds = ndtr((limits.high - values) / error) - ndtr((limits.low - values) / error)
        chance: Floats = np.where(error > ON_THE_LIMIT * self._pool.scale, holds, 1).prod(axis=1)
        return chance
