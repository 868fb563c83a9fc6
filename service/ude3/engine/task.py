"""What a search is asked to solve, in numbers alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.engine.order import Limits
from ude3.engine.space import Space

GRAIN = 2.0**-27  # of a variable's range


@dataclass(frozen=True)
class Task:
    """A simulation gives a design's *outputs*. Its *answers* are the objectives, minimized, then the constraints.

    Without `formulas` the outputs are the answers. A failed trial's outputs are all NaN.
    """

    space: Space
    limits: Limits  # on the constraints
    outputs: int  # at least 1
    objectives: int = 1
    worst: tuple[float, ...] = ()  # with several objectives: for each, the value past which a design is of no interest
    # From designs in the user's units, and their outputs, to their answers. NaN where a formula is undefined.
    formulas: Callable[[Floats, Floats], Floats] | None = None
    known: tuple[int, ...] = ()  # the constraints whose answers depend on the design alone, and must never be broken
    noisy: bool = False
    havens: Floats | None = None  # designs in the user's units that the known constraints allow

    def answers(self, genes: Floats, outputs: Floats) -> Floats:
        """For the designs that these genes are handed out as."""
        return self.formulas(self.space.decode(genes), outputs) if self.formulas else outputs

    def fingerprints(self, genes: Floats) -> Ints:
        """Two repairs onto one point of a known constraint differ in their last digits, and count as one design."""
        if self.known:
            space = self.space
            genes = np.where(space.discrete, genes, space.from_unit(np.rint(space.to_unit(genes) / GRAIN) * GRAIN))
        return self.space.fingerprints(genes)
