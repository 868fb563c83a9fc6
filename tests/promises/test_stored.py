"""What each release stored opens whole, and can be optimized to its end."""

import json
import shutil
import signal
import subprocess
import sys

import pytest

from tests.promises.write_stored import STORED, simulate
from tests.support.service import Service
from ude3.storage.database import Database

DIE_WHILE_MIGRATING = """
import os, signal, sys
from sqlalchemy import event
from ude3.storage.database import Database
from ude3.storage.migrate import migrate
database = Database(sys.argv[1])
@event.listens_for(database.engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if sys.argv[2] in statement:
        os.kill(os.getpid(), signal.SIGKILL)
migrate(database)
"""


def contains(now, then):
    """A later release may show more, and never less or otherwise."""
    if isinstance(then, dict):
        return all(key in now and contains(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(contains, now, then))
    return now == then


def load(folder, database_url, request):
    """Fills the database from a fixture, and returns what its sessions showed when it was written."""
    kind = "postgres" if "://" in database_url else "sqlite"
    if kind == "sqlite":
        shutil.copy(folder / "ude3.sqlite", database_url)
    else:
        psql = request.getfixturevalue("postgres").program("psql")
        subprocess.run([psql, "-q", "-v", "ON_ERROR_STOP=1", "-f", folder / "postgres.sql", database_url], check=True)
    return json.loads((folder / "shown.json").read_text())[kind]


def assert_whole(service, shown):
    for service.name, then in shown.items():
        for estimate in ("seconds_left", "notes"):  # these are not stored
            then["status"].pop(estimate, None)
        then["status"]["best"].pop("estimate", None)
        now = service.shown()
        assert [part for part in then if not contains(now[part], then[part])] == []


@pytest.mark.parametrize("folder", sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def test_a_released_database_opens_whole_and_runs_to_its_end(folder, database_url, request):
    shown = load(folder, database_url, request)
    assert_whole(service := Service(database_url), shown)
    service.now += 3600
    for service.name, then in shown.items():
        service.finish(simulate)
        status, was = service.status(), then["status"]
        assert (status["state"], status["evaluations"]) == ("finished", was["budget"])
        if "objectives" not in was["definition"] and "noisy" not in was["definition"]:
            assert status["best"]["objective"] < was["best"]["objective"]
    service.name = "new"
    assert service.create()["state"] == "running"


def test_sessions_of_the_first_release_can_be_revised(database_url, request):
    shown = load(STORED / "0001", database_url, request)
    service = Service(database_url)
    service.now += 3600
    for service.name, then in shown.items():
        done = [trial for trial in then["trials"] if trial["state"] == "done" and trial["objective"] <= 6]
        best = service.revise(objective="stress", constraints=[{"name": "mass", "max": 6}])["best"]
        assert best["objective"] == min(trial["constraints"]["stress"] for trial in done)
        service.finish(simulate)
        assert service.status()["best"]["objective"] < best["objective"]


def test_a_released_session_is_judged_by_the_present_rules(database_url, request):
    then = load(STORED / "0002", database_url, request)["assisted"]
    best = then["status"]["best"]
    worse = max((trial for trial in then["trials"] if trial["state"] == "done"), key=lambda trial: trial["objective"])
    own = "session_id = (SELECT id FROM sessions WHERE name = 'assisted')"
    with Database(database_url).transaction() as connection:  # as if the best design had been simulated twice
        design = f"(SELECT x FROM results WHERE {own} AND id = {best['id']})"
        connection.exec_driver_sql(f"UPDATE results SET x = {design} WHERE {own} AND id = {worse['id']}")
    service = Service(database_url)
    [listed] = [each for each in service.sessions.page()["sessions"] if each["name"] == "assisted"]
    assert listed["best"]["id"] not in (best["id"], worse["id"])
    assert listed["updated_at"] == then["status"]["updated_at"]


def test_a_kill_in_the_middle_of_the_migration_leaves_a_database_that_opens(database_url, request):
    shown = load(STORED / "0001", database_url, request)
    for statement in ("CREATE TABLE names", "UPDATE results SET unreal", "SET stale", "UPDATE alembic_version"):
        ended = subprocess.run([sys.executable, "-c", DIE_WHILE_MIGRATING, database_url, statement])
        assert ended.returncode == -signal.SIGKILL
    assert_whole(Service(database_url), shown)
