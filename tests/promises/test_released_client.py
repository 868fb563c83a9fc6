"""The client of the first release, as it was, against today's server."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support.docs import activated
from tests.support.problems import BRACKET

PRELUDE = """
import json, sys, ude3_client
from ude3_client import *
assert not hasattr(Session, "revise")
client = Client(sys.argv[1])
session = client.session(sys.argv[2])
def simulate(trial):
    width, depth = trial["width"], trial["depth"]
    return {"mass": width * depth, "stress": 6000 / (width * depth**2), "sag": 1 / depth}
"""


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    with zipfile.ZipFile(Path(__file__).with_name("clients") / "0001.zip") as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture
def old(release, server, name, tmp_path):
    """Runs Python with the released package in place of ours."""

    def run(script=None, *, command=(), send=None, code=0):
        arguments = ["-c", PRELUDE + script, server.url, name] if script else ["-m", "ude3_client", *command]
        environment = activated(PYTHONPATH=str(release), UDE3_URL=server.url)
        ended = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, input=send, capture_output=True, text=True
        )
        assert ended.returncode == code, ended.stderr
        return ended

    return run


@pytest.fixture
def session(client, name):
    return client.create_session(BRACKET, name=name, budget=20)


def test_it_joins_and_works_before_and_after_a_revision_that_keeps_the_names(old, session):
    old("session.optimize(simulate, workers=2)")
    session.revise(constraints=[{"name": "stress", "max": 120}], budget=40)
    joined = f"session = client.create_session({BRACKET}, name=session.name, budget=40)\n"
    printed = old(joined + "best = session.optimize(simulate); print(best.id, best.feasible)").stdout

    trials = session.trials()
    assert len(trials) == 40 and all(each.outputs["mass"] == each["width"] * each["depth"] for each in trials)
    best = min((each for each in trials if each.outputs["stress"] <= 120), key=lambda each: each.objective)
    assert printed.split() == [str(best.id), "True"]


def test_its_commands_read_a_session_with_retracted_results(old, session, name):
    old("session.optimize(simulate)")
    session.retract([session.status().best.id], "bad mesh")
    assert f"from trial {session.status().best.id}" in old(command=["status", name]).stdout
    assert name in old(command=["list"]).stdout
    assert old("print(len(session.trials()))").stdout == "20\n"


def test_a_result_that_is_out_when_the_names_change_is_kept_and_the_next_ask_is_refused(old, session):
    script = """
import httpx
def simulate_through_a_revision(trial):
    swapped = {"objective": "stress", "constraints": [{"name": "mass", "max": 5}]}
    httpx.patch(f"{client.url}/sessions/{session.name}/definition", json=swapped, trust_env=False).raise_for_status()
    return simulate(trial)
session.optimize(simulate_through_a_revision)
"""
    assert "Upgrade the client" in old(script, code=1).stderr
    [done] = session.trials(state="done")
    assert (done.objective, done.constraints) == (done.outputs["stress"], {"mass": done["width"] * done["depth"]})
    assert session.status()["leased"] == 0


@pytest.mark.parametrize(
    "fields",
    [{"objectives": ["mass", "stress"], "constraints": []}, {"constraints": ["stress / 2 <= 100"]}],
    ids=["several objectives", "formulas"],
)
def test_a_session_that_it_would_misread_refuses_it_before_any_simulation(old, client, name, fields):
    session = client.create_session(BRACKET | fields, name=name)
    assert "Upgrade the client" in old("session.optimize(lambda trial: sys.exit(9))", code=1).stderr
    assert session.trials(state="leased") == session.trials(state="failed") == []


def test_todays_client_delivers_what_it_left_in_its_outbox(old, session):
    script = """
[trial] = session.ask()
session._link.outbox.save([Result(trial, 1.25, [200])])
print(trial.id, flush=True)
import os; os._exit(0)
"""
    kept = int(old(script).stdout)
    session.optimize(lambda trial: {"mass": 9, "stress": 1}, progress=False)
    assert (session.status().best.id, session.status().best.outputs) == (kept, {"mass": 1.25, "stress": 200})


@pytest.mark.parametrize("suffix", ["csv", "jsonl"])
def test_it_imports_todays_export_of_a_session_that_uses_nothing_new(old, client, session, name, tmp_path, suffix):
    other = client.create_session(BRACKET, name=f"{name}-other", budget=10)
    other.optimize(lambda trial: {"mass": trial[0], "stress": trial[1]}, progress=False)
    other.export(tmp_path / f"results.{suffix}")
    assert json.loads(old(f"print(json.dumps(session.import_results('results.{suffix}')))").stdout)["imported"] == 10
    assert session.status().best.x == other.status().best.x
