"""Scales on which an output may be simpler than it is as told: a stress that spans decades is, in its logarithm."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ude3.engine.arrays import Floats, Ints

Kind = Literal["plain", "log", "tails"]


@dataclass(frozen=True)
class Warp:
    """The function of `kind`, applied to `(value - origin) / unit`. There is an origin and a unit for each output."""

    kind: Kind
    origin: Floats
    unit: Floats

    def __getitem__(self, columns: Ints) -> "Warp":
        return Warp(self.kind, self.origin[columns], self.unit[columns])

    def forward(self, values: Floats) -> Floats:
        """NaN where it does not apply."""
        scaled = (values - self.origin) / self.unit
        return scaled if self.kind == "plain" else np.log(scaled) if self.kind == "log" else np.arcsinh(scaled)

    def back(self, warped: Floats) -> Floats:
        scaled = warped if self.kind == "plain" else np.exp(warped) if self.kind == "log" else np.sinh(warped)
        return self.origin + self.unit * scaled

    def log_stretch(self, values: Floats) -> Floats:
        """The logarithm of the Jacobian, which makes likelihoods on different scales comparable."""
        scaled = (values - self.origin) / self.unit
        inverse = (
            np.ones_like(scaled) if self.kind == "plain" else scaled if self.kind == "log" else np.hypot(1, scaled)
        )
        return np.asarray(-np.log(inverse * abs(self.unit)))


def candidates(values: Floats) -> list[Warp]:
    """For columns that are not constant."""
    middle = np.median(values, axis=0)
    away = abs(values - middle)
    typical = np.maximum(np.quantile(away, 0.6, axis=0), 1e-6 * away.max(axis=0))
    side = np.where(values.max(axis=0) - middle > middle - values.min(axis=0), 1.0, -1.0)
    return [
        Warp("plain", middle, away.max(axis=0)),
        Warp("log", 0 * middle, middle),
        Warp("log", -side, side),  # for limits written as stress / allowed - 1, or as 1 - load / needed
        Warp("tails", middle, typical),
    ]
