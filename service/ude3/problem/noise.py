"""Noisy results in the user's terms: the design to trust, and the outputs that look noisy."""

from typing import Any

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.problem.formulas import TWIN
from ude3.problem.problem import Problem
from ude3.problem.ranking import leaders

RESULTS = 1_200  # the latest, which an estimate draws on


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


def noisy_outputs(problem: Problem, x: Floats, outputs: Floats) -> list[str]:
    from ude3.engine.noise.detect import looks_noisy

    columns = looks_noisy(problem.task, _genes(problem, x), problem.for_search(outputs)) if problem.output_names else []
    return list(dict.fromkeys(problem.output_names[column].removeprefix(TWIN) for column in columns))


@np.errstate(all="ignore")
def _genes(problem: Problem, x: Floats) -> Floats:
    return problem.space.encode(x)


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
