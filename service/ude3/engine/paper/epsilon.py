"""The ε level (V-E): how much violation the search overlooks, falling to none at half the budget."""

import math
from dataclasses import dataclass

LAMBDA = 6.0
CUTOFF = 0.5  # the paper's p


@dataclass
class EpsilonLevel:
    initial: float = 0.0  # ε₀
    exponent: float = 1.0  # cp
    level: float = 0.0

    def start(self, initial: float, cap: float, base: float = math.e) -> None:
        """Equation 5. Its logarithm is the natural one unless `base` says otherwise."""
        exponent = -(math.log(initial, base) + LAMBDA) / math.log(1 - CUTOFF, base) if initial > 0 else 1.0
        self.initial = self.level = initial
        self.exponent = min(max(exponent, 1.0), cap)

    def advance(self, spent: float) -> None:
        """`spent` is the share of the budget used. Extending the budget lowers it, but never raises ε."""
        self.level = min(self.level, self.initial * (1 - spent) ** self.exponent if spent <= CUTOFF else 0.0)
