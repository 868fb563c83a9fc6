"""Several files, JSON, failures stated in words, further outputs, and the settings for them."""

import json
import pickle
import tracemalloc

import pytest

from ude3_client import InvalidRequest
from ude3_client._simulator.reading import Reader, log

NESTED = {"results": {"parts": [{"mass": 1.5}, {"mass": 4}], "history": [3, 2], "a.b": 7, "none": None}, "x.y": 8}


@pytest.mark.parametrize("indent", [None, 0, 2])
@pytest.mark.parametrize(
    ("path", "take", "value"),
    [
        ("results.parts[0].mass", None, 1.5),
        ("$.results.parts[-1].mass", None, 4),
        ("results.parts[*].mass", "sum", 5.5),
        ("results.history", "max", 3),
        ('results["a.b"]', None, 7),
        ("x.y", None, 8),
        *[(path, None, None) for path in ("mass", "results", "results.history", "results.parts[2].mass")],
        *[(path, None, None) for path in ("results.none", "results.none.mass", "results.parts.mass", "[0]")],
    ],
)
def test_a_path_leads_to_one_number_or_to_none(read, indent, path, take, value):
    assert read("solving\n" + json.dumps(NESTED, indent=indent), path=path, take=take).value == value


def test_a_path_shows_the_line_of_its_own_value(read):
    reading = read('{\n "wing": {"mass": 41.5},\n "tail": {"mass": 6.25}\n}', path="wing.mass")
    assert (reading.value, reading.line_number) == (41.5, 2)
    assert read('[{"mass": 1},\n {"mass": 2}]', path="[1].mass").line_number == 2
    assert read("[1.5, 2.5]\n", path="[1]").value == 2.5


@pytest.mark.parametrize(
    "later", ['{"a": {"b": 2', '{"a": null}', '{"a": {"c": 2}}', '{"a": {"b": NaN}}', '{"z": {"a": {"b": 2}}, "y']
)
def test_json_that_is_broken_or_lacks_the_value_lets_no_other_stand_in(read, later):
    assert read('{"a": {"b": 1}}\n' + later, path="a.b").value is None


def test_what_is_nested_in_json_that_is_too_large_is_not_taken_for_the_whole(read, monkeypatch):
    for name, size in {"WHOLE_FILE_BYTES": 0, "BLOCK": 50, "CONTEXT": 40}.items():
        monkeypatch.setattr(log, name, size)
    reading = read(json.dumps({"parts": [{"mass": 9}] * 30, "mass": 1}, indent=1), path="mass")
    assert (reading.value, "valid JSON" in reading.problem) == (None, True)
    assert read('{"a": {"b": 1}}\n' * 30, path="a.b", take="sum").value == 30


def test_the_files_of_restarts_are_read_in_the_order_of_their_numbers(read):
    files = {
        f"post/{time}/f.dat": f"# t Cd\n{time} {index}\n" for index, time in enumerate(["0", "1e-05", "20", "100"])
    }
    source = {"file": "post/*/f.dat", "column": "Cd"}
    assert read(files, **source).place == "post/100/f.dat:2"
    assert read(files, **source, take="mean", last=2).value == 2.5
    assert "no row follows" in read(files | {"post/200/f.dat": "# t Cd\n"}, **source).problem


def test_files_in_no_order_have_a_largest_value_but_no_last(read):
    files = {"wing/out.txt": "mass = 3", "tail/out.txt": "mass = 1"}
    assert read(files, file="*/out.txt", take="max").value == 3
    assert "no clear order" in read(files, file="**/out.txt").problem


def test_a_name_with_brackets_is_still_a_name(findings):
    assert findings({"out[1].txt": "mass = 3", "out1.txt": "mass = 9"}, output="out[1].txt").values == {"mass": 3}


def test_an_absent_file_fails_the_trial_only_if_it_is_needed(findings):
    assert "did not write out.txt" in findings("mass = 3", output="out.txt").failure
    found = findings("mass = 3", outputs={"lift": {"file": "out.txt"}})
    assert (found.failure, found.values) == ("", {"mass": 3, "lift": None})


def test_old_results_in_a_copied_folder_are_removed(tmp_path):
    for name in ("post/0/f.dat", "post/0/mesh.msh", "params.json"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    reader = Reader({"outputs": {"a": {"file": "post/*/f.dat"}, "b": {"file": "*.json"}}})
    pickle.loads(pickle.dumps(reader)).prepare(tmp_path)
    assert {path.name for path in tmp_path.rglob("*.*")} == {"mesh.msh", "params.json"}
    assert (reader.reads("post/7/f.dat"), reader.reads("post/7/8/f.dat")) == (True, False)


@pytest.mark.parametrize("file", ["stdout.log", "stderr.log", "out.txt", "other.txt"])
def test_fail_on_and_require_look_at_the_logs_and_at_every_file_that_is_read(findings, file):
    files = {"out.txt": "mass = 3\n", "other.txt": "lift = 1\n"}
    files[file] = (files.get(file, "") + "so\nEnd\n").replace("\n", "\r\n").encode("utf-16")
    settings = {"output": "out.txt", "outputs": {"lift": {"file": "other.txt"}}}
    assert not findings(files, require=["^End$", "mass"], **settings).failure
    assert "require '^nd'" in findings(files, require=["^End$", "^nd"], **settings).failure
    failed = findings(files, fail_on=["no", r"\s*End$"], **settings)
    assert (failed.failure.startswith(file), '"End" matches fail_on' in failed.failure, failed.values) == (
        True,
        True,
        {},
    )


@pytest.mark.parametrize("pattern", [None, r"mass\s*=\s*(\S+)"])
@pytest.mark.parametrize(
    "later",
    [
        " meas tran mass when v(out)=0 failed!",
        "Error: measure  mass  when(WHEN) : out of interval",
        "mass could not be computed",
        "WARNING: unable to evaluate 'mass'",
        "MASS is NaN",
        "mass did not converge",
    ],
)
def test_a_later_line_that_says_a_name_has_no_value_counts(read, pattern, later):
    reading = read(f"mass = 3\n{later}\ndone\n", pattern=pattern)
    assert (reading.value, reading.line) == (None, later.strip())
    assert read(f"{later}\nmass = 3\n", pattern=pattern).value == 3
    assert read(f"{later}\nmass = 3\n", pattern=pattern, take="max").value is None
    assert read({"stdout.log": "mass = 3\n", "stderr.log": later}, pattern=pattern).place == "stderr.log:1"
    assert read({"stdout.log": f"{later}\nmass = 3\n", "stderr.log": later}, pattern=pattern).value == 3


@pytest.mark.parametrize(
    "later",
    [
        *("mass error = 1e-9", "mass check failed", "mass written, 0 failed", "could not open mass.txt"),
        *("dry_mass failed", "mass saved, failed = 0", '{"note": "mass failed"}', "mass has not diverged"),
    ],
)
def test_other_remarks_leave_a_value_alone(read, later):
    assert read(f"mass = 3\n{later}\n").value == 3


def test_a_value_that_is_marked_as_unconverged_is_refused(read):
    assert read("mass = 3 (not converged)").value is None
    assert read("mass = 3, diverged = false").value == 3


@pytest.mark.parametrize("later", ["*******", "NaN", "-2.5"])
def test_a_group_of_digits_does_not_pass_over_a_later_value(read, later):
    assert read(f"Mises 3.5\nMises {later}\n", pattern=r"Mises\s+([\d.]+)").value is None
    assert read(f"Mises {later}\nMises 3.5\nMises\n*****\n", pattern=r"Mises\s+([\d.]+)").value == 3.5


@pytest.mark.parametrize(
    ("needed", "printed"),
    [
        ("t90_rise", "t10_rise"),
        ("stress1", "stress2"),
        ("von_mises_stress_max", "von_mises_stress_min"),
        ("displacement_x", "displacement_y"),
        ("displacementx", "displacementy"),
        ("settlingTimeA", "settlingTimeB"),
        ("bandwidth_hi", "bandwidth"),
    ],
)
def test_a_sibling_of_an_absent_name_is_no_misspelling(findings, needed, printed):
    found = findings(f"{printed} = 1\n", [needed])
    assert (bool(found.failure), found.is_misspelt) == (True, False)


def test_a_name_is_misspelt_only_if_the_simulator_does_not_know_it(findings):
    found = findings("stress = 1\nmass = 2\n", ["mass", "stres"])
    assert (found.is_misspelt, found.values) == (True, {"mass": 2, "stress": 1})
    assert "did you mean 'stress'?" in found.failure
    assert not findings({"stdout.log": "stress = 1", "deck.cir": ".meas tran stres max v(1)"}, ["stres"]).is_misspelt
    assert not findings("stress = 1\nmass = nan", ["mass", "stres"]).is_misspelt
    assert findings("i stress\n1 2\n", outputs={"mass": {"column": "stres"}}).is_misspelt


def test_further_numbers_are_kept_where_there_is_no_doubt(findings):
    text = "MASS = 3\nsag = 9\nsag = 0.4 mm\nv(out): 2\nr = 4.7k\nold = 1\nold failed\ndry weight = 2\nAt: 12:30\n"
    text += '{"wing": {"area": 5, "list": [1]}, "ok": true, "note": "a, b = 1", "name": "12"}\n'
    assert findings(text).values == {"mass": 3, "sag": 0.4, "v(out)": 2, "wing.area": 5}
    assert findings(text, ["wing.area", "v(out)"]).failure == ""


def test_a_further_name_that_two_files_give_is_left_out(findings):
    files = {"stdout.log": "mass = 3\ntime = 1\n", "modes.txt": "f1 = 37\nf2 = 80\ntime = 2\n"}
    assert findings(files, outputs={"f1": {"file": "modes.txt"}}).values == {"mass": 3, "f1": 37, "f2": 80}


def test_further_numbers_are_limited(findings):
    assert len(findings("mass = 1\n" + "".join(f"n{i} = {i}\n" for i in range(5000))).values) == 201


def test_a_long_table_takes_bounded_memory(tmp_path, monkeypatch):
    for name, size in {"WHOLE_FILE_BYTES": 0, "BLOCK": 4096, "CONTEXT": 256}.items():
        monkeypatch.setattr(log, name, size)
    (tmp_path / "t").write_text("# i x\n" + f"1{' ' * 100}0.5\n" * 20_000 + "End\n")
    reader = Reader({"require": ["^End$"], "outputs": {"x": {"file": "t", "column": "x", "take": "mean"}}})
    tracemalloc.start()
    try:
        assert reader.read(tmp_path, ["x"]).values == {"x": 0.5}
        assert tracemalloc.get_traced_memory()[1] < (tmp_path / "t").stat().st_size / 4
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"output": ["a", "b"]}, "give each output its file"),
        ({"output": "../a"}, "in the folder where it is started"),
        ({"fail_on": ["("]}, "simulator.fail_on is not a regular expression"),
        ({"fail_on": ["error|"]}, "matches any text"),
        ({"fail_on": ["\berror"]}, "single quotes"),
        ({"require": 3}, "a list of regular expressions"),
        ({"outputs": ["a"]}, "must be a table"),
        ({"outputs": {"a": "CD"}}, "simulator.outputs.a must be a table"),
        ({"outputs": {"a": {"colum": 1}}}, "did you mean 'column'"),
        ({"outputs": {"wing": {"mass": {"column": 1}}}}, "a name with a dot in quotes"),
        ({"outputs": {"a": {"column": 0}}}, "a number from 1"),
        ({"outputs": {"a": {"column": 1, "path": "b"}}}, "both column and path"),
        ({"outputs": {"a": {"take": "average"}}}, "choose from last, first"),
        ({"outputs": {"a": {"last": 0}}}, "whole number"),
        ({"outputs": {"a": {"path": "a[b"}}}, "keys and indices"),
        ({"outputs": {"a": {"pattern": "a"}}}, "0 groups"),
        ({"outputs": {"a": {"file": "/etc/a"}}}, "simulator.outputs.a.file"),
        ({"outputs": {"a": {"file": "a**b"}}}, "only for folders"),
        ({"outputs": {"a": {}}, "patterns": {"a": "(a)"}}, "keep one"),
    ],
)
def test_a_mistake_in_the_settings_names_its_cure(settings, cause):
    with pytest.raises(InvalidRequest, match=cause):
        Reader(settings)


@pytest.mark.parametrize("source", [{"take": "min"}, {"take": "mean", "pattern": r"mass = (\S+)"}, {}])
@pytest.mark.parametrize("lost", ["Error: no such model\n", ""])
def test_a_file_that_matches_a_glob_and_lacks_the_output_fails_the_trial(findings, source, lost):
    files = {"c1.log": "mass = 1\n", "c2.log": lost, "c3.log": "mass = 3\n"}
    found = findings(files, outputs={"mass": {"file": "c*.log", **source}})
    assert "from c2.log" in found.failure
    assert not found.is_misspelt
