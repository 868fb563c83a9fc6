"""Noisy results in the user's terms: the design to trust, and the outputs that look noisy."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.problem.formulas import TWIN
from ude3.problem.problem import Problem
from ude3.problem.ranking import leaders
from ude3.problem.stopping import meets_target

RESULTS = 1_200  # the latest, which an estimate draws on
SURE_ERRORS, FEASIBLE_ENOUGH = 2, 0.95


def trusted(problem: Problem, ids: Ints, x: Floats, outputs: Floats) -> tuple[int, dict[str, Any]] | None:
    """The row of the result to report, and the estimate of its design's true outputs."""
    from ude3.engine.noise.trust import estimate, trust  # SciPy takes a while to import

    verdicts, genes, for_search = problem.judge(x, outputs), _genes(problem, x), problem.for_search(outputs)
    if not len(leading := leaders(problem, ids, verdicts)):
        return None
    found = trust(problem.task, genes, for_search) if problem.task.objectives == 1 else None
    if found is None or not verdicts.usable[found.index]:
        found = estimate(problem.task, genes, for_search, int(leading[0]))
    if found is None:
        return None

    # Of that design's results, the most typical stands for it, and not the luckiest.
    rows = np.flatnonzero((x == x[found.index]).all(axis=1) & verdicts.usable)
    distance = abs(problem.sign * verdicts.objectives[rows, 0] - found.answers[0])
    row = rows[np.lexsort((distance, verdicts.violation[rows] > 0))[0]] if problem.task.objectives == 1 else found.index
    means = problem.from_search(found.mean)
    return int(row), {
        "repeats": int(found.repeats),
        "outputs": {
            name: {"mean": _finite(mean), "error": _finite(error)}
            for name, mean, error in zip(problem.output_names, means, found.error, strict=False)
            if not name.startswith(TWIN)
        },
        "feasible_probability": _finite(found.feasible_probability),
    }


def estimated_answers(problem: Problem, x: Floats, estimate: Mapping[str, Any]) -> tuple[Floats, Floats]:
    """One design's objectives and constraints at its outputs' means, and their errors, by linear propagation."""
    known = [estimate["outputs"].get(name, {"mean": None, "error": None}) for name in problem.output_names]
    means, errors = np.array([[each["mean"] for each in known], [each["error"] for each in known]], dtype=float)
    moved = means + np.eye(len(means) + 1, len(means), -1) * np.nan_to_num(errors)  # each in turn, by its error
    with np.errstate(all="ignore"):
        answers = problem.answers(x[None].repeat(len(moved), axis=0), moved)
        return answers[0], np.hypot.reduce(np.nan_to_num(answers - answers[0]), axis=0)


def surely_meets_target(problem: Problem, x: Floats, estimate: Mapping[str, Any]) -> bool:
    """Whether the estimate meets `stop.target` by twice its error, and is likely to be feasible."""
    if any(each["error"] is None for each in estimate["outputs"].values()):
        return False
    answers, errors = estimated_answers(problem, x, estimate)
    is_feasible = not problem.constraint_names or (estimate["feasible_probability"] or 0) >= FEASIBLE_ENOUGH
    return is_feasible and meets_target(problem, problem.sign * answers[0] + SURE_ERRORS * errors[0], 0)


def noisy_outputs(problem: Problem, x: Floats, outputs: Floats) -> list[str]:
    from ude3.engine.noise.detect import looks_noisy

    columns = looks_noisy(problem.task, _genes(problem, x), problem.for_search(outputs)) if problem.output_names else []
    return list(dict.fromkeys(problem.output_names[column].removeprefix(TWIN) for column in columns))


@np.errstate(all="ignore")
def _genes(problem: Problem, x: Floats) -> Floats:
    return problem.space.encode(x)


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
