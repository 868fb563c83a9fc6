"""The `paper` preset where the paper is silent: choices, known constraints, stored results and finite spaces."""

import hashlib

import numpy as np
import pytest

from ude3 import Optimizer

RELEASED = {
    "reals": {"variables": [{"name": "a", "low": -5, "high": 5}, {"name": "b", "low": 0, "high": 3}]},
    "mixed": {
        "variables": [
            {"name": "a", "low": -5, "high": 5},
            {"name": "b", "low": 2, "high": 2},
            {"name": "c", "low": 1, "high": 40, "integer": True},
            {"name": "d", "values": [1, 2.5, 7]},
        ],
        "starting_points": [[0.5, 2, 3, 2.5]],
    },
    "whole": {"variables": [{"name": name, "low": -500, "high": 500, "integer": True} for name in "abcdef"]},
}


def digest(fields, count):
    optimizer = Optimizer(
        {"constraints": [{"name": "sum", "min": 3}], "budget": 1500, "seed": 7, "algorithm": {"preset": "paper"}}
        | fields
    )
    designs = []
    while not optimizer.finished:
        batch = optimizer.ask(count)
        optimizer.tell(batch.ids, np.where(batch.ids % 17, (batch.x**2).sum(axis=1), np.nan), batch.x.sum(axis=1))
        designs.append(batch.x)
        if len(designs) == 3:
            optimizer.add(batch.x[:2], [1.0, 2.0], [4.0, 5.0])
    return hashlib.sha256(np.vstack(designs).tobytes()).hexdigest()[:16]


@pytest.mark.parametrize(
    ("name", "by_generation", "by_seven"),
    [
        ("reals", "837b509de7d2c58f", "63d6711dc34d8cb5"),
        ("mixed", "2a4818075828b4ca", "79110531949bc835"),
        ("whole", "b28bf64ce431ebea", "9ce62fb62b22405e"),
    ],
)
def test_a_definition_with_nothing_new_gets_the_trials_that_the_first_release_gave(name, by_generation, by_seven):
    assert (digest(RELEASED[name], None), digest(RELEASED[name], 7)) == (by_generation, by_seven)


def paper(variables, budget, population=20, seed=0, **fields):
    algorithm = {"preset": "paper", "population": population}
    return Optimizer({"variables": variables, "budget": budget, "seed": seed, "algorithm": algorithm} | fields)


def solve(optimizer, objective):
    designs = []
    while not optimizer.finished:
        if len(batch := optimizer.ask()):
            optimizer.tell(batch.ids, objective(batch.x))
            designs.append(batch.x)
    return np.vstack(designs)


def bowl(x):
    return ((x - 1) ** 2).sum(axis=1)


def test_the_optimum_on_a_curved_known_equality_is_reached():
    optimizer = paper(dict.fromkeys("abc", (-3, 3)), 1500, constraints=["a^2 + b^2 + c^2 == 1"])
    x = solve(optimizer, bowl)
    assert np.abs((x**2).sum(axis=1) - 1).max() < 1e-9
    assert optimizer.best.x == pytest.approx([3**-0.5] * 3, abs=1e-3)


def test_a_choice_beside_the_best_one_is_tried_no_more_than_any_other():
    counts = np.zeros(7)
    for seed in range(30):
        optimizer = paper(
            [{"name": "c", "choices": list("abcdefg")}, {"name": "x", "low": 0, "high": 1}], 200, seed=seed
        )
        x = solve(optimizer, lambda x: (x[:, 0] != 1) + 0.1 * x[:, 1])
        counts += np.bincount(x[20:, 0].astype(int), minlength=7)
    others = np.delete(counts, 1)
    assert counts[1] > others.sum()
    assert others.max() < 1.5 * others.min()


@pytest.mark.parametrize(("constraints", "designs"), [([], 125), (["a + b + c == 1"], 15)])
def test_a_finite_space_is_used_up(constraints, designs):
    variables = [{"name": name, "low": 0, "high": 1, "step": 0.25} for name in "abc"]
    optimizer = paper(variables, 5_000, constraints=constraints)
    x = solve(optimizer, bowl)
    assert optimizer.exhausted
    assert len(np.unique(x, axis=0)) == designs
    assert len(x) < 5_000


@pytest.fixture(scope="module")
def converged():
    """A search that ended on the bound at 0.9, in a population too narrow to move."""
    return solve(paper(dict.fromkeys("abcd", (-5, 0.9)), 3_000), bowl)


def recalling(x, variables, budget):
    optimizer = paper(variables, budget)
    for page in np.array_split(x, 7):
        optimizer.recall(page, bowl(page))
    return optimizer


def test_stored_results_take_the_place_of_the_first_sample_and_follow_a_moved_bound(converged):
    wider = dict.fromkeys("abcd", (-5, 1.2))
    resumed, fresh = recalling(converged, wider, 600), paper(wider, 600)
    assert len(recalling(converged, wider, 600).ask()) > 20  # a generation less its repeats, and no sample
    solve(resumed, bowl)
    solve(fresh, bowl)
    assert resumed.best.objective < min(1e-3, fresh.best.objective)


def test_stored_results_outside_the_bounds_are_no_parents(converged):
    optimizer = recalling(converged, dict.fromkeys("abcd", (-5, 0)), 1_000)
    assert solve(optimizer, bowl).max() <= 0
    assert optimizer.best.objective == pytest.approx(4, rel=0.01)


def test_a_freed_variable_is_searched_although_every_stored_result_has_one_value(converged):
    x = np.column_stack([converged, np.zeros(len(converged))])
    optimizer = recalling(x, dict.fromkeys("abcd", (-5, 0.9)) | {"e": (-5, 5)}, 1_000)
    solve(optimizer, bowl)
    assert optimizer.best.params["e"] == pytest.approx(1, abs=0.05)
