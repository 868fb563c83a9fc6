"""The server's picks, against a plain filter of the stored results."""

import numpy as np
import pytest

from ude3.insight.inspection.picks import Pick, picked, picked_ids
from ude3.insight.inspection.sample import sample
from ude3.insight.inspection.twins import same_design
from ude3.sessions import facts


def pick(feasible=False, **brushes):
    return Pick(brushes={key.replace("_", ":"): brush for key, brush in brushes.items()}, feasible=feasible)


def test_random_filters_pick_what_a_plain_filter_does_from_every_page_of_results(new_study, monkeypatch):
    monkeypatch.setattr(facts, "PAGE_RESULTS", 70)
    variables = [{"name": "wall", "low": 0, "high": 9}, {"name": "kind", "choices": ["b", "a", "c"]}]
    study = new_study(variables=variables, objective={"name": "mass", "goal": "maximize"})
    rng = np.random.default_rng(0)

    def told():
        outputs = dict(zip(("mass", "stress", "sag"), (rng.integers(1, 10, 3) * [1, 50, 1]).tolist(), strict=True))
        return [outputs, outputs, outputs, "crashed", {"mass": outputs["mass"]}][rng.integers(5)]

    study.add(*[([rng.uniform(0, 9), "abc"[rng.integers(3)]], told()) for _ in range(300)])
    study.retract(*range(1, 300, 7))
    trials = [each for each in study.sessions.trials(study.name) if each["state"] != "retracted"]

    for _ in range(20):
        wall, sag, is_strict = rng.uniform(0, 5), int(rng.integers(1, 10)), bool(rng.integers(2))
        kinds, has_sag = rng.choice([*"abcz"], 2).tolist(), bool(rng.integers(2))
        brushes = {"variable_wall": {"low": wall}, "variable_kind": {"labels": kinds}}
        wanted = pick(is_strict, **brushes, **({"output_sag": {"high": sag}} if has_sag else {}))
        kept = [each for each in trials if each["x"][0] >= wall and each["x"][1] in kinds]
        kept = [each for each in kept if not has_sag or (each["outputs"] or {}).get("sag", 99) <= sag]
        kept = [each for each in kept if each["feasible"] or not is_strict]
        judged = [each for each in kept if each["violation"] is not None]
        leading = [each["id"] for each in sorted(judged, key=lambda each: (each["violation"], -each["objective"]))]

        ids = study.view(picked_ids, wanted, 300).tolist()
        assert (sorted(ids), ids[: len(leading)]) == ([each["id"] for each in kept], leading)
        page = study.view(picked, wanted, 10)
        assert (page["count"], page["results"], page["ids"]) == (len(ids), len(trials), ids[10:20] or ids[:10])


def test_a_result_that_a_worse_one_overrules_shows_its_own_values_and_does_not_count(new_study):
    study = new_study()
    study.add(([1, 5], (1, 100)), ([1, 5], (9, 100)), ([1, 6], (6, 100)))
    for view in study.view(sample), study.view(picked, pick(objective_mass={"low": 0})):
        columns = view["ids"], view["standings"], view["series"]["objective:mass"]["values"]
        assert sorted(zip(*columns, strict=True)) == [(1, "void", 1), (2, "feasible", 9), (3, "feasible", 6)]
    assert study.view(picked, pick(feasible=True))["ids"] == [3, 2]


def test_a_trial_that_failed_for_one_output_is_picked_by_its_others_but_not_by_a_sentinel(new_study):
    study = new_study()
    study.add(([1, 5], (None, 100)), ([1, 6], (1e30, 100)), ([1, 7], (7, 100)))
    assert study.view(picked, pick(constraint_stress={"high": 100}))["ids"] == [3, 1, 2]
    assert study.view(picked, pick(objective_mass={"low": 0}))["ids"] == [3]


def test_with_no_filter_the_table_skips_no_result_unless_the_session_is_long(new_study, monkeypatch):
    study = new_study()
    study.add(*[([1, 1 + step / 1e3], (step + 1, 1)) for step in range(1100)])
    assert study.view(picked, pick())["ids"] == [*range(1, 11)]
    monkeypatch.setattr(facts, "PAGE_RESULTS", 100)
    page = study.view(picked, pick())
    assert (page["ids"][0], page["count"] <= 1000, page["results"]) == (1, True, 1100)


def test_a_design_is_known_by_any_trial_of_it_also_after_a_variable_is_added(new_study):
    study = new_study()
    study.add(([1, 5], "crashed"), ([1, 6], (6, 100)), ([1, 7], "crashed"), ([1, 7], (7, 100)))
    study.retract(2)
    [lease] = study.ask()
    variables = study.sessions.status(study.name)["definition"]["variables"]
    study.revise(variables=[*variables, {"name": "rib", "low": 0, "high": 2, "was": 1}])

    def found(width, depth, rib=1):
        trial = study.view(same_design, {"width": width, "depth": depth, "rib": rib})
        return trial and tuple(trial.values())

    assert [found(1, depth) for depth in (5, 6, 7, 8)] == [(1, "failed"), (2, "retracted"), (4, "done"), None]
    assert (found(*lease["x"]), found(1, 7, 2)) == ((lease["id"], "leased"), None)


@pytest.mark.parametrize("text", ["[", '{"brushes": {"variable:width": {"low": "1"}}}', '{"brushes": {"x": {}}}'])
def test_a_pick_that_makes_no_sense_is_refused(http, client, name, text):
    client.create_session(name=name, variables={"width": (0, 1)}, budget=5)
    for part in ("picked", "export"):
        assert http.get(f"/dashboard/sessions/{name}/{part}", params={"pick": text, "until": 1}).status_code == 422
