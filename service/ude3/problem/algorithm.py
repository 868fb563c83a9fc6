"""How a problem is to be searched."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ude3.problem import limits
from ude3.problem.validation import WHOLE, Budget, Count, Number, Strict

Share = Annotated[Number, Field(ge=0, le=1)]


class Algorithm(Strict):
    """A preset, and any of its parameters that should differ."""

    preset: Literal["auto", "paper", "assisted"] = "auto"
    population: Annotated[int, Field(strict=True, ge=4, le=limits.POPULATION), WHOLE] | None = None
    top_fraction: Share | None = None
    learning_period: Count | None = None
    stagnation_generations: Count | None = None
    stagnation_proportion: Share | None = None
    epsilon_exponent_cap: Annotated[Number, Field(gt=0)] | None = None
    memory_size: Count | None = None
    pbest_fraction: Share | None = None
    crossover: Literal["binomial", "exponential"] | None = None
    batch: Annotated[Count, Field(le=1_000)] | None = Field(None, description="Assisted: trials in a proposal")
    candidates: Annotated[Count, Field(le=1_000)] | None = Field(None, description="Assisted: drawn for a trial")
    model_share: Share | None = Field(None, description="Assisted: the share of trials that are model steps")
    model_horizon: Budget | None = Field(None, description="Assisted: past this many trials, fewer use a model")

    @property
    def assisted_only(self) -> list[str]:
        return [
            name for name in ("batch", "candidates", "model_share", "model_horizon") if getattr(self, name) is not None
        ]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.preset == "paper" and self.assisted_only:
            raise ValueError(f"{self.assisted_only[0]} belongs to the assisted preset; choose that, or leave it out")
        return self
