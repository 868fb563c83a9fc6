import numpy as np
import pytest
from scipy.spatial.distance import pdist

from ude3 import Optimizer
from ude3.app import welded_beam
from ude3.engine.assisted import fitting, flaws, history, kernel, landscape, proposal
from ude3.engine.assisted.chart import Chart
from ude3.engine.assisted.descents import LEAD
from ude3.engine.space import Axis, Space
from ude3_client import Trial

CUBE = dict.fromkeys("abc", (0, 1))


def solve(variables, budget, objective, **fields):
    optimizer = Optimizer({"variables": variables, "budget": budget, "seed": 0, "algorithm": "assisted"} | fields)
    designs = []
    while batch := optimizer.ask():
        optimizer.tell(batch.ids, objective(batch.x))
        designs += batch.x.tolist()
    return optimizer, np.array(designs)


def bowl(x):
    return ((x - 0.3) ** 2).sum(axis=1)


def fit(function, count=60, axis=Axis(0, 1), dimension=3, times=1):  # noqa: B008
    """`function` takes points of the unit box."""
    centre, chart = np.full(dimension, 0.5), Chart(Space([axis] * dimension))
    unit = np.random.default_rng(0).random((count, dimension))
    unit = unit[np.argsort(np.linalg.norm(unit - centre, axis=1))]
    lessons = fitting.Lessons.none(chart, function(unit).shape[1])
    return [fitting.Fit(chart, centre, unit, function(unit), 9).model(lessons) for _ in range(times)][-1]


def test_the_model_recognizes_a_quadratic_and_tames_many_decades_in_one_fit():
    def outputs(x):
        return np.column_stack([x[:, 0] * x[:, 1] - x[:, 2] ** 2, np.exp(25 * x[:, 0])])

    fitted, probes = fit(outputs), np.random.default_rng(1).uniform(0.45, 0.55, (20, 3))
    assert fitted.predict(probes)[:, 1] == pytest.approx(outputs(probes)[:, 1], rel=1e-3)
    assert fitted.predict(probes)[:, 0] == pytest.approx(outputs(probes)[:, 0], abs=1e-5)


def test_a_power_law_over_decades_is_modelled_from_a_few_results():
    def power_law(unit):
        return ((0.001 + unit * 4.999) ** [2, -1.5, 0.3]).prod(axis=1, keepdims=True)

    fitted, probes = fit(power_law, 10, Axis(0.001, 5)), np.random.default_rng(1).random((20, 3)) ** 4
    assert fitted.predict(probes) == pytest.approx(power_law(probes), rel=0.05)


def test_an_output_of_two_variables_in_twenty_is_modelled_in_those_two():
    def output(x):
        return np.sin(2 * x[:, [3]] + x[:, [7]]) * x[:, [7]]

    probes = np.random.default_rng(1).uniform(0.2, 0.8, (50, 20))
    first, later = (abs(fit(output, 50, dimension=20, times=n).predict(probes) - output(probes)).mean() for n in (1, 8))
    assert later < first / 2


def test_results_past_a_jump_do_not_bend_the_model():
    def output(x):
        return (bowl(x) + 50 * (x[:, 0] > 0.6))[:, None]

    probes = np.random.default_rng(1).uniform(0.4, 0.6, (20, 3))
    assert fit(output).predict(probes) == pytest.approx(output(probes), abs=1e-3)


@pytest.mark.parametrize(("printed", "digit"), [("%.4g", 0.1), ("%.3f", 0.001), ("%.0f", 1), ("%.17g", 0)])
def test_the_last_printed_digit_is_recognized(printed, digit):
    values = np.char.mod(printed, np.random.default_rng(0).uniform(200, 300, (12, 1))).astype(float)
    with np.errstate(all="ignore"):
        assert flaws.last_digit(np.hstack([values, 0 * values, 0 * values + 7])) == pytest.approx([digit, 0, 0])


@pytest.mark.parametrize("sentinel", [1e20, 9999])
def test_a_sentinel_beside_the_optimum_is_steered_around_like_a_failure(sentinel):
    optimizer, designs = solve(CUBE, 100, lambda x: np.where(x[:, 0] > 0.35, sentinel, bowl(x)))
    assert optimizer.best.objective < 1e-8
    assert (designs[40:, 0] > 0.35).mean() < 0.35


def test_digits_that_are_not_printed_are_not_polished(monkeypatch):
    def leads_steps_at_the_best():
        optimizer, count = Optimizer({"variables": CUBE, "budget": 80, "seed": 0}), 0
        while batch := optimizer.ask():
            optimizer.tell(batch.ids, printed := (1 + bowl(batch.x)).round(2))
            count += (printed[optimizer._ledger.trials.descent == LEAD] == 1).sum()
        assert optimizer.best.objective == 1
        return count

    aware = leads_steps_at_the_best()
    monkeypatch.setattr(landscape, "last_digit", lambda values: 0 * values[0])
    assert aware < leads_steps_at_the_best() / 2


def test_an_equality_is_met_to_eleven_digits_of_its_range():
    optimizer = Optimizer({"variables": CUBE, "constraints": {"h": {"equals": 2e7}}, "budget": 120, "seed": 0})
    while batch := optimizer.ask():
        optimizer.tell(batch.ids, bowl(batch.x), 1e7 * np.exp(batch.x[:, :1] * batch.x[:, 1:2]) + 1e7 * batch.x[:, 2:])
    assert optimizer.best.feasible


def test_half_of_the_first_sample_is_spread_over_the_decades_of_a_wide_range():
    fields = {"variables": {"wide": (0.001, 10), "narrow": (1, 10)}, "budget": 400, "seed": 0}
    wide, narrow = Optimizer(fields | {"algorithm": {"population": 40}}).ask(40).x.T
    assert 6 <= (wide < 0.1).sum() <= 14
    assert np.histogram(narrow, 4, (1, 10))[0].tolist() == [10] * 4


def test_the_model_smooths_noise():
    noise = np.random.default_rng(2).normal(0, 0.1, (200, 1))
    fitted, probes = fit(lambda x: x[:, :1] + noise, 200), np.random.default_rng(1).uniform(0.3, 0.7, (99, 3))
    assert (fitted.predict(probes) - probes[:, :1]).std() < 0.05


def test_the_models_slopes_are_those_of_its_predictions():
    fitted, point = fit(lambda x: np.column_stack([np.sin(x @ [1, 2, 3]), x[:, 0] ** 3])), np.array([0.4, 0.6, 0.5])
    differences = [
        fitted.levels_with_slopes(point + h)[0] - fitted.levels_with_slopes(point - h)[0] for h in 1e-4 * np.eye(3)
    ]
    assert fitted.levels_with_slopes(point)[1] == pytest.approx(np.transpose(differences) / 2e-4, abs=1e-4)


def test_a_hundred_evaluations_design_the_welded_beam():
    optimizer = Optimizer(welded_beam.PROBLEM | {"budget": 100, "seed": 0})
    while batch := optimizer.ask():
        values = np.array([list(welded_beam.simulate(Trial(0, 1, x, [])).values()) for x in batch.x])
        optimizer.tell(batch.ids, values[:, 0], values[:, 1:])
    assert optimizer.best.feasible
    assert optimizer.best.objective == pytest.approx(welded_beam.BEST_KNOWN_COST, rel=1e-3)


@pytest.mark.parametrize("asked", [1, 8, 100])
def test_a_discrete_space_is_used_up_without_a_repeat_or_a_known_point(asked):
    variables = {name: {"low": 0, "high": 3, "integer": True} for name in "ab"}
    optimizer = Optimizer({"variables": variables, "budget": 200, "starting_points": [[1, 1], [1, 1], [2, 2]]})
    optimizer.add([[2, 2], [0, 3]], [8, 9])
    designs, out = [], []
    while not optimizer.finished:
        out.append(optimizer.ask(asked))
        designs += out[-1].x.tolist()
        if len(out) > 2:  # so some trials are always pending
            batch = out.pop(0)
            optimizer.tell(batch.ids, bowl(batch.x))
    assert sorted([*designs, [2, 2], [0, 3]]) == [[a, b] for a in range(4) for b in range(4)]
    assert optimizer.exhausted


def test_a_range_that_holds_few_floats_ends_the_search_too():
    optimizer, designs = solve({"x": (1, 1 + 1e-15)}, 50, bowl)
    assert optimizer.finished and len(np.unique(designs)) == len(designs) < 10


def test_once_converged_it_explores_instead_of_polishing():
    optimizer, designs = solve(CUBE, 240, bowl)
    assert optimizer.best.objective < 1e-10
    assert pdist(designs).min() > 1e-9
    assert (bowl(designs[120:]) > 1e-4).mean() > 0.5


def test_it_steers_away_from_where_simulations_fail():
    _, designs = solve(CUBE, 200, lambda x: np.where(x[:, 0] > 0.5, np.nan, bowl(x)))
    assert (designs[40:, 0] > 0.5).mean() < 0.25


def test_without_any_model_it_falls_back_to_plain_trials(monkeypatch):
    monkeypatch.setattr(kernel, "dgetrs", lambda lu, pivots, targets: [targets * np.nan])
    optimizer, designs = solve(CUBE, 300, bowl)
    assert len(designs) == 300 and optimizer.best.objective < 1e-3


def test_a_scout_that_gets_no_model_starts_anew(monkeypatch):
    starts = []
    scouts_start = proposal.Proposal._scouts_start
    monkeypatch.setattr(proposal.Proposal, "_scouts_start", lambda self: starts.append(1) or scouts_start(self))
    monkeypatch.setattr(proposal, "survey", lambda *_: None)
    solve(CUBE, 200, bowl)
    assert len(starts) > 10


@pytest.mark.parametrize(("apart", "seen"), [(0, 3.0), (1e-14, 1.0)])
def test_the_models_see_the_worst_result_of_one_design_and_the_best_of_twins(apart, seen):
    designs = np.random.default_rng(0).random((20, 3))
    optimizer = Optimizer({"variables": CUBE, "budget": 50, "seed": 0})
    optimizer.add(np.repeat(designs, 2, axis=0), np.tile([np.nan, 2.0], 20))
    optimizer.ask(1, whole=True)
    optimizer.add(np.vstack([designs + apart, designs + 2 * apart]), np.repeat([1.0, 3.0], 20))
    optimizer.ask(1, whole=True)
    assert optimizer._ledger.search.knowledge.history.results.outputs.tolist() == [[seen]] * 20


def test_the_state_grows_by_a_fingerprint_a_trial_once_the_history_is_full():
    def state_size(budget):
        algorithm = {"preset": "assisted", "model_horizon": 5, "population": 100, "batch": 100}
        return len(solve(CUBE, budget, lambda x: np.sin(99 * x).sum(axis=1), algorithm=algorithm)[0].save())

    assert state_size(history.MOST_RESULTS + 2500) - state_size(history.MOST_RESULTS + 500) < 2000 * 10


@pytest.mark.parametrize(
    ("asked", "budget", "size"), [(None, 500, 8), (1, 500, 1), (32, 500, 32), (999, 500, 50), (99, 20, 8)]
)
def test_a_proposal_is_as_large_as_is_asked_for_up_to_a_tenth_of_the_budget(asked, budget, size):
    assert len(Optimizer({"variables": CUBE, "budget": budget}).ask(asked, whole=True)) == size


def test_imported_results_are_modelled_from_the_start():
    optimizer = Optimizer({"variables": CUBE, "budget": 24, "seed": 0})
    earlier = np.random.default_rng(0).random((60, 3))
    optimizer.add(earlier, bowl(earlier))
    while batch := optimizer.ask():
        optimizer.tell(batch.ids, bowl(batch.x))
    assert optimizer.best.objective < 1e-8


def test_hundreds_of_variables_and_constraints_are_modelled_too():
    variables, constraints = {f"x{i}": (0, 1) for i in range(150)}, {f"g{i}": {"max": 0.9} for i in range(150)}
    optimizer = Optimizer({"variables": variables, "constraints": constraints, "budget": 124, "seed": 0})
    while batch := optimizer.ask():
        optimizer.tell(batch.ids, bowl(batch.x), batch.x)
    assert optimizer.best.violation < 0.15  # a random point has 0.75, and the best of a hundred about 0.3


@pytest.mark.parametrize(
    ("variables", "budget", "more", "preset"),
    [
        (3, 299_999, {}, "assisted"),
        (3, 300_000, {}, "paper"),
        (10, 300_000, {}, "assisted"),
        (30, 600_000, {"constraints": {"g": {"max": 0}, "band": {"min": 1, "max": 2}}}, "paper"),
        (3, 10**6, {"constraints": {"h": {"equals": 0}}}, "assisted"),
        (3, 10**6, {"constraints": {"h": {"min": 1, "max": 1}}}, "assisted"),
        (3, 10**6, {"algorithm": {"batch": 4}}, "assisted"),
    ],
)
def test_auto_picks_by_budget_variables_and_equalities(variables, budget, more, preset):
    definition = {"variables": {f"x{i}": (0, 1) for i in range(variables)}, "budget": budget} | more
    assert Optimizer(definition).definition["algorithm"]["preset"] == preset


def test_after_a_tighter_limit_the_first_steps_are_beside_the_former_optimum():
    def outputs(x):
        return {"cost": x.sum(axis=1) + 1, "reach": np.sqrt(x).sum(axis=1)}

    def optimizer(limit, budget):
        fields = {"variables": dict.fromkeys("abcde", (0, 1)), "objective": "cost", "budget": budget, "seed": 1}
        return Optimizer(fields | {"constraints": [{"name": "reach", "min": limit}]})

    first, second = optimizer(2, budget=100), optimizer(2.06, budget=12)
    while batch := first.ask(4):
        first.tell(batch.ids, outputs=outputs(batch.x))
        second.recall(batch.x, outputs=outputs(batch.x))
    while batch := second.ask(2):
        second.tell(batch.ids, outputs=outputs(batch.x))
    assert second.best.objective == pytest.approx(1 + 2.06**2 / 5, rel=0.002)
