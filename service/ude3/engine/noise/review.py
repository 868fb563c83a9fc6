"""How all designs stand, once the luck has been taken out of the most promising."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.noise.beliefs import HOPELESS, SAFE, Beliefs
from ude3.engine.noise.designs import Designs
from ude3.engine.noise.regression import Regression, regress
from ude3.engine.region import Region
from ude3.engine.task import Task

SCOUTING, SETTLING = 4, 3  # the most regressions about any designs, and then about those that one of them covers
CONFIRMED, TIED = 3, 30  # results of a design: the fewest for a winner, and the most that go to a close race
RIVALS = 3
CLEAR = 3.0  # standard deviations that chance does not explain


@dataclass(frozen=True)
class Review:
    task: Task
    designs: Designs
    beliefs: Beliefs
    eligible: Bools
    chance: Floats  # of being within the limits, as far as those can be shown to hold
    regression: Regression  # about the winner

    @classmethod
    def of(cls, task: Task, genes: Floats, outputs: Floats) -> Self | None:
        """The leader gets a regression of its own, which also corrects its neighbours, until one stays in the lead."""
        designs = Designs.of(task.space, genes, outputs)
        if not len(designs):
            return None
        beliefs = Beliefs.of(task, designs.genes, designs.mean.copy(), np.zeros_like(designs.mean))
        eligible = Region(task).contains(designs.genes) & np.isfinite(beliefs.answers).all(axis=1)
        if not eligible.any():
            return None

        regressions: dict[int, Regression] = {}
        limits = task.limits
        remoteness = np.full(len(designs), np.inf)  # its place among the neighbours, in the regression that it is from

        def leader(among: Bools) -> int:
            rows = np.flatnonzero(among)
            return int(rows[beliefs[rows].order(task, designs.repeats[rows], limits)[0]])

        def believe(rows: Ints, mean: Floats, error: Floats) -> None:
            beliefs[rows] = Beliefs.of(task, designs.genes[rows], mean, error)

        for turn in range(SCOUTING + SETTLING):
            centre = leader(eligible if turn < SCOUTING else eligible & (remoteness < np.inf))
            if centre in regressions:
                break
            regressions[centre] = regression = regress(designs, centre)
            if not turn:
                believe(np.arange(len(designs)), designs.mean, regression.noise / np.sqrt(designs.repeats[:, None]))
            nearer = np.flatnonzero(np.arange(len(regression.rows)) < remoteness[regression.rows])
            remoteness[regression.rows[nearer]] = nearer
            believe(regression.rows[nearer], regression.mean[nearer], regression.error[nearer])
            limits = beliefs[remoteness < np.inf].provable_limits(task)
        return cls(task, designs, beliefs, eligible, beliefs.chance(task, limits), regressions[leader(remoteness == 0)])

    @property
    def winner(self) -> int:
        return int(self.regression.rows[0])

    @property
    def noise(self) -> Floats:
        """The standard deviation of each answer, in one result of the winner."""
        regression, genes = self.regression, self.designs.genes[[self.winner]]
        noise: Floats = Beliefs.of(self.task, genes, regression.mean[:1], regression.noise[None]).answer_errors[0]
        return noise

    @property
    def repeats_tell(self) -> bool:
        """Not if the answers are exact, nor if the winner is past a limit by more than noise explains."""
        noise, excess = self.noise, self.task.limits.excess(self.beliefs.answers[self.winner, 1:])
        return bool(noise.any() and not (excess > CLEAR * noise[1:]).any())

    def has_gained(self, since: int) -> bool:
        """Whether the results from that index on found a design that is better by far more than the noise."""
        plausible, objective = self.eligible & (self.chance > HOPELESS), self.beliefs.answers[:, 0]
        before = objective[plausible & (self.designs.first < since)].min(initial=np.inf)
        return bool(objective[self.winner] < before - 2 * CLEAR * self.noise[0])

    def contenders(self) -> Ints:
        """The winner and its closest rivals, those with the fewest results first. None once the race is decided."""
        objective, error = self.beliefs.answers[:, 0], self.beliefs.answer_errors[:, 0]
        winner, repeats, chance = self.winner, self.designs.repeats, self.chance
        is_behind = (objective - objective[winner] >= CLEAR * np.hypot(error, error[winner])) & (chance[winner] >= SAFE)
        rivals = np.flatnonzero(self.eligible & ~is_behind & (chance > HOPELESS) & (repeats < TIED))
        rivals = rivals[rivals != winner]
        rows = np.append(rivals[np.argsort((objective - CLEAR * error)[rivals])[:RIVALS]], winner)
        in_doubt = repeats[winner] < (TIED if chance[winner] < SAFE else CONFIRMED)
        return rows[np.argsort(repeats[rows], kind="stable")] if len(rivals) or in_doubt else rivals
