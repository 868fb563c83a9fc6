"""From a preset's name to a search."""

import secrets
from dataclasses import asdict

import numpy as np

from ude3.engine.answering import AnsweringSearch
from ude3.engine.ledger import Ledger, Results, Terms
from ude3.engine.paper.search import PaperSearch
from ude3.engine.parameters import AssistedParameters, Parameters, assisted_parameters, paper_parameters
from ude3.engine.region import Region
from ude3.engine.search import Search
from ude3.problem.algorithm import Algorithm
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem

PAPER_BUDGET_PER_VARIABLE, LEAST_PAPER_BUDGET, PAPER_BUDGET = 50_000, 300_000, 600_000


def resolve(definition: Definition) -> Definition:
    """Settles all that was left open, so that a later release's defaults cannot change a stored session.

    Raises ValueError if the known constraints rule out a starting point, or every design.
    """
    problem = Problem(definition)
    _check_allowed_designs(problem)
    space, budget = problem.space, definition.budget
    chosen = definition.algorithm.model_dump(exclude_none=True)
    if chosen["preset"] == "auto":
        chosen["preset"] = "paper" if _needs_no_models(definition, space.dimension) else "assisted"
    is_paper = chosen["preset"] == "paper"
    defaults = paper_parameters(space.dimension) if is_paper else assisted_parameters(space.dimension, budget)
    seed = secrets.randbelow(2**31) if definition.seed is None else definition.seed
    return definition.model_copy(update={"algorithm": Algorithm(**asdict(defaults) | chosen), "seed": seed})


def open_ledger(problem: Problem, fresh_start: int = 0) -> Ledger:
    """A new search for a resolved definition. One that replaces another gives a number that sets its draws apart."""
    definition = problem.definition
    rng = np.random.Generator(np.random.PCG64([definition.seed or 0, fresh_start] if fresh_start else definition.seed))
    starts = problem.array(definition.starting_points)
    terms = Terms(problem.task, starts, definition.schedule == "generational", problem.sign)
    no_best = Results(np.empty(0, dtype=np.int64), starts[:0], np.empty((0, len(problem.output_names))))
    return Ledger.open(terms, _build_search(problem, rng), definition.budget, no_best)


def _build_search(problem: Problem, rng: np.random.Generator) -> Search:
    """What needs SciPy is imported only where it is used, since that takes a while."""
    task, settings = problem.task, problem.definition.algorithm.model_dump(exclude_none=True)
    is_paper = settings.pop("preset") == "paper"
    parameters = Parameters(**settings) if is_paper else AssistedParameters(**settings)
    search: Search
    if task.objectives > 1:
        from ude3.engine.front.search import build

        search = build(task, parameters, rng)
    elif isinstance(parameters, AssistedParameters):
        from ude3.engine.assisted.search import AssistedSearch

        search = AssistedSearch(task, parameters, rng)
    else:
        search = PaperSearch(task, parameters, rng)

    if task.noisy:
        from ude3.engine.noise.confirming import ConfirmingSearch

        return ConfirmingSearch(search, task, rng)
    may_repeat = isinstance(search, PaperSearch) and task.space.dimension
    return AnsweringSearch(search, task, rng) if may_repeat else search


def _check_allowed_designs(problem: Problem) -> None:
    for index, name in enumerate(problem.forbidding(problem.array(problem.definition.starting_points))):
        if name is not None:
            raise ValueError(f"starting_points[{index}] breaks {name!r}; mend or remove it")
    if not problem.task.known or problem.definition.starting_points:
        return
    if not len(Region(problem.task).sample(1, np.random.default_rng(0))):
        names = [*problem.objective_names, *problem.constraint_names]
        known = ", ".join(repr(name) for name, is_known in zip(names, problem.formulas.known, strict=True) if is_known)
        raise ValueError(
            f"constraints: no design within the bounds was found that is allowed by {known:.500}; check them and "
            "the bounds, or give an allowed design in starting_points"
        )


def _needs_no_models(definition: Definition, dimension: int) -> bool:
    """The rule of `auto`, as the benchmarks measured it. On equalities the models help at any budget."""
    ample = min(max(PAPER_BUDGET_PER_VARIABLE * dimension, LEAST_PAPER_BUDGET), PAPER_BUDGET)
    has_equality = any(each.is_equality for each in definition.constraints)
    return definition.budget >= ample and not has_equality and not definition.algorithm.assisted_only
