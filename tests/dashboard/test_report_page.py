"""The report in a real browser: on a wide screen, on a phone and on paper."""

import re

from playwright.sync_api import expect

from tests.dashboard.driving import HOSTILE, card, create, go_to
from tests.support.explaining import bracket_results

PHONE, A4 = 360, 673  # in pixels; the latter is between the page's margins


def add(http, name, results):
    http.post(f"/sessions/{name}/import", json={"results": results}).raise_for_status()


def width_needed(page, width):
    page.set_viewport_size({"width": width, "height": 740})
    return page.evaluate("document.documentElement.scrollWidth")


def test_no_view_calls_a_limit_binding_on_which_an_outlying_best_has_plenty_to_spare(page, server, http, name):
    create(http, name)
    add(http, name, [*bracket_results(), {"x": [0.31, 8.9], "outputs": {"mass": 1, "stress": 100}}])
    page.visit(server.url, f"/#/sessions/{name}")
    expect(card(page, "Best design").get_by_role("row", name="stress")).to_contain_text("150 spare")

    go_to(page, "Understand")
    row = card(page, "Limits and prices").get_by_role("row", name="stress")
    expect(row).to_contain_text("100")
    expect(row).not_to_contain_text("Binding")

    page.goto(f"{server.url}/sessions/{name}/report")
    row = page.locator("#limits").get_by_role("row", name="stress")
    expect(row.locator("[data-label=Room]")).to_have_text("60.0%")
    expect(row).not_to_contain_text("binds")
    expect(page.locator("body")).not_to_contain_text("expect to bind")


def test_a_wide_front_with_long_names_is_whole_on_a_phone_and_on_paper(page, server, http, name):
    walls = [f"thickness_of_the_outer_flange_near_the_root_{at}" for at in range(11)]
    metals = ["steel", "aluminium_" * 12, HOSTILE]
    variables = dict.fromkeys(walls, (1e-4, 1e-3)) | {"metal": {"choices": metals}}
    fields = {"name": name, "variables": variables, "objectives": ["mass", "sag"], "budget": 9}
    fields |= {"constraints": {"stress": {"max": 250}}, "starting_points": [[5e-4] * 11 + [metals[1]]]}
    http.post("/sessions", json=fields).raise_for_status()
    designs = [[1.23456e-4 * (1 + at)] * 11 + [metals[at % 3]] for at in range(4)]
    add(http, name, [{"x": x, "outputs": {"mass": at, "sag": -at, "stress": 200}} for at, x in enumerate(designs)])
    http.post(f"/sessions/{name}/retract", json={"ids": [4], "reason": HOSTILE}).raise_for_status()
    page.visit(server.url, f"/sessions/{name}/report")

    expect(page.locator("p").first).to_have_text(re.compile(r"is trial 2, with metal = alu.*It keeps every limit\.$"))
    expect(page.locator("#front td.choice")).to_have_text(metals)
    expect(page.locator("#front th.variable")).to_have_text(walls)
    expect(page.locator("#retractions td")).to_have_text([HOSTILE, "1", "4"])
    expect(page.locator("script, img, a")).to_have_count(0)

    assert width_needed(page, PHONE) == PHONE
    for label, figure in (("Margin", "50"), ("Room", "20.0%")):
        cell = page.locator(f"#limits [data-label={label}]")
        expect(cell).to_have_text(figure)
        box = cell.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE
    page.emulate_media(media="print")
    assert width_needed(page, A4) == A4
