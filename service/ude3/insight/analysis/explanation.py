"""All that the results say about one of them. Each part is worked out when it is first needed, and then kept."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight.analysis import limits, outputs, sentences
from ude3.insight.analysis.evidence import Evidence
from ude3.insight.analysis.near.models import NearModels, Unsupported
from ude3.insight.analysis.replies import Analysis
from ude3.insight.analysis.whole.models import WholeModels
from ude3.insight.room import FIRST_RESULTS
from ude3.problem.problem import Problem

NO_RESULT = "There is no usable result yet."


class Explanation:
    """`row` is the result to explain, and `trial` its id; None if no result is usable.

    `further` holds outputs that no criterion uses. `estimates` are shown in place of that one result's noisy values,
    and `constraints` are the estimates of its constraints, in order. `first` is as for `Evidence`.
    """

    @np.errstate(all="ignore")
    def __init__(
        self,
        problem: Problem,
        x: Floats,
        outputs: Floats,
        row: int | None,
        further: Mapping[str, Floats] | None = None,
        trial: int | None = None,
        estimates: Mapping[str, float | None] | None = None,
        constraints: Floats | None = None,
        first: int = FIRST_RESULTS,
    ) -> None:
        self.problem, self.trial, self._estimates = problem, trial, estimates or {}
        self.evidence = None if row is None else Evidence(problem, x, outputs, further or {}, row, constraints, first)

    @cached_property
    @np.errstate(all="ignore")
    def whole(self) -> WholeModels | None:
        return WholeModels(self.evidence) if self.evidence else None

    @cached_property
    @np.errstate(all="ignore")
    def analysis(self) -> Analysis:
        problem, evidence = self.problem, self.evidence
        if not (evidence and self.whole):
            return _nothing(problem)
        near: NearModels | Unsupported
        try:
            near = NearModels(evidence)
        except Unsupported as reason:
            near = reason

        listed, trades, why = limits.describe(evidence, near)
        analysis: Analysis = {
            "trial": self.trial,
            "objective": problem.objective_names[0],
            "results": len(evidence.x),
            "outputs": outputs.describe(self.whole, near),
            "limits": listed,
            "trades": trades,
            "highlights": [],
        }
        if why:
            analysis["why"] = why
        for name, output in analysis["outputs"].items():
            output["value"] = self._estimates.get(name, output["value"])
        sentences.add(analysis, evidence)
        return analysis


def _nothing(problem: Problem) -> Analysis:
    names = [*problem.objective_names, *problem.constraint_names, *problem.formulas.needed]
    return {
        "trial": None,
        "objective": problem.objective_names[0],
        "results": 0,
        "outputs": {name: outputs.unknown(None, NO_RESULT) for name in names},
        "limits": [limits.unknown(constraint, NO_RESULT) for constraint in problem.definition.constraints],
        "trades": [],
        "highlights": [],
        "why": NO_RESULT,
    }
