"""Real client processes, really interrupted and killed."""

import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.support.problems import BRACKET, bracket, result_of
from tests.support.proxy import LossyProxy
from tests.support.servers import Server, wait_until, wait_until_ended
from ude3_client import Client, ServerUnavailable

# A script as people write it, with no main guard.
SCRIPT = '''
import ctypes, os, pathlib, signal, sys, time
from ude3_client import Client

def stall(trial):
    pathlib.Path(f"started-{{os.getpid()}}").touch()
    time.sleep(600)

def stubborn(trial):
    try:
        stall(trial)
    except:
        return {{"mass": 1e9, "stress": 0}}

def gated(trial):
    pathlib.Path(f"started-{{trial.id}}").touch()
    while not os.path.exists(f"go-{{trial.id}}"):
        time.sleep(0.02)
    return {{"mass": trial.id, "stress": 1}}

def pool(size):
    """It leaves a file for each result that has reached this process."""
    from concurrent.futures import ThreadPoolExecutor

    class Pool(ThreadPoolExecutor):
        def submit(self, *arguments):
            future = super().submit(*arguments)
            future.add_done_callback(lambda _: pathlib.Path(f"ended-{{arguments[-1].id}}").touch())
            return future

    return Pool(size)

session = Client().session(sys.argv[1])
{work}
'''


@pytest.fixture
def launch(server, tmp_path):
    processes = []

    def launch(session, work, started=0, url=server.url, **popen):
        (tmp_path / "work.py").write_text(SCRIPT.format(work=work))
        command = [sys.executable, "work.py", session.name]
        environment = os.environ | {"UDE3_URL": url, "UDE3_OUTBOX": str(tmp_path / "outbox")}
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=environment, text=True, **popen))
        wait_until(lambda: len(list(tmp_path.glob("started-*"))) >= started)
        return processes[-1]

    yield launch
    for process in processes:
        process.kill()
        process.wait()


@pytest.mark.parametrize(
    ("work", "started", "number"),
    [
        ("session.optimize(stall)", 1, signal.SIGTERM),
        ("session.optimize(stall)", 1, signal.SIGINT),
        ("session.optimize(stall, workers=2)", 2, signal.SIGTERM),
        ("session.optimize(stall, workers=2)", 2, signal.SIGINT),
        ("stall(session.ask())", 1, signal.SIGINT),
        ("session.optimize(stall)", 1, signal.SIGHUP),
        ("session.optimize(stubborn)", 1, signal.SIGTERM),
        ("signal.signal(signal.SIGUSR1, lambda *_: sys.exit(9)); session.optimize(stall)", 1, signal.SIGUSR1),
    ],
)
def test_an_interrupted_client_hands_its_trials_back_at_no_cost(client, name, launch, work, started, number):
    session = client.create_session(BRACKET, name=name, max_attempts=1)
    process = launch(session, work, started)
    children = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(number)
    assert process.wait(60) != 0
    assert (session.status().leased, session.status().evaluations) == (0, 0)
    wait_until_ended(children)


@pytest.mark.parametrize(
    ("work", "code", "printed"),
    [
        ("session.optimize(stall)", -signal.SIGINT, ""),
        ("try: session.optimize(stall)\nexcept KeyboardInterrupt: print('caught')", 0, "caught\n"),
    ],
)
def test_ctrl_c_prints_no_traceback_and_can_still_be_caught(client, name, launch, work, code, printed):
    session = client.create_session(BRACKET, name=name)
    process = launch(session, work, started=1, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (code, printed)
    assert "Run again to resume" in errors and "Traceback" not in errors


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_no_hail_of_signals_cuts_short_the_saving_of_finished_results(server, client, name, launch, tmp_path, number):
    session = client.create_session(BRACKET, name=name, budget=4)
    has_hung, may_go_on = threading.Event(), threading.Event()

    def hang(path, request, response):
        if path.endswith("/tell"):
            has_hung.set()
            return may_go_on.wait()

    with LossyProxy(lambda: server.url, hang) as proxy:
        work = "session.optimize(gated, executor=pool(4))"
        process = launch(session, work, started=4, url=proxy.url)
        (tmp_path / "go-1").touch()
        assert has_hung.wait(60)
        for trial in (2, 3, 4):
            (tmp_path / f"go-{trial}").touch()
        wait_until(lambda: len(list(tmp_path.glob("ended-*"))) == 4)
        wait_until(lambda: process.send_signal(number) or process.poll() is not None)
        may_go_on.set()
    assert sorted(json.loads(file.read_text())["id"] for file in tmp_path.glob("outbox/*/*")) == [1, 2, 3, 4]


def test_a_thread_that_ends_after_the_interrupt_has_its_result_kept(client, name, launch, tmp_path, monkeypatch):
    session = client.create_session(BRACKET, name=name)
    process = launch(session, "session.optimize(gated, executor=pool(1))", started=1)
    process.terminate()
    wait_until(lambda: not session.status().leased)
    (tmp_path / "go-1").touch()
    process.wait(60)
    monkeypatch.setenv("UDE3_OUTBOX", str(tmp_path / "outbox"))
    with Client(client.url) as later:
        assert later.session(name).status().best.objective == 1


@pytest.mark.parametrize(("workers", "state"), [(1, "failed"), (2, "queued")])
def test_a_killed_client_costs_an_attempt_only_if_the_simulation_ran_inside_it(client, name, launch, workers, state):
    session = client.create_session(BRACKET, name=name, budget=1, max_attempts=1)
    launch(session, f"session.optimize(stall, workers={workers})", started=1).kill()
    wait_until(lambda: not session.status().leased)
    assert session.trials()[0].state == state


def test_forks_of_a_client_do_not_read_each_others_replies(client, name, launch):
    session = client.create_session(BRACKET, name=name)
    work = """
import multiprocessing
def is_own(limit):
    return all(len(session._request("GET", "trials", limit=limit)["trials"]) == limit for _ in range(20))
session.ask(4)
with multiprocessing.get_context("fork").Pool(4) as forks:
    assert all(forks.map_async(is_own, [1, 2, 3, 4]).get(50))
"""
    assert launch(session, work).wait(60) == 0


def test_the_last_trial_of_a_killed_worker_goes_out_again_without_waiting_for_its_lease(client, name, launch):
    session = client.create_session(BRACKET, name=name, budget=20, schedule="generational")
    for trial in session.ask(7):
        session.tell(trial, 1, [1])
    process = launch(session, "session.optimize(stall, workers=2)", started=1)
    children = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    [again] = session.ask(timeout=60)
    assert (again.id, again.attempt) == (8, 2)
    wait_until_ended(children)


def test_the_next_run_takes_back_the_leases_of_one_that_died_with_its_helpers(client, name, launch):
    session = client.create_session(BRACKET, name=name, budget=3, max_attempts=1)
    process = launch(session, "session.optimize(stall)", started=1)
    for each in [*psutil.Process(process.pid).children(), process]:
        each.kill()
    process.wait()
    session.optimize(bracket)
    assert [trial.state for trial in session.trials()] == ["done"] * 3


def test_a_script_that_asks_and_exits_leaves_its_lease_for_a_later_tell(client, name, launch):
    session = client.create_session(BRACKET, name=name)
    assert launch(session, "session.ask()").wait(60) == 0
    assert session.status().leased == 1


def test_leases_are_renewed_while_the_simulator_holds_the_gil(client, http, name, launch):
    session = client.create_session(BRACKET, name=name, budget=1, lease_seconds=4, max_attempts=1)
    work = "session.optimize(lambda trial: ctypes.PyDLL(None).sleep(7) or {'mass': 1, 'stress': 1})"
    process = launch(session, work)
    wait_until(lambda: session.status().leased)
    assert http.post(f"/sessions/{name}/ask", json={"wait": 60}).json()["status"] == "finished"
    assert process.wait(60) == 0
    assert session.status().failed == 0


def test_leases_are_still_renewed_after_a_warning_to_the_whole_job(client, http, name, launch, tmp_path):
    session = client.create_session(BRACKET, name=name, budget=1, lease_seconds=2, max_attempts=1)
    process = launch(session, "signal.signal(signal.SIGUSR1, lambda *_: None); session.optimize(gated)", started=1)
    http.post(f"/sessions/{name}/ask", json={"wait": 3})  # longer than a lease, so the helper is at work
    for each in (process, *psutil.Process(process.pid).children()):
        each.send_signal(signal.SIGUSR1)
    http.post(f"/sessions/{name}/ask", json={"wait": 3})
    assert (session.status().leased, session.status().failed) == (1, 0)
    (tmp_path / "go-1").touch()
    assert process.wait(60) == 0


def test_a_suspended_client_loses_its_lease_and_carries_on_when_it_wakes(client, name, launch):
    session = client.create_session(BRACKET, name=name, budget=1, lease_seconds=1)
    process = launch(
        session, "session.optimize(lambda _: signal.raise_signal(signal.SIGSTOP) or {'mass': 2, 'stress': 1})"
    )
    wait_until(lambda: psutil.Process(process.pid).status() == psutil.STATUS_STOPPED)
    session.tell(session.ask(timeout=60)[0], 1, [1])
    process.send_signal(signal.SIGCONT)
    assert process.wait(60) == 0
    assert session.status().best.objective == 1


def test_a_client_rides_out_a_server_that_is_away_and_keeps_what_it_could_not_deliver(tmp_path, monkeypatch):
    outbox = tmp_path / "outbox"
    monkeypatch.setenv("UDE3_OUTBOX", str(outbox))
    with Server(tmp_path / "ude3.db") as server, ThreadPoolExecutor() as pool:

        def simulate(trial):
            if trial.id in (2, 4):
                server.kill()
            return bracket(trial)

        with Client(server.url, retry_seconds=0.2) as hasty, pytest.raises(ServerUnavailable, match="RETRY_SECONDS"):
            hasty.create_session(BRACKET, name="bracket", budget=6).optimize(simulate)
        [file] = outbox.glob("*/*.json")
        kept = json.loads(file.read_text())
        assert kept["outputs"]["mass"] == result_of(kept)["objective"]

        server.start()
        with Client(server.url) as patient:
            session = patient.session("bracket")
            assert session.status().evaluations == 2
            run = pool.submit(session.optimize, simulate)
            wait_until(lambda: list(outbox.glob("*/4-*.json")))
            server.start()
            run.result(60)
            assert [(trial.state, trial.attempt) for trial in session.trials()] == [("done", 1)] * 6
        assert not list(outbox.glob("*/*"))
