"""Buttons that change a study do what they say, once, or say why not."""

import re

import pytest
from playwright.sync_api import expect

from tests.dashboard.driving import add, card, create, enter, freeze, hurry, press, stored, tile, work
from tests.support.explaining import BRACKET_BEST, bracket_results


def asked(http, name):
    return http.post(f"/sessions/{name}/ask", json={}).json()["trials"]


def enqueued(http, name, x):
    return [trial["id"] for trial in stored(http, name, state="queued") if trial["x"] == x]


def lose_the_reply(route):
    route.fetch()
    route.abort()


def try_design(page, width, depth):
    press(page, "Try a design…")
    dialog = page.get_by_role("dialog", name="Try a design")
    enter(dialog.get_by_label("width"), str(width))
    enter(dialog.get_by_label("depth"), str(depth))
    return dialog


@pytest.mark.parametrize(
    ("stop", "label", "text", "then"),
    [
        ({"target": 6, "stall": 50}, "New target", "", {"stall": 50}),
        ({"stall": 3}, "New number of results", "20", {"stall": 20}),
        ({"deadline": "2020-01-01T00:00:00Z"}, "New deadline", "2999-06-15T12:00", {"deadline": "2999-06-1"}),
    ],
    ids=["target", "stall", "deadline"],
)
def test_extending_a_study_that_a_rule_has_ended_revises_the_rule(page, server, http, name, stop, label, text, then):
    create(http, name, stop=stop)
    if "deadline" not in stop:
        work(http, name, 4, lambda _: {"objective": 5, "constraints": [1]})
    assert not asked(http, name)
    page.visit(server.url, f"/#/sessions/{name}")
    press(page, "Extend…")
    expect(page.get_by_role("dialog")).to_contain_text("A larger budget alone would run nothing.")
    page.get_by_label(label).fill(text)
    press(page, "Extend")
    expect(page.locator(".title")).to_contain_text("Running")
    assert asked(http, name)
    rules = http.get(f"/sessions/{name}").json()["definition"]["stop"]
    assert rules.keys() - {"gain"} == then.keys()
    assert all(str(rules[rule]).startswith(str(value)) for rule, value in then.items())


def test_an_extension_that_would_still_run_nothing_says_so(page, server, http, name):
    create(http, name, stop={"target": 6}, variables={"kind": {"choices": ["a", "b"]}})
    page.visit(server.url, f"/#/sessions/{name}")
    press(page, "Extend…")
    work(http, name, 2, lambda _: {"objective": 5, "constraints": [1]})  # behind the dialog's back
    press(page, "Extend")
    expect(page.get_by_role("dialog")).to_contain_text(re.compile("cannot go on yet.*would run nothing"))


def test_a_double_click_enqueues_one_trial_and_a_known_design_needs_consent(page, server, http, name):
    create(http, name)
    add(http, name, [{"x": [1, 5], "outputs": {"mass": 5, "stress": 240}}])
    page.visit(server.url, f"/#/sessions/{name}")
    dialog = try_design(page, 0.5, 8)
    enqueue = dialog.get_by_role("button", name="Enqueue")
    enqueue.dblclick(delay=120)
    expect(enqueue).to_have_attribute("title", "This design is enqueued, as trial 2.")
    assert enqueued(http, name, [0.5, 8]) == [2]

    press(page, "Close")
    try_design(page, 0.5, 8)
    enqueue.click()
    expect(dialog).to_contain_text("Trial 2 has this very design, and waits for a worker. Nothing was enqueued.")
    press(page, "Close")
    try_design(page, 1, 5)
    enqueue.dblclick(delay=120)
    expect(dialog).to_contain_text("Trial 1 has simulated this very design.")
    assert (enqueued(http, name, [0.5, 8]), enqueued(http, name, [1, 5])) == ([2], [])
    press(page, "Simulate it again")
    expect(dialog).to_contain_text("enqueued as trial 3")


def test_trying_again_after_a_lost_reply_enqueues_one_trial(page, server, http, name):
    create(http, name)
    page.visit(server.url, f"/#/sessions/{name}")
    page.expected_statuses.add("ERR_")
    page.route("**/enqueue", lose_the_reply, times=1)
    dialog = try_design(page, 0.5, 8)
    press(page, "Enqueue")
    expect(dialog.get_by_role("alert")).to_contain_text("Trying again is safe.")
    press(page, "Enqueue")
    expect(dialog).to_contain_text("enqueued as trial 1")
    expect(dialog.get_by_role("alert")).to_be_hidden()
    expect(dialog.get_by_role("button", name="Predict")).to_be_focused()
    assert enqueued(http, name, [0.5, 8]) == [1]


def test_a_revision_whose_reply_is_lost_is_known_for_the_users_own(page, server, http, name):
    create(http, name, stop={"target": 6})
    work(http, name, 1, lambda _: {"objective": 5, "constraints": [1]})
    page.visit(server.url, f"/#/sessions/{name}/understand")
    page.expected_statuses |= {"ERR_", 409}
    page.route("**/definition?expect=1", lose_the_reply, times=1)
    press(page, "Extend…")
    press(page, "Extend")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("Trying again is safe.")
    press(page, "Extend")
    expect(page.get_by_role("dialog")).to_have_count(0)

    page.route("**/definition?expect=2", lose_the_reply, times=1)
    page.get_by_label("New limit").fill("300")
    press(page, "Show")
    with page.expect_event("requestfailed"):
        press(page, "Apply")
    hurry(page)
    expect(card(page, "What if")).to_contain_text("Applied as revision 3. The constraint stress: max changes")
    expect(card(page, "What if").get_by_role("alert")).to_be_hidden()


def test_a_trial_that_somebody_has_just_retracted_still_gets_its_rerun(page, server, http, name):
    create(http, name)
    add(http, name, [{"x": [1, 5], "outputs": {"mass": 5, "stress": 240}}])
    page.visit(server.url, f"/#/sessions/{name}?open=1")
    press(page, "Retract…")
    page.get_by_label("Simulate its design again").check()
    http.post(f"/sessions/{name}/retract", json={"ids": [1], "reason": "bad mesh"}).raise_for_status()
    press(page, "Retract")
    said = page.get_by_role("dialog", name="Trial 1", exact=True).locator(".controls .remark")
    expect(said).to_contain_text(re.compile("enqueued again, as Trial 2.*already.*bad mesh"))
    assert enqueued(http, name, [1, 5]) == [2]


def test_what_if_opens_on_a_binding_limit_predicts_the_gain_and_says_what_comes_next(page, server, http, name):
    create(http, name, constraints={"mass": {"max": 50}, "stress": {"max": 250}}, budget=1)
    add(http, name, [each for each in bracket_results() if not 250 < each["outputs"]["stress"] < 270])
    work(http, name, 1, lambda _: {"outputs": {"mass": 9, "stress": 100}})
    page.visit(server.url, f"/#/sessions/{name}/understand")
    what_if = card(page, "What if")
    expect(page.get_by_label("Limit to move")).to_have_value("max stress")
    enter(page.get_by_label("New limit"), "262.5")
    press(page, "Show")

    cells = what_if.get_by_role("row", name="mass").locator("td")
    expect(cells).to_have_count(4)
    now, best_stored, predicted, error = map(float, re.findall(r"[\d.]+", " ".join(cells.all_inner_texts())))
    assert now == best_stored == pytest.approx(BRACKET_BEST[0] * 9, rel=1e-5)
    assert abs(predicted - now / 1.05) <= 2 * error < 0.2 * (now - predicted)
    enter(page.get_by_label("New limit"), "500")
    press(page, "Show")
    expect(what_if).to_contain_text("predicts nothing for one this large")

    press(page, "Apply")
    expect(what_if).to_contain_text("nothing searches under the new limit until you extend it")
    press(page, "Search on…")
    press(page, "Extend")
    expect(what_if).to_contain_text("Start workers to search under the new limit.")


def test_an_answer_of_what_if_follows_a_retraction_and_goes_with_a_revision(page, server, http, name):
    create(http, name)
    outputs = [(5, 240), (3, 260), (4, 270)]
    add(http, name, [{"x": [1, mass], "outputs": {"mass": mass, "stress": stress}} for mass, stress in outputs])
    page.visit(server.url, f"/#/sessions/{name}/understand")
    page.get_by_label("New limit").fill("300")
    press(page, "Show")
    designs = card(page, "What if").get_by_role("row", name="Design").get_by_role("button")
    expect(designs).to_have_text(["Trial 1", "Trial 2"])

    http.post(f"/sessions/{name}/retract", json={"ids": [2]}).raise_for_status()
    hurry(page)
    expect(designs).to_have_text(["Trial 1", "Trial 3"])
    http.patch(f"/sessions/{name}/definition", json={"constraints": {"stress": {"max": 200}}}).raise_for_status()
    hurry(page)
    expect(card(page, "What if")).to_contain_text("revised meanwhile")
    expect(page.get_by_role("button", name="Apply")).to_have_count(0)


def test_a_prediction_names_the_limits_that_the_design_would_break(page, server, http, name):
    create(http, name)
    add(http, name, bracket_results())
    page.visit(server.url, f"/#/sessions/{name}")
    dialog = try_design(page, 0.25, 8.5)
    press(page, "Predict")
    expect(dialog).to_contain_text("It is predicted to break the limits on: stress.")
    dialog.get_by_label("width").fill("0.6")
    press(page, "Predict")
    expect(dialog).to_contain_text("It is predicted to keep every constraint.")
    http.patch(f"/sessions/{name}/definition", json={"constraints": {"stress": {"max": 99}}}).raise_for_status()
    hurry(page)
    expect(dialog.locator(".answer")).to_have_text("The study has changed. Choose Predict again.")


def test_an_error_is_in_plain_words_and_goes_with_its_cause(page, server, http, name):
    create(http, name)
    page.expected_statuses |= {422, "ERR_"}
    page.visit(server.url, f"/#/sessions/{name}")
    dialog = try_design(page, 7, 5)
    press(page, "Enqueue")
    expect(dialog.get_by_role("alert")).to_have_text(re.compile("^This design has width = 7"))
    dialog.get_by_label("width").fill("1")
    expect(dialog.get_by_role("alert")).to_be_hidden()
    press(page, "Close")

    page.route(f"{server.url}/sessions/{name}", lambda route: route.abort(), times=1)
    freeze(page)
    press(page, "Pause")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    page.clock.set_system_time(page.evaluate("Date.now() / 1000 + 10"))
    freeze(page, False)
    expect(page.get_by_role("alert")).to_be_hidden()
    expect(tile(page, "Evaluations")).to_have_text("0")

    page.goto(f"{server.url}/#/sessions/{name}/understand")
    page.get_by_label("Limit to move").select_option("low width")
    page.get_by_label("New limit").fill("3")
    press(page, "Show")
    expect(card(page, "What if").get_by_role("alert")).to_have_text(re.compile("^'width' has low 3"))
    page.get_by_label("Limit to move").select_option("max stress")
    expect(card(page, "What if").get_by_role("alert")).to_be_hidden()
