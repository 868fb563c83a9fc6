import re

import numpy as np
import pytest

from ude3.problem.definition import Definition

X = {"name": "x", "low": 0, "high": 1}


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
