import pickle
import subprocess
import sys
import threading
from collections import Counter
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest

from tests.support.problems import BRACKET, bracket
from tests.support.proxy import LossyProxy
from tests.support.servers import free_port
from ude3.problem import limits
from ude3_client import Client, Conflict, InvalidRequest, NotFound, Result, ServerUnavailable, _results


@pytest.fixture
def session(client, name):
    return client.create_session(BRACKET, name=name, budget=12)


def test_an_undelivered_failure_does_not_keep_its_trials_result_out_of_the_outbox(server, name, tmp_path, monkeypatch):
    monkeypatch.setenv("UDE3_OUTBOX", str(tmp_path))
    target = [server.url]
    with LossyProxy(lambda: target[0], lambda *_: False) as proxy, Client(proxy.url, retry_seconds=0) as client:
        session = client.create_session(BRACKET, name=name)
        [trial] = session.ask()
        target[0] = None  # the proxy now drops every connection
        with pytest.raises(ServerUnavailable):
            session.fail(trial, "no licence")
        with pytest.raises(ServerUnavailable):
            session.tell(trial, 1.5, [100])
        target[0] = server.url
        assert client.session(name).status().best.objective == 1.5


def test_ask_is_empty_only_once_the_session_is_finished(session):
    while trials := session.ask(5):
        for trial in trials:
            assert session.tell(trial, bracket(trial)["mass"], {"stress": bracket(trial)["stress"]}) == "accepted"
    assert session.status()["state"] == session.status().state == "finished"
    assert session.status().best in session.trials()


def test_a_trial_is_picklable_and_names_its_variables(session):
    [trial] = session.ask()
    assert pickle.loads(pickle.dumps(trial)) == trial
    assert trial.params == {"width": trial.x[0], "depth": trial["depth"]}
    with pytest.raises(KeyError, match="the variables are width, depth"):
        trial["widht"]


def test_numpy_values_and_nan_are_accepted(client, name):
    variables = {"x": (np.float32(0), np.int64(1))}
    session = client.create_session(
        name=name, variables=variables, constraints=BRACKET["constraints"], budget=np.int64(3)
    )
    first, second, third = session.ask(np.int64(3))
    session.tell(first, np.float32(0.5), np.array([1.0]), info={"modes": np.eye(2)})
    session.tell(second, np.array([np.nan]), {"stress": np.int64(2)})
    session.fail(third.id, RuntimeError("no licence"))
    done, nan, failed = session.trials()
    assert (done.objective, done.info, nan.state, failed.error) == (
        0.5,
        {"modes": [[1, 0], [0, 1]]},
        "failed",
        "no licence",
    )


def test_an_info_that_is_too_large_never_costs_the_result(session):
    assert (_results.INFO_BYTES, _results.ERROR_LENGTH) == (limits.INFO_BYTES, limits.ERROR_LENGTH)
    session.tell(session.ask()[0], 1, [1], info={"job": 7, "field": np.zeros(10**5)})
    info = session.status().best.info
    assert info["job"] == 7 and "field" in info["left_out"]


def test_an_info_that_only_the_servers_nulls_make_too_large_is_cut_too(session):
    assert session.tell(session.ask()[0], 1, [1], info={"history": [np.nan] * 3000}) == "accepted"


def test_many_results_and_the_next_ask_travel_together(session):
    trials = session.tell_many([Result(trial, 1, [1]) for trial in session.ask(8)], ask=100)
    assert [trial.id for trial in trials] == [9, 10, 11, 12]
    assert session.tell_many([Result(trial, error="no") for trial in trials], ask=1) == []


def test_a_paused_session_keeps_an_ask_waiting(session):
    session.pause()
    with pytest.raises(TimeoutError):
        session.ask(timeout=0.1)
    session.resume()
    assert session.ask()


def test_refusals_arrive_as_errors_that_name_the_cure(client, session):
    with pytest.raises(NotFound, match="no session 'no/such"):
        client.session("no/such?")
    with pytest.raises(Conflict, match="seed"):
        client.create_session(BRACKET, name=session.name, seed=5)
    with pytest.raises(InvalidRequest, match="did you mean 'stress'"):
        session.tell(session.ask()[0], 1, {"stres": 1})


def test_a_lost_reply_changes_nothing_and_leaks_no_trial(server, name):
    seen = Counter()

    def first_reply_to_each_request(path, request, _):
        seen[path, request] += 1
        return seen[path, request] == 1

    with LossyProxy(lambda: server.url, first_reply_to_each_request) as proxy, Client(proxy.url) as client:
        session = client.create_session(BRACKET, name=name, budget=10)
        assert session.tell(session.ask()[0], 1, [1]) == "duplicate"
        session.optimize(bracket, progress=False)
        assert [(trial.state, trial.attempt) for trial in session.trials()] == [("done", 1)] * 10


def test_an_ask_keeps_its_timeout_through_an_outage(server, session):
    with LossyProxy(lambda: server.url, lambda path, *_: path.endswith("/ask")) as proxy, pytest.raises(TimeoutError):
        Client(proxy.url).session(session.name).ask(timeout=0.2)


def test_a_wrong_address_gets_a_clear_error(server):
    with pytest.raises(ServerUnavailable, match="Start a server with `ude3 serve`"):
        Client(f"127.0.0.1:{free_port()}", retry_seconds=0.1).sessions()
    with pytest.raises(InvalidRequest, match="server's address alone"):
        Client(f"{server.url}/docs").sessions()
    with pytest.raises(InvalidRequest, match="Try http://"):
        Client(server.url.replace("http", "https")).sessions()
    with pytest.raises(InvalidRequest, match="must look like"):
        Client("postgres://127.0.0.1/db")
    with HTTPServer(("127.0.0.1", 0), SimpleHTTPRequestHandler) as other:
        threading.Thread(target=other.handle_request).start()
        with pytest.raises(InvalidRequest, match="not as ude3 does"):
            Client(f"http://127.0.0.1:{other.server_port}").sessions()


def test_loopback_traffic_does_not_go_to_the_clusters_proxy(server, monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", f"http://127.0.0.1:{free_port()}")
    for variable, value in {"ALL_PROXY": "socks://127.0.0.1:1", "NO_PROXY": "fd00::/8", "SSL_CERT_FILE": "/no"}.items():
        monkeypatch.setenv(variable, value)  # httpx fails on each of these as soon as it reads them
    assert isinstance(Client(server.url, retry_seconds=0).sessions(), list)


@pytest.mark.parametrize("status", [403, 407, 503])
def test_an_error_page_of_the_clusters_proxy_says_how_to_go_around_it(monkeypatch, status):
    class Refusing(SimpleHTTPRequestHandler):
        def do_GET(self):
            self.send_error(status)

    with HTTPServer(("127.0.0.1", 0), Refusing) as proxy:
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy.server_port}")
        monkeypatch.setenv("no_proxy", "localhost")
        threading.Thread(target=proxy.handle_request, daemon=True).start()
        with pytest.raises((InvalidRequest, ServerUnavailable), match=r"proxy.*add head\.invalid to NO_PROXY"):
            Client("http://head.invalid:8000", retry_seconds=0).sessions()


@pytest.mark.parametrize("module", ["ude3_client", "ude3.app.cli"])
def test_the_sdk_and_the_command_line_load_nothing_heavy(module):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "scipy", "fastapi", "sqlalchemy", "pydantic"} & set(loaded)
