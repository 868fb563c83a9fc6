"""What a session knows survives an export and an import, and a formula's value never becomes a fact."""

import csv
import json

import pandas as pd
import pytest

from tests.transfer.test_foreign import DATA, STUDY, workbook
from ude3_client import InvalidRequest
from ude3_client._transfer.designs import read_designs

LABELS = ["1", "1.0", "true", "NA", "=x", "'=x", "-1", "007", "#a", 'a,"b"']
RICH = {
    "variables": [{"name": "x", "low": 0, "high": 9, "step": 0.5}, {"name": "kind", "choices": LABELS}],
    "objectives": [{"name": "mass", "formula": "2 * volume"}, "sag"],
    "constraints": ["x <= 8", {"name": "stress", "max": 250}],
    "budget": 5,
}
both_formats = pytest.mark.parametrize("suffix", ["csv", "jsonl"])


def facts(session):
    kept = ("params", "state", "outputs", "objectives", "error", "retracted", "missing", "outside", "feasible")
    return [[getattr(trial, key) for key in kept] for trial in session.trials() if trial.finished_at]


def header(path):
    return next(csv.reader(path.read_text("utf-8-sig").splitlines()))


@pytest.fixture
def rich(client, http, name):
    session = client.create_session(RICH, name=name)
    outputs = {"volume": 1.234, "sag": 2, "stress": 3}
    results = [{"x": [index / 2, label], "outputs": outputs} for index, label in enumerate(LABELS)]
    results += [
        {"x": [8, "1"], "outputs": outputs | {"job": 5, "error": 6, "x": 7, "mass": 8, "=a": None, "missing": 1}},
        {"x": [1, "1"], "outputs": {"volume": 1, "stres": 3}},
        {"x": [2, "1"], "outputs": {"sag": 1}, "error": "no mesh"},
        {"x": [3, "1"], "outputs": outputs, "retracted": "=bad mesh"},
        {"x": [4, "1"], "error": "no mesh", "retracted": "NA"},
    ]
    http.post(f"/sessions/{name}/import", json={"results": results}).raise_for_status()
    return session


@both_formats
def test_the_export_of_a_revised_session_imports_whole(client, name, rich, tmp_path, suffix):
    rich.revise(variables=[{"name": "x", "low": 0, "high": 7, "step": 0.5}, {"name": "kind", "choices": LABELS[:-1]}])
    session = rich
    for count in range(2):  # a copy is at its first revision, and still has results outside
        session.export(file := tmp_path / f"results.{suffix}")
        assert session.import_results(file)["imported"] == 0
        session = client.create_session(rich.status().definition, name=f"{name}-{count}")
        receipt = session.import_results(file)
        assert facts(session) == facts(rich)
    assert receipt.items() >= {"imported": 15, "failed": 1, "retracted": 2, "missing": 1}.items()


@both_formats
def test_formulas_are_exported_but_never_imported(client, name, rich, tmp_path, suffix):
    rich.export(file := tmp_path / f"results.{suffix}")
    if suffix == "csv":
        assert pd.read_csv(file).loc[0, ["mass", "volume", "sag"]].tolist() == [2.468, 1.234, 2]
    else:
        assert json.loads(file.read_text().splitlines()[0])["objectives"] == {"mass": 2.468, "sag": 2}
    other = client.create_session(name=f"{name}-2", variables=RICH["variables"], objective="stress", budget=1)
    other.import_results(file)
    assert other.trials()[0].outputs == {"volume": 1.234, "sag": 2, "stress": 3}


def test_an_edited_formula_column_changes_nothing(rich):
    rich.import_results([{"x": 6, "kind": "NA", "mass": 99, "volume": 1, "sag": 2, "stress": 3}])
    assert (rich.trials()[-1].objective, "mass" in rich.trials()[-1].outputs) == (2, False)


def test_a_session_that_uses_nothing_new_has_the_columns_of_the_release(client, name, tmp_path):
    session = client.create_session(STUDY, name=name)
    session.import_results(DATA / "release.csv")
    session.extend(9)
    session.fail(session.ask(2)[0], "no mesh")
    session.export(tmp_path / "now.csv")
    assert header(tmp_path / "now.csv") == header(DATA / "release.csv")


def test_an_older_table_has_the_value_that_a_new_variable_was(client, name):
    session = client.create_session(STUDY, name=name)
    session.revise(variables=[{"name": "x", "low": 0, "high": 9}, {"name": "y", "low": 0, "high": 9, "was": 3}])
    session.import_results(DATA / "release.csv")
    assert session.status().best.params == {"x": 2, "y": 3}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"x": 1, "kind": "wood"}, "not one of its choices"),
        ({"x": 1, "kind": 1}, "could be '1' or '1.0'"),
        ({"x": 1.2, "kind": "NA"}, "not on its steps"),
    ],
)
def test_a_design_that_the_variables_do_not_allow_is_refused(rich, row, cause):
    with pytest.raises(InvalidRequest, match=cause):
        rich.import_results([row | {"volume": 1, "sag": 2, "stress": 3}])


@pytest.mark.parametrize(
    "content",
    [
        "kind;x;note\nTRUE;0,5;a\n7;12;b\n",
        "x,kind,state,stress\n0.5,true,queued,\n12,007,failed,oops\n",
        '{"x": 0.5, "kind": "true"}\n{"x": 12, "kind": "007"}',
        '{"designs": [{"x": 0.5, "kind": true}, {"params": {"x": 12, "kind": "007"}}]}',
        '[[0.5, "true", 2], [12, "007", 2]]',
        [["x", "kind"], [0.5, True], [12, 7]],
    ],
)
def test_designs_are_read_by_name_with_their_labels_as_text(tmp_path, content):
    variables = [*RICH["variables"], {"name": "fixed", "low": 2, "high": 2}]
    definition = {"variables": variables, "objective": {"name": "stress"}, "constraints": []}
    path = tmp_path / "designs"
    path.write_text(content) if isinstance(content, str) else workbook(path, designs=content)
    assert read_designs(path, definition) == [
        {"x": 0.5, "kind": "true", "fixed": 2},
        {"x": 12, "kind": "007", "fixed": 2},
    ]


@pytest.mark.parametrize("file", ["report.html", "results.xml", "results.xlsx"])
def test_an_export_under_the_name_of_another_format_is_refused(client, name, tmp_path, file):
    session = client.create_session(STUDY, name=name)
    with pytest.raises(InvalidRequest, match="CSV or JSON Lines") as refusal:
        session.export(tmp_path / file)
    assert ("ude3 report" in str(refusal.value), list(tmp_path.iterdir())) == (file == "report.html", [])
    session.export(tmp_path / file, format="csv")
    session.export(tmp_path / "run-0.5")
    assert len(list(tmp_path.iterdir())) == 2


RENAMED = {"renamed": {"g": "stress"}, "constraints": {"stress": {"max": 5}}}
REVISIONS = {
    "a constraint": RENAMED,
    "the objective": {"renamed": {"f": "mass"}, "objective": "mass"},
    "an output in a formula": RENAMED | {"constraints": ["2 * stress <= 5"]},
    "beside a new output": RENAMED | {"constraints": {"stress": {"max": 5}, "heat": {"max": 1}}},
    "in place of a constraint": {"renamed": {"sag": "dip"}, "constraints": {"dip": {"max": 1}}},
}


@pytest.mark.parametrize("revision", REVISIONS)
def test_a_session_knows_its_own_results_after_an_output_is_renamed(client, http, name, tmp_path, revision):
    session = client.create_session(STUDY, name=name)
    told = [
        {"f": 1, "g": 2, "sag": 3},
        {"f": 1, "g": None},
        {"f": None, "g": 2},
        {"f": 1},
        {"f": 1, "g": 2, "stress": 3},
    ]
    results = [{"x": [index], "outputs": outputs} for index, outputs in enumerate(told)]
    http.post(f"/sessions/{name}/import", json={"results": results}).raise_for_status()
    files = [tmp_path / each for each in ("before.csv", "before.jsonl", "after.csv", "after.jsonl")]
    for file in files:
        if file.name == "after.csv":
            session.revise(**REVISIONS[revision])
        session.export(file)
    for file in files[revision == "beside a new output" :]:  # a table needs a column for each output
        assert session.import_results(file)["duplicates"] == len(told), file.name


@pytest.mark.parametrize(
    "record",
    [{"x": 2, "f": 4, "g": 1}, {"x": [2], "outputs": {"f": 4, "g": 1}}, {"x": [2], "f": 4, "constraints": {"g": 1}}],
)
def test_an_output_is_imported_under_its_old_name(client, name, record):
    session = client.create_session(STUDY | RENAMED, name=name)
    session.import_results([record])
    assert session.status().best.constraints == {"stress": 1}
