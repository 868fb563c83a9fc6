import pytest

from tests.support.problems import BRACKET, bracket
from tests.support.service import held
from ude3 import Optimizer

SOON = "2001-09-09T01:47:00Z"  # 20 s after the service's clock starts


def tell_next(service, *masses, stress=0):
    for mass in masses:
        service.tell(held(service.ask()[0]) | {"objective": mass, "constraints": [stress]})


def test_a_target_is_met_only_by_a_feasible_result_and_trials_that_are_out_still_count(service):
    service.create(stop={"target": 2})
    [out] = service.ask()
    tell_next(service, 1, stress=999)
    assert service.status("state") == ("running",)
    tell_next(service, 2)
    assert service.status("state", "finish_reason") == ("finished", "target")
    assert service.offer()["status"] == "finished"
    assert service.tell(held(out) | {"objective": 1, "constraints": [0]}) == ["accepted"]
    assert service.status()["best"]["objective"] == 1


def test_a_target_of_a_maximized_objective_is_a_floor(service):
    service.create(objective={"name": "gain", "goal": "maximize"}, stop={"target": 0})
    tell_next(service, -1)
    assert service.status("state") == ("running",)
    tell_next(service, 1)
    assert service.status("state") == ("finished",)


def test_a_stall_counts_results_without_a_real_gain_and_a_revision_starts_it_anew(service):
    service.create(stop={"stall": 3, "gain": 0.01})
    tell_next(service, 100, 99.9, None, 90, 95, 89.9)
    assert service.status("state") == ("running",)
    tell_next(service, 89.8)
    assert service.status("state", "finish_reason") == ("finished", "stall")
    service.revise(stop={"stall": 2})
    tell_next(service, 99)
    assert service.status("state") == ("running",)
    tell_next(service, 99)
    assert service.status("state") == ("finished",)


def test_with_several_objectives_a_gain_is_a_step_ahead_of_the_front(service):
    service.create(objective="a", objectives=["a", "b"], constraints=[], stop={"stall": 2})
    for a, b in ((1, 9), (9, 1), (9, 9), (5, 5), (5, 5), (4.9999999, 5)):
        assert service.status("state") == ("running",)
        service.tell(held(service.ask()[0]) | {"outputs": {"a": a, "b": b}})
    assert service.status("finish_reason") == ("stall",)


def test_the_first_rule_that_is_met_is_the_reason(service):
    service.create(stop={"deadline": SOON, "target": 2})
    [out] = service.ask()
    service.now += 20
    assert service.offer()["status"] == "finished"
    service.tell(held(out) | {"objective": 1, "constraints": [0]})
    assert service.status("finish_reason") == ("deadline",)


@pytest.mark.parametrize(
    "reopen", [lambda it: it.revise(stop=None), lambda it: it.revise(stop={"target": 1}), lambda it: it.retract(1)]
)
def test_a_stopped_session_reopens_once_its_rule_no_longer_holds(service, reopen):
    service.create(stop={"target": 2})
    tell_next(service, 2)
    reopen(service)
    assert service.offer()["status"] == "ok"


def test_a_stopped_session_still_runs_what_a_user_enqueues_and_nothing_else(service):
    service.create(stop={"target": 2})
    tell_next(service, 2)
    service.enqueue([1, 1])
    [lease] = service.ask(5)
    assert (lease["x"], service.offer()["status"]) == ([1, 1], "wait")
    service.tell(held(lease) | {"error": "mesher failed"})
    assert service.status("state", "finish_reason", "failures_in_a_row") == ("finished", "target", 1)


@pytest.mark.parametrize(
    "fields",
    [
        {"stop": {"stall": 7, "gain": 0.02}},
        {"stop": {"target": 3.5}},
        {"stop": {"target": 15}, "objective": {"name": "mass", "goal": "maximize"}},
        {"stop": {"stall": 3, "gain": 0.05}, "objectives": ["mass", "stress"], "constraints": []},
    ],
)
def test_an_optimizer_stops_where_a_session_does_also_through_a_restore(service, fields):
    definition = service.create(budget=500, schedule="generational", **fields)["definition"]
    service.finish(lambda design: bracket([*design.values()]), count=1)
    optimizer = Optimizer(definition)
    while batch := optimizer.ask(1):
        optimizer.tell(batch.ids, outputs=bracket(batch.x.T))
        optimizer = Optimizer.restore(definition, optimizer.save())
    assert optimizer.finished and optimizer.stopped in fields["stop"]
    assert service.status("finish_reason", "evaluations") == (optimizer.stopped, optimizer.evaluations)


def test_an_optimizer_hands_out_nothing_after_its_deadline():
    optimizer = Optimizer(BRACKET | {"stop": {"deadline": SOON}})
    assert (len(optimizer.ask()), optimizer.finished, optimizer.stopped) == (0, True, "deadline")
