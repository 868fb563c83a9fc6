"""A session ends for a reason that is true, and says what would make it go on."""

import random

import numpy as np
import pytest

from ude3 import Optimizer

GRID = {"variables": {name: {"low": 0, "high": 3, "integer": True} for name in "ab"}, "budget": 100, "seed": 0}
PLAIN = {"objective": "f", "constraints": [], "algorithm": "assisted"}


@pytest.mark.parametrize("more", [{}, {"algorithm": "paper"}, {"objectives": ["f", "g"]}, {"noisy": True}])
@pytest.mark.parametrize("told_first", [0, 12])
def test_withdrawn_designs_are_proposed_again(more, told_first):
    optimizer, seen = Optimizer(GRID | {"objective": "f"} | more), set()

    def work(until):
        while len(seen) < until and (batch := optimizer.ask(1)):
            optimizer.tell(batch.ids, outputs={"f": batch.x.sum(axis=1), "g": -batch.x[:, 0]})
            seen.update(map(tuple, batch.x.tolist()))

    work(until=told_first)
    optimizer.withdraw(optimizer.ask(4).ids)
    work(until=17)
    assert len(seen) == 16
    assert optimizer.evaluations == 16 or "noisy" in more


def test_a_design_withdrawn_for_good_or_evaluated_elsewhere_is_not():
    optimizer = Optimizer(GRID)
    batch = optimizer.ask(2)
    optimizer.add(batch.x[:1], [1.0])
    optimizer.withdraw(batch.ids[1:], for_good=True)
    while more := optimizer.ask():
        optimizer.tell(more.ids, more.x.sum(axis=1))
    optimizer.withdraw(batch.ids[:1])
    assert (len(optimizer.ask()), optimizer.evaluations) == (0, 14)


def test_proposals_that_gave_way_to_a_users_designs_come_again(service):
    service.create(**GRID | PLAIN | {"budget": 16, "algorithm": "paper"})
    [first] = service.ask()
    service.enqueue(first["x"], first["x"])
    service.change(budget=40)
    service.tell({"id": first["id"], "objective": sum(first["x"])})
    service.finish(lambda params: {"f": sum(params.values())})
    assert len({tuple(trial["x"]) for trial in service.trials().values()}) == 16
    assert "every possible design has been evaluated" in service.status()["finish_reason"]
    assert service.status()["next_step"] == "To go on, allow more designs with `ude3 revise`."


@pytest.mark.parametrize("preset", ["assisted", "paper"])
@pytest.mark.parametrize(("count", "high"), [(3, 1000), (10, 10)])
def test_the_search_spreads_out_from_a_start_in_a_small_allowed_region(preset, count, high):
    ball = "sqrt(1 - " + " - ".join(f"(x{i} - 3)^2" for i in range(count)) + ") >= 0"
    variables = {f"x{i}": [0, high] for i in range(count)}
    optimizer = Optimizer(
        {"variables": variables, "constraints": [ball], "starting_points": [[3] * count], "budget": 20, "seed": 1}
        | {"algorithm": preset}
    )
    while batch := optimizer.ask():
        assert (np.linalg.norm(batch.x - 3, axis=1) <= 1).all()
        optimizer.tell(batch.ids, batch.x.sum(axis=1))
    assert optimizer.evaluations == 20
    assert optimizer.best.objective < 3 * count - 0.5


def test_a_search_that_gives_up_does_not_claim_to_have_seen_everything(service):
    only_the_start = {"variables": {"x": [0, 9]}, "constraints": ["sqrt(-abs(x - 3)) >= 0"], "starting_points": [[3]]}
    service.create(**PLAIN | only_the_start)
    service.finish(lambda params: {"f": 1})
    reason, step = service.status("finish_reason", "next_step")
    assert "found no other allowed design" in reason
    assert "starting_points" in step


def test_a_finite_space_whose_results_lack_a_new_output_says_how_to_get_it(service):
    service.create(**PLAIN, variables={"i": {"low": 1, "high": 6, "integer": True}})
    service.finish(lambda params: {"f": params["i"]})
    service.revise(constraints={"g": {"max": 3}})
    service.finish()
    reason, step = service.status("finish_reason", "next_step")
    assert "6 of the results lack an output" in reason
    assert "`ude3 retract bracket 1-6 --rerun`" in step
    service.retract(*range(1, 6), rerun=True)
    service.enqueue(service.trials()[6]["x"])
    service.finish(lambda params: {"f": params["i"], "g": params["i"]})
    assert service.status()["best"]["x"] == [1]
    assert "every possible design" in service.status()["finish_reason"]


@pytest.mark.parametrize("preset", ["assisted", "paper"])
def test_fixing_every_variable_at_a_new_design_has_it_simulated(service, preset):
    service.create(**PLAIN | {"variables": {"x": [0, 9]}, "budget": 5, "algorithm": preset})
    service.finish(lambda params: {"f": params["x"]})
    service.revise(variables={"x": [2.5, 2.5]}, budget=10)
    service.finish(lambda params: {"f": params["x"]})
    evaluations, best, reason = service.status("evaluations", "best", "finish_reason")
    assert (evaluations, best["x"], "every possible design" in reason) == (6, [2.5], True)


def test_designs_that_were_given_up_do_not_count_as_evaluated(service):
    service.create(**PLAIN, variables={"i": {"low": 1, "high": 2, "integer": True}}, max_attempts=1)
    service.release(service.ask()[0], lost=True)
    service.finish(lambda params: {"f": params["i"]})
    reason, step = service.status("finish_reason", "next_step")
    assert ("given up" in reason, "retract bracket 1 --rerun" in step) == (True, True)


def test_a_pause_and_a_deadline_are_named_beside_the_rule_that_was_met_first(service):
    service.create(stop={"target": 1e3, "deadline": "2002-01-01T00:00:00Z"})
    service.finish()
    service.change(state="paused")
    service.now += 1e8
    assert all(cure in service.status()["next_step"] for cure in ("stop.target", "stop.deadline", "ude3 resume"))


@pytest.mark.parametrize(
    ("fields", "cures"),
    [
        ({"budget": 8}, ["ude3 extend bracket 16"]),
        ({"stop": {"target": 1e3}}, ["stop.target"]),
        ({"budget": 8, "stop": {"target": 1e3}}, ["stop.target", "ude3 extend"]),
        ({"stop": {"stall": 2}}, ["stop.stall"]),
        ({"stop": {"deadline": "2001-01-01T00:00:00Z"}}, ["stop.deadline"]),
    ],
)
def test_a_finished_session_names_all_that_holds_it_back(service, fields, cures):
    service.create(**fields)
    assert service.status()["next_step"] is None or "deadline" in cures[0]
    service.finish()
    step = service.status()["next_step"]
    assert all(cure in step for cure in cures)
    assert step.count("`ude3") == len(cures)


NOISY = {"variables": {"x": [0, 1]}, "budget": 60, "noisy": True, "seed": 1, **PLAIN}


@pytest.mark.parametrize(("target", "reason"), [(0.3, None), (0.6, "target")])
def test_under_noise_the_target_is_judged_on_the_estimate(service, target, reason):
    def simulate(params):
        return {"f": 0.4 + params["x"] + rng.gauss(0, 0.1)}

    rng = random.Random(0)
    service.create(**NOISY, stop={"target": target})
    service.finish(simulate, count=1)
    rng, optimizer = random.Random(0), Optimizer(NOISY | {"stop": {"target": target}})
    while batch := optimizer.ask(1):
        optimizer.tell(batch.ids, [simulate(batch.params[0])["f"]])
    status = service.status()
    assert min(trial["objective"] for trial in service.trials().values() if trial["state"] == "done") < target
    assert (status["finish_reason"], optimizer.stopped) == (reason or "The budget is spent.", reason)
    assert status["evaluations"] == optimizer.evaluations
    service.revise(lease_seconds=60)
    assert service.status()["finish_reason"] == status["finish_reason"]
