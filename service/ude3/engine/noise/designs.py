"""Results gathered by design."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ude3.engine.arrays import Floats, Ints, Table
from ude3.engine.space import Space

LARGEST_OUTPUT = 1e100  # so that sums of squares stay finite


@dataclass
class Designs(Table):
    """A row for each design that has a real result, in the order of their first results."""

    first: Ints  # the index of its first real result
    genes: Floats
    place: Floats  # to measure distances between
    repeats: Ints  # its real results
    mean: Floats  # a column for each output
    scatter: Floats  # the sum of squares about that mean

    @classmethod
    def of(cls, space: Space, genes: Floats, outputs: Floats) -> Self:
        real = np.flatnonzero(np.isfinite(outputs).all(axis=1) & np.isfinite(genes).all(axis=1))
        genes, outputs = genes[real], outputs[real].clip(-LARGEST_OUTPUT, LARGEST_OUTPUT)
        place = places(space, genes)
        seen: dict[bytes, int] = {}
        group = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in place], dtype=np.int64)
        _, first, repeats = np.unique(group, return_index=True, return_counts=True)
        # Offsets from the first result are exactly 0 where repeats agree.
        offsets, shift, scatter = outputs - outputs[first][group], *np.zeros((2, len(first), outputs.shape[1]))
        np.add.at(shift, group, offsets / repeats[group, None])
        np.add.at(scatter, group, (offsets - shift[group]) ** 2)
        return cls(real[first], genes[first], place[first], repeats, outputs[first] + shift, scatter)

    def distances(self, place: Floats) -> Floats:
        distances: Floats = np.linalg.norm(self.place - place, axis=1)
        return distances


def places(space: Space, genes: Floats) -> Floats:
    """Equal for the genes of one design, even after a round trip through the user's units."""
    return space.coordinates(genes).round(12) + 0.0
