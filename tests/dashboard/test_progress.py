from tests.support.problems import BRACKET, result_of
from ude3.insight.progress import progress


def test_best_so_far_prefers_feasible_and_shows_values_as_told(new_study):
    study = new_study(objective={"goal": "maximize"})
    for output in ["crashed", (10, 300), (-5, 100), (99, 251), (-4, 250)]:
        study.tell(output)
    assert study.view(progress, 200)["best"] == [
        {"trial_id": 2, "evaluations": 2, "objective": 10, "violation": 50, "feasible": False},
        {"trial_id": 3, "evaluations": 3, "objective": -5, "violation": 0, "feasible": True},
        {"trial_id": 5, "evaluations": 5, "objective": -4, "violation": 0, "feasible": True},
    ]


def test_thinning_keeps_both_ends_and_the_turn_to_feasible(new_study):
    study = new_study(algorithm={"preset": "paper", "population": 4})
    for step in range(1, 81):
        study.tell((-step, 250 + 37 - step))
    thinned = study.view(progress, 10)

    assert thinned["improvements"] == 80
    assert len(thinned["best"]) <= 10
    assert {1, 36, 37, 79, 80} <= {point["evaluations"] for point in thinned["best"]}
    numbers = [entry["generation"] for entry in thinned["search"]]
    assert thinned["generations"] > len(numbers) == 10
    assert (numbers[0], numbers[-1]) == (1, thinned["generations"])


def test_route_reports_the_search_and_refuses_too_many_points(http, name):
    http.post("/sessions", json=BRACKET | {"name": name})
    assert http.get(f"/sessions/{name}/progress").json()["best"] == []
    leases = http.post(f"/sessions/{name}/ask", json={"count": 8}).json()["trials"]
    http.post(f"/sessions/{name}/tell", json={"results": [result_of(lease) for lease in leases], "ask": {}})

    reply = http.get(f"/sessions/{name}/progress").json()
    assert reply["best"][-1]["trial_id"] == http.get(f"/sessions/{name}").json()["best"]["id"]
    assert {"epsilon", "strategy_odds", "scale", "crossover_rate", "stagnant"} <= set(
        reply["search"][-1]["diagnostics"]
    )
    assert http.get(f"/sessions/{name}/progress?points=2001").status_code == 422
    assert http.get("/sessions/no-such-session/progress").status_code == 404
