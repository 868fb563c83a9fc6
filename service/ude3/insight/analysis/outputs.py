"""Each quantity's fit, importance and slopes, as far as the results support them."""

from collections.abc import Iterator

import numpy as np

from ude3.engine.arrays import Floats
from ude3.insight.analysis.evidence import CONSTRAINTS, spread
from ude3.insight.analysis.near.models import NearModels, Unsupported
from ude3.insight.analysis.replies import Output, figure
from ude3.insight.analysis.whole.importance import importance
from ude3.insight.analysis.whole.models import WholeModels

LEAST_FIT = 0.6
WIDEST_ERROR = 0.12  # of a share
LEFT_OUT = f"Only the {CONSTRAINTS} constraints that are nearest to their limits are modelled."


def describe(whole: WholeModels, near: NearModels | Unsupported) -> dict[str, Output]:
    evidence = whole.evidence
    found = [unknown(figure(value)) for value in evidence.values[0]]
    reasons = zip(_add_importance(found, whole), _add_slopes(found, whole, near), strict=True)
    described: dict[str, Output] = {}
    for name, output, whys in zip(evidence.names, found, reasons, strict=True):
        if why := " ".join(dict.fromkeys(filter(None, whys))):
            output["why"] = why
        described.setdefault(name, output)  # a constraint may have the objective's name
    for name, value in zip(evidence.whole_problem.constraint_names, evidence.constraints, strict=True):
        described.setdefault(name, unknown(figure(value), LEFT_OUT))
    return described


def unknown(value: float | None, why: str | None = None) -> Output:
    output: Output = {
        "value": value,
        "fit": None,
        "importance": None,
        "importance_errors": None,
        "slopes": None,
        "slope_errors": None,
    }
    if why:
        output["why"] = why
    return output


def _add_importance(found: list[Output], whole: WholeModels) -> Iterator[str | None]:
    """Gives, for each quantity, the reason for what it lacks."""
    evidence = whole.evidence
    if evidence.too_wide or not evidence.box.free.any():
        yield from [evidence.too_wide or "Every variable is fixed."] * len(found)
        return
    names = [evidence.problem.variable_names[column] for column in np.flatnonzero(evidence.box.free)]
    idle, result = whole.untried(), importance(whole)
    rows = zip(found, whole.fits, result.shares, result.errors, whole.is_modelled, whole.is_exact, strict=True)
    for output, fit, shares, errors, is_modelled, is_exact in rows:
        output["fit"] = 1.0 if is_exact else figure(fit)
        if not is_modelled:
            yield whole.too_few
        elif idle and not is_exact:
            yield f"No result has tried {idle}, so the variables' shares are unknown."
        elif not np.isfinite(shares).all():
            yield "It does not change, so no variable has a share in it."
        elif not is_exact and not fit >= LEAST_FIT:
            yield "The model fits too poorly to give the variables' shares: it needs more results, or less noise."
        elif not errors.max() <= WIDEST_ERROR:
            yield "The results leave too much of the box unexplored to give the variables' shares."
        else:
            output["importance"] = dict(zip(names, shares.tolist(), strict=True))
            output["importance_errors"] = dict(zip(names, errors.tolist(), strict=True))
            yield None


def _add_slopes(found: list[Output], whole: WholeModels, near: NearModels | Unsupported) -> Iterator[str | None]:
    if isinstance(near, Unsupported):
        yield from [str(near)] * len(found)
        return
    evidence, box, names = whole.evidence, whole.evidence.box, whole.evidence.problem.variable_names
    slopes, errors = near.slopes(0 * near.sizes), near.errors(np.eye(len(found)), np.eye(len(near.sizes)))
    errors = np.hypot(errors, 1e-6 * slopes)
    # A slope near 0 is worth stating if its error is small beside the quantity's own changes.
    changes = np.maximum(
        spread(evidence.values), np.hypot.reduce(np.nan_to_num(slopes) * (errors < abs(slopes)), axis=1)
    )
    is_clear = errors <= np.maximum(0.5 * abs(slopes), 0.25 * changes[:, None])

    def by_name(values: Floats, are_clear: Floats) -> dict[str, float | None]:
        known = dict(zip(near.columns.tolist(), np.where(are_clear, values / near.sizes, np.nan), strict=True))
        return {names[column]: figure(known.get(column, np.nan)) for column in np.flatnonzero(box.free).tolist()}

    of_choices = ["A choice has no slope."] * bool((box.is_choice & box.free).any())
    for output, own, own_errors, are_clear in zip(found, slopes, errors, is_clear, strict=True):
        output["slopes"], output["slope_errors"] = by_name(own, are_clear), by_name(own_errors, are_clear)
        vague = ["The results near this design do not show every slope."] * (
            not are_clear[box.free[near.columns]].all()
        )
        yield " ".join(of_choices + vague)
