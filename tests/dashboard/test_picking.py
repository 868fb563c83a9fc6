"""Brushes in a real browser. Each pick is checked against a plain filter of the stored results."""

import csv
import json

import numpy as np
from playwright.sync_api import expect

from tests.dashboard.driving import (
    HOSTILE,
    add,
    axis,
    brush,
    card,
    create,
    drag,
    go_to,
    hurry,
    middle,
    press,
    stored,
    work,
)
from tests.support.explaining import bracket_results
from tests.support.problems import bracket


def passing(trials, **ranges):
    """The ids of those within the ranges: the feasible by mass, and then the others by violation."""
    values = {trial["id"]: trial["params"] | trial["outputs"] for trial in trials}
    inside = [
        trial
        for trial in trials
        if all(low <= values[trial["id"]][name] <= high for name, (low, high) in ranges.items())
    ]
    return [trial["id"] for trial in sorted(inside, key=lambda trial: (trial["violation"], trial["objective"]))]


def expect_pick(page, ids, among):
    table = card(page, "Picked results")
    expect(table).to_contain_text(f"{len(ids):,} of the {among:,} results pass")
    expect(table.locator("tbody button")).to_have_text([str(each) for each in ids[:10]])
    if among <= 1000:
        lines = card(page, "Designs tried").locator("path:not(.best, .passed)")
        expect(lines).to_have_count(len(ids))
        assert sorted(lines.evaluate_all("lines => lines.map(line => +line.dataset.trial)")) == sorted(ids)


def typed(page, name):
    texts = (page.get_by_label(f"{name} {word}", exact=True).input_value() for word in ("from", "to"))
    return [float(text or default) for text, default in zip(texts, ("-inf", "inf"), strict=True)]


def scattered(count, seed=0):
    designs = np.random.default_rng(seed).uniform([0.1, 1], [2, 9], (count, 2)).tolist()
    return [{"x": x, "outputs": bracket(x)} for x in designs]


def test_a_brush_from_the_top_pixel_keeps_the_designs_on_the_bound(page, server, http, name):
    create(http, name)
    add(http, name, [*bracket_results(), {"x": [1, 7], "outputs": bracket([1, 7])}])
    page.visit(server.url, f"/#/sessions/{name}/explore")
    brush(page, "depth", 1, 0.75)

    trials = stored(http, name)
    ids = passing(trials, depth=(7, 9))
    assert typed(page, "depth") == [7, 9]
    assert ids[0] == http.get(f"/sessions/{name}").json()["best"]["id"]
    expect_pick(page, ids, len(trials))
    axis(page, "depth").click()
    expect(card(page, "Picked results")).to_contain_text(f"All {len(trials)} results")


def test_brushes_combine_across_pages_and_outlast_the_view(page, server, http, name):
    create(http, name, variables={f"x{index}": [0, 1] for index in range(7)})
    rng, outputs = np.random.default_rng(0), ("mass", "stress", "gain", "phase", "slew", "noise")
    rows = zip(rng.random((200, 7)).tolist(), rng.uniform(0, 300, (200, 6)).tolist(), strict=True)
    add(http, name, [{"x": x, "outputs": dict(zip(outputs, y, strict=True))} for x, y in rows])
    trials, table = stored(http, name), card(page, "Picked results")
    page.visit(server.url, f"/#/sessions/{name}/explore")
    brush(page, "x0", 0.2, 0.8)
    brush(page, "x3", 0, 0.5)

    press(page, "Next axes")
    brush(page, "noise", 0.3, 0.9)
    ids = passing(trials, x0=(0.2, 0.8), x3=(0, 0.5), noise=typed(page, "noise"))
    assert 10 < len(ids) < len(passing(trials, x0=(0.2, 0.8), x3=(0, 0.5)))
    expect_pick(page, ids, 200)
    expect(table.locator("th")).to_contain_text(["mass", *(f"x{index}" for index in range(7)), "noise"])
    press(page, "Previous axes")
    expect(axis(page, "x3").locator(".band")).to_be_visible()
    expect_pick(page, ids, 200)

    go_to(page, "Overview")
    page.reload()
    go_to(page, "Explore")
    expect_pick(page, ids, 200)
    press(page, "Worse")
    expect(table.locator("tbody button")).to_have_text([str(each) for each in ids[10:20]])


def test_a_brush_keeps_its_numbers_while_results_stretch_its_axis(page, server, http, name):
    create(http, name)
    add(http, name, scattered(60))
    page.visit(server.url, f"/#/sessions/{name}/explore")
    expect(axis(page, "stress").locator(".limit")).to_have_text("250")
    expect(axis(page, "depth").locator(".tick")).to_have_text(["2", "4", "6", "8"])
    brush(page, "mass", 0.5, 0)
    limits, band = typed(page, "mass"), axis(page, "mass").locator(".band")
    before = band.bounding_box()["height"]

    add(
        http, name, [{"x": [1, 1 + at], "outputs": {"mass": mass, "stress": 1}} for at, mass in enumerate((24, 0.5, 9))]
    )
    hurry(page)
    ids = passing(stored(http, name), mass=limits)
    expect_pick(page, ids, 63)
    assert ids[0] == 62, "an end that was left open takes in a new best"
    assert typed(page, "mass") == limits
    assert band.bounding_box()["height"] < 0.8 * before


def test_brushes_work_by_keyboard(page, server, http, name):
    create(http, name)
    add(http, name, scattered(80))
    trials = stored(http, name)
    page.visit(server.url, f"/#/sessions/{name}/explore")

    axis(page, "width").focus()
    for key in ("Tab", "Enter", "3", ".", "2", "5", "Tab", "ArrowDown", "ArrowDown"):
        page.keyboard.press(key)
    assert typed(page, "depth") == [3.25, 8.2]
    expect_pick(page, passing(trials, depth=(3.25, 8.2)), 80)
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("2")
    expect(page.get_by_text("The first number is above the second.")).to_be_visible()
    page.keyboard.press("Backspace")
    expect_pick(page, passing(trials, depth=(3.25, 9)), 80)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(card(page, "Picked results")).to_contain_text("All 80 results")


def test_a_number_is_kept_as_it_is_typed_key_by_key(page, server, http, name):
    create(http, name)
    add(http, name, scattered(20))
    page.visit(server.url, f"/#/sessions/{name}/explore")
    for text in ("2e7", "-5", ".5", "1.5e-3"):
        axis(page, "depth").press("Enter")
        for key in text:
            page.keyboard.press(key)
            hurry(page)
        page.keyboard.press("Tab")
        assert typed(page, "depth") == [float(text), 9]
    expect(card(page, "Picked results")).to_contain_text("20 of the 20 results")


def test_a_finger_that_turns_out_to_scroll_leaves_the_brush_as_it_was(page, server, http, name):
    create(http, name, variables={f"x{index}": [0, 1] for index in range(8)})
    work(http, name, 8, lambda lease: {"objective": lease["id"], "constraints": [1]})
    page.set_viewport_size({"width": 360, "height": 740})
    page.visit(server.url, f"/#/sessions/{name}/explore")
    brush(page, "x2", 0.2, 0.8)
    (left, top), screen = middle(axis(page, "x2")), page.context.new_cdp_session(page)
    for kind, share in [("touchStart", 0), *(("touchMove", step / 6) for step in range(1, 7))]:
        points = [{"x": left - 150 * share, "y": top - 35 * share}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.get_by_label("Parallel axes")).not_to_have_js_property("scrollLeft", 0)
    assert typed(page, "x2") == [0.2, 0.8]


def test_a_brush_holds_the_words_of_its_choices_and_the_steps_at_its_ends(page, server, http, name):
    labels = ["steel", HOSTILE, "10", "oak"]
    variables = [{"name": "kind", "choices": labels}, {"name": "wall", "low": 1, "high": 6, "step": 0.125}]
    create(http, name, variables=variables)
    designs = [[label, 1 + step / 8] for label in labels for step in range(41)]
    add(http, name, [{"x": x, "outputs": {"mass": at, "stress": 1}} for at, x in enumerate(designs)])
    page.visit(server.url, f"/#/sessions/{name}/explore")

    def ids(*kinds, walls=(1, 6)):
        return passing([trial for trial in stored(http, name) if trial["x"][0] in kinds], wall=walls)

    words, bands = axis(page, "kind").locator(".choice"), axis(page, "kind").locator(".band")
    axis(page, "kind").scroll_into_view_if_needed()
    drag(page, middle(words.nth(1)), middle(words.nth(2)))
    expect_pick(page, ids(HOSTILE, "10"), 164)
    for at in (1, 2):
        word, band = words.nth(at).bounding_box(), bands.nth(at - 1).bounding_box()
        for start, size in (("x", "width"), ("y", "height")):
            assert band[start] <= word[start] <= word[start] + word[size] <= band[start] + band[size]

    page.mouse.click(*middle(words.nth(0)))
    page.get_by_role("checkbox", name="10").uncheck()
    brush(page, "wall", 1.375 / 5, 3.625 / 5)
    assert typed(page, "wall") == [2.375, 4.625]
    expect_pick(page, ids("steel", HOSTILE, walls=(2.375, 4.625)), 164)
    expect(page.locator("main img")).to_have_count(0)
    page.get_by_label("wall to").press("ArrowUp")
    assert typed(page, "wall")[1] in (4.75, 4.875)


def test_an_export_offers_the_picked_results_though_only_some_are_drawn(page, server, http, name):
    count = 1100
    create(http, name)
    add(http, name, scattered(count))
    page.visit(server.url, f"/#/sessions/{name}/explore")
    brush(page, "depth", 0.5, 0.8)
    ids = passing(stored(http, name), depth=(5, 7.4))
    expect_pick(page, ids, count)

    def saved(opener, choice):
        page.get_by_role("button", name=opener).click()
        expect(page.get_by_role("button", name=choice)).to_be_visible()
        add(http, name, [{"x": [1, 6], "outputs": {"mass": len(opener), "stress": 1}}])  # after the count
        with page.expect_download() as started:
            page.get_by_role("button", name=choice).click()
        return started.value.path().read_text("utf-8-sig").splitlines()

    rows = csv.DictReader(saved("Export CSV", f"The {len(ids)} picked results"))
    assert [int(row["id"]) for row in rows] == ids
    assert len([*map(json.loads, saved("Export JSONL", "Every trial"))]) == count + 2


def test_a_filter_that_a_revision_has_outdated_says_so(page, server, http, name):
    create(http, name)
    add(http, name, scattered(20))
    page.visit(server.url, f"/#/sessions/{name}/explore")
    brush(page, "stress", 0, 0.5)
    page.expected_statuses.add(422)
    http.patch(f"/sessions/{name}/definition", json={"constraints": []}).raise_for_status()
    hurry(page)
    expect(card(page, "Picked results")).to_contain_text("the filter on 'stress' no longer fits")
    press(page, "Remove the filter on stress")
    expect(card(page, "Picked results")).to_contain_text("All 20 results")


def test_with_nothing_feasible_the_nearest_miss_leads_and_its_limit_is_in_view(page, server, http, name):
    create(http, name)
    work(
        http, name, 8, lambda lease: {"objective": lease["id"], "constraints": [lease["id"] * 10 ** lease["id"] + 900]}
    )
    work(http, name, 24, lambda lease: {"objective": lease["id"], "constraints": [340 - lease["id"]]})
    page.visit(server.url, f"/#/sessions/{name}/explore")
    ids = passing(stored(http, name, state="done"))
    expect(card(page, "Picked results").locator("tbody button")).to_have_text([str(each) for each in ids[:10]])
    assert ids[0] == http.get(f"/sessions/{name}").json()["best"]["id"]

    chart = page.get_by_role("img", name="stress against mass")
    frame, height = chart.bounding_box(), middle(chart.locator("path.limit"))[1]
    assert frame["y"] < height < frame["y"] + frame["height"] - 22

    go_to(page, "Understand")
    expect(card(page, "Limits and prices").get_by_role("row", name="stress")).to_contain_text("Violated")
    go_to(page, "Overview")
    violation = page.get_by_role("img", name="violation against evaluations")
    assert violation.locator("path.line").bounding_box()["height"] > 0.6 * violation.bounding_box()["height"]
    expect(card(page, "Search").get_by_role("img", name="ε level")).to_be_visible()
