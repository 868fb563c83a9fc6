"""The values to show for a design. Under noise they are estimates, and not those of one lucky result."""

from typing import NamedTuple

from ude3.problem.noise import estimated_answers
from ude3.problem.problem import Problem
from ude3.sessions.replies import Trial
from ude3.sessions.told import finite


class Figure(NamedTuple):
    value: float | None
    error: float | None = None  # of an estimate


def figures(problem: Problem, trial: Trial) -> tuple[dict[str, Figure], dict[str, Figure]]:
    """The objectives and the constraints, by name. Formulas are applied to the outputs' estimates."""
    objectives, constraints = (
        {name: Figure(value) for name, value in (told or {}).items()}
        for told in (trial["objectives"], trial["constraints"])
    )
    if "estimate" not in trial:
        return objectives, constraints
    answers, spreads = estimated_answers(problem, problem.array([trial["x"]])[0], trial["estimate"])
    places = [(group, name) for group in (objectives, constraints) for name in group]
    for (group, name), value, spread in zip(places, answers.tolist(), spreads.tolist(), strict=True):
        if finite(value) is not None:
            group[name] = Figure(value, finite(spread) or None)
    return objectives, constraints
