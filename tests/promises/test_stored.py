"""What each release stored opens whole, and can be optimized to its end."""

import json
import shutil
import subprocess

import pytest

from tests.promises.write_stored import STORED
from tests.support.service import Service


def contains(now, then):
    """A later release may show more, and never less or otherwise."""
    if isinstance(then, dict):
        return all(key in now and contains(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(contains, now, then))
    return now == then


@pytest.mark.parametrize("folder", sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def test_a_released_database_opens_whole_and_runs_to_its_end(folder, database_url, request):
    kind = "postgres" if "://" in database_url else "sqlite"
    if kind == "sqlite":
        shutil.copy(folder / "ude3.sqlite", database_url)
    else:
        psql = request.getfixturevalue("postgres").program("psql")
        subprocess.run([psql, "-q", "-v", "ON_ERROR_STOP=1", "-f", folder / "postgres.sql", database_url], check=True)

    service, shown = Service(database_url), json.loads((folder / "shown.json").read_text())[kind]
    for service.name, then in shown.items():
        del then["status"]["seconds_left"]  # an estimate, and not something stored
        assert contains({"status": service.status(), "trials": list(service.trials().values())}, then)
    service.now += 3600
    for service.name, then in shown.items():
        service.finish()
        assert service.status("state", "evaluations") == ("finished", 90)
        assert service.status()["best"]["objective"] < then["status"]["best"]["objective"]
    service.name = "new"
    assert service.create()["state"] == "running"
