import pytest
from sqlalchemy import update

from tests.support.service import held
from ude3.storage.tables import receipts

DESIGN = [0.3, 9]
OUTPUTS = {"outputs": {"mass": 2.7, "stress": 240}}


def simulated(service, times=1, **fields):
    service.create(budget=times, **fields)
    service.enqueue(*[DESIGN] * times)
    service.tell(*(held(lease) | OUTPUTS for lease in service.ask(times)))


def test_a_result_that_is_retracted_already_gets_its_rerun_once(service):
    simulated(service)
    assert "notes" not in service.retract(1, reason="bad mesh")
    reply = service.retract(1, reason="wrong load", rerun=True, request_id="a")
    assert (reply["ids"], reply["queued"]) == ([], [2])
    assert reply["notes"] == ['Trial 1 was already retracted, with the reason "bad mesh".']
    assert service.retract(1, reason="wrong load", rerun=True, request_id="a") == reply

    def last_note():
        again = service.retract(1, rerun=True)
        assert (again["queued"], service.status("budget")) == ([], (2,))
        return again["notes"][-1]

    assert last_note() == "The rerun of trial 1 is already trial 2, which has no result yet."
    [lease] = service.ask()
    assert (lease["x"], last_note()) == (DESIGN, "The rerun of trial 1 is already trial 2, which has no result yet.")
    service.tell(held(lease) | OUTPUTS)
    assert last_note() == "The rerun of trial 1 is already trial 2, which has finished."


def test_a_rerun_that_failed_or_is_retracted_too_is_made_again_once(service):
    simulated(service)
    service.retract(1, rerun=True)
    service.tell(held(service.ask()[0]) | {"error": "no licence"})
    assert service.retract(1, rerun=True)["queued"] == [3]
    service.tell(held(service.ask()[0]) | OUTPUTS)
    reply = service.retract(1, 2, 3, rerun=True)
    assert (reply["ids"], reply["queued"], service.status("budget")) == ([2, 3], [4], (4,))


def test_a_restored_result_keeps_the_rerun_that_waits_even_after_a_variable_was_added(service):
    simulated(service)
    service.retract(1, rerun=True)
    service.restore(1)
    ribs = {"name": "ribs", "low": 0, "high": 4, "was": 2}
    service.revise(variables=[*service.status()["definition"]["variables"], ribs])
    assert service.retract(1, rerun=True)["queued"] == []


@pytest.mark.parametrize("noisy", [True, False])
def test_each_result_has_a_rerun_of_its_own_and_no_other_trial_of_its_design_passes_for_it(service, noisy):
    simulated(service, times=5, noisy=noisy)
    service.retract(1, 2)
    assert service.retract(3, 4, rerun=True)["queued"] == [6, 7]
    assert [service.retract(each, rerun=True)["queued"] for each in (1, 2)] == [[8], [9]]
    assert service.retract(1, 2, 3, rerun=True)["queued"] == []


def test_a_late_rerun_of_a_design_that_is_no_longer_allowed_is_left_out_with_a_note(service):
    simulated(service)
    service.retract(1)
    service.revise(variables={"width": [1, 2], "depth": [1, 9]})
    reply = service.retract(1, rerun=True)
    assert (reply["queued"], "no longer allows its design" in reply["notes"][-1]) == ([], True)


def test_the_notes_on_many_results_are_few(service):
    service.create(budget=12)
    service.finish()
    service.retract(*range(1, 13), reason="bad mesh", rerun=True)
    notes = service.retract(*range(1, 13), rerun=True)["notes"]
    assert notes[0] == 'Trial 1 and 11 more were already retracted, with the reason "bad mesh".'
    assert notes[5:] == ["8 more designs are not queued again either."]


def test_a_receipt_of_an_earlier_release_still_answers_a_resend(service):
    simulated(service)
    reply = service.retract(1, rerun=True, request_id="a")
    with service.sessions.write(service.name) as session:
        session.connection.execute(update(receipts).values(reply="[[1], [2]]"))
    assert service.retract(1, rerun=True, request_id="a") == reply
