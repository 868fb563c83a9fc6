import pytest

from tests.support.problems import result_of
from tests.support.service import held
from ude3.sessions.requests import Ask
from ude3.storage.errors import Unavailable

LEASE = 3600


def test_an_expired_lease_goes_out_again_and_is_charged_once(service):
    service.create(budget=1)
    [first] = service.ask()
    service.now += LEASE - 1
    assert service.offer()["status"] == "wait"
    service.now += 1
    [second] = service.ask()
    assert second == first | {"attempt": 2}
    service.tell(result_of(second))
    assert service.status("state", "evaluations") == ("finished", 1)


@pytest.mark.parametrize("first_to_report", [0, 1])
def test_of_a_late_job_and_its_replacement_the_first_result_counts(service, first_to_report):
    service.create()
    leases = service.ask(worker="slow")
    service.now += LEASE
    leases += service.ask(worker="spare")
    results = [result_of(lease) | {"objective": lease["attempt"]} for lease in leases]
    assert service.tell(results[first_to_report]) == ["accepted"]
    assert service.tell(results[1 - first_to_report]) == ["superseded"]
    trial = service.trials()[1]
    assert (trial["objective"], trial["worker"]) == [(1, None), (2, "spare")][first_to_report]
    assert service.status("evaluations", "leased") == (1, 0)


def test_a_trial_is_given_up_after_max_attempts_and_a_late_result_still_replaces_that(service):
    service.create(budget=1)
    for attempt in (1, 2, 3):
        [lease] = service.ask()
        assert lease["attempt"] == attempt
        service.now += LEASE
    assert service.status("state", "evaluations", "failed") == ("finished", 1, 1)
    assert "max_attempts" in service.trials()[1]["error"]

    service.change(budget=20)
    service.tell(*map(result_of, service.ask(100)))  # the search has now absorbed the failure
    assert service.tell({"id": 1, "attempt": 1, "objective": -5, "constraints": [0]}) == ["accepted"]
    service.finish()
    assert service.status("evaluations", "failed") == (20, 0)
    assert service.status()["best"]["id"] == 1


def test_an_earlier_attempt_cannot_disturb_the_current_one(service):
    service.create()
    [old] = service.ask()
    service.now += LEASE
    service.ask()
    assert service.tell(held(old) | {"error": "pre-empted"}) == ["superseded"]
    assert (service.release(old), service.heartbeat(old)) == ("stale", "stale")
    assert service.trials()[1]["state"] == "leased"


def test_a_heartbeat_keeps_a_lease_and_takes_back_one_that_nobody_else_has(service):
    service.create(budget=1, max_attempts=2)
    [lease] = service.ask()
    for _ in range(3):
        service.now += LEASE - 1
        assert service.heartbeat(lease) == "renewed"
        assert service.offer()["status"] == "wait"
    for _ in range(3):
        service.now += LEASE
        assert service.status("leased") == (0,)
        assert service.heartbeat(lease) == "renewed"
        assert service.status("leased", "failed") == (1, 0)


def test_a_release_is_free_and_a_stray_heartbeat_does_not_undo_it(service):
    service.create(budget=1, max_attempts=1)
    for _ in range(3):
        [lease] = service.ask()
        assert (service.release(lease), service.heartbeat(lease)) == ("released", "stale")
    service.release(service.ask()[0], lost=True)
    assert service.status("state", "failed") == ("finished", 1)


def test_the_same_request_id_gives_the_same_trials_while_their_leases_last(service):
    service.create()
    offer = service.offer(2, request_id="a")
    service.change(state="paused")
    assert service.offer(2, request_id="a") == offer
    assert service.status("leased") == (2,)
    service.change(state="running")
    service.now += LEASE
    assert [lease["attempt"] for lease in service.ask(2, request_id="a")] == [2, 2]


def test_after_an_outage_workers_get_a_moment_to_renew(service):
    service.create(budget=2)
    alive, dead = service.ask(2)
    service.now += 2 * LEASE
    service.restart()
    assert service.offer()["status"] == "wait"
    service.heartbeat(alive)
    service.now += 30
    assert [lease["id"] for lease in service.ask(2)] == [dead["id"]]


@pytest.mark.parametrize(("schedule", "busy"), [("asynchronous", 40), ("generational", 1)])
def test_one_slow_evaluation_idles_the_others_only_at_a_barrier(service, schedule, busy):
    service.create(budget=500, schedule=schedule, algorithm={"preset": "paper", "population": 20})
    service.tell(*map(result_of, service.ask(20)[1:]))
    statuses = {service.offer()["status"] for _ in range(39)}
    assert statuses == ({"ok"} if busy > 1 else {"wait"})
    assert service.status("leased") == (busy,)


def test_a_client_that_left_during_the_proposal_is_leased_nothing(service):
    service.create()
    assert service.sessions.propose(service.name, Ask(), is_gone=lambda: True)["trials"] == []
    assert service.status("leased", "generation") == (0, 1)


def test_an_outage_that_only_a_read_met_also_gives_workers_a_moment(service):
    service.create(budget=1)
    service.ask()
    database = service.sessions.database
    with pytest.raises(Unavailable), database.read():
        raise database.engine.dialect.loaded_dbapi.OperationalError("connection lost")
    service.now += 2 * LEASE
    assert service.offer()["status"] == "wait"
    service.now += 30
    assert service.offer()["status"] == "ok"
