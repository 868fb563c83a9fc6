"""What a study's trials say about its problem. Optuna has no definition: the objective function reveals it."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby

from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import FrozenTrial, TrialState

from ude3.adapters.axes import Axis, Choices, Grid, Range

CONSTRAINTS_KEY = "constraints"  # the system attribute in which Optuna keeps what a `constraints_func` returned
MOST_CHANGES = 3  # a range that changes more often is taken to depend on other parameters


def shared_space(complete: Sequence[FrozenTrial]) -> dict[str, BaseDistribution]:
    """The parameters that every complete trial has, each with its latest distribution."""
    space = {}
    for name, latest in sorted(complete[-1].distributions.items()) if complete else ():
        history = [each for each, _ in groupby(trial.distributions.get(name) for trial in complete)]
        if None not in history and len(history) - 1 <= MOST_CHANGES and not latest.single():
            space[name] = latest
    return space


def axis_of(distribution: BaseDistribution) -> Axis:
    if isinstance(distribution, CategoricalDistribution):
        return Choices(tuple(distribution.choices))
    assert isinstance(distribution, FloatDistribution | IntDistribution)
    if isinstance(distribution, IntDistribution) and distribution.step == 1:
        return Range(distribution.low, distribution.high, distribution.log, integer=True)
    if distribution.step is None:
        return Range(distribution.low, distribution.high, distribution.log)
    kind = int if isinstance(distribution, IntDistribution) else float
    return Grid(kind(distribution.low), kind(distribution.high), kind(distribution.step))


def constraints_of(trial: FrozenTrial) -> Mapping[str, float]:
    """By name. A value of 0 or less is met."""
    if hasattr(trial, "constraints"):  # since Optuna 5
        return trial.constraints
    return {str(index): value for index, value in enumerate(trial.system_attrs.get(CONSTRAINTS_KEY) or ())}


def first_uses(complete: Sequence[FrozenTrial]) -> dict[str, int]:
    """For each constraint, the number of the first trial that has it."""
    return dict(sorted({name: trial.number for trial in complete[::-1] for name in constraints_of(trial)}.items()))


def values_of(trial: FrozenTrial, objectives: int, constraints: Mapping[str, int]) -> list[float] | None:
    """The objectives, then the constraints. All are NaN for a pruned trial, whose value is not a final one.

    As in Optuna, a constraint that a trial does not set is met, but before Optuna 5 a trial with no list of them
    is infeasible. A trial from before a constraint's first use says nothing about it, and has None.
    """
    if trial.state != TrialState.COMPLETE:
        return [math.nan] * (objectives + len(constraints))
    if trial.number < max(constraints.values(), default=0):
        return None
    if not hasattr(trial, "constraints") and trial.system_attrs.get(CONSTRAINTS_KEY) is None:
        return [*trial.values, *[math.inf] * len(constraints)]
    # Optuna takes -inf as met, and the search would take it as a failure.
    told = {name: value for name, value in constraints_of(trial).items() if value != -math.inf}
    return [*trial.values, *(told.get(name, 0.0) for name in constraints)]
