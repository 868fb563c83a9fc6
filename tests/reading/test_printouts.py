"""Whatever stands between a table's rows, the value is right or refused. `data/imitated/` follows solvers' manuals."""

import math
import random
from collections import Counter
from pathlib import Path
from statistics import fmean

import pytest

from tests.reading.printouts import HAZARDS, printout

IMITATED = Path(__file__).parent / "data" / "imitated"
TAKES = {"last": lambda v: v[-1], "first": lambda v: v[0], "min": min, "max": max, "sum": math.fsum, "mean": fmean}
HISTORY = "Iter CL CD\n1 0.41 0.25\n2 0.42 0.50\n{}3 0.43 0.75\n4 0.44 1.50\n{}"


def outcomes(findings, seeds, hazards=None):
    counts = Counter()
    for seed in seeds:
        table, rng = printout(seed, hazards), random.Random(seed)
        name = rng.choice(list(table.columns))
        takes = ("last", rng.choice(["first", "min", "max"]), rng.choice(["sum", "mean"]))
        asked = [{"column": column, "take": take} for column in (name, table.numbers[name]) for take in takes]
        readings = findings(table.text, [], outputs={f"y{i}": each for i, each in enumerate(asked)}).readings
        for index, source in enumerate(asked):
            right = TAKES[source["take"]](table.columns[name])
            right = table.totals.get(name, right) if source["take"] == "last" else right
            value = readings[f"y{index}"].value
            assert value is None or value == pytest.approx(right, rel=1e-12, abs=1e-12), (seed, source, table.text)
            counts["refused" if value is None else "read"] += 1
    return counts


def test_a_printout_gives_the_right_value_or_none_and_most_are_read(findings):
    counts = outcomes(findings, range(500))
    assert counts["read"] > 0.8 * counts.total()


def test_one_line_of_a_wrapped_header_is_no_header_of_its_own(read):
    header = "time  wear\nsag  swing\ntemp\n"
    text = f"{header}0  8\n4.5  2.5\n5.5\n{header}phase  seconds\nsolve  6.5\nwrite  7.5\n"
    assert read(text, column="sag").value is None
    assert read(text + "1  9\n3.5  2.5\n5.5\n", column="sag", skip="phase|solve|write").value == 3.5


def test_every_undisturbed_printout_is_read(findings):
    assert not outcomes(findings, range(100), hazards=[])["refused"]


@pytest.mark.parametrize("hazard", HAZARDS)
def test_no_single_hazard_defeats_the_reader(findings, hazard):
    counts = outcomes(findings, range(50), [hazard])
    assert counts["read"] > 0.7 * counts.total()


@pytest.mark.parametrize(
    ("file", "source", "value"),
    [
        ("log.lammps", {"column": "Press"}, 12.5),
        ("log.lammps", {"column": "TotEng", "take": "min"}, -1896.6),
        ("log.lammps", {"column": "Temp", "take": "mean", "last": 2}, 300.7),
        ("log.lammps", {"column": 6, "under": "Step"}, 12.5),
        ("log.lammps", {"column": 2, "take": "first"}, None),
        ("log.lammps", {"column": 2, "take": "first", "skip": ["^Bond", "^Angle"]}, 300),
        ("stage.mt0", {"column": "swing", "take": "min"}, 1.092),
        ("stage.mt0", {"column": "swing", "take": "mean"}, 1.092),
        ("stage.mt0", {"column": "t_delay"}, 2.071e-11),
        ("stage.mt0", {"column": 3}, 2.071e-11),
        ("fluent.frp", {"column": 4, "take": "sum"}, 18),
        ("fluent.frp", {"column": 4, "take": "max"}, 13),
        ("fluent.frp", {"column": 4}, 18),
        ("openfast.out", {"column": "GenPwr", "take": "mean", "last": 2}, 4950),
        ("openfast.out", {"column": "TwrBsMyt9", "take": "absmax"}, None),
        ("openfast.out", {"column": 5}, None),
        ("nastran.f06", {"column": "T3", "under": "D I S P", "take": "absmax"}, 0.48),
        ("nastran.f06", {"column": "T3", "under": "S I N G L E", "take": "sum"}, 1500),
        ("nastran.f06", {"column": 5, "start": "D I S P", "end": "PAGE", "take": "sum"}, -1.15),
        ("energy.xvg", {"column": 2, "take": "mean"}, 1004),
        ("energy.xvg", {"column": 2, "take": "mean", "last": 3}, 1004),
        ("energy.xvg", {"column": "Density"}, 1006),
        ("energy.xvg", {"column": "Pressure", "take": "integral", "along": "Time"}, 17.5),
        ("comsol.txt", {"column": "Temperature (K), Point: (0.01, 0)"}, 341.25),
        ("comsol.txt", {"column": "Time"}, 10),
    ],
)
def test_the_printouts_of_other_solvers_are_read(read, file, source, value):
    reading = read((IMITATED / file).read_bytes(), **source)
    assert reading.value == (value and pytest.approx(value, rel=1e-12)), reading


@pytest.mark.parametrize(
    ("between", "after"),
    [
        ("Solver is slow\n", ""),
        ("\nSolver is slow\n\n", ""),
        ("Bond: 1 0.5\nAngle: 2 0.7\n", ""),
        ("stats\nbond 1 0.5 7\nangle 2 0.7 8\n", ""),
        ("\f\nMyCode    Page 2\n\nIter CL CD\n", "\f\nMyCode    Page 3\n"),
        ("1     RUN     MARCH 3     SHEET 2\n0     SUBCASE 1\n", "1     * * * END OF JOB * * *\n"),
        ("2026-03-01 12:00:00 the licence was renewed\n", "200 iterations done\n"),
        ("", "Gesamt 1.70 3.00\n"),
        ("", "RMS 0.43 0.88\nMax 0.44 1.50\n"),
    ],
)
def test_text_among_the_rows_of_a_history_is_left_out(read, between, after):
    text = HISTORY.format(between, after)
    assert [read(text, column="CD", take=take).value for take in ("sum", "last")] == [3, 1.5]


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        (HISTORY.format("", "P95 0.45 9.25\n"), {"skip": "P95"}),
        (HISTORY.format("", "Warning: slow 5 0.45 9.25\n"), {"skip": "slow"}),
        (HISTORY.format("", "Final 0.45 9.25\n"), {"end": "^Final"}),
        (HISTORY.format("", "5 solver diverged here\n"), {"end": "diverged"}),
        (HISTORY.format("", "Warning: slow\n5 0.45\n"), {"end": "Warning"}),
        (HISTORY.format("", "Now for the wall\n1 0.45 9.25\n"), {"end": "wall"}),
        (HISTORY.format("", "Warning: slow\n\nNow for the wall\n1 0.45 9.25\n"), {"end": "wall"}),
        ("Iter CL CD\nInitial 0.40 9.25\n1 0.41 1.25\n2 0.42 1.75\n", {"skip": "Initial"}),
        ("Iter CL CD\n1 solver failed here\n2 0.41 1.25\n3 0.42 1.75\n", {"skip": "failed"}),
        ("part CD\nwing 1.25\nmain landing gear 9.25\ntail 1.75\n", {"skip": "landing"}),
        ("part CD\nwing 1.25\nThe mesh was adapted\ntail 1.75\n", {"skip": "mesh"}),
        ("CL CD\n0.9 1.0\n0.1 1.0\n0.5 0.5\nSolver is slow\n0.7 0.5\n", {"skip": "slow"}),
    ],
)
def test_a_line_that_may_be_a_row_fails_the_trial_until_a_setting_settles_it(read, text, cure):
    reading = read(text, column="CD", take="sum")
    assert reading.value is None
    assert next(iter(cure)) in reading.problem
    assert read(text, column="CD", take="sum", **cure).value == 3


@pytest.mark.parametrize(("last", "value"), [("Saving...5 0.45 9.25", 9.25), ("NA NA NA", None), ("9 failed", None)])
def test_a_garbled_last_row_is_never_passed_over(read, last, value):
    assert read(HISTORY.format("", f"{last}\n"), column="CD").value == value


def test_a_doubtful_line_does_not_matter_to_an_extreme_that_it_is_not(read):
    text = HISTORY.format("", "Final 0.45 9.25\n")
    assert [read(text, column="CD", take=take).value for take in ("min", "max", "first")] == [0.25, None, 0.25]


@pytest.mark.parametrize(
    ("text", "source", "account"),
    [
        (HISTORY.format("", ""), {}, "4 rows, lines 2 to 5"),
        (HISTORY.format("CFL is 3\n", "\nTook 2 s\n"), {}, "4 rows, lines 2 to 6; 1 line left out: line 4 (text)"),
        (
            HISTORY.format("# at 1\n# at 2\n", "Sum 1.70 3.00\n"),
            {"skip": "^3"},
            "3 rows, lines 2 to 7; 4 lines left out, such as line 4 (a comment), line 6 (matches skip), line 8 (text)",
        ),
        ("part CD\nwing 1.25\ntail 1.75\nNet 3.00\n", {}, "2 rows, lines 2 to 3; 1 line left out: line 4 (a total)"),
    ],
)
def test_the_account_says_which_lines_were_rows(read, text, source, account):
    assert read(text, column="CD", take="sum", **source).account == account


PAGES = "Displacements\nnode u\n1 0.5\n2 1.5\n{}node u\n{} 2.0\n"


@pytest.mark.parametrize(
    ("between", "node", "value"),
    [("", 3, 4), ("\f   Page 2\n", 3, 4), ("Forces\n", 1, 2), ("Forces\n", 3, None), ("Displacements\n", 3, 4)],
)
def test_under_follows_its_table_to_a_new_page_and_no_further(read, between, node, value):
    assert read(PAGES.format(between, node), column="u", under="Displ", take="sum").value == value


def test_under_does_not_take_the_second_page_of_another_table(read):
    text = PAGES.format("Forces\n", 1) + "node u\n2 700\n"
    assert read(text, column="u", under="Displ", take="sum").value == 2


def test_under_tells_titles_apart_that_differ_in_a_number(read):
    assert read("Case 1\n1 0.5\n2 1.5\nCase 2\n3 7.5\n4 8.5\n", column=2, under="Case 1", take="sum").value == 2


@pytest.mark.parametrize(
    "text",
    [
        'VARIABLES = "x" "cp"\nZONE T="upper"\n0 0.5\n1 0.75\nZONE T="lower"\n2 1.5\n3 1.75\n',
        "# upper\n1 0.5\n2 0.75\n\n\n# lower\n1 1.5\n2 1.75\n",
        "x\tcp\nStep Information: upper\n0\t0.5\n1\t0.75\nStep Information: lower\n0\t1.5\n1\t1.75\n",
        "upper\nj  cp\n1  0.5\n2  0.75\n\nlower\nj  cp\n3  1.5\n4  1.75\n",
    ],
)
def test_under_reaches_as_far_as_the_next_title_of_its_kind(read, text):
    assert [read(text, column=2, under=side, take="sum").value for side in ("upper", "lower")] == [1.25, 3.25]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("       N     E      dE    ncg    rms    rms(c)\nDAV:   2   -10.2   -5.2    24    1.5\n", "E", "stands over"),
        ("Year Cash\n1 (120.5)\n2 40.5\n", "Cash", "not a number"),
        ("Year,Cash\n1,(120.5)\n2,40.5\n", "Cash", "not a number"),
        ("   1.0e+03 *\n\n    0.0010    1.2500\n", 2, "scale factor"),
        ("NODE       FX        FY\n   1   -120.5\n   7             310.0\n", 2, "blank"),
        ("a    1     0.31\n     2     0.25\n     3     0.28\n", 2, "may be a row"),
        ("# Step Rows\n# Row r g\n100 2\n1 0.5 0.0\n2 1.5 2.7\n", 3, "wrap"),
        ("Case,Stress\ngust,80.5\nland,120.5\nCount,2\n", "Stress", "total"),
        ("Part,Mass\n#1 rib,12.5\nspar,1.5\n", "Mass", "may be a row"),
        ("Time  Force [N]\n1  900\n\nTime  Force [kN]\n2  1.2\n", "Force", "several tables"),
        ("Teil;Kosten;Masse\nHolm;1.250;12,5\nHaut;980;8,25\n", "Kosten", "thousands"),
        ("0    1.0   0.31\n..   ...    ...\n99   2.0   0.25\n", 3, "not a number"),
    ],
)
def test_a_table_that_hides_its_meaning_is_refused(read, text, column, cause):
    reading = read(text, column=column, take="sum")
    assert reading.value is None
    assert cause in reading.problem


@pytest.mark.parametrize(
    ("text", "take", "value"),
    [
        (",Part,Mass\n,Spar,12.5\n,Skin,8.25\n,Total,20.75\n", "last", 20.75),
        ("Part,Mass\nSpar,12.5\nSkin,8.25\n,\nTotal,20.75\n", "last", 20.75),
        (" id | Mass\n----+-----\n  1 | 12.5\n  2 | 8.25\n(2 rows)\n", "sum", 20.75),
        ("Node,Mass\n10,12.5\nT1,8.25\n", "sum", 20.75),
        ("Part Mass\nspar 12.5\nskin 8.25\n\nExit code 0\n", "sum", 20.75),
        ("Quantity,Mass\nWing mass,12.5\nTotal mass,140.5\nBody mass,9.5\n", "max", 140.5),
    ],
)
def test_what_spreadsheets_and_databases_add_to_a_table_does_no_harm(read, text, take, value):
    assert read(text, column="Mass", take=take).value == value


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ({"start": "STEP", "end": "^$"}, 10),
        ({"start": "STEP 2", "end": "^-+$"}, 7),
        ({"start": "STEP 1", "end": "STEP"}, None),
        ({"start": "STEP 1", "end": "^-+$"}, 3),
        ({"start": "STEP 3"}, None),
    ],
)
def test_start_and_end_pick_stretches_of_a_file(read, source, value):
    text = "9 9 9\nSTEP 1\n---\n7 1\n5 2\n---\n\n8 8 8\nSTEP 2\n\n6 3\n2 4\n---\n\n7 7\n"
    assert read(text, column=2, take="sum", **source).value == value


WRAPPED = "a b c\nd e f\n1.5 2.5 3.5\n4.5 5.5 6.5\n0.5 2.0 3.0\n7.5 8.5 9.5\n"


@pytest.mark.parametrize(
    ("text", "source", "value"),
    [
        ("a b c\nd e\n1 2 3\n4 5.5\n6 7 8\n9 8.5\n", {"column": "e"}, 14),
        ("a b c d e\n1 2 3\n4 5.5\n6 7 8\n9 8.5\n", {"column": 2}, 9),
        ("a b c\nd e\n1 failed 3\nfailed 5.5\n6 7 8\n9 8.5\n", {"column": "e"}, 14),
        ("a b c\nd e\n1 2 3\nPage 2\n4 5.5\n6 7 8\n9 8.5\n", {"column": "e"}, 14),
        ("a b c\nd e\n1 2 3\n4 5.5\n6 7 8\n", {"column": "e"}, None),
        ("a b c\nd e\n1 2 3\n4 5.5\n6 7 8\n1 2 3\n9 8.5\n", {"column": "a"}, None),
        (WRAPPED, {"column": "e"}, None),
        (WRAPPED, {"column": "e", "wrap": 2}, 14),
        (WRAPPED, {"column": "e", "wrap": 1}, 18.5),
        (WRAPPED[12:], {"column": 5, "wrap": 2}, 14),
        ("1 2 3\n4 5.5\n6 7 8\n9 8.5\n", {"column": 2}, None),
        ("Mach    Drag\nnumber  coeff\n0.2     0.5\n0.4     1.0\n0.6     1.5\n0.8     2.0\n", {"column": 2}, 5),
    ],
)
def test_a_row_may_wrap_over_several_lines(read, text, source, value):
    assert read(text, take="sum", **source).value == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("t k\n1 1.04+/-0.003\n", 1.04),
        ("t k\n1 1.04±0.003\n", 1.04),
        ("t k T\n1 1.04 +/- 0.003 300\n", 1.04),
        ("t T k\n1 300 ± 2 1.04 ± 0.003\n", 1.04),
        ("t,k\n1,1.04 +- 0.003\n", 1.04),
        ("t k\n1 (1.04+/-0.003)e-5\n", 1.04e-5),
        ("t k\n1 (1.04 +/- 0.003)e-5\n", 1.04e-5),
        ("t k\n1 1.04e-5+/-3e-8\n", 1.04e-5),
        ("t k\n1 1.04+/-0.003k\n", None),
    ],
)
def test_a_value_with_its_error_is_that_value(read, text, value):
    assert read(text, column="k").value == value


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.04+/-0.003", 1.04), ("(1.04 ± 0.003)e-5", 1.04e-5), ("(1.04 +/- 0.003) x 10^5", None), ("1 +/- 0.1 k", None)],
)
def test_a_named_value_may_have_an_error_too(read, text, value):
    assert read(f"mass = {text}\n").value == value
