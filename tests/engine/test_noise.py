import numpy as np
import pytest

from tests.support import docs
from ude3 import Optimizer
from ude3.engine.noise import confirming
from ude3.engine.noise.detect import looks_noisy
from ude3.engine.noise.trust import estimate, trust
from ude3.problem.definition import Definition
from ude3.problem.problem import Problem

PLANE = {"variables": {"a": (0, 1), "b": (0, 1)}, "constraints": [{"name": "load", "max": 1}], "noisy": True}
BEST = 1.25  # at (0.5, 0.5), on the limit


def task_of(**fields):
    return Problem(Definition.parse(PLANE | {"budget": 100} | fields)).task


def exact(x):
    return np.column_stack([1 + ((x[:, :2] - 0.5 - 0.125**0.5) ** 2).sum(axis=1), x[:, 0] + x[:, 1]])


def blurred(x, rng, size=0.01):
    return exact(x) * rng.normal(1, size, (len(x), 2))


def converging(rng, count=150, decades=2):
    """Designs that close in on the best, as a search's do."""
    return (0.5 + rng.normal(size=(count, 2)) * np.geomspace(0.3, 0.3 / 10**decades, count)[:, None]).clip(0, 1)


def solve(simulate, at_once=8, **fields):
    optimizer, designs = Optimizer(PLANE | {"budget": 120, "seed": 0} | fields), []
    while len(batch := optimizer.ask(at_once)):
        outputs = simulate(batch.x)
        optimizer.tell(batch.ids, outputs[:, 0], outputs[:, 1:])
        designs.append(batch.x)
    assert optimizer.finished
    return optimizer, np.vstack(designs)


def test_the_trusted_design_is_feasible_and_near_the_best_and_its_errors_are_honest():
    task, truths, deviations = task_of(), [], []
    for rng in map(np.random.default_rng, range(30)):
        x = converging(rng)
        found = trust(task, x, blurred(x, rng))
        truths.append(exact(x[[found.index]])[0])
        deviations.extend(abs(found.mean - truths[-1]) / found.error)
        assert found.feasible_probability >= 0.95
    objective, load = np.transpose(truths)
    assert (load <= 1).mean() >= 0.9
    assert objective.mean() < 1.01 * BEST
    assert 0.5 < np.mean(np.less(deviations, 1)) < 0.9
    assert np.mean(np.less(deviations, 2)) > 0.88


def test_repeats_alone_give_their_mean_and_its_standard_error():
    x = np.full((40, 2), 0.3)
    outputs = blurred(x, np.random.default_rng(0))
    found = estimate(task_of(), x, outputs, 7)
    assert (found.index, found.repeats) == (7, 40)
    assert found.mean == pytest.approx(outputs.mean(axis=0))
    assert found.error == pytest.approx(outputs.std(axis=0, ddof=1) / 40**0.5, rel=0.04)


def test_an_output_that_repeats_exactly_has_no_error():
    rng = np.random.default_rng(0)
    x = np.vstack([converging(rng), np.full((3, 2), 0.5)])
    found = estimate(task_of(), x, np.column_stack([blurred(x, rng)[:, 0], exact(x)[:, 1]]), 150)
    assert (found.mean[1], found.error[1], found.feasible_probability) == (1, 0, 1)
    assert found.error[0] > 0


def test_failures_and_sentinels_do_not_spoil_an_estimate():
    rng = np.random.default_rng(0)
    x = converging(rng)
    outputs = blurred(x, rng)
    outputs[x[:, 0] > 0.5], outputs[::7] = 1e20, np.nan
    found = trust(task_of(), x, outputs)
    assert found.mean == pytest.approx([BEST, 1], rel=0.03)
    assert (found.error < 0.01).all()
    assert estimate(task_of(), x, outputs, 7) is None


def test_too_few_results_give_no_errors_and_no_real_ones_give_nothing():
    x = np.array([[0.1, 0.1], [0.4, 0.4], [0.9, 0.9]])
    found = trust(task_of(), x, exact(x))
    assert found.index == 1
    assert np.isnan([*found.error, found.feasible_probability]).all()
    assert trust(task_of(), x, np.full((3, 2), np.nan)) is None
    assert trust(task_of(), x[:0], x[:0]) is None


def test_a_result_outside_the_bounds_or_against_a_known_constraint_is_never_trusted():
    task = task_of(variables={"a": (0, 0.45), "b": (0, 1)}, constraints=[{"name": "load", "max": 1}, "b <= 0.45"])
    rng = np.random.default_rng(0)
    x = converging(rng)
    assert (x[trust(task, task.space.encode(x), blurred(x, rng)).index] <= 0.45).all()


def test_a_formula_carries_its_outputs_error_to_the_limit():
    rng = np.random.default_rng(0)
    x = converging(rng)
    outputs = blurred(x, rng)
    plain = trust(task_of(), x, outputs)
    derived = trust(task_of(constraints=["1000 / load >= 1000"]), x, outputs)
    assert derived.index == plain.index
    assert derived.answers[1] == pytest.approx(1000 / plain.mean[1])
    assert derived.feasible_probability == pytest.approx(plain.feasible_probability, abs=0.01)


def test_an_equality_finer_than_the_noise_is_met_as_nearly_as_can_be_told():
    rng = np.random.default_rng(0)
    x = converging(rng)
    found = trust(task_of(constraints=[{"name": "load", "equals": 1}]), x, blurred(x, rng))
    assert exact(x[[found.index]])[0] == pytest.approx([BEST, 1], rel=0.01)
    assert found.feasible_probability < 0.2


EXACT_KINDS = {
    "smooth": lambda x: exact(x)[:, 0],
    "rounded": lambda x: exact(x)[:, 0].round(4),
    "rugged": lambda x: sum(0.5**k * np.cos(3**k * np.pi * x).sum(axis=1) for k in range(15)),
    "rippled": lambda x: exact(x)[:, 0] + 0.003 * np.sin(x @ [300, 200]),
    "jumping": lambda x: exact(x)[:, 0] + (x.sum(axis=1) > 1),
    "singular": lambda x: np.log(((x - 0.5) ** 2).sum(axis=1)),
}


@pytest.mark.parametrize("kind", EXACT_KINDS)
def test_only_the_noisy_output_looks_noisy(kind):
    found = []
    for rng in map(np.random.default_rng, range(8)):
        x = converging(rng, decades=5)
        found.append(looks_noisy(task_of(), x, np.column_stack([EXACT_KINDS[kind](x), blurred(x, rng)[:, 1]])))
    assert all(0 not in each for each in found)
    assert found.count([1]) >= 7


def test_one_repeat_shows_noise_but_a_solvers_last_digits_do_not():
    x = np.full((2, 2), 0.5)
    assert looks_noisy(task_of(), x, np.array([[1, 1], [1 + 1e-9, 1.01]])) == [1]


@pytest.mark.parametrize("algorithm", [{"preset": "assisted"}, {"preset": "paper", "population": 12}])
def test_a_noisy_search_ends_on_a_confirmed_design_inside_its_limit(algorithm):
    rng = np.random.default_rng(0)
    optimizer, designs = solve(lambda x: blurred(x, rng), algorithm=algorithm)
    objective, load = exact(optimizer.best.x[None])[0]
    assert len(designs) == 120
    assert optimizer.best.estimate["repeats"] >= 3
    assert load <= 1
    assert objective < 1.03 * BEST


def test_an_exact_simulator_that_is_called_noisy_is_hardly_repeated():
    _, designs = solve(exact, budget=80)
    assert len(np.unique(designs, axis=0)) >= 76


def test_no_repeats_go_to_a_design_that_is_far_from_feasible():
    rng = np.random.default_rng(0)
    _, designs = solve(lambda x: blurred(x, rng) + np.array([0, 5]), budget=80)
    assert len(np.unique(designs, axis=0)) >= 76


@pytest.mark.parametrize("at_once", [1, 8])
def test_a_small_space_is_repeated_until_its_race_is_decided_and_no_longer(at_once):
    rng, costs = np.random.default_rng(0), np.array([1.5, 1.03, 1.0, 2.0])
    variables = [{"name": "kind", "choices": ["w", "x", "y", "z"]}]
    optimizer, designs = solve(
        lambda x: rng.normal(costs[x.astype(int)], 0.02), at_once, variables=variables, constraints=[]
    )
    counts = np.bincount(designs[:, 0].astype(int))
    assert optimizer.best.params == {"kind": "y"}
    assert counts[2] >= 3 and counts[2] > counts[3]
    assert len(designs) < 100


def test_confirming_keeps_to_steps_and_known_constraints():
    rng = np.random.default_rng(0)
    variables = [{"name": "a", "low": 0, "high": 1, "step": 0.05}, {"name": "b", "low": 0, "high": 1}]
    constraints = [{"name": "load", "max": 1}, "b <= a**2"]
    optimizer, designs = solve(lambda x: blurred(x, rng), variables=variables, constraints=constraints, budget=80)
    assert (designs[:, 1] <= designs[:, 0] ** 2).all()
    assert designs[:, 0].tolist() == (np.rint(designs[:, 0] * 20) / 20).tolist()
    assert optimizer.best.estimate["repeats"] >= 3


def test_starting_points_all_go_out_even_if_they_fill_the_budget():
    rng = np.random.default_rng(0)
    starts = rng.random((20, 2)).tolist()
    assert solve(lambda x: blurred(x, rng), 1, budget=20, starting_points=starts)[1].tolist().count(starts[-1]) == 1


def test_a_restored_noisy_search_goes_on_as_the_saved_one_would_with_a_bounded_memory(monkeypatch):
    monkeypatch.setattr(confirming, "MEMORY", 20)
    rng = np.random.default_rng(0)
    optimizer = Optimizer(PLANE | {"budget": 60, "seed": 0})
    while not optimizer.finished:
        twin = Optimizer.restore(optimizer.definition, optimizer.save())
        batch = optimizer.ask(4)
        assert twin.ask(4).x.tolist() == batch.x.tolist()
        assert len(optimizer._ledger.search.genes) <= 30
        optimizer.tell(batch.ids, *blurred(batch.x, rng).T)


def test_the_manuals_example_reports_a_design_that_is_truly_feasible(capsys):
    namespace = {}
    exec(docs.block("docs/how-to/cope-with-noise.md", "python", "Optimizer("), namespace)
    best = namespace["best"]
    assert 600 / (best.params["width"] * best.params["depth"] ** 2) <= 20
    assert best.estimate["repeats"] >= 3
    assert "feasible_probability" in capsys.readouterr().out
