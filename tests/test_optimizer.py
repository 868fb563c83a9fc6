import doctest
import json

import numpy as np
import pandas
import pytest

import ude3.optimizer
from ude3 import Optimizer

BUDGETS = {"paper": 6000, "assisted": 120}


@pytest.fixture(params=BUDGETS)
def preset(request):
    return request.param


def make(preset, variables, **fields):
    algorithm = {"preset": preset} | ({"population": 24} if preset == "paper" else {})
    return Optimizer({"variables": variables, "budget": BUDGETS[preset], "seed": 3, "algorithm": algorithm} | fields)


def solve(optimizer, objective, constraints=lambda x: None):
    """Runs to the end, and returns every design that was handed out."""
    designs = []
    while not optimizer.finished:
        batch = optimizer.ask()
        optimizer.tell(batch.ids, objective(batch.x), constraints(batch.x))
        designs += batch.x.tolist()
    return np.array(designs)


def bowl(x):
    return ((x - 0.3) ** 2).sum(axis=1)


SQUARE = {"a": (0, 1), "b": (0, 1)}


def test_the_docstrings_example_runs():
    assert doctest.testmod(ude3.optimizer) == (0, 3)


@pytest.mark.parametrize(
    ("limit", "value"),
    [
        ({"min": 7}, lambda x: x),
        ({"max": 0}, lambda x: 7 - x),
        ({"min": 7, "max": 9}, lambda x: x),
        ({"equals": 7}, lambda x: x),
    ],
)
def test_every_form_of_a_constraint_approaches_the_same_optimum(preset, limit, value):
    optimizer = make(preset, {"x": (0, 10)}, constraints={"c": limit})
    solve(optimizer, lambda x: (x - 5.67) ** 2, value)
    assert optimizer.best.feasible
    assert optimizer.best.x[0] == pytest.approx(7, abs=1e-3)


def test_maximizing_reports_the_value_as_told(preset):
    optimizer = make(preset, SQUARE, objective={"goal": "maximize"})
    solve(optimizer, lambda x: 5 - bowl(x))
    assert optimizer.best.objective == pytest.approx(5, abs=1e-6)


def test_every_kind_of_variable_is_honoured_and_optimized(preset):
    variables = [
        {"name": "real", "low": 0, "high": 2},
        {"name": "log", "low": 1e-6, "high": 1, "log": True},
        {"name": "whole", "low": 1, "high": 8, "integer": True},
        {"name": "listed", "values": [4, 1, 2.5, 1.5]},
        {"name": "fixed", "low": 2.5, "high": 2.5},
    ]
    start = [0.1 + 0.2, 0.007, 4, 2.5, 2.5]
    optimizer = make(preset, variables, starting_points=[start])
    x = solve(optimizer, lambda x: (x[:, 0] - 1) ** 2 + (np.log10(x[:, 1]) + 4) ** 2 + (x[:, 2] - 3.2) ** 2 + x[:, 3])
    assert x[0].tolist() == start
    assert set(x[:, 2]) <= set(range(1, 9)) and set(x[:, 3]) <= {1, 1.5, 2.5, 4} and set(x[:, 4]) == {2.5}
    assert optimizer.best.x == pytest.approx([1, 1e-4, 3, 1, 2.5], rel=0.01)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, None])
@pytest.mark.parametrize("column", [0, 1])
def test_a_value_that_is_not_finite_is_never_the_best(bad, column):
    optimizer = make("paper", SQUARE, constraints={"c": {"max": 0}})
    values = [[-1, 7], [-1, 9]]
    values[column][0] = bad
    optimizer.tell(optimizer.ask(2).ids, *values)
    assert (optimizer.best.id, optimizer.best.feasible) == (2, False)


def test_the_search_finds_the_optimum_of_what_does_not_fail(preset):
    optimizer = make(preset, SQUARE, budget=2 * BUDGETS[preset])
    first = optimizer.ask()
    optimizer.tell(first.ids, np.full(len(first), np.nan))
    assert optimizer.best is None
    solve(optimizer, lambda x: np.where(x[:, 0] > 0.7, np.nan, ((x - [0.9, 0.4]) ** 2).sum(axis=1)))
    assert optimizer.best.x == pytest.approx([0.7, 0.4], abs=0.03)


def test_a_search_where_everything_fails_still_ends_on_its_budget(preset):
    optimizer = make(preset, SQUARE, budget=100)
    assert len(solve(optimizer, lambda x: np.full(len(x), np.nan))) == 100


@pytest.mark.parametrize(("value", "feasible"), [(5e-5, True), (-5e-5, True), (-0.5, False), (2e-4, False)])
def test_an_equality_holds_within_its_tolerance(value, feasible):
    optimizer = make("paper", SQUARE, constraints={"h": {"equals": 0}})
    optimizer.tell(optimizer.ask(1).ids, [1], [value])
    assert optimizer.best.feasible is feasible


def test_contradictory_constraints_give_the_least_violating_point(preset):
    optimizer = make(preset, {"x": (0, 10)}, constraints={"low": {"max": 2}, "high": {"min": 5}})
    solve(optimizer, lambda x: x, lambda x: np.hstack([x, x]))
    assert not optimizer.best.feasible
    assert optimizer.best.violation == pytest.approx(3)


def test_when_every_variable_is_fixed_the_one_design_is_evaluated_once(preset):
    optimizer = make(preset, {"x": (2.5, 2.5)})
    assert solve(optimizer, bowl).tolist() == [[2.5]]
    assert optimizer.exhausted


def test_no_design_of_a_discrete_space_is_simulated_twice_and_it_ends_when_none_is_left(preset):
    variables = {name: {"low": 0, "high": 7, "integer": True} for name in "ab"}
    optimizer, designs = make(preset, variables, budget=99, starting_points=[[1, 1], [1, 1]]), []
    while not optimizer.finished:
        batches = [optimizer.ask(5) for _ in range(3)]
        optimizer = Optimizer.restore(optimizer.definition, optimizer.save())
        for batch in batches:
            optimizer.tell(batch.ids, bowl(batch.x))
            designs += map(tuple, batch.x)
    assert (len(designs), len(set(designs)), optimizer.exhausted) == (64, 64, True)


def test_the_paper_preset_converges_on_steps_with_its_repeats_answered_from_memory():
    optimizer = make("paper", {name: {"low": -99, "high": 99, "integer": True} for name in "abc"}, budget=1500)
    x = solve(optimizer, bowl)
    assert (len(np.unique(x, axis=0)), optimizer.best.x.tolist()) == (1500, [0, 0, 0])


def test_formulas_have_no_column_and_outputs_go_by_name():
    material = {"name": "material", "choices": {"steel": {"density": 8}, "alloy": {"density": 3}}}
    limits = ["a >= 0.5", {"name": "sag", "max": 9}, "mass <= 99"]
    objective = {"name": "mass", "formula": "volume * material.density"}
    optimizer = make("paper", [material, {"name": "a", "low": 0, "high": 1}], objective=objective, constraints=limits)
    first, second = optimizer.ask(1), optimizer.ask(1)
    with pytest.raises(ValueError, match=r"outputs lacks 'volume'.*did you mean 'volum'"):
        optimizer.tell(first.ids, None, [1], outputs={"volum": [2]})
    optimizer.tell(first.ids, None, [1], outputs={"volume": [2]})
    optimizer.tell(second.ids, outputs={"volume": [9], "sag": [1], "unused": [0]})
    best, density = optimizer.best, [8, 3][int(first.x[0, 0])]
    assert (best.params, best.objectives) == (first.params[0], {"mass": 2 * density})
    assert best.constraints.tolist() == [first.x[0, 1], 1, 2 * density]


def test_a_withdrawn_trial_is_not_charged(preset):
    optimizer = make(preset, SQUARE, budget=20)
    optimizer.withdraw(optimizer.ask(2).ids)
    assert len(solve(optimizer, bowl)) == 20


def test_under_noise_the_best_is_the_design_to_trust_with_an_estimate_in_the_users_terms(preset):
    rng = np.random.default_rng(0)
    optimizer = make(preset, SQUARE, budget=150, noisy=True, objective={"name": "gain", "goal": "maximize"})
    solve(optimizer, lambda x: 5 - bowl(x) + 0.02 * rng.standard_normal(len(x)))
    best = Optimizer.restore(optimizer.definition, optimizer.save()).best
    gain = best.estimate["outputs"]["gain"]
    assert gain["mean"] == pytest.approx(5 - bowl(best.x[None])[0], abs=4 * gain["error"]) and gain["error"] < 0.02


def test_a_budget_of_one_works(preset):
    assert len(solve(make(preset, SQUARE, budget=1), bowl)) == 1


@pytest.mark.parametrize(
    "values", [lambda x: 1.7e308 * (2 * x - 1), lambda x: 1e300 * x, np.ones_like, lambda x: 1e-320 * x]
)
def test_extreme_or_equal_values_leave_no_nan_in_the_search(preset, values):
    limits = {"a": {"max": -1e308}, "b": {"equals": 1e308}}
    optimizer = make(preset, SQUARE, constraints=limits, budget=BUDGETS[preset] // 2)
    x = solve(optimizer, lambda x: values(x[:, 0]), values)
    assert ((x >= 0) & (x <= 1)).all()
    assert np.isfinite(optimizer.best.violation)
    json.dumps(optimizer.diagnostics(), allow_nan=False)


def test_the_widest_bounds_do_not_overflow(preset):
    optimizer = make(preset, {"a": (-1e300, 1e300), "b": (-1e300, 1e300)}, budget=BUDGETS[preset] // 2)
    assert (abs(solve(optimizer, lambda x: bowl(x / 1e300))) <= 1e300).all()
    assert optimizer.best.objective < 1e-3


def test_extending_is_exact_and_the_best_never_gets_worse(preset):
    optimizer, best = make(preset, SQUARE, budget=100), np.inf
    for budget in (100, 150, 230):
        optimizer.extend(budget)
        solve(optimizer, bowl)
        assert optimizer.evaluations == budget
        assert optimizer.best.objective <= best
        best = optimizer.best.objective
        optimizer = Optimizer.restore(optimizer.definition, optimizer.save())


def test_a_restored_optimizer_continues_bit_for_bit_with_trials_still_out(preset):
    def run(restore):
        optimizer = make(preset, SQUARE, budget=90, constraints={"c": {"min": 0.5}})
        out, designs = [], []
        while not optimizer.finished:
            batch = optimizer.ask(5)
            out += zip(batch.ids, batch.x, strict=True)
            designs += batch.x.tolist()
            if restore:
                optimizer = Optimizer.restore(optimizer.definition, optimizer.save())
            for trial_id, x in [out.pop() for _ in range(min(len(out), 4))]:
                optimizer.tell([trial_id], bowl(x[None]), x[:1])
        return designs, optimizer.save()

    assert run(restore=True) == run(restore=False)


def test_a_generational_search_does_not_depend_on_how_it_is_asked_or_told(preset):
    whole = solve(make(preset, SQUARE, budget=80, schedule="generational"), bowl)
    optimizer, designs = make(preset, SQUARE, budget=80, schedule="generational"), []
    while not optimizer.finished:
        batches = []
        while batch := optimizer.ask(3):
            batches.append(batch)
            designs += batch.x.tolist()
        for batch in reversed(batches):
            optimizer.tell(batch.ids, bowl(batch.x))
    assert designs == whole.tolist()


def test_an_asynchronous_search_has_work_for_more_workers_than_members(preset):
    optimizer = make(preset, SQUARE, budget=500)
    assert len({tuple(optimizer.ask(1).x[0]) for _ in range(80)}) == 80


def test_starting_points_beyond_the_population_and_the_budget_all_go_out_once(preset):
    starts = np.random.default_rng(0).random((40, 2))
    optimizer = make(preset, SQUARE, budget=30, starting_points=starts)
    first = solve(optimizer, bowl)
    optimizer.extend(60)
    assert np.vstack([first, solve(optimizer, bowl)])[:40].tolist() == starts.tolist()


def test_added_results_use_no_budget_and_a_sweep_does_not_trap_the_search(preset):
    optimizer = make(preset, SQUARE)
    sweep = np.column_stack([np.linspace(0, 1, 200), np.full(200, 0.35)])
    optimizer.add(sweep, bowl(sweep))
    assert optimizer.best.objective == bowl(sweep).min()
    assert len(solve(optimizer, bowl)) == BUDGETS[preset]
    assert optimizer.best.objective < 1e-6


@pytest.mark.parametrize(
    ("ids", "objective", "constraints", "message"),
    [
        ([1, 3], [0, 0], [0, 0], "Trial 3 awaits no result"),
        ([1, 1], [0, 0], [0, 0], "Trial 1 awaits no result"),
        ([1, 2], [0], [0, 0], "objective has shape"),
        ([1, 2], [0, 0], None, "constraints has shape"),
        ([1, 2], {"objective": [0, 0]}, [0, 0], "by name go in outputs"),
    ],
)
def test_a_bad_tell_is_refused_and_changes_nothing(ids, objective, constraints, message):
    optimizer = make("paper", SQUARE, constraints={"c": {"max": 0}})
    optimizer.ask(2)
    before = optimizer.save()
    with pytest.raises(ValueError, match=message):
        optimizer.tell(ids, objective, constraints)
    assert optimizer.save() == before


def test_values_by_name_in_the_wrong_shape_are_told_the_right_one():
    optimizer = make("paper", {"a": (0, 1)})
    ids = optimizer.ask(1).ids
    with pytest.raises(ValueError, match="outputs is not by name"):
        optimizer.tell(ids, outputs=[{"objective": 1}])
    with pytest.raises(ValueError, match="gives its objective no other name"):
        optimizer.tell(ids, outputs={"mass": [1]})
    with pytest.raises(ValueError, match="give one row a design"):
        optimizer.add([{"a": 0.5}], [1])
    optimizer.tell(ids, outputs=pandas.DataFrame({"objective": [3.0]}))
    assert optimizer.best.objective == 3


def test_every_parameter_of_the_paper_can_be_overridden_and_changes_the_search():
    def run(**overrides):
        algorithm = {"preset": "paper", "population": 12, "stagnation_generations": 3} | overrides
        optimizer = make("paper", SQUARE, budget=900, constraints={"c": {"equals": 0.2}}, algorithm=algorithm)
        return solve(optimizer, lambda x: np.sin(99 * x).sum(axis=1), lambda x: x[:, :1]).tolist()

    usual = run()
    assert usual == run()
    overrides = {"population": 13, "top_fraction": 0.5, "learning_period": 3, "stagnation_generations": 9}
    overrides |= {"stagnation_proportion": 1, "epsilon_exponent_cap": 2, "memory_size": 2, "pbest_fraction": 0.6}
    for name, value in (overrides | {"crossover": "exponential"}).items():
        assert run(**{name: value}) != usual, name
