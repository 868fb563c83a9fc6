from functools import partial

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult, rosen

import ude3

minimize = partial(ude3.minimize, preset="paper", seed=1, budget=3000)


def parabola(x):
    return (x[0] - 5.67) ** 2


def first(x):
    return x[0]


class Counted:
    def __init__(self, function):
        self.function, self.points = function, []

    def __call__(self, x):
        self.points.append(x)
        return self.function(x)


AT_LEAST_7 = {
    "ineq dict": {"type": "ineq", "fun": lambda x: x[0] - 7},
    "dict with args": [{"type": "ineq", "fun": lambda x, least: x[0] - least, "args": (7,), "jac": None}],
    "lower limit": NonlinearConstraint(first, 7, np.inf),
    "upper limit": (NonlinearConstraint(lambda x: 7 - x, -np.inf, 0),),
    "both limits": NonlinearConstraint(first, 7, 9),
    "vector, one pair": NonlinearConstraint(lambda x: [x[0] - 6, x[0] - 7], 0, np.inf),
    "vector, a free value": NonlinearConstraint(lambda x: [np.nan, x[0]], [-np.inf, 7], np.inf),
    "linear": LinearConstraint([[2]], lb=14),
    "sparse": LinearConstraint(sparse.csr_array([[-1.0], [1.0]]), ub=[-7, 20]),
    "bounds": Bounds([7], [np.inf]),
    "mixed": [LinearConstraint([1], ub=9), {"type": "ineq", "fun": lambda x: np.array([x[0] - 7, 1])}],
}


@pytest.mark.parametrize("form", AT_LEAST_7)
def test_every_form_of_a_constraint_leads_to_7(form):
    result = minimize(parabola, [(0, 10)], AT_LEAST_7[form])
    assert isinstance(result, OptimizeResult)
    assert 7 <= result.x[0] < 7.01
    assert (result.success, result.status, result.maxcv, result.fun) == (True, 0, 0, parabola(result.x))


@pytest.mark.parametrize("equality", [{"type": "eq", "fun": lambda x: x[0] - 7}, NonlinearConstraint(first, 7, 7)])
def test_equality_holds_within_its_tolerance(equality):
    result = minimize(parabola, Bounds([0], [10]), equality, budget=6000, equality_tolerance=1e-3)
    assert result.success
    assert result.maxcv == abs(result.x[0] - 7) <= 1e-3


def test_contradictory_constraints_are_no_success():
    result = minimize(
        parabola, [(0, 10)], [NonlinearConstraint(first, 7, 10), LinearConstraint([[3], [1]], ub=[9, 10])]
    )
    assert (result.success, result.status) == (False, 1)
    assert "No point was feasible" in result.message
    assert [len(each) for each in result.constr] == [1, 2]
    assert result.constr_violation == result.constr[0][0] == pytest.approx(4, abs=0.05)


@pytest.mark.parametrize("budget", [1, 2, 137])
def test_each_function_is_called_once_a_point_and_the_budget_is_exact(budget):
    objective, constraint = Counted(rosen), Counted(lambda x: [x[0], x[1], x.sum()])
    result = minimize(objective, [(-2, 2)] * 2, NonlinearConstraint(constraint, -np.inf, 1), budget=budget)
    assert result.nfev == len(objective.points) == budget
    assert np.array_equal(objective.points, constraint.points)
    assert np.array_equal(objective.points, result.history.x)
    assert len(np.unique(objective.points[:20], axis=0)) == min(budget, 20)


def test_x0_is_evaluated_first_and_gives_scalar_bounds_their_length():
    objective = Counted(rosen)
    result = minimize(objective, Bounds(-2, 2), x0=[1, 1, 1], budget=50)
    assert objective.points[0].tolist() == result.x.tolist() == [1, 1, 1]
    assert sum(point.tolist() == [1, 1, 1] for point in objective.points) == 1


def test_args_follow_x():
    assert minimize(lambda x, a, b: (x[0] - a) ** 2 + b, [(0, 9)], args=(3, 2)).fun == pytest.approx(2, abs=1e-4)


def test_integers_stay_whole_and_within_their_bounds():
    result = minimize(np.sum, [(0.5, 3.5), (0.5, 3.5)], integrality=[True, False], x0=[2.2, 2.2])
    assert set(result.history.x[:, 0]) == {1, 2, 3}
    assert result.x == pytest.approx([1, 0.5], abs=0.01)


def test_vectorized_functions_get_one_column_a_point_and_give_the_same_result():
    constraints = [NonlinearConstraint(lambda x: np.array([x[0] + x[1], x[2]]), 1, 3), LinearConstraint([1, 0, 0], 0)]
    objective = Counted(rosen)
    together = minimize(objective, [(-2, 2)] * 3, constraints, budget=500, vectorized=True)
    assert {points.shape[0] for points in objective.points} == {3}
    assert sum(points.shape[1] for points in objective.points) == 500 > 10 * len(objective.points)
    assert np.array_equal(together.history.x, minimize(rosen, [(-2, 2)] * 3, constraints, budget=500).history.x)


def test_transposed_vectorized_constraint_is_refused():
    with pytest.raises(ValueError, match="one column for each point"):
        minimize(rosen, [(-2, 2)] * 2, NonlinearConstraint(np.transpose, 0, 1), vectorized=True)


def test_function_that_changes_its_argument_disturbs_nothing():
    def shifting(x):
        x -= 5.67
        return x @ x

    assert minimize(shifting, [(0, 10)], NonlinearConstraint(first, 7, 10)).x[0] == pytest.approx(7, abs=0.01)


def raise_stop(intermediate_result):
    assert intermediate_result.fun == parabola(intermediate_result.x)
    raise StopIteration


@pytest.mark.parametrize("callback", [raise_stop, lambda xk: xk.shape == (1,), lambda xk, convergence: convergence < 1])
def test_each_form_of_callback_can_stop_the_search(callback):
    result = minimize(parabola, [(0, 10)], callback=callback)
    assert (result.success, result.status, result.nit) == (False, 3, 1)


@pytest.mark.parametrize("kind", [KeyboardInterrupt, ZeroDivisionError])
def test_exception_carries_every_result_so_far(kind):
    def objective(x):
        if len(counted.points) == 8:
            raise kind
        return parabola(x)

    counted = Counted(objective)
    with pytest.raises(kind) as caught:
        minimize(counted, [(0, 10)])
    paid = [parabola(point) for point in counted.points[:7]]
    result = caught.value.partial_result
    assert (result.history.fun[:7].tolist(), result.fun, result.success) == (paid, min(paid), False)
    assert str(result.x.tolist()) in caught.value.__notes__[0]


def test_failed_points_are_never_the_best():
    assert minimize(lambda x: -np.inf if x[0] > 5 else parabola(x), [(0, 10)]).x[0] == pytest.approx(5, abs=0.01)
    result = minimize(lambda x: np.nan, [(0, 10)], AT_LEAST_7["ineq dict"], budget=30)
    assert (result.success, result.status, result.nfev) == (False, 2, 30)


def test_fixed_variables_are_evaluated_once():
    result = minimize(parabola, [(2.5, 2.5)])
    assert (result.x.tolist(), result.nfev, result.success) == ([2.5], 1, True)


def test_reported_seed_repeats_the_search():
    drawn = minimize(parabola, [(0, 10)], seed=None, rng=np.random.default_rng(3), budget=200)
    assert np.array_equal(drawn.history.x, minimize(parabola, [(0, 10)], seed=drawn.seed, budget=200).history.x)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"bounds": [(0, None)]}, r"x\[0\] has no finite bounds.*give the lowest"),
        ({"bounds": Bounds([0, 0], [1, np.inf])}, r"x\[1\] has no finite bounds"),
        ({"bounds": [(1, 0)]}, "swap them"),
        ({"bounds": (0, 1)}, "pair for each variable"),
        ({"bounds": [(0.2, 0.8)], "integrality": True}, "none within its bounds"),
        ({"x0": [11]}, "x0 has .* outside its bounds"),
        ({"x0": [1, 2]}, "x0 has 2 values"),
        ({"budget": 0}, "budget"),
        ({"preset": "fast"}, "preset"),
        ({"constraints": {"type": "le", "fun": first}}, "'ineq'"),
        ({"constraints": [first]}, "must be a NonlinearConstraint"),
        ({"constraints": NonlinearConstraint(first, 2, 1)}, "can never hold"),
        ({"constraints": LinearConstraint([1, 1], 0)}, "2 columns"),
    ],
)
def test_mistake_is_refused_before_any_evaluation(arguments, cause):
    objective = Counted(parabola)
    with pytest.raises((ValueError, TypeError), match=cause):
        minimize(func=objective, **{"bounds": [(0, 10)]} | arguments)
    assert not objective.points
