"""How fast the dashboard opens, how much it loads, and what an open page costs the workers.

python -m benchmarks.dashboard
"""

import json
import os
import shutil
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated, Any

import httpx
import numpy as np
import typer
from playwright.sync_api import Browser, BrowserContext, sync_playwright

from benchmarks.cli import print_table
from benchmarks.runs import RESULTS
from tests.support.servers import Server
from ude3.problem.definition import Definition
from ude3.sessions.operations import Sessions
from ude3.sessions.requests import Ask, Tell
from ude3.storage.database import Database
from ude3.storage.migrate import migrate

WORKERS = 4
VIEWS = {"Overview": "", "Explore": "explore", "Understand": "understand"}
WINDOW = {"width": 1440, "height": 900}

# Runs in the page. Moments are counted from the start of the navigation, and taken once the frame is painted.
STOPWATCH = """
window.moments = {};
const isPending = (chart) => chart.ariaBusy === "true" && chart.checkVisibility();
const charts = () => [...document.querySelectorAll(".chart")];
const stages = {
  text: () => document.querySelector(".board:not([hidden])"),
  charts: () => document.querySelector("main[data-loaded]") && !charts().some(isPending),
};
for (const [stage, reached] of Object.entries(stages)) {
  const look = () => reached() ? setTimeout(() => moments[stage] = performance.now()) : requestAnimationFrame(look);
  look();
}
"""
TRANSFERS = (
    "performance.getEntries().filter(each => 'transferSize' in each).map(each => [each.name, each.transferSize])"
)


@dataclass(frozen=True)
class Case:
    trials: int
    variables: int
    constraints: int
    population: int

    @property
    def name(self) -> str:
        return f"{self.trials}-trials-{self.variables}-variables"

    def definition(self) -> Definition:
        return Definition.parse(
            {
                "name": self.name,
                "variables": {f"x{index}": [-5, 5] for index in range(self.variables)},
                "constraints": {f"g{index}": {"max": 0} for index in range(self.constraints)},
                "budget": 2 * self.trials,  # so that the session is still running
                "seed": 1,
                "algorithm": {"preset": "paper", "population": self.population},
            }
        )

    def evaluate(self, leases: list[Any]) -> list[dict[str, Any]]:
        """Rastrigin's function, with limits that cut off its optimum. One trial in 50 fails."""
        x = np.array([lease["x"] for lease in leases])
        objective = (x**2 + 10 - 10 * np.cos(2 * np.pi * x)).sum(axis=1)
        constraints = 0.5 - x[:, np.arange(self.constraints) % self.variables]
        return [
            {"id": lease["id"], "objective": value, "constraints": row}
            if lease["id"] % 50
            else {"id": lease["id"], "error": f"The solver diverged at step {lease['id'] % 997}."}
            for lease, value, row in zip(leases, objective.tolist(), constraints.tolist(), strict=True)
        ]


def fill(address: str, cases: list[Case]) -> None:
    """Through the service's own operations. What an earlier run filled is kept."""
    database = Database(address)
    migrate(database)
    sessions = Sessions(database)
    for case in cases:
        done = sessions.create(case.definition())[0]["evaluations"]
        if done < case.trials:
            print(f"Filling {case.name}", flush=True)
        while done < case.trials:
            ask = Ask(count=min(case.trials - done, 10_000), worker=f"node{done % 7}", request_id=f"fill-{done}")
            leases = sessions.propose(case.name, ask)["trials"]
            sessions.tell(case.name, Tell.model_validate({"results": case.evaluate(leases)}))
            done += len(leases)
    database.close()


def visit(context: BrowserContext, url: str) -> list[float]:
    """Seconds until the text and until every chart is shown; then kB of data, and of the page's code."""
    page = context.new_page()
    page.add_init_script(STOPWATCH)
    page.goto(url, wait_until="commit")
    while len(moments := page.evaluate("window.moments ?? {}")) < 2:
        page.wait_for_timeout(250)
    sizes = {"data": 0, "code": 0}
    for address, size in page.evaluate(TRANSFERS):
        sizes["data" if "/sessions/" in address.split("#")[0] else "code"] += size
    page.close()
    return [moments["text"] / 1000, moments["charts"] / 1000, *(size / 1000 for size in sizes.values())]


def measure_opening(browser: Browser, url: str, cases: list[Case], repeats: int) -> None:
    rows = []
    for case, (view, part) in product(cases, VIEWS.items()):
        visits = []
        for _ in range(repeats):
            with browser.new_context(viewport=WINDOW) as context:
                visits.append(visit(context, f"{url}/#/sessions/{case.name}/{part}"))
        text, charts, *sizes = np.median(visits, axis=0)
        seconds = [f"{each:.2f}" for each in (text, charts, visits[0][1])]
        shape = f"{case.trials:,} × {case.variables} × {case.constraints:,}"
        rows.append([shape, view, *seconds, *(f"{size:,.0f}" for size in sizes)])
    header = [
        "Trials × variables × constraints",
        "View",
        "Text, s",
        "Charts, s",
        "First time, s",
        "Data, kB",
        "Page, kB",
    ]
    print_table(f"Opening a session's page with an empty cache: medians of {repeats}", header, rows)


def measure_picking(url: str, cases: list[Case], repeats: int) -> None:
    """A filter reads every result, and so is set against an export, which does too."""
    pick, rows = json.dumps({"brushes": {"variable:x0": {"low": 0}}}), []
    with httpx.Client(base_url=url, trust_env=False, timeout=600) as http:

        def seconds(path: str, **query: str) -> float:
            return http.get(path, params=query).raise_for_status().elapsed.total_seconds()

        for case in cases:
            times = [seconds(f"/dashboard/sessions/{case.name}/picked", pick=pick) for _ in range(repeats)]
            picking, export = statistics.median(times), seconds(f"/sessions/{case.name}/export")
            rows.append([case.name, f"{picking:.2f}", f"{picking / export:.1%}"])
    print_table(
        f"The table of picked results, with a filter: medians of {repeats}", ["Session", "s", "Of an export"], rows
    )


def throughput(url: str, case: Case, seconds: float, evaluation_seconds: float) -> float:
    """Results a second, from workers that tell one trial and ask for the next."""

    def work(number: int) -> int:
        told, results, deadline = 0, [], time.monotonic() + seconds
        with httpx.Client(base_url=f"{url}/sessions/{case.name}", trust_env=False, timeout=60) as http:
            while time.monotonic() < deadline:
                reply = http.post("/tell", json={"results": results, "ask": {"worker": f"worker{number}"}})
                told += len(results)
                results = case.evaluate(reply.raise_for_status().json()["ask"]["trials"])
                time.sleep(evaluation_seconds)
            http.post("/tell", json={"results": results}).raise_for_status()
        return told

    with ThreadPoolExecutor(WORKERS) as pool:
        return sum(pool.map(work, range(WORKERS))) / seconds


def measure_slowdown(browser: Browser, url: str, case: Case, repeats: int, seconds: float) -> None:
    rows = []
    for evaluation_seconds in (0.1, 0.0):
        closed, opened = [], []
        for _ in range(repeats):  # in turns, so that a drift of the machine meets both alike
            closed.append(throughput(url, case, seconds, evaluation_seconds))
            with browser.new_context(viewport=WINDOW) as context:
                page = context.new_page()
                page.goto(f"{url}/#/sessions/{case.name}")
                page.wait_for_selector("main[data-loaded]")
                opened.append(throughput(url, case, seconds, evaluation_seconds))
        rates = [f"{statistics.median(each):.1f} ({min(each):.1f} to {max(each):.1f})" for each in (closed, opened)]
        change = statistics.median(opened) / statistics.median(closed) - 1
        rows.append([f"{evaluation_seconds:g}", *rates, f"{change:+.1%}"])
    title = f"Results a second from {WORKERS} workers: median and range of {repeats} rounds of {seconds:g} s"
    print_table(title, ["Evaluation, s", "No page", "Page open", "Change"], rows)


def main(
    database: Annotated[str, typer.Option(help="A SQLite file or a PostgreSQL URL. It is filled once.")] = str(
        RESULTS / "dashboard.db"
    ),
    trials: Annotated[int, typer.Option(min=100_000, help="In the long session.")] = 100_000,
    repeats: Annotated[int, typer.Option(min=1)] = 5,
    seconds: Annotated[float, typer.Option(min=0, help="Of each round of work; 0 skips the rounds.")] = 15,
) -> None:
    if not (chromium := shutil.which("chromium")):
        raise SystemExit("This needs Chromium: apt install chromium")
    if "://" not in database:
        Path(database).parent.mkdir(parents=True, exist_ok=True)
    long = Case(trials, variables=10, constraints=5, population=1000)
    cases = [Case(1000, 10, 5, population=20), long, Case(5000, 300, 1000, population=100)]
    fill(database, cases)
    with Server(database) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}, Chromium {browser.version}")
        measure_opening(browser, server.url, cases, repeats)
        measure_picking(server.url, cases, repeats)
        if seconds:
            measure_slowdown(browser, server.url, long, repeats, seconds)


if __name__ == "__main__":
    typer.run(main)
