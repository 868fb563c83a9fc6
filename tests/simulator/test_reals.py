"""A real is written as a real, an integer as an integer, and what passes the check can be written in the run."""

import json
import random
import re
from pathlib import Path

import pytest

from tests.simulator.studies import simulate, simulator_of, trial
from tests.simulator.test_rounding import study_of
from ude3.problem.definition import Definition
from ude3_client._errors import InvalidRequest
from ude3_client._simulator.inputs.numerals import Format
from ude3_client._simulator.running.grid import gridded_fields
from ude3_client._simulator.study import load_study

FORTRAN_REAL = re.compile(r"[-+]?(\d+\.\d*|\.\d+)([eE][-+]?\d+)?")
YAML_AND_JSON_REAL = re.compile(r"-?\d+\.\d+([eE][-+]\d+)?")


def filled(simulator, **design):
    return simulator.inputs.fill(simulator.settle(design))[1][Path("deck")].decode()


def any_real(draw):
    digits = draw.choice([1, 1, 2, 3, 8, 17])
    exponent = draw.choice([0, 1, draw.randint(-12, 17), draw.randint(-120, 120)])
    return draw.choice([1, 1, -1, 0]) * float(f"{draw.uniform(1, 10):.{digits - 1}f}e{exponent}")


def test_a_real_has_its_point_its_width_and_its_value_in_every_format():
    draw, written = random.Random(1), 0
    for _ in range(10_000):
        value, width = any_real(draw), draw.choice(["", "", *map(str, range(3, 24))])
        style = draw.choice(["", "", "+", "#", *(["<", "^", "*>", "+0", "0", " ", "*="] if width else [])])
        digits = draw.choice(["", "", "", "g", "G", "n", ".1g", ".3g", ".9g", ".3", ".0e", ".4E", "e", ".2f"])
        form = Format(style + width + digits)
        try:
            text = form.write(value)
        except ValueError:
            assert width, (form, value)
            assert int(width) < 9 or digits[-1:] in ("e", "E", "f"), (form, value)
            continue
        written, number, read = written + 1, re.sub("[ *]", "", text), form.read_back(value)
        assert FORTRAN_REAL.fullmatch(number), (form, text)
        assert len(text) == int(width) if width else style or YAML_AND_JSON_REAL.fullmatch(text), (form, text)
        assert float(number) == read == form.read_back(read), (form, text)
        if not digits:  # a sign, a point and an exponent take up to 7 columns
            assert read == pytest.approx(value, rel=10.0 ** min(8 - min(int(width or 20), 20), 0), abs=0), (form, text)
        elif not width:
            assert read == float(format(value, digits))
    assert written > 8_000


@pytest.mark.parametrize(
    ("variable", "deck", "value", "text"),
    [
        ("{ values = [2.0, 4.0] }", "{{t}}|{{t:8}}|{{t:g}}|{{2 * t}}|{{t:+06}}", 4, "4.0|     4.0|4.0|8.0|+004.0"),
        ("{ values = [2, 4.0] }", "{{t}}", 2, "2.0"),
        ("{ values = [7e10, 2.1e11] }", "{{t:8}}", 7e10, "   7.e10"),
        ("{ low = 10.0, high = 50.0, step = 5.0 }", "{{t:8}}", 30, "    30.0"),
        ("{ low = 10, high = 50, step = 5.0 }", "{{t}}", 30, "30.0"),
        ("{ low = 4, high = 4 }", "{{t}}", 4, "4.0"),
        ("[1e-5, 1]", "{{t}} {{t:g}} {{t:.0e}} {{t:8.0e}}", 1e-5, "1.0e-05 1.0e-05 1.0e-05   1.e-05"),
        ("[1e-5, 1]", "{{t:g}}e3", 1e-5, "0.00001e3"),
        ("{ values = [2, 4] }", "{{t}} {{t:3d}} {{t / 2}} {{t:g}} {{t:#}}", 4, "4   4 2 4 4.0"),
        ("{ low = 2, high = 8, step = 2 }", "{{t}}", 4, "4"),
        ("{ low = 2.0, high = 8.0, step = 2.0, integer = true }", "{{t}}", 4, "4"),
        ("{ low = 1, high = 9, integer = true }", "{{t / 2}} {{t * 1.0}} {{t * 1e9:8}}", 4, "2.0 4.0     4.e9"),
        ("{ values = [2.0, 4.0] }", "{{t:d}} {{t:.0f}} {{t:03d}} {{t:x}}", 4, "4 4 004 4"),
        ("{ values = [2.0, 4.0] }", "{{t}}.0 {{t:3}}., {{t}}.d0 1e-{{t}} {{t}}.msh", 4, "4.0   4., 4.d0 1e-4 4.0.msh"),
        ("{ choices = { a = { e = 7e10, n = 1 }, b = { e = 2, n = 2 } } }", "{{t.e}} {{t.n}}", "b", "2.0 2"),
    ],
)
def test_a_number_is_of_the_kind_that_the_study_file_gives_it(tmp_path, variable, deck, value, text):
    assert filled(simulator_of(study_of(tmp_path, deck, f"t = {variable}")), t=value) == text


def test_a_whole_real_is_a_real_in_the_command_and_in_params_json(tmp_path):
    command = """['sh', '-c', 'echo $0 > seen; echo f = 1', '{{t}}']"""
    result = simulate(study_of(tmp_path, "-", "t = { values = [2.0, 4.0] }", command=command), trial(t=4))
    folder = Path(result.info["folder"])
    assert (folder / "seen").read_text() == "4.0\n"
    assert repr(json.loads((folder / "params.json").read_text())) == "{'t': 4.0}"


@pytest.mark.parametrize(
    ("variable", "deck", "warning"),
    [
        ("{ values = [2, 4] }", "{{t:8}}", "write {{t:#8}}, and otherwise {{t:8d}}"),
        ("{ low = 10, high = 50, step = 5 }", "{{t:<8}}{{2 * t:8}}", "write {{t:<#8}}"),
        ("{ low = 2, high = 8, step = 2, integer = true }", "{{t / 2:8}}", "no decimal point"),
        ("{ values = [2.0, 4.0] }", "{{t:8.0f}}", "write {{t:#8.0f}}."),
        ("{ choices = { a = { e = 2.05e11 } } }", "{{t.e:5}}", "writes the 2.05e+11 of a as 2.e11"),
        ("[0, 1]", "{{log(t)}}", "is undefined at t = 0.0"),
        ("{ values = [2, 4] }", "{{t}} {{t:8d}} {{t:#8}} {{t:8.3f}} {{t:7}}.", None),
        ("{ low = 1, high = 9, integer = true }", "{{t:8}} {{2 * t:8}} {{t:8.0f}}", None),
    ],
)
def test_a_placeholder_that_may_be_misread_gets_a_warning(tmp_path, variable, deck, warning):
    warnings = simulator_of(study_of(tmp_path, deck, f"t = {variable}")).warnings
    assert [warning in each for each in warnings] == ([True] if warning else [])


TWELVE = [f"v{count}" for count in range(12)]


@pytest.mark.parametrize(
    ("variables", "deck", "message"),
    [
        ("t = { values = [2.0, 16.0] }", "{{t:2}}", "write :2d for an integer"),
        ("t = [1, 2]", "{{t:.3e}}e3", "the template adds another"),
        ("\n".join(f"{name} = [0, 8.4]" for name in TWELVE), f"{{{{{'+'.join(TWELVE)}:5.2f}}}}", "100.80"),
    ],
)
def test_what_cannot_be_written_at_a_bound_is_refused_before_any_trial(tmp_path, variables, deck, message):
    with pytest.raises(InvalidRequest, match=message):
        simulator_of(study_of(tmp_path, deck, variables))


def test_a_label_that_the_templates_code_page_lacks_is_refused_before_any_trial(tmp_path):
    study = study_of(tmp_path, "-", 't = { choices = ["steel", "\\u03b2-titanium"] }')
    (tmp_path / "deck").write_bytes("20 °C {{t}}".encode("cp1252"))
    with pytest.raises(InvalidRequest, match="save the file as UTF-8"):
        simulator_of(study)


def test_a_study_that_is_accepted_can_write_every_design_of_its_session(tmp_path):
    draw, accepted = random.Random(2), 0
    for _ in range(16):
        low = float(f"{draw.choice([1, 2, 7, -3])}e{draw.randint(-7, 12)}")
        step = abs(low) / draw.choice([1, 20, 100])
        ranges = f"low = {low}, high = {low + 4 * step}"
        variable = draw.choice([ranges, ranges, f"{ranges}, step = {step}", f"values = [{low}, {low + step}]"])
        spec = draw.choice(["8", "8", "6", "10", "8.3g", "9.2e", "<8g"])
        study = study_of(tmp_path, f"{{{{t:{spec}}}}}", f"t = {{ {variable} }}")
        try:
            simulator = simulator_of(study)
        except InvalidRequest:
            continue
        checked = Definition.parse(load_study(study).definition).model_dump()
        follower = simulator.following(
            Definition.parse(checked | gridded_fields(simulator, checked, None)).model_dump()
        )
        for share in (0, 0.3, 1):
            value = follower.rounding.designs.variables["t"].at(share)
            text = filled(follower, t=value).strip()
            assert FORTRAN_REAL.fullmatch(text), (variable, spec)
            assert float(text) == pytest.approx(value, rel=1e-3, abs=abs(low) * 1e-9), (variable, spec)
        accepted += 1
    assert accepted > 10


def test_a_large_real_in_eight_columns_runs_as_it_was_checked(command, tmp_path, client, name, monkeypatch):
    monkeypatch.setenv("UDE3_URL", client.url)
    study_of(tmp_path, "{{young:8}}", "young = [2.0e11, 2.1e11]", f"name = '{name}'", "['sed', 's/^/f = /', 'deck']")
    checked = command("ude3 run study.toml --check")
    assert (checked.code, "{{young:8}} writes 2.e11 and 2.1e11" in checked.err) == (0, True)
    for _ in range(2):
        assert command("ude3 run study.toml --budget 2 --json").status["failed"] == 0
    assert all(each.outputs["f"] == each["young"] for each in client.session(name).trials())
