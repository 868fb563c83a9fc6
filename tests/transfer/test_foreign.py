"""Other programs' tables, and workbooks. See data/README.md."""

import datetime
import sys
from contextlib import suppress
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from ude3_client import InvalidRequest
from ude3_client._transfer.designs import read_designs

DATA = Path(__file__).parent / "data"
STUDY = {"variables": {"x": [0, 9]}, "objective": "f", "constraints": {"g": {"max": 0}}, "budget": 5}


@pytest.fixture
def create(client, name):
    def create(**changes):
        return client.create_session({key: each for key, each in (STUDY | changes).items() if each}, name=name)

    return create


def results(session):
    return [(trial.x[0], trial.state, trial.objective) for trial in session.trials()]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("file", "counts", "reason", "further"),
    [
        ("optuna.csv", {"stopped": 1, "open": 2}, "no reason", {"sag": 0.2}),
        ("optuna.xlsx", {"stopped": 1, "open": 2}, "no reason", {"sag": 0.2}),
        ("optuna-multi-index.csv", {"stopped": 1, "open": 2}, "no reason", {"sag": 0.2}),
        ("ax.csv", {"stopped": 2, "open": 1}, "mesh failed", {"sag": 0.2}),
        ("ax-exp-to-df.csv", {"stopped": 2, "open": 1}, "mesh failed", {"sag": 0.2}),
        ("xopt.csv", {}, "RuntimeError: mesh failed", {"sag": 0.2}),
        ("dakota.dat", {}, "not a finite number", {}),
        ("dakota-unnamed.dat", {}, "not a finite number", {}),
        ("release.csv", {}, "mesh failed", {}),
        ("release.jsonl", {}, "mesh failed", {}),
    ],
)
def test_a_table_imports_as_it_was_saved(create, file, counts, reason, further):
    session = create()
    receipt = session.import_results(DATA / file)
    assert receipt.items() >= {"imported": 3, "failed": 1, **counts}.items()
    assert results(session) == [(2, "done", 4), (4, "failed", None), (5, "done", 25)]
    assert session.status().best.outputs == {"f": 4, "g": -4, **further}
    assert reason in session.trials()[1].error
    assert session.import_results(DATA / file)["duplicates"] == 3


@pytest.mark.parametrize("file", ["optuna.csv", "ax.csv", "xopt.csv"])
def test_a_dataframe_imports_as_its_file_does(create, file):
    session = create()
    session.import_results(pd.read_csv(DATA / file))
    assert results(session) == [(2, "done", 4), (4, "failed", None), (5, "done", 25)]
    assert session.status().best.outputs == {"f": 4, "g": -4, "sag": 0.2}


@pytest.mark.parametrize(("file", "read_as"), [("two", {"values_0": "f", "values_1": "cost"}), ("two-named", None)])
def test_several_objectives_and_choices_come_from_optuna(create, file, read_as):
    variables = [{"name": "x", "low": 0, "high": 9}, {"name": "metal", "choices": ["alloy", "steel"]}]
    session = create(variables=variables, objective=None, objectives=["f", "cost"])
    assert session.import_results(DATA / f"optuna-{file}.csv").get("read_as") == read_as
    assert (session.trials()[0].x, session.trials()[0].objectives) == ([2, "steel"], {"f": 4, "cost": 7})


@pytest.mark.parametrize(
    ("file", "changes", "cause"),
    [
        ("optuna-two.csv", {}, "no column 'f'"),
        ("optuna-named.csv", {"objective": "mass"}, "no column 'mass'"),
        ("optuna.csv", {"constraints": {"g": {"max": 250}}}, "'system_attrs_constraints:g' .* less its limit"),
        ("dakota-unnamed.dat", {"constraints": {"g": {"max": 250}}}, "'nln_ineq_con_1' .* less its limit"),
    ],
)
def test_a_column_that_may_mean_something_else_is_not_guessed(create, file, changes, cause):
    with pytest.raises(InvalidRequest, match=cause):
        create(**changes).import_results(DATA / file)


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("x,f,g,state\n2,4,-4,COMPLETE\n3,0.01,0,PRUNED\n", {"stopped": 1}),
        ("x,f,g,Status\n2,4,-4,ok\n3,0.01,0,early stopped\n3,0,0,TrialStatus.RUNNING\n", {"stopped": 1, "open": 1}),
        (
            'number,value,params_x,system_attrs_constraints,state\n0,4,2,"(-4.0,)",COMPLETE\n1,,,,FAIL\n',
            {"stopped": 1},
        ),
        ("number,value,params_x,user_attrs_f,user_attrs_g,state\n0,1004,2,4,-4,COMPLETE\n", {}),
        ("Trial Index,TRIAL_STATUS,x,f,g\n0,COMPLETED,2,4,-4\n1,EARLY_STOPPED,3,0.01,0\n", {"stopped": 1}),
        ("%eval_id interface x f g\n1 NO_ID 2 4 -4\n2 APPROX_INTERFACE_1 3 0.01 0\n", {"predicted": 1}),
        ("%      x      f      g \n  2  4  -4\n%      x      f      g \n", {}),
        ("%   cdv_1  obj_fn  nln_ineq_con_1\n 2 4 -4\n", {}),
        ("%cdv_1  obj_fn  nln_ineq_con_1\n2 4 -4\n", {}),
        ("NUMBER,VALUE,PARAMS,USER_ATTRS,STATE\n,,x,g,\n0,4,2,-4,COMPLETE\n", {}),
        ("% Model: beam\n% x f g\n2 4 -4\n% the end\n", {}),
        ("arm_name,trial_status,x,f,g\nbaseline,COMPLETED,2,4,-4\n", {}),
    ],
)
def test_only_finished_simulations_become_results(create, tmp_path, text, counts):
    (tmp_path / "table").write_text(text)
    session = create()
    assert session.import_results(tmp_path / "table").items() >= counts.items()
    assert [trial.outputs for trial in session.trials()] == [{"f": 4, "g": -4}]


@pytest.mark.parametrize("mark", "#%")
def test_a_second_header_in_another_order_is_no_comment(create, tmp_path, mark):
    (tmp_path / "table").write_text(f"{mark} x f g\n2 4 -4\n{mark} f x g\n9 3 -3\n")
    with pytest.raises(InvalidRequest, match="row 3: it names the columns in another order"):
        create().import_results(tmp_path / "table")


def test_an_optuna_trial_that_set_no_constraint_is_never_the_best(create, tmp_path):
    text = 'number,value,params_x,system_attrs_constraints,state\n0,4,2,"(-4.0,)",COMPLETE\n1,1,1,,COMPLETE\n'
    (tmp_path / "table").write_text(text)
    session = create()
    assert session.import_results(tmp_path / "table")["missing"] == 1
    assert session.status().best.objective == 4


@pytest.mark.parametrize(
    "rows",
    [
        [["baseline", "0%", "0%"], ["1_0", "-12.5%", "40%"]],
        [["mine", "0%", "0%"]],
        [["1_0", -0.125, 0.4], ["baseline", 0, 0]],  # as a spreadsheet leaves them
    ],
)
def test_metrics_that_ax_wrote_relative_to_a_baseline_are_refused(create, tmp_path, rows):
    table = pd.DataFrame(rows, columns=["arm_name", "f", "g"]).assign(x=1, trial_status="COMPLETED")
    table.to_csv(tmp_path / "ax.csv")
    table.to_excel(tmp_path / "ax.xlsx")
    session = create()
    for source in (table, tmp_path / "ax.csv", tmp_path / "ax.xlsx"):
        with pytest.raises(InvalidRequest, match=r"relative to a baseline; save .*to_df\(\)"):
            session.import_results(source)


def test_the_advice_on_per_cent_warns_of_a_baseline(create):
    with pytest.raises(InvalidRequest, match="change from a baseline, give the value itself"):
        create().import_results([{"x": 1, "f": "-12.5 %", "g": 0}])


@pytest.mark.parametrize(
    ("units", "shown"),
    [
        ("mm,kg,-", {"x": "mm", "f": "kg"}),
        ("[-],[1/s],(N m)", {"f": "[1/s]", "g": "(N m)"}),
        ("°C,,%", {"x": "°C", "g": "%"}),
        ("[1],m^2,\u2013", {"f": "m^2"}),
        ("-,-,-", None),
    ],
)
def test_a_row_of_units_is_passed_over_and_shown(create, tmp_path, units, shown):
    (tmp_path / "table").write_text(f"x,f,g,sag\n{units},mm\n2,4,-4,0.2\n" * 2, encoding="utf-8")
    session = create()
    assert session.import_results(tmp_path / "table").get("units") == shown
    assert [trial.outputs for trial in session.trials()] == [{"f": 4, "g": -4, "sag": 0.2}] * 2


@pytest.mark.parametrize(
    "rows",
    [
        "2,-,-,",
        "2 mm,4 kg,-,",
        "mm,10^3 kg,-,",
        "NaN,NaN,NaN,",
        "-,-,-,failed",
        "2,4,-4,\nmm,kg,-,",
        "mm,kg,-,\n2,4,-4,\nx,f,g,state\nmm,g,-,",
    ],
)
def test_a_row_that_may_be_more_than_units_is_refused(create, tmp_path, rows):
    (tmp_path / "table").write_text(f"x,f,g,state\n{rows}\n5,25,-1,\n")
    with pytest.raises(InvalidRequest, match=r"row \d: "):
        create().import_results(tmp_path / "table")


@pytest.mark.parametrize(("variable", "cell"), [({"choices": ["-", "a"]}, "-"), ({"low": 0, "high": 1}, "O.5")])
def test_a_first_design_is_never_lost_as_a_row_of_units(tmp_path, create, variable, cell):
    (tmp_path / "table").write_text(f"x\n{cell}\n")
    definition = create(variables={"x": variable}).status().definition
    with suppress(InvalidRequest):
        assert read_designs(tmp_path / "table", definition) == [{"x": cell}]


@pytest.mark.parametrize(
    ("record", "outputs"),
    [
        ({"params": {"x": 2}, "f": 4, "g": -4, "datetime": {"elapsed": 1}}, {"f": 4, "g": -4}),
        ({"x": [2], "F": 4, "constraints": {"g": -4}, "sag": 1, "job": 7}, {"f": 4, "g": -4, "sag": 1}),
        ({"x": {"x": 2}, "f": 4, "outputs": {"f": 4, "g": -4}}, {"f": 4, "g": -4}),
    ],
)
def test_outputs_may_stand_beside_a_design(create, record, outputs):
    session = create()
    session.import_results([record, record | {"status": "pruned"}])
    assert [trial.outputs for trial in session.trials()] == [outputs]


def test_a_number_beside_a_design_is_an_output_even_if_it_is_called_error(create):
    session = create(objective="error", constraints=None)
    session.import_results([{"params": {"x": 2}, "error": 0.3}, {"params": {"x": 4}, "error": "no mesh"}])
    assert results(session) == [(2, "done", 0.3), (4, "failed", None)]


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ({"params": {"x": 2}, "f": 5, "outputs": {"f": 4, "g": -4}}, "f has two different values"),
        ({"params": {"x": 2}, "metrics": {"f": 4, "g": -4}}, "f stands inside 'metrics'.* under \"outputs\""),
        ({"config": {"x": 2}, "f": 4, "g": -4}, "x stands inside 'config'.* under \"params\""),
    ],
)
def test_a_value_in_the_wrong_place_is_not_called_missing(create, record, cause):
    with pytest.raises(InvalidRequest, match=cause):
        create().import_results([record])


@pytest.mark.parametrize("state", ["invalid", "bad mesh", "FALSE", "1", "-1.0", "FAILED (timeout)", "see log.ok"])
def test_a_state_that_may_mark_a_failure_is_refused(create, tmp_path, state):
    (tmp_path / "table").write_text(f"x,f,g,status\n2,4,-4,ok\n3,0.01,0,{state}\n")
    session = create()
    with pytest.raises(InvalidRequest, match=r"row 3: its state .* write done or failed"):
        session.import_results(tmp_path / "table")
    assert not session.trials()


@pytest.mark.parametrize("state", ["", None, float("nan"), 0, 0.0, True, "Converged", "TrialStatus.COMPLETED"])
def test_the_usual_words_for_success_are_results(create, state):
    session = create()
    session.import_results([{"x": 2, "f": 4, "g": -4, "status": state}])
    assert [trial.state for trial in session.trials()] == ["done"]


@pytest.mark.parametrize("header", ["x [mm],f (kg),g (MPa)", "x,f [kg],g"])
def test_units_in_a_header_are_named_as_the_cause(create, tmp_path, header):
    (tmp_path / "table").write_text(f"{header}\n2,4,-4\n")
    with pytest.raises(InvalidRequest, match="leave the units out"):
        create().import_results(tmp_path / "table")


def test_further_columns_are_kept_only_if_all_their_cells_are_sure_numbers(create, tmp_path):
    (tmp_path / "table").write_text(
        'Run No,x,f,g,sag,note,cost,twice,twice,empty\n1,2,4,-4,0.2,7,"1,234",1,1,\n2,5,25,-1,,fine,5,1,1,\n'
    )
    session = create()
    receipt = session.import_results(tmp_path / "table")
    assert receipt["outputs"] == ["sag"]
    assert receipt["ignored_columns"] == ["Run No", "note", "cost", "twice", "empty"]
    assert [trial.outputs for trial in session.trials()] == [{"f": 4, "g": -4, "sag": 0.2}, {"f": 25, "g": -1}]


def test_error_cells_in_a_workbook_are_failures(create, tmp_path):
    rows = [["x", "f", "g"], [2, 4, -4], [3, "#DIV/0!", -1], [4, 1, "#NUM!"], [5, "#N/A", "#VALUE!"]]
    session = create()
    session.import_results(workbook(tmp_path / "book.xlsx", runs=rows))
    assert [trial.state for trial in session.trials()] == ["done", "failed", "failed", "failed"]


def test_a_workbook_is_read_from_the_sheet_that_has_the_names(create, tmp_path):
    rows = [["Runs of May"], [], [None, "X", "f", "g"], [None, 2, 1.234, "-4,5"], [], [None, 5, 25, -1]]
    session = create()
    session.import_results(workbook(tmp_path / "book.xlsx", notes=[["x", "is the span"]], runs=rows))
    assert [trial.outputs for trial in session.trials()] == [{"f": 1.234, "g": -4.5}, {"f": 25, "g": -1}]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"a": [["x", "f", "g"], [2, 4, 0]], "b": [[], ["x", "f", "g"]]}, "sheet 'a' and sheet 'b' both"),
        ({"a": [["x", "f", "g"], [2, datetime.date(2026, 5, 1), 0]]}, "sheet 'a', row 2: f = 'date 2026"),
        ({"a": [["x", "f", "g"], [2, "=A2*A2", 0]]}, "row 2: f is missing"),
        ({"a": [["x", "f", "g"], [2, "#REF!", 0]]}, "f = '#REF!' is not a number"),
        ({"a": [["x", "f", "g"], [2, True, 0]]}, "not a number"),
        ({"a": [["x", "f", "g"], *[[]] * 4000, {"XFD": 1}]}, "stray cell"),
    ],
)
def test_a_doubtful_workbook_is_refused(create, tmp_path, sheets, cause):
    with pytest.raises(InvalidRequest, match=cause):
        create().import_results(workbook(tmp_path / "book.xlsx", **sheets))


def test_a_workbook_without_the_extra_names_what_to_install(create, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(InvalidRequest, match="excel extra: pip install 'python-calamine"):
        create().import_results(DATA / "optuna.xlsx")
