"""The search for a front, through `Optimizer`."""

import numpy as np
import pytest
from moocore import hypervolume

from ude3 import Optimizer
from ude3.engine import tried
from ude3.engine.front import assisted
from ude3.engine.front.outlook import Outlook
from ude3.engine.front.ranking import layers, thinned

CUBE = dict.fromkeys("abc", (0, 1))
VOLUME = 1.21 - 1 / 6  # below (1.1, 1.1), of the whole front of `wells`
PAPER = {"preset": "paper", "population": 16}


def wells(x):
    """The front is √f + √g = 1, where b and c are 0.3."""
    away = ((x[:, 1:3] - 0.3) ** 2).sum(axis=1)
    return np.column_stack([x[:, 0] ** 2 + away, (1 - x[:, 0]) ** 2 + away])


def start(**fields):
    return Optimizer({"variables": CUBE, "objectives": ["f", "g"], "budget": 64, "seed": 0} | fields)


def solve(optimizer, simulate=wells, constrain=lambda _: None):
    designs = []
    while len(batch := optimizer.ask(8)):
        optimizer.tell(batch.ids, simulate(batch.x), constrain(batch.x))
        designs.append(batch.x)
    assert optimizer.finished
    return np.vstack(designs)


def front_of(optimizer):
    return np.array([each.x for each in optimizer.front])


def share(optimizer):
    return hypervolume(wells(front_of(optimizer)), ref=1.1) / VOLUME


@pytest.mark.parametrize("fields", [{}, {"algorithm": PAPER, "budget": 700}], ids=["assisted", "paper"])
def test_the_whole_front_is_found_with_its_ends_and_no_design_twice(fields):
    designs = solve(optimizer := start(**fields))
    assert share(optimizer) > 0.98
    assert wells(front_of(optimizer)).min(axis=0).max() < 0.01
    assert len(np.unique(designs, axis=0)) == len(designs)


def test_units_and_a_maximized_objective_make_no_difference():
    optimizer = start(objectives=["f", {"name": "g", "goal": "maximize"}])
    solve(optimizer, lambda x: wells(x) * [1e9, -1e-6] + [5e9, 0])
    assert share(optimizer) > 0.98


def test_worst_draws_the_trials_to_the_part_of_interest():
    designs = solve(start(objectives=[{"name": "f", "worst": 0.1}, "g"]))
    assert (wells(designs[24:])[:, 0] <= 0.1).mean() > 0.6  # it is a third of the front


def test_a_front_on_an_equality_is_found():
    optimizer = start(constraints=[{"name": "h", "equals": 0.18}], budget=80)
    solve(optimizer, constrain=lambda x: (x[:, 1:] ** 2).sum(axis=1, keepdims=True))
    assert share(optimizer) > 0.95


def test_failures_and_sentinels_cost_only_their_part_of_the_front():
    def simulate(x):
        return np.where(x[:, [1]] > 0.6, np.nan, np.where(x[:, [2]] > 0.6, 1e20, wells(x)))

    solve(optimizer := start(budget=80), simulate)
    assert share(optimizer) > 0.97


def test_each_part_of_the_front_gets_the_choice_that_suits_it():
    variables = [{"name": name, "low": 0, "high": 1} for name in "abc"] + [{"name": "kind", "choices": list("wxyz")}]
    extra = np.array([[0.3, 0.3], [0, 0.2], [0.4, 0.3], [0.2, 0]])
    solve(optimizer := start(variables=variables, budget=80), lambda x: wells(x) + extra[x[:, 3].astype(int)])
    kinds = [each.params["kind"] for each in sorted(optimizer.front, key=lambda each: each.objective)]
    assert (kinds[0], kinds[-1]) == ("x", "z")


@pytest.mark.parametrize("algorithm", ["assisted", PAPER], ids=["assisted", "paper"])
def test_six_objectives_of_which_one_never_changes_have_a_front(algorithm):
    optimizer = start(objectives=list("uvwxyz"), budget=40, algorithm=algorithm)
    assert len(solve(optimizer, lambda x: np.hstack([wells(x), x, 0 * x[:, :1]]))) == 40
    assert len(optimizer.front) > 6


def test_a_noisy_front_is_near_the_true_one():
    rng = np.random.default_rng(0)
    solve(optimizer := start(noisy=True, budget=80), lambda x: wells(x) * rng.normal(1, 0.01, (len(x), 2)))
    assert share(optimizer) > 0.96
    assert optimizer.best.estimate["outputs"]["f"]["error"] > 0


def test_the_results_of_a_search_for_one_objective_give_a_front_at_once():
    single = Optimizer({"variables": CUBE, "budget": 40, "seed": 0})
    earlier = solve(single, lambda x: wells(x)[:, 0])
    (optimizer := start(budget=24)).recall(earlier, wells(earlier))
    designs = np.vstack([earlier, solve(optimizer)])
    assert share(optimizer) > 0.96
    assert len(np.unique(designs, axis=0)) == 64


@pytest.mark.parametrize("algorithm", ["assisted", PAPER], ids=["assisted", "paper"])
def test_a_restored_search_goes_on_as_the_saved_one_would(algorithm):
    optimizer = start(budget=36, algorithm=algorithm)
    out = optimizer.ask(4)
    while len(out):
        twin = Optimizer.restore(optimizer.definition, optimizer.save())
        batch = optimizer.ask(4)
        assert twin.ask(4).x.tolist() == batch.x.tolist()
        optimizer.tell(out.ids, wells(out.x))
        out = batch


def test_what_the_search_remembers_stops_growing(monkeypatch):
    monkeypatch.setattr(assisted, "MOST_RESULTS", 50)
    monkeypatch.setattr(tried, "MOST_DESIGNS", 100)
    solve(optimizer := start(budget=400, algorithm={"preset": "assisted", "model_horizon": 5}))
    search = optimizer._ledger.search
    assert len(search.history.results) <= 50 and len(search.tried) <= 100 and len(search.promises.running) <= 8


@pytest.mark.parametrize("count", [2, 3, 4])
def test_a_gain_is_the_volume_that_a_design_adds(count):
    rng = np.random.default_rng(0)
    front, designs = rng.dirichlet(np.ones(count), 12), 0.8 * rng.dirichlet(np.ones(count), 30)
    designs = np.minimum(designs, front.max(axis=0))
    outlook, corner = Outlook(front, np.full(count, np.inf), np.ones(count)), 1.2 * front.max(0) - 0.2 * front.min(0)
    added = [hypervolume([*front, each], ref=corner) - hypervolume(front, ref=corner) for each in designs]
    assert outlook.gains(designs) * np.ptp(front, axis=0).prod() == pytest.approx(added, abs=1e-12)
    assert not outlook.gains(front + 0.01).any()


def test_results_rank_by_violation_then_by_worst_then_by_dominance():
    objectives = np.array([[0.0, 0], [9, 1], [2, 3], [2, 2], [1, 3]])
    layer = layers(objectives, np.array([1.0, 0, 0, 0, 0]), worst=np.array([5, np.inf]))
    assert layer[3] == layer[4] < layer[2] < layer[1] < layer[0]


def test_thinning_keeps_the_ends_and_leaves_no_wide_gap():
    along = np.sort(np.random.default_rng(0).beta(0.5, 2, 400))
    kept = along[thinned(np.column_stack([along, 1 - along]), 20)]
    assert (kept[0], kept[-1]) == (along[0], along[-1])
    assert np.diff(kept).max() < 0.2
