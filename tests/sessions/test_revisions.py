import math
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.docs import ROOT
from tests.support.problems import BRACKET, result_of
from tests.support.service import held
from ude3.problem import limits
from ude3.sessions import proposals, revisions
from ude3.sessions.errors import Conflict, Invalid

WIDTH, DEPTH = BRACKET["variables"]
RIBS = {"name": "ribs", "low": 0, "high": 4, "integer": True, "was": 2}


def beam(design):
    width, depth = design["width"], design["depth"]
    return {"mass": width * depth, "stress": 6000 / (width * depth**2), "sag": 90 / (width * depth**3)}


def with_results(service, *designs, **fields):
    service.create(**fields)
    service.enqueue(*map(list, designs))
    leases = service.ask(len(designs))
    service.tell(
        *(held(each) | {"outputs": beam(dict(zip(("width", "depth"), each["x"], strict=True)))} for each in leases)
    )


def test_every_told_number_is_kept_and_one_that_is_not_needed_fails_nothing(service):
    service.create()
    first, second = service.ask(2)
    service.tell(
        held(first) | {"outputs": {"mass": 3, "stress": 200, "sag": None}},
        held(second) | {"objective": 4, "constraints": [100], "outputs": {"tone": -0.0}},
    )
    trials = service.trials()
    assert (trials[1]["state"], trials[1]["outputs"]) == ("done", {"mass": 3, "stress": 200, "sag": None})
    assert trials[2]["outputs"] == {"mass": 4, "stress": 100, "tone": 0}
    assert service.status("outputs") == (["mass", "stress", "sag", "tone"],)


def test_a_number_that_is_told_twice_must_agree(service):
    service.create()
    with pytest.raises(Invalid, match="give it once"):
        service.tell(result_of(service.ask()[0]) | {"outputs": {"mass": -1}})


def test_names_past_the_limit_go_to_info_and_cost_no_result(service):
    service.create()
    further = {f"n{index}": index for index in range(limits.FURTHER_OUTPUTS + 2)}
    service.tell(held(service.ask()[0]) | {"outputs": further | {"mass": 1, "stress": 1}})
    best = service.status()["best"]
    assert best["outputs"] | best["info"]["outputs"] == further | {"mass": 1, "stress": 1}
    assert len(best["info"]["outputs"]) == 2


def test_a_result_that_lacks_a_name_is_kept_and_counts_once_that_is_mended(service):
    service.create()
    leases = service.ask(2)
    service.tell(*(held(each) | {"outputs": {"mass": each["id"], "stres": 100}} for each in leases))
    assert (service.trials()[1]["state"], service.trials()[1]["missing"]) == ("done", ["stress"])
    assert service.status()["best"] is None
    assert "Is 'stres' meant?" in service.status()["notes"][0]
    assert service.revise(dry_run=True, constraints=[])["best"]["id"] == 1

    assert service.tell(held(leases[1]) | {"outputs": {"mass": 9, "stress": 100}}) == ["superseded"]
    assert service.tell(held(leases[1]) | {"outputs": {"stress": 100}}) == ["accepted"]
    assert service.status()["best"]["outputs"] == {"mass": 2, "stress": 100, "stres": 100}
    revised = service.revise(renamed={"stres": "stress"})
    assert (revised["best"]["id"], revised["changes"]) == (1, ["The output stres is now called stress."])
    assert service.status("evaluations") == (2,)


def test_an_objective_and_a_constraint_of_one_name_keep_their_own_values(service):
    service.create(constraints=[{"name": "mass", "min": 2}])
    first, second = service.ask(2)
    service.tell(held(first) | {"objective": 1, "constraints": [5]}, held(second) | {"outputs": {"mass": 1.5}})
    shown = [(each["objective"], each["constraints"]["mass"]) for each in list(service.trials().values())[:2]]
    assert shown == [(1, 5), (1.5, 1.5)]


def test_the_design_that_was_simulated_is_the_one_that_is_stored(service):
    service.create()
    [lease] = service.ask()
    result = result_of(lease) | {"checksum": lease["checksum"], "params": {"width": 1.5}}
    assert service.tell(result) + service.tell(result) == ["accepted", "duplicate"]
    assert service.trials()[1]["x"] == [1.5, lease["x"][1]]
    service.finish()


@pytest.mark.parametrize("failure", [{"error": "no licence"}, {"objective": math.nan}])
def test_a_real_result_replaces_a_failure_and_is_charged_once(service, failure):
    service.create(budget=1, lease_seconds=10)
    [first] = service.ask()
    service.now += 100
    [second] = service.ask()
    assert service.tell(held(second) | failure) + service.tell(result_of(first)) == ["accepted", "accepted"]
    assert service.status("evaluations", "failed", "failures_in_a_row") == (1, 0, 0)
    assert service.tell(held(second) | failure) == ["superseded"]
    assert service.trials()[1]["objective"] == result_of(first)["objective"]


def test_a_revision_says_what_it_changes_and_judges_every_result_anew(service):
    with_results(service, (0.3, 9), (0.5, 8), (2, 9))
    reply = service.revise(variables=[WIDTH | {"high": 1}, DEPTH], constraints=[{"name": "stress", "max": 200}])
    assert reply["changes"] == [
        "The variable width: high changes from 2 to 1.",
        "The constraint stress: max changes from 250 to 200.",
    ]
    assert (reply["revision"], reply["usable"], reply["outside"], reply["best"]["id"]) == (2, 2, 1, 2)
    assert service.revise(objective="sag")["best"]["id"] == 2  # 3 sags less, and is outside
    assert (service.trials()[3]["outside"], service.trials()[3]["feasible"]) == (["width"], False)
    assert service.revise(objective="tone")["missing"] == 2


def test_a_revision_that_changes_nothing_stores_nothing(service):
    definition = service.create()["definition"]
    for fields in (
        definition,
        BRACKET,
        BRACKET | {"budget": 5, "name": "other", "stop": None, "algorithm": "auto"},
        {},
    ):
        assert service.revise(**fields)["changes"] == []
    assert service.revise(budget=70)["changes"] == ["The budget rises from 60 to 70."]
    assert service.status("revision", "budget") == (1, 70)


def test_a_nan_fails_a_trial_only_while_that_output_is_needed(service):
    service.create()
    service.tell(held(service.ask()[0]) | {"objective": 1, "constraints": [None]})
    assert service.revise(constraints=[])["best"]["id"] == 1
    assert service.status("failed", "last_error") == (0, None)
    service.revise(objective="stress")
    assert service.status("failed", "last_error") == (1, "stress is null, not a finite number.")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"constraint": []}, "did you mean 'constraints'?"),
        ({"variables": [WIDTH | {"low": 5}, DEPTH]}, "variables[0]: 'width' has low 5.0 above"),
        ({"variables": [WIDTH]}, "variables: 'depth' is gone"),
        ({"variables": [WIDTH, DEPTH, RIBS | {"was": None}]}, "variables[2]: 'ribs' is new, so give \"was\""),
        ({"variables": [WIDTH, {"name": "depth", "choices": ["1"]}]}, "between numbers and choices"),
        ({"variables": None}, "variables: Field required"),
        ({"constraints": ["width >= 7"]}, "no design within the bounds was found that is allowed by 'width >= 7'"),
        ({"budget": 3}, "budget: it is 60 and can only grow"),
        ({"name": "other"}, "name: a session keeps its name"),
        ({"stop": {"deadline": "2027-01-04T08:00"}}, "stop.deadline: should be a time with its zone"),
    ],
)
def test_a_bad_revision_names_its_field_and_changes_nothing(service, fields, message):
    with_results(service, (0.5, 8))
    before = service.status(), service.trials()
    with pytest.raises(Invalid, match=re.escape(message)):
        service.revise(**fields)
    assert (service.status(), service.trials()) == before


def test_a_trial_that_is_out_is_read_in_the_form_in_which_it_was_asked(service):
    service.create()
    [lease] = service.ask(request_id="first")
    service.revise(variables=[RIBS, DEPTH, WIDTH], objective="stress", constraints=[{"name": "mass", "max": 9}])
    again = service.offer(request_id="first")
    assert (again["names"], again["trials"]) == (["width", "depth"], [lease])
    service.tell(held(lease) | {"objective": 3, "constraints": [200], "checksum": lease["checksum"]})
    trial = service.trials()[1]
    assert (trial["objective"], trial["constraints"], trial["x"]) == (200, {"mass": 3}, [2, *lease["x"][::-1]])
    assert service.offer()["names"] == ["ribs", "depth", "width"]


def test_a_worker_may_still_tell_a_constraint_that_was_dropped(service):
    service.create()
    service.revise(constraints=[])
    assert service.tell(result_of(service.ask()[0])) == ["accepted"]
    assert set(service.status()["best"]["outputs"]) == {"mass", "stress"}


def test_a_design_that_is_no_longer_allowed_is_not_handed_out_again_and_its_late_result_is_kept(service):
    service.create(budget=8, lease_seconds=10)
    service.enqueue([2, 9])
    [lease] = service.ask()
    service.revise(variables=[WIDTH | {"high": 1}, DEPTH])
    service.now += 100
    service.finish()
    assert max(trial["x"][0] for trial in service.trials().values()) <= 1
    assert service.tell(result_of(lease)) == ["accepted"]
    assert service.status("state", "evaluations", "budget") == ("finished", 9, 9)


def test_enqueued_designs_that_a_revision_rules_out_are_named(service):
    service.create()
    service.enqueue([2, 9], [0.5, 9])
    reply = service.revise(variables=[WIDTH | {"high": 1}, DEPTH, RIBS])
    assert reply["changes"][-1] == "Enqueued trials that are no longer allowed are dropped: 1."
    assert service.ask()[0]["x"] == [0.5, 9, 2]


@pytest.mark.parametrize("preset", ["paper", "assisted"])
def test_the_search_goes_on_from_the_results_and_repeats_none(service, preset):
    algorithm = {"preset": preset, "population": 12}
    service.create(budget=60, algorithm=algorithm, starting_points=[[1, 5]])
    service.finish(beam, count=4)
    service.revise(constraints=[{"name": "stress", "max": 240}, {"name": "sag", "max": 5}], budget=100)
    before = service.status()["best"]["objective"]
    service.finish(beam, count=4)
    assert len({tuple(trial["x"]) for trial in service.trials().values()}) == 100
    assert service.status()["best"]["objective"] < before


def test_any_earlier_definition_joins_and_another_does_not(service):
    service.create()
    service.revise(constraints=[{"name": "stress", "max": 200}], noisy=True)
    assert service.create()["revision"] == 2
    with pytest.raises(Conflict, match="ude3 revise"):
        service.create(constraints=[])


def test_revisions_at_once_are_all_applied_or_refused_aloud(service, monkeypatch):
    service.create()
    draft = revisions.draft

    def draft_while_another_comes_first(session, fields):
        monkeypatch.undo()
        service.revise(max_attempts=7)
        return draft(session, fields)

    monkeypatch.setattr(revisions, "draft", draft_while_another_comes_first)
    service.revise(lease_seconds=5)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda fields: service.revise(**fields), [{"seed": 9}, {"noisy": True}, {"objective": "sag"}]))
    definition = service.status()["definition"]
    assert [definition[key] for key in ("max_attempts", "lease_seconds", "seed", "noisy")] == [7, 5, 9, True]
    with pytest.raises(Conflict, match="at revision 6, and not 5"):
        service.revise(expect=5, seed=1)


def test_a_proposal_for_the_old_question_is_never_stored(service, monkeypatch):
    service.create()
    compute = proposals.compute

    def compute_while_it_is_revised(snapshot, wanted):
        monkeypatch.undo()
        service.revise(variables=[WIDTH | {"high": 0.2}, DEPTH])
        return compute(snapshot, wanted)

    monkeypatch.setattr(proposals, "compute", compute_while_it_is_revised)
    assert max(lease["x"][0] for lease in service.ask(8)) <= 0.2


def test_a_retracted_result_stays_charged_and_counts_again_once_restored(service):
    with_results(service, (0.3, 9), (0.5, 8))
    assert service.retract(1, reason="bad mesh")["best"]["id"] == 2
    trial = service.trials()[1]
    assert (trial["state"], trial["retracted"], trial["objective"]) == ("retracted", "bad mesh", pytest.approx(2.7))
    assert service.status("evaluations", "retracted") == (2, 1)
    assert service.tell({"id": 1, "outputs": {"mass": 0, "stress": 0}}) == ["superseded"]
    assert service.restore(1, 2) == {"ids": [1], "queued": [], "best": service.trials()[1]}
    with pytest.raises(Invalid, match="trial 99 has no result"):
        service.retract(2, 99)
    assert service.status("retracted") == (0,)


def test_a_rerun_is_queued_once_and_raises_the_budget(service):
    with_results(service, (0.3, 9), budget=1)
    replies = [service.retract(1, rerun=True, request_id=request) for request in ("a", "a", "b")]
    assert [reply["queued"] for reply in replies] == [[2], [2], []]
    assert service.status("state", "budget") == ("running", 2)
    assert service.ask()[0]["x"] == [0.3, 9]


def test_enqueued_designs_go_out_next_in_order_and_raise_the_budget_only_if_it_has_no_room(service):
    service.create(budget=8)
    first = service.ask(5)
    for _ in range(2):
        assert service.enqueue({"depth": 4, "width": 0.1 + 0.2}, [1, 2], request_id="a") == {
            "ids": [9, 10],
            "budget": 8,
        }
    leases = service.ask(8)
    assert [each["x"] for each in leases[:2]] == [[0.1 + 0.2, 4], [1, 2]]
    assert service.enqueue([1, 3])["budget"] == 9
    service.tell(*map(result_of, first + leases))
    service.change(budget=30)
    service.finish()
    assert service.status("state", "evaluations") == ("finished", 30)


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"width": 1}, "designs[1] lacks 'depth'"),
        ({"width": 1, "dept": 2}, "did you mean 'depth'?"),
        ({"width": 3, "depth": 9}, "width = 3.0, which is outside its bounds"),
        ({"width": "1", "depth": 9}, "is text"),
        ({"width": 2, "depth": 1}, "designs[1] breaks 'width <= depth'"),
    ],
)
def test_a_design_that_is_not_allowed_is_refused_by_name(service, design, message):
    service.create(constraints=["width <= depth"])
    with pytest.raises(Invalid, match=re.escape(message)):
        service.enqueue([1, 2], design)
    assert service.trials() == {}


def test_a_formula_that_is_undefined_makes_a_result_infeasible_with_a_reason(service):
    service.create(constraints=[{"name": "margin", "formula": "355 / stress", "min": 1.5}])
    service.tell(held(service.ask()[0]) | {"outputs": {"mass": 1, "stress": 0}})
    trial = service.trials()[1]
    assert (trial["state"], trial["feasible"], trial["violated"]) == ("done", False, ["margin"])
    assert "'margin' is undefined" in trial["why"]
    service.finish(beam)
    assert service.status()["best"]["feasible"]


def test_choices_keep_their_labels_through_revisions(service):
    material = {"name": "material", "choices": {"1": {"density": 8}, "NA": {"density": 3}}}
    service.create(
        variables=[material], objective={"name": "mass", "formula": "volume * material.density"}, constraints=[]
    )
    service.finish(lambda _: {"volume": 2})
    assert (service.status("state", "evaluations"), service.status()["best"]["x"]) == (("finished", 2), ["NA"])
    service.revise(variables=[{"name": "material", "choices": {"wood": {"density": 9}, "1": {"density": 7}}}])
    service.finish(lambda _: {"volume": 2})
    shown = {trial["x"][0]: (trial["objective"], trial["outside"]) for trial in service.trials().values()}
    assert shown == {"1": (14, []), "NA": (None, ["material"]), "wood": (18, [])}
    service.import_results({"x": ["lead"], "outputs": {"volume": 1}}, keep_outside=True)
    assert (service.trials()[max(service.trials())]["x"], service.status()["best"]["x"]) == (["lead"], ["1"])


DIE_WHILE_REBUILDING = """
import os, signal, sys
from tests.support.service import Service
from ude3.sessions import facts, tally
facts.PAGE_RESULTS, save = 10, tally.Tally.save
def save_a_page_and_die(self):
    save(self)
    self._session.connection.exec_driver_sql("SELECT 1")  # so that all that was written has reached the database
    os.kill(os.getpid(), signal.SIGKILL)
tally.Tally.save = save_a_page_and_die
service = Service(sys.argv[1])
service.revise(objective="stress", constraints=[]) if sys.argv[2] == "revise" else service.retract(1, 2, rerun=True)
"""


def test_a_kill_in_the_middle_of_a_rebuild_leaves_the_old_revision_whole(service, database_url):
    service.create()
    service.finish(beam)
    before = service.shown()
    for change in ("revise", "retract"):
        ended = subprocess.run([sys.executable, "-c", DIE_WHILE_REBUILDING, database_url, change], cwd=ROOT)
        assert ended.returncode == -signal.SIGKILL
        service.restart()
        assert service.shown() == before
    assert service.revise(objective="stress", constraints=[])["revision"] == 2


def test_one_request_id_may_serve_a_retraction_and_an_enqueueing(service):
    service.create()
    service.finish(beam)
    assert service.enqueue([1, 5], request_id="same")["ids"] == [61]
    assert service.retract(1, request_id="same")["ids"] == [1]
