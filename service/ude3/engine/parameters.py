"""The search's settings, with the paper's values as defaults."""

import math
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


@dataclass(frozen=True)
class AssistedParameters(Parameters):
    batch: int = 8
    candidates: int = 30  # drawn for each screened trial
    model_share: float = 0.75  # of the trials, the rest being screened
    model_horizon: int = 5_000  # past this many trials, a falling share of them use a model


def assisted_parameters(dimension: int, budget: int) -> AssistedParameters:
    return AssistedParameters(
        population=min(max(round(math.sqrt(budget * dimension) / 4), 12, dimension + 2), 100),
        crossover=paper_parameters(dimension).crossover,
        batch=min(max(budget // 600, 8), 150),
    )


def paper_parameters(dimension: int) -> Parameters:
    return Parameters(crossover="binomial" if dimension < 100 else "exponential")  # V-B
