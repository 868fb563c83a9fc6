import json
from dataclasses import replace
from importlib.util import find_spec

import numpy as np
import pytest
from typer.testing import CliRunner

from benchmarks.problem import NOTHING, Outcome
from benchmarks.small_budget import cec2006, variants
from benchmarks.small_budget.__main__ import app
from benchmarks.small_budget.meter import Meter
from benchmarks.small_budget.peers import OPTIONAL, PEERS
from benchmarks.small_budget.run import Run
from benchmarks.small_budget.study import mean_ranks


def invoke(command, folder=None):
    arguments = command.split() + (["--results", str(folder)] if folder else [])
    return CliRunner().invoke(app, arguments, env={"CEC2017_DATA": None})


def rows(result):
    assert result.exit_code == 0, result.output
    lines = [line for line in result.output.splitlines() if line.startswith("| ")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def vary(kind, name):
    clean = cec2006.load(name)
    variant = kind(clean, cec2006.optimum(name), np.random.default_rng(0))
    return clean, variant, np.random.default_rng(1).uniform(clean.low, clean.high, (3000, clean.dimension))


@pytest.mark.parametrize("name", cec2006.BEST_KNOWN)
def test_pymoos_optimum_is_all_but_feasible_and_near_the_published_value(name):
    outcome = cec2006.load(name).outcome(cec2006.optimum(name))
    assert outcome.violation < 1e-5
    assert outcome.objective == pytest.approx(cec2006.BEST_KNOWN[name], rel=6e-4)


@pytest.mark.parametrize(
    ("violation", "objective", "expected"),
    [(1e-12, -100, 0), (0, 5, 0.2), (0, -91, 0.4), (0, -99.5, 0.6), (0, -99.98, 0.8), (0, -99.995, 1)],
)
def test_the_score_is_the_share_of_targets_met(violation, objective, expected):
    assert cec2006.score(Outcome(violation, objective), best_known=-100) == expected


def test_ranks_put_feasibility_first_and_share_ties():
    first = [Outcome(0, 9), Outcome(0, 1)]
    second = [Outcome(1, 0), Outcome(0, 1)]
    assert mean_ranks([first, second, [NOTHING] * 2]).tolist() == [1.25, 1.75, 3]


@pytest.mark.parametrize("name", PEERS)
def test_a_peer_spends_exactly_its_budget_on_distinct_points(name):
    if name in OPTIONAL and find_spec(OPTIONAL[name][0]) is None:
        pytest.skip(f"pip install {OPTIONAL[name][1]}")
    problem, points = cec2006.load("g15"), []
    budget = 11 if name == "optuna-gp" else 60

    def evaluate(x):
        points.extend(map(tuple, x))
        return problem.evaluate(x)

    PEERS[name].solve(Meter(replace(problem, evaluate=evaluate), budget), seed=0)
    assert len(points) == len(set(points)) == budget


@pytest.mark.parametrize("solver", ["slsqp", "cobyqa"])
@pytest.mark.parametrize("name", ["g6", "g15"])
def test_local_peers_end_feasible_on_active_constraints_and_the_run_stops(solver, name):
    record = Run(solver, name, budget=500, seed=0).execute()
    assert cec2006.score(record["best"], cec2006.BEST_KNOWN[name]) == 1
    assert record["evaluations"] < 500


@pytest.mark.parametrize("name", ["g1", "g6", "g12"])
def test_a_third_of_the_box_fails_but_not_the_optimum(name):
    clean, variant, x = vary(variants.failing, name)
    assert np.isnan(variant.evaluate(x)[0]).mean() == pytest.approx(1 / 3, abs=0.04)
    assert variant.outcome(cec2006.optimum(name)) == clean.outcome(cec2006.optimum(name))


def test_the_integer_grid_passes_through_the_optimum():
    _, variant, _ = vary(variants.integer, "g6")
    assert variant.integers == {1}
    designs = np.array([[cec2006.optimum("g6")[0], step] for step in range(int(variant.high[1]) + 1)])
    assert pytest.approx(cec2006.BEST_KNOWN["g6"]) in variant.evaluate(designs)[0].tolist()


def test_other_units_leave_the_feasible_region_as_it_was():
    clean, variant, x = vary(variants.units, "g15")
    assert sorted(variant.evaluate(x)[1][0] / clean.evaluate(x)[1][0]) == pytest.approx([1e-3, 1e3])
    assert sorted(variant.tolerances) == pytest.approx([1e-7, 1e-1])


def test_a_noisy_run_is_judged_on_true_values():
    record = Run("paper", "g12", budget=6000, seed=0, variant="noisy").execute()
    assert record["improvements"][-1][2] < cec2006.BEST_KNOWN["g12"] <= record["best"].objective


def test_a_peers_long_run_serves_smaller_budgets_and_survives_a_redo(tmp_path):
    command = "score --solvers paper,slsqp --problems g6 --seeds 0 --budgets"
    invoke(f"{command} 20,40", tmp_path)
    solved = {"best": [0, -1e9], "improvements": [[25, 0, -1e9]]}
    for key in ("slsqp/g6-clean-s0-b40", "paper/g6-clean-s0-b20"):
        (tmp_path / f"{key}.json").write_text(json.dumps(solved))

    assert rows(invoke(f"{command} 20", tmp_path))[1] == ["paper", "1.000 (1)"]
    _, paper, peer = rows(invoke(f"{command} 20,30 --redo", tmp_path))
    assert paper[1] == "0.000 (1)"
    assert peer == ["slsqp", "0.000 (1)", "1.000 (1)"]
    assert (tmp_path / "score.png").exists()


def test_runs_with_other_settings_are_saved_apart():
    run = Run("paper", "C01", budget=100, seed=0, dimension=10)
    changes = {
        "workers": 4,
        "overrides": {"population": 20},
        "dimension": 30,
        "data": "folder",
        "variant": "noisy",
    }
    assert len({run.key, *(replace(run, **{name: value}).key for name, value in changes.items())}) == 6


@pytest.mark.parametrize(
    ("command", "row_count"),
    [
        ("score --problems g8,g24 --by-problem --pymoo-values --workers 4", 8),
        ("variants --problems g8,three-bar-truss --kinds clean,digits,sentinel", 4),
        ("ranks --problems C01,C04 --dimensions 2,4", 4),
    ],
)
def test_each_measure_runs_at_a_tiny_size(tmp_path, command, row_count):
    assert len(rows(invoke(f"{command} --solvers paper --budgets 40 --seeds 0-1", tmp_path))) == row_count


def test_timing_runs_a_peer_only_to_the_first_mark():
    _, paper, peer = rows(invoke("timing --solvers paper,cobyqa --problems C01 --dimensions 2 --marks 20,300"))
    assert float(paper[3]) >= 0
    assert peer[3] == "-"


@pytest.mark.parametrize(
    "mistake",
    [
        "--solvers nm",
        "--problems g20",
        "--budgets 0",
        "--seeds 5-1",
        "--algorithm [1]",
        '--algorithm {"pop":9}',
    ],
)
def test_a_mistaken_option_is_named(tmp_path, mistake):
    result = invoke(f"score {mistake}", tmp_path)
    assert result.exit_code == 2
    assert mistake.split()[0] in result.output
