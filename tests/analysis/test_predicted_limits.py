"""A prediction says which limits its design would break."""

import numpy as np
import pytest

from tests.support.explaining import BRACKET_BEST, BRACKET_PROBLEM, bracket, explained, problem_of, settled
from tests.support.problems import BRACKET
from ude3.insight.analysis import evidence
from ude3.insight.analysis.explanation import Explanation
from ude3.insight.analysis.predictions import predict

DESIGNS = settled(BRACKET_PROBLEM, BRACKET_BEST)
STRESS = {"name": "stress", "max": 250}
SLENDER = {"name": "slender", "formula": "depth / width", "max": 8}
BREAKS, IN_DOUBT, KEEPS = (["stress"], None), (None, ["stress"]), (None, None)


def bracket_with(*constraints):
    return problem_of(**BRACKET | {"constraints": list(constraints)})


def verdicts(explanation, *designs):
    return [(each.get("violated"), each.get("may_violate")) for each in predict(explanation, designs)]


def test_a_limit_is_violated_by_the_predicted_value_and_in_doubt_within_two_errors():
    [probe] = predict(explained(BRACKET_PROBLEM, DESIGNS, bracket), [[1, 5]])
    value, error = probe["outputs"]["stress"], probe["errors"]["stress"]
    for limits, expected in [
        ({"max": value - 0.1 * error}, BREAKS),
        ({"max": value + 1.9 * error}, IN_DOUBT),
        ({"max": value + 2.1 * error}, KEEPS),
        ({"min": value - 1.9 * error, "max": 1e4}, IN_DOUBT),
        ({"equals": value, "tolerance": error}, IN_DOUBT),
        ({"equals": value, "tolerance": 3 * error}, KEEPS),
        ({"equals": value + 4 * error, "tolerance": 3 * error}, BREAKS),
    ]:
        explanation = explained(bracket_with({"name": "stress", **limits}), DESIGNS, bracket)
        assert verdicts(explanation, [1, 5]) == [expected], limits


@pytest.mark.parametrize(("results", "doubted"), [(len(DESIGNS), None), (2, ["stress"]), (0, ["stress"])])
def test_a_known_constraint_is_judged_exactly_and_one_without_a_model_is_in_doubt(results, doubted):
    x = DESIGNS[:results]
    explanation = Explanation(bracket_with(STRESS, SLENDER), x, np.array(bracket(*x.T)).T, 0 if results else None)
    assert verdicts(explanation, [1, 8], [0.99, 8]) == [(None, doubted), (["slender"], doubted)]


def test_a_constraint_with_the_objectives_name_is_judged_by_its_own_values():
    explanation = explained(bracket_with({"name": "mass", "max": 250}), DESIGNS, bracket)
    assert verdicts(explanation, [0.5, 4], [1, 8]) == [(["mass"], None), KEEPS]


def test_constraints_that_are_too_many_to_model_are_in_doubt_unless_they_are_known(monkeypatch):
    monkeypatch.setattr(evidence, "CONSTRAINTS", 1)
    problem = bracket_with({"name": "sag", "max": 100}, SLENDER | {"min": 1, "max": 1000}, STRESS)
    explanation = explained(problem, DESIGNS, lambda w, d: (w * d, 1 / d, bracket(w, d)[1]))
    assert verdicts(explanation, [2, 1.5]) == [(["slender", "stress"], ["sag"])]
