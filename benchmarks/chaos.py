"""Workers and servers are killed at random, PostgreSQL crashes, replies are lost, and the question keeps changing.

Then the books are checked.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any

import httpx
import typer

from benchmarks.cli import print_table
from tests.support.postgres import Postgres
from tests.support.problems import BRACKET
from tests.support.proxy import LossyProxy
from tests.support.servers import Server
from ude3_client import Client, Session, TrialRecord

# Each evaluation gives a value of its own, so that the stored one shows which of several counted.
WORKER = """
import random, sys, time
from ude3_client import Client
def simulate(trial):
    time.sleep(random.uniform(0, float(sys.argv[2])))
    return {"mass": random.random(), "stress": random.uniform(100, 300)}
Client(sys.argv[1]).session("chaos").optimize(simulate, progress=False)
"""
LOST_REPLIES = 0.05
KILLS_PER_SERVER_KILL = 5


class Witness:
    """Sees every reply on its way to a worker: it notes what was acknowledged, and loses some."""

    def __init__(self) -> None:
        self.accepted: list[tuple[int, dict[str, float]]] = []
        self.acknowledged: list[tuple[int, dict[str, float]]] = []
        self.statuses: list[int] = []
        self.lost: list[str] = []

    def __call__(self, path: str, request: bytes, response: httpx.Response) -> bool:
        self.statuses.append(response.status_code)
        if path.endswith("/tell") and response.is_success:
            for result, verdict in zip(json.loads(request)["results"], response.json()["results"], strict=True):
                if verdict["outcome"] != "superseded":
                    self.acknowledged.append((result["id"], result["outputs"]))
                if verdict["outcome"] == "accepted":
                    self.accepted.append((result["id"], result["outputs"]))
        if is_lost := random.random() < LOST_REPLIES:
            self.lost.append(path)
        return is_lost


def run_chaos(database: str, postgres: Postgres | None, workers: int, kills: int) -> dict[str, int]:
    witness, killed = Witness(), Counter[str]()
    with ExitStack() as stack:
        servers = [stack.enter_context(Server(database)) for _ in range(2)]
        proxy = stack.enter_context(LossyProxy(lambda: random.choice(servers).url, witness))
        environment = os.environ | {"UDE3_OUTBOX": stack.enter_context(tempfile.TemporaryDirectory())}
        session = stack.enter_context(Client(servers[0].url)).create_session(
            BRACKET, name="chaos", algorithm="paper", budget=workers, lease_seconds=8, max_attempts=1000
        )
        admin = stack.enter_context(Client(proxy.url)).session("chaos")
        changer = stack.enter_context(ThreadPoolExecutor(1))

        def start_worker() -> subprocess.Popen[bytes]:
            process = subprocess.Popen(
                [sys.executable, "-c", WORKER, proxy.url, str(workers / 8)], env=environment, stderr=subprocess.DEVNULL
            )
            stack.callback(process.kill)
            return process

        def replace_leavers() -> None:
            """While a server restarts, workers may use up the budget and leave."""
            crew[:] = [start_worker() if process.poll() == 0 else process for process in crew]

        crew = [start_worker() for _ in range(workers)]
        for turn in range(kills):
            session.extend(max(session.status()["budget"], session.status()["evaluations"] + 5 * workers))
            _let_work_happen(session, witness, replace_leavers)
            if postgres and turn == kills // 2:
                postgres.crash()
                time.sleep(1)
                postgres.start()
            change = changer.submit(_change, admin, witness, turn)
            if turn % KILLS_PER_SERVER_KILL == 1:
                time.sleep(random.uniform(0, 0.03))  # about as long as the change takes
                random.choice(servers).restart()
                killed["Servers killed"] += 1
            else:
                victim = crew.pop(random.randrange(workers))
                victim.kill()
                victim.wait()
                crew.append(start_worker())
                killed["Workers killed"] += 1
            change.result()
        crashed = sum(process.wait(600) != 0 for process in crew)
        return {**killed, **_audit(session, witness, crashed)}


def _change(session: Session, witness: Witness, turn: int) -> None:
    """In turn: another limit and bound; the objective and the constraint swapped; a retraction; a restoration."""
    if turn % 4 == 0:
        depth = {"name": "depth", "low": 1, "high": random.uniform(5, 9)}
        variables, limit = [BRACKET["variables"][0], depth], {"name": "stress", "max": random.uniform(150, 250)}
        session.revise(variables=variables, objective="mass", constraints=[limit])
    elif turn % 4 == 1:
        session.revise(objective="stress", constraints=[{"name": "mass", "max": random.uniform(0.3, 0.7)}])
    elif turn % 4 == 2:
        session.retract([id_ for id_, _ in random.sample(witness.accepted, 3)], "chaos")
    else:
        session.restore(session.trials(state="retracted")[:2])


def _plain_best(session: Session, trials: list[TrialRecord]) -> int | None:
    """Worked out from the told numbers alone. None unless one is feasible."""
    definition = session.status()["definition"]
    objective, [limit], depth = definition["objective"]["name"], definition["constraints"], definition["variables"][1]
    counting = [each for each in trials if each.state == "done" and each["depth"] <= depth["high"]]
    feasible = [each for each in counting if each.outputs[limit["name"]] <= limit["max"]]
    return min(feasible, key=lambda each: each.outputs[objective]).id if feasible else None


def _let_work_happen(session: Session, witness: Witness, meanwhile: Callable[[], None]) -> None:
    wanted = len(witness.accepted) + 3
    for _ in range(600):
        meanwhile()
        if len(witness.accepted) >= wanted or session.status().state == "finished":
            return
        time.sleep(0.2)
    raise TimeoutError(f"No result has arrived for two minutes: {session.status()}")


def _audit(session: Session, witness: Witness, crashed: int) -> dict[str, Any]:
    status, trials = session.status(), session.trials()
    stored = {trial.id: trial.outputs for trial in trials if trial.state in ("done", "retracted")}
    return {
        "Revisions": status["revision"] - 1,
        "Replies lost after the commit": len(witness.lost),
        "Evaluations": status["evaluations"],
        "FAULT: acknowledged results lost or changed": sum(
            stored.get(id_) != value for id_, value in witness.acknowledged
        ),
        "FAULT: trials counted twice": len(witness.accepted) - len(dict(witness.accepted)),
        "FAULT: difference from the budget": abs(len(stored) - status["budget"])
        + abs(len(stored) - status["evaluations"]),
        "FAULT: a wrong best": int(_plain_best(session, trials) != (status.best.id if status.best.feasible else None)),
        "FAULT: replies other than 200 and 503": sum(code not in (200, 503) for code in witness.statuses),
        "FAULT: workers that crashed": crashed,
    }


def main(
    workers: Annotated[int, typer.Option(min=1, max=256)] = 32,
    kills: Annotated[int, typer.Option(min=2, max=10_000, help="SIGKILLs on each database.")] = 100,
) -> None:
    """Run the chaos on two replicas, over PostgreSQL and over SQLite. Exits with 1 on any fault."""
    with Postgres() as postgres, tempfile.TemporaryDirectory() as folder:
        on_postgres = run_chaos(postgres.new_database(), postgres, workers, kills)
        on_sqlite = run_chaos(str(Path(folder, "chaos.db")), None, workers, kills)
    rows = [[key, str(value), str(on_sqlite[key])] for key, value in on_postgres.items()]
    print_table(f"Chaos with {workers} workers", ["", "PostgreSQL", "SQLite"], rows)
    if any(on_postgres[key] or on_sqlite[key] for key in on_postgres if key.startswith("FAULT")):
        raise typer.Exit(1)


if __name__ == "__main__":
    typer.run(main)
