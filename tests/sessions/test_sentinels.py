"""A number that stands for no result is kept as told, and counts for nothing: in a session and in process alike."""

import itertools
import sys

import numpy as np
import pytest

from ude3 import Optimizer
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem
from ude3.problem.sentinels import suspects, unvouched

GAIN = {
    "variables": {"x": [0, 1]},
    "objective": {"name": "gain", "goal": "maximize"},
    "constraints": {"stress": {"max": 250}},
    "budget": 30,
}


def imported(values):
    return [{"x": [place / 100], "outputs": {"gain": gain, "stress": stress}} for place, gain, stress in values]


def best_gains(service, values, **fields):
    """As a session finds it, and as an optimizer does."""
    service.create(**GAIN, **fields)
    optimizer = Optimizer(GAIN | fields)
    for result in imported(values):
        service.import_results(result)
        optimizer.add([result["x"]], outputs={name: [value] for name, value in result["outputs"].items()})
    restored = Optimizer.restore(optimizer.definition, optimizer.save())
    best = service.status()["best"]
    return {best and best["objective"], *(each.best and each.best.objective for each in (optimizer, restored))}


@pytest.mark.parametrize(
    ("gain", "stress"),
    [
        (1e20, 100),
        (9999, 100),
        (1e30, 100),
        (3.4028235e38, 100),
        (2**31 - 1, 100),
        (5, -999),
        (5, -1e20),
        (5, -9.99e99),
    ],
)
def test_a_sentinel_is_never_the_best_and_meets_no_target(service, gain, stress):
    assert best_gains(service, [(1, gain, stress), (2, 0.5, 100), (3, 0.7, 300)], stop={"target": 0.9}) == {0.5}
    status, trial = service.status(), service.trials()[1]
    assert status["state"] == "running"
    assert "1 result holds a sentinel" in status["notes"][0]
    assert (trial["state"], trial["feasible"], trial["outputs"]) == ("done", False, {"gain": gain, "stress": stress})
    assert "a sentinel" in trial["why"]


@pytest.mark.parametrize(
    "values", [(1e20, 3.7e19, 1.0), (1e10, 2.13e9, 5.5), (999, 650.5, 3.0), (3.14159e25, 1.0, 2.0)]
)
def test_an_output_that_really_is_huge_counts_in_any_order(service, values):
    for index, order in enumerate(itertools.permutations(values)):
        service.name = f"order-{index}"
        assert best_gains(service, [(place, gain, 100) for place, gain in enumerate(order)]) == {values[0]}
        assert service.status()["notes"] == []


def found_among(values, **limit):
    problem = Problem(Definition.parse(GAIN | {"constraints": {"stress": limit or {"max": 250}}}))
    outputs = np.column_stack([np.ones(len(values)), values])
    return sorted(value for _, value in unvouched(problem.doubted(suspects(outputs)), outputs))


@pytest.mark.parametrize(
    "value",
    [
        *(-32768, 65535, -999.25, 999999.999, 9.9e99, 3.403e38, 9.97e36, 9.2234e18, sys.float_info.max, 1e20 * 1e-3),
        *(float(np.float32(each)) for each in (1e20, -999.9, -9999.9, 1e30)),
        1.00000002e20,
    ],
)
def test_a_placeholder_is_known_however_it_was_stored_or_printed(value):
    assert found_among([1.5, value, 2.5]) == [value]


@pytest.mark.parametrize(
    ("values", "limit", "found"),
    [
        ([1.2, -1e20, 7.3186e45], {}, [-1e20]),
        ([2.1e8, 9999, -1e10], {"max": 2.5e8}, [-1e10, 9999]),
        ([-1e20, -2e20, 1e30, 1e31], {}, [-2e20, -1e20, 1e30, 1e31]),
        ([5.5, -999], {"min": -1e6}, [-999]),
        ([5.5, 1e20], {"max": 1e20}, [1e20]),
        ([1e10 + 38.9, 1e10 + 3, 1e10], {}, []),
        ([3e20, 5e21, 7e22], {}, []),
        ([120, 999], {"max": 999}, []),
        ([1e21], {"min": 1e19}, []),
        ([1000, 1e6, 1e9, 32768, 99.9], {}, []),
    ],
)
def test_only_a_value_of_the_same_sign_and_a_like_size_vouches(values, limit, found):
    assert found_among(values, **limit) == found


def test_a_limit_or_a_target_vouches_for_a_size(service):
    assert best_gains(service, [(1, 1e10, 100)], stop={"target": 4.5e9}) == {1e10}
    assert service.status()["finish_reason"] == "target"


@pytest.mark.parametrize(
    ("sentinels", "best"),
    [
        (None, 7.5),
        (False, 1e20),
        ([7.5], 0.5),
        (-1, 0.5),
        ({"stress": [-1]}, 0.5),
        ({"gain": [-1]}, 7.5),
        ({"gain": False}, 1e20),
    ],
)
def test_a_definition_may_name_its_own_or_say_that_there_are_none(service, sentinels, best):
    values = [(1, 1e20, 100), (2, 7.5, -1), (3, 0.5, 100)]
    assert best_gains(service, values, sentinels=sentinels) == {best}
    service.name = "revised"
    best_gains(service, values)
    assert service.revise(sentinels=sentinels, dry_run=True)["best"]["objective"] == best
    assert service.status()["best"]["objective"] == 7.5
    assert service.revise(sentinels=sentinels)["best"]["objective"] == best


def test_a_real_result_of_the_same_trial_takes_the_place_of_a_sentinel(service):
    service.create(**GAIN)
    [lease] = service.ask()
    told = [{"id": lease["id"], "outputs": {"gain": gain, "stress": 100}} for gain in (1e20, 0.5, 1e20)]
    assert [service.tell(each) for each in told] == [["accepted"], ["accepted"], ["superseded"]]
    status = service.status()
    assert (status["best"]["objective"], status["evaluations"], status["notes"]) == (0.5, 1, [])


def test_a_retracted_result_vouches_for_nothing(service):
    assert best_gains(service, [(1, 1e20, 100), (2, 3.7e19, 100), (3, 0.5, 100)]) == {1e20}
    assert service.retract(2)["best"]["objective"] == 0.5
    assert service.restore(2)["best"]["objective"] == 1e20


@pytest.mark.parametrize(
    ("sentinels", "cause"),
    [({"gian": [1]}, "did you mean 'gain'"), (True, "or false"), (["NaN"], "finite numbers"), ([0] * 101, "at most")],
)
def test_a_mistake_under_sentinels_is_named(sentinels, cause):
    with pytest.raises(ValueError, match=cause):
        Definition.parse(GAIN | {"sentinels": sentinels})


def gain(x):
    return np.where(x[:, 0] > 0.8, 1e20, 1 - ((x - 0.3) ** 2).sum(axis=1))


def test_the_search_takes_a_sentinel_for_a_failure_with_or_without_a_server(service):
    definition = {"variables": dict.fromkeys("abc", (0, 1)), "objective": GAIN["objective"], "budget": 40, "seed": 0}
    definition |= {"constraints": [], "algorithm": "assisted", "stop": {"target": 0.999}}
    designs = {}
    for void in (1e20, np.nan):
        optimizer, designs[void] = Optimizer(definition), []
        while batch := optimizer.ask(1):
            optimizer.tell(batch.ids, np.where(gain(batch.x) > 1, void, gain(batch.x)))
            designs[void] += batch.x.tolist()
        assert 0.999 <= optimizer.best.objective <= 1
    service.create(**definition)
    service.finish(lambda params: {"gain": gain(np.array([[*params.values()]])).item()}, count=1)
    assert designs[1e20] == designs[np.nan] == [trial["x"] for trial in service.trials().values()]
    assert any(x[0] > 0.8 for x in designs[1e20])


def test_an_optimizer_remembers_what_vouched_for_its_best():
    optimizer = Optimizer(GAIN)
    optimizer.add([[0.1], [0.2]], [1e20, 3.7e19], [[100], [300]])
    for start in range(0, 4000, 500):
        optimizer.add(np.arange(start, start + 500)[:, None] / 1e4 + 0.5, np.ones(500), np.full((500, 1), 100))
    assert Optimizer.restore(optimizer.definition, optimizer.save()).best.objective == 1e20
