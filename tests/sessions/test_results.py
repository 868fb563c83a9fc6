import json
import math
import struct

import pytest

from tests.support.problems import BRACKET, result_of
from ude3.problem.definition import Definition
from ude3.sessions import proposals
from ude3.sessions.errors import Conflict, Invalid, NotFound
from ude3.sessions.requests import Ask


def test_the_budget_is_exact_through_extensions_and_restarts(service):
    service.create(budget=100)
    best = math.inf
    for budget in (100, 150, 230):
        service.change(budget=budget)
        service.finish()
        assert service.status("state", "evaluations", "leased") == ("finished", budget, 0)
        assert len(service.trials()) == budget
        assert service.status()["best"]["objective"] <= best
        best = service.status()["best"]["objective"]
        service.restart()


def test_the_first_result_stands(service):
    service.create()
    result = result_of(service.ask()[0])
    other = result | {"objective": -1.0}
    assert service.tell(result, result, other) == ["accepted", "duplicate", "superseded"]
    assert service.tell(other, result) == ["superseded", "duplicate"]
    assert service.status("evaluations") == (1,)
    assert service.trials()[1]["objective"] == result["objective"]


def test_a_feasible_result_beats_a_lower_infeasible_one(service):
    service.create()
    service.ask(2)
    service.tell({"id": 1, "objective": -10, "constraints": [251]})
    assert service.status()["best"]["violated"] == ["stress"]
    service.tell({"id": 2, "objective": 5, "constraints": [250]})
    assert service.status()["best"]["objective"] == 5
    assert service.sessions.page()["sessions"][0]["best"]["objective"] == 5


def test_a_maximized_objective_is_shown_as_told_and_a_tie_goes_to_the_earlier_trial(service):
    service.create(objective={"name": "gain", "goal": "maximize"})
    service.ask(3)
    for trial_id, gain in ((3, 7), (2, 7), (1, 5)):
        service.tell({"id": trial_id, "objective": gain, "constraints": [0]})
    assert (service.status()["best"]["id"], service.status()["best"]["objective"]) == (2, 7)


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"objective": None}, "mass is null"),
        ({"objective": math.nan, "constraints": [1]}, "mass is nan"),
        ({"objective": -math.inf, "constraints": {"stress": 1}}, "mass is -inf"),
        ({"objective": 1, "constraints": {"stress": None}}, "stress is null"),
        ({"objective": 1, "constraints": [-math.inf]}, "stress is -inf"),
        ({"objective": 1, "constraints": [1], "error": "diverged"}, "diverged"),
        ({"error": ""}, "no reason"),
    ],
)
def test_a_failed_trial_is_charged_has_a_reason_and_is_never_the_best(service, values, reason):
    service.create()
    service.ask()
    assert service.tell({"id": 1} | values, {"id": 1} | values) == ["accepted", "duplicate"]
    assert service.status("evaluations", "failed", "best") == (1, 1, None)
    assert reason in service.trials()[1]["error"]
    json.dumps(service.trials(), allow_nan=False)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"constraints": {}}, "'stress' is missing"),
        ({"constraints": {"stress": 1, "Stres": 1}}, "did you mean 'stress'"),
        ({"constraints": [1, 2]}, "has 2 values"),
        ({"id": 3}, "trial 3 was never handed out"),
        ({"id": 999}, "trial 999 was never handed out"),
        ({"checksum": 1}, "is now another design"),
    ],
)
def test_one_bad_result_refuses_the_whole_tell(service, mistake, message):
    service.create()
    good, bad = map(result_of, service.ask(2))
    before = service.status(), service.trials()
    with pytest.raises(Invalid, match=message):
        service.tell(good, bad | mistake)
    assert (service.status(), service.trials()) == before


def test_floats_and_text_survive_the_database_exactly(service):
    values = [-0.0, 5e-324, 0.1 + 0.2, 1e22, 1.7976931348623157e308]
    info = {"z": 1e22, "a": ["é😀", 2**70], "%s": "'; --"}
    service.create(variables={"x": (-1e300, 1e300)}, starting_points=[[value] for value in values[:4]])
    service.ask(5)
    service.tell(*({"id": i, "objective": v, "constraints": [-v], "info": info} for i, v in enumerate(values, 1)))
    trials = list(service.trials().values())[:5]

    def bits(numbers):
        return [struct.pack("d", number) for number in numbers]

    assert bits(trial["objective"] for trial in trials) == bits(values)
    assert bits(-trial["constraints"]["stress"] for trial in trials) == bits(values)
    assert bits(trial["x"][0] for trial in trials[:4]) == bits(values[:4])
    assert json.dumps(trials[0]["info"]) == json.dumps(info)


def test_text_that_a_database_would_refuse_never_costs_the_result(service):
    service.create()
    service.ask(worker="a\0\ud800")
    assert service.tell({"id": 1, "error": "start\0\ud800" + "x" * 10**6 + "end", "info": {"\0": math.nan}}) == [
        "accepted"
    ]
    trial = service.trials()[1]
    assert trial["error"].startswith("start") and trial["error"].endswith("end") and len(trial["error"]) <= 4000
    assert list(trial["info"].values()) == [None]


def test_a_paused_session_hands_out_nothing_and_still_takes_results(service):
    service.create()
    [lease] = service.ask()
    service.change(state="paused")
    assert service.offer()["status"] == "paused"
    assert service.tell(result_of(lease)) == ["accepted"]
    service.change(state="running")
    assert service.offer()["status"] == "ok"


def test_the_budget_never_shrinks(service):
    service.create(budget=60)
    assert service.create(budget=10)["budget"] == 60
    assert service.create(budget=90)["budget"] == 90
    with pytest.raises(Invalid, match="can only grow"):
        service.change(budget=89)


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"constraints": [{"name": "stress", "max": 251}]}, r"constraints\[0\].max is 250.0 there and 251.0 here"),
        ({"constraints": []}, "constraints has 1 entries"),
        ({"objective": {"name": "mass", "goal": "maximize"}}, "objective.goal"),
        ({"seed": 2}, "seed"),
        ({"algorithm": {"population": 9}}, "algorithm.population"),
    ],
)
def test_another_problem_under_the_same_name_is_refused_with_the_field(service, fields, place):
    service.create()
    with pytest.raises(Conflict, match=place):
        service.create(budget=999, **fields)
    assert service.status("budget") == (60,)


def test_a_session_is_joined_by_its_problem_alone_or_by_its_reported_definition(service):
    created = service.create(lease_seconds=5)
    problem = {key: BRACKET[key] for key in ("variables", "objective", "constraints", "budget")}
    for definition in (problem | {"name": service.name, "algorithm": "auto"}, created["definition"]):
        assert service.sessions.create(Definition.parse(definition)) == (created, False)


def test_a_deleted_session_leaves_nothing_for_its_successor(service):
    service.create()
    [lease] = service.ask()
    service.tell(result_of(lease))
    service.sessions.delete(service.name)
    with pytest.raises(NotFound):
        service.status()
    service.create()
    assert service.trials() == {}
    service.ask()
    with pytest.raises(Invalid, match="another design"):
        service.tell(result_of(lease) | {"checksum": lease["checksum"]})


def test_a_session_with_nothing_to_vary_finishes_after_one_trial_and_says_why(service):
    service.create(variables={"width": (2, 2), "depth": (4, 4)})
    service.finish()
    assert service.status("state", "evaluations") == ("finished", 1)
    assert "every possible design" in service.status()["finish_reason"]


def test_imports_use_no_budget_count_once_and_can_be_the_best(service):
    service.create()
    earlier = {"x": [0.3, 9], "objective": 0.001, "constraints": [1]}
    service.ask()
    assert service.import_results(earlier, earlier) == {"imported": 2, "duplicates": 0}
    assert service.import_results(earlier, earlier | {"objective": 2}) == {"imported": 1, "duplicates": 1}
    service.now += 4000
    service.finish()
    assert service.status("evaluations", "imported") == (60, 3)
    assert service.status()["best"]["imported"]
    assert len(service.trials()) == 63


@pytest.mark.parametrize("rival", ["proposal", "import", "tell"])
def test_a_slow_proposal_holds_no_lock_and_is_stored_only_if_still_current(service, monkeypatch, rival):
    service.create()
    leases, compute = service.ask(8), proposals.compute

    def compute_while_others_work(snapshot, wanted):
        monkeypatch.undo()
        if rival == "proposal":
            leases.extend(service.ask())
        elif rival == "import":
            service.import_results({"x": [1, 1], "objective": 1, "constraints": [1]})
        service.tell(result_of(leases.pop(0)))
        return compute(snapshot, wanted)

    monkeypatch.setattr(proposals, "compute", compute_while_others_work)
    leases += service.sessions.propose(service.name, Ask())["trials"]
    assert service.status("generation") == (2,)
    service.tell(*map(result_of, leases))
    service.finish()
    assert service.status("state", "evaluations") == ("finished", 60)


def test_sessions_and_trials_are_paged(service):
    for service.name in "abc":
        service.create()
    first = service.sessions.page(limit=2)
    assert [each["name"] for each in first["sessions"] + service.sessions.page(first["next"])["sessions"]] == list(
        "abc"
    )
    service.tell(result_of(service.ask(3)[1]))
    page = service.sessions.trials("c", after=1, limit=3)
    assert [(trial["id"], trial["state"]) for trial in page] == [(2, "done"), (3, "leased"), (4, "queued")]
    assert [trial["id"] for trial in service.sessions.trials("c", state="leased")] == [1, 3]
