"""Writes today's stored format as fixtures: python -m tests.promises.write_stored VERSION"""

import json
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.support.postgres import Postgres
from tests.support.problems import result_of
from tests.support.service import Service

STORED = Path(__file__).with_name("stored")
VARIABLES = [
    {"name": "width", "low": 0.1, "high": 2, "log": True},
    {"name": "depth", "low": 1, "high": 9},
    {"name": "ribs", "low": 1, "high": 8, "integer": True},
    {"name": "plate", "values": [1, 1.5]},
]


def fill(database):
    """A session of each preset in mid-run, with a trial in every state. Returns what they then show."""
    service, shown = Service(database), {}
    for service.name, schedule, algorithm in (
        ("paper", "generational", {"preset": "paper", "population": 8}),
        ("assisted", "asynchronous", {"preset": "assisted"}),
    ):
        service.create(variables=VARIABLES, budget=90, schedule=schedule, algorithm=algorithm, max_attempts=1)
        service.import_results({"x": [1, 5, 2, 1.5], "objective": 5, "constraints": [240], "info": {"job": "é"}})
        while service.status()["evaluations"] < 30:
            service.tell(*map(result_of, service.ask(8, worker="node7")))
        done, failed, lost, released, _ = service.ask(5, worker="node8")
        service.tell(result_of(done) | {"info": {"job": 7}}, {"id": failed["id"], "error": "mesher failed"})
        service.release(lost, lost=True)
        service.release(released)
        shown[service.name] = {"status": service.status(), "trials": list(service.trials().values())}
    service.sessions.database.close()
    return shown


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
