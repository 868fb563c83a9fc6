"""What is wrong with a study is said before any trial runs."""

import pytest

from tests.simulator.studies import simulator_of
from ude3_client._errors import InvalidRequest
from ude3_client._simulator.study import load_study

HEAD = """budget = 5  # 5 µs each
variables = [{ name = "x", low = 1e-6, high = 2000 }, { name = "n", values = [1, 2] }]
[simulator]
"""


def prepare(folder, settings):
    (folder / "study.toml").write_text(HEAD + settings)
    return simulator_of(folder / "study.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_on_windows_reads_as_a_clean_one(tmp_path, encoding):
    path, text = tmp_path / "study.toml", HEAD + 'command = ["echo", "µ"]\n'
    path.write_bytes(text.encode())
    clean = load_study(path)
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load_study(path) == clean


def test_a_study_without_a_name_takes_its_file_name(tmp_path):
    path = tmp_path / "wing v1.2 (copy).toml"
    path.write_text(HEAD + 'command = ["true"]')
    study = load_study(path)
    assert (study.definition["name"], study.database.name) == ("wing-v1.2-copy", "wing v1.2 (copy).db")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("", r"needs a \[simulator\] table"),
        ('command = "echo 1"', "one for each word"),
        ("command = []", "one for each word"),
        ('command = ["echo 1"]', "its own quotes"),
        ('command = ["no-such-solver"]', "neither on the PATH nor beside"),
        ('command = ["cat", "<", "deck"]', "no shell runs it"),
        ('command = ["cat", "deck"]', "list it under templates"),
        ('command = ["echo", "{{y}}"]', "names no variable"),
        ('command = ["echo", "{{x:8.6f}}"]', "2000.000000, which is wider than its 8 columns"),
        ('command = ["echo", "{{x:3}}"]', "wider than its 3 columns"),
        ('command = ["echo", "{{1e6 * x:8.2f}}"]', "wider than its 8 columns"),
        ('command = ["echo", "{{sqrt(-x)}}"]', "is undefined at x = "),
        ('command = ["echo", "{{x:10.4f}}"]', "would write 1e-06 as 0.0000"),
        ('command = ["echo", "{{x:d}}"]', "cannot format"),
        ('command = ["echo", "{{n:F10.4}}"]', "cannot format"),
        ("command = [“echo”]", "curly quotes"),
        ('command = ["C:\\solver"]', "single quotes"),
    ],
)
def test_a_command_that_cannot_work_is_refused_with_the_cure(tmp_path, settings, message):
    (tmp_path / "deck").write_text("x = {{x}}")
    with pytest.raises(InvalidRequest, match=message):
        prepare(tmp_path, settings)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("timeout = 5", "did you mean 'timeout_seconds'"),
        ("timeout_seconds = 0", "above 0"),
        ("timeout_seconds = inf", "finite"),
        ("seed = 1", "move it above"),
        ("noisy = true", "move it above"),
        ("fail_if = []", "did you mean 'fail_on'"),
        ("background = true", '"watch", "wait" or "end"'),
        ("dakota = { aprepro = true }", "no effect without protocol"),
        ('keep = "some"', '"best" or "all"'),
        ('templates = "deck"', "a list of paths"),
        ('templates = ["gone"]', "missing or unreadable"),
        ('templates = ["deck"]\nfiles = ["deck"]', "twice"),
        ('files = ["."]', "the trials' own folders"),
        ('files = ["deck"]\noutput = "./deck"', "both an input and the output"),
        ('output = "../common.txt"', "in the folder where it is started"),
        ('output = "/tmp/common.txt"', "in the folder where it is started"),
        ("patterns = { objective = '(' }", "not a regular expression"),
        ("patterns = { objective = 'f = .*' }", "has 0 groups"),
    ],
)
def test_a_setting_that_cannot_work_is_refused_with_the_cure(tmp_path, setting, message):
    (tmp_path / "deck").write_text("x = {{x}}")
    with pytest.raises(InvalidRequest, match=message):
        prepare(tmp_path, 'command = ["true"]\n' + setting)


@pytest.mark.parametrize(
    ("script", "mode", "message"),
    [
        (b"#!/bin/sh\n", 0o644, r"chmod \+x"),
        (b"#!/bin/sh\r\necho\r\n", 0o755, "Windows line endings"),
        (b"\xef\xbb\xbf#!/bin/sh\n", 0o755, "byte-order mark"),
        (b"echo\n", 0o755, "no #! line"),
        (b"#!/no/such/shell\n", 0o755, "not installed"),
    ],
)
def test_a_script_that_cannot_start_is_refused_with_the_cure(tmp_path, script, mode, message):
    (tmp_path / "sim.sh").write_bytes(script)
    (tmp_path / "sim.sh").chmod(mode)
    with pytest.raises(InvalidRequest, match=message):
        prepare(tmp_path, 'command = ["./sim.sh"]')


def test_a_variable_that_no_placeholder_names_is_pointed_out(tmp_path):
    assert prepare(tmp_path, 'command = ["echo", "{{x}}"]').inputs.left_out == ["n"]
    assert prepare(tmp_path, 'command = ["cat", "params.json"]').inputs.left_out == []


def test_an_empty_template_is_refused(tmp_path):
    (tmp_path / "deck").touch()
    with pytest.raises(InvalidRequest, match="is empty"):
        prepare(tmp_path, 'command = ["true"]\ntemplates = ["deck"]')
