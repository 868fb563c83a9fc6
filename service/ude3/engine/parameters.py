"""The search's settings, with the paper's values as defaults."""

from dataclasses import dataclass
from typing import Literal

Crossover = Literal["binomial", "exponential"]


@dataclass(frozen=True)
class Parameters:
    population: int = 100  # NP
    top_fraction: float = 0.25  # T / NP
    learning_period: int = 25  # Lp
    stagnation_generations: int = 35  # SG
    stagnation_proportion: float = 0.5  # SProp
    epsilon_exponent_cap: float = 33.0  # the cap on cp
    memory_size: int = 5
    pbest_fraction: float = 0.1
    crossover: Crossover = "binomial"


def paper_parameters(dimension: int) -> Parameters:
    return Parameters(crossover="binomial" if dimension < 100 else "exponential")  # V-B
