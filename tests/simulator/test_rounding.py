"""The design that is stored is the one that the simulator read."""

import json
import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.simulator.studies import simulate, simulator_of, trial, write_files
from tests.support.parts import require
from ude3.problem.definition import Definition
from ude3_client._errors import InvalidRequest, TrialFailed
from ude3_client._simulator.running.grid import gridded_fields
from ude3_client._simulator.study import load_study

CUBE = """*NODE,NSET=ALL
1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1
*ELEMENT,TYPE=C3D8,ELSET=CUBE\n1,1,2,3,4,5,6,7,8
*MATERIAL,NAME=M\n*ELASTIC\n70000.,0.3\n*EXPANSION\n{{alpha}}
*SOLID SECTION,ELSET=CUBE,MATERIAL=M
*INITIAL CONDITIONS,TYPE=TEMPERATURE\nALL,0.
*BOUNDARY\n1,1,3\n2,2,3\n4,3,3
*STEP\n*STATIC\n*TEMPERATURE\nALL,100.\n*NODE PRINT,NSET=ALL\nU\n*END STEP
"""
METAL = "metal = { choices = { 'mild steel' = { density = 7850, k = 0.5 }, NA = { density = 2700, k = 2 } } }"


def study_of(folder, deck, variables="t = [1, 2]", head="", command="['sh', '-c', 'echo f = 1']"):
    text = f"budget = 9\nobjective = 'f'\n{head}\n[variables]\n{variables}\n[simulator]\ncommand = {command}\n"
    return write_files(folder, {"study.toml": f"{text}templates = ['deck']", "deck": deck})


def test_calculix_reads_the_whole_of_a_long_number(tmp_path):
    require(shutil.which("ccx"), "apt install calculix-ccx")
    text = """budget = 1\nobjective = "growth"\nvariables = { alpha = [1e-5, 3e-5] }\n[simulator]
        command = ["ccx", "cube"]\ntemplates = ["cube.inp"]\noutput = "cube.dat"
        patterns = { growth = '^ +7 +(\\S+)' }"""
    study = write_files(tmp_path, {"cube.toml": text, "cube.inp": CUBE})
    assert simulate(study, trial(alpha=2.857092765205156e-05)).outputs["growth"] == 0.002857093


@pytest.mark.parametrize(
    ("deck", "variables", "asked", "simulated", "filled"),
    [
        ("{{t:.1f}}", "t = [1, 2]", 1.461768905, 1.5, "1.5"),
        ("{{t:.1f}}", "t = [1.04, 2]", 1.041, 1.1, "1.1"),
        ("{{t:.1f}} {{t}} {{t:.3f}} {{2 * t}}", "t = [1, 2]", 1.4617, 1.5, "1.5 1.5 1.500 3.0"),
        ("{{t / 1000:.4f}} {{t}}", "t = [1, 2]", 1.4617, 1.5, "0.0015 1.5"),
        ("{{t + 273.15:.0f}}", "t = [20, 80]", 25.3, 24.85, "298"),
        ("{{t:8}}", "t = [1, 2]", 1.23456789, 1.234568, "1.234568"),
        ("{{t:.1e}}", "t = { low = 100, high = 999, integer = true }", 123, 120, "1.2e+02"),
        ("{{t}}", "t = [-1, 1]", -1.2345678901234567e-05, -1.23456789012346e-05, "-1.23456789012346e-5"),
    ],
)
def test_the_design_is_told_as_the_deck_holds_it(tmp_path, deck, variables, asked, simulated, filled):
    result = simulate(study_of(tmp_path, deck, variables), trial(t=asked))
    folder = Path(result.info["folder"])
    assert result.params == json.loads((folder / "params.json").read_text()) == {"t": simulated}
    assert (folder / "deck").read_text() == filled


def test_rounding_never_breaks_a_bound_or_a_known_constraint(tmp_path):
    simulator = simulator_of(
        study_of(tmp_path, "{{a:.3f}} {{b:.3g}}", "a = [0.1004, 1.0006]\nb = [1, 9]", "constraints = ['8 * a <= b']")
    )

    @settings(derandomize=True, deadline=None, database=None)
    @given(st.floats(0.1004, 1.0006))
    def check(a):
        settled = simulator.settle({"a": a, "b": max(8 * a, 1)})
        assert 0.1004 <= settled["a"] <= 1.0006
        assert 8 * settled["a"] <= settled["b"]
        assert settled == {"a": float(f"{settled['a']:.3f}"), "b": float(f"{settled['b']:.3g}")}
        assert simulator.settle(settled) == settled

    check()


def test_fields_of_eight_columns_hold_reals_and_formulas_and_a_coarse_one_is_reported(tmp_path):
    deck = "PSHELL  {{t:8.3f}}\nMAT1    {{e:8.5g}}{{e:8}}\nPROD    {{2*t}}\n"
    study = study_of(tmp_path, deck, "t = [0.001, 0.003]\ne = [60000, 80000]")
    [warning] = simulator_of(study).warnings
    assert warning.startswith("deck, line 1: {{t:8.3f}} leaves t only 3 values")
    folder = Path(simulate(study, trial(t=0.002, e=70000.0)).info["folder"])
    assert (folder / "deck").read_text() == "PSHELL     0.002\nMAT1      70000. 70000.0\nPROD    0.004\n"


def test_a_coarse_formula_over_several_variables_is_reported(tmp_path):
    [warning] = simulator_of(study_of(tmp_path, "{{a * b:.1f}} {{a * b:.8f}}", "a = [1, 2]\nb = [1, 2]")).warnings
    assert "{{a * b:.1f}} is rounded by up to 0.04" in warning


@pytest.mark.parametrize(
    ("deck", "variables", "message"),
    [
        ("{{t:.1f}}", "t = { values = [0.25, 0.5] }", "would write 0.25 as 0.2"),
        ("{{t:.1f}}", "t = { low = 1, high = 2, step = 0.25 }", "would write 1.25 as 1.2"),
        ("{{t:.1f}}", "t = [1.01, 1.02]", "can write no value"),
        ("{{metal:4}}", METAL, "wider than its 4 columns"),
        ("{{metal:.4}}", METAL, "would write mild steel as mild"),
        ("{{metal:8.3f}}", METAL, "cannot format 'mild steel'"),
        ("{{2 * metal}}", METAL, "use a property"),
        ("{{metal.densty}}", METAL, "did you mean 'metal.density'"),
    ],
)
def test_a_format_that_cannot_write_the_variables_values_is_refused(tmp_path, deck, variables, message):
    with pytest.raises(InvalidRequest, match=message):
        simulator_of(study_of(tmp_path, deck, variables))


@pytest.mark.parametrize(
    ("deck", "variable", "searched"),
    [
        ("{{t:.1f}}", "[1.04, 2]", {"low": 1.1, "high": 2, "step": 0.1}),
        ("{{t / 1000:.4f}}", "[1, 2]", {"low": 1, "high": 2, "step": 0.1}),
        ("{{t:.0e}}", "{ low = 0.8, high = 3, log = true }", {"values": [0.8, 0.9, 1, 2, 3]}),
    ],
)
def test_a_new_session_is_told_the_values_that_a_coarse_format_can_write(tmp_path, deck, variable, searched):
    study = study_of(tmp_path, deck, f"t = {variable}", "starting_points = [[1.96]]")
    checked = Definition.parse(load_study(study).definition).model_dump()
    fields = gridded_fields(simulator_of(study), checked, None)
    assert searched.items() <= fields["variables"][0].items()
    assert Definition.parse(checked | fields).starting_points == [[2]]
    assert gridded_fields(simulator_of(study), checked, stored=checked) == {}


def test_a_fine_format_leaves_the_definition_alone(tmp_path):
    simulator = simulator_of(study_of(tmp_path, "{{t:.4f}}"))
    assert (simulator.warnings, simulator.rounding.grids) == ([], {})


def test_a_label_stays_text_in_the_deck_the_command_and_params_json(tmp_path):
    command = """['sh', '-c', 'printf %s "$1" > seen; echo f = {{metal.k}}', 'sh', '{{metal}}']"""
    study = study_of(tmp_path, "{{metal}},{{metal.density}},{{metal.density:#}},{{2 * metal.k}}", METAL, "", command)
    result = simulate(study, trial(metal="mild steel"))
    folder = Path(result.info["folder"])
    assert result.outputs == {"f": 0.5}
    assert (folder / "deck").read_text() == "mild steel,7850,7850.0,1.0"
    assert (folder / "seen").read_text() == json.loads((folder / "params.json").read_text())["metal"] == "mild steel"


def test_a_label_is_never_handed_to_a_shell_as_code(tmp_path):
    with pytest.raises(InvalidRequest, match="to a shell as code"):
        simulator_of(study_of(tmp_path, "-", METAL, command="['bash', '-lc', 'solver {{metal}}']"))


def test_a_formula_that_is_undefined_for_one_design_fails_only_that_one(tmp_path):
    study = study_of(tmp_path, "{{sqrt(t - 1.5)}}")
    with pytest.raises(TrialFailed, match=r"undefined at t = 1\.2"):
        simulate(study, trial(t=1.2))
    assert simulate(study, trial(2, t=1.75)).outputs == {"f": 1}
