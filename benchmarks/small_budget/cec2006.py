"""pymoo's CEC 2006 problems, and the targets that make up the score."""

import numpy as np
from pymoo.problems import get_problem  # type: ignore[import-untyped]

from benchmarks.problem import EQUALITY_TOLERANCE, Floats, Outcome, Problem

# From Liang et al., "Problem Definitions and Evaluation Criteria for the CEC 2006 Special Session".
# pymoo's own values are easier by more than the last target on g3, g13, g18 and g23.
# g20 has no known feasible point, and next to no solver finds one of g22.
BEST_KNOWN = {
    "g1": -15.0,
    "g2": -0.8036191042,
    "g3": -1.0005001,
    "g4": -30665.5386717834,
    "g5": 5126.4967140071,
    "g6": -6961.8138755802,
    "g7": 24.3062090681,
    "g8": -0.0958250415,
    "g9": 680.6300573745,
    "g10": 7049.2480205286,
    "g11": 0.75,  # pymoo makes the equality an inequality, which puts the published 0.7499 out of reach.
    "g12": -1.0,
    "g13": 0.053941514,
    "g14": -47.7648884595,
    "g15": 961.7150222899,
    "g16": -1.9051552586,
    "g17": 8853.5396748064,
    "g18": -0.8660254038,
    "g19": 32.6555929502,
    "g21": 193.72451007,
    "g23": -400.0551,
    "g24": -5.5080132716,
}
GAPS = (np.inf, 1e-1, 1e-2, 1e-3, 1e-4)


def load(name: str) -> Problem:
    source = get_problem(name)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        outputs: dict[str, Floats | list[Floats]] = {}
        with np.errstate(all="ignore"):
            source._evaluate(x, outputs)  # The public `evaluate` costs many times the problem itself.
        parts = [outputs[kind] for kind in "GH" if kind in outputs]
        columns = [np.column_stack(part) if isinstance(part, list) else part for part in parts]
        return np.ravel(outputs["F"]), np.column_stack(columns)

    tolerances = np.full(source.n_eq_constr, EQUALITY_TOLERANCE)
    return Problem(source.xl, source.xu, evaluate, source.n_ieq_constr, tolerances)


def optimum(name: str) -> Floats:
    return np.array(np.atleast_2d(get_problem(name).pareto_set())[0])


def pymoo_best_known(name: str) -> float:
    return float(np.min(get_problem(name).pareto_front()))


def targets(best_known: float) -> list[float]:
    return [best_known + gap * abs(best_known) for gap in GAPS]


def score(outcome: Outcome, best_known: float, first: int = len(GAPS)) -> float:
    """The share met of the `first` of five targets: feasible, and feasible within 10%, 1%, 0.1% and 0.01%."""
    return sum(outcome.feasible and outcome.objective <= target for target in targets(best_known)[:first]) / first
