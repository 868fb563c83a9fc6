"""The values to show for a design. Under noise they are estimates, and not those of one lucky result."""

from typing import NamedTuple

import numpy as np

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
    estimated = trial["estimate"]["outputs"]
    known = [estimated.get(name, {"mean": None, "error": None}) for name in problem.output_names]
    means, errors = np.array([[each["mean"] for each in known], [each["error"] for each in known]], dtype=float)
    moved = means + np.eye(len(means) + 1, len(means), -1) * np.nan_to_num(errors)  # each in turn, by its error
    with np.errstate(all="ignore"):
        answers = problem.answers(problem.array([trial["x"]]).repeat(len(moved), axis=0), moved)
        spreads = np.hypot.reduce(np.nan_to_num(answers - answers[0]), axis=0)
    places = [(group, name) for group in (objectives, constraints) for name in group]
    for (group, name), value, spread in zip(places, answers[0].tolist(), spreads.tolist(), strict=True):
        if finite(value) is not None:
            group[name] = Figure(value, finite(spread) or None)
    return objectives, constraints
