import json

import pytest
from pydantic_core import to_json

from ude3.insight.inspection.design import design
from ude3.insight.inspection.failures import failures
from ude3.insight.inspection.overview import listing, overview
from ude3.insight.inspection.sample import sample
from ude3.insight.inspection.table import table
from ude3.insight.inspection.workers import activity
from ude3.insight.progress import progress
from ude3.sessions.errors import NotFound

OPENING = [
    (overview,),
    (progress, 200),
    (design, 1, False),
    (sample, "all", 0),
    (failures,),
    (table, "finished", None),
]


def by_name(part, key):
    return {row["name"]: row[key] for row in part["rows"]}


def test_variables_stand_against_their_bounds(new_study):
    variables = {"edge": [0, 10], "log": {"low": 1e-4, "high": 1, "log": True}, "listed": {"values": [4, 1, 2]}}
    study = new_study(variables=variables | {"fixed": [2.5, 2.5]})
    study.add(([9.95, 0.01, 2, 2.5], (1, 1)))
    shown = study.view(design, 1, False)["variables"]
    assert by_name(shown, "standing") == {"edge": "bound", "log": "free", "listed": "free", "fixed": "fixed"}
    assert by_name(shown, "position") == pytest.approx({"edge": 0.995, "log": 0.5, "listed": 1 / 3, "fixed": 0.5})


def test_a_value_of_many_times_its_bound_is_not_at_it_however_wide_the_range(new_study):
    study = new_study(variables={"clear": [0.1, 1000], "near": [0.1, 1000], "zero": [0, 1000]})
    study.add(([0.5, 0.101, 0.5], (1, 1)))
    standings = by_name(study.view(design, 1, False)["variables"], "standing")
    assert standings == {"clear": "free", "near": "bound", "zero": "bound"}


def test_constraints_stand_against_their_limits(new_study):
    cases = {
        "at the limit": ({"max": 250}, 250, "binding"),
        "a hair over": ({"max": 250}, 250.00000001, "violated"),
        "near a floor": ({"min": -100}, -99.5, "binding"),
        "clear of a floor": ({"min": -100}, -90, "slack"),
        "inside a narrow range": ({"min": 1000, "max": 1001}, 1000.5, "slack"),
        "equal enough": ({"equals": 1}, 1.00005, "binding"),
        "exactly equal": ({"equals": 1, "tolerance": 0}, 1, "binding"),
        "unequal": ({"equals": 1}, 0.5, "violated"),
        "overflowing": ({"min": -1.7e308}, 1.7e308, "slack"),
    }
    study = new_study(constraints={name: limit for name, (limit, _, _) in cases.items()})
    study.tell((1, *(value for _, value, _ in cases.values())))
    shown = study.view(design, 1, False)["constraints"]
    assert by_name(shown, "standing") == {name: standing for name, (_, _, standing) in cases.items()}
    assert by_name(shown, "margin")["clear of a floor"] == 10
    json.loads(to_json(shown), parse_constant=pytest.fail)


def test_a_limit_of_zero_binds_in_the_units_of_its_values(new_study):
    study = new_study(constraints={"pascals": {"max": 0}, "metres": {"max": 0}})
    study.tell((1, -100, -1e-5), (2, 1e6, 2e-5), (3, -2e6, -3e-5))
    assert by_name(study.view(design, 1, False)["constraints"], "standing") == {"pascals": "binding", "metres": "slack"}


def test_open_and_failed_trials_show_their_design_and_unknown_ones_are_refused(new_study):
    study = new_study()
    study.tell("crashed")
    for trial_id, state in [(1, "failed"), (2, "queued")]:
        shown = study.view(design, trial_id, True)
        assert (shown["trial"]["state"], shown["variables"]["count"], shown["constraints"]["count"]) == (state, 2, 0)
    for trial_id in (0, 9):
        with pytest.raises(NotFound, match=f"no trial {trial_id}"):
            study.view(design, trial_id, True)
    study.retract(1)
    with pytest.raises(NotFound, match="Trial 2 was withdrawn"):
        study.view(design, 2, True)


def test_sample_does_not_fall_in_step_with_a_pattern(new_study):
    study = new_study(constraints={"never": {"max": 0}, "every fourth": {"max": 0}})
    study.add(*[([1, 1 + step / 1e4], (step, -1, 1 if step % 4 == 0 else -1)) for step in range(1800)])
    spread, latest = study.view(sample, "all", 0), study.view(sample, "latest", 0)

    assert spread["partial"]
    assert [each["name"] for each in spread["broken"]] == ["every fourth", "never"]
    assert spread["broken"][0]["count"] / spread["usable"] == pytest.approx(0.25, abs=0.02)
    assert max(spread["ids"]) > 1790
    assert (latest["ids"], latest["met"], latest["best"]) == ([*range(801, 1801), 2], 1000, 2)


def test_a_wide_problem_opens_on_little_data_and_shows_what_is_tight(new_study):
    variables, constraints = {f"x{i}": [0, 1000] for i in range(300)}, {f"g{i}": {"max": 1} for i in range(1000)}
    study = new_study(variables=variables, constraints=constraints)
    study.add(*[([500] * 298 + [step, 1000], (step, *[0] * 999, 2)) for step in range(260)])

    assert sum(len(to_json(study.view(*view))) for view in OPENING) < 150_000
    short, whole = study.view(design, 1, False), study.view(design, 1, True)
    assert by_name(short["variables"], "standing")["x299"] == "bound"
    assert by_name(short["constraints"], "standing")["g999"] == "violated"
    assert (len(short["variables"]["rows"]), len(whole["variables"]["rows"])) == (12, 300)
    last = study.view(sample, "all", 10**6, ["variable:x299", "no such column"])
    assert last["axes"] == [*(f"constraint:g{index}" for index in range(990, 1000)), "objective:mass"]
    assert last["pair"] == ["variable:x299", "constraint:g999"], "the limit that nothing meets"
    assert set(last["series"]["variable:x299"]["values"]) == {1000}


def test_failures_group_across_numbers_but_not_across_exit_codes(new_study):
    study = new_study()
    study.tell("diverged at step 7, residual 1.5e+08\nlog", "exited with code 1", "exited with code 139", worker="a")
    study.tell("Traceback (most recent call last):\n  File x\nKeyError: 'mass'\n", " ")
    study.tell("diverged at step 312, residual -2", worker="b")
    groups = study.view(failures)["groups"]
    assert {group["reason"]: group["count"] for group in groups} == {
        "diverged at step 312, residual -2": 2,
        "exited with code 1": 1,
        "exited with code 139": 1,
        "KeyError: 'mass'": 1,
        "": 1,
    }
    assert (groups[0]["trial_id"], sorted(groups[0]["workers"])) == (6, ["a", "b"])


def test_a_worker_is_silent_when_it_holds_a_trial_far_longer_than_others_took(new_study):
    study = new_study()
    study.tell((1, 1), worker="left")
    study.ask(2, "stuck")
    study.now += 600
    study.ask(1, "busy")
    workers = {each["name"]: (each["running"], each["silent"]) for each in study.view(activity)["workers"]}
    assert workers == {"busy": (1, False), "left": (0, False), "stuck": (2, True)}
    [listed] = listing(study.sessions, "")["sessions"]
    assert (listed["workers"], listed["leased"]) == (2, 3)

    study.now += 3001
    [listed] = listing(study.sessions, "")["sessions"]
    assert (listed["workers"], listed["leased"]) == (1, 1)


def test_among_many_workers_the_one_heard_from_longest_ago_is_shown(new_study):
    study = new_study()
    for number in reversed(range(30)):
        study.ask(1, f"node{number:02}")
        study.now += 1
    shown = study.view(activity)
    assert (shown["worker_count"], len(shown["workers"]), shown["workers"][-1]["name"]) == (30, 16, "node29")


@pytest.mark.parametrize("kind", ["finished", "failed", "running"])
def test_pages_hold_each_trial_once_while_results_arrive(new_study, kind):
    study = new_study()
    for _ in range(4):
        study.tell(*["crashed", (1, 1)] * 10)
    study.ask(20)
    page = study.view(table, kind, None)
    seen = [trial["id"] for trial in page["trials"]]
    while page["next"]:
        study.tell("crashed")
        page = study.view(table, kind, page["next"])
        seen += [trial["id"] for trial in page["trials"]]
    assert seen[::-1] == list({"finished": range(1, 81), "failed": range(1, 81, 2), "running": range(81, 101)}[kind])


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_no_view_does_more_work_in_a_longer_session(new_study):
    def instructions(session, make, *arguments):
        ticks, driver = [], session.connection.connection.driver_connection
        driver.set_progress_handler(lambda: ticks.append(1), 10)
        make(session, *arguments)
        driver.set_progress_handler(None, 0)
        return len(ticks)

    study, work = new_study(constraints={"g": {"max": 0}}), []
    study.tell(*["crashed"] * 20)
    views = [*OPENING, (table, "finished", 18), (table, "failed", None), (table, "failed", 18)]
    for count in (1980, 6000):
        study.add(*[([1, 1], (count + step, -1)) for step in range(count)])
        work.append([study.view(instructions, *view) for view in views])
    for view, short, long in zip(views, *work, strict=True):
        assert long <= 1.2 * short + 5, view
