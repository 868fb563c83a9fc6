"""Which of many noisy results is the design to trust. The best single result is mostly the luckiest one."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.noise.beliefs import HOPELESS, SAFE, Beliefs
from ude3.engine.noise.designs import Designs, places
from ude3.engine.noise.regression import Regression, regress
from ude3.engine.region import Region
from ude3.engine.task import Task
from ude3.engine.threads import plain_arithmetic

SCOUTING, SETTLING = 4, 3  # the most regressions about any designs, and then about those that one of them covers
CONFIRMED = 3  # results of a design
DECIDED = 3.0  # errors by which the winner is ahead of a rival


@dataclass(frozen=True)
class Estimate:
    """What is believed of one design. Errors and the probability are NaN while there are too few results."""

    index: int  # of one of its results
    repeats: int  # how many real results it has
    mean: Floats  # of each output
    error: Floats  # of that mean: one standard deviation
    answers: Floats  # at those means
    feasible_probability: float


def trust(task: Task, genes: Floats, outputs: Floats) -> Estimate | None:
    """The best design that is feasible with a chance of 95%, or else the nearest to that. None if no result is usable.

    Genes are as `Space.encode` gives them. A result outside the space, or against a known constraint, teaches and is
    never chosen.
    """
    with plain_arithmetic():
        review = Review.of(task, genes, outputs)
        return review and _estimate(task, review.designs, review.regression)


def estimate(task: Task, genes: Floats, outputs: Floats, index: int) -> Estimate | None:
    """For the design of that result. None if it has no real result."""
    with plain_arithmetic():
        designs = Designs.of(task.space, genes, outputs)
        same = np.flatnonzero((designs.place == places(task.space, genes[[index]])).all(axis=1))
        return _estimate(task, designs, regress(designs, int(same[0])), index) if len(same) else None


@dataclass(frozen=True)
class Review:
    """All designs, as they stand after regressions about the most promising."""

    designs: Designs
    beliefs: Beliefs
    eligible: Bools
    chance: Floats  # of being within the limits, as far as those can be shown to hold
    regression: Regression  # about the winner

    @property
    def winner(self) -> int:
        return int(self.regression.rows[0])

    @property
    def is_exact(self) -> bool:
        """Whether the winner's answers have no error."""
        return not self.beliefs.answer_errors[self.winner].any()

    def rivals(self, task: Task) -> Ints:
        """The designs whose repeats could change the winner, those with the fewest results first."""
        objective, error = self.beliefs.answers[:, 0], self.beliefs.answer_errors[:, 0]
        winner, repeats, chance = self.winner, self.designs.repeats, self.chance
        could_lead = ~(objective - objective[winner] >= DECIDED * np.hypot(error, error[winner]))
        rivals = self.eligible & (could_lead | (chance[winner] < SAFE)) & (chance > HOPELESS)
        rivals[winner] = False
        is_open = HOPELESS < chance[winner] < SAFE or repeats[winner] < CONFIRMED or rivals.any()
        rivals[winner] = is_open
        rows = np.flatnonzero(rivals & (not self.is_exact))
        return rows[np.argsort(repeats[rows], kind="stable")]

    @staticmethod
    def of(task: Task, genes: Floats, outputs: Floats) -> "Review | None":
        """The leader gets a regression of its own, which also corrects its neighbours, until one stays in the lead."""
        designs = Designs.of(task.space, genes, outputs)
        if not len(designs):
            return None
        beliefs = Beliefs.of(task, designs.genes, designs.mean.copy(), np.zeros_like(designs.mean))
        eligible = task.space.inside(designs.genes) & Region(task).allows(designs.genes)
        eligible &= np.isfinite(beliefs.answers).all(axis=1)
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
        return Review(designs, beliefs, eligible, beliefs.chance(task, limits), regressions[leader(remoteness == 0)])


def _estimate(task: Task, designs: Designs, regression: Regression, index: int | None = None) -> Estimate:
    design = designs[regression.rows[:1]]
    belief = Beliefs.of(task, design.genes, regression.mean[:1], regression.error[:1])
    return Estimate(
        int(design.first[0]) if index is None else index,
        int(design.repeats[0]),
        belief.mean[0],
        belief.error[0],
        belief.answers[0],
        float(belief.feasible_probability(task)[0]),
    )
