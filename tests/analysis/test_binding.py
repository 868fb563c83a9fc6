"""A limit with plenty to spare is never said to bind, and one that the design is at always is."""

import numpy as np
import pytest
from pytest import approx

from tests.support.explaining import BRACKET_BEST, BRACKET_PROBLEM, bracket, explained, limits_of, problem_of, settled
from tests.support.problems import BRACKET
from ude3.insight.analysis import evidence
from ude3.insight.analysis.explanation import Explanation
from ude3.insight.room import Room

CUBE = dict.fromkeys("abc", (0.3, 4))
LIMITS = {name: {"max": 250} for name in ("stress", "first", "second", "third")}


def study(seed, variables=CUBE, constraints=LIMITS):
    """The best design is (1, 1, 1). There the stress is at its limit, and the others have 60% to spare."""
    rng, problem = np.random.default_rng(seed), problem_of(variables=variables, constraints=constraints)
    weights, powers = rng.uniform(0.2, 3, 3), rng.uniform(-4, 4, (3, 3))
    x = settled(problem, [1, 1, 1])
    return problem, x, np.c_[x @ weights, 250 / np.prod(x**weights, axis=1), 100 * np.exp(np.log(x) @ powers)], rng


def binding(problem, x, outputs):
    return [name for name, limit in limits_of(Explanation(problem, x, outputs, 0)).items() if limit["binding"]]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("spare", [0.6, 0.15])
def test_a_best_result_unlike_its_neighbours_is_not_held_back_by_limits_that_it_is_clear_of(seed, spare):
    problem, x, outputs, _ = study(seed)
    outputs[0] = 0.3 * outputs[0, 0], *[250 * (1 - spare)] * 4
    assert binding(problem, x, outputs) == []


def test_no_price_stands_that_was_solved_for_with_a_limit_that_the_design_is_clear_of():
    x = settled(BRACKET_PROBLEM, BRACKET_BEST)
    x, outputs = np.vstack([[0.31, 9], x]), np.vstack([[1, 100], np.transpose(bracket(*x.T))])
    analysis = Explanation(BRACKET_PROBLEM, x, outputs, 0).analysis
    found = [(limit["name"], limit["binding"], limit["price"]) for limit in analysis["limits"]]
    assert found == [("stress", False, None), ("depth", True, None)]
    assert "may be an outlier" in analysis["highlights"][0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("results", [6, 71])
def test_wild_values_elsewhere_make_no_limit_bind(seed, results):
    problem, x, outputs, rng = study(seed)
    outputs[1::4, 2:] *= 10 ** rng.uniform(2, 9, outputs[1::4, 2:].shape)
    assert binding(problem, x[:results], outputs[:results]) == ["stress"]


@pytest.mark.parametrize(
    ("limits", "seen", "value", "room"),
    [
        ({"max": 250}, [1e9] * 9, 100, 0.6),
        ({"max": 250}, [], 275, -0.1),
        ({"min": 2, "max": 1e6}, [], 5, 1.5),
        ({"min": 1000, "max": 1010}, [], 1009, 0.1),
        ({"max": 0}, [-1, -0.9, -0.6, *[1e6] * 9], -0.6, 0.6),
        ({"min": 0}, [-2, -1, -1, *[1e6] * 9], 1.2, 0.6),
        ({"max": 1e-6}, [-1, 1] * 3, -1e-3, 1.001001e-3),
        ({"max": 1e-6}, [1, 2, 3], 4e-7, 0.6),
        ({"equals": 2, "tolerance": 1}, [], 2, 0),
    ],
)
def test_room_is_a_share_of_the_limits_own_size(limits, seen, value, room):
    problem = problem_of(variables=CUBE, constraints={"g": limits})
    assert Room.of(problem, np.array([value]), np.reshape(seen, (-1, 1))).share == approx([room])


def test_a_limit_that_the_design_is_at_binds_even_if_it_costs_nothing():
    problem = problem_of(variables={"x": (-3, 3), "y": (-3, 3)}, constraints={"sum": {"max": 100.5}})
    explanation = explained(problem, settled(problem, [1e-5, 0]), lambda x, y: (x**2 + y**2, 100 + x + y))
    [limit] = explanation.analysis["limits"]
    assert (limit["binding"], limit["price"]) == (True, 0)
    assert limit["says"] == "sum is 100, against its limit of 100.5; moving it would gain next to nothing."


@pytest.mark.parametrize("offset", [0, 0.01, 273.15])
def test_an_offset_in_a_limits_units_neither_makes_it_bind_nor_takes_its_price(offset):
    limits = {"safety": {"min": offset}, "heat": {"max": offset + 2.9}}
    problem = problem_of(**BRACKET | {"constraints": limits})
    x = settled(problem, [BRACKET_BEST[0] * 1.006, 9])

    def simulate(width, depth):
        return width * depth, offset + 250 / bracket(width, depth)[1] - 1, offset + 1.25 * width

    found = limits_of(explained(problem, x, simulate))
    assert (found["safety"]["binding"], found["safety"]["price"]) == (True, approx(6000 / 250 / 9, rel=0.01))
    assert (found["heat"]["binding"], found["heat"]["price"]) == (False, 0)


@pytest.mark.parametrize("power", [4, 20])
def test_a_design_far_short_of_the_limit_ahead_is_said_neither_to_be_bound_nor_to_be_free(power):
    problem = problem_of(variables={"x": (0.5, 2), "y": (0.5, 2)}, constraints={"leak": {"max": 250}})
    analysis = explained(problem, settled(problem, [1, 1]), lambda x, y: (x + (y - 1) ** 2, 175 / x**power)).analysis
    [limit] = analysis["limits"]
    assert (limit["binding"], limit["room"]) == (False, approx(0.3))
    assert analysis["highlights"][0] == analysis["why"]


def test_among_coarse_steps_a_limit_with_plenty_to_spare_is_said_to_rule_out_a_result_and_not_to_bind():
    problem = problem_of(variables={"plies": {"values": [*range(1, 10)]}}, constraints={"stress": {"max": 250}})
    analysis = explained(problem, np.c_[[2.0, 1, *range(3, 10)]], lambda n: (n, 400 / n**2)).analysis
    [limit] = analysis["limits"]
    assert (limit["binding"], limit["price"]) == (False, None)
    assert "rules out a better result" in analysis["highlights"][0]


def test_a_value_that_is_five_times_its_bound_does_not_rest_on_it_however_wide_the_range():
    problem = problem_of(variables={"wall": (0.1, 1e4)})
    for wall, listed in ((0.5, []), (0.1, ["wall"])):
        assert list(limits_of(explained(problem, np.array([[wall], [50]]), lambda wall: [wall]))) == listed


def test_wild_values_do_not_crowd_out_the_limit_that_binds(monkeypatch):
    monkeypatch.setattr(evidence, "CONSTRAINTS", 1)
    problem = problem_of(**BRACKET | {"constraints": {"wild": {"max": 250}, "stress": {"max": 250}}})
    x = settled(problem, [BRACKET_BEST[0] * 1.001, 9])
    limits = limits_of(explained(problem, x, lambda w, d: (w * d, 100 * (9 / d) ** 30, bracket(w, d)[1])))
    assert limits["stress"]["price"] and not limits["wild"]["binding"]


def test_under_noise_the_room_is_that_of_the_estimate_and_not_of_one_result():
    problem, x, outputs, _ = study(0)
    outputs[0, 2], problem = 249.9, problem_of(variables=CUBE, constraints=LIMITS, noisy=True)
    first = limits_of(Explanation(problem, x, outputs, 0, constraints=np.array([250.0, 100, 100, 100])))["first"]
    assert (first["value"], first["room"], first["binding"]) == (100, approx(0.6), False)
