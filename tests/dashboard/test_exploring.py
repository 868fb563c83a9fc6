"""Exploring, understanding and changing a study in a real browser."""

import re

from playwright.sync_api import expect

from tests.dashboard.driving import (
    DRAWN,
    HOSTILE,
    add,
    brush,
    card,
    create,
    freeze,
    go_to,
    hurry,
    point_at,
    press,
    tile,
    work,
)
from tests.support.explaining import bracket_results


def test_prices_shares_and_slices_are_shown_and_a_limit_can_be_moved(page, server, http, name):
    create(http, name)
    add(http, name, bracket_results())
    page.visit(server.url, f"/#/sessions/{name}/understand")

    prices = card(page, "Limits and prices")
    expect(prices.get_by_role("row", name="stress")).to_contain_text(re.compile(r"-0\.0106\d* ± .*Binding"))
    expect(prices.get_by_role("row", name="depth")).to_contain_text(re.compile(r"-0\.296\d* ± .*At bound"))
    expect(card(page, "What matters").get_by_role("listitem").first).to_have_text(re.compile(r"width5\d%"))
    page.get_by_label("Output to slice").select_option("stress")
    point_at(page, page.get_by_role("img", name="stress along depth").locator("path.best"))
    expect(page.locator(".tip:visible")).to_have_text(re.compile(r"depth: 9stress(250|249\.9)"))
    expect(card(page, "Slices").locator("path.area[d^=M]")).to_have_count(2)

    press(page, "≤ 250")
    page.keyboard.type("100\n")
    expected = min(each["outputs"]["mass"] for each in bracket_results() if each["outputs"]["stress"] <= 100)
    expect(card(page, "What if").get_by_role("row", name="mass").locator("td").last).to_have_text(f"{expected:.6g}")
    assert http.get(f"/sessions/{name}").json()["revision"] == 1
    press(page, "Apply")
    expect(prices.get_by_role("row", name="stress")).to_contain_text("≤ 100")
    assert http.get(f"/sessions/{name}").json()["best"]["objective"] == expected
    go_to(page, "Overview")
    expect(card(page, "Revisions")).to_contain_text("max changes from 250 to 100")


def test_a_revision_that_came_first_is_not_overwritten(page, server, http, name):
    create(http, name)
    page.visit(server.url, f"/#/sessions/{name}/understand")
    page.get_by_label("New limit").fill("300")
    press(page, "Show")
    expect(page.get_by_role("button", name="Apply")).to_be_visible()
    freeze(page)
    http.patch(f"/sessions/{name}/definition", json={"constraints": {"sag": {"max": 1}}}).raise_for_status()
    page.expected_statuses.add(409)
    press(page, "Apply")
    expect(card(page, "What if").get_by_role("alert")).to_contain_text("revision 2")
    assert http.get(f"/sessions/{name}").json()["definition"]["constraints"][0]["name"] == "sag"


def test_a_dot_opens_its_trial_which_can_be_retracted_and_restored(page, server, http, name):
    create(http, name)
    designs = [([1, 5], 5, 240, 0.3), ([2, 9], 18, 40, 0.1), ([0.5, 2], 1, 3000, 0.9)]
    add(http, name, [{"x": x, "outputs": dict(zip(("mass", "stress", "sag"), y, strict=True))} for x, *y in designs])
    page.visit(server.url, f"/#/sessions/{name}/explore")
    page.get_by_label("Vertical axis").select_option(label="sag")
    chart = page.get_by_role("img", name="sag against width")
    left, top = point_at(page, chart.locator("path.best"))
    expect(chart.locator(".tip")).to_have_text("Trial 1width1sag0.3")

    page.mouse.move(left - 30, top - 30)
    page.mouse.down()
    page.mouse.move(left + 30, top + 30)
    page.mouse.up()
    expect(chart.locator("text").get_by_text("2", exact=True)).to_have_count(0)
    chart.dblclick(position={"x": 5, "y": 5})
    expect(chart.locator("text").get_by_text("2", exact=True)).to_have_count(1)

    page.mouse.click(*point_at(page, chart.locator("path.best")))
    expect(page.get_by_role("dialog", name="Trial 1")).to_contain_text("sag0.3")
    press(page, "Retract…")
    page.keyboard.type(f"{HOSTILE}\n")
    expect(page.locator("dialog.trial")).to_contain_text(f"counts for nothing: {HOSTILE}")
    expect(card(page, "Picked results").locator("tbody button")).to_have_text(["2", "3"])
    press(page, "Restore")
    expect(card(page, "Picked results").locator("tbody button")).to_have_text(["1", "2", "3"])


def test_a_design_with_a_choice_is_enqueued_as_written_and_its_job_is_shown(page, server, http, name):
    variables = [{"name": "wall", "low": 1, "high": 2, "step": 0.1}, {"name": "kind", "choices": ["10", HOSTILE]}]
    variables.append({"name": "bolt", "values": [4, 6, 12]})
    create(http, name, variables=variables, stop={"target": 1})
    page.visit(server.url, f"/#/sessions/{name}")
    press(page, "Try a design…")
    page.get_by_label("kind").select_option(HOSTILE)
    page.get_by_label("bolt").select_option("12")
    page.get_by_label("wall").fill("1.25")
    page.expected_statuses.add(422)
    press(page, "Enqueue")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("steps of 0.1")
    page.get_by_label("wall").fill("1.3")
    press(page, "Predict")
    expect(page.get_by_role("dialog")).to_contain_text("no usable result")
    press(page, "Enqueue")
    expect(page.get_by_role("dialog")).to_contain_text("enqueued as trial 1")
    press(page, "Close")

    [lease] = http.post(f"/sessions/{name}/ask", json={}).json()["trials"]
    assert lease["x"] == [1.3, HOSTILE, 12]
    http.post(f"/sessions/{name}/heartbeat", json={"trials": [{"id": 1, "job": {"id": "8801", "state": "queued"}}]})
    hurry(page)
    expect(card(page, "Trials").locator("tbody tr")).to_contain_text(f"Queued88011.3{HOSTILE}")
    expect(tile(page, "Trials running")).to_have_text("0")

    http.post(f"/sessions/{name}/tell", json={"results": [{"id": 1, "outputs": {"mass": 1, "strss": 1}}]})
    hurry(page)
    expect(page.get_by_text("No result counts under the present definition.")).to_be_visible()
    expect(page.get_by_text("Is 'strss' meant?")).to_be_visible()
    work(http, name, 1, lambda _: {"objective": 0.5, "constraints": [1]})
    hurry(page)
    expect(page.get_by_text("The target is met.")).to_be_visible()


def test_a_front_is_drawn_for_two_objectives_and_for_three(page, server, http, name):
    create(http, name)
    outputs = [(1, 9, 1, 100), (4, 4, 2, 100), (9, 1, 3, 100), (6, 6, 1, 100), (0, 0, 0, 999)]
    names = ("mass", "sag", "cost", "stress")
    add(http, name, [{"x": [1, 1 + at], "outputs": dict(zip(names, y, strict=True))} for at, y in enumerate(outputs)])
    http.patch(f"/sessions/{name}/definition", json={"objectives": ["mass", "sag"]}).raise_for_status()
    page.visit(server.url, f"/#/sessions/{name}")

    front = card(page, "Front")
    expect(tile(page, "Designs on the front")).to_have_text("3")
    drawn = {look: front.locator(f"path.{look}").get_attribute("d").count("M") for look in ("front", "dominated")}
    assert drawn == {"front": 3, "dominated": 1}
    expect(card(page, "Convergence")).to_contain_text("reference mass = 9.8, sag = 9.8")
    expect(card(page, "Convergence")).to_contain_text("38.44")
    page.mouse.click(*point_at(page, front.locator(".chart path.best")))
    expect(page.get_by_role("dialog", name="Trial 2")).to_be_visible()
    press(page, "Explain")
    expect(card(page, "Limits and prices").get_by_role("button", name="Trial 2")).to_be_visible()

    http.patch(f"/sessions/{name}/definition", json={"objectives": ["mass", "sag", "cost"]}).raise_for_status()
    go_to(page, "Overview")
    expect(front.locator(DRAWN)).to_have_count(3)
    expect(front.locator(".field path.front")).to_have_count(4)
    brush(page, "mass", 0.3, 0.8)
    expect(front.locator(".field path.front:not(.passed)")).to_have_count(2)


def test_the_report_opens_from_disk_with_no_network_and_names_stay_text(page, server, http, name, tmp_path):
    text = f"<script>alert(1)</script>{HOSTILE}"
    create(http, name, objective={"name": text}, starting_points=[[1, 5]], constraints={f"{text}!": {"max": 250}})
    results = [{"x": each["x"], "objective": each["outputs"]["mass"]} for each in bracket_results()]
    add(http, name, [each | {"constraints": [6000 / each["objective"] / each["x"][1]]} for each in results])
    work(http, name, 1, lambda _: {"objective": 5, "constraints": [240]})
    work(http, name, 1, lambda _: {"error": text})
    page.visit(server.url, f"/#/sessions/{name}")
    with page.expect_download() as started:
        press(page, "Report")
    started.value.save_as(file := tmp_path / started.value.suggested_filename)

    page.goto("about:blank")
    page.unroute_all()
    page.context.set_offline(True)
    page.addresses.clear()
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(file.as_uri())
    for section in ("result", "limits", "progress", "importance", "failures"):
        expect(page.locator(f"#{section}")).to_contain_text(text)
    expect(page.locator("#result")).to_contain_text("-46.7% from 5 at the start")
    expect(page.locator("#limits")).to_contain_text("-0.0106")
    expect(page.locator("script, img, a")).to_have_count(0)
    assert (page.addresses, page.evaluate("document.documentElement.scrollWidth")) == ([file.as_uri()], 360)
