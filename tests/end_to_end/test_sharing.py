"""Many real processes on one session, with servers and databases that die."""

import random
import resource
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import httpx
import psutil
import psycopg
import pytest

from tests.support.postgres import Postgres
from tests.support.problems import BRACKET, bracket, result_of
from tests.support.servers import Server, wait_until, wait_until_ended
from ude3 import Optimizer
from ude3_client import Client

WORKER = """
import sys
from tests.support.problems import BRACKET, bracket
from ude3_client import Client
print(flush=True)
sys.stdin.read()
starts = [[n**-0.5, n**0.5] for n in range(2, 12)]
client = Client(sys.argv[1], retry_seconds=0)
session = client.create_session(BRACKET, name="shared", budget=200, starting_points=starts)
session.optimize(lambda trial: print(trial.id) or bracket(trial), progress=False)
"""


@pytest.fixture
def web():
    with httpx.Client(trust_env=False, verify=False, timeout=90) as client:
        yield client


def test_32_processes_that_start_at_once_share_one_session_and_repeat_nothing(database_url):
    with Server(database_url, "--workers", "2") as server, Client(server.url) as client:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        workers = [subprocess.Popen([sys.executable, "-c", WORKER, server.url], **pipes) for _ in range(32)]
        for worker in workers:
            worker.stdout.readline()
        for worker in workers:
            worker.stdin.close()
        evaluated = [int(line) for worker in workers for line in worker.stdout]
        assert [worker.wait() for worker in workers] == [0] * 32  # none retries, so none met a 5xx
        assert sorted(evaluated) == list(range(1, 201))
        assert [each["evaluations"] for each in client.sessions()] == [200]
        designs = [trial.x for trial in client.session("shared").trials()]
        assert [designs.count([n**-0.5, n**0.5]) for n in range(2, 12)] == [1] * 10
        children = psutil.Process(server.process.pid).children()
    wait_until_ended(children)


def test_servers_that_start_together_migrate_once_lease_no_trial_twice_and_wake_each_other(database_url, web):
    with ExitStack() as stack, ThreadPoolExecutor(16) as pool:
        servers = [stack.push(Server(database_url).start(wait=False)) for _ in range(2)]
        first, second = (f"{server.wait().url}/sessions/shared" for server in servers)
        web.post(f"{servers[0].url}/sessions", json=BRACKET | {"name": "shared", "budget": 320})

        offers = pool.map(lambda path: web.post(f"{path}/ask").json(), [first, second] * 160)
        leases = [lease for offer in offers for lease in offer["trials"]]
        assert sorted((lease["id"], lease["attempt"]) for lease in leases) == [(i, 1) for i in range(1, 321)]

        poll = pool.submit(web.post, f"{first}/ask", json={"wait": 80})
        assert web.post(f"{first}/ask", json={"wait": 0.2}).json()["status"] == "wait"
        web.post(f"{second}/release", json={"trials": [{"id": 7}]})
        assert poll.result().json()["trials"][0]["id"] == 7

        retried = {"wait": 2, "request_id": "twice"}  # whichever copy gets the trial, both must learn of it
        polls = [pool.submit(web.post, f"{path}/ask", json=retried) for path in (first, second)]
        web.post(f"{first}/ask", json={"wait": 0.2})
        web.post(f"{second}/release", json={"trials": [{"id": 9}]})
        assert [poll.result().json()["trials"][0]["id"] for poll in polls] == [9, 9]


def test_a_generational_session_equals_the_optimizer_through_a_kill_and_shuffled_tells(database_url, web):
    common = BRACKET | {"schedule": "generational", "budget": 70}
    definitions = [common | {"name": "paper"}, common | {"name": "assisted", "algorithm": "assisted"}]
    with Server(database_url) as server, Client(server.url) as client:
        for definition in definitions:
            optimizer, expected = Optimizer(definition), []
            while batch := optimizer.ask():
                values = [bracket(x) for x in batch.x.tolist()]
                optimizer.tell(batch.ids, [each["mass"] for each in values], [each["stress"] for each in values])
                expected += zip(batch.ids.tolist(), batch.x.tolist(), strict=True)

            session, shuffler = client.create_session(definition), random.Random(0)
            path, held = f"{server.url}/sessions/{session.name}", []
            for told in range(70):
                held += web.post(f"{path}/ask", json={"count": 9 - len(held)}).json()["trials"] if len(held) < 8 else []
                shuffler.shuffle(held)
                if told == 27:
                    server.restart()
                web.post(f"{path}/tell", json={"results": [result_of(held.pop())]}).raise_for_status()

            alone = client.create_session(definition, name=f"{session.name}-alone")
            alone.optimize(bracket, progress=False)
            for each in (session, alone):
                assert [(trial.id, trial.x) for trial in each.trials()] == expected
                assert (each.status().best.id, each.status().best.objective) == (
                    optimizer.best.id,
                    optimizer.best.objective,
                )


@pytest.fixture
def own_postgres(postgres):
    """The shared one would have to recover the databases of all earlier tests."""
    with Postgres() as server:
        yield server


def test_a_result_told_while_postgres_restarts_is_stored_once(own_postgres, web):
    postgres = own_postgres
    with Server(postgres.new_database()) as server, Client(server.url) as client, ThreadPoolExecutor() as pool:
        session = client.create_session(BRACKET)
        first, second = session.ask(2)
        postgres.crash()
        try:
            assert web.get(f"{server.url}/health").status_code == 503
            tell = pool.submit(session.tell, first, 1, [1])
            wait_until(lambda: server.log.count("cannot be used") > 1)
        finally:
            postgres.start()
        assert tell.result(60) == "accepted"

        postgres.crash()
        postgres.start()  # the pool's connections are now dead, and a client that never retries must not notice
        body = {"results": [{"id": second.id, "error": "no"}]}
        assert web.post(f"{server.url}/sessions/{session.name}/tell", json=body).status_code == 200
        assert session.status().evaluations == 2
        assert "Traceback" not in server.log


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_is_a_503_and_every_acknowledged_result_is_stored(tmp_path, web):
    with Server(tmp_path / "ude3.db") as server:
        path = f"{server.url}/sessions/full"
        web.post(f"{server.url}/sessions", json=BRACKET | {"name": "full", "algorithm": "paper"})
        leases = web.post(f"{path}/ask", json={"count": 60}).json()["trials"]
        room = (tmp_path / "ude3.db-wal").stat().st_size + 200_000
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
        codes = [web.post(f"{path}/tell", json={"results": [result_of(lease)]}).status_code for lease in leases]
        assert set(codes) == {200, 503}

        server.restart()
        done = web.get(f"{path}/trials", params={"state": "done"}).json()["trials"]
        assert [trial["id"] for trial in done] == [i for i, code in enumerate(codes, 1) if code == 200]


def test_long_polls_are_still_woken_after_a_query_has_failed(postgres, web):
    url = postgres.new_database()
    with Server(url) as server, psycopg.connect(url, autocommit=True) as admin, ThreadPoolExecutor() as pool:
        path = f"{server.url}/sessions/paused"
        web.post(f"{server.url}/sessions", json=BRACKET | {"name": "paused"})
        web.patch(path, json={"state": "paused"})
        poll = pool.submit(web.post, f"{path}/ask", json={"wait": 3})
        web.post(f"{path}/ask", json={"wait": 0.5})
        admin.execute("ALTER TABLE sessions RENAME TO elsewhere")  # as while a dump is restored over it
        poll.exception()
        admin.execute("ALTER TABLE elsewhere RENAME TO sessions")

        poll = pool.submit(httpx.post, f"{path}/ask", json={"wait": 20}, timeout=90, trust_env=False)
        httpx.post(f"{path}/ask", json={"wait": 0.5}, trust_env=False)
        httpx.patch(path, json={"state": "running"}, trust_env=False)
        assert poll.result().json()["status"] == "ok"


def test_a_server_stops_cleanly_with_long_polls_open(tmp_path, web):
    with Server(tmp_path / "ude3.db") as server, ThreadPoolExecutor() as pool:
        path = f"{server.url}/sessions/paused"
        web.post(f"{server.url}/sessions", json=BRACKET | {"name": "paused"})
        web.patch(path, json={"state": "paused"})
        polls = [pool.submit(web.post, f"{path}/ask", json={"wait": 80}) for _ in range(3)]
        web.post(f"{path}/ask", json={"wait": 0.5})
        server.process.terminate()
        assert [poll.result().json()["status"] for poll in polls] == ["paused"] * 3
        server.process.wait(60)
        assert "Traceback" not in server.log
