"""In a real browser: the time left, the reasons of failures, and what a moved limit is said to do."""

import time
from contextlib import closing

from playwright.sync_api import expect

from tests.dashboard.driving import card, create, press, tile, work
from tests.dashboard.study import Study
from tests.simulator.studies import simulate, trial, write_study
from ude3.storage.database import Database

SOLVER = """echo "Solver version 3.1, in $PWD"
case $1 in
0.0) echo "ERROR: negative volume in cell $$"; seq 9;;
0.25) echo "no licence is free" >&2;;
0.5) echo "diverged at step $$";;
*) cat "$PWD/mesh";;
esac
echo "Elapsed: 0.$$ s"; exit 1"""


def test_the_time_left_leaves_out_the_minutes_in_which_the_workers_were_stopped(page, server, name):
    with closing(Database(str(server.database))) as database:
        study = Study(database, name, budget=60, algorithm="paper")
        study.now = time.time() - 260
        for second in range(10):
            study.now += 240 * (second == 7)
            study.tell((1, 1))
        study.ask()
    page.visit(server.url, f"/#/sessions/{name}")
    expect(tile(page, "Time left")).to_have_text("50 s")


def test_one_exit_code_with_four_causes_gives_four_reasons(page, server, http, name, tmp_path):
    study = write_study(tmp_path, SOLVER)
    errors = iter([simulate(study, trial(at + 1, x=at % 4 / 4)).error for at in range(8)])
    create(http, name)
    work(http, name, 8, lambda _: {"error": next(errors)})
    page.visit(server.url, f"/#/sessions/{name}")
    for reason in ("ERROR: negative volume", "no licence is free", "diverged at step", "No such file"):
        expect(card(page, "Failures").get_by_text(reason)).to_have_count(1)
    expect(card(page, "Failures").get_by_text("2×")).to_have_count(4)


def test_a_low_between_the_steps_is_refused_and_a_text_constraint_moves_as_one_limit(page, server, http, name):
    plate = {"low": 1.5, "high": 4, "step": 0.5}
    create(http, name, variables={"plate": plate}, constraints=["stress <= 250"])
    work(http, name, 4, lambda lease: {"outputs": {"mass": lease["x"][0], "stress": 520 / lease["x"][0]}})
    page.visit(server.url, f"/#/sessions/{name}/understand")
    what_if = card(page, "What if")

    def show(limit, value):
        choice = page.get_by_label("Limit to move")
        choice.select_option(label=choice.locator("option", has_text=limit).first.text_content())
        page.get_by_label("New limit").fill(value)
        press(page, "Show")

    page.expected_statuses.add(422)
    show("plate", "1.425")
    expect(what_if).to_contain_text("give a low of 1 or 1.5")
    expect(what_if.get_by_role("button", name="Apply")).to_have_count(0)
    show("plate", "1")
    expect(what_if).to_contain_text("low changes from 1.5 to 1.")
    expect(what_if).not_to_contain_text("outside")

    show("stress", "270")
    expect(what_if).to_contain_text("The constraint on stress: max changes from 250 to 270.")
    expect(what_if).not_to_contain_text("dropped")
    press(page, "Apply")
    expect(what_if).to_contain_text("revision 2")
    assert http.get(f"/sessions/{name}").json()["definition"]["constraints"][0]["name"] == "stress <= 270"
