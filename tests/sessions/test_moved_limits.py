"""What a revision makes of a variable's steps, and of a constraint that is written as a text."""

import pytest

from ude3.problem import revision
from ude3.problem.definition import Definition
from ude3.sessions.errors import Invalid

PLATE = {"low": 1.5, "high": 4, "step": 0.5}


def plates(service, plate=PLATE):
    """With a result for each value."""
    service.create(variables={"plate": plate}, objective="mass", constraints=[])
    service.finish(lambda design: {"mass": design["plate"]})


def move(service, dry_run=False, **plate):
    return service.revise(dry_run, variables={"plate": PLATE | plate})


def test_a_low_between_the_steps_is_refused_with_the_nearest_that_keep_the_results(service):
    plates(service)
    before = service.shown()
    for plate, nearest in [
        ({"low": 1.425}, "1 or 1.5"),
        ({"low": 1.425, "step": 0.25}, "1.25 or 1.5"),
        ({"low": 1.425, "step": 1}, "1 or 1.5"),
        ({"low": 0.2, "log": True}, "0.5"),
        ({"low": 3.6}, "3.5 or 4"),
    ]:
        for dry_run in (True, False):
            with pytest.raises(Invalid, match=f"give a low of {nearest}. To move the steps on purpose"):
                move(service, dry_run, **plate)
    assert service.shown() == before
    for plate in ({"low": 1}, {"high": 4.2}, {"low": 1.25, "step": 0.25}, {"low": 1.4, "step": 0.1}, {"step": None}):
        assert move(service, True, **plate)["usable"] == 6
    assert move(service, True, low=1, step=1)["usable"] == 3


def test_the_steps_may_move_where_no_result_that_counts_would_fall_between_them(service):
    plates(service)
    assert move(service, True, low=10.2, high=20)["outside"] == 6
    service.retract(*service.trials())
    assert move(service, low=1.425)["revision"] == 2


def test_the_steps_of_an_integer_stay_in_place_too(service):
    plates(service, teeth := {"low": 10, "high": 20, "step": 5, "integer": True})
    with pytest.raises(Invalid, match="give a low of 5 or 10"):
        move(service, **teeth | {"low": 8})
    assert move(service, **teeth | {"low": 8, "step": None})["usable"] == 3


def test_the_steps_are_free_to_move_until_a_design_is_handed_out(service):
    service.create(variables={"plate": PLATE})
    move(service, low=1.425)
    service.ask()
    with pytest.raises(Invalid, match=r"give a low of 1\.425 or 1\.925"):
        move(service, low=1.5)


def test_fixing_a_variable_at_its_new_low_moves_the_steps_and_the_old_definition_still_joins(service):
    plates(service)
    move(service, low=1.425, high=1.425)
    assert move(service, low=1.425)["outside"] == 6
    service.create(variables={"plate": PLATE}, objective="mass", constraints=[])
    assert service.ask()[0]["x"][0] in (1.425, 1.925, 2.425, 2.925, 3.425, 3.925)


@pytest.mark.parametrize("fixed", [{"low": 2, "high": 2, "step": None}, {"low": 2.2, "high": 2.2}])
def test_a_variable_that_is_freed_again_returns_to_its_steps(service, fixed):
    plates(service)
    move(service, **fixed)
    with pytest.raises(Invalid, match=r"give a low of 1 or 1\.5"):
        move(service, low=1.425)
    assert move(service)["usable"] == 6


def test_the_steps_of_a_variable_that_is_freed_or_added_pass_through_its_value_so_far(service):
    plates(service, {"low": 2, "high": 2})
    with pytest.raises(Invalid, match=r"give a low of 1 or 1\.5"):
        move(service, low=1.425)
    with pytest.raises(Invalid, match=r"'rib'.* give a low of 0 or 2"):
        service.revise(variables={"plate": PLATE, "rib": {"low": 1, "high": 9, "step": 2, "was": 4}})
    assert move(service)["usable"] == 1


def test_round_off_in_a_bound_shuts_out_no_result_and_still_joins(service):
    plates(service, {"low": 0.1, "high": 0.9, "step": 0.1})
    plate = {"low": 0.1 + 0.2, "high": 0.1 + 0.7, "step": 0.1}
    reply = move(service, **plate)
    assert reply["changes"] == ["The variable plate: low changes from 0.1 to 0.3; high changes from 0.9 to 0.8."]
    assert (reply["usable"], move(service, **plate)["changes"]) == (6, [])
    assert service.create(variables={"plate": plate}, objective="mass", constraints=[])["revision"] == 2


MOVED = "The constraint on s: max changes from 250 to 270."


@pytest.mark.parametrize(
    ("before", "after", "sentences"),
    [
        (["s <= 250", "t <= 1"], ["s<=270", "t <= 1"], [MOVED]),
        (["250 >= s"], ["s <= 270"], [MOVED]),
        (["s >= 9", "s <= 250"], ["s >= 8", "s <= 270"], ["The constraint on s: min changes from 9 to 8.", MOVED]),
        (["s >= 9", "s <= 250"], ["s <= 270"], ["The constraint s >= 9 is dropped.", MOVED]),
        (["s <= 250", "s <= 300"], ["s <= 270", "s <= 300"], [MOVED]),
        (["s <= 250", "t <= 1"], ["t <= 1", "s <= 270"], [MOVED, "The constraints are in a new order."]),
        (["s == 1"], ["s == 2"], ["The constraint on s: equals changes from 1 to 2."]),
        (["s <= 250"], ["s >= 250"], ["The constraint s <= 250 becomes s >= 250."]),
        (["s <= 250"], ["s<=250"], ["The constraint s <= 250 becomes s<=250."]),
        (["s <= 0.9 * t"], ["s <= 0.8 * t"], ["The constraint s <= 0.9 * t becomes s <= 0.8 * t."]),
        (["s <= 250"], {"s": [9, 270]}, ["The constraint s <= 250 becomes s (min 9, max 270)."]),
        (
            ["s <= 2"],
            ["t <= 2"],
            ["The constraint s <= 2 is dropped.", "The constraint t <= 2 is added (max 2, formula t)."],
        ),
    ],
)
def test_a_text_constraint_whose_limit_moves_is_one_change(before, after, sentences):
    old, new = (Definition.parse({"variables": {"x": [0, 1]}, "budget": 1, "constraints": c}) for c in (before, after))
    assert revision.changes(old, new) == sentences


def test_a_moved_text_constraint_is_one_change_in_the_history(service):
    service.create(constraints=["s <= 250"])
    assert service.revise(constraints=["s <= 270"])["changes"] == service.shown()["revisions"][1]["changes"] == [MOVED]
