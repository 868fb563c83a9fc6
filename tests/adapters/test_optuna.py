import pickle
import warnings
from types import SimpleNamespace

import numpy as np
import optuna
import pytest
from optuna.testing import pytest_samplers

from ude3.adapters.optuna import UDE3Sampler
from ude3.adapters.optuna.trials import values_of

optuna.logging.set_verbosity(optuna.logging.ERROR)
no_warning = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.filterwarnings("ignore::UserWarning")
class TestOptunasOwnCases(
    pytest_samplers.BasicSamplerTestCase,
    pytest_samplers.RelativeSamplerTestCase,
    pytest_samplers.MultiObjectiveSamplerTestCase,
):
    @pytest.fixture
    def sampler(self):
        return UDE3Sampler


def study_of(budget=40, seed=1, sampler=None, **options):
    return optuna.create_study(sampler=sampler or UDE3Sampler(budget, seed), **options)


def bowl(trial, low=-1):
    return (trial.suggest_float("x", low, 1) - 0.3) ** 2 + trial.suggest_float("y", -1, 1) ** 2


def designs(study):
    return [tuple(trial.params.values()) for trial in study.trials]


@no_warning
def test_every_kind_of_parameter_is_searched_and_no_design_repeats():
    def objective(trial):
        return -(
            (np.log10(trial.suggest_float("rate", 1e-6, 1, log=True)) + 4) ** 2
            + (trial.suggest_float("wall", 0.1, 2, step=0.1) - 0.3) ** 2
            + (trial.suggest_int("count", 0, 20, step=5) / 5 - 3) ** 2
            + np.log(trial.suggest_int("size", 1, 100, log=True) / 8) ** 2
            + (trial.suggest_categorical("kind", ["a", None, 2.5]) is not None)
            + trial.suggest_int("fixed", 0, 0)
        )

    study = study_of(100, direction="maximize")
    study.optimize(objective, n_trials=100)
    assert study.best_params == {
        "rate": pytest.approx(1e-4, rel=0.1),
        "wall": 0.3,
        "count": 15,
        "size": 8,
        "kind": None,
        "fixed": 0,
    }
    assert len(set(designs(study))) == 100


@no_warning
def test_a_constraints_func_is_honoured_and_optuna_sees_its_values():
    study = study_of(sampler=UDE3Sampler(40, 1, constraints_func=lambda trial: np.array([trial.params["x"] - 0.1])))
    study.optimize(bowl, n_trials=40)
    assert study.best_value == pytest.approx(0.04, rel=0.01)


@no_warning
def test_failed_and_pruned_trials_are_searched_around():
    def objective(trial):
        if trial.suggest_float("x", -1, 1) < -0.6:
            raise ZeroDivisionError
        if trial.suggest_float("y", -1, 1) > 0.5:
            trial.report(-100, step=0)  # no final value, and so no lure
            raise optuna.TrialPruned
        return bowl(trial)

    study = study_of()
    study.optimize(objective, n_trials=50, catch=ZeroDivisionError)
    assert {trial.state.name for trial in study.trials} == {"COMPLETE", "FAIL", "PRUNED"}
    assert study.best_value < 1e-4


@no_warning
def test_threads_share_one_search():
    study = study_of()
    study.optimize(bowl, n_trials=50, n_jobs=4)
    assert study.best_value < 1e-4 and len(set(designs(study))) == 50


@no_warning
def test_enqueued_trials_count_as_they_were_run():
    study = study_of()
    study.optimize(bowl, n_trials=3)
    for fixed in ({"x": 0.3}, {"x": 0.3, "y": 0.001}):
        study.enqueue_trial(fixed)
    study.optimize(bowl, n_trials=3)
    optimizer = study.sampler._progress.search.optimizer
    assert optimizer.best.x.tolist() == [0.3, 0.001] and len(optimizer.awaited) == 1


@no_warning
def test_a_study_that_is_loaded_again_goes_on_from_its_trials(tmp_path):
    stored = {"storage": f"sqlite:///{tmp_path}/study.db", "study_name": "bowl"}
    study_of(**stored).optimize(bowl, n_trials=12)
    study = optuna.load_study(sampler=UDE3Sampler(40, 1), **stored)
    study.optimize(bowl, n_trials=12)
    assert study.best_value < 1e-4 and len(set(designs(study))) == 24


def test_processes_that_share_a_study_and_a_seed_do_not_repeat_each_other():
    stored = {"storage": optuna.storages.InMemoryStorage(), "study_name": "bowl", "load_if_exists": True}
    studies = [study_of(**stored), study_of(**stored)]
    for _ in range(5):
        trials = [study.ask() for study in studies]
        for study, trial, value in zip(studies, trials, list(map(bowl, trials)), strict=True):
            study.tell(trial, value)
    assert len(set(designs(studies[0]))) == 10


def test_a_seed_repeats_a_study_through_a_pickle_and_with_a_used_sampler():
    whole, halved = study_of(), study_of()
    whole.optimize(bowl, n_trials=20)
    halved.optimize(bowl, n_trials=10)
    halved = pickle.loads(pickle.dumps(halved))
    halved.optimize(bowl, n_trials=10)
    again = study_of(sampler=whole.sampler, study_name=whole.study_name)
    again.optimize(bowl, n_trials=20)
    assert designs(whole) == designs(halved) == designs(again)


def test_a_changed_range_is_searched_after_a_warning():
    study = study_of()
    study.optimize(bowl, n_trials=15)
    with warnings.catch_warnings(record=True, action="always") as caught:
        study.optimize(lambda trial: bowl(trial, low=0.5), n_trials=25)
    assert any("starts again" in str(each.message) for each in caught)
    assert min(trial.value for trial in study.trials[15:]) == pytest.approx(0.04, rel=0.01)


def test_a_conditional_parameter_falls_back_with_one_warning():
    def objective(trial):
        return bowl(trial) + (trial.suggest_float("z", 0, 1e-9) if trial.number % 2 else 0)

    study = study_of()
    with pytest.warns(UserWarning, match="'z' is sampled independently by RandomSampler") as caught:
        study.optimize(objective, n_trials=40)
    assert len(caught) == 1 and study.best_value < 1e-4


def test_a_constraint_that_is_added_later_is_honoured():
    def limited(trial):
        trial.set_constraint("x", trial.suggest_float("x", -1, 1) - 0.1)
        return bowl(trial)

    study = study_of()
    study.optimize(bowl, n_trials=20)
    with pytest.warns(UserWarning, match="constraints changed"):
        study.optimize(limited, n_trials=40)
    assert min(each.value for each in study.trials[20:] if each.params["x"] <= 0.1) == pytest.approx(0.04, rel=0.01)


@pytest.mark.parametrize(
    ("attributes", "in_optuna_4"), [({}, np.inf), ({"constraints": None}, np.inf), ({"constraints": []}, 0)]
)
def test_a_constraint_that_was_never_set_counts_as_each_optuna_counts_it(attributes, in_optuna_4):
    trial = optuna.trial.create_trial(value=1.0, system_attrs=attributes)
    trial.number = 5
    if hasattr(trial, "constraints"):
        assert values_of(trial, 1, {"0": 2}) == [1, 0]
        trial = SimpleNamespace(state=trial.state, number=5, values=[1.0], system_attrs=attributes)
    assert values_of(trial, 1, {"0": 2}) == [1, in_optuna_4]
    assert values_of(trial, 1, {}) == [1]


def test_a_constraint_of_minus_infinity_is_met():
    def objective(trial):
        trial.set_constraint("contact", -np.inf if trial.suggest_float("x", -1, 1) > 0 else -1)
        return bowl(trial)

    study = study_of()
    study.optimize(objective, n_trials=40)
    assert study.best_value < 1e-4


def test_a_space_that_is_used_up_says_so():
    study = study_of()
    with pytest.warns(UserWarning, match="tried every design"):
        study.optimize(lambda trial: trial.suggest_int("n", 1, 5), n_trials=6)
    assert len(set(designs(study)[:5])) == 5


@no_warning
def test_several_objectives_give_a_spread_front():
    def objective(trial):
        x, y = trial.suggest_float("x", -1, 1), trial.suggest_float("y", -1, 1)
        return (x - 0.5) ** 2 + y**2, -((x + 0.5) ** 2) - y**2

    study = study_of(80, directions=["minimize", "maximize"])
    study.optimize(objective, n_trials=80)
    on_front = [trial.params["x"] for trial in study.best_trials if abs(trial.params["y"]) < 0.05]
    assert np.histogram(on_front, bins=4, range=(-0.5, 0.5))[0].min() >= 2


def test_an_integer_may_have_more_digits_than_a_float():
    study = study_of()
    study.optimize(lambda trial: -trial.suggest_int("n", 0, 2**62), n_trials=20)
    assert 2**61 < study.best_params["n"] <= 2**62


def test_a_wrong_budget_is_refused_before_any_trial():
    with pytest.raises(ValueError, match="budget"):
        UDE3Sampler(budget=0)
