"""A Python function of the user's reads what nothing else can."""

import pickle
import struct

import pytest

from ude3_client import InvalidRequest
from ude3_client._simulator.reading import Reader, function

SCRIPT = """
import os, struct, sys, time
from helper import SCALE

def values(path):
    print("chatter")
    with open("calls", "a") as calls:
        calls.write("x")
    return [SCALE * each for each in struct.unpack("<3d", path.read_bytes())]

def named(path):
    first, _, last = values(path)
    return {"Mass": first, "sag": last, "note": "fine"}

def array(path):
    import numpy
    return numpy.fromfile(path, "<f8").sum()

def nothing(path): pass
def undefined(path): return float("nan")
def truth(path): return True
def faulty(path): return 1 / 0
def leaves(path): sys.exit(3)
def crashes(path): os._exit(9)
def hangs(path): time.sleep(60)
"""


@pytest.fixture
def study(tmp_path):
    (tmp_path / "post.py").write_text(SCRIPT)
    (tmp_path / "helper.py").write_text("SCALE = 2\n")
    (tmp_path / "trial").mkdir()
    (tmp_path / "trial" / "out.bin").write_bytes(struct.pack("<3d", 1.5, -4, 0.1))

    def reader(**outputs):
        sources = {name: {"file": "*.bin", **source} for name, source in outputs.items()}
        return pickle.loads(pickle.dumps(Reader({"outputs": sources}, tmp_path)))

    return reader


def test_one_call_gives_several_outputs_with_every_digit(study, tmp_path):
    reader = study(mass={"function": "post.py:named"}, sag={"function": "post.py:named"})
    assert reader.read(tmp_path / "trial", ["mass", "sag"]).values == {"mass": 3, "sag": 0.2}
    assert (tmp_path / "trial" / "calls").read_text() == "x"
    assert not (tmp_path / "__pycache__").exists()


def test_a_function_may_return_a_numpy_scalar_or_a_list_to_take_from(study, tmp_path):
    reader = study(net={"function": "post.py:array"}, peak={"function": "post.py:values", "take": "absmax"})
    assert reader.read(tmp_path / "trial", ["net", "peak"]).values == {"net": -2.4, "peak": 8}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("values", "returned 3 values; say which with take"),
        ("named", "returned no 'y', only Mass, sag, note"),
        ("nothing", "returned no number"),
        ("truth", "returned no number"),
        ("undefined", "not a finite number"),
        ("faulty", "raised ZeroDivisionError in line 22"),
        ("leaves", "raised SystemExit"),
        ("crashes", "ended with code 9"),
        ("absent", "defines no function absent"),
    ],
)
def test_a_function_that_gives_no_number_fails_the_trial_with_the_cause(study, tmp_path, name, cause):
    assert cause in study(y={"function": f"post.py:{name}"}).read(tmp_path / "trial", ["y"]).failure


def test_a_function_that_hangs_is_ended(study, tmp_path, monkeypatch):
    monkeypatch.setattr(function, "TIMEOUT_SECONDS", 0.2)
    assert "did not return" in study(y={"function": "post.py:hangs"}).read(tmp_path / "trial", ["y"]).failure


def test_the_rule_changes_with_a_script_that_the_function_imports(study, tmp_path):
    reader = study(y={"function": "post.py:array"})
    before = reader.rules(["y"], {})
    assert reader.rules(["y"], {}) == before
    (tmp_path / "helper.py").write_text("SCALE = 3\n")
    assert reader.rules(["y"], {}) != before


@pytest.mark.parametrize(
    ("given", "cause"), [("post.py", "such as"), ("post:f", "such as"), (3, "such as"), ("gone.py:f", "not there")]
)
def test_a_function_that_cannot_be_found_is_refused_at_once(study, given, cause):
    with pytest.raises(InvalidRequest, match=cause):
        study(y={"function": given})
