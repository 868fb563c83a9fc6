"""Writes today's stored format as fixtures: python -m tests.promises.write_stored VERSION"""

import json
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from functools import partial
from pathlib import Path

from tests.support.postgres import Postgres
from tests.support.problems import bracket, result_of
from tests.support.service import Service, held, named_result
from ude3.sessions.requests import Heartbeat

STORED = Path(__file__).with_name("stored")
VARIABLES = [
    {"name": "width", "low": 0.1, "high": 2, "log": True},
    {"name": "depth", "low": 1, "high": 9},
    {"name": "ribs", "low": 1, "high": 8, "integer": True},
    {"name": "plate", "values": [1, 1.5]},
]
METALS = {"steel": {"density": 7.85}, "NA": {"density": 2.7}}
MIXED = [*VARIABLES[:2], {"name": "wall", "low": 1, "high": 3, "step": 0.5}, {"name": "metal", "choices": METALS}]


def simulate(design):
    return bracket([design["width"], design["depth"]]) | {"sag": 1 / design["depth"]}


def fill(database):
    """Sessions in mid-run that use every stored feature between them. Returns what they then show."""
    service, shown = Service(database), {}
    for service.name, write in {
        "paper": partial(plain, schedule="generational", algorithm={"preset": "paper", "population": 8}),
        "assisted": partial(plain, algorithm="assisted"),
        "revised": revised,
        "front": partial(mixed, algorithm="assisted", objectives=["mass", {"name": "sag", "worst": 0.9}]),
        "paper-front": partial(mixed, objectives=["mass", "sag"]),
        "noisy": partial(mixed, algorithm="assisted", noisy=True),
    }.items():
        write(service)
        shown[service.name] = service.shown()
    service.sessions.database.close()
    return shown


def plain(service, **fields):
    """With a trial in every state."""
    service.create(variables=VARIABLES, budget=90, max_attempts=1, **fields)
    service.import_results({"x": [1, 5, 2, 1.5], "objective": 5, "constraints": [240], "info": {"job": "é"}})
    work_until(service, 30)
    done, failed, lost, released, _ = take(service, 5)
    service.tell(result_of(done) | {"info": {"job": 7}}, {"id": failed["id"], "error": "mesher failed"})
    service.release(lost, lost=True)
    service.release(released)


def mixed(service, **fields):
    service.create(variables=MIXED, constraints=["wall <= depth", "stress <= 250"], budget=60, **fields)
    work_until(service, 24)
    take(service, 2)


def revised(service):
    weight = {"name": "weight", "formula": "mass * metal.density"}
    stop = {"stall": 500, "target": 0.1, "deadline": "2100-01-01T00:00:00Z"}
    service.create(variables=MIXED, objective=weight, budget=70, algorithm="assisted", stop=stop)
    work_until(service, 10)
    rounded, incomplete, withdrawn, _ = take(service, 4)
    service.tell(
        held(rounded) | {"outputs": {"mass": 9, "stress": 90, "odd": None}, "params": {"width": 1.0}},
        held(incomplete) | {"outputs": {"mass": 1}},
    )
    fillet = {"name": "fillet", "low": 0, "high": 1, "was": 0.5}
    service.revise(variables=[MIXED[0], MIXED[1] | {"high": 8}, *MIXED[2:], fillet], renamed={"tension": "stress"})
    service.release(withdrawn)
    service.retract(service.status()["best"]["id"], reason="bad mesh", rerun=True, request_id="once")
    [batch_job] = take(service, 1)
    service.sessions.heartbeat(
        service.name, Heartbeat(trials=[held(batch_job) | {"job": {"id": "7", "state": "queued"}}])
    )
    service.enqueue([1, 5, 1.5, "NA", 0.25])


def take(service, count):
    leases = []
    while len(leases) < count:
        leases += service.ask(count - len(leases), worker="node8")
    return leases


def work_until(service, evaluations):
    while service.status()["evaluations"] < evaluations:
        offer = service.offer(8, worker="node7")
        service.tell(*(named_result(offer, lease, simulate) for lease in offer["trials"]))


if __name__ == "__main__":
    folder = STORED / sys.argv[1]
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch, Postgres() as postgres:
        url = postgres.new_database()
        shown = {"sqlite": fill(f"{scratch}/ude3.db"), "postgres": fill(url)}
        with closing(sqlite3.connect(f"{scratch}/ude3.db")) as connection:
            connection.execute("VACUUM INTO ?", [str(folder / "ude3.sqlite")])
        dump = subprocess.check_output([postgres.program("pg_dump"), "--no-owner", url], text=True)
    (folder / "postgres.sql").write_text(dump)
    (folder / "shown.json").write_text(json.dumps(shown) + "\n")
