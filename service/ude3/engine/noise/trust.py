"""Which of many noisy results is the design to trust. The best single result is mostly the luckiest one."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats
from ude3.engine.noise.beliefs import Beliefs
from ude3.engine.noise.designs import Designs, places
from ude3.engine.noise.regression import Regression, regress
from ude3.engine.noise.review import Review
from ude3.engine.task import Task
from ude3.engine.threads import plain_arithmetic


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
        return _estimate(task, review.designs, review.regression) if review else None


def estimate(task: Task, genes: Floats, outputs: Floats, index: int) -> Estimate | None:
    """For the design of that result. None if it has no real result."""
    with plain_arithmetic():
        designs = Designs.of(task.space, genes, outputs)
        same = np.flatnonzero((designs.place == places(task.space, genes[[index]])).all(axis=1))
        return _estimate(task, designs, regress(designs, int(same[0])), index) if len(same) else None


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
