"""The estimate of the time left, on a clock that the test moves."""

import numpy as np
import pytest
from pytest import approx

from tests.support.problems import result_of
from tests.support.service import held
from ude3.insight import pace

BUDGET = 1000


@pytest.fixture
def service(service):
    service.create(budget=BUDGET, lease_seconds=600, algorithm={"preset": "paper", "population": 200})
    return service


def work(service, rounds, workers=4, seconds=2):
    for _ in range(rounds):
        leases = service.ask(workers)
        service.now += seconds
        service.tell(*map(result_of, leases))


def seconds_per_result(service):
    left, evaluations = service.status("seconds_left", "evaluations")
    return left / (BUDGET - evaluations)


def stop_gently(service):
    for lease in service.ask(4):
        service.release(lease)
    service.now += 240


def pause(service):
    service.change(state="paused")
    service.now += 240
    service.change(state="running")


def kill(service):
    service.ask(4)
    service.now += 700


def kill_and_take_over(service):
    leases = service.ask(4)
    service.now += 240
    service.tell(*map(result_of, leases))


def kill_and_tell_late(service):
    leases = service.ask(4)
    service.now += 700
    service.ask(4)
    service.tell(*map(result_of, leases))


@pytest.mark.parametrize("stop", [stop_gently, pause, kill, kill_and_take_over, kill_and_tell_late])
def test_time_in_which_nothing_ran_does_not_count(service, stop):
    work(service, 4)
    for _ in range(2):
        stop(service)
        work(service, 1)
        assert seconds_per_result(service) == approx(0.5, rel=0.25)


def test_the_estimate_follows_the_number_of_workers(service):
    for workers, rounds in ((2, 6), (16, 6), (2, 8)):
        work(service, rounds, workers, seconds=60)
        assert seconds_per_result(service) == approx(60 / workers, rel=0.1)


def test_bursts_give_their_pace_from_the_first_one_on(service):
    assert service.status("seconds_left") == (None,)
    for _ in range(5):
        work(service, 1, workers=100, seconds=60)
        assert seconds_per_result(service) == approx(0.6, rel=0.1)


@pytest.mark.parametrize(("rounds", "workers"), [(1, 1), (2, 1), (1, 4), (4, 2)])
def test_a_rest_that_recurs_is_part_of_the_pace(service, rounds, workers):
    for _ in range(8):
        work(service, rounds, workers)
        service.now += 300 - 2 * rounds
    assert seconds_per_result(service) == approx(300 / rounds / workers, rel=0.1)


def test_imports_and_results_that_are_read_anew_leave_the_pace_as_it_was(service):
    work(service, 5)
    failed = service.ask(4)
    service.now += 2
    service.tell(*(held(lease) | {"error": "unreadable"} for lease in failed))
    service.now += 3
    service.import_results(*({"x": [1, 1 + at / 1e3], "objective": 9, "constraints": [1]} for at in range(1100)))
    assert seconds_per_result(service) == approx(0.5, rel=0.1)
    service.tell(*map(result_of, failed[:3]))
    assert seconds_per_result(service) == approx(0.5, rel=0.25)


def test_uneven_trials_and_nightly_stops_give_the_pace_of_the_working_hours():
    durations = np.random.default_rng(0).uniform(1800, 5400, (8, 4, 8))  # days, workers, trials
    ended = durations.cumsum(axis=2) + 86400 * np.arange(8)[:, None, None]
    found, _ = pace._seconds_per_result((ended - durations).ravel(), ended.ravel(), np.zeros(ended.size, bool))
    assert found == approx(900, rel=0.25)
