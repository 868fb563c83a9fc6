import json
import re
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ude3_client._simulator.reading import Reader, log

seeded = settings(derandomize=True, deadline=None, database=None)
finite = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("mass = 1.5D+03", 1500),
        ("mass = 0.25-104", 2.5e-105),
        ("mass = -0.25+104", -2.5e103),
        ("mass = +.5e1", 5),
        ("MASS : 3", 3),
        ("mass=3.", 3),
        ("mass = 2.1e+08 Pa", 2.1e8),
        ("mass = -3.01e+00 at= 1.0e+03", -3.01),
        ("mass = 12.5kg", 12.5),
        ("mass = 2 m", 2),
        ("mass = 2 1/s", 2),
        ("mass = 2 n = 7", 2),
        ("mass = 1.5 +/- 0.1", 1.5),
        ("mass\t=\xa0−4", -4),
        ("[12:00:01] mass: 3, stress: 4", 3),
        ("stress=4 mass=3", 3),
        (" *** mass = 3 ***", 3),
        ("\x1b[32mmass\x1b[0m = \x1b[1m3\x1b[0m", 3),
        ("mass = 1\nmass = ****\nmass = 2", 2),
        ("mass = 3\nallowable mass = 9\ndry_mass = 9\nstiffness/mass = 9\nmass2 = 9\nmass flow = 9", 3),
        ("mass = 3\nWARNING: mass: 2 elements have none", 3),
        ("mass = 9\nWarning: mass = 3 kg", 3),
        ('{"mass": 3}', 3),
        ('{\n"Mass": "1.5D+03",\n"limits":\n{\n"mass": 9\n}\n}', 1500),
        ('{"objective": 1, "constraints": {"mass": 3}}', 3),
        ('solving {a}\n{\n  "mass": 3,\n  "limits": {"mass": 9}\n}\ndone', 3),
        ('{"mass": 1}\nRESULT {"mass": 3, "note": "limit, mass = 9"}', 3),
        ('{"mass": 1}\nmass = 3', 3),
    ],
)
def test_a_number_is_read_as_the_simulator_meant_it(read, text, value):
    assert read(text).value == value


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("*****", "overflowed"),
        *[(text, "finite") for text in ("NaN", "-nan(ind)", "1.#INF", "-1.#IND00", "Infinity", "1e999")],
        *[(text, "comma") for text in ("1,5", "1,234.5", "1.234,5")],
        *[(text, "suffix") for text in ("4.7k", "4.7 k", "3m", "10meg", "5mV", "2u")],
        *[(text, "another number") for text in ("1 234.5", "1\u202f234", "1.0, 2.0", "1.0 -2.0")],
        *[(text, "expression") for text in ("1/3", "1.5 x 10^3", "1.5 E+03", "1.0-2.0")],
        *[(text, "touches") for text in ("1.5e", "1.2.3", "0xFF", "1'234", "1_000", "12:30")],
        ("10-200", "range"),
        ("", "missing"),
        ("diverged", "not a number"),
    ],
)
def test_a_doubtful_value_is_refused_and_no_earlier_one_stands_in(read, value, cause):
    reading = read(f"mass = 7\nmass = {value}\n8\n")
    assert (reading.value, reading.line_number) == (None, 2)
    assert reading.line == f"mass = {value}".strip().replace("\u202f", " ")
    assert cause in reading.problem


@pytest.mark.parametrize("value", ["NaN}", "null}", "true}", "[1]}", "nan}", "1,5}", "1.2"])
def test_json_that_is_cut_short_or_holds_no_number_is_refused(read, value):
    reading = read('{"mass": 7}\n{"mass": ' + value)
    assert (reading.value, reading.line_number) == (None, 2)


def test_a_name_seen_only_inside_a_longer_one_is_quoted_but_not_read(read):
    reading = read("allowable mass = 9\n")
    assert (reading.value, reading.line) == (None, "allowable mass = 9")
    assert "add a pattern" in reading.problem


@pytest.mark.parametrize(
    ("file", "text"),
    [("out.yaml", "mass: 3\ntail:\n  mass: 5\n"), ("out.ini", "[wing]\nmass = 3\n[tail]\nmass = 5\n")],
)
def test_in_a_file_of_sections_another_part_does_not_stand_in(read, findings, file, text):
    assert "has this name too" in read({file: text}, file=file).problem
    assert read({file: text}, file=file, take="sum").value == 8
    assert read({file: text.replace("mass", "sag", 1)}, file=file).value == 5
    assert "mass" not in findings({file: text}, [], output=file).values


def test_names_that_differ_only_in_case_are_kept_apart(findings):
    readings = findings("R = 1\nr = 2\n", ["R", "r"]).readings
    assert (readings["R"].value, readings["r"].value) == (1, 2)


@pytest.mark.parametrize(
    ("text", "pattern", "value"),
    [
        ("von Mises 1\nvon Mises 2.5D0 MPa", r"von Mises\s+(\S+)", 2.5),
        ("von Mises 1\nvon Mises *****", r"von Mises\s+(\S+)", None),
        ("total\r\n\r\n  7.5\r\n", r"^total$\s+(\S+)", 7.5),
        ("1,2,3", r"^\d+,([^,]+)", 2),
        ("1.0E+00-2.0E+00", r"^.{7}(.{8})", -2),
        ("m 250MPa", r"m (\S+)MPa", 250),
        ("m 2.5kg", r"m ([\d.]+)", 2.5),
        ("von\xa0Mises\xa02\0\0", r"von Mises (\S+)", 2),
        ("m 1\xa0234.5", r"m (\S+)", None),
        ("m 1.5e3", r"m ([\d.]+)", None),
        ("m 1,5", r"m ([\d.]+)", None),
        ("m 4.7k", r"m ([\d.]+)", None),
        ("m -3", r"m.*?([\d.]+)", None),
        ("m 123", r"m.*(\d+)", None),
        ("m", r"m(\d)?", None),
    ],
)
def test_a_pattern_reads_its_last_match_but_never_part_of_a_number(read, text, pattern, value):
    assert read(text, pattern=pattern).value == value


@seeded
@given(
    value=finite,
    spell=st.sampled_from([repr, "{:.17E}".format, lambda value: f"{value:+.17E}".replace("E", "D")]),
    layout=st.sampled_from(["mass = {}", "  MASS:{} kg", "step 3: mass={}, ok", '{{"mass": "{}"}}']),
    noise=st.lists(st.text("abcdefgh µ°=:{}0123456789.,*", max_size=30), max_size=4),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_float_is_read_exactly_among_any_noise(read, value, spell, layout, noise, encoding, newline):
    lines = [*noise, "mass = 7", layout.format(spell(value)), *noise]
    assert read(newline.join(lines).encode(encoding)).value == value


@seeded
@given(value=finite, indent=st.sampled_from([None, 0, 2]))
def test_any_float_is_read_exactly_from_json(read, value, indent):
    assert read(json.dumps({"a": {"mass": 1}, "mass": value, "z": [{"mass": 2}]}, indent=indent)).value == value


@seeded
@given(text=st.text("0123456789.,+-eEk*# ", max_size=10))
def test_what_is_read_is_the_whole_first_word(read, text):
    value = read(f"mass = 7\nmass = {text}").value
    if value is not None:
        word = text.split()[0].split(",")[0].removesuffix(".")
        assert value == float(re.sub(r"(?<=[\d.])(?=[+-])", "e", word))


@pytest.mark.parametrize("pattern", [None, r"total\s+mass = (\S+)"])
@pytest.mark.parametrize("filler", ["\n", " "])
def test_a_value_is_found_wherever_the_blocks_of_a_large_log_divide(read, monkeypatch, pattern, filler):
    for name, size in {"WHOLE_FILE_BYTES": 0, "BLOCK": 50, "CONTEXT": 40}.items():
        monkeypatch.setattr(log, name, size)
    for padding in range(200):
        text = "total\nmass = 1\n" + filler * padding + "total\nmass = 12345.5\n" + filler * 99
        reading = read(text, pattern=pattern)
        assert (reading.value, reading.line_number) == (12345.5, text[: text.index("12345")].count("\n") + 1)


@pytest.mark.parametrize("line", [b"residual = 1e-3\n", b"no line ending, "])
def test_a_large_log_takes_bounded_memory(tmp_path, line):
    path = tmp_path / "huge.log"
    with path.open("wb") as file:
        file.write(b"mass = 3\n")
        file.writelines([line * 65536] * 64)
    tracemalloc.start()
    try:
        assert Reader({"output": path.name}).read(tmp_path, ["mass"]).values["mass"] == 3
        assert log.last_lines(path)
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 4
    finally:
        tracemalloc.stop()
        path.unlink()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_the_end_of_a_log_is_quoted_without_control_characters(tmp_path, encoding):
    (tmp_path / "log").write_bytes(("step\r\n" * 5000 + "\x1b[31m5 µm\x07 gap\r\n\r\n").encode(encoding))
    assert log.last_lines(tmp_path / "log", 2) == ["step", "5 µm  gap"]
