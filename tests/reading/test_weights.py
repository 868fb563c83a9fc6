"""Means and integrals that another column weighs."""

import pytest

from ude3_client import InvalidRequest

PULSE = "time area p\n0 1 0\n1 2 4\n2 0 4\n10 5 0\n"


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ({"take": "mean", "along": "time"}, 2.2),
        ({"take": "mean", "along": 1}, 2.2),
        ({"take": "integral", "along": "TIME"}, 22),
        ({"take": "integral", "along": "time", "last": 2}, 16),
        ({"take": "mean", "along": "time", "last": 1}, 0),
        ({"take": "mean", "weight": "area"}, 1),
        ({"take": "sum", "weight": "area"}, 8),
    ],
)
def test_another_column_weighs_the_rows(read, source, value):
    reading = read(PULSE, column="p", **source)
    assert (reading.value, reading.warning) == (value, "")


def test_an_integral_is_the_same_in_either_order(read):
    assert read("x p\n10 0\n2 4\n1 4\n0 0\n", column="p", take="integral", along="x").value == 22


def test_the_files_of_a_restarted_run_are_one_integral(read):
    files = {"0/p.dat": "t p\n0 1\n1 1\n", "1/p.dat": "p t\n1 1\n3 3\n"}
    assert read(files, file="*/p.dat", column="p", take="integral", along="t").value == 5


@pytest.mark.parametrize(
    ("text", "source", "cause"),
    [
        (PULSE + "5 1 1\n", {"take": "mean", "along": "time"}, "turns back"),
        (PULSE + "nan 1 1\n", {"take": "mean", "along": "time"}, "not a finite number"),
        (PULSE, {"take": "mean", "along": "t"}, "no column 't'"),
        (PULSE, {"take": "integral", "along": "time", "last": 1}, "two rows"),
        (PULSE + "11 -1 1\n", {"take": "mean", "weight": "area"}, "not negative"),
        ("area p\n0 1\n0 2\n", {"take": "mean", "weight": "area"}, "not all zero"),
    ],
)
def test_a_weighing_that_means_nothing_fails(read, text, source, cause):
    reading = read(text, column="p", **source)
    assert reading.value is None
    assert cause in reading.problem


@pytest.mark.parametrize(
    ("text", "last", "cure"),
    [
        (PULSE, None, "along = 'time'"),
        ("Index time p\n0 0 0\n1 1e-9 4\n2 1e-6 4\n", None, "along = 'time'"),
        ("0.0 1 0\n0.1 1 4\n0.5 1 4\n", None, "along = 1"),
        ("time a p\n0 1 0\n5 1 4\n6 1 4\n7 1 4\n", 3, ""),
        ("time a p\n0.333 1 0\n0.667 1 4\n1.000 1 4\n", None, ""),
        ("node a p\n1 1 0\n2 1 4\n70 1 4\n", None, ""),
        ("x a p\n1 1 0\n9 1 4\n7 1 4\n", None, ""),
    ],
)
def test_a_mean_of_rows_warns_of_uneven_steps(read, text, last, cure):
    reading = read(text, column=3, take="mean", last=last)
    assert reading.value is not None
    assert reading.warning.endswith(f"add {cure}.") if cure else not reading.warning


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ({"column": "p", "take": "integral"}, "integrate along"),
        ({"column": "p", "along": "t"}, 'needs take = "mean"'),
        ({"column": "p", "take": "mean", "along": "t", "weight": "a"}, "give one"),
        ({"column": "p", "take": "mean", "along": 0}, "a number from 1"),
        ({"take": "mean", "weight": "a"}, "needs a column"),
        ({"column": "p", "wrap": True}, "number of lines"),
        ({"column": "p", "totals": "Net"}, "use skip"),
        ({"column": "p", "skip": "|"}, "every line"),
        ({"column": "p", "skip": []}, "every line"),
        ({"column": "p", "start": "("}, "not a regular expression"),
        ({"column": "p", "end": 3}, "in quotes"),
    ],
)
def test_a_mistake_in_a_tables_settings_is_named(read, source, cause):
    with pytest.raises(InvalidRequest, match=cause):
        read(PULSE, **source)
