"""The sampler. The study's storage is its only record: a new sampler goes on from the stored trials."""

import secrets
import threading
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from optuna import Study
from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.trial import FrozenTrial, TrialState

from ude3.adapters.axes import Range
from ude3.adapters.hosted import DEFAULT_BUDGET, HostedSearch, Outcome
from ude3.adapters.optuna.trials import CONSTRAINTS_KEY, axis_of, first_uses, shared_space, values_of

_LOCK = threading.Lock()  # for `n_jobs`; outside the sampler, so that it can be pickled


@dataclass(frozen=True)
class _Question:
    study: str
    goals: list[str]
    space: dict[str, BaseDistribution]
    constraints: list[str]


@dataclass
class _Progress:
    """The search for one question, and what it knows of the trials, by their numbers."""

    question: _Question
    search: HostedSearch
    suggestions: dict[int, int] = field(default_factory=dict)
    reported: set[int] = field(default_factory=set)


class UDE3Sampler(BaseSampler):
    """`budget` is the number of trials that the search plans for. `n_trials` decides when the study stops.

    Constraints come from `trial.set_constraint`, or from `constraints_func` as with Optuna's own samplers.
    `independent_sampler`, by default a random one, draws the first trial and any parameter that some trials lack.
    """

    def __init__(
        self,
        budget: int = DEFAULT_BUDGET,
        seed: int | None = None,
        *,
        constraints_func: Callable[[FrozenTrial], Sequence[float]] | None = None,
        independent_sampler: BaseSampler | None = None,
        warn_independent_sampling: bool = True,
    ) -> None:
        HostedSearch({"x": Range(0, 1)}, ["minimize"], [], budget, seed)  # a mistake is refused before any trial
        self._budget, self._seed = budget, secrets.randbits(32) if seed is None else seed
        self._constraints_func = constraints_func
        self._independent, self._warns = independent_sampler, warn_independent_sampling
        self._progress: _Progress | None = None
        self._warned: set[str] = set()

    def infer_relative_search_space(self, study: Study, trial: FrozenTrial) -> dict[str, BaseDistribution]:
        return shared_space(_complete(study))

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        if not search_space:
            return {}
        with _LOCK:
            progress = self._catch_up(study, trial, search_space)
            for suggestion, params in progress.search.suggest(1).items():
                progress.suggestions[trial.number] = suggestion
                return params
        self._warn("UDE3Sampler has tried every design that exists, so further trials repeat them. Stop the study.")
        return {name: self._draw(study, trial, name, distribution) for name, distribution in search_space.items()}

    def sample_independent(
        self, study: Study, trial: FrozenTrial, param_name: str, param_distribution: BaseDistribution
    ) -> Any:
        # A trial that began before any was complete had no search space to go by, and that is no fault.
        began = trial.datetime_start
        if self._warns and any(not began or (each.datetime_complete or began) <= began for each in _complete(study)):
            self._warn(
                f"The parameter {param_name!r} is sampled independently by {self._independent or 'RandomSampler'}, "
                "because the search space changes: some trials lack it, or give it another range. UDE3Sampler "
                "searches the parameters that every trial has. Suggest it in every trial, with one range."
            )
        return self._draw(study, trial, param_name, param_distribution)

    def before_trial(self, study: Study, trial: FrozenTrial) -> None:
        if self._independent:
            self._independent.before_trial(study, trial)

    def after_trial(self, study: Study, trial: FrozenTrial, state: TrialState, values: Sequence[float] | None) -> None:
        if self._constraints_func and state == TrialState.COMPLETE:
            constraints = [float(value) for value in self._constraints_func(trial)]
            constraints = [np.inf if np.isnan(value) else value for value in constraints]  # never met
            study._storage.set_trial_system_attr(trial._trial_id, CONSTRAINTS_KEY, constraints)
        if self._independent:
            self._independent.after_trial(study, trial, state, values)

    def reseed_rng(self) -> None:
        if self._independent:
            self._independent.reseed_rng()

    def _catch_up(self, study: Study, trial: FrozenTrial, space: dict[str, BaseDistribution]) -> _Progress:
        """Reports every trial that has ended since the last call, whichever process ran it."""
        ended = [each for each in study.get_trials(deepcopy=False) if each.state.is_finished()]
        constraints = first_uses([each for each in ended if each.state == TrialState.COMPLETE])
        goals = [direction.name.lower() for direction in study.directions]
        question, progress = _Question(study.study_name, goals, space, list(constraints)), self._progress
        # A running trial whose number has been reported belongs to another study of the same name.
        if progress is None or progress.question != question or trial.number in progress.reported:
            progress = self._progress = self._start(question, trial)
        news = [each for each in ended if each.number not in progress.reported]
        outcomes = [
            Outcome(progress.suggestions.pop(each.number, None), each.params, values)
            for each in news
            if (values := values_of(each, len(goals), constraints))
        ]
        progress.search.report(outcomes)
        progress.reported.update(each.number for each in news)
        return progress

    def _start(self, question: _Question, trial: FrozenTrial) -> _Progress:
        if self._progress and self._progress.question.study == question.study and self._progress.question != question:
            self._warn("The search space or the constraints changed. UDE3Sampler starts again from the stored trials.")
        axes = {name: axis_of(distribution) for name, distribution in question.space.items()}
        limits = [{"max": 0.0}] * len(question.constraints)
        left = max(self._budget - trial.number, self._budget // 4, 1)  # a study that is past its budget goes on
        return _Progress(question, HostedSearch(axes, question.goals, limits, left, self._seed_for(trial)))

    def _draw(self, study: Study, trial: FrozenTrial, name: str, distribution: BaseDistribution) -> Any:
        sampler = self._independent or RandomSampler(self._seed_for(trial, name))
        return sampler.sample_independent(study, trial, name, distribution)

    def _seed_for(self, trial: FrozenTrial, name: str = "") -> int:
        """Differs from trial to trial, so that processes that share a study and a seed do not repeat each other."""
        key = (trial.number, *name.encode(errors="replace"))
        return int(np.random.SeedSequence(self._seed, spawn_key=key).generate_state(1)[0])

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, stacklevel=2)


def _complete(study: Study) -> list[FrozenTrial]:
    return study.get_trials(deepcopy=False, states=(TrialState.COMPLETE,))
