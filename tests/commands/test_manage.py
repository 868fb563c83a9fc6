import json
import os
import re
from pathlib import Path

import pytest

from tests.support.problems import BRACKET
from tests.support.servers import Server, free_port
from ude3_client import NotFound
from ude3_client._commands import EXIT_CODES
from ude3_client._commands.steps import ASK_EXIT_CODES

posix = pytest.mark.skipif(os.name != "posix", reason="needs a terminal device")


@pytest.fixture
def terminal():
    ours, theirs = os.openpty()
    yield ours, theirs
    os.close(ours)
    os.close(theirs)


def test_feasible_5_beats_infeasible_minus_10_in_status_and_list(ude3, session, name):
    def listed():
        return next(line for line in ude3("list").stdout.splitlines() if line.startswith(name))

    first, second = session.ask(2)
    session.tell(first, -10, [300])
    assert re.search(r"mass = -10 +INFEASIBLE$", listed())
    session.tell(second, 5, [200])
    assert re.search(r"running +2/3 .* mass = 5 +feasible$", listed())
    assert "Best: mass = 5 (feasible)" in ude3("status", name).stdout
    assert json.loads(ude3("status", name, "--json").stdout)["best"]["objective"] == 5
    assert {each["name"]: each for each in json.loads(ude3("list", "--json").stdout)}[name]["best"]["objective"] == 5


def test_status_gives_the_reason_of_the_last_failure(ude3, session, name):
    assert "failure" not in ude3("status", name).stdout
    for reason in ("out of memory", "no licence\nsee the log"):
        session.fail(*session.ask(), reason)
    assert "The last failure: no licence\n" in ude3("status", name).stdout
    session.fail(*session.ask(), "x" * 301)
    assert f"The last failure: {'x' * 300} ...\n" in ude3("status", name).stdout


def test_exit_code_4_is_a_missing_token(ude3, tmp_path):
    with Server(tmp_path / "ude3.db", env={"UDE3_TOKEN": "secret"}) as server:
        assert "UDE3_TOKEN" in ude3("list", "--url", server.url, code=4).stderr


def test_pause_resume_and_extend_change_the_session(ude3, session, name):
    assert ude3("pause", name).stdout == f"{name}: paused, 0 of 3 evaluations\n"
    assert json.loads(ude3("resume", name, "--json").stdout)["state"] == "running"
    ude3("extend", name, 9)
    assert "can only grow" in ude3("extend", name, 5, code=2).stderr
    assert session.status().budget == 9


def test_create_takes_json_or_toml(ude3, client, name, tmp_path):
    ude3("create", "-", send=BRACKET | {"name": name})
    assert client.session(name).definition["seed"] == 1
    study = tmp_path / f"{name}-2.toml"
    study.write_text('budget = 7\nvariables = { x = [0, 1] }\n[simulator]\ncommand = ["true"]', "utf-8-sig")
    assert ude3("create", study).stdout == f"{name}-2: running, 0 of 7 evaluations\n"


@posix
def test_delete_needs_a_yes(ude3, session, name, terminal):
    assert "--yes" in ude3("delete", name, send="y\n", code=2).stderr
    os.write(terminal[0], b"\n")
    assert "Nothing was deleted" in ude3("delete", name, stdin=terminal[1], code=1).stderr
    os.write(terminal[0], b"y\n")
    ude3("delete", name, stdin=terminal[1])
    with pytest.raises(NotFound):
        session.status()


def test_export_pipes_into_import(ude3, session, client, name, tmp_path):
    session.tell(session.ask()[0], 5, [200])
    other = client.create_session(BRACKET, name=f"{name}-2")
    report = ude3("import", other.name, "-", send=ude3("export", name).stdout).stdout
    assert report == f"{other.name}: 1 imported; skipped 2 still open\n"
    ude3("export", name, "-o", file := tmp_path / "all.jsonl")
    assert json.loads(file.read_text().splitlines()[0])["objective"] == 5
    ude3("delete", name, "--yes")
    assert json.loads(ude3("import", other.name, file, "--json").stdout)["duplicates"] == 1


@posix
def test_users_text_stays_text_in_the_terminal(ude3, client, name, terminal):
    session = client.create_session(BRACKET, name=name, objective="=1+1 [red]<img src=x>µ", budget=2)
    first, second = session.ask(2)
    session.tell(first, 5, [200])
    session.fail(second, "\x1b[2Jgone")
    assert "Best: =1+1 [red]<img src=x>\\xb5 = 5" in ude3("status", name, env={"PYTHONIOENCODING": "ascii"}).stdout
    ude3("export", name, stdout=terminal[1])
    shown = b""
    while shown.count(b"\n") < 3:
        shown += os.read(terminal[0], 4096)
    assert b"\x1b" not in shown
    assert b"\\x1b[2Jgone" in shown


@pytest.mark.parametrize("command", ["status", "export", "ask"])
def test_closed_pipe_ends_quietly_and_holds_no_trial(ude3, session, name, command):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        assert ude3(command, name, stdout=pipe, code=1).stderr == ""
    assert session.status().leased == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_full_disk_is_named(ude3, session, name):
    with Path("/dev/full").open("w") as full:
        assert "No space left" in ude3("export", name, stdout=full, code=1).stderr


def test_exit_code_tells_a_wrong_name_from_an_absent_server(ude3, name):
    assert "There is no session" in ude3("status", name, code=2).stderr
    absent = f"http://127.0.0.1:{free_port()}"
    assert "ude3 serve" in ude3("list", "--url", absent, env={"UDE3_RETRY_SECONDS": "0"}, code=3).stderr


def test_every_exit_code_is_documented():
    page = (Path(__file__).parents[2] / "docs/reference/commands.md").read_text()
    for code in {*EXIT_CODES.values(), *ASK_EXIT_CODES.values()}:
        assert f"\n| {code} |" in page
