"""Ways to get evaluations of a free objective. Each is a function that does some, and returns how many."""

import json
import statistics
import time
from collections.abc import Callable, Mapping
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlsplit

import httpx
import optuna

from ude3_client import Result, Session

Workload = Callable[[], int]
CONSTRAINTS = 3


def definition(variables: int, **fields: Any) -> dict[str, Any]:
    return {
        "variables": {f"x{i}": (-1, 1) for i in range(variables)},
        "constraints": {f"g{i}": {"max": 0} for i in range(CONSTRAINTS)},
        "budget": 10**9,
        "seed": 0,
        "algorithm": "paper",
    } | fields


def values(x: list[float]) -> tuple[float, list[float]]:
    return x[-1] ** 2 + x[-2] ** 2, x[:CONSTRAINTS]


def tell_body(offer: dict[str, Any]) -> dict[str, Any]:
    [trial] = offer["trials"]
    objective, constraints = values(trial["x"])
    return {"results": [{"id": trial["id"], "objective": objective, "constraints": constraints}]}


def ask_then_tell(base: str) -> Workload:
    """The same client code serves for the floor and for ude3."""
    http = httpx.Client(trust_env=False, timeout=60)

    def step() -> int:
        offer = http.post(f"{base}/ask", json={"count": 1}).json()
        http.post(f"{base}/tell", json=tell_body(offer)).raise_for_status()
        return 1

    return step


def through_the_sdk(session: Session, count: int) -> Workload:
    trials = session.ask(count)

    def step() -> int:
        nonlocal trials
        told, trials = len(trials), session.tell_many([Result(each, *values(each.x)) for each in trials], ask=count)
        return told

    return step


def through_optuna(storage: str, variables: int) -> Workload:
    """With the random sampler, Optuna's cheapest, so that only its storage is measured."""
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(storage=storage, sampler=optuna.samplers.RandomSampler(0))
    space = {f"x{i}": optuna.distributions.FloatDistribution(-1, 1) for i in range(variables)}

    def step() -> int:
        trial = study.ask(dict(space))
        objective, constraints = values(list(trial.params.values()))
        trial.set_user_attr("constraints", constraints)
        study.tell(trial, objective)
        return 1

    return step


def rates(workloads: Mapping[Any, Workload], rounds: int, seconds: float) -> dict[Any, float]:
    """Median evaluations a second. The workloads take turns, so that a noisy spell falls on all alike."""
    samples: dict[Any, list[float]] = {name: [] for name in workloads}
    for _ in range(rounds):
        for name, step in workloads.items():
            began, done = time.perf_counter(), 0
            while not done or time.perf_counter() - began < seconds:
                done += step()
            samples[name].append(done / (time.perf_counter() - began))
    return {name: statistics.median(each) for name, each in samples.items()}


class Probe:
    """A client so thin that its timings are the server's."""

    def __init__(self, base: str) -> None:
        address = urlsplit(base)
        self._connection, self._path = HTTPConnection(address.netloc, timeout=120), address.path
        self.seconds: dict[str, list[float]] = {"ask": [], "tell": [], "status": []}

    def evaluate(self) -> None:
        self.call("tell", tell_body(self.call("ask", {"count": 1})))

    def call(self, route: str, body: Any = None) -> Any:
        began = time.perf_counter()
        self.send(route, body)
        reply = self.receive()
        self.seconds[route].append(time.perf_counter() - began)
        return reply

    def send(self, route: str, body: Any) -> None:
        if body is None:
            self._connection.request("GET", self._path)
        else:
            headers = {"Content-Type": "application/json"}
            self._connection.request("POST", f"{self._path}/{route}", json.dumps(body).encode(), headers)

    def receive(self) -> Any:
        response = self._connection.getresponse()
        if response.status != 200:
            raise RuntimeError(f"{response.status}: {response.read()!r}")
        return json.load(response)
