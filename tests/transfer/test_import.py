import json
import math
import secrets

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support.problems import BRACKET
from ude3.problem import limits
from ude3.problem.variables import OFF_STEP
from ude3_client import InvalidRequest
from ude3_client._transfer import importing, notes, tables
from ude3_client._transfer import values as cells
from ude3_client._transfer.numerals import Numerals

HEADER = "width,depth,mass,stress\n"
CLEAN = HEADER + "0.5,4,1.234,1250.5\n1.5,2,3,-200\n"
EXPECTED = [([0.5, 4], 1.234, {"stress": 1250.5}), ([1.5, 2], 3, {"stress": -200})]
SAVED_AS = {
    "clean": CLEAN.encode(),
    "utf-16 and tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old mac": CLEAN.replace("\n", "\r").encode("utf-8-sig"),
    "german sheet": "Läufe, März;;;\r\n;;;\r\nSTRESS; Mass ;Depth;Width\r\n1.250,5;1,234;4;0,5\r\n;;;\r\n\r\n"
    "-200;3;2;1,5\r\n".encode("cp1252"),
    "french sheet": "sep=;\nwidth;depth;mass;stress\n0,5;4;1,234;1\u202f250,5\n1,5;2;3,00E+00;−200\n".encode(),
    "scientific": b"width;depth;mass;stress\n5,000E-01;4,000E+00;1,234E+00;1250,5\n1,500E+00;2;3;-2,000E+02\n",
    "quoted commas": (HEADER + '"0,5",4,"1,234","1250,5"\n"1,5",2,3,-200').encode(),
    "grouped": (HEADER + '0.5,4,1.234,"1,250.5"\n1.5,2,3,-200').encode(),
    "r": b'"","width","depth","mass","stress","error"\n"1",0.5,4,1.234,1250.5,NA\n"2",1.5,2,3,-200,NA\n',
    "savetxt": b"# width depth mass stress\n  5e-01  4  1.234D0  1250.5 \n# a remark\n 1.5 2 3 -200\n",
    "joined files": (HEADER + "0.5,4,1.234,1250.5\n\ufeff" + HEADER + "1.5,2,3,-200\n").encode(),
    "full-width digits": CLEAN.replace("0.5,4", "０．５,４").encode(),
    "flat lines": b'# runs of May\n{"width":0.5,"depth":4,"mass":1.234,"stress":1250.5}\n\n'
    b'{"Width":1.5,"depth":2,"mass":"3","stress":-200}',
    "route's body": json.dumps(
        {"results": [{"x": x, "objective": f, "constraints": g} for x, f, g in EXPECTED]}, indent=2
    ).encode("utf-16"),
}


@pytest.fixture
def session(client, name):
    return client.create_session(BRACKET, name=name)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (path := tmp_path / "results").write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def values(session):
    return [(trial.x, trial.objective, trial.constraints) for trial in session.trials()]


def contents(session):
    """As text, which tells -0.0 from 0.0."""
    kept = ("params", "state", "objective", "constraints", "error", "info", "worker")
    finished = [trial for trial in session.trials() if trial.state in ("done", "failed")]
    return [json.dumps([getattr(trial, key) for key in kept]) for trial in finished]


@pytest.mark.parametrize("kind", SAVED_AS)
def test_file_as_people_save_it_imports_as_a_clean_one(session, saved, kind):
    assert session.import_results(saved(SAVED_AS[kind]))["imported"] == 2
    assert values(session) == EXPECTED
    assert session.import_results(saved(CLEAN))["duplicates"] == session.status().imported == 2
    assert session.status().evaluations == 0


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN + '1,2,"1,234",4', "row 4: mass = '1,234' is ambiguous.*--decimal"),
        ("title\nwidth;depth;mass;stress\n\n1;2;3;1.250", "row 4: stress = '1.250' is ambiguous"),
        ("width;depth;mass;stress\n1,5;2;3;1.250", "row 2: stress = '1.250' is ambiguous"),
        (CLEAN + "1,2,3,5,4", "row 4: it has 5 cells.*decimal comma"),
        ("width,depth,mass,stress,note\n1,2,3,4,\n1,2,3,5,4,", "row 3: it has 6 cells"),
        ("width,depth,mass,stress,note\n1,2,3,4", "row 2: it has 4 cells"),
        ("run," + HEADER + "1,1,2,3,4\nMean,1,2,3,4", "row 3: it holds the Mean of other rows"),
        (CLEAN + "1,2,,4", "row 4: mass is missing.*NaN"),
        (CLEAN + "1,2,3 kg,4\n1,2,4.7k,4", "(?s)row 4: mass = '3 kg' is not a number.*row 5"),
        (CLEAN + "3,2,3,4", r"row 4: width = 3.0 is outside its bounds \[0.1, 2.0\]"),
        (CLEAN + "NaN,2,3,4", "row 4: width is not a finite number"),
        (CLEAN + '1,2,"3,4\n1,2,3,4', "row 4: it is not valid CSV"),
        ('width,depth,mass,stress,note\n1,2,3,4,"a\nb"\n1,2,x,4,', r"row 3 \(line 4\): mass"),
        ("width,depth,mass,stress,error\n1,2,3,4,0.003", "row 2: it has all of its values and also the error"),
        ("width,depth,mass,stres\n1,2,3,4", "row 1: there is no column 'stress'; rename 'stres'"),
        ("width,depth,mass,stress,mass\n1,2,3,4,5", "'mass' names more than one column"),
        ("1,2,3,4", "add a header with 'width', 'depth', 'mass', 'stress'"),
        ("", "it is empty"),
        (b"PK\x03\x04\x14\x00", "save the sheet as CSV"),
        ('{"x":[1,2],"objective":3,"constraints":[4]}\n{"x":[1,2],"obj', "line 2: it is not valid JSON"),
        ('{"x":[1],"objective":3,"constraints":[4]}', "line 1: x must hold 2 values"),
        ('{"x":[1,2],"objective":3}', "line 1: stress is missing"),
        ('{"x":[1,2],"objective":true,"constraints":[4]}', "mass = True is not a number"),
        ('{"x":[1,2],"objective":3,"objective":4}', "'objective' stands twice"),
        ('{"x":[1,2],"params":{"width":1,"depth":3},"objective":null}', "its x and its params differ"),
        ('{"x":[1,2],"objective":null,"info":{"a":"' + "µ" * 9000 + '"}}', "line 1: info has 18009 bytes"),
        ('{"x":[1,2],"objective":null,"info":' + '{"a":' * 33 + "1" + "}" * 34, "line 1: info is nested"),
    ],
    ids=lambda value: repr(value[-24:]),
)
def test_doubtful_file_is_refused_whole_with_its_row_and_cause(session, saved, content, cause):
    with pytest.raises(InvalidRequest, match=cause):
        session.import_results(saved(content))
    assert not session.trials()


@pytest.mark.parametrize(("decimal", "mass"), [(",", 1.234), (".", 1234)])
def test_named_decimal_mark_settles_the_doubt(session, saved, decimal, mass):
    session.import_results(saved("width;depth;mass;stress\n1;2;1,234;4"), decimal=decimal)
    assert session.status().best.objective == mass


def test_values_that_could_not_be_computed_make_failed_trials(session, saved):
    session.import_results(
        saved("width,depth,mass,stress,error\n1,2,NaN,,\n1,3,3,#DIV/0!,\n1,4,-inf,1,\n1,5,,,no mesh")
    )
    assert [trial.state for trial in session.trials()] == ["failed"] * 4
    assert session.trials()[-1].error == "no mesh"


def test_receipt_counts_all_that_was_left_out(session, saved):
    file = saved("job,state,width,depth,mass,stress\n7,done,1,2,3,4\n8,leased,1,2,,\n9,done,5,2,3,4")
    receipt = session.import_results(file, skip_outside=True)
    assert receipt == {"imported": 1, "duplicates": 0, "open": 1, "outside": 1, "ignored_columns": ["job"]}


def test_rows_may_be_dicts_a_dataframe_or_another_sessions_trials(session, client, name, saved):
    session.import_results({"x": np.array(x), "objective": np.float64(f), "constraints": g} for x, f, g in EXPECTED)
    assert values(session) == EXPECTED
    assert session.import_results(pd.read_csv(saved(CLEAN)))["duplicates"] == 2
    other = client.create_session(BRACKET, name=f"{name}-2")
    other.import_results(session.trials())
    assert values(other) == EXPECTED


@pytest.mark.parametrize("suffix", ["csv", "jsonl"])
def test_export_imports_by_name_into_a_session_with_its_variables_reordered(session, client, name, tmp_path, suffix):
    done, failed, _ = session.ask(3)
    session.tell(done, 1 / 3, [2 / 3], info={"job": 7})
    session.fail(failed, "=1+1")
    session.export(file := tmp_path / f"results.{suffix}")
    other = client.create_session(BRACKET, name=f"{name}-2", variables=BRACKET["variables"][::-1])
    assert other.import_results(file)["open"] == len(session.trials()) - 2
    assert [(trial.params, trial.objective, trial.error, trial.info) for trial in other.trials()] == [
        (done.params, 1 / 3, None, {"job": 7}),
        (failed.params, None, "=1+1", None),
    ]


def test_copies_in_a_file_of_several_batches_are_all_kept_once(session, saved):
    count = limits.BATCH + 500
    file = saved(HEADER + "".join(f"1,{1 + index % 1001 / 200},3,4\n" for index in range(count)))
    assert session.import_results(file)["imported"] == count
    assert session.import_results(file)["duplicates"] == count


def test_fault_in_the_last_batch_keeps_the_first_out_too(session, saved):
    with pytest.raises(InvalidRequest, match=f"row {limits.BATCH + 2}"):
        session.import_results(saved(HEADER + "1,2,3,4\n" * limits.BATCH + "1,2,x,4"))
    assert not session.trials()


def test_limits_are_the_servers():
    assert (notes.WORKER_LENGTH, notes.NESTING, notes.INFO_BYTES) == (
        limits.NAME_LENGTH,
        limits.NESTING,
        limits.INFO_BYTES,
    )
    assert (tables.FURTHER_OUTPUTS, cells.OFF_STEP) == (limits.FURTHER_OUTPUTS, OFF_STEP)
    assert importing.BATCH_RESULTS <= limits.BATCH
    assert importing.BATCH_BYTES < limits.BODY_BYTES


SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
NAMES = st.sampled_from(["x", "X", "id", "error", "State", "objective", "variable:x", "=a", "'=a", 'a,"b";c', "# µ m"])
TEXTS = st.text("=+-@'\"\\,; \t\r\n\x1b\ufeffaµ😀1", min_size=1, max_size=6) | st.sampled_from(["NA", "None", "1e5"])
FLOATS = st.floats(-1e300, 1e300) | st.sampled_from([1.234, -0.0, 5e-324])


@st.composite
def studies(draw):
    variables, constraints = (draw(st.lists(NAMES, min_size=least, max_size=3, unique=True)) for least in (1, 0))
    definition = {
        "variables": dict.fromkeys(variables, (-1e300, 1e300)),
        "objective": draw(NAMES),
        "constraints": {name: {"max": 0} for name in constraints},
    }
    result = st.fixed_dictionaries(
        {
            "x": st.tuples(*[FLOATS] * len(variables)),
            "objective": FLOATS | st.sampled_from([None, math.inf]),
            "constraints": st.tuples(*[FLOATS] * len(constraints)),
        },
        optional={"error": TEXTS, "worker": TEXTS, "info": st.dictionaries(TEXTS, TEXTS | FLOATS, max_size=2)},
    )
    results = draw(st.lists(result, min_size=1, max_size=5))
    return definition | {"budget": 1, "algorithm": "paper"}, results + results[:1]


@settings(SEEDED, max_examples=30)
@given(studies())
def test_any_export_imports_again_without_loss(client, http, tmp_path, study):
    definition, results = study
    original = client.create_session(definition, name=secrets.token_hex(8))
    http.post(f"/sessions/{original.name}/import", content=json.dumps({"results": results})).raise_for_status()
    for file in (tmp_path / "results.csv", tmp_path / "results.jsonl"):
        original.export(file)
        copy = client.create_session(definition, name=secrets.token_hex(8))
        copy.import_results(file)
        assert contents(copy) == contents(original)
        assert original.import_results(file)["duplicates"] == len(results)


@settings(SEEDED, max_examples=400)
@given(
    st.lists(st.decimals(-(10**7), 10**7, places=3) | st.integers(-(10**7), 10**7), min_size=1, max_size=4),
    st.sampled_from([(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u00a0")]),
)
def test_number_in_any_locale_is_read_rightly_or_refused(numbers, locale):
    decimal, gap = locale
    texts = [f"{number:,}".translate({ord("."): decimal, ord(","): gap}) for number in numbers]
    for number, text in zip(numbers, texts, strict=True):
        assert Numerals(decimal, None).read(text) == float(number)
        try:
            assert Numerals(None, None, lambda: texts).read(text) == float(number)
        except ValueError as error:
            assert "ambiguous" in str(error)
