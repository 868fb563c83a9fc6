import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.inputs.numerals import Format
from ude3_client._simulator.inputs.template import FileTemplate, Template

PARAMS = {"width": 1.5, "ribs": 4, "µ": 1e-6}
seeded = settings(derandomize=True, deadline=None, database=None)


def fill(data):
    return FileTemplate(data, PARAMS, "deck").fill_bytes(PARAMS)


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{{width}} {{ ribs }} {{µ}}", "1.5 4 1.0e-06"),
        ("|{{width:10.4f}}|{{ribs:5d}}|{{width:<8.1E}}|", "|    1.5000|    4|1.5E+00 |"),
        ("r1 a b {{{width}}*2}", "r1 a b {1.5*2}"),
        ("a = {{1, 2}, {3, 4}}; b = {{5}}; c = {{x, y}, {z}}", "a = {{1, 2}, {3, 4}}; b = {{5}}; c = {{x, y}, {z}}"),
        ('{{"{{"}}width}}', "{{width}}"),
        ("{{2*width}} {{ 2 * ribs }} {{ribs / 8}} {{-width:6.2f}} {{ribs * 0.1 * 3}}", "3.0 8 0.5  -1.50 1.2"),
        ("|{{width:8}}|{{ribs:4}}|{{ribs:#4}}|{{µ:8}}|{{width / 7:<8}}|", "|     1.5|   4| 4.0|0.000001|.2142857|"),
        ("|{{7e4 / 1.5 * width:8.5g}}|{{µ:8g}}|{{-µ / 7:8.5g}}|", "|  70000.|  1.e-06|-1.43e-7|"),
        ("{{µ}}e-3", "0.000001e-3"),
    ],
)
def test_placeholders_are_filled_and_other_braces_kept(text, filled):
    assert fill(text.encode()) == filled.encode()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_template_keeps_its_encoding_and_line_endings(encoding):
    text = "* 5 µm at 20 °C\r\nw = {}\r\nmu = {}\n"
    assert fill(text.format("{{width}}", "{{µ}}").encode(encoding)) == text.format(1.5, "1.0e-06").encode(encoding)


def test_an_accent_matches_however_it_is_composed():
    assert Template("{{ho\u0308he}}", ["h\xf6he"], "deck").fill({"h\xf6he": 2}) == "2"


@seeded
@given(st.lists(st.binary().map(lambda data: b"* " + data.translate(None, b"{\0")), min_size=1))
def test_every_byte_outside_the_placeholders_is_unchanged(pieces):
    assert fill(b"{{width}}".join(pieces)) == b"1.5".join(pieces)


@seeded
@given(st.floats(-1e300, 1e300))
def test_a_value_without_a_format_has_all_the_digits_that_fit_20_characters(value):
    text = Template("{{x}}", ["x"], "deck").fill({"x": value})
    assert len(text) <= 20
    assert text.replace(".0e", "e") == repr(value) or len(repr(value)) > 20
    assert json.loads(text) == pytest.approx(value, rel=1e-12, abs=0)


@seeded
@given(st.floats(1e-3, 1e6))
def test_the_templates_own_sign_and_exponent_count_towards_the_20_characters(value):
    text = Template("-{{x}}e-3", ["x"], "deck").fill({"x": value})
    assert len(text) <= 20
    assert float(text) == pytest.approx(-value / 1000, rel=1e-11)


@seeded
@given(st.floats(-1e9, 1e9), st.sampled_from(["8", "<8", "8.5g", "16", "#", "*>12", "+.3e", ",.2f", ".1%", "g", ""]))
def test_a_format_knows_the_number_that_its_text_stands_for(value, spec):
    text, read = Format(spec).write(value), Format(spec).read_back(value)
    assert float(re.sub("[*,%]", "", text)) == pytest.approx(read * (100 if "%" in spec else 1), rel=1e-15, abs=0)
    assert Format(spec).read_back(read) == read
    assert "." in text


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
def test_a_label_is_written_as_text_in_the_templates_encoding(encoding):
    template = FileTemplate("° {{metal}}|{{metal:<8}}|".encode(encoding), ["metal"], "deck")
    assert template.fill_bytes({"metal": "Stähl"}) == "° Stähl|Stähl   |".encode(encoding)


@seeded
@given(st.floats(-1e7, 1e7))
def test_a_value_never_shifts_the_columns_after_it(value):
    template = Template("{{x:10.4f}}|", ["x"], "deck")
    if -9999.99995 < value < 99999.99995:
        assert template.fill({"x": value}).index("|") == 10
    else:
        with pytest.raises(ValueError, match="wider than its 10 columns"):
            template.fill({"x": value})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title\r\n{{widht}}", r"deck, line 2: \{\{widht\}\} names no variable; did you mean 'width'"),
        ("{{WIDTH}}", "did you mean 'width'"),
        ("{{2*widht}}", "unknown name 'widht'.*did you mean width"),
        ("{{2*width+}}", "column"),
        ("{{2*width} 3", "not closed"),
        ("{{width} 3", "not closed"),
        ("{{width 3\n", "not closed"),
    ],
)
def test_a_mistyped_placeholder_is_refused_with_its_line(text, message):
    with pytest.raises(InvalidRequest, match=message):
        fill(text.encode())
