"""A design with results that disagree is judged by the worst, and the status says so."""

import itertools
import random

import pytest

from ude3 import Optimizer

BEAM = {"variables": {"x": [0, 1]}, "objective": "mass", "constraints": {"stress": {"max": 250}}, "budget": 30}


def result(x, mass, stress=100):
    return {"x": [x], "outputs": {"mass": mass, "stress": stress}}


def add(optimizer, each):
    optimizer.add([each["x"]], outputs={name: [value] for name, value in each["outputs"].items()})


@pytest.mark.parametrize(
    ("twin", "best"),
    [(result(0.5, 1, 300), 2), (result(0.5, 3), 2), (result(0.5, 1.5), 1.5), (result(0.5, 1, 200), 1)],
)
def test_the_worse_result_stands_in_any_order(service, twin, best):
    for index, order in enumerate(itertools.permutations([result(0.5, 1), twin, result(0.7, 2)])):
        service.name, optimizer = f"order-{index}", Optimizer(BEAM)
        service.create(**BEAM)
        for batch in [order] if index % 2 else [[each] for each in order]:
            service.import_results(*batch)
        for each in order:
            add(optimizer, each)
        status, overruled = service.status(), service.trials()[1 + order.index(result(0.5, 1))]
        assert (status["best"]["objective"], status["best"]["id"]) == (best, optimizer.best.id)
        assert "judged by the worse" in status["notes"][0]
        assert f"worse result in trial {1 + order.index(twin)}" in overruled["why"]
        assert (overruled["feasible"], overruled["outputs"]["mass"]) == (False, 1)


@pytest.mark.parametrize(
    "twin", [result(0.5, 1 + 1e-9), result(0.5, None), result(0.5, 1e20), {"x": [0.5], "error": "no"}]
)
def test_a_repeat_that_agrees_or_gives_no_result_overrules_nothing(service, twin):
    service.create(**BEAM)
    service.import_results(result(0.5, 1))
    service.import_results(twin)
    status = service.status()
    assert (status["best"]["id"], [note for note in status["notes"] if "worse" in note]) == (1, [])


def test_a_target_that_an_overruled_result_met_is_not_met(service):
    service.create(**BEAM, stop={"target": 1})
    optimizer, states = Optimizer(BEAM | {"stop": {"target": 1}}), []
    for each in (result(0.5, 1), result(0.5, 1, 300)):
        service.import_results(each)
        add(optimizer, each)
        states += [service.status()["finish_reason"], optimizer.stopped]
    assert states == ["target", "target", None, None]
    assert service.ask()


def test_a_retraction_a_revision_or_noise_lifts_the_verdict(service):
    service.create(**BEAM)
    service.import_results(result(0.5, 1), result(0.5, 0.9, 300), result(0.7, 2))
    assert service.retract(2)["best"]["id"] == 1
    assert service.status()["notes"] == []
    assert service.restore(2)["best"]["id"] == 3
    assert service.revise(constraints={"stress": {"max": 400}})["best"]["id"] == 1
    assert "in trial 1" in service.trials()[2]["why"]
    service.revise(noisy=True)
    assert [trial["why"] for trial in service.trials().values()] == [None] * 3


@pytest.mark.parametrize("changes_was", [False, True])
def test_a_design_is_the_same_after_a_variable_is_added(service, changes_was):
    service.create(**BEAM)
    service.import_results(result(0.5, 1))
    for was in (2, 3)[not changes_was :]:
        service.revise(variables={"y": {"low": 0, "high": 5, "was": was}, "x": [0, 1]})
    service.import_results(result(0.5, 4) | {"x": [3, 0.5]}, result(0.5, 2) | {"x": [2, 0.5]})
    assert service.status()["best"]["objective"] == 2


def test_an_overruled_member_leaves_the_front(service):
    service.create(**BEAM | {"objectives": ["mass", "stress"], "constraints": []})
    service.import_results(result(0.1, 1, 1), result(0.2, 2, 3), result(0.3, 3, 2))
    service.import_results(result(0.1, 4, 4))
    assert [trial["id"] for trial in service.front()["trials"]] == [2, 3]


def test_a_last_digit_does_not_decide_which_result_is_worse(service):
    service.create(**BEAM | {"objectives": ["mass", "stress"], "constraints": []})
    infos = [{"info": {"folder": "run", "model": {"mesh": mesh}}} for mesh in (1, 2)]
    service.import_results(result(0.1, 1, 100) | infos[0], result(0.1, 1.0000001, 0.01) | infos[1], result(0.2, 2, 2))
    assert [trial["id"] for trial in service.front()["trials"]] == [1, 3]
    assert "another version" in service.status()["notes"][0]


def test_values_that_are_both_nothing_beside_their_limit_agree(service):
    service.create(**BEAM)
    service.import_results(result(0.5, 1, 1e-13), result(0.5, 1, 3e-13))
    assert service.status()["notes"] == []


def test_what_arrives_one_by_one_is_judged_as_a_rebuild_judges_it(service):
    rng = random.Random(1)
    service.create(**BEAM)
    for _ in range(25):
        draws = [(rng.choice([1, 2, 3, 1e20, None]), rng.choice([100, 200, 300])) for _ in range(rng.randint(1, 3))]
        service.import_results(*(result(rng.randrange(8) / 10, *draw) for draw in draws))
        told = (service.status("best", "notes"), service.trials())
        service.revise()
        assert (service.status("best", "notes"), service.trials()) == told


def test_the_search_does_not_converge_on_an_overruled_result(service):
    service.create(**BEAM, algorithm="assisted")
    service.import_results(result(0.9, -5))
    service.import_results(result(0.9, 0.49))
    service.finish(lambda params: {"mass": (params["x"] - 0.2) ** 2, "stress": 100}, count=1)
    assert service.status()["best"]["objective"] < 1e-6


def test_an_enqueued_repeat_is_pointed_out_unless_the_session_is_noisy(service):
    service.create(**BEAM)
    service.import_results(result(0.5, 1))
    assert "notes" not in service.enqueue([0.6])
    assert "Trial 3 repeats the design of trial 1, and 1 more" in service.enqueue([0.5], [0.6], [0.7])["notes"][0]
    service.revise(noisy=True)
    assert "notes" not in service.enqueue([0.5])


def test_the_status_says_when_results_come_from_several_versions_of_the_model(service):
    service.create(**BEAM)
    for lease, model in zip(service.ask(3), "aab", strict=True):
        assert service.status()["notes"] == []
        service.tell({"id": lease["id"], "outputs": result(0, 1)["outputs"], "info": {"folder": "f", "model": model}})
    assert "2 versions of the model, which begin at trials 1 and 3" in service.status()["notes"][0]
    service.retract(1, 2)
    assert service.status()["notes"] == []
    service.restore(2)
    assert "trials 2 and 3" in service.status()["notes"][0]
