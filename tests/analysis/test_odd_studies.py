"""Every view of seeded studies that mix odd variables, questions and outputs."""

import json
import random

import pytest

VARIABLES = [
    ({"low": -5, "high": 5}, lambda rng: rng.uniform(-5, 5)),
    ({"low": 1e-3, "high": 1e3, "log": True}, lambda rng: 10 ** rng.uniform(-3, 3)),
    ({"low": 1e9, "high": 1e9 + 1}, lambda rng: 1e9 + rng.random()),
    ({"low": 0, "high": 2, "step": 0.5}, lambda rng: rng.randrange(5) / 2),
    ({"low": 2, "high": 2}, lambda _: 2),
    ({"choices": ["a", "b", "c"]}, lambda rng: rng.choice("abc")),
]
GOALS = [
    {"objective": "f"},
    {"objective": {"name": "ratio", "formula": "f / g", "goal": "maximize"}},
    {"objectives": ["f", "h"]},
    {"objectives": ["f", "g", {"name": "h", "worst": 2}]},
]
CONSTRAINTS = [[], [{"name": "g", "equals": 0}], ["log(g) <= 1"], [{"name": "f", "min": -1, "max": 3}]]
OUTPUTS = [
    lambda _, level: level,
    lambda _, level: level**2,
    lambda *_: 0,
    lambda rng, _: rng.gauss(0, 1),
    lambda rng, level: rng.choice([1.7e308, -1.7e308, level]),
    lambda rng, level: rng.choice([None, level, level]),
    lambda _, level: level * 1e-310,
]
VIEWS = ["", "/best", "/design?trial=1&whole=true", "/sample?up=output:spare", "/front", "/slices", "/table"]


@pytest.mark.parametrize("seed", range(30))
def test_no_view_breaks_or_holds_a_number_that_json_lacks(http, name, seed):
    rng, path = random.Random(seed), f"/sessions/{name}"
    kinds = rng.choices(VARIABLES, k=rng.randint(1, 3))
    variables = [{"name": f"v{at}", **fields} for at, (fields, _) in enumerate(kinds)]
    question = rng.choice(GOALS) | {"constraints": rng.choice(CONSTRAINTS), "noisy": rng.random() < 0.3}
    http.post("/sessions", json={"name": name, "variables": variables, "budget": 9, **question}).raise_for_status()
    outputs, results = {output: rng.choice(OUTPUTS) for output in ("f", "g", "h", "spare")}, []
    for _ in range(rng.choice([2, 30])):
        x = [draw(rng) for _, draw in kinds]
        level = sum(ord(each) if isinstance(each, str) else each for each in x) % 3
        results.append({"x": x, "outputs": {output: make(rng, level) for output, make in outputs.items()}})
    http.post(f"{path}/import", json={"results": results}).raise_for_status()
    if rng.random() < 0.4:
        moved = {"choices": ["b", "new"]} if "choices" in variables[0] else {"low": 0.5, "high": 3, "log": True}
        http.patch(f"{path}/definition", json={"variables": [{"name": "v0", **moved}, *variables[1:]]})

    for route in (f"{path}/analysis", f"{path}/progress", *(f"/dashboard{path}{view}" for view in VIEWS)):
        json.loads(http.get(route).raise_for_status().text, parse_constant=pytest.fail)
    assert "nan" not in http.get(f"{path}/report").raise_for_status().text.partition("<body>")[2]
