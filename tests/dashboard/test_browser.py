import csv
import re
from contextlib import contextmanager

import httpx
import pytest
from playwright.sync_api import expect

from tests.dashboard.driving import (
    DRAWN,
    HOSTILE,
    brush,
    card,
    close_trial,
    create,
    go_to,
    hurry,
    press,
    tile,
    work,
)
from tests.support.servers import Server

TOKEN, WORKER_TOKEN = "full-secret", "worker-secret"


@contextmanager
def guarded_server(folder):
    """With both tokens, and under a path prefix."""
    tokens = {"UDE3_TOKEN": TOKEN, "UDE3_WORKER_TOKEN": WORKER_TOKEN}
    with Server(folder / "ude3.db", "--root-path", "/lab/ude3", env=tokens) as server:
        yield server


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    with guarded_server(tmp_path_factory.mktemp("guarded")) as server:
        with manager(server.url) as http:
            create(http, "beam")
            work(http, "beam", 8)
        yield f"{server.url}/lab/ude3"


def manager(url):
    return httpx.Client(base_url=url, headers={"Authorization": f"Bearer {TOKEN}"}, trust_env=False, timeout=60)


def sign_in(page, token):
    page.get_by_label("Token").fill(token)
    page.keyboard.press("Enter")


def test_page_follows_a_session_from_no_result_to_its_end(page, server, http, name):
    create(http, name)
    page.visit(server.url, f"/#/sessions/{name}")
    expect(page.get_by_text("No result yet.")).to_be_visible()

    work(http, name, 1, lambda _: {"objective": -10, "constraints": [300]})
    expect(page.get_by_text("No feasible design yet.")).to_be_visible()
    expect(card(page, "Best design").get_by_role("row", name="stress")).to_contain_text("Violated")

    work(http, name, 59, lambda lease: {"objective": 3 + lease["id"], "constraints": [249.9]})
    hurry(page)
    expect(tile(page, "Evaluations")).to_have_text("60")
    expect(tile(page, "Best mass")).to_have_text("5")
    expect(page.locator(".advice:visible")).to_have_count(0)
    expect(card(page, "Best design").get_by_role("row", name="stress")).to_contain_text("Binding")
    expect(card(page, "Search").locator(DRAWN)).to_have_count(5)
    convergence = page.get_by_role("img", name="Best mass against evaluations, now 5")
    convergence.hover()
    expect(convergence.locator(".tip div")).to_have_text("Feasible5")

    go_to(page, "Explore")
    expect(card(page, "Broken most often").get_by_role("listitem")).to_have_text("stress2%")
    expect(card(page, "Designs tried").locator("path.feasible")).to_have_count(59)


def test_controls_work_by_keyboard(page, server, http, name):
    create(http, name)
    work(http, name, 1, lambda _: {"error": "mesher failed"})
    page.visit(server.url, f"/#/sessions/{name}")
    expect(page.get_by_text("Every trial has failed.")).to_be_visible()

    press(page, "Pause")
    expect(page.get_by_role("button", name="Resume")).to_be_focused()
    assert http.get(f"/sessions/{name}").json()["state"] == "paused"
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Pause")).to_be_focused()
    assert http.get(f"/sessions/{name}").json()["state"] == "running"

    page.expected_statuses.add(422)
    press(page, "Extend…")
    page.keyboard.type("9000000000000\n")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("budget")
    page.get_by_label("New total").fill("150")
    page.keyboard.press("Enter")
    expect(page.get_by_text("of 150")).to_be_visible()
    assert http.get(f"/sessions/{name}").json()["budget"] == 150

    with page.expect_download() as started:
        press(page, "Export JSONL")
    assert started.value.path().read_bytes() == http.get(f"/sessions/{name}/export?format=jsonl").content

    page.expected_statuses.add(404)
    http.delete(f"/sessions/{name}")
    hurry(page)
    expect(page.get_by_text("No such session")).to_be_visible()


def test_a_wide_session_can_be_paged_filtered_and_opened(page, server, http, name):
    create(http, name, variables={f"x{index}": [0, 1] for index in range(300)})
    work(http, name, 20, lambda lease: {"objective": lease["id"], "constraints": [240 + lease["id"]]})
    page.visit(server.url, f"/#/sessions/{name}")

    best, designs, trials = card(page, "Best design"), card(page, "Designs tried"), card(page, "Trials")
    expect(best).to_contain_text("The 12 of 300 with the least room")
    best.get_by_label("Show all").check()
    expect(best.locator("tbody tr")).to_have_count(301)

    press(page, "Older")
    expect(trials.locator("tbody button")).to_have_text(["5", "4", "3", "2", "1"])
    press(page, "3")
    x = http.get(f"/sessions/{name}/trials?after=2&limit=1").json()["trials"][0]["x"]
    assert float(page.get_by_role("dialog").locator("td.value").nth(299).inner_text()) == x[299]

    lanes = card(page, "Workers").locator("rect").evaluate_all("bars => bars.map(bar => bar.getAttribute('y'))")
    assert len(lanes) == 20
    assert len(set(lanes)) >= 8, "the trials of one ask overlap in time"

    close_trial(page)
    go_to(page, "Explore")
    press(page, "Next axes")
    expect(designs).to_contain_text("Axes 11–20 of 301")
    designs.get_by_label("Feasible only").check()
    expect(designs.locator("path:not(.best, .passed)")).to_have_count(10)
    brush(page, "mass", 0.03, 0.19)
    expect(designs.locator("path:not(.best, .passed)")).to_have_count(3)
    expect(card(page, "Picked results").locator("tbody button")).to_have_text(["2", "3", "4"])
    press(page, "Clear the filters")
    expect(card(page, "Picked results")).to_contain_text("All 20 results")


def test_hostile_text_stays_text_and_fits_a_dark_phone(page, server, http, name):
    text = HOSTILE + "W" * 100
    variables = {text: [0, 1], "__proto__": [0, 1]}
    create(http, name, variables=variables, objective={"name": text}, constraints={text: {"max": 0}}, sentinels=False)
    work(http, name, 8, lambda lease: {"objective": (-1.7e308) ** (lease["id"] % 2), "constraints": [1e308]}, text)
    work(http, name, 1, lambda _: {"error": text, "info": {text: text}}, text)
    page.set_viewport_size({"width": 360, "height": 740})
    page.emulate_media(color_scheme="dark")
    page.visit(server.url, f"/#/sessions/{name}")

    views = {
        "Explore": ["One against another", "Broken most often", "Designs tried", "Picked results", "Where trials fail"],
        "Understand": ["Limits and prices", "What if", "What matters"],
        "Overview": ["Best design", "Convergence", "Workers", "Failures", "Trials"],
    }
    for view, titles in views.items():
        go_to(page, view)
        for title in titles:
            expect(card(page, title)).to_contain_text(text)
        expect(page.locator("main img, main a:not(.tabs a)")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    expect(page.locator(DRAWN)).to_have_count(7)
    card(page, "Failures").get_by_role("button").click()
    expect(page.get_by_role("dialog").locator("pre").first).to_have_text(text)
    expect(page.locator("main img, main a:not(.tabs a)")).to_have_count(0)

    page.expected_statuses.add(404)
    page.evaluate("name => location.hash = `#/sessions/${name}`", "<img src=x>%")
    expect(page.get_by_text("No such session")).to_be_visible()
    expect(page.locator("main img")).to_have_count(0)


def test_sign_in_under_a_prefix_keeps_the_token_out_of_every_address(page, home):
    page.visit(home)
    sign_in(page, "pässword")
    expect(page.get_by_text("only ASCII")).to_be_visible()
    assert page.faults == []
    page.expected_statuses.add(401)
    sign_in(page, "wrong")
    expect(page.get_by_text("did not accept that token")).to_be_visible()
    sign_in(page, f" {TOKEN} ")

    expect(page.get_by_role("row", name="beam")).to_contain_text(re.compile("Running8 of 60mass.*Feasible"))
    page.get_by_role("link", name="beam").click()
    expect(page.locator(DRAWN).first).to_be_visible()
    with page.expect_download() as started:
        press(page, "Export CSV")
    assert started.value.suggested_filename == "beam.csv"
    assert len(list(csv.DictReader(started.value.path().read_text("utf-8-sig").splitlines()))) == 8

    press(page, "Sign out")
    expect(page.get_by_label("Token")).to_be_visible()
    assert page.evaluate("sessionStorage.length + localStorage.length + document.cookie.length") == 0
    assert not any(TOKEN in address for address in page.addresses)


def test_worker_token_can_look_but_not_touch(page, home):
    page.visit(home, "/#/sessions/beam")
    sign_in(page, WORKER_TOKEN)
    expect(tile(page, "Evaluations")).to_have_text("8")
    expect(page.get_by_role("button", name="Pause")).to_be_disabled()
    expect(page.get_by_role("button", name="Extend…")).to_be_disabled()
    press(page, "8")
    expect(page.get_by_role("button", name="Retract…")).to_be_disabled()
    expect(page.get_by_role("dialog")).to_contain_text("The worker token can only look.")
    press(page, "Try a variant…")
    expect(page.get_by_role("button", name="Enqueue")).to_be_disabled()
    expect(page.locator("button:disabled:not([title])")).to_have_count(0)
    page.goto(f"{home}/#/sessions/beam/understand")
    page.get_by_label("New limit").fill("300")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Apply")).to_be_disabled()
    expect(card(page, "What if")).to_contain_text("The worker token can only look.")


@pytest.mark.parametrize("path", ["metrics", "sessions/beam/progress", "dashboard/sessions", "dashboard/sessions/beam"])
def test_data_needs_the_token(home, path):
    with manager(home) as http:
        assert http.get(path).status_code == 200
        assert http.get(path, headers={"Authorization": ""}).status_code == 401


def test_api_reference_works_offline_under_a_prefix(page, home):
    page.visit(home)
    page.get_by_role("link", name="API").click()
    expect(page.get_by_text("/sessions/{name}/progress")).to_be_visible()


def test_empty_server_says_what_to_do_and_the_page_outlasts_a_restart(page, tmp_path):
    page.expected_statuses.add("ERR_")
    with guarded_server(tmp_path) as server, manager(server.url) as http:
        page.visit(f"{server.url}/lab/ude3")
        sign_in(page, TOKEN)
        expect(page.get_by_text(f"--url {server.url}/lab/ude3")).to_be_visible()
        server.kill()
        expect(page.get_by_role("alert")).to_contain_text("The server does not answer")
        server.start()
        create(http, "first")
        expect(page.get_by_role("link", name="first")).to_be_visible()
        expect(page.get_by_role("alert")).to_be_hidden()
