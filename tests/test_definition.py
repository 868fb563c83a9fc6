import re

import numpy as np
import pytest

from ude3.problem.definition import Definition
from ude3.problem.problem import Problem
from ude3_client._formats.formula import parse

X = {"name": "x", "low": 0, "high": 1}
METAL = {"name": "m", "choices": {"steel": {"density": 8}}}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"constraint": []}, "unknown field 'constraint'; did you mean 'constraints'?"),
        ({"constraints": [{"name": "g", "maximum": 1}]}, "constraints[0]: unknown field 'maximum'"),
        ({"constraints": [{"name": "g"}]}, "'g' needs min, max or both"),
        ({"constraints": [{"name": "g", "max": 1, "equals": 1}]}, "or else equals alone"),
        ({"constraints": [{"name": "g", "min": 2, "max": 1}]}, "swap them"),
        ({"constraints": [{"name": "g", "max": 1, "tolerance": 1}]}, "goes with equals only"),
        ({"constraints": {"g": 250}}, '{"stress": {"max": 250}}'),
        ({"variables": [X | {"low": 2}]}, "variables[0]: 'x' has low 2.0 above high 1.0; swap them"),
        ({"variables": [X | {"log": True}]}, "low must be above 0"),
        ({"variables": [X | {"high": 1.5, "integer": True}]}, "whole numbers"),
        ({"variables": [X | {"high": np.inf}]}, "variables[0].high: Input should be a finite number"),
        ({"variables": [X | {"high": True}]}, "variables[0].high"),
        ({"variables": [X | {"high": "1"}]}, "variables[0].high"),
        ({"variables": [X | {"values": [1]}]}, "leave out low"),
        ({"variables": [X | {"name": "a\0"}]}, "control characters"),
        ({"variables": [{"name": "x", "values": [1, 1]}]}, "lists a value twice"),
        ({"variables": [{"name": "x", "low": 1}]}, "needs both low and high"),
        ({"variables": [X, X]}, "'x' stands 2 times"),
        ({"variables": []}, "variables: List should have at least 1 item"),
        ({"variables": [X | {"step": 0}]}, "variables[0].step"),
        ({"variables": [X | {"step": 1e-300}]}, "step too fine"),
        ({"variables": [X | {"step": 0.5, "integer": True}]}, "step must be a whole number"),
        ({"variables": [X | {"step": 0.25}], "starting_points": [[0.3]]}, "the nearest is 0.25"),
        ({"variables": [{"name": "x", "choices": [1, 2]}]}, "each choice is a text"),
        ({"variables": [{"name": "x", "choices": ["a", "a"]}]}, "lists a value twice"),
        ({"variables": [{"name": "x", "choices": {"a": {"p": 1}, "b": {}}}]}, "'b' lacks 'p'"),
        ({"variables": [METAL], "constraints": ["m.densty <= 1"]}, "did you mean 'm.density'?"),
        ({"variables": [METAL], "constraints": ["m <= 1"]}, "'m' is a label, not a number"),
        ({"variables": [METAL], "starting_points": [["stel"]]}, "did you mean 'steel'?"),
        ({"constraints": ["x + <= 1"]}, "constraints[0]: "),
        ({"constraints": ["x <= 1/0"]}, "constraints[0]"),
        ({"objective": {"formula": "9**9**9"}}, "objective.formula: "),
        ({"objective": {"name": "a", "formula": "b"}, "constraints": {"b": {"formula": "a", "max": 1}}}, "needs"),
        ({"objectives": ["a"]}, "for a single one, write objective"),
        ({"objectives": ["a", "a"]}, "'a' stands 2 times"),
        ({"objectives": ["a", "b"], "objective": "c"}, "keep one of the two"),
        ({"objectives": ["a", "b"], "stop": {"target": 1}}, "stop.target: needs a single objective"),
        ({"objective": {"worst": 1}}, "goes with several objectives"),
        ({"stop": {"stal": 1}}, "did you mean 'stall'?"),
        ({"budget": 0}, "budget"),
        ({"budget": 2.5}, "budget"),
        ({"name": "a/b"}, "name: may hold only letters"),
        ({"name": ".."}, "name: may hold only letters"),
        ({"objective": "maximize"}, '{"goal": "maximize"}'),
        ({"starting_points": [[2]]}, "starting_points[0] has x = 2.0, which is outside its bounds"),
        ({"starting_points": [[0, 0]]}, "starting_points[0] has 2 values"),
        ({"algorithm": {"populaton": 9}}, "did you mean 'population'?"),
        ({"algorithm": {"population": 3}}, "algorithm.population"),
        ({"algorithm": {"preset": "paper", "batch": 4}}, "batch belongs to the assisted preset"),
    ],
)
def test_a_mistake_gets_one_line_that_names_it(fields, message):
    with pytest.raises(ValueError, match=re.escape(message)) as refusal:
        Definition.parse({"variables": [X], "budget": 10} | fields)
    assert "\n" not in str(refusal.value)


def test_short_forms_and_numpy_values_mean_the_same_as_the_full_form():
    short = {"variables": {"x": np.array([0, 1])}, "objective": "f", "constraints": {"g": (None, 2)}, "budget": 1e3}
    full = {"variables": [X], "objective": {"name": "f"}, "constraints": [{"name": "g", "max": 2}], "budget": 1000}
    assert Definition.parse(short).model_dump() == Definition.parse(full).model_dump()


def test_a_definition_shows_only_the_features_that_it_uses_and_reads_its_own_dump():
    plain = Definition.parse({"variables": [X], "budget": 10}).model_dump()
    assert not {"objectives", "noisy", "stop", "renamed"} & plain.keys()
    assert plain["objective"] == {"name": "objective", "goal": "minimize"}
    fields = {
        "objectives": ["a", "b"],
        "constraints": ["1 <= x", "x >= a"],
        "stop": {"deadline": "2027-01-04T09:00+01"},
    }
    dump = Definition.parse({"variables": [X, METAL], "budget": 10} | fields).model_dump(exclude_none=True)
    assert dump["constraints"] == [
        {"name": "1 <= x", "formula": "x", "min": 1},
        {"name": "x >= a", "formula": "(x) - (a)", "min": 0},
    ]
    assert dump["stop"]["deadline"] == "2027-01-04T08:00:00Z"
    assert Definition.parse(dump).model_dump(exclude_none=True) == dump


@pytest.mark.parametrize("text", ["1 / (1 / x)", "sqrt(x - 1) ** 0", "1 ** log(x)", "min(1, exp(1e3 + x))", "x ^ -1"])
def test_the_server_and_the_client_agree_on_where_a_formula_is_undefined(text):
    problem = Problem(Definition.parse({"variables": [X], "budget": 1, "objective": {"formula": text}}))
    x = np.array([[0.0], [1.0], [2.5]])
    expected = [parse(text).evaluate({"x": value}) for value in x[:, 0].tolist()]
    np.testing.assert_allclose(problem.answers(x, np.empty((3, 0)))[:, 0], expected)
    assert problem.forbidding(x)[0] == "objective"
