"""What the results suggest for designs that were never simulated."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight.analysis.explanation import NO_RESULT, Explanation
from ude3.insight.analysis.outputs import LEFT_OUT
from ude3.insight.analysis.replies import Prediction, figure
from ude3.insight.analysis.whole.models import WholeModels
from ude3.problem.problem import Problem
from ude3.sessions.errors import Invalid

FIGURES = 200_000  # designs times outputs
CHUNK = 500
DOUBT = 2  # standard deviations, within which a limit that is predicted to hold may yet be broken


@np.errstate(all="ignore")
def predict(explanation: Explanation, designs: Sequence[Mapping[str, Any] | Sequence[Any]]) -> list[Prediction]:
    """A design may lie outside the bounds or between steps; its errors say how far it can be trusted."""
    problem, x = explanation.problem, _as_array(explanation.problem, designs)
    further = explanation.evidence.names if explanation.evidence else problem.formulas.needed
    names = list(dict.fromkeys([*problem.objective_names, *problem.constraint_names, *further]))
    if len(x) * len(names) > FIGURES:
        raise Invalid(
            f"With {len(names)} outputs, at most {FIGURES // len(names)} designs fit in one request. Send fewer."
        )

    predictions: list[Prediction] = [{"outputs": dict.fromkeys(names), "errors": dict.fromkeys(names)} for _ in x]
    whole = explanation.whole
    for start in range(0, len(x), CHUNK):
        part, chunk = predictions[start : start + CHUNK], x[start : start + CHUNK]
        constraints, doubts = _known_constraints(problem, chunk)
        if whole:
            values, errors = whole.predict(chunk)
            _fill(part, chunk, whole, values, errors)
            # By position, since a constraint may share its name with the objective and have another value.
            kept = whole.evidence.kept
            columns = len(problem.signs) + np.arange(len(kept))
            constraints[:, kept], doubts[:, kept] = values[:, columns], errors[:, columns]
        _judge(part, problem, constraints, doubts)
    for prediction, outside in zip(predictions, problem.outside(x), strict=True):
        if outside.any():
            prediction["outside"] = [problem.variable_names[column] for column in np.flatnonzero(outside)]
        if not whole:
            prediction["why"] = NO_RESULT
    return predictions


def _known_constraints(problem: Problem, x: Floats) -> tuple[Floats, Floats]:
    """Values and errors, (designs, constraints). Formulas of the design alone need no model; the others are NaN."""
    values = problem.answers(x, np.full((len(x), len(problem.output_names)), np.nan))[:, len(problem.signs) :]
    return values, 0 * values


def _judge(predictions: list[Prediction], problem: Problem, values: Floats, errors: Floats) -> None:
    """Names the constraints that each design breaks, and those that it may."""
    excess, is_known = problem.limits.excess, np.isfinite(values) & np.isfinite(errors)
    breaks = is_known & (excess(values) > 0)
    is_near = (excess(values - DOUBT * errors) > 0) | (excess(values + DOUBT * errors) > 0)
    names = np.array(problem.constraint_names, dtype=object)
    for prediction, broken, doubted in zip(predictions, breaks, ~breaks & (is_near | ~is_known), strict=True):
        if broken.any():
            prediction["violated"] = names[broken].tolist()
        if doubted.any():
            prediction["may_violate"] = names[doubted].tolist()


def _fill(predictions: list[Prediction], x: Floats, whole: WholeModels, values: Floats, errors: Floats) -> None:
    evidence = whole.evidence
    is_known = np.isfinite(values) & np.isfinite(errors)
    values, errors = np.where(is_known, values, np.nan), np.where(is_known, errors, np.nan)
    for row in np.flatnonzero(evidence.fails_near(x)).tolist():
        predictions[row]["may_fail"] = True
    for row, (prediction, unknown) in enumerate(zip(predictions, evidence.box.unknown(x), strict=True)):
        # Backwards, since the objective has the first claim to a name that a constraint shares.
        prediction["outputs"].update(zip(evidence.names[::-1], map(figure, values[row, ::-1].tolist()), strict=True))
        prediction["errors"].update(zip(evidence.names[::-1], map(figure, errors[row, ::-1].tolist()), strict=True))
        if is_known[row].all():
            why = LEFT_OUT if None in prediction["outputs"].values() else None
        elif unknown.any():
            why = f"No result has tried this value of {evidence.problem.variable_names[unknown.argmax()]}."
        elif not whole.is_modelled.all():
            why = evidence.too_wide or whole.too_few
        else:
            why = "A formula is undefined for this design, or the design is too far from every result."
        if why:
            prediction["why"] = why


def _as_array(problem: Problem, designs: Sequence[Mapping[str, Any] | Sequence[Any]]) -> Floats:
    definition, rows = problem.definition, []
    for index, design in enumerate(designs):
        try:
            row = definition.in_order(design) if isinstance(design, Mapping) else design
            if len(row) != len(definition.variables):
                definition.check_design(row)
            for variable, value in zip(definition.variables, row, strict=True):
                if (variable.choices or isinstance(value, str)) and (objection := variable.objection(value)):
                    raise ValueError(f"has {variable.name} = {value!r}, which {objection}")
        except ValueError as fault:
            raise Invalid(f"designs[{index}] {fault}") from None
        rows.append(row)
    return problem.array(rows)
