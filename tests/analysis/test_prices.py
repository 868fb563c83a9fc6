import numpy as np
import pytest
from pytest import approx

from tests.support.explaining import (
    BRACKET_BEST,
    BRACKET_PROBLEM,
    DEPTH_PRICE,
    STRESS_PRICE,
    bracket,
    explained,
    limits_of,
    problem_of,
    settled,
)
from tests.support.problems import BRACKET
from ude3 import Optimizer

PLANE = {"x": (-3, 3), "y": (-3, 3)}
X = settled(BRACKET_PROBLEM, BRACKET_BEST)


def assert_priced(limit, side, price, within=0.01):
    assert (limit["side"], limit["binding"]) == (side, True)
    assert limit["price"] == approx(price, rel=within)
    assert abs(limit["price"] - price) <= 2 * limit["error"] <= 2 * within * abs(price)


def assert_withheld(limit, reason):
    assert (limit["price"], limit["error"]) == (None, None)
    assert reason in limit["why"]


def test_a_constraint_and_a_bound_are_priced_in_the_users_units_and_said_in_words():
    explanation = explained(BRACKET_PROBLEM, X, bracket)
    limits = limits_of(explanation)
    assert list(limits) == ["stress", "depth"]
    assert_priced(limits["stress"], "max", STRESS_PRICE)
    assert_priced(limits["depth"], "high", DEPTH_PRICE)
    assert limits["stress"]["says"].startswith("stress is at its limit of 250; each 1 more would save 0.0106")
    assert limits["stress"]["says"] in explanation.analysis["highlights"]
    assert explanation.analysis["outputs"]["mass"]["slopes"] == approx({"width": 9, "depth": BRACKET_BEST[0]}, rel=1e-3)


@pytest.mark.parametrize(("goal", "sign"), [("minimize", 1), ("maximize", -1)])
@pytest.mark.parametrize(("limit", "side"), [({"min": 2, "max": 5}, "min"), ({"equals": 2}, "equals")])
def test_the_sign_is_right_for_each_goal_and_each_kind_of_limit(goal, sign, limit, side):
    """The least x² + y² with x + y = b is b² / 2."""
    problem = problem_of(variables=PLANE, objective={"goal": goal}, constraints={"sum": limit, "gap": {"max": 0.05}})
    limits = limits_of(explained(problem, settled(problem, [1, 1]), lambda x, y: (sign * (x**2 + y**2), x + y, x - y)))
    assert_priced(limits["sum"], side, 2 * sign)
    assert ("less would save" if sign > 0 else "less would add") in limits["sum"]["says"]
    assert (limits["gap"]["binding"], limits["gap"]["price"]) == (False, 0)


@pytest.mark.parametrize("level", [2, -2])
def test_equal_limits_are_priced_as_an_equality_on_either_side(level):
    problem = problem_of(variables=PLANE, constraints={"sum": {"min": level, "max": level}})
    limits = limits_of(explained(problem, settled(problem, [level / 2] * 2), lambda x, y: (x**2 + y**2, x + y)))
    assert limits["sum"]["price"] == approx(level, rel=0.01)


def test_a_log_variables_bound_is_priced_by_the_unit_and_not_by_the_decade():
    variables = [{"name": name, "low": 0.001, "high": 10, "log": True} for name in "ab"]
    problem = problem_of(variables=variables)
    explanation = explained(problem, settled(problem, [0.001, 0.1]), lambda a, b: [a**0.5 * (b + 0.01 / b)])
    assert list(limits_of(explanation)) == ["a"]
    assert_priced(limits_of(explanation)["a"], "low", 0.1 / 0.001**0.5, within=0.03)


def test_a_limit_close_to_the_bottom_of_a_bowl_does_not_bind():
    problem = problem_of(variables=PLANE, constraints={"sum": {"max": 0.1}})
    limits = limits_of(explained(problem, settled(problem, [1e-5, 0]), lambda x, y: (x**2 + y**2, x + y)))
    assert (limits["sum"]["binding"], limits["sum"]["price"]) == (False, 0)


@pytest.mark.parametrize("seed", [5, 6, 8])
def test_a_limit_at_the_end_of_a_level_valley_is_not_said_to_cost_anything(seed):
    """The stress alone fixes a tube's area, and so its mass. Buckling and the bound only end the valley."""

    def tube(diameter, wall):
        area = np.pi * wall * (diameter - wall)
        return area * 0.019625, 60e3 / area, area * (diameter**2 + (diameter - 2 * wall) ** 2) / 2.9e6

    limits = {"stress": {"max": 120}, "buckling": {"min": 2}}
    fields = {"variables": {"diameter": (30, 120), "wall": (1, 10)}, "constraints": limits}
    optimizer, designs = Optimizer(fields | {"budget": 40, "seed": seed}), []
    while not optimizer.finished:
        batch = optimizer.ask(2)
        mass, *limited = tube(*batch.x.T)
        optimizer.tell(batch.ids, mass, np.column_stack(limited))
        designs += [*batch.x]
    found = limits_of(explained(problem_of(**fields), np.array([optimizer.best.x, *designs]), tube))
    assert_priced(found.pop("stress"), "max", -9.8125 / 120)
    for limit in found.values():
        assert abs(limit["price"]) <= 2 * limit["error"]
        assert limit["price"] * (1 if limit["side"] == "min" else -1) >= 0


def test_a_search_that_stopped_just_short_of_its_limits_still_gets_their_prices():
    limits = limits_of(explained(BRACKET_PROBLEM, settled(BRACKET_PROBLEM, [0.305, 8.95]), bracket))
    assert_priced(limits["stress"], "max", STRESS_PRICE, within=0.05)
    assert "which the models expect to bind" in limits["stress"]["says"]


def test_a_crowd_that_lies_on_the_limit_and_is_printed_to_four_digits_does_no_harm():
    depth = 9 - np.geomspace(1e-8, 1e-2, 600)
    x = np.vstack([X[:45], np.column_stack([24 / depth**2, depth])])
    limits = limits_of(explained(BRACKET_PROBLEM, x, lambda *x: np.char.mod("%.3e", bracket(*x))))
    assert_priced(limits["stress"], "max", STRESS_PRICE, within=0.03)


def test_noise_widens_the_error_and_the_truth_stays_within_it():
    problem, rng = problem_of(**BRACKET, noisy=True), np.random.default_rng(1)
    x = settled(problem, [0.3, 9], near=150)
    limits = limits_of(explained(problem, x, lambda *x: bracket(*x) * rng.normal(1, 0.01, (2, len(x[0])))))
    assert_priced(limits["stress"], "max", STRESS_PRICE, within=0.1)
    assert limits["stress"]["error"] > 0.002 * abs(STRESS_PRICE)


@pytest.mark.parametrize("placeholder", [np.nan, 1e20, -1e30, 999_999, 1e6])
def test_failures_and_placeholders_are_left_out(placeholder):
    explanation = explained(BRACKET_PROBLEM, X, lambda w, d: np.where(d < 3, placeholder, bracket(w, d)))
    assert_priced(limits_of(explanation)["stress"], "max", STRESS_PRICE)
    assert explanation.analysis["outputs"]["mass"]["fit"] > 0.99


def test_a_design_that_failures_hold_back_is_not_said_to_rest_on_the_bound_behind_them():
    x = settled(BRACKET_PROBLEM, [24 / 8.5**2 + 1e-9, 8.5], near=100)
    explanation = explained(BRACKET_PROBLEM, x, lambda w, d: np.where(d > 8.5, np.nan, bracket(w, d)))
    assert list(limits_of(explanation)) == ["stress"]
    assert_withheld(limits_of(explanation)["stress"], "Simulations fail")


def test_two_limits_that_say_the_same_have_no_price_but_the_others_keep_theirs():
    problem = problem_of(**BRACKET | {"constraints": {"stress": {"max": 250}, "strain": {"max": 0.5}}})
    limits = limits_of(explained(problem, X, lambda *x: (*bracket(*x), bracket(*x)[1] / 500)))
    assert_withheld(limits["stress"], "told apart")
    assert_withheld(limits["strain"], "told apart")
    assert_priced(limits["depth"], "high", DEPTH_PRICE)


@pytest.mark.parametrize(
    ("x", "reason"),
    [
        (X[:5], "too few results"),
        (settled(BRACKET_PROBLEM, [1.5, 6]), "has not settled"),
        (settled(BRACKET_PROBLEM, [0.2, 9]), "breaks a limit"),
        (np.vstack([[0.25, 10], X]), "outside"),
    ],
)
def test_no_price_is_given_where_there_is_no_optimum_to_price(x, reason):
    assert_withheld(limits_of(explained(BRACKET_PROBLEM, x, bracket))["stress"], reason)


def test_a_formula_is_priced_through_the_outputs_of_the_chosen_material():
    materials = {"steel": {"density": 8, "strength": 400}, "alloy": {"density": 3, "strength": 375}}
    problem = problem_of(
        variables=[*BRACKET["variables"], {"name": "material", "choices": materials}],
        objective={"name": "mass", "formula": "volume * material.density"},
        constraints=[{"name": "margin", "formula": "material.strength / stress", "min": 1.5}, "width <= depth"],
    )
    explanation = explained(problem, settled(problem, [*BRACKET_BEST, 1]), lambda w, d, _: bracket(w, d))
    assert_priced(limits_of(explanation)["margin"], "min", 3 * 6000 / 375 / 9)
    assert limits_of(explanation)["width <= depth"]["price"] == 0
    mass = explanation.analysis["outputs"]["mass"]
    assert mass["slopes"]["width"] == approx(27, rel=1e-3)
    assert (mass["slopes"]["material"], mass["why"]) == (None, "A choice has no slope.")


def test_an_equality_that_no_result_ever_left_has_no_price():
    problem = problem_of(variables=PLANE, constraints=["x + y == 2"])
    along = 1 + np.r_[0, np.arange(-16, 16) / 8]
    explanation = explained(problem, np.column_stack([along, 2 - along]), lambda x, y: [x**2 + y**2])
    assert_withheld(limits_of(explanation)["x + y == 2"], "keeps it exactly")
    assert "has no price" in explanation.analysis["highlights"][0]
    assert explanation.analysis["outputs"]["objective"]["slopes"] == {"x": None, "y": None}


def test_an_integer_is_held_while_the_reals_are_priced():
    width, depth = BRACKET["variables"]
    problem = problem_of(**BRACKET | {"variables": [width, depth | {"integer": True}]})
    limits = limits_of(explained(problem, settled(problem, BRACKET_BEST), bracket))
    assert_priced(limits["stress"], "max", STRESS_PRICE)
    assert_withheld(limits["depth"], "moves in steps")


def test_among_steps_alone_a_limit_binds_if_it_rules_out_a_better_result():
    variables = [{"name": name, "low": 0, "high": 9, "integer": True} for name in "ab"]
    problem = problem_of(variables=variables, constraints={"sum": {"min": 6.5}, "gap": {"max": 20}})
    x = np.vstack([[3, 4], problem.space.grid()])
    limits = limits_of(explained(problem, x, lambda a, b: (a**2 + b**2, a + b, a - b)))
    assert limits["sum"]["binding"]
    assert_withheld(limits["sum"], "moves in steps")
    assert (limits["gap"]["binding"], limits["gap"]["price"]) == (False, 0)


def test_a_member_of_a_front_is_priced_with_the_other_objectives_held():
    objectives = ["mass", {"name": "strength", "goal": "maximize"}]
    problem = problem_of(variables=BRACKET["variables"], objectives=objectives)
    explanation = explained(problem, settled(problem, [1, 9]), lambda w, d: (w * d, w * d**2))
    [trade] = explanation.analysis["trades"]
    assert_priced(trade, "min", 1 / 9)
    assert_priced(limits_of(explanation)["depth"], "high", -1)


def test_of_a_great_many_constraints_those_that_bind_are_still_found():
    constraints = {f"s{index}": {"max": 250 + 10 * (299 - index)} for index in range(300)}
    problem = problem_of(**BRACKET | {"constraints": constraints})
    explanation = explained(problem, X, lambda *x: (bracket(*x)[0], *[bracket(*x)[1]] * 300))
    limits = limits_of(explanation)
    assert_priced(limits["s299"], "max", STRESS_PRICE)
    assert [limits[f"s{index}"]["price"] for index in range(299)] == [0] * 299
    assert "nearest to their limits" in explanation.analysis["outputs"]["s0"]["why"]


@pytest.mark.parametrize("unit", [1e-150, 1e150])
def test_the_size_of_the_numbers_does_not_matter(unit):
    explanation = explained(BRACKET_PROBLEM, X, lambda *x: (unit * bracket(*x)[0], bracket(*x)[1]))
    assert limits_of(explanation)["stress"]["price"] / unit == approx(STRESS_PRICE, rel=0.01)
    assert explanation.analysis["outputs"]["mass"]["importance"]["width"] == approx(0.55, abs=0.03)
