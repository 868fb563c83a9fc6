import json

import numpy as np
import pytest
from typer.testing import CliRunner

from benchmarks import cec2017
from benchmarks.paper import report
from benchmarks.paper.__main__ import app
from benchmarks.paper.run import Ablation, Protocol, Run
from benchmarks.paper.table1 import TABLE, Row, summarize, verdict
from benchmarks.problem import Outcome
from benchmarks.workers import asynchronously
from ude3 import Optimizer


def invoke(folder, *arguments):
    tiny = ["--problems", "C01,C06", "--dimension", "4", "--budget", "700", "--results", str(folder)]
    return CliRunner().invoke(app, [*tiny, *arguments], env={"CEC2017_DATA": None})


def test_the_command_prints_a_table_draws_a_plot_and_warns_of_drawn_data(tmp_path):
    result = invoke(tmp_path, "--runs", "2", "--workers", "8", "--jobs", "2")
    assert result.exit_code == 0, result.output
    assert "| C06     | 2 " in result.output
    assert "not comparable" in result.output
    assert "No verdicts" in result.output
    assert (tmp_path / "d4-b700-drawn-w8.png").read_bytes().startswith(b"\x89PNG")


def test_saved_runs_are_reused_until_they_are_redone(tmp_path):
    invoke(tmp_path, "--runs", "1")
    (tmp_path / "d4-b700-drawn/C01-s0.json").write_text(json.dumps({"progress": [[0, -12345]] * 60}))
    assert "-12345" in invoke(tmp_path, "--runs", "1").output
    assert "-12345" not in invoke(tmp_path, "--runs", "1", "--redo").output


def test_a_folder_without_the_data_is_refused_before_any_run(tmp_path):
    result = invoke(tmp_path, "--data", str(tmp_path))
    assert result.exit_code == 2
    assert "Cannot read" in result.output
    assert not list(tmp_path.iterdir())


def test_the_papers_own_protocol_gets_verdicts(tmp_path, capsys):
    for number in (1, 6):
        np.savetxt(tmp_path / f"shift_data_{number}.txt", np.zeros(30))
    progress = {"C01": np.zeros((3, 1, 2)), "C06": np.ones((3, 1, 2))}
    report.print_results(Protocol(30, 600_000, tmp_path), progress)
    assert "1 of 2 problems match or beat" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("problem", "ours", "expected"),
    [
        ("C04", Row(6.5149 + 5.87, 0, 100, 0), "matches"),
        ("C04", Row(6.5149 + 5.89, 0, 100, 0), "misses"),
        ("C04", Row(0, 0, 100, 0), "beats"),
        ("C04", Row(6.5, 0, 80, 1), "matches"),
        ("C04", Row(0, 0, 76, 1), "misses"),
        ("C11", Row(1e6, 0, 20, 1e6), "matches"),
        ("C11", Row(0, 0, 4, 0), "misses"),
        ("C17", Row(9, 0, 0, 15.5), "matches"),
        ("C17", Row(0, 0, 0, 15.7), "misses"),
        ("C17", Row(9, 0, 24, 99), "beats"),
    ],
)
def test_feasibility_decides_a_verdict_before_the_means_do(problem, ours, expected):
    assert verdict(ours, 25, TABLE[problem]) == expected


def test_a_summary_takes_objectives_from_feasible_runs_and_violation_per_constraint():
    outcomes = [Outcome(0, 1), Outcome(0, 3), Outcome(0, 5), Outcome(8, -100)]
    assert summarize(outcomes, constraint_count=2) == Row(mean=3, std=2, feasible_percent=75, violation=1)


@pytest.mark.parametrize(
    ("ablation", "problem"),
    [(Ablation.NO_ARCHIVE, "C07"), (Ablation.NO_CAP, "C11"), (Ablation.EQUAL_HALVES, "C01")],
)
def test_each_ablation_changes_the_search(ablation, problem):
    whole, ablated = (Run(Protocol(10, 30_000, None, ablation=each), problem, 0) for each in (None, ablation))
    assert whole.execute()["progress"] != ablated.execute()["progress"]


def simulate(one_by_one):
    problem = cec2017.load("C04", 4, None)
    optimizer = Optimizer(problem.definition(budget=1000, seed=1, algorithm={"preset": "paper"}))
    handed_out = []

    def evaluate(x):
        handed_out.extend(x.tolist())
        return problem.evaluate(x)

    tells = asynchronously(optimizer, evaluate, workers=32, seed=1, one_by_one=one_by_one)
    busy = [len(handed_out) - told for told in tells]
    assert optimizer.finished
    return handed_out, busy


def test_the_quick_simulation_of_workers_is_the_same_search_as_the_faithful_one():
    assert simulate(one_by_one=False)[0] == simulate(one_by_one=True)[0]


def test_every_other_worker_is_busy_when_one_asks():
    assert set(simulate(one_by_one=True)[1][:-1]) == {31}
