"""The stagnation strategy (V-I): good trials that replaced nobody take the place of stuck members."""

from dataclasses import dataclass

import numpy as np

from ude3.engine.arrays import Bools, Ints, Points
from ude3.engine.order import feasibility_order
from ude3.engine.parameters import Parameters


@dataclass
class Stagnation:
    idle: Ints  # for each member, the generations since it last improved
    archive: Points

    def record(self, slots: Ints, improved: Bools, discarded: Points) -> None:
        self.idle[slots] = np.where(improved, 0, self.idle[slots] + 1)
        candidates = self.archive.join(discarded)
        self.archive = candidates[feasibility_order(candidates)[: len(self.idle)]]

    def stagnant(self, parameters: Parameters) -> Bools:
        return self.idle >= parameters.stagnation_generations

    def replace_stagnant(self, members: Points, parameters: Parameters, rng: np.random.Generator) -> None:
        stagnant = self.stagnant(parameters)
        if stagnant.sum() > parameters.stagnation_proportion * len(members) and len(self.archive):
            order = feasibility_order(members)
            worst = order[stagnant[order]][-1]
            members[worst] = self.archive[rng.integers(len(self.archive))]
            self.idle[worst] = 0
