"""The commands that change a study, by a session's name on a server and by a study file."""

import json
import shutil
import subprocess

import httpx
import pytest

from tests.support.parts import require
from tests.support.problems import BRACKET, bracket
from tests.support.servers import UDE3, Server


@pytest.fixture
def session(client, name):
    session = client.create_session(BRACKET, name=name, budget=12)
    session.optimize(bracket, progress=False)
    return session


@pytest.fixture
def local(ude3, tmp_path):
    """Runs a command in a folder that holds the study of `ude3 init`, with no server."""
    require(shutil.which("awk"), "apt install gawk")

    def run(*arguments, **options):
        return ude3(*arguments, cwd=tmp_path, env={"UDE3_URL": ""}, **options)

    run("init")
    return run


def test_revise_says_what_changes_and_a_dry_run_stores_nothing(ude3, session, name):
    fields = {"constraints": [{"name": "stress", "max": 100}]}
    printed = ude3("revise", name, "-", "--dry-run", send=fields).stdout
    assert "nothing is stored" in printed and "stress: max changes from 250 to 100" in printed
    assert session.status()["revision"] == 1

    assert "revision 2" in ude3("revise", name, "-", send=fields).stdout
    assert "nothing would change" in ude3("revise", name, "-", send=fields).stdout
    history = ude3("revisions", name).stdout.splitlines()
    assert history[2].endswith("after 12 results") and "from 250 to 100" in history[3]
    assert session.status().best.outputs["stress"] <= 100


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"constraint": []}, "constraints"),
        ({"dry_run": True}, "'dry_run' is not a field"),
        ([1], "must hold an object"),
    ],
)
def test_a_bad_revision_names_its_cause(ude3, session, name, fields, cause):
    assert cause in ude3("revise", name, "-", send=fields, code=2).stderr
    assert session.status()["revision"] == 1


def test_retract_takes_ranges_and_restore_undoes_it(ude3, session, name):
    best = session.status().best.id
    printed = ude3("retract", name, "1-99", "--reason", "bad mesh").stdout
    assert printed.splitlines() == [f"{name}: 12 retracted", "There is no best design."]
    assert {trial.retracted for trial in session.trials()} == {"bad mesh"}
    assert f"from trial {best}" in ude3("restore", name, best).stdout
    assert "trial 99 has no result" in ude3("retract", name, "99", code=2).stderr
    assert "'x' is not a trial's id" in ude3("retract", name, "x", code=2).stderr

    assert "1 queued to run again" in ude3("retract", name, best, "--rerun").stdout
    [rerun] = session.ask()
    assert rerun.x == session.trials()[best - 1].x
    said = ude3("retract", name, best, "--rerun").stderr
    assert f"Note: The rerun of trial {best} is already trial {rerun.id}, which has no result yet." in said


def test_enqueue_reads_a_table_by_name(ude3, session, name, tmp_path):
    (file := tmp_path / "designs.csv").write_text("depth;width\n4,5;0,5\n9;2\n")
    assert ude3("enqueue", name, file).stdout == f"{name}: 2 enqueued as trials 13 to 14; the budget is 14\n"
    assert [trial.x for trial in session.ask(2)] == [[0.5, 4.5], [2, 9]]
    assert "outside its bounds" in ude3("enqueue", name, "-", send=[{"width": 3, "depth": 1}], code=2).stderr


def test_front_lists_the_trade_offs_and_status_names_its_best_for_what_it_is(ude3, session, name):
    session.revise(objectives=["mass", "stress"], constraints=[])
    members = sorted(session.front(), key=lambda trial: trial.objective)
    _, header, *rows = ude3("front", name).stdout.splitlines()
    assert header.split() == ["Trial", "mass", "stress", "width", "depth"]
    assert [int(row.split()[0]) for row in rows] == [trial.id for trial in members] and len(rows) > 1
    assert "Most balanced: mass = " in ude3("status", name).stdout
    assert json.loads(ude3("front", name, "--json").stdout)["hypervolume"] > 0


def test_every_command_takes_a_study_file_in_place_of_a_name(local, tmp_path):
    assert "has no results beside it yet" in local("status", "study.toml", code=2).stderr
    assert "was left as it is" in local("init", code=2).stderr
    local("run", "study.toml", "--budget", "12")
    study = tmp_path / "study.toml"
    study.write_text(study.read_text().replace("max = 250", "max = 200").replace("budget = 100", "budget = 12"))

    assert "max changes from 250 to 200" in local("revise", "study.toml").stdout
    assert "1 retracted" in local("retract", "study.toml", "1").stdout
    assert "1 enqueued" in local("enqueue", "study.toml", "-", send=[{"width": 1, "depth": 6}]).stdout
    [lease] = json.loads(local("ask", "study.toml").stdout)["trials"]
    local("tell", "study.toml", send={"id": lease["id"], "outputs": {"mass": 0.5, "stress": 1}})
    local("export", "study.toml", "-o", "all.csv")
    assert len((tmp_path / "all.csv").read_text().splitlines()) == 1 + 13
    assert "mass = 0.5" in local("list", "study.toml").stdout

    with Server("ignored.db", study) as server:
        status = httpx.get(f"{server.url}/sessions/study", trust_env=False).json()
    assert (status["revision"], status["retracted"], status["best"]["x"]) == (2, 1, [1, 6])


def test_the_help_lists_every_command_once_under_a_task():
    from typer.main import get_command

    from ude3.app.cli import app

    printed = subprocess.run([*UDE3, "--help"], capture_output=True, text=True).stdout.partition("Run a study:")[2]
    listed = [line.split()[0] for line in printed.splitlines() if line.startswith("  ") and line[2] != " "]
    assert sorted(listed) == sorted(get_command(app).commands)
