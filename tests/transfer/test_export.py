import csv
import io
import json
import socket
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, IncompleteRead

import pandas as pd
import psycopg
import pytest

from tests.support.problems import BRACKET, result_of
from tests.support.servers import Server
from ude3_client import Client, InvalidRequest, NotFound, ServerUnavailable

BULKY = 1500  # trials of 16 kB: more than the sockets' buffers hold, and several pages


def export(session, format="csv"):
    stream = io.BytesIO()
    session.export(stream, format=format)
    return stream.getvalue()


def bulky_session(client, name):
    session = client.create_session(BRACKET, name=name)
    session.import_results(
        {"x": [1, 2], "objective": index, "constraints": [0], "info": {"log": "x" * 16_000}} for index in range(BULKY)
    )
    return session


@contextmanager
def stalled_download(server, name):
    """A response whose first bytes have come, and whose rest waits to be read."""
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.connect()
    connection.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**17)
    connection.request("GET", f"/sessions/{name}/export?format=jsonl")
    response = connection.getresponse()
    assert json.loads(response.readline())["id"] == 1
    try:
        yield response
    finally:
        connection.close()


@pytest.mark.parametrize("format", ["csv", "jsonl"])
def test_export_opens_in_pandas_and_marks_the_infeasible(client, name, format):
    session = client.create_session(BRACKET, name=name, budget=4)
    trials = session.ask(4)
    session.tell(trials[0], -10, [251])
    session.tell(trials[1], 5, [250], info={"unit": "µm"})
    session.fail(trials[2], 'mesher said "no",\ntwice')
    data = io.BytesIO(export(session, format))
    if format == "csv":
        table = pd.read_csv(data)
    else:
        table = pd.read_json(data, lines=True, precise_float=True).rename(columns={"objective": "mass"})
        table = table.join(pd.json_normalize(table["params"]))
    assert table["id"].tolist() == [1, 2, 3, 4]
    assert table["state"].tolist() == ["done", "done", "failed", "leased"]
    assert table[["width", "depth"]].to_numpy().tolist() == [pytest.approx(trial.x) for trial in trials]
    assert table[table["feasible"]]["mass"].tolist() == [5]
    assert table["violation"][0] == 1
    assert table["error"][2] == 'mesher said "no",\ntwice'


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", " =1+1", "'=1+1"])
def test_formula_stays_text_in_the_csv(client, name, text):
    session = client.create_session(name=name, variables={"=A1": (-2, -1)}, budget=1, algorithm="paper")
    [trial] = session.ask(worker=text)
    session.fail(trial, text)
    [row] = csv.DictReader(io.StringIO(export(session).decode("utf-8-sig")))
    assert row["error"] == row["worker"] == f"'{text}"
    assert float(row["'=A1"]) == trial.x[0]


def test_only_names_that_collide_are_qualified(client, name):
    variables = {"id": (0, 1), "x": (0, 1), "y": (0, 1)}
    limits = {"x": {"min": 0}, "error": {"max": 1}, "mass": {"max": 1}}
    session = client.create_session(name=name, variables=variables, objective="mass", constraints=limits, budget=1)
    assert export(session).startswith(
        b"\xef\xbb\xbfid,state,variable:id,variable:x,y,objective:mass,constraint:x,constraint:error,constraint:mass,"
    )


def test_widest_problem_is_exported_whole(client, name):
    variables = {f"x{index}": (0, 99) for index in range(5000)}
    session = client.create_session(name=name, variables=variables, budget=1, algorithm="paper")
    session.import_results({"x": [index] * 5000, "objective": index} for index in range(27))
    assert [json.loads(line)["objective"] for line in export(session, "jsonl").splitlines()] == list(range(27))


def test_stalled_download_holds_up_no_tell(database_url, name):
    with Server(database_url) as server, Client(server.url) as client:
        session = bulky_session(client, name)

        def work(_):
            told = 0
            while leases := client._http.once("POST", f"/sessions/{name}/ask", {"wait": 20})["trials"]:
                client._http.once("POST", f"/sessions/{name}/tell", {"results": [result_of(leases[0])]})
                told += 1
            return told

        with stalled_download(server, name) as download, ThreadPoolExecutor(8) as workers:
            assert sum(workers.map(work, range(8))) == session.status().evaluations == BRACKET["budget"]
            assert open_transactions(database_url) == 0
            assert [json.loads(line)["id"] for line in download.read().splitlines()] == list(range(2, BULKY + 1))


def open_transactions(database_url):
    if database_url.startswith("postgresql"):
        with psycopg.connect(database_url) as connection:
            query = """SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()
                       AND state = 'idle in transaction' AND xact_start < (now() - interval '100 ms')"""
            return connection.execute(query).fetchone()[0]

    with closing(sqlite3.connect(database_url)) as connection:  # a reader would keep the log from being emptied
        return connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]


def test_download_that_breaks_off_does_not_look_complete(server, client, name):
    session = bulky_session(client, name)
    with stalled_download(server, name) as download:
        session.delete()
        client.create_session(BRACKET, name=name)
        with pytest.raises(IncompleteRead):
            download.read()


def test_sdk_reports_a_download_that_breaks_off(client, name):
    session = bulky_session(client, name)

    class Deleting(io.BytesIO):
        def write(self, chunk):
            if not self.tell():
                session.delete()
            return super().write(chunk)

    with pytest.raises(ServerUnavailable, match="export is incomplete"):
        session.export(Deleting())


def test_failed_export_leaves_the_earlier_file_alone(client, name, tmp_path):
    session = client.create_session(BRACKET, name=name)
    (earlier := tmp_path / "results.csv").write_text("earlier")
    with pytest.raises(InvalidRequest, match="No such file or directory"):
        session.export(tmp_path / "absent" / "results.csv")
    with pytest.raises(InvalidRequest, match=r"not \.xlsx"):
        session.export(tmp_path / "results.xlsx")
    session.delete()
    with pytest.raises(NotFound):
        session.export(earlier)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(earlier, "earlier")]
