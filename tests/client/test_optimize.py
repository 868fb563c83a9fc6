import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from tests.support.problems import BRACKET, bracket
from tests.support.proxy import LossyProxy
from tests.support.servers import is_alive, wait_until
from ude3_client import Client, InvalidRequest, TooManyFailures, TrialFailed


@pytest.fixture
def session(client, name):
    return client.create_session(BRACKET, name=name)


def test_worker_processes_take_a_closure_and_extra_keys_are_kept(session, capsys):
    best = session.optimize(lambda trial: bracket(trial) | {"pid": os.getpid()}, workers=3)
    trials = session.trials()
    assert len({trial.info["pid"] for trial in trials} - {os.getpid()}) == 3
    assert best.objective == min(trial.objective for trial in trials if trial.feasible) == best["width"] * best["depth"]
    assert f"60/60 evaluations; best mass {best.objective:.8g} (feasible) at width=" in capsys.readouterr().err


def test_a_bare_number_will_do_without_constraints(client, name):
    session = client.create_session(name=name, variables={"x": (-1, 1)}, budget=30)
    assert session.optimize(lambda trial: trial["x"] ** 2).objective < 0.01


@pytest.mark.parametrize("workers", [1, 2])
def test_an_exception_is_a_failed_trial_with_its_reason(session, workers):
    def simulate(trial):
        if trial.id == 3:
            raise TrialFailed("mesher failed")
        return None if trial.id == 4 else bracket(trial) | {"mass": 1 / (trial.id - 2)}

    session.optimize(simulate, workers=workers)
    division, mesher, nothing = (trial.error for trial in session.trials(state="failed"))
    assert division.startswith("ZeroDivisionError: division by zero") and "test_optimize.py" in division
    assert (mesher, nothing) == ("mesher failed", "simulate returned None. Is a `return` missing?")


@pytest.mark.parametrize("workers", [1, 4])
def test_a_node_that_fails_everything_stops_and_the_budget_survives(session, workers):
    def no_licence(trial):
        raise OSError("licence server is down")

    with pytest.raises(TooManyFailures, match=r"max_consecutive_failures.*licence server is down"):
        session.optimize(no_licence, workers=workers)
    assert (session.status().evaluations, session.status().leased) == (20, 0)
    assert session.optimize(bracket).feasible


def test_failures_in_a_row_count_for_the_session_and_a_mended_run_goes_on(client, session):
    for workers in (1, 1, 4, 1):
        with ThreadPoolExecutor(workers) as executor, pytest.raises(TooManyFailures, match="ZeroDivisionError"):
            client.session(session.name).optimize(lambda trial: 1 / 0, executor=executor, progress=False)
        assert (session.status().evaluations, session.status().leased) == (20, 0)
    session.optimize(lambda trial: 1 / 0 if trial.id in (21, 22) else bracket(trial), progress=False)
    assert (session.status().evaluations, session.status().failed) == (60, 22)


def test_workers_that_fail_side_by_side_spend_the_limit_once(server, session):
    def work():
        with Client(server.url) as own:
            own.session(session.name).optimize(lambda trial: 1 / 0, progress=False)

    with ThreadPoolExecutor(4) as tasks:
        ends = [task.exception(120) for task in [tasks.submit(work) for _ in range(4)]]
    assert all(isinstance(end, TooManyFailures) for end in ends)
    assert 20 <= session.status().evaluations <= 23


def test_the_limit_on_failures_can_be_raised(session):
    assert session.optimize(lambda trial: float("nan"), max_consecutive_failures=100) is None
    assert session.status().failed == 60


def test_a_function_that_cannot_reach_the_workers_is_refused_with_the_cure(session):
    lock = threading.Lock()
    with pytest.raises(InvalidRequest, match="workers=1"):
        session.optimize(lambda trial: lock, workers=2)


def test_a_trial_that_kills_every_worker_is_given_up_and_no_other_suffers(session):
    def simulate(trial):
        if trial.id == 2 or (trial.id == 5 and trial.attempt == 1):
            os.kill(os.getpid(), signal.SIGKILL)
        return bracket(trial)

    session.optimize(simulate, workers=2)
    assert {trial.id: trial.attempt for trial in session.trials() if trial.attempt > 1} == {2: 3, 5: 2}
    [failed] = session.trials(state="failed")
    assert failed.id == 2 and "worker died" in failed.error


def test_trials_leased_ahead_go_back_when_simulations_turn_slow(client, name, tmp_path):
    session = client.create_session(BRACKET, name=name, budget=400, algorithm="paper")
    gate = tmp_path / "open"

    def simulate(trial):
        while trial.id > 300 and not gate.exists():
            time.sleep(0.01)
        return bracket(trial)

    worker = threading.Thread(target=session.optimize, args=(simulate,), kwargs={"workers": 2})
    worker.start()
    try:
        wait_until(lambda: (status := session.status()).evaluations == 300 and status.leased == 2)
    finally:
        gate.touch()
        worker.join()
    assert session.status().evaluations == 400


def test_each_kind_of_failure_is_shown_once_and_what_workers_print_is_relayed(session, caplog, capsys):
    def simulate(trial):
        print("meshing", trial.id)
        if trial.id % 10 == 0:
            raise TrialFailed(f"element {trial.id} is inverted")
        return bracket(trial)

    session.optimize(simulate, workers=2)
    assert caplog.text.count("is inverted") == 1
    assert capsys.readouterr().err.count("meshing") == 60


def test_a_worker_that_forked_is_missed_when_it_dies_and_its_children_are_ended(session, tmp_path):
    def simulate(trial):
        if (trial.id, trial.attempt) == (2, 1):
            if not (child := os.fork()):
                time.sleep(600)
            (tmp_path / "child").write_text(str(child))
            os.kill(os.getpid(), signal.SIGKILL)
        return bracket(trial)

    session.optimize(simulate, workers=2)
    child = int((tmp_path / "child").read_text())
    wait_until(lambda: not is_alive(child))


def test_a_simulation_that_the_server_gave_up_on_is_still_awaited_and_told(server, client, http, name):
    session = client.create_session(BRACKET, name=name, budget=1, max_attempts=1)
    asks_after = []

    def simulate(trial):
        http.post(f"/sessions/{name}/release", json={"trials": [{"id": trial.id}], "lost": True})
        asks_after.clear()
        wait_until(lambda: len(asks_after) > 1)  # so the idle slot has learnt that the session is finished
        return bracket(trial)

    with watching(server, asks_after) as url, Client(url) as watched, ThreadPoolExecutor(2) as executor:
        assert watched.session(session.name).optimize(simulate, executor=executor).state == "done"


def test_a_trial_that_comes_back_while_it_is_still_running_is_not_simulated_twice(client, http, name):
    session = client.create_session(BRACKET, name=name, budget=1)
    simulated = []

    def simulate(trial):
        simulated.append(trial.id)
        http.post(f"/sessions/{name}/release", json={"trials": [{"id": trial.id, "attempt": 1}], "lost": True})
        wait_until(lambda: session.trials()[0].attempt == 2)
        return bracket(trial)

    with ThreadPoolExecutor(2) as executor:
        assert session.optimize(simulate, executor=executor).attempt == 2
    assert simulated == [1]


@contextmanager
def watching(server, asks):
    def note(path, request, response):
        asks.extend([path] if path.endswith("/ask") else [])

    with LossyProxy(lambda: server.url, note) as proxy:
        yield proxy.url
