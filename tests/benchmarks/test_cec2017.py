import json
import os
from pathlib import Path

import numpy as np
import pytest

from benchmarks import cec2017


@pytest.fixture
def data():
    if "CEC2017_DATA" not in os.environ:
        pytest.skip(f"Set CEC2017_DATA to {cec2017.DATA_SOURCE}")
    return Path(os.environ["CEC2017_DATA"])


@pytest.fixture
def plain_data(tmp_path):
    """No shift, and a rotation that swaps the first two of four variables."""
    for number in range(1, 29):
        np.savetxt(tmp_path / f"shift_data_{number}.txt", np.zeros((1, 100)))
        np.savetxt(tmp_path / f"M_{number}_D4.txt", np.eye(4)[[1, 0, 2, 3]])
    return tmp_path


def test_problems_agree_with_the_organisers_evaluator(data):
    path = data.parent / "reference_points.jsonl"
    if not path.exists():
        pytest.skip(f"{path} is absent: one JSON object a line, with problem, x, f, g and h")
    points = [json.loads(line) for line in path.read_text().splitlines()]
    assert {point["problem"] for point in points} == set(cec2017.NAMES)
    for point in points:
        problem = cec2017.load(point["problem"], len(point["x"]), data)
        objective, constraints = problem.evaluate(np.array([point["x"]]))
        assert problem.inequalities == len(point["g"])
        expected = [point["f"], *point["g"], *point["h"]]
        assert [*objective, *constraints[0]] == pytest.approx(expected, rel=1e-9), point["problem"]


@pytest.mark.parametrize("dimension", [10, 100])
def test_the_organisers_data_loads_at_other_sizes(data, dimension):
    assert {cec2017.load(name, dimension, data).dimension for name in cec2017.NAMES} == {dimension}


@pytest.mark.parametrize(
    ("name", "x", "expected"),
    [
        ("C01", [10, 0, 0, 0], [400, -25900]),
        ("C08", [1, 2, 3, 4], [4, 17, 40]),
        ("C09", [1, 2, 3, 4], [4, 8, 4]),
        ("C11", [1, 2, 3, 4], [10, 24, 3]),
        ("C13", [1, 2, 3, 4], [2705, -70, 2, -5]),
        ("C22", [2, 1, 3, 4], [2705, -70, 2, -5]),
    ],
)
def test_outputs_equal_values_worked_out_from_the_formulas(plain_data, name, x, expected):
    objective, constraints = cec2017.load(name, 4, plain_data).evaluate(np.array([x], dtype=float))
    assert [*objective, *constraints[0]] == pytest.approx(expected)


def test_c18_rounds_halves_away_from_zero(plain_data):
    objective, _ = cec2017.load("C18", 4, plain_data).evaluate(np.array([[1.25, -1.25, 0, 0]]))
    assert objective == pytest.approx([2 * (1.5**2 + 20)])


@pytest.mark.parametrize("name", cec2017.NAMES)
def test_a_batch_gives_the_same_values_as_its_points_one_by_one(name):
    problem = cec2017.load(name, 10, None)
    x = np.random.default_rng(0).uniform(problem.low, problem.high, (3, 10))
    singly = [np.column_stack(cec2017.load(name, 10, None).evaluate(point[None]))[0] for point in x]
    np.testing.assert_allclose(np.column_stack(problem.evaluate(x)), singly, rtol=1e-6)


def test_a_truncated_data_file_is_named(plain_data):
    (plain_data / "M_21_D4.txt").write_text("1 0 0")
    with pytest.raises(cec2017.MissingData, match=r"16 numbers from .*M_21_D4\.txt"):
        cec2017.load("C21", 4, plain_data)
