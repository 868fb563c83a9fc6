"""A small problem that most tests share."""

BRACKET = {
    "variables": [{"name": "width", "low": 0.1, "high": 2.0}, {"name": "depth", "low": 1.0, "high": 9.0}],
    "objective": {"name": "mass"},
    "constraints": [{"name": "stress", "max": 250.0}],
    "budget": 60,
    "seed": 1,
    "algorithm": {"preset": "paper", "population": 8},
}


def bracket(trial):
    width, depth = trial[0], trial[1]
    return {"mass": width * depth, "stress": 6000 / (width * depth**2)}


def result_of(lease):
    """What a worker tells for a trial of an ask's reply."""
    values = bracket(lease["x"])
    return {
        "id": lease["id"],
        "attempt": lease["attempt"],
        "objective": values["mass"],
        "constraints": {"stress": values["stress"]},
    }
