"""What the report says, whatever the study."""

import re
from html import unescape

import pytest

from tests.support.problems import BRACKET
from tests.support.service import Service
from ude3.insight.analyst import Analyst
from ude3.insight.report import members, tables
from ude3.insight.report.words import percent
from ude3.problem.definition import Definition

FRONT = {"objectives": ["mass", "stress"], "constraints": []}
MANY = {"variables": {f"x{at}": (0, 9) for at in range(300)} | {"metal": {"choices": ["tin", "zinc"]}}}


@pytest.fixture
def service(tmp_path):
    return Service(str(tmp_path / "ude3.db"))


def fill(service, results, **fields):
    definition = BRACKET | {"name": service.name} | fields
    if "objectives" in fields:
        del definition["objective"]
    service.sessions.create(Definition.parse(definition))
    if results:
        service.import_results(*({"x": x, "outputs": {"mass": mass, "stress": stress}} for x, mass, stress in results))


def text(service, pattern):
    [found] = re.findall(pattern, Analyst(service.sessions).report("bracket")[0], re.DOTALL)[:1]
    return " ".join(unescape(re.sub("<[^>]*>", " ", found)).split())


def section(service, name):
    return text(service, f'<section id="{name}">(.*?)</section>')


@pytest.mark.parametrize(
    ("fields", "results", "said"),
    [
        ({}, [], "There is no usable result yet, so there is no design to name."),
        (
            {},
            [([2, 9], 18, 40), ([1, 5], 5, 240)],
            "The best design found is trial 2, with width = 1 and depth = 5. It gives mass = 5. It keeps every limit.",
        ),
        (
            {},
            [([1, 4], 4, 375), ([1, 2], 2, 1500)],
            "No usable result keeps every limit. The closest is trial 1, * It breaks the limit on stress.",
        ),
        ({"constraints": []}, [([1, 4], 4, 375)], "The best design found is trial 1, * The study has no constraints."),
        (FRONT, [([1, 4], 4, 375)], "The only design on the front is trial 1, * mass = 4 and stress = 375. *"),
        (
            FRONT,
            [([1, 2], 2, 1500), ([1, 5], 5, 240), ([2, 9], 18, 40)],
            "The front has 3 designs, and the most balanced is trial 2, *",
        ),
        (MANY, [([1] * 300 + ["zinc"], 5, 240)], "* with metal = zinc, x0 = 1, * and 295 more variables. *"),
        ({"noisy": True}, [([1, 5], 5, 240)], "* keeps every limit*"),
        (
            {"noisy": True},
            [([1, 5], 5 + at / 100, 245 + at) for at in range(20)],
            "* By the estimates it breaks the limit on stress. The chance that it truly keeps every limit is *",
        ),
    ],
    ids=["no result", "feasible", "infeasible", "free", "one member", "front", "wide", "one noisy", "lucky"],
)
def test_the_first_paragraph_names_the_design_and_says_whether_it_keeps_its_limits(service, fields, results, said):
    fill(service, results, **fields)
    first = text(service, r"<body>.*?<p\b[^>]*>(.*?)</p>")
    assert re.fullmatch(re.escape(said).replace(r"\*", ".*"), first), first
    assert not (fields.get("noisy") and "It keeps every limit" in first)


def test_margins_are_in_their_own_units_and_room_is_a_percentage(service):
    limits = [{"name": "stress", "max": 250}, {"name": "gap", "formula": "depth - 3", "min": 0}]
    limits += [{"name": "far", "formula": "mass", "min": 0.01}, {"name": "fit", "formula": "mass", "equals": 5.001}]
    fill(service, [([1, 5], 5, 100), ([1, 7], 7, 50), ([1, 9], 9, 30)], constraints=limits)
    said = section(service, "limits")
    for row in ("≤ 250 100 150 60.0%", "≥ 0 2 2 50.0%", "≥ 0.01 5 4.99 > 999%", "± 0.0001 5 -0.0009 –"):
        assert row in said


def test_a_limit_that_is_only_just_broken_is_not_shown_with_a_room_of_zero():
    assert [percent(share) for share in (-1e-9, 0, 1e-9)] == ["just past", "0.0%", "< 0.1%"]


def test_the_front_shows_what_tells_its_designs_apart_and_says_what_it_leaves_out(service, monkeypatch):
    monkeypatch.setattr(members, "VARIABLES", 2)
    variables = {"same": (0, 9), "barely": (0, 9), "close": (1e9, 1e9 + 1), "metal": {"choices": ["tin", "zinc"]}}
    results = [([3, 1, 1e9 + 0.25, "tin"], 1, 2), ([3, 1.1, 1e9 + 0.75, "zinc"], 2, 1)]
    fill(service, results, variables=variables, **FRONT)
    said = section(service, "front")
    assert "Trial mass stress metal close 1 1 2 tin 1.00000000025e9 2 2 1 zinc 1.00000000075e9" in said
    assert "All of these have same = 3. The variables that differ most are shown, which leaves out 1." in said


def test_retractions_are_listed_by_reason_and_a_long_list_says_what_it_leaves_out(service, monkeypatch):
    monkeypatch.setattr(tables, "REASONS", 2)
    fill(service, [([1, 1 + at / 10], 5, 240) for at in range(30)])
    for ids, reason in (([1, 2], "old"), ([3], None), (range(4, 29), "bad mesh")):
        service.retract(*ids, reason=reason)
    said = section(service, "retractions")
    assert re.search(
        r"bad mesh 25 28, 27, .*, 9 and 5 more trials No reason was given\. 1 3 .* For 2 more results", said
    )
