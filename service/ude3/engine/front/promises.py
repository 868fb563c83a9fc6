"""What the models promised of each running trial, and how well each kind of trial has kept its promises."""

from dataclasses import dataclass, field

import numpy as np

from ude3.engine.arrays import Floats, Ints, Table

KINDS = NEAR, FAR, END, MENDED, BRED, VARIED = range(6)
SOURCES = STEPS, BREEDING, VARYING = range(3)
SOURCE_OF_KIND = (STEPS, STEPS, STEPS, STEPS, BREEDING, VARYING)

TRUST_KEPT = 0.85  # by a kind, with each new result of that kind
RECORD_KEPT = 0.97  # by every source, with any new result
LEAST_TRUST, LEAST_SHARE = 0.03, 0.08
GREED = 2.0  # a source that gains twice as much gets 2 to this power times the trials


@dataclass
class Candidates(Table):
    """Designs, with what the models predict for them."""

    genes: Floats
    objectives: Floats
    violation: Floats  # infinite if the trial is expected to fail
    chance: Floats  # of being feasible
    kind: Ints
    gain: Floats  # in volume, when it was last assessed
    serial: Ints  # once it is a trial, its `descent`

    @classmethod
    def none(cls, dimension: int, objectives: int) -> "Candidates":
        reals, wholes = np.empty(0), np.empty(0, dtype=np.int64)
        return cls(np.empty((0, dimension)), np.empty((0, objectives)), reals, reals, wholes, reals, wholes)


@dataclass
class Promises:
    running: Candidates
    trust: Floats = field(default_factory=lambda: np.ones(len(KINDS)))  # the share of a promised gain that comes true
    gained: Floats = field(default_factory=lambda: np.zeros(len(SOURCES)))  # lately, by each source
    tries: Floats = field(default_factory=lambda: np.zeros(len(SOURCES)))
    made: int = 0

    def make(self, chosen: Candidates) -> int:
        """Records one candidate as running, and returns its serial."""
        self.made += 1
        chosen.serial[:] = self.made
        self.running = self.running.join(chosen)
        return self.made

    def settle(self, serials: Ints, gains: Floats) -> None:
        """Takes in the volume that each trial really added."""
        for result, row in np.argwhere(serials[:, None] == self.running.serial).tolist():
            kind, promised, gain = self.running.kind[row], self.running.gain[row], min(gains[result], 1.0)
            if promised > 0:
                kept = max(min(gain / promised, 1), LEAST_TRUST)
                self.trust[kind] = TRUST_KEPT * self.trust[kind] + (1 - TRUST_KEPT) * kept
            is_source = np.equal(SOURCES, SOURCE_OF_KIND[kind])
            self.gained = RECORD_KEPT * self.gained + is_source * np.sqrt(gain)  # so that no one result decides
            self.tries = RECORD_KEPT * self.tries + is_source

    def keep_only(self, serials: Ints) -> None:
        self.running = self.running[np.isin(self.running.serial, serials)]

    def shares(self, model_share: float) -> Floats:
        """Of the trials, for each source. They start as the setting says, and follow what each has lately gained."""
        given = np.array([model_share, (1 - model_share) / 2, (1 - model_share) / 2])
        if self.gained.sum() < 1e-30:
            return given
        yields = (self.gained + self.gained.sum() / self.tries.sum()) / (self.tries + 1)
        earned = given * yields**GREED
        shares: Floats = np.maximum(earned / earned.sum(), np.minimum(given, LEAST_SHARE))
        return shares / float(shares.sum())
