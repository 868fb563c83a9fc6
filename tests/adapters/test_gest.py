import copy
import math
import pickle

import numpy as np
import pytest
from gest_api.vocs import VOCS, ContinuousVariable

from ude3.adapters.gest import UDE3Generator

BOWL = {"variables": {"x": [-1, 1], "y": [-1, 1]}, "objectives": {"f": "MINIMIZE"}}


def generator(budget=40, seed=1, **fields):
    return UDE3Generator(VOCS(**BOWL | fields), budget=budget, seed=seed)


def bowl(point):
    return point | {"f": (point["x"] - 0.3) ** 2 + point["y"] ** 2}


def solve(search, simulate, rounds, size=4):
    results = []
    for _ in range(rounds):
        results += map(simulate, search.suggest(size))
        search.ingest(results[-size:][::-1])
    return results


def test_exactly_as_many_points_come_as_are_asked_for_past_the_budget_and_with_no_result():
    search = generator(budget=10)
    batches = [search.suggest(count) for count in (3, 0, 50, 1)]
    assert [len(batch) for batch in batches] == [3, 0, 50, 1] and search.suggest()
    points = [point for batch in batches for point in batch]
    assert len({point["_id"] for point in points}) == len({point["x"] for point in points}) == 54


def test_points_hold_the_users_own_values():
    variables = {"n": ContinuousVariable(domain=[0.5, 3.5], dtype="int32"), "v": {1, 2.5}, "c": {"a", 1, None}}
    points = generator(variables=variables, constants={"k": "text"}).suggest(18)
    assert {(point["n"], point["v"], point["c"], point["k"]) for point in points} == {
        (n, v, c, "text") for n in (1, 2, 3) for v in (1, 2.5) for c in ("a", 1, None)
    }
    assert {type(point[name]) for point in points for name in ("n", "_id")} == {int}


def test_asking_for_more_designs_than_are_left_raises_and_loses_none():
    search = generator(variables={"n": {1, 2, 3}})
    first = search.suggest(1)
    with pytest.raises(ValueError, match="Fewer than 3 designs"):
        search.suggest(3)
    assert {point["n"] for point in first + search.suggest(2)} == {1, 2, 3}


def test_a_name_may_be_an_objective_and_a_constraint_or_a_variable_and_a_constraint():
    search = generator(constraints={"f": ["GREATER_THAN", 0.01], "x": ["BOUNDS", -0.5, 0.1]})
    results = solve(search, bowl, 12)
    assert min(each["f"] for each in results if each["x"] <= 0.1) == pytest.approx(0.04, rel=0.01)


@pytest.mark.parametrize(
    "host",
    [
        lambda result: result | {"_id": None},
        lambda result: {name: np.float32(value) for name, value in result.items()},
        lambda result: {"_id": result["_id"], "f": np.array([result["f"]])},
    ],
    ids=["drops ids", "single precision", "drops variables"],
)
def test_a_result_finds_its_suggestion_however_the_host_keeps_it(host):
    search = generator()
    solve(search, lambda point: host(bowl(point)), 3)
    assert search._search.optimizer.evaluations == 12


def test_a_point_that_the_host_changed_counts_as_it_was_evaluated():
    search = generator()
    search.ingest([bowl(search.suggest(1)[0] | {"x": 0.25, "y": 0.5})])
    assert search._search.optimizer.best.x.tolist() == [0.25, 0.5]


def test_results_that_were_not_suggested_speed_the_search():
    old = [bowl({"x": x, "y": y}) for x, y in np.random.default_rng(0).uniform(-1.2, 1.2, (30, 2))]
    warm, cold = generator(), generator()
    warm.ingest(old[:20])
    solve(warm, bowl, 1)
    warm.ingest(old[20:])
    best_warm, best_cold = (min(each["f"] for each in solve(*run)) for run in ((warm, bowl, 2), (cold, bowl, 3)))
    assert best_warm < 1e-4 < best_cold


def test_failures_are_searched_around():
    def simulate(point):
        return point | {"f": math.nan if point["y"] > 0 else None} if point["x"] < 0 else bowl(point)

    assert min(each["f"] for each in solve(generator(), simulate, 12) if each["x"] >= 0) < 1e-3


def test_a_result_without_its_objective_fails_with_a_warning():
    search = generator()
    with pytest.warns(UserWarning, match="no 'f'"):
        search.ingest([search.suggest(1)[0] | {"F": 1}])


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"_id": 999, "f": 1}, "never suggested"),
        ({"x": 0, "f": 1}, "no 'y'"),
        ({"x": 0, "y": 0, "f": "a"}, "one number"),
    ],
)
def test_a_wrong_result_is_refused_and_changes_nothing(wrong, cause):
    search = generator()
    good = bowl(search.suggest(1)[0])
    with pytest.raises(ValueError, match=cause):
        search.ingest([good, wrong])
    assert search._search.optimizer.best is None


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"objectives": {}}, "needs an objective"),
        ({"objectives": {"f": "EXPLORE"}}, "MINIMIZE or MAXIMIZE"),
        ({"variables": {"x": "CONTEXTUAL"}}, "'x' must be one that the search sets"),
        ({"variables": {"x": [0, math.inf]}}, "finite bounds"),
        ({"variables": {"x": ContinuousVariable(domain=[0, 1], dtype=(float, (3,)))}}, "'x' is an array"),
        ({"budget": 0}, "budget"),
    ],
)
def test_what_cannot_be_searched_is_refused(fields, cause):
    with pytest.raises(ValueError, match=cause):
        generator(**fields)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda search: pickle.loads(pickle.dumps(search))])
def test_a_copy_goes_on_as_the_original_does(duplicate):
    search = generator()
    solve(search, bowl, 4)
    twin = duplicate(search)
    assert solve(twin, bowl, 2) == solve(search, bowl, 2)


def test_several_objectives_give_a_spread_front():
    def simulate(point):
        return point | {
            "f": (point["x"] - 0.5) ** 2 + point["y"] ** 2,
            "g": -((point["x"] + 0.5) ** 2) - point["y"] ** 2,
        }

    results = solve(generator(budget=80, objectives={"f": "MINIMIZE", "g": "MAXIMIZE"}), simulate, 20)
    on_front = [each["x"] for each in results if abs(each["y"]) < 0.05]
    assert np.histogram(on_front, bins=4, range=(-0.5, 0.5))[0].min() >= 2
