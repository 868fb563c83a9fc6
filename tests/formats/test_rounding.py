"""Values that miss their variable by rounding alone, wherever a design comes in."""

import math

import numpy as np
import pytest

from ude3 import Optimizer, minimize
from ude3.adapters.axes import Range
from ude3.adapters.hosted import HostedSearch, Outcome
from ude3_client import InvalidRequest
from ude3_client._formats.rounding import snapped

RATE = {"low": 0.0001, "high": 0.2, "log": True}
STUDY = {"variables": {"rate": RATE}, "objective": "loss", "budget": 5}
HAIR = 0.20000000000000004


@pytest.mark.parametrize(
    ("variable", "value", "meant"),
    [
        (RATE, HAIR, 0.2),
        (RATE, 9.999999999999991e-05, 0.0001),
        (RATE, float(np.float32(0.2)), 0.2),
        ({"low": 0, "high": 1}, -3.5e-18, 0),
        ({"low": 0, "high": math.pi}, 3.141592654, math.pi),
        ({"low": 0.3, "high": 0.3}, 0.1 + 0.2, 0.3),
        ({"low": 0, "high": 0.3, "step": 0.1}, 0.1 + 0.2, 0.3),
        ({"values": [0.1, 0.3]}, 0.1 + 0.2, 0.3),
        ({"low": 0, "high": 99, "integer": True}, 0.29 * 100, 29),
    ],
)
def test_a_value_that_misses_by_rounding_becomes_the_one_that_was_meant(variable, value, meant):
    assert value != meant == snapped(variable, value)


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        (RATE, 0.2000001),
        (RATE, 0.19999999999999998),
        ({"low": 1e-50, "high": 1}, 0.0),
        ({"low": 0, "high": 1e300}, -0.001),
        ({"low": 0, "high": 1e-12}, -1e-13),
        ({"low": 1e9, "high": 1e9 + 10}, 1e9 - 0.5),
        ({"low": 0, "high": 1e12, "integer": True}, 5e9 + 0.5),
        ({"low": 0, "high": 1e300}, 1.1e300),
        ({"values": [1e-12, 2e-12]}, 1.4e-12),
        ({"values": [1]}, math.inf),
        ({"choices": ["a"]}, 1.0),
        (RATE, "0.2"),
    ],
)
def test_any_other_value_is_left_as_it_is(variable, value):
    assert snapped(variable, value) == value


def test_a_session_takes_such_a_design_by_every_door(client, http, name, tmp_path):
    session = client.create_session(STUDY, name=name, starting_points=[[HAIR]])
    (tmp_path / "old.csv").write_text(f"rate,loss\n{HAIR},1.5\n0.05,2.5\n")
    assert session.import_results(tmp_path / "old.csv")["imported"] == 2
    assert (session.status().best.x, session.status().best.objective) == ([0.2], 1.5)
    again = http.post(f"/sessions/{name}/import", json={"results": [{"x": [HAIR], "objective": 1.5}]})
    assert again.json()["duplicates"] == 1
    session.enqueue([{"rate": 9.999999999999991e-05}])
    assert session.ask()[0].x == [0.0001]
    assert session.status().definition["starting_points"] == [[0.2]]
    with pytest.raises(InvalidRequest, match="outside its bounds"):
        session.import_results([{"rate": 0.2000001, "loss": 1}])


def test_a_result_that_a_revision_left_outside_by_a_hair_is_still_itself(client, name, tmp_path):
    session = client.create_session(STUDY, name=name, variables={"rate": [0, 1]})
    session.import_results([{"rate": HAIR, "loss": 1}])
    session.revise(variables={"rate": RATE})
    session.export(tmp_path / "all.csv")
    assert session.import_results(tmp_path / "all.csv")["duplicates"] == 1


def test_the_library_and_its_adapters_take_such_a_design():
    optimizer = Optimizer(STUDY)
    optimizer.add([[HAIR]], [1.5])
    assert optimizer.best.x.tolist() == [0.2]
    assert minimize(np.sum, [(0, 1), (0, 0.2)], x0=[-3.5e-18, HAIR], budget=1).x.tolist() == [0, 0.2]
    search = HostedSearch({"rate": Range(0, 0.2)}, ["minimize"], [], 5, seed=1)
    search.suggest(1)
    search.report([Outcome(None, {"rate": HAIR}, [1.5])])
    assert search.optimizer.best.x.tolist() == [0.2]
