import numpy as np
import pytest
from pytest import approx
from scipy.optimize import approx_fprime

from tests.support.explaining import BRACKET_BEST, BRACKET_PROBLEM, bracket, explained, problem_of, settled
from tests.support.problems import BRACKET
from ude3.insight.analysis.predictions import predict
from ude3.insight.analysis.slices import slices
from ude3.insight.analysis.whole import kernel

CUBE = problem_of(variables=dict.fromkeys("abc", (-np.pi, np.pi)), objective="f")


def ishigami(a, b, c):
    return [np.sin(a) * (1 + 0.1 * c**4) + 7 * np.sin(b) ** 2]


def predicted(explanation, x, name="f"):
    found = predict(explanation, np.array(x).tolist())
    return np.array([[each[part][name] for each in found] for part in ("outputs", "errors")])


@pytest.fixture(scope="module")
def crowded():
    return explained(CUBE, settled(CUBE, [-np.pi / 2, 0, np.pi], spread=70, near=500), ishigami)


def test_shares_are_over_the_whole_box_however_the_results_crowd(crowded):
    totals = np.array([0.5576, 0.4424, 0.2437])
    output = crowded.analysis["outputs"]["f"]
    assert list(output["importance"].values()) == approx(totals / totals.sum(), abs=0.03)
    assert sum(output["importance"].values()) == approx(1)
    assert 0.9 < output["fit"] <= 1


def test_the_truth_lies_within_errors_that_are_small_enough_to_be_of_use(crowded):
    x = CUBE.space.sample(300, np.random.default_rng(5))
    values, errors = predicted(crowded, x)
    assert np.mean(abs(values - ishigami(*x.T)[0]) <= 2 * errors) > 0.85
    assert np.median(errors) < 0.15 * values.std()


def test_a_slice_goes_through_the_design_along_the_most_important_variable_first(crowded):
    first = slices(crowded)["variables"][0]
    curve, points = first["curves"][0], np.array(first["points"])
    assert (first["name"], points[0], points[-1]) == ("a", -np.pi, np.pi)
    assert np.mean(abs(curve["values"] - ishigami(points, 0, np.pi)[0]) <= 2 * np.array(curve["errors"])) > 0.85
    assert curve["errors"][first["points"].index(first["value"])] < 0.1 * max(curve["errors"])


def test_a_perfect_plane_in_one_corner_says_nothing_of_the_others():
    x = np.random.default_rng(0).uniform(-np.pi, -2.5, (60, 3))
    explanation = explained(CUBE, x, lambda a, b, c: [a + b + c])
    _, (near, far) = predicted(explanation, [[-2.8] * 3, [3] * 3])
    assert near < 0.01 and far > 3
    output = explanation.analysis["outputs"]["f"]
    assert output["importance"] is None and "unexplored" in output["why"]


@pytest.mark.parametrize(("variables", "results"), [(3, 40), (20, 60)])
def test_pure_noise_gets_a_poor_fit_and_no_shares(variables, results):
    problem, rng = problem_of(variables={f"x{i}": (0, 1) for i in range(variables)}), np.random.default_rng(0)
    explanation = explained(problem, rng.random((results, variables)), lambda *_: [rng.normal(size=results)])
    output = explanation.analysis["outputs"]["objective"]
    assert output["fit"] < 0.3 and output["importance"] is None and "poorly" in output["why"]


def test_a_choice_has_one_share_and_an_untried_one_has_no_prediction():
    problem = problem_of(variables=[{"name": "a", "low": 0, "high": 1}, {"name": "kind", "choices": [*"pqr"]}])
    x = settled(problem, [0, 0])

    def simulate(a, kind):
        return [a + (kind == 1)]  # the variances are 1/12 and 2/9

    shares = explained(problem, x, simulate).analysis["outputs"]["objective"]["importance"]
    assert shares == approx({"a": 3 / 11, "kind": 8 / 11}, abs=0.02)
    partial = explained(problem, x[x[:, 1] < 2], simulate)
    tried, untried = predict(partial, [[0.5, "q"], {"a": 0.5, "kind": "r"}])
    assert tried["outputs"]["objective"] == approx(1.5, abs=0.01)
    assert untried["outputs"] == {"objective": None} and "kind" in untried["why"]
    assert "kind = r" in partial.analysis["outputs"]["objective"]["why"]


def test_a_formula_is_applied_exactly_and_carries_its_outputs_errors():
    problem = problem_of(**BRACKET | {"constraints": ["10 * stress <= 2500", "width <= depth"]})
    rng = np.random.default_rng(0)
    x = settled(problem, BRACKET_BEST)
    explanation = explained(problem, x, lambda *x: bracket(*x) * rng.normal(1, 0.01, (2, len(x[0]))))
    [prediction] = predict(explanation, [[1, 5]])
    for part in (prediction["outputs"], prediction["errors"]):
        assert part["10 * stress <= 2500"] == approx(10 * part["stress"])
    assert (prediction["outputs"]["width <= depth"], prediction["errors"]["width <= depth"]) == (-4, 0)


def test_formulas_alone_need_no_model():
    problem = problem_of(variables={"a": (0, 1), "b": (0, 1)}, objective={"name": "f", "formula": "a + 2 * b"})
    analysis = explained(problem, settled(problem, [0, 0]), lambda *_: np.empty((0, 0))).analysis
    assert analysis["outputs"]["f"]["importance"] == approx({"a": 0.2, "b": 0.8}, abs=0.01)
    assert [limit["price"] for limit in analysis["limits"]] == approx([1, 2])


def test_further_outputs_are_modelled_from_the_results_that_have_them():
    x = settled(BRACKET_PROBLEM, BRACKET_BEST)
    further = {"sag": np.where(np.arange(len(x)) % 3, 1 / x[:, 1], np.nan), "once": np.where(x[:, 1] < 2, 1, np.nan)}
    explanation = explained(BRACKET_PROBLEM, x, bracket, further=further | {"flag": np.ones(len(x))})
    outputs = explanation.analysis["outputs"]
    assert outputs["sag"]["importance"]["depth"] > 0.99
    assert "too few" in outputs["once"]["why"] and "does not change" in outputs["flag"]["why"]
    assert predicted(explanation, [[1, 4]], "sag")[0] == approx(0.25, rel=0.01)


def test_a_prediction_says_when_its_design_is_not_allowed_or_may_fail():
    x = settled(BRACKET_PROBLEM, BRACKET_BEST, spread=80)
    explanation = explained(BRACKET_PROBLEM, x, lambda w, d: np.where(d < 3, np.nan, bracket(w, d)))
    usual, failing, outside = predict(explanation, [[1, 6], [1, 1.2], [1, 20]])
    assert usual.keys() == {"outputs", "errors"} and failing["may_fail"] and outside["outside"] == ["depth"]
    assert outside["errors"]["mass"] > 100 * usual["errors"]["mass"]


@pytest.mark.parametrize("smooth", [False, True])
def test_the_kernels_gradient_is_that_of_its_cost(smooth):
    rng = np.random.default_rng(0)
    points, values, logs = rng.uniform(-1, 1, (20, 3)), rng.normal(size=20), rng.normal(-1, 0.5, 12)
    start = kernel.Kernel(np.ones(3), np.ones(3), np.ones(5), 1, smooth)

    def cost(logs):
        return start._with(logs)._cost(points, kernel._polynomials(points), values)

    assert cost(logs)[1] == approx(approx_fprime(logs, lambda at: cost(at)[0], 1e-7), abs=1e-4)


def test_shares_are_right_where_one_small_corner_holds_the_variance():
    """The totals of 1 / (w h³) follow from the means of its factors and of their squares."""
    problem = problem_of(variables={"w": (0.1, 2), "h": (0.1, 10), "idle": (0, 1)}, objective="f")
    explanation = explained(problem, settled(problem, [2, 10, 0.5], spread=60), lambda w, h, _: [1 / (w * h**3)])
    shares = explanation.analysis["outputs"]["f"]["importance"]
    assert shares == approx({"w": 0.337, "h": 0.663, "idle": 0}, abs=0.03)
