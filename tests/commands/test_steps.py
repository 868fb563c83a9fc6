import json
import re
import secrets
from pathlib import Path

import psutil
import pytest

from tests.support.problems import BRACKET, result_of
from tests.support.servers import Server
from ude3_client import Client


def test_exit_codes_tell_work_from_wait_from_finished(ude3, session, name):
    trials = json.loads(ude3("ask", name, "--count", 9, "--wait", "inf").stdout)["trials"]
    assert json.loads(ude3("ask", name, "--wait", 0.1, code=10).stdout)["status"] == "wait"
    told = json.loads(ude3("tell", name, send=result_of(trials[0])).stdout)
    assert told["results"] == [{"id": 1, "outcome": "accepted"}]
    ude3("tell", name, send={"results": [result_of(trial) for trial in trials], "ask": {}}, code=11)
    assert json.loads(ude3("ask", name, code=11).stdout)["status"] == "finished"
    assert session.status().evaluations == 3


def test_ask_leaves_its_lease_and_no_process(ude3, session, name):
    mark = secrets.token_hex(8)
    asked = ude3("ask", name, "--worker", "node7", "--request-id", "job1", env={"MARK": mark}).stdout
    assert not [each for each in psutil.process_iter(["environ"]) if (each.info["environ"] or {}).get("MARK") == mark]
    assert ude3("ask", name, "--request-id", "job1").stdout == asked
    assert [(trial.worker, trial.attempt) for trial in session.trials(state="leased")] == [("node7", 1)]


def test_result_told_while_the_server_is_away_goes_with_the_next_command(ude3, name, tmp_path):
    with Server(tmp_path / "ude3.db") as server, Client(server.url) as client:
        env = {"UDE3_URL": server.url, "UDE3_RETRY_SECONDS": "0", "UDE3_OUTBOX": str(tmp_path / "outbox")}
        session = client.create_session(BRACKET, name=name)
        [trial] = json.loads(ude3("ask", name, env=env).stdout)["trials"]
        server.kill()
        assert "is kept in" in ude3("tell", name, send=[result_of(trial)], env=env, code=3).stderr
        server.start()
        ude3("ask", name, env=env)
        assert session.status().best.objective == result_of(trial)["objective"]
        assert not list(tmp_path.glob("outbox/*/*"))


def test_the_sdk_delivers_what_tell_left_and_sets_aside_what_is_no_result(ude3, name, tmp_path, monkeypatch):
    monkeypatch.setenv("UDE3_OUTBOX", str(tmp_path / "outbox"))
    with Server(tmp_path / "ude3.db") as server, Client(server.url) as client:
        [trial] = client.create_session(BRACKET, name=name).ask()
        server.kill()
        env = {"UDE3_URL": server.url, "UDE3_RETRY_SECONDS": "0"}
        ude3("tell", name, send={"id": trial.id, "objective": 7, "constraints": [1]}, env=env, code=3)
        [kept] = tmp_path.glob("outbox/*/*.json")
        kept.with_name("stray.json").write_text("[]")
        server.start()
        assert client.session(name).status().best.objective == 7
        assert [file.name for file in kept.parent.iterdir()] == ["stray.refused"]


@pytest.mark.parametrize("finder", ["the SDK", "a command"])
def test_kept_result_never_goes_to_a_later_session_of_that_name(ude3, client, http, name, finder, caplog):
    ude3("tell", name, send={"id": 1, "objective": 1, "constraints": [1]}, code=2)
    http.post("/sessions", json=BRACKET | {"name": name})
    assert http.post(f"/sessions/{name}/ask", json={}).json()["trials"][0]["id"] == 1
    said = ude3("status", name).stderr if finder == "a command" else ""
    assert client.session(name).status().evaluations == 0
    assert ".refused was not delivered: it is for an earlier" in (said or caplog.text)


def test_refused_result_from_a_pipe_is_kept_to_be_mended(ude3, session, name):
    [trial] = session.ask()
    complaint = ude3("tell", name, send={"id": trial.id, "objective": 3, "constraints": {"stres": 1}}, code=2).stderr
    assert "did you mean 'stress'" in complaint
    kept = Path(re.search(r"kept in (\S+\.refused)", complaint)[1])
    kept.write_text(kept.read_text().replace("stres", "stress"), "utf-16")
    ude3("tell", name, kept)
    assert session.status().best.objective == 3


@pytest.mark.parametrize(("text", "cause"), [('{"id": 1, "objective": .5}', 'column 24: {"id"'), ("3", "such as")])
def test_input_that_is_no_result_is_refused_with_the_cause(ude3, name, text, cause):
    assert cause in ude3("tell", name, send=text, code=2).stderr
