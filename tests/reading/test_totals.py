"""A row whose numbers are the sums of those above is no part, whatever its name."""

import pytest

PARTS = "part   lift   drag\nwing   10.5   2.25\nflap    4.0   1.50\n"


def drag(read, text, take="sum", **source):
    return read(text, column="drag", take=take, **source)


@pytest.mark.parametrize(
    "rest",
    [
        "Net    14.5   3.75\n",
        "Gesamtflugzeug   14.5   3.75\n",
        "aircraft   14.6   3.75\n",
        "Whole aircraft   14.5   3.75\n",
        "-----------\nZZ   14.5   3.75\n",
        "TOTALS:   14.5   3.75\n",
        "Total   14.5   3.75\nAverage   7.25   1.88\n",
        "Net   14.5   3.75\nMax   10.5   2.25\n",
        "\nNet   99.9   3.75\n",
        "Elapsed: 3.2\n",
    ],
)
def test_a_total_is_not_counted_among_the_parts(read, rest):
    assert [drag(read, PARTS + rest, take).value for take in ("sum", "max", "mean")] == [3.75, 2.25, 1.875]


def test_a_total_may_have_no_label(read):
    assert drag(read, "part,lift,drag\nwing,10.5,2.25\nflap,4.0,1.5\n,14.5,3.75\n").value == 3.75
    assert drag(read, "id,lift,drag\n1,10.5,2.25\n2,4.0,1.5\n,14.5,3.75\n").value == 3.75


def test_the_label_need_not_be_the_first_cell(read):
    assert drag(read, "drag,lift,part\n2.25,10.5,wing\n1.5,4.0,flap\n3.75,14.5,plane\n").value == 3.75
    assert drag(read, "id part drag\n1 wing 2.25\n2 flap 1.50\n3 Net 3.75\n").value == 3.75


def test_subtotals_and_their_total_are_left_out(read):
    rest = "Subtotal   14.5   3.75\nbody   3.0   4.00\ngear   0.5   1.25\nSubtotal   3.5   5.25\nNet   18.0   9.00\n"
    assert drag(read, PARTS + rest).value == 9


def test_a_total_may_be_of_several_pages(read):
    text = PARTS + "\fPage 2\npart   lift   drag\nbody   3.0   4.00\naircraft   17.5   7.75\n"
    assert drag(read, text).value == 7.75


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("part drag\nA 1\nB 4\nC 5\n", 10),
        ("part drag\nwall1 1.25\nwall2 4.5\nwall3 5.75\n", 11.5),
        ("part drag\nleft_wing 2.25\nright_wing 2.25\n", 4.5),
        ("part drag\nwing 1\ntail 4\nbody 5\ngear 2\n", 12),
        ("part drag\nwing 2\ntail 2\nbody 2\n", 6),
        ("part drag\ntotal_pressure 7\ntail 2\nbody 1\n", 10),
        ("step,drag,status\n1,1,ok\n2,4,ok\n3,5,max iterations\n", 10),
        ("part,drag\nwing,2.25\n,\nflap,1.5\nbody,4.5\n\ngear,1\n", 9.25),
        ("part drag\nwing 2.25\n\nflap 1.5\nbody 4.5\n", 8.25),
        ("part drag\nwing 0\ntail 0\nbody 0\n", 0),
    ],
)
def test_a_part_that_happens_to_add_up_stays_a_part(read, text, value):
    assert drag(read, text).value == value


@pytest.mark.parametrize(
    ("text", "as_parts"),
    [
        ("part drag\nwing 1\ntail 4\nbody 5\n", 10),
        (PARTS + "lifting   14.5   3.75\nbody   3.0   4.00\n", 11.5),
        (PARTS + "-----------\nRSS   11.2   2.70\n", 6.45),
        (PARTS + "Net   99.9   9.00\n", 12.75),
        ("part   lift   drag\nplane   14.5   3.75\nwing   10.5   2.25\nflap   4.0   1.50\n", 7.5),
        ("lift,drag\n10.5,2.25\n4.0,1.5\n14.5,3.75\n", 7.5),
        ("drag\n1.25\n2.50\n-----\n3.75\n", 7.5),
    ],
)
def test_a_row_that_may_be_a_total_fails_until_the_study_says(read, text, as_parts):
    reading = drag(read, text)
    assert reading.value is None
    assert "totals = false" in reading.problem
    assert drag(read, text, totals=False).value == pytest.approx(as_parts)
