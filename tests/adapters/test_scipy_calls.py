"""Calls as people write them for SciPy."""

import os
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from scipy import optimize
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from ude3 import minimize

BOX = [(0, 1), (0, 1)]
AT_MOST_1 = LinearConstraint([[1, 1]], ub=1)
AT_MOST_1_DICT = {"type": "ineq", "fun": lambda x: 1 - x[0] - x[1]}


def bowl(x, centre=0.25):
    return (x[0] - centre) ** 2 + (x[1] - centre) ** 2


def with_gradient(x, centre):
    return bowl(x, centre), 2 * (x - centre)


def call(*placed, **named):
    return placed, named


EVOLUTION_CALLS = {
    "args": (call(bowl, BOX, (0.6,)), 0.6),
    "args as a list": (call(bowl, BOX, [0.6]), 0.6),
    "args as an array": (call(lambda x, a, b: bowl(x, a + b), BOX, np.array([0.2, 0.4])), 0.6),
    "args as None": (call(bowl, BOX, args=None), 0.25),
    "a callback": (call(bowl, BOX, callback=lambda intermediate_result: intermediate_result.convergence < 0), 0.25),
    "args that hold a dict": (call(lambda x, c: bowl(x, c["at"]), BOX, ({"type": "steel", "at": 0.6},)), 0.6),
    "args that hold a function": (call(lambda x, f: f(x), BOX, (bowl,)), 0.25),
    "args and constraints": (call(bowl, BOX, (0.6,), constraints=AT_MOST_1), 0.5),
    "no args and constraints": (call(bowl, BOX, (), constraints=AT_MOST_1), 0.25),
    "all by position": (call(bowl, BOX, (0.6,), "rand1bin", 30, 10, 1e-6, (0.5, 1), 0.9), 0.6),
    "no args and a strategy": (call(bowl, BOX, (), "best2bin"), 0.25),
    "tuning": (call(func=bowl, bounds=BOX, tol=0.1, atol=0, polish=False, init="sobol", updating="deferred"), 0.25),
    "one worker": (call(bowl, Bounds([0, 0], [1, 1]), workers=1, mutation=0.7, recombination=0.5, disp=False), 0.25),
}
LOCAL_CALLS = {
    "x0": (call(bowl, [0.9, 0.1], bounds=BOX), 0.25),
    "x0 outside": (call(bowl, np.array([2.0, -1]), (0.6,), "L-BFGS-B", bounds=Bounds(0, 1)), 0.6),
    "by name": (call(fun=bowl, x0=[0, 0], args=0.6, method="SLSQP", bounds=BOX, constraints=AT_MOST_1_DICT), 0.5),
    "x0 by name, outside": (call(bowl, x0=[2, -1], bounds=BOX), 0.25),
    "one pair of bounds": (call(bowl, [0.9, 0.1], bounds=[(0, 1)]), 0.25),
    "a list as one argument": (call(lambda x, at=0: bowl(x, sum(at)), [0, 0], [0.2, 0.4], bounds=BOX), 0.6),
    "a list, and x0 by name": (call(lambda x, at: bowl(x, sum(at)), x0=[0, 0], args=[0.2, 0.4], bounds=BOX), 0.6),
    "a named constraint": (call(bowl, [0, 0], 0.6, bounds=BOX, constraints=AT_MOST_1_DICT | {"name": "sum"}), 0.5),
    "a callback's answer": (call(bowl, [0, 0], bounds=BOX, callback=lambda xk: True), 0.25),
    "an array as an answer": (call(bowl, x0=[0, 0], bounds=BOX, callback=lambda xk: xk), 0.25),
    "a result's answer": (call(bowl, [0, 0], bounds=BOX, callback=lambda intermediate_result: True), 0.25),
    "gradient": (call(with_gradient, [0, 0], args=(0.6,), jac=True, bounds=BOX, options={"ftol": 1e-9}), 0.6),
    "all by position": (call(bowl, [0, 0], (0.6,), "SLSQP", None, None, None, BOX, [AT_MOST_1], 1e-8), 0.5),
}


@pytest.mark.parametrize(
    ("scipy_function", "arguments", "centre"),
    [pytest.param(optimize.differential_evolution, *each, id=name) for name, each in EVOLUTION_CALLS.items()]
    + [pytest.param(optimize.minimize, *each, id=f"local, {name}") for name, each in LOCAL_CALLS.items()],
)
def test_a_call_written_for_scipy_gives_scipys_answer(scipy_function, arguments, centre):
    placed, named = arguments
    seeded = {"rng": 1} if scipy_function is optimize.differential_evolution else {}
    assert scipy_function(*placed, **named, **seeded).x == pytest.approx([centre] * 2, abs=0.02)
    result = minimize(*placed, **named, budget=40, seed=1)
    assert result.x == pytest.approx([centre] * 2, abs=0.02)
    assert (result.success, result.nfev) == (True, 40)


def test_args_are_passed_in_the_only_way_that_the_function_takes():
    assert minimize(lambda x, data: data.sum(), BOX, args=np.ones(3), budget=1).fun == 3
    assert (
        minimize(lambda x, a, b: a + b, [0, 0], args=[1, 2], bounds=zip([0, 0], [1, 1], strict=True), budget=1).fun == 3
    )


@pytest.mark.parametrize("callback", [lambda xk, result: result.niter > 0, lambda intermediate_result: True])
def test_a_callback_stops_a_call_for_trust_constr_as_in_scipy(callback):
    arguments = {"method": "trust-constr", "bounds": BOX, "callback": callback}
    assert (
        optimize.minimize(bowl, [0.9, 0.9], **arguments).status == minimize(bowl, [0.9, 0.9], **arguments).status == 3
    )


def test_a_callback_sees_a_population_that_begins_with_the_best():
    seen = []
    minimize(bowl, BOX, budget=12, callback=lambda intermediate_result: seen.append(intermediate_result))
    for result in seen:
        assert result.population_energies.tolist() == list(map(bowl, result.population))
        assert (result.population_energies[0], result.convergence) == (result.fun, result.nfev / 12)


@pytest.mark.parametrize("rng", [[1, 2], (1, 2), np.array([1, 2])])
def test_a_sequence_of_numbers_is_a_seed(rng):
    assert minimize(bowl, BOX, rng=rng, budget=1).seed == minimize(bowl, BOX, rng=[1, 2], budget=1).seed


@pytest.mark.parametrize("third", [AT_MOST_1, [AT_MOST_1_DICT], AT_MOST_1_DICT, (AT_MOST_1,), iter([AT_MOST_1])])
def test_constraints_in_third_place_are_still_constraints(third):
    result = minimize(lambda x, centre=0.6: bowl(x, centre), BOX, third, 40, 1, "assisted", False)
    assert result.x == pytest.approx([0.5, 0.5], abs=0.02)


@pytest.mark.parametrize("third", [bowl, [bowl], {"type": "ineq", "func": bowl}, [AT_MOST_1, 3]])
def test_a_malformed_constraint_in_third_place_is_not_taken_for_args(third):
    with pytest.raises((TypeError, ValueError), match=r"constraints\[\d\] must"):
        minimize(lambda x, *_: bowl(x), BOX, third)


@pytest.mark.parametrize(
    ("limits", "evaluations"),
    [
        ({"maxiter": 5, "popsize": 5}, 60),
        ({"maxiter": 1}, 60),
        ({"maxiter": 1e4}, 1000),
        ({"maxiter": 5, "budget": 20}, 20),
        ({"options": {"maxfev": 33}}, 33),
        ({"options": {"maxiter": 10}}, 30),
    ],
)
def test_scipys_limits_lower_the_default_budget(limits, evaluations):
    assert minimize(bowl, BOX, preset="paper", **limits).nfev == evaluations


@pytest.mark.parametrize("preset", ["assisted", "paper"])
@pytest.mark.parametrize("start", [{}, {"x0": [0.9, 0.9]}, {"init": [[1, 1], [0.2, 3], [0.1, 0.1]]}])
def test_func_is_never_called_where_a_linear_constraint_is_broken(preset, start):
    sums = []
    limit = LinearConstraint([[1, 1]], ub=1, keep_feasible=True)
    minimize(
        lambda x: sums.append(x.sum()) or bowl(x, 0.6), BOX, limit, 150 if preset == "paper" else 40, 1, preset, **start
    )
    assert len(sums) >= 40 and max(sums) <= 1


def test_a_linear_equality_holds_at_every_point_beside_a_nonlinear_constraint():
    constraints = [NonlinearConstraint(lambda x: x[0] ** 2, 0.25, np.inf), LinearConstraint(np.ones(4), 1, 1)]
    result = minimize(lambda x: x @ x, [(0, 1)] * 4, constraints, budget=80, seed=1)
    assert abs(result.history.x.sum(axis=1) - 1).max() <= 1e-4
    assert result.success and result.fun == pytest.approx(1 / 3, rel=0.01)


def test_linear_constraints_that_cannot_hold_are_reported_at_once():
    with pytest.warns(UserWarning, match="keeps the linear constraints"):
        assert minimize(bowl, BOX, LinearConstraint([1, 1], lb=3), budget=10).status == 1
    with pytest.raises(ValueError, match="leave out keep_feasible"):
        minimize(bowl, BOX, LinearConstraint([1, 1], lb=3, keep_feasible=True))


def test_the_points_of_init_are_evaluated_first():
    result = minimize(bowl, BOX, init=[[0.5, 2], [0.25, 0.25]], budget=5)
    assert result.history.x[:2].tolist() == [[0.5, 1], [0.25, 0.25]]


def elsewhere(x, parent):
    assert os.getpid() != parent
    return bowl(x)


def test_workers_evaluate_in_other_processes_and_give_the_same_result():
    same = {"constraints": AT_MOST_1_DICT, "budget": 30, "seed": 1}
    alone = minimize(bowl, BOX, **same).history
    with ProcessPoolExecutor(2) as pool:
        for workers in (2, pool.map):
            history = minimize(elsewhere, BOX, (os.getpid(),), workers=workers, **same).history
            assert np.array_equal(history.x, alone.x) and np.array_equal(history.fun, alone.fun)


def fragile(x):
    return 1 / int(x[0] != 0.5)


def test_an_exception_in_one_worker_loses_no_result_of_the_others():
    with pytest.raises(ZeroDivisionError) as caught:
        minimize(fragile, BOX, init=[[0, 0], [0.5, 0], [1, 0], [1, 1]], workers=2, budget=4)
    assert np.array_equal(caught.value.partial_result.history.fun, [1, np.nan, 1, 1], equal_nan=True)
    assert "in fragile" in caught.value.__notes__[0]


def test_disp_prints_the_progress(capsys):
    result = minimize(bowl, BOX, disp=True, budget=10)
    assert f"10 evaluations: f(x) = {result.fun}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (call(bowl, [0.5, 0.5]), "needs bounds"),
        (call(bowl, x0=[0.5, 0.5], method="BFGS"), "needs bounds"),
        (call(bowl, BOX, maxitr=5), "'maxitr'"),
        (call(bowl, BOX, (), 20, budget=20), "budget both by position and by name"),
        (call(bowl, BOX, workers=0), "workers must be"),
        (call(bowl, BOX, init=[0.5, 0.5]), "init must have a row of 2"),
        (call(bowl, BOX, LinearConstraint([1, np.nan], 0)), "NaN or an infinity in its matrix"),
        (call(bowl, BOX, NonlinearConstraint(bowl, 0, 1, keep_feasible=True)), "leave it out"),
    ],
)
def test_a_wrong_call_names_its_cause(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        minimize(*arguments[0], **arguments[1])
