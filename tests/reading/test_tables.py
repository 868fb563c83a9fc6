"""A table reads right, or fails with the cause. `data/` holds files as the real programs wrote them."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ude3_client._simulator.reading import log

DATA = Path(__file__).parent / "data"
ROWS = "1 0.41 0.25\n2 0.44 0.75\n"
SHAPES = {
    "SU2": '"Iter",    "CL"    ,    "CD"    \n     1,    0.41    ,    0.25\n     2,    0.44    ,    0.75\n',
    "SU2's screen": "+------+\n|  Iter|  CL|  CD|\n+------+\n|  1| 0.41| 0.25|\n|  2| 0.44| 0.75|\n\nExit Success\n",
    "hash": "# Force coefficients\n# magUInf : 20\n#\n# Time  \tCL  \tCD\n1   \t0.41\t0.25\n2   \t0.44\t0.75\n",
    "hash that touches": "#Time CL CD\n" + ROWS,
    "percent": "% Model: wing.mph\n% t (s)      CL (1)     CD (1)\n" + ROWS,
    "Tecplot": 'TITLE = "CD of a wing"\nVARIABLES = "Iter", "lift, total", "CD"\nZONE T="a", I= 2, F=POINT\n' + ROWS,
    "Tecplot, a name a line": 'VARIABLES = "Iter"\n"CL"\n"CD"\nZONE T="a"\n I=2, J=1\n DT=(SINGLE SINGLE SINGLE)\n'
    + ROWS,
    "Tecplot, bare": "variables=Iter,CL,CD\nzone\n1, 0.41, 0.25\nZONE I=1\n2, 0.44, 0.75\n",
    "Tecplot, continued": 'VARIABLES = \\\n"Iter","CL","CD"\n1, 0.41, 0.25\n2, 0.44, 0.75\n',
    "Fluent": '"report"\n"Iteration" "CD etc.."\n("Iteration" "lift force" "CD")\n' + ROWS,
    "tabs": "time step\tlift force\tCD\n1\t\t0.25\n2\t0.44\t0.75\n",
    "tabs that align": "Iter\t\tCL\tCD\n1\t0.41\t\t0.25\n2\t0.44\t\t0.75\n",
    "semicolons": "Iter;CL;CD\n1;0.41;0.25\n2;0.44;0.75\n",
    "decimal commas": "Iter;CL;CD\n1;0,41;0,25\n2;0,44;0,75\n",
    "decimal commas and blanks": "Iter CL CD\n1 0,41 0,25\n2 0,44 0,75\n",
    "decimal commas in quotes": 'Iter,CL,CD\n1,"0,41","0,25"\n2,"0,44","0,75"\n',
    "trailing delimiter": "Iter,CL,CD,\n1,0.41,0.25,\n2,0.44,0.75,\n",
    "an index with no name": ",CL,CD\n1,0.41,0.25\n2,0.44,0.75\n",
    "an empty last column": "Iter,CL,CD,note\n1,0.41,0.25,\n2,0.44,0.75,all well\n",
    "title": "Drag CD history\n\nIter CL CD\n" + ROWS,
    "title with a number": "NACA 2412\nRun 3 of 4\nIter CL CD\n" + ROWS,
    "units row": "Time Lift CD\n[s] [N] [-]\n" + ROWS,
    "bare units row": "Iter,Lift,CD\n1,kN,1\n1,0.41,0.25\n2,0.44,0.75\n",
    "units in words": "Time Lift CD\nseconds newton none\n" + ROWS,
    "unknown units": "Iter;CL;CD\nstep;lift coeff.;drag coeff.\n1;0.41;0.25\n2;0.44;0.75\n",
    "remarks": "Iter CL CD\n1 0.41 0.25 # first\n2 0.44 0.75\n",
    "groups between tabs": "Iter\tCL\tCD\n1\t1 234.5\t0.25\n2\t1 235.5\t0.75\n",
    "XFOIL": " Calculated polar for: NACA 2412\n\n 1 1 Reynolds number fixed          Mach number fixed\n\n"
    " xtrf =   1.000 (top)        1.000 (bottom)\n Mach =   0.000     Re =     1.000 e 6     Ncrit =   9.000  9.000\n\n"
    "   alpha    CL        CD       CDp\n  ------ -------- --------- ---------\n"
    "  -1.000   0.4100   0.25000   0.00049\n   2.000   0.4400   0.75000   0.00077\n",
    "units in the names": "Time [s] Lift [N] CD [-]\n" + ROWS,
    "names of two words": "time step   lift force   CD\n" + ROWS,
    "rule": "Iter CL CD\n---- ---- ----\n" + ROWS + "---- ---- ----\nTotal 0.85 1.00\n",
    "footer": "Iter CL CD\n" + ROWS + "Converged in 200\nEnd\n",
    "repeated header": "# Iter CL CD\n1 0.41 0.25\n# restart\n# Iter CL CD\n2 0.44 0.75\n",
    "message": "Iter CL CD\n1 0.41 0.25\nWarning: slow solver\n2 0.44 0.75\n",
    "blank lines": "Iter,CL,CD\n\n1,0.41,0.25\n,,\n\n2,0.44,0.75\n\n",
    "labels": "part,CL,CD\nmain wing,0.41,0.25\ntail,0.44,0.75\n",
    "labels and blanks": "part   metal   CD\nwing   steel   0.25\ntail   alloy   0.75\nDone in 3\n",
    "dates": "when,CL,CD\n2026-01-01 12:00:00,0.41,0.25\n2026-01-01 12:00:01,0.44,0.75\n",
    "full Fortran fields": "Iter CL CD\n1.0E+00-4.1E-01 2.5D-01\n2.0E+00-4.4E-01 7.5D-01\n",
    "vectors": "# Time\t(CL CD CM)\n1\t(0.41 0.25 9)\n2\t(0.44 0.75 9)\n",
    "garbled neighbours": "Iter CL CD\n1 ***** 0.25\n2 NaN 0.75\n",
    "no last line ending": "Iter CL CD\n" + ROWS.strip(),
}


@pytest.mark.parametrize("column", ["CD", "cd", 3])
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_exactly_its_two_rows(read, shape, column):
    taken = [read(SHAPES[shape], column=column, take=take) for take in ("first", "last", "sum")]
    assert [each.value for each in taken] == [0.25, 0.75, 1], taken


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_table_is_read_however_it_was_saved(read, encoding, newline):
    reading = read("CD\tT (°C)\n0.25\t20\n0.75\t21\n".replace("\n", newline).encode(encoding), column="CD")
    assert (reading.value, reading.place) == (0.75, "stdout.log:3")


@pytest.mark.parametrize(
    ("take", "last", "value", "line"),
    [
        *[(None, None, 2, 5), ("first", None, 1, 2), ("min", None, -8, 3), ("max", None, 5, 4)],
        *[("absmax", None, 8, 3), ("mean", None, 0, 5), ("sum", 3, -1, 5), ("mean", 2, 3.5, 5)],
        *[("first", 2, 5, 4), ("absmax", 2, 5, 4), ("min", 2, 2, 5), ("sum", 50, 0, 5)],
    ],
)
@pytest.mark.parametrize(
    ("row", "source"),
    [
        ("{}", {"column": "mass"}),
        ("m {}", {"pattern": r"m (\S+)"}),
        ("mass = {}", {}),
        ('{{"a": {{"b": {}}}}}', {"path": "a.b"}),
    ],
)
def test_take_works_alike_on_rows_matches_labels_and_json(read, row, source, take, last, value, line):
    text = "mass\n" + "".join(row.format(each) + "\n" for each in (1, -8, 5, 2))
    reading = read(text, take=take, last=last, **source)
    assert (reading.value, reading.line_number) == (value, line)


@pytest.mark.parametrize("garbled", ["2 0.4 *****", "2 0.4 nan", "2 0.4", "2 0.4 0.5 0.6", "2 diverged", "NaN NaN NaN"])
def test_a_garbled_row_fails_only_if_it_is_among_those_taken(read, garbled):
    text = f"Iter CL CD\n1 0.4 0.25\n{garbled}\n3 0.4 0.5\n4 0.4 1.5\n"
    assert read(text, column="CD", take="mean", last=2).value == 1
    for source in ({"take": "mean", "last": 3}, {"take": "max"}):
        reading = read(text, column="CD", **source)
        assert (reading.value, reading.line) == (None, garbled)


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("Iter CD CL\n1 0.25 0.41\n2 0.7", "CD", "cut off"),
        ("Iter CD\n1 0.251\n2 0.252\n3 0.2", "CD", "cut off"),
        ("Iter CD\n1 0.2512\n2 0.2", "CD", "cut off"),
        ("Iter CD\n1 2.5e-03\n2 2.5", "CD", "cut off"),
        ("Iter CD\n1 2.5e-03\n2 2.5e-0", "CD", "cut off"),
        ("Iter CD\n1 0.25\n\n2", "CD", "cut off"),
        ("Iter,CD,CL\n1,0.25,0.4\n2,,0.4\n", "CD", "missing"),
        ("Iter CD CL\n1 0.25 0.4\n2      0.4\n", "CD", "2 cells"),
        ("CL CD\n1 0.41 0.25\n", "CD", "2 names"),
        ("time step CD CL\n1 0.25 0.41\n", "CD", "4 names"),
        ("Iter,CL,CD\n1,0,41,0,25\n", "CD", "3 names"),
        ("Iter,CL,CD\n1,0,41,0,25\n", 3, "3 names"),
        ("Iter;CD\n1;1,250\n", "CD", "comma"),
        ("# Time CD CL\n1 (0.1 0.2 0.3) (0.4 0.5 0.6)\n", "CL", "3 names"),
        ("Index frequency v(out) v(in)\n0\t1e3\t0.9,\t-0.1\t1.0,\t0.0\t\n", "v(in)", "4 names"),
        ("     CD  wing mass\n0  0.25       41.5\n", "CD", "stands over another"),
        ("Iter,CD,CD\n1,0.25,0.75\n", "CD", "both have that name"),
        ("Iter Cd(f) Cd(r)\n1 0.25 0.75\n", "Cd", "the columns are Iter, Cd(f), Cd(r)"),
        ("CD against time\nIter CL CDtotal\n1 0.41 0.25\n", "CD", "no column"),
        ("Iter CL CD\n# CD is drag\n1 0.41 0.25\n", "CD", "two lines"),
        ("Iter CL CD\n", "CD", "no row follows"),
        ("Iter CL CD\n1 0.41 0.25\nIter CL CD\n", "CD", "no row follows"),
        ("Iter CL CD\n5 0.41 0.25\nNow for the pressures on the wall\n1 7 8\n", "CD", "interrupts"),
        ("part,CD\nwing,0.25\ntail,failed\n", "CD", "words in place"),
        ('VARIABLES = "x" "CD"\nZONE I=2, DATAPACKING=BLOCK\n1 2\n0.25 0.75\n', "CD", "POINT"),
        ("Iter CD\n1 0.25\n\nnode force\n1 700\n", 2, "several tables"),
        ("Iter CL CD\n1 0.41 0.25\nIter CL CM\n2 0.44 9\n", "CD", "without this column"),
        ("Iter,CL,CD\nIter,CM,CN\n1,9,9\n", "CD", "no column"),
        ("Iter,CD\n1,0.25\n??,0.7?\n", "CD", "touches"),
        ('VARIABLES = "a" "b" "c" "d"\nZONE I=1\n1 2\n3 4\n', 2, "VARIABLES"),
        ("1 0.25\n", 3, "3 columns"),
        ("", "CD", "no column"),
    ],
)
def test_a_doubtful_table_fails_with_the_cause(read, text, column, cause):
    reading = read(text, column=column)
    assert reading.value is None
    assert cause in reading.problem


@pytest.mark.parametrize(
    "rest",
    [
        "Iter CD CL\n2 0.75 0.44\n",
        "Iter CM CL CD\n2 9 0.44 0.75\n",
        "2 0.44 0.75\nIter CM CN\n1 9 9\n",
        "2 0.44 0.75\n\nnode x y\n1 9 9\n",
        "2 0.44 0.75\nTimes in seconds for each part of it\n1 9\n",
        "2 0.44 0.75\nComputing CD now\nStep 4 done\n",
    ],
)
def test_each_table_of_a_file_goes_by_its_own_header(read, rest):
    assert read("Iter CL CD\n1 0.41 0.25\n" + rest, column="CD", take="sum").value == 1


@pytest.mark.parametrize(
    ("file", "source", "value"),
    [
        ("calculix.dat", {"column": "vx", "take": "absmax"}, 5.161848e-03),
        ("calculix.dat", {"column": "vz"}, 7.053288e-04),
        ("calculix.dat", {"column": "sxx", "take": "max"}, 303.2959),
        ("calculix.dat", {"column": "syz", "take": "first"}, 98.82275),
        ("calculix.dat", {"column": "volume"}, 1),
        ("calculix.dat", {"column": "fx", "under": "total force"}, -100),
        ("calculix.dat", {"column": "fx", "under": "^ forces", "take": "sum"}, pytest.approx(-100)),
        ("calculix.dat", {"column": 4, "under": "displacements", "take": "min"}, -1.315533e-03),
        ("calculix.dat", {"column": "fx", "take": "sum"}, None),
        ("calculix.dat", {"column": 4}, None),
        ("coefficient.dat", {"column": "Cd", "take": "mean", "last": 20}, pytest.approx(0.73685135, abs=1e-12)),
        ("coefficient.dat", {"column": 2}, 0.7366342),
        ("surfaceFieldValue.dat", {"column": "min(p)"}, -0.4608228),
        ("ngspice.log", {"column": "v(in)", "take": "max"}, 1),
        ("ngspice.log", {"column": "v(out)"}, pytest.approx(0.99326, abs=1e-4)),
        ("ngspice.log", {"column": "v(in)-v(out)"}, pytest.approx(0.00674, abs=1e-4)),
        ("ngspice.log", {"column": "v1#branch", "take": "min"}, -9.995e-04),
    ],
)
def test_the_files_of_real_simulators_are_read(read, file, source, value):
    reading = read((DATA / file).read_bytes(), **source)
    assert reading.value == value, reading


@pytest.mark.parametrize(("take", "value"), [("first", 1), ("last", 5), ("sum", 5), ("max", 4), ("mean", 2.5)])
def test_a_row_of_totals_is_not_counted_among_the_parts(read, take, value):
    assert read("part,mass\nA,1\nB,4\nTotal,5\n", column="mass", take=take).value == value


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(shape=st.sampled_from(sorted(SHAPES)), column=st.sampled_from(["CD", 3]), data=st.data())
def test_a_table_that_is_cut_anywhere_never_gives_a_neighbour(read, shape, column, data):
    text = SHAPES[shape]
    kept = text[: data.draw(st.integers(text.index("\n", first_value(text)), len(text)))]
    value = read(kept, column=column).value
    assert value is None or value in (0.25, 0.75) or f"{value:g}" in ("0", "0.7", "7", "7.5"), kept


def first_value(text):
    return next(text.index(each) for each in ("0.25", "0,25", "2.5D") if each in text)


@pytest.mark.parametrize("size", range(1, 40, 3))
def test_rows_are_counted_once_wherever_the_blocks_of_a_large_file_divide(read, monkeypatch, size):
    for name, value in {"WHOLE_FILE_BYTES": 0, "BLOCK": size + 20, "CONTEXT": 3}.items():
        monkeypatch.setattr(log, name, value)
    reading = read("# i value\n" + "".join(f"{i} {i}.5\n" for i in range(100)), column="value", take="sum")
    assert (reading.value, reading.line_number, reading.how) == (5000, 101, "sum of 100 values")
