"""A result's version of the model is the same wherever it ran, and another only if an output could differ."""

import json
import shutil
from pathlib import Path

import pytest

from tests.simulator.studies import edit, simulate, simulator_of, trial, words, write_files
from ude3_client import Result
from ude3_client._simulator.sites.supervisor import REQUEST

FILES = {
    "plate.toml": """budget = 2
seed = 1
objective = "f"
starting_points = [[2.0, "a"], [3.0, "b"]]
[variables]
t = { values = [2.0, 3.0, 4.0, 5.0] }
metal = { choices = { a = { e = 1.5 }, b = { e = 2.5 } } }
[simulator]
command = ["sh", "solver.sh"]
templates = ["deck"]
files = ["case"]
keep = "all"
outputs = { g = { file = "case/out" } }
""",
    "deck": "{{t:8}}{{metal.e:8}}\n",
    "case/mesh": "fine",
    "solver.sh": """awk '{ print "f =", $1; print "extra = 2\\nsags by 3"; if ($1 == 3) print "contact = 1" }' deck
printf 'g = 1\\nh = 2\\n' > case/out
""",
}
FIRST_RELEASED, SECOND_RELEASED = "76c9b1e50d", "2526a97a00"  # as recorded when a version still covered further outputs


@pytest.fixture
def study(tmp_path, client, name, monkeypatch):
    monkeypatch.setenv("UDE3_URL", client.url)
    return write_files(tmp_path / "here", FILES | {"plate.toml": f"name = '{name}'\n{FILES['plate.toml']}"})


def copied(study, name="there"):
    folder = shutil.copytree(study.parent, study.parent.with_name(name), ignore=shutil.ignore_patterns("*.runs"))
    return folder / study.name


def versions(session):
    return [each.info["model"] for each in session.trials(state="done")]


def version_of(study):
    simulator = simulator_of(study)
    return simulator.model().with_settings(simulator.reading_rules()).version


def test_one_version_lasts_through_other_folders_and_new_questions_until_a_rule_changes(command, study, client, name):
    assert "Warning" not in command(f"ude3 run {study}").err
    edit(study, "seed = 1", "seed = 1\nconstraints = { extra = { max = 9 }, sag = { max = 9 } }")
    edit(study, "b = { e = 2.5 }", "b = { e = 2.5 }, c = { e = 3.5 }")
    edit(study, "keep =", "patterns = { sag = 'sags by (.*)' }\nkeep =")
    for each, budget in ((copied(study), 3), (study, 4)):
        ended = command(f"ude3 run {each} --revise --budget {budget}")
        assert (ended.code, "Warning" in ended.err, "retract" in ended.err) == (0, False, False), ended.err
    first, *others = versions(client.session(name))
    assert others == [first] * 3

    edit(study, "sags by (.*)", "extra = (.*)")
    assert "changed after 4 results" in command(f"ude3 run {study} --budget 5").err
    assert versions(client.session(name))[-1] != first


def test_another_folder_with_another_mesh_is_told_so(command, study, client, name):
    command(f"ude3 run {study}")
    other = copied(study)
    (other.parent / "case/mesh").write_text("coarse")
    assert "the model changed after 2 results" in command(f"ude3 run {other} --budget 3").err
    assert len(set(versions(client.session(name)))) == 2


def test_results_of_the_released_version_are_of_the_same_model(command, study, client, name):
    command(f"ude3 create {study}")
    session, outputs = client.session(name), {"f": 2, "g": 1, "extra": 2, "h": 2}
    first, second = session.ask(2)
    session.tell_many(
        [
            Result(first, outputs=outputs, info={"model": FIRST_RELEASED}),
            Result(second, outputs=outputs | {"contact": 1}, info={"model": SECOND_RELEASED}),
        ]
    )
    said = command(f"ude3 run {study} --budget 3").err
    assert "Warning" not in said
    assert "{{t:8}} was written as 2, and not as 2.0" in said
    assert f"retract {name} 1-2 --rerun" in said
    assert versions(session) == [FIRST_RELEASED, SECOND_RELEASED, FIRST_RELEASED]


@pytest.mark.parametrize(("ending", "asked", "runs"), [("", 2, 1), ("", 3, 2), ("exit 1", 2, 2)])
def test_a_simulation_that_was_given_a_real_without_its_point_is_used_unless_it_failed(tmp_path, ending, asked, runs):
    study = write_files(tmp_path, FILES | {"solver.sh": f"echo 1 >> {tmp_path}/started; echo f = 1; {ending}"})
    folder = Path(simulate(study, trial(t=2, metal="a")).info["folder"])
    request = json.loads((folder / REQUEST).read_text())
    del request["reals"]
    (folder / REQUEST).write_text(json.dumps(request | {"fingerprint": "other", "params": {"t": 2, "metal": "a"}}))
    (folder / REQUEST).with_name("verdict.json").unlink()
    simulate(study, trial(t=asked, metal="a"))
    assert len(words(tmp_path / "started")) == runs


@pytest.mark.parametrize("litter", ["out", "Thumbs.db", "._mesh", ".svn/entries", "#mesh#", ".nfs00a1", "mesh~"])
def test_litter_and_old_outputs_in_a_copied_folder_are_no_part_of_the_model(tmp_path, litter):
    study = write_files(tmp_path, FILES)
    before = version_of(study)
    write_files(tmp_path / "case", {litter: "1"})
    assert version_of(study) == before


def test_the_place_of_a_study_is_no_part_of_its_model(tmp_path):
    studies = [write_files(tmp_path / name, FILES) for name in ("here", "there")]
    for study in studies:
        edit(study, '"solver.sh"', f'"{study.parent}/solver.sh", "{study.parent}/case/mesh"')
    assert version_of(studies[0]) == version_of(studies[1])


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("study/plate.toml", "[2.0, 3.0, 4.0, 5.0]", "[2, 3, 4, 5]"),
        ("study/plate.toml", "e = 1.5", "e = 1.6"),
        ("study/plate.toml", "'coarse'", "'fine'"),
        ("tools/loads/__init__.py", "1", "2"),
        ("tools/loads/wind/__init__.py", "1", "2"),
    ],
)
def test_what_can_change_an_output_changes_the_version(tmp_path, file, old, new):
    study = write_files(tmp_path / "study", FILES)
    tools = {"sim.py": "import loads", "loads/__init__.py": "K = 1", "loads/wind/__init__.py": "V = 1"}
    write_files(tmp_path / "tools", tools)
    edit(study, '"solver.sh"]', "'../tools/sim.py']\nprotocol = 'dakota'\ndakota = { components = ['coarse'] }")
    before = version_of(study)
    edit(tmp_path / file, old, new)
    assert version_of(study) != before
