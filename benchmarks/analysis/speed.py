"""How long an analysis takes on a real server, and what it costs a worker meanwhile.

python -m benchmarks.analysis.speed
"""

import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import numpy as np
import psutil

from benchmarks.cli import print_table
from tests.support.servers import Server

SIZES = [(1000, 30, 5), (1000, 30, 30), (100_000, 10, 5), (2000, 100, 100), (1500, 200, 200), (1000, 300, 1000)]
CELLS = 100_000  # in one import


def fill(http: httpx.Client, name: str, results: int, variables: int, constraints: int) -> None:
    """A bowl under curved limits, a quarter of which bind. The results close in on the optimum, as a search's do."""
    rng = np.random.default_rng(0)
    normals = rng.normal(size=(constraints, variables)) / variables**0.5
    binds = np.arange(constraints) < min(max(constraints // 4, 2), variables // 2)
    x = (rng.uniform(-1, 1, (results, variables)) * np.geomspace(1, 1e-4, results)[:, None] ** 0.7).round(9)
    x[: results // 5] = rng.uniform(-1, 1, (results // 5, variables))
    x[-1] = 0
    objective = (np.cosh(x) - x * normals[binds].sum(axis=0)).sum(axis=1) + np.sin(x[:, 0] * x[:, 1]) / 10
    values = np.expm1(x @ normals.T) - 0.5 * ~binds
    definition = {
        "name": name,
        "variables": {f"x{index}": [-1, 1] for index in range(variables)},
        "constraints": {f"g{index}": {"max": 0} for index in range(constraints)},
        "budget": 100,
    }
    http.post("/sessions", json=definition).raise_for_status()
    for rows in np.array_split(
        np.arange(results), max(results * (variables + constraints) // CELLS, results // 5000, 1)
    ):
        told = [
            {"x": x[row].tolist(), "objective": objective[row], "constraints": values[row].tolist()} for row in rows
        ]
        http.post(f"/sessions/{name}/import", json={"results": told}).raise_for_status()


def round_trip(http: httpx.Client) -> float:
    """Seconds for one ask and one tell, with a pause after them."""
    started = time.perf_counter()
    [lease] = http.post("/sessions/worker/ask", json={}).json()["trials"]
    http.post("/sessions/worker/tell", json={"results": [{"id": lease["id"], "objective": 1}]}).raise_for_status()
    seconds = time.perf_counter() - started
    time.sleep(0.1)
    return seconds


def main() -> None:
    rows = []
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "ude3.db")) as server,
        httpx.Client(base_url=server.url, trust_env=False, timeout=300) as http,
        ThreadPoolExecutor(1) as pool,
    ):
        process = psutil.Process(server.process.pid)
        worker = {"name": "worker", "variables": {"x": [0, 1]}, "budget": 10**6, "algorithm": "paper"}
        http.post("/sessions", json=worker).raise_for_status()
        for size in SIZES:
            fill(http, name := "-".join(map(str, size)), *size)
            alone, busy = [round_trip(http) for _ in range(10)], []
            used, analysis = sum(process.cpu_times()[:2]), pool.submit(http.get, f"/sessions/{name}/analysis")
            while not analysis.done():
                busy.append(round_trip(http))
            reply, used = analysis.result().raise_for_status(), sum(process.cpu_times()[:2]) - used
            priced = sum(bool(limit["price"]) for limit in reply.json()["limits"])
            waits = [f"{1000 * each:.0f}" for each in (np.median(alone), np.median(busy), max(busy))]
            seconds = [f"{each:.1f}" for each in (reply.elapsed.total_seconds(), used)]
            rows.append([" × ".join(f"{each:,}" for each in size), *seconds, str(priced), *waits])
    header = ["Results × variables × constraints", "Analysis, s", "Server's CPU, s", "Prices"]
    header += ["Ask and tell alone, ms", "Meanwhile, ms", "Longest, ms"]
    print_table(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}", header, rows)


if __name__ == "__main__":
    main()
