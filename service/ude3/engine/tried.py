"""Which designs have been tried, in bounded memory."""

from dataclasses import dataclass, field

import numpy as np

from ude3.engine.arrays import Bools, Floats, Ints
from ude3.engine.region import Region
from ude3.engine.state import constant

MOST_DESIGNS = 200_000  # past this, half of them are forgotten


@dataclass
class Tried:
    region: Region = constant()
    fingerprints: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int64))  # sorted

    def __len__(self) -> int:
        return len(self.fingerprints)

    @property
    def is_everything(self) -> bool:
        return len(self) > 0 and len(self) >= self.region.size

    def are_new(self, genes: Floats) -> Bools:
        """Which designs have not been tried, and are not repeated earlier among these."""
        prints = self.region.fingerprints(genes)
        is_first = np.zeros(len(prints), dtype=bool)
        is_first[np.unique(prints, return_index=True)[1]] = True
        unknown: Bools = self.fingerprints.searchsorted(prints) == self.fingerprints.searchsorted(prints, "right")
        return is_first & unknown

    def add(self, genes: Floats) -> None:
        """Designs that the region allows."""
        prints = np.sort(self.region.fingerprints(genes[self.are_new(genes)]))
        self.fingerprints = np.insert(self.fingerprints, self.fingerprints.searchsorted(prints), prints)
        if len(self) > MOST_DESIGNS:
            self.fingerprints = self.fingerprints[::2]

    def forget(self, genes: Floats) -> None:
        self.fingerprints = np.setdiff1d(self.fingerprints, self.region.fingerprints(genes))

    def add_foreign(self, genes: Floats) -> None:
        """Any designs. Those outside the region do not count towards using it up."""
        self.add(genes[self.region.contains(genes)])
