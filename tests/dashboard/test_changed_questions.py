"""The views under revisions, retractions, choices, formulas, noise, batch jobs and several objectives."""

import json

import moocore
import numpy as np
import pytest
from pydantic_core import to_json
from pytest import approx

from ude3.insight.estimates import figures
from ude3.insight.front import front, hypervolume
from ude3.insight.inspection.design import best_design, design
from ude3.insight.inspection.failures import failures
from ude3.insight.inspection.overview import listing, overview
from ude3.insight.inspection.sample import front_sample, sample
from ude3.insight.inspection.table import table
from ude3.insight.inspection.what_if import what_if
from ude3.insight.progress import progress
from ude3.sessions.errors import Invalid
from ude3.sessions.requests import Heartbeat

MATERIALS = {"10": {"density": 8}, "2": {"density": 3}}
TWO = {"objective": None, "objectives": ["mass", {"name": "stiffness", "goal": "maximize"}], "constraints": []}


def rows(part):
    return {row["name"]: row for row in part["rows"]}


def as_json(view):
    return json.loads(to_json(view), parse_constant=pytest.fail)


def test_a_retracted_result_counts_for_no_chart_and_keeps_its_values(new_study):
    study = new_study()
    study.tell((5, 100), (1, 100), "crashed", "diverged", (4, 300))
    before = study.view(overview)["versions"]
    study.retract(2, 3)

    assert all(before[key] != version for key, version in study.view(overview)["versions"].items())
    assert study.view(sample)["ids"] == [1, 4, 5]
    assert [step["trial_id"] for step in study.view(progress, 200)["best"]] == [1]
    assert [group["reason"] for group in study.view(failures)["groups"]] == ["diverged"]
    for kind, ids in {"failed": [4], "retracted": [3, 2]}.items():
        assert [trial["id"] for trial in study.view(table, kind, None)["trials"]] == ids
    assert rows(study.view(design, 2, True)["constraints"])["stress"]["value"] == 100


def test_a_result_that_a_revision_leaves_outside_or_incomplete_is_never_shown_as_feasible(new_study):
    variables = [{"name": "width", "low": -2, "high": 2}, {"name": "kind", "choices": ["a", "b", "c"]}]
    study = new_study(variables=variables)
    whole = {"mass": 1, "stress": 100, "sag": 1}
    study.add(([-1, "b"], whole), ([1, "a"], whole), ([1, "b"], {"mass": 1, "stress": 100}), ([1, "c"], whole))
    narrower = [{"name": "width", "low": 0.1, "high": 2, "log": True}, {"name": "kind", "choices": ["c", "b"]}]
    study.revise(variables=narrower, constraints={"stress": {"max": 250}, "sag": {"max": 2}})

    drawn = as_json(study.view(sample))
    assert drawn["standings"] == ["outside", "outside", "incomplete", "feasible"]
    assert (drawn["usable"], drawn["feasible"], drawn["best"]) == (1, 1, 4)
    assert drawn["series"]["variable:kind"]["values"] == [1, None, 1, 0]
    negative, dropped, lacking, best = (as_json(study.view(design, trial_id, True)) for trial_id in (1, 2, 3, 4))
    assert [rows(negative["variables"])["width"][key] for key in ("standing", "position")] == ["outside", None]
    assert [rows(dropped["variables"])["kind"][key] for key in ("standing", "value")] == ["outside", "a"]
    assert [rows(lacking["constraints"])["sag"][key] for key in ("standing", "value")] == ["unknown", None]
    assert rows(best["variables"])["kind"]["standing"] == "free", "a choice has no bounds"


def test_any_output_can_be_drawn_though_nothing_needs_it(new_study):
    variables = [{"name": "sag", "low": 0, "high": 1}, {"name": "material", "choices": MATERIALS}]
    objective = {"name": "mass", "formula": "volume * material.density"}
    study = new_study(variables=variables, objective=objective, constraints=[])
    study.add(([0.5, "2"], {"volume": 2}), ([0.25, "10"], {"volume": 1, "sag": 7}), ([1, "2"], "crashed"))

    drawn = study.view(sample, "all", 0, ["output:sag", "output:volume"])
    assert {key: each["values"] for key, each in drawn["series"].items()} == {
        "variable:sag": [0.5, 0.25, 1],
        "variable:material": [1, 0, 1],
        "output:volume": [2, 1, None],
        "output:sag": [None, 7, None],
        "objective:mass": [6, 8, None],
    }
    assert study.view(design, 2, True)["outputs"] == [{"name": "volume", "value": 1}, {"name": "sag", "value": 7}]


def test_the_variable_along_which_trials_fail_comes_first(new_study):
    study = new_study(variables={"idle": [0, 8], "wall": [0, 8]})
    grid = [[idle + 0.5, wall + 0.5] for idle in range(8) for wall in range(7)]
    study.add(*[(x, "crashed" if x[1] < 2 else (1, 1)) for x in grid])
    wall, idle = study.view(sample)["failing"]
    assert (wall["name"], wall["tried"], wall["failed"]) == ("wall", [8] * 7 + [0], [8, 8] + [0] * 6)
    assert idle["failed"] == [2] * 8


def test_under_noise_a_formula_is_applied_to_the_estimates(new_study):
    study = new_study(objective={"name": "cost", "formula": "3 * mass + width"}, noisy=True)
    rng = np.random.default_rng(0)
    study.add(*[([1, 5], {"mass": rng.normal(5, 0.2), "stress": rng.normal(200, 5)}) for _ in range(30)])
    best = study.sessions.status(study.name)["best"]
    mass, stress = best["estimate"]["outputs"]["mass"], best["estimate"]["outputs"]["stress"]

    expected = approx({"value": 3 * mass["mean"] + 1, "error": 3 * mass["error"]})
    assert study.view(overview)["best"]["objectives"] == [expected]
    assert listing(study.sessions, "")["sessions"][0]["best"]["objectives"] == [expected]
    assert rows(study.view(best_design, False)["constraints"])["stress"]["value"] == stress["mean"]
    del best["estimate"]
    assert study.view(lambda session: figures(session.problem, best))[0]["cost"] == (best["objective"], None)


def test_queued_batch_jobs_are_told_from_running_ones(new_study):
    study = new_study()
    first, second, _ = study.ask(3, "login")
    before = study.view(overview)["versions"]["trials"]
    jobs = [{"id": '"state": "queued"', "state": "running"}, {"id": "8801", "state": "queued"}]
    held = [{"id": lease["id"], "job": job} for lease, job in zip((first, second), jobs, strict=True)]
    study.sessions.heartbeat(study.name, Heartbeat(trials=held))

    shown = study.view(overview)
    assert (shown["leased"], shown["queued_jobs"]) == (3, 1) and shown["versions"]["trials"] != before
    [worker] = shown["activity"]["workers"]
    assert [span[3:] for span in worker["spans"]] == [("leased", jobs[0]["id"]), ("queued", "8801"), ("leased", None)]


def test_what_if_changes_nothing_and_keeps_a_constraints_name_true(new_study):
    study = new_study(constraints=["stress <= 250"])
    study.add(([1, 2], {"mass": 5, "stress": 240}), ([1, 3], {"mass": 4, "stress": 260}))
    answer = what_if(study.sessions, study.name, "stress <= 250", "max", 270.0)
    assert (answer["best"]["id"], study.view(overview)["best"]["id"]) == (2, 1)
    assert json.loads(answer["body"]) == {"constraints": [{"name": "stress <= 270", "formula": "stress", "max": 270}]}
    assert what_if(study.sessions, study.name, "depth", "low", 2.5)["outside"] == 1
    with pytest.raises(Invalid, match="no such limit"):
        what_if(study.sessions, study.name, "depth", "max", 1)


@pytest.mark.parametrize("units", [[1] * 6, [1, 1, 1, 1, 10, 100], [1e-3, 1, 1, 1, 1e3, 1e6]])
def test_the_estimate_of_a_large_fronts_hypervolume_holds_in_any_units(units):
    directions = abs(np.random.default_rng(0).normal(size=(201, 6)))
    members = (5 + directions / np.linalg.norm(directions, axis=1, keepdims=True)) * units
    corner = 6.1 * np.array(units)
    assert hypervolume(members, corner) == approx(moocore.hypervolume(members, ref=corner), rel=0.01)


def test_the_hypervolume_over_time_is_against_one_reference_and_ends_at_the_fronts(new_study):
    study = new_study(**TWO)
    points = np.random.default_rng(0).random((40, 2))
    for batch in np.split(points, 5):
        study.tell(*[{"mass": mass, "stiffness": stiffness} for mass, stiffness in batch.tolist()])
    study.retract(int(points[:, 0].argmin()) + 1)
    points[points[:, 0].argmin()] = 9, -9

    history, now = study.view(progress, 200)["front"], study.view(front, 0, 100)
    assert (history["reference"], history["volumes"][-1]["hypervolume"]) == (now["reference"], now["hypervolume"])
    assert len(history["volumes"]) > 3
    corner = [*now["reference"].values()]
    for step in history["volumes"]:
        volume = moocore.hypervolume(points[: step["evaluations"]], corner, maximise=[False, True])
        assert step["hypervolume"] == approx(volume)


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_a_long_front_is_thinned_and_keeps_its_ends(new_study):
    study = new_study(**TWO)
    order = np.random.default_rng(0).permutation(10_000).tolist()
    study.add(*[([1, 1 + step / 1e4], {"mass": step, "stiffness": step}) for step in order])
    drawn = study.view(front_sample)
    masses = drawn["series"]["objective:mass"]["values"]
    assert drawn["front"] == {"size": 10_000, "drawn": len(masses)} and len(masses) < 1600
    assert (min(masses), max(masses), np.diff(sorted(masses)).max() <= 21) == (0, 9999, True)
    assert drawn["best"] in drawn["ids"]
