import re

from typer.testing import CliRunner

from benchmarks.optuna_sampler import app


def test_the_sampler_meets_more_targets_than_tpe_on_a_small_mixed_problem():
    result = CliRunner().invoke(app, ["--problems", "pressure-vessel", "--budget", "50", "--seeds", "0"])
    ours, theirs = map(float, re.search(r"Mean\D+([\d.]+)\D+([\d.]+)", result.output).groups())
    assert ours > theirs > 0
