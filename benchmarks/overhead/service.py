"""The measures that need servers. Each starts its own, on loopback."""

import secrets
import sqlite3
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import psutil
import psycopg

from benchmarks.cli import print_table
from benchmarks.overhead.workloads import Probe, ask_then_tell, definition, rates, through_optuna, through_the_sdk
from tests.support.postgres import Postgres
from tests.support.servers import Server
from ude3_client import Client, Result, Session

DATABASES = ("SQLite", "PostgreSQL")
GENERATION = 10_000  # a count that means all that is ready


@dataclass(frozen=True)
class Bench:
    folder: Path
    postgres: Postgres
    rounds: int
    seconds: float
    kinds: tuple[str, ...] = DATABASES
    release: Path | None = None  # a checkout whose server runs beside ours

    def database(self, kind: str) -> str:
        return str(self.folder / f"{secrets.token_hex(4)}.db") if kind == "SQLite" else self.postgres.new_database()

    @contextmanager
    def service(self, kind: str, checkout: Path | None = None) -> Iterator[tuple[Server, Client]]:
        env = checkout and {"PYTHONPATH": f"{checkout}/service:{checkout}/client"}
        with Server(self.database(kind), env=env) as server, Client(server.url) as client:
            yield server, client

    def floor(self, variables: int) -> Server:
        file = self.database("SQLite")
        return Server(file, program=[sys.executable, "-m", "benchmarks.overhead.floor", str(variables), file])


def throughput(bench: Bench, variables: int) -> None:
    with ExitStack() as stack:
        workloads = {("Floor", "SQLite"): ask_then_tell(stack.enter_context(bench.floor(variables)).url)}
        for kind in bench.kinds:
            _, client = stack.enter_context(bench.service(kind))
            sessions = [client.create_session(definition(variables)) for _ in range(3)]
            workloads["Separate ask and tell", kind] = ask_then_tell(_base(client, sessions[0]))
            workloads["SDK, the ask riding on the tell", kind] = through_the_sdk(sessions[1], 1)
            workloads["SDK, a generation at a time", kind] = through_the_sdk(sessions[2], GENERATION)
            if bench.release:
                _, client = stack.enter_context(bench.service(kind, bench.release))
                sessions = [client.create_session(definition(variables)) for _ in range(2)]
                workloads["The release, separate", kind] = ask_then_tell(_base(client, sessions[0]))
                workloads["The release, riding", kind] = through_the_sdk(sessions[1], 1)
            workloads["Optuna", kind] = through_optuna(_sqlalchemy_url(bench.database(kind)), variables)
        speed = rates(workloads, 5 * bench.rounds, bench.seconds / 2)
    rows = [
        [way, kind, f"{rate:.4g}", f"{rate / speed['Floor', 'SQLite']:.2f}", f"{rate / speed['Optuna', kind]:.0f}"]
        for (way, kind), rate in speed.items()
    ]
    print_table(f"Throughput, {variables} variables", ["Way", "Database", "Evaluations/s", "× floor", "× Optuna"], rows)


def latency(bench: Bench, variables: int) -> None:
    with ExitStack() as stack:
        bases = {"Floor": stack.enter_context(bench.floor(variables)).url}
        for kind in bench.kinds:
            _, client = stack.enter_context(bench.service(kind))
            bases[kind] = _base(client, client.create_session(definition(variables)))
        rows = []
        for clients in (1, 8, 64):
            for name, base in bases.items():
                asks, tells, rate = _load(base, clients, bench.rounds * bench.seconds)
                rows.append([str(clients), name, f"{rate:.0f}", _percentiles(asks), _percentiles(tells)])
    header = ["Clients", "Server", "Evaluations/s", "Ask ms (median, 99%)", "Tell ms (median, 99%)"]
    print_table(f"Latency, {variables} variables", header, rows)


def storage(bench: Bench, variables: int, trials: int) -> None:
    rows = []
    for kind in bench.kinds:
        with bench.service(kind) as (server, client):
            ours = through_the_sdk(client.create_session(definition(variables)), GENERATION)
            database = bench.database(kind)
            theirs = through_optuna(_sqlalchemy_url(database), variables)
            row = [kind]
            for step, place, count in (
                (ours, server.database, trials),
                (theirs, database, trials * 2 // variables // 10),
            ):
                for _ in range(3):  # the search's state does not grow after this
                    step()
                before, done = _bytes_in(place), 0
                while done <= count:
                    done += step()
                row.append(f"{(_bytes_in(place) - before) / done:.0f}")
            rows.append(row)
    print_table(f"Bytes stored for each trial, {variables} variables", ["Database", "ude3", "Optuna"], rows)


def growth(bench: Bench, trials: int) -> None:
    """A young session on a server of its own takes turns with the old one, so that both meet the same noise."""
    rows = []
    for kind in bench.kinds:
        with bench.service(kind) as (_, young_client), bench.service(kind) as (server, old_client):
            probes, memory = [], []
            for client, count in ((old_client, trials), (young_client, min(trials, 1000))):
                session = client.create_session(definition(30))
                step, done = through_the_sdk(session, GENERATION), 0
                while done < count:
                    done += step()
                    if client is old_client:
                        memory.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
                probes.append(Probe(_base(client, session)))
            for _ in range(min(trials // 10, 600)):
                for probe in probes:
                    probe.evaluate()
                    probe.call("status")
        old, young = ({route: statistics.median(times) for route, times in probe.seconds.items()} for probe in probes)
        costs = [f"{young[route] * 1e3:.2f} ms, × {old[route] / young[route]:.2f}" for route in old]
        rows.append([kind, *costs, f"{memory[len(memory) // 10]:.0f}, {memory[-1]:.0f}, {max(memory):.0f}"])
    header = ["Database", "Ask", "Tell", "Status", "Server MB (a tenth in, end, peak)"]
    print_table(f"Median cost at trial 1,000, and its factor at trial {trials:,}", header, rows)


def front(bench: Bench, members: int) -> None:
    """The worst case: every result joins the front. Sessions with a front and with a tenth of it take turns."""
    rows = []
    for kind in bench.kinds:
        with bench.service(kind) as (_, client):
            probes = []
            for count in (members // 10, members):
                session = client.create_session(definition(5, objectives=["gain", "loss"], constraints={}))
                while session.status()["evaluations"] < count:
                    session.tell_many([Result(each, outputs=_trade_off(each.x)) for each in session.ask(GENERATION)])
                probes.append(Probe(_base(client, session)))
            for _ in range(members // 50):
                for probe in probes:
                    [trial] = probe.call("ask", {"count": 1})["trials"]
                    probe.call("tell", {"results": [{"id": trial["id"], "outputs": _trade_off(trial["x"])}]})
        for route in ("ask", "tell"):
            small, large = (statistics.median(probe.seconds[route]) for probe in probes)
            rows.append([kind, route, f"{small * 1e3:.2f} ms, × {large / small:.2f}"])
    header = ["Database", "Call", "Cost"]
    print_table(f"Median cost with a front of {members // 10:,}, and its factor at {members:,}", header, rows)


def revision(bench: Bench, trials: int) -> None:
    """A worker of another session goes on meanwhile. Reading the whole session once is the peer."""
    rows = []
    for kind in bench.kinds:
        with bench.service(kind) as (server, client), ThreadPoolExecutor(1) as thread:
            session, other = (client.create_session(definition(30)) for _ in range(2))
            step, done = through_the_sdk(session, GENERATION), 0
            while done < trials:
                done += step()
            process, probe = psutil.Process(server.process.pid), Probe(_base(client, other))
            memory = [process.memory_info().rss / 1e6]
            limits = {name: {"max": -0.1} for name in definition(30)["constraints"]}
            revising = thread.submit(_seconds, partial(session.revise, constraints=limits))
            asking = thread.submit(_seconds, session.ask)
            while not asking.done():
                probe.evaluate()
                memory.append(process.memory_info().rss / 1e6)
            exporting = _seconds(partial(session.export, bench.folder / "results.csv"))
            times = [f"{seconds:.2f}" for seconds in (revising.result(), asking.result(), exporting)]
            told = f"{other.status()['evaluations']} of {len(probe.seconds['tell'])}"
            rows.append([kind, *times, f"{memory[0]:.0f}, {max(memory):.0f}", told])
    header = ["Database", "Revise s", "Next ask s", "Export s", "Server MB (before, peak)", "Other tells stored"]
    print_table(f"Revising a session of {trials:,} results", header, rows)


def long_polls(bench: Bench, count: int) -> None:
    rows = []
    for kind in bench.kinds:
        with bench.service(kind) as (_, client):
            idle, busy = (client.create_session(definition(30)) for _ in range(2))
            idle.pause()
            polls = [Probe(_base(client, idle)) for _ in range(count)]
            for poll in polls:
                poll.send("ask", {"wait": 300})
            _, tells, _ = _load(_base(client, busy), 8, 2 * bench.rounds * bench.seconds)
            began = time.perf_counter()
            idle.resume()
            served = len({poll.receive()["trials"][0]["id"] for poll in polls})
            rows.append([kind, _percentiles(tells), f"{served} of {count} in {time.perf_counter() - began:.1f} s"])
    header = ["Database", "Tell ms (median, 99%)", "Polls then given a trial"]
    print_table(f"8 clients working while {count} long polls are open", header, rows)


def _trade_off(x: list[float]) -> dict[str, float]:
    return {"gain": x[0], "loss": -x[0]}


def _seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def _load(base: str, clients: int, seconds: float) -> tuple[list[float], list[float], float]:
    probes, began = [Probe(base) for _ in range(clients)], time.perf_counter()

    def work(probe: Probe) -> None:
        probe.evaluate()
        while time.perf_counter() - began < seconds:
            probe.evaluate()

    with ThreadPoolExecutor(clients) as pool:
        list(pool.map(work, probes))
    asks, tells = ([each for probe in probes for each in probe.seconds[route]] for route in ("ask", "tell"))
    return asks, tells, len(tells) / (time.perf_counter() - began)


def _percentiles(seconds: list[float]) -> str:
    return "{:.1f}, {:.1f}".format(*np.percentile(seconds, [50, 99]) * 1e3)


def _base(client: Client, session: Session) -> str:
    return f"{client.url}/sessions/{session.name}"


def _sqlalchemy_url(database: str) -> str:
    return database.replace("postgresql:", "postgresql+psycopg:") if "://" in database else f"sqlite:///{database}"


def _bytes_in(database: str) -> int:
    if "://" not in database:
        with closing(sqlite3.connect(database)) as file:
            return int(
                file.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").fetchone()[0]
            )
    with psycopg.connect(database, autocommit=True) as connection:
        connection.execute("VACUUM FULL")
        return int(connection.execute("SELECT pg_database_size(current_database())").fetchall()[0][0])
