import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ude3_client._errors import InvalidRequest
from ude3_client._simulator.template import FileTemplate, Template

PARAMS = {"width": 1.5, "ribs": 4, "µ": 1e-6}
seeded = settings(derandomize=True, deadline=None, database=None)


def fill(data):
    return FileTemplate(data, PARAMS, "deck").fill_bytes(PARAMS)


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{{width}} {{ ribs }} {{µ}}", "1.5 4 1e-06"),
        ("|{{width:10.4f}}|{{ribs:5d}}|{{width:<8.1E}}|", "|    1.5000|    4|1.5E+00 |"),
        ("r1 a b {{{width}}*2}", "r1 a b {1.5*2}"),
        ("a = {{1, 2}, {3, 4}}; b = {{5}}; c = {{x, y}, {z}}", "a = {{1, 2}, {3, 4}}; b = {{5}}; c = {{x, y}, {z}}"),
        ('{{"{{"}}width}}', "{{width}}"),
    ],
)
def test_placeholders_are_filled_and_other_braces_kept(text, filled):
    assert fill(text.encode()) == filled.encode()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_template_keeps_its_encoding_and_line_endings(encoding):
    text = "* 5 µm at 20 °C\r\nw = {}\r\nmu = {}\n"
    assert fill(text.format("{{width}}", "{{µ}}").encode(encoding)) == text.format(1.5, 1e-6).encode(encoding)


def test_an_accent_matches_however_it_is_composed():
    assert Template("{{ho\u0308he}}", ["h\xf6he"], "deck").fill({"h\xf6he": 2}) == "2"


@seeded
@given(st.lists(st.binary().map(lambda data: b"* " + data.translate(None, b"{\0")), min_size=1))
def test_every_byte_outside_the_placeholders_is_unchanged(pieces):
    assert fill(b"{{width}}".join(pieces)) == b"1.5".join(pieces)


@seeded
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_value_without_a_format_is_written_exactly(value):
    assert float(Template("{{x}}", ["x"], "deck").fill({"x": value})) == value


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
        ("{{width*2}}", "names no variable"),
        ("{{width} 3", "not closed"),
        ("{{width 3\n", "not closed"),
    ],
)
def test_a_mistyped_placeholder_is_refused_with_its_line(text, message):
    with pytest.raises(InvalidRequest, match=message):
        fill(text.encode())
