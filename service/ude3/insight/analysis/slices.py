"""Each output along one variable at a time, through the design."""

from typing import Any

import numpy as np

from ude3.insight.analysis.explanation import NO_RESULT, Explanation
from ude3.insight.analysis.replies import Analysis, figure

VARIABLES, OUTPUTS, POINTS = 8, 12, 41


@np.errstate(all="ignore")
def slices(explanation: Explanation) -> dict[str, Any]:
    """`curves` has, for each variable and output, the predicted `values` and `errors` at the variable's `points`."""
    analysis, whole, problem = explanation.analysis, explanation.whole, explanation.problem
    if whole and not whole.evidence.box.free.any():
        return {"trial": explanation.trial, "outputs": [], "variables": [], "why": "Every variable is fixed."}
    if not whole or whole.evidence.too_wide or not whole.is_modelled.any():
        why = whole.evidence.too_wide or whole.too_few if whole else NO_RESULT
        return {"trial": explanation.trial, "outputs": [], "variables": [], "why": why}
    evidence, box = whole.evidence, whole.evidence.box
    binding = [
        limit["name"] for limit in analysis["limits"] if limit["binding"] and limit["side"] not in ("low", "high")
    ]
    modelled = [name for name, is_modelled in zip(evidence.names, whole.is_modelled, strict=True) if is_modelled]
    names = [name for name in dict.fromkeys([*problem.objective_names, *binding, *modelled]) if name in modelled][
        :OUTPUTS
    ]

    variables, free = [], np.flatnonzero(box.free).tolist()
    for column in sorted(free, key=lambda at: -_weight(analysis, names, problem.variable_names[at]))[:VARIABLES]:
        count = int(box.high[column]) + 1 if box.is_choice[column] else POINTS
        unit = np.linspace(0, 1, min(count, POINTS))[:, None].repeat(len(free), axis=1)
        points = np.unique([*box.designs(unit)[:, column], evidence.design[column]])
        x = np.where(np.arange(len(box.free)) == column, points[:, None], evidence.design)
        values, errors = ([[*map(figure, curve)] for curve in each.T.tolist()] for each in whole.predict(x))
        curves = [{"values": values[at], "errors": errors[at]} for at in map(evidence.names.index, names)]
        variables.append(
            {
                "name": problem.variable_names[column],
                "log": bool(box.is_log[column]),
                "value": problem.listed(evidence.design[None])[0][column],
                "points": [design[column] for design in problem.listed(x)],
                "curves": curves,
            }
        )
    stated = {each.name: (each.min, each.max, each.equals) for each in problem.definition.constraints}
    limits = [[limit for limit in stated.get(name, ()) if limit is not None] for name in names]
    return {"trial": explanation.trial, "outputs": names, "limits": limits, "variables": variables}


def _weight(analysis: Analysis, outputs: list[str], variable: str) -> float:
    """The variable's largest share in any of these outputs, where the first counts double."""
    shares = [(analysis["outputs"][name]["importance"] or {}).get(variable, 0) for name in outputs]
    return max(2 * shares[0], *shares)
