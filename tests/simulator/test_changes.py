"""A study whose file, model or session changes."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.simulator.studies import edit, words, write_files
from tests.support import docs
from tests.support.servers import wait_until

PLATE = {
    "plate.toml": """budget = 3
seed = 1
objective = "mass"
variables = [{ name = "t", low = 1, high = 4 }]
constraints = [{ name = "stress", max = 120 }]
starting_points = [[1], [2], [3]]
[simulator]
command = ["./solver.sh"]
templates = ["deck"]
""",
    "deck": "{{t}} 100\n",
    "solver.sh": """#!/bin/sh
cut -d ' ' -f 1 deck >> "$(dirname "$0")/started"
awk '{ print "mass =", $1; print "stress =", $2 / $1; print "frequency =", 15 * $1; print "tip sags by", 9 / $1 }' deck
""",
}


@pytest.fixture
def study(tmp_path):
    return write_files(tmp_path, PLATE)


@pytest.fixture
def shared(study, client, name, monkeypatch):
    """The same study, at the server that the tests share."""
    monkeypatch.setenv("UDE3_URL", client.url)
    study.write_text(f"name = '{name}'\n{study.read_text()}")
    return study


def started(study):
    return words(study.parent / "started")


def test_an_edited_file_is_explained_refused_and_then_accepted_with_revise(command, study):
    assert command("ude3 run plate.toml --json").status["best"]["params"] == {"t": 1}
    edit(study, "max = 120", "max = 60")
    stored = study.with_suffix(".db").read_bytes()
    for options in ("--check", ""):
        refused = command(f"ude3 run plate.toml {options}")
        assert refused.code == 2
        assert "max is 120.0 there and 60.0 here" in refused.err
        assert "The best is then trial 2: mass = 2 (feasible)" in refused.err
        assert "--revise" in refused.err
        if options:
            assert command("ude3 run plate.toml --check --revise").code == 0
            assert study.with_suffix(".db").read_bytes() == stored
    revised = command("ude3 run plate.toml --revise --json")
    assert (revised.status["revision"], revised.status["best"]["params"]) == (2, {"t": 2})
    assert "folder is gone" in revised.err
    assert "files are in" not in revised.err
    assert started(study) == ["1.0", "2.0", "3.0", "1.0"]  # the last is the check's


def test_revise_refuses_a_low_between_the_steps_and_an_older_file_joins_with_a_warning(command, shared, client, name):
    edit(shared, "high = 4 }", "high = 4, step = 0.5 }")
    edit(shared, "starting_points = [[1], [2], [3]]", "")
    assert command("ude3 run plate.toml --budget 3").code == 0
    edit(shared, "low = 1,", "low = 0.9,")
    refused = command("ude3 run plate.toml --revise")
    assert (refused.code, "give a low of 0.5 or 1." in refused.err) == (2, True)

    edit(shared, "low = 0.9,", "low = 1,")
    for high in (0.9, 4):
        client.session(name).revise(variables={"t": {"low": 0.9, "high": high, "step": 0.5}})
    client.session(name).enqueue([{"t": 1.4}])
    joined = command("ude3 run plate.toml")
    assert (joined.code, "plate.toml differs from it" in joined.err, started(shared)[-1]) == (0, True, "1.4")


def test_check_ends_by_warning_of_a_variable_that_reaches_the_simulator_in_no_way(command, shared):
    edit(shared, "starting_points = [[1], [2], [3]]", "")
    edit(shared, "high = 4 }", "high = 4 }, { name = 'depth', low = 1, high = 3 }")
    checked = command("ude3 run plate.toml --check")
    assert checked.code == 0
    assert checked.err.splitlines()[-1].startswith("Warning: no template or argument holds depth")


def test_check_ends_by_warning_of_a_listed_output_that_could_not_be_read(command, shared):
    shared.write_text(shared.read_text() + "\n[simulator.outputs]\nsag = { pattern = 'sag = (.+)' }\n")
    checked = command("ude3 run plate.toml --check")
    assert checked.code == 0
    assert checked.err.splitlines()[-1].startswith("Warning: sag could not be read")


@pytest.mark.parametrize(("deck", "warnings"), [("deck", 0), ('"$(dirname "$0")/deck"', 1)])
def test_a_simulator_that_reads_the_original_deck_is_noticed(command, shared, deck, warnings):
    edit(shared.parent / "solver.sh", "}' deck", f"}}' {deck}")
    edit(shared.parent / "solver.sh", "/ $1", "/ ($1 + 1)")
    edit(shared.parent / "solver.sh", '"mass =", $1', '"mass =", $1 + 0')
    assert command("ude3 run plate.toml --budget 6").err.count("gave exactly the same outputs") == warnings


def test_check_simulates_a_design_that_the_known_constraints_allow(command, shared, client):
    edit(shared, "starting_points = [[1], [2], [3]]", "")
    edit(shared, "max = 120 }", "max = 120 }, 't * t >= 15'")
    assert command("ude3 run plate.toml --check --json").status["params"]["t"] ** 2 >= 15
    assert not [each for each in client.sessions() if each["name"].startswith("check-")]


def test_every_number_stays_with_its_trial_when_the_folder_goes(command, shared, client, name):
    command("ude3 run plate.toml")
    assert [trial.outputs["frequency"] for trial in client.session(name).trials()] == [15, 30, 45]
    assert [folder.name for folder in shared.parent.glob("plate.runs/*/[0-9]*")] == ["1-1"]


def test_an_output_that_a_revision_needs_is_read_from_the_kept_folders(command, shared, client, name):
    shared.write_text(shared.read_text() + "keep = 'all'\n")
    command("ude3 run plate.toml")
    edit(shared, "max = 120 }", "max = 120 }, { name = 'sag', max = 4 }")
    shared.write_text(shared.read_text() + "patterns = { sag = 'sags by (.*)' }\n")
    revised = command("ude3 run plate.toml --revise --json")
    assert revised.status["best"]["params"] == {"t": 3}
    assert [trial.outputs["sag"] for trial in client.session(name).trials()] == [9, 4.5, 3]
    assert "Warning" not in revised.err
    assert len(started(shared)) == 3


@pytest.mark.parametrize(("rule", "is_other"), [("{}", False), ("{ take = 'max' }", True)])
def test_a_further_output_does_not_pass_for_one_that_is_now_read_otherwise(command, shared, rule, is_other):
    command("ude3 run plate.toml")
    edit(shared, "max = 120 }", "max = 120 }, { name = 'frequency', min = 20 }")
    shared.write_text(shared.read_text() + f"outputs = {{ frequency = {rule} }}\n")
    revised = command("ude3 run plate.toml --revise")
    assert (revised.code, "how frequency is read changed after 3 results" in revised.err) == (0, is_other)


def test_trials_that_failed_on_a_wrong_pattern_count_once_it_is_mended(command, shared):
    shared.write_text(shared.read_text() + "patterns = { stress = 'von Mises (.*)' }\n")
    assert command("ude3 run plate.toml").code != 0
    edit(shared, "von Mises", "stress =")
    mended = command("ude3 run plate.toml --json")
    status = mended.status
    assert (status["evaluations"], status["failed"], status["best"]["params"]) == (3, 0, {"t": 1})
    assert "Warning" not in mended.err
    assert len(started(shared)) == 3


def test_mending_a_misspelt_name_costs_no_budget_and_no_simulation(command, shared, client, name):
    edit(shared, '"stress"', '"stres"')
    stopped = command("ude3 run plate.toml --workers 2")
    assert (stopped.code, "did you mean 'stress'?" in stopped.err) == (2, True)
    assert client.session(name).status()["evaluations"] == 0
    edit(shared, '"stres"', '"stress"')
    assert command("ude3 run plate.toml --revise --json").status["evaluations"] == 3
    assert sorted(started(shared)) == ["1.0", "2.0", "3.0"]


def test_a_changed_model_is_named_with_the_command_that_sets_older_results_aside(command, study):
    command("ude3 run plate.toml")
    (study.parent / "deck").write_text("{{t}} 200\n")
    assert "deck changed after 3 results" in command("ude3 run plate.toml --budget 4").err
    edit(study.parent / "solver.sh", '"mass =", $1', '"mass =", $1 + 1000')
    third = command("ude3 run plate.toml --budget 5").err.splitlines()
    assert any("solver.sh" in line and "changed after 4 results" in line for line in third)
    assert third[-2].startswith("Warning: the best result is from an older model")
    assert third[-1].startswith("  ude3 retract plate.toml 1-4 --reason")
    assert command(third[-1]).code == 0
    last = command("ude3 run plate.toml --budget 5 --json")
    assert (last.status["best"]["id"], "Warning" in last.err) == (5, False)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"./solver.sh"]', '"./solver.sh", "--fine"]', "the command"),
        ("templates =", "patterns = { stress = 'frequency =(.*)' }\ntemplates =", "how stress is read"),
        ("templates =", "fail_on = ['diverged']\ntemplates =", "fail_on"),
        ("templates =", "require = ['sags']\ntemplates =", "require"),
        ("templates =", "background = 'end'\ntemplates =", "background"),
        ("templates =", "files = ['started']\ntemplates =", "started"),
    ],
)
def test_settings_and_copied_files_are_part_of_the_model(command, shared, old, new, named):
    command("ude3 run plate.toml")
    edit(shared, old, new)
    assert f"Warning: {named} changed after 3 results" in command("ude3 run plate.toml --check").err


def test_a_script_that_is_edited_during_a_run_is_noticed(command, shared, client, name):
    write_files(shared.parent, {"next": PLATE["solver.sh"] + "echo edited = 1\n"})
    with (shared.parent / "solver.sh").open("a") as script:
        script.write('mv "$(dirname "$0")/next" "$0"\n')
    assert "solver.sh changed during the run. From trial 2 on" in command("ude3 run plate.toml").err
    first, second, third = (trial.info["model"] for trial in client.session(name).trials())
    assert first != second == third


def coarse(study):
    edit(study, "budget = 3", "budget = 16")
    edit(study, "low = 1, high = 4", "low = 1, high = 2")
    edit(study, "max = 120", "max = 68")
    edit(study, "starting_points = [[1], [2], [3]]", "")
    (study.parent / "deck").write_text("{{t:.1f}} 100\n")


def test_a_rounding_format_makes_a_grid_on_which_no_budget_is_wasted(command, shared):
    coarse(shared)
    status = command("ude3 run plate.toml --workers 3 --json").status
    assert status["best"]["params"] == {"t": 1.5}
    assert len(started(shared)) == len(set(started(shared))) == status["evaluations"] <= 11
    assert command("ude3 run plate.toml --json").status["revision"] == 1


def test_a_session_that_knows_no_grid_resumes_and_still_runs_no_deck_twice(command, shared, client, name):
    coarse(shared)
    session = client.create_session(
        name=name, budget=8, seed=1, objective="mass", variables={"t": [1, 2]}, constraints={"stress": {"max": 68}}
    )
    command("ude3 run plate.toml --budget 8 --workers 3")
    status = command("ude3 run plate.toml --workers 3 --json").status
    assert (status["revision"], status["evaluations"]) == (1, 16)
    assert len(started(shared)) == len(set(started(shared)))
    assert {str(trial["t"]) for trial in session.trials()} == set(started(shared))
    assert all(trial.outputs["mass"] == trial["t"] for trial in session.trials())

    best = status["best"]["params"]
    session.retract([trial for trial in session.trials() if trial.params == best], "bad node")
    session.enqueue([best])
    command("ude3 run plate.toml")
    assert started(shared).count(str(best["t"])) == 2


def during_the_second_trial(command, study, act):
    """Runs the study, and holds its second simulation until `act` has returned."""
    with (study.parent / "solver.sh").open("a") as script:
        script.write('cd "$(dirname "$0")"; until [ $(wc -l < started) != 2 ] || [ -e go ]; do sleep 0.02; done\n')

    def meanwhile():
        try:
            wait_until(lambda: len(started(study)) == 2)
            act()
        finally:
            (study.parent / "go").touch()

    with ThreadPoolExecutor(1) as thread:
        acted = thread.submit(meanwhile)
        ended = command("ude3 run plate.toml --budget 5 --json")
    acted.result()
    return ended


def test_a_run_goes_on_through_a_revision_that_its_templates_express(command, shared, client, name):
    changes = {"variables": {"t": [1, 9]}, "constraints": {"frequency": {"min": 40}}}
    ended = during_the_second_trial(command, shared, lambda: client.session(name).revise(**changes))
    assert (ended.status["evaluations"], ended.status["failed"]) == (5, 0)
    assert ended.status["best"]["outputs"]["frequency"] >= 40
    again = command("ude3 run plate.toml")
    assert (again.code, "the session's definition holds" in again.err) == (0, True)


def test_a_run_stops_at_a_revision_that_its_templates_do_not_express(command, shared, client, name):
    variables = {"t": [1, 4], "ribs": {"low": 0, "high": 3, "was": 0}}
    ended = during_the_second_trial(
        command, shared, lambda: client.session(name).revise(variables=variables, starting_points=[])
    )
    assert (ended.code, "the study file has no variable ribs" in ended.err) == (2, True)
    status = client.session(name).status()
    assert (status["evaluations"], status["failed"], status["leased"], len(started(shared))) == (2, 0, 0, 2)
    assert command("ude3 run plate.toml").code == 2


def test_another_command_works_on_the_study_beside_its_run(command, study):
    (study.parent / "designs.csv").write_text("t\n3.75\n")
    enqueue = [sys.executable, "-m", "ude3", "enqueue", "plate.toml", "designs.csv"]
    ended = during_the_second_trial(command, study, lambda: docs.run(enqueue, study.parent))
    assert ended.status["evaluations"] == 5
    assert "3.75" in started(study)


def test_a_run_ends_with_the_front_and_keeps_its_folders(command, shared):
    edit(shared, 'objective = "mass"', 'objectives = ["mass", "stress"]')
    edit(shared, "max = 120", "max = 60")
    lines = command("ude3 run plate.toml").out.splitlines()
    table = lines[lines.index("The front has 2 designs:") + 1 :][:3]
    assert [" ".join(row.split()) for row in table] == ["Trial mass stress t", "2 2 50 2", "3 3 33.3333 3"]
    assert sorted(folder.name for folder in shared.parent.glob("plate.runs/*/[0-9]*")) == ["2-1", "3-1"]
