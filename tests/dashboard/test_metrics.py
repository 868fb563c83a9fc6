import re
from pathlib import Path

import httpx
from prometheus_client import generate_latest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.problems import BRACKET, result_of
from tests.support.servers import Server
from ude3.insight.metrics import SessionCollector


def figures(text, session):
    samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
    return {each.labels.get("state", each.name): each.value for each in samples if each.labels["session"] == session}


def scrape(study):
    return figures(generate_latest(SessionCollector(study.sessions)).decode(), study.name)


def test_figures_are_the_sessions_own(new_study):
    new_study(name="other").tell((1, 1))
    study = new_study(budget=60, objective={"goal": "maximize"})
    study.tell((7, 260), "crashed")
    study.add(([1, 1], (9, 300)))
    study.ask(2, "a")
    study.ask(1)
    assert scrape(study) == {
        "running": 1,
        "paused": 0,
        "finished": 0,
        "ude3_evaluations_total": 2,
        "ude3_imported_total": 1,
        "ude3_generations_total": 1,
        "ude3_improvements_total": 1,
        "ude3_budget": 60,
        "ude3_trials_failed": 1,
        "ude3_trials_leased": 3,
        "ude3_trials_waiting": 3,
        "ude3_workers_active": 2,
        "ude3_best_objective": 7,
        "ude3_best_violation": 10,
        "ude3_last_result_timestamp_seconds": study.now,
    }


def test_dead_workers_drop_out_although_nobody_asks_again(new_study):
    study = new_study(lease_seconds=10)
    study.ask(3, "a")
    study.now += 11
    found = scrape(study)
    assert (found["ude3_workers_active"], found["ude3_trials_leased"], found["ude3_trials_waiting"]) == (0, 0, 8)
    assert "ude3_best_objective" not in found


def test_a_process_reports_what_another_was_told(tmp_path):
    database = tmp_path / "ude3.db"
    other = Server(database).start(wait=False)
    try:
        with Server(database) as server, httpx.Client(base_url=server.url, trust_env=False, timeout=60) as http:
            http.post("/sessions", json=BRACKET | {"name": "shared"})
            leases = http.post("/sessions/shared/ask", json={"count": 5}).json()["trials"]
            http.post("/sessions/shared/tell", json={"results": [result_of(lease) for lease in leases]})
            own, others = http.get("/metrics").text, http.get(f"{other.wait().url}/metrics").text
    finally:
        other.kill()
    assert own == others
    assert figures(others, "shared")["ude3_evaluations_total"] == 5


def test_docs_list_every_metric(http):
    served = set(re.findall(r"# TYPE (\w+)", http.get("/metrics").text))
    docs = (Path(__file__).parents[2] / "docs/how-to/use-the-dashboard.md").read_text("utf-8")
    assert served == set(re.findall(r"^\| `(ude3_\w+)`", docs, re.MULTILINE))


def test_under_noise_the_best_objective_is_the_estimate(new_study):
    study = new_study(noisy=True)
    study.add(*(([1, 5], (mass, 100)) for mass in (1.0, 1.2, 0.2, 1.6)))
    assert (scrape(study)["ude3_best_objective"], scrape(study)["ude3_best_violation"]) == (1, 0)
