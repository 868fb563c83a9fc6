"""The engineering, mixed and front benchmarks: their problems are sound, and their commands run."""

import numpy as np
import pytest
from typer.testing import CliRunner

from benchmarks.engineering import catalogue
from benchmarks.front import __main__ as front
from benchmarks.front import problems, run
from benchmarks.mixed import __main__ as mixed
from benchmarks.mixed.problem import Choice, Mixed, Range
from benchmarks.small_budget import suites, variants
from tests.benchmarks.test_small_budget import invoke, rows


@pytest.mark.parametrize("name", [*catalogue.TUNING, *catalogue.HELD_OUT])
def test_a_best_design_is_feasible_and_no_design_nearby_beats_it(name):
    problem, optimum, value = catalogue.load(name)
    assert problem.outcome(optimum).feasible
    if name in catalogue.PUBLISHED:
        assert value == pytest.approx(catalogue.PUBLISHED[name].value, rel=1e-3)  # equalities have a tolerance

    rng = np.random.default_rng(0)
    moves = rng.normal(size=(500, problem.dimension)) * 10 ** rng.uniform(-5, -1, (500, 1)) * ~problem.discrete
    objective, constraints = problem.evaluate((optimum * (1 + moves)).clip(problem.low, problem.high))
    assert objective[problem.violation(constraints) == 0].min(initial=np.inf) >= value - 1e-5 * abs(value)


def test_nothing_that_is_held_out_is_tuned_on():
    tuned = {name for suite in ("tuning", "quick", "messy-tuning") for name in catalogue.SUITES[suite]}
    assert not tuned & {*catalogue.HELD_OUT, *catalogue.MESSY_HELD_OUT}
    assert not problems.HELD_OUT.keys() & (problems.ENGINEERING | problems.TUNING).keys()


@pytest.mark.parametrize(("kind", "size"), [("digits", 5e-4), ("ripple", 3e-3)])
def test_few_digits_and_ripple_are_small_and_repeat_exactly(kind, size):
    clean, optimum, _ = suites.load("tension-spring")
    rng = np.random.default_rng(0)
    messy, x = variants.VARIANTS[kind](clean, optimum, rng), clean.from_unit(rng.random((200, 3)))
    assert size / 2 < abs(messy.evaluate(x)[0] / clean.evaluate(x)[0] - 1).max() <= size
    assert (messy.evaluate(x)[0] == messy.evaluate(x)[0]).all()


def test_a_sentinel_hides_only_infeasible_designs():
    clean, optimum, _ = suites.load("tension-spring")
    rng = np.random.default_rng(0)
    x = clean.from_unit(rng.random((2000, 3)))
    hidden = variants.sentinel(clean, optimum, rng).evaluate(x)[0] == 1e20
    assert hidden.any() and (clean.violation(clean.evaluate(x)[1])[hidden] > 0).all()


def test_a_solved_problem_is_solved_again_soon_after_each_change(tmp_path):
    *_, (_, *cells) = rows(invoke("revise --problems gas-compressor --seeds 0", tmp_path))
    assert [cell.partition(";")[0] for cell in cells] == ["1/1"] * 3


def test_enumeration_finds_a_mixed_optimum_that_is_known():
    variables = {"kind": Choice("price", {"dear": [3], "cheap": [2]}), "a": Range(0.5, 3, 0.5), "b": Range(0, 9)}
    known = {"a <= 1.7": lambda d: d.a - 1.7}
    problem = Mixed(variables, known, lambda d: (d.kind.price * (d.a + d.b), 4 / (d.a * d.b)))
    assert problem.enumerate() == pytest.approx(2 * (1.5 + 4 / 1.5), rel=1e-4)


def test_the_mixed_benchmark_counts_forbidden_designs_only_where_the_formula_is_not_stated(tmp_path):
    arguments = f"--solvers ude3,as-outputs --problems spring --seeds 0 --budget 16 --results {tmp_path}"
    *_, (_, stated, as_outputs), repeated = rows(CliRunner().invoke(mixed.app, arguments.split()))
    assert int(stated) == 0 < int(as_outputs)
    assert repeated[1:] == ["0", "0"]


def test_a_fronts_score_is_its_share_of_the_references_volume():
    reference = np.array([[0.0, 20], [5, 10]])
    assert run.score(np.vstack([reference, [np.nan, np.nan], [9, 0]]), reference) == 1
    assert run.score(reference[:1], reference) == pytest.approx(0.11 / 0.21)


def test_the_front_benchmark_runs_at_a_tiny_size(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "REFERENCE_EVALUATIONS", 600)
    arguments = f"--problems bnh --budget 24 --seeds 1 --results {tmp_path}"
    _, (_, *scores), *_ = rows(CliRunner().invoke(front.app, arguments.split()))
    assert len(scores) == 4 and all(0.7 < float(score) < 1.05 for score in scores)
