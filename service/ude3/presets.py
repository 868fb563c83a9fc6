"""From a preset's name to a search."""

import secrets
from dataclasses import asdict

import numpy as np

from ude3.definition import Algorithm, Definition
from ude3.engine.parameters import Parameters, paper_parameters
from ude3.engine.search import PaperSearch, Search
from ude3.problem import Problem


def resolve(definition: Definition) -> Definition:
    """Settles all that was left open, so that a later release's defaults cannot change a stored session."""
    dimension = Problem(definition).space.dimension
    chosen = definition.algorithm.model_dump(exclude_none=True)
    algorithm = Algorithm(**asdict(paper_parameters(dimension)) | chosen | {"preset": "paper"})
    seed = secrets.randbelow(2**31) if definition.seed is None else definition.seed
    return definition.model_copy(update={"algorithm": algorithm, "seed": seed})


def build_search(problem: Problem) -> Search:
    """A fresh search for a resolved definition."""
    rng = np.random.Generator(np.random.PCG64(problem.definition.seed))
    settings = problem.definition.algorithm.model_dump(exclude_none=True, exclude={"preset"})
    return PaperSearch(problem.space, problem.limits, Parameters(**settings), rng)
