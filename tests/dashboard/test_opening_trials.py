"""Clicking a dot, a trial's dialog, and a server that has nothing to show or does not answer."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.dashboard.driving import (
    HOSTILE,
    add,
    card,
    close_trial,
    create,
    drag,
    hurry,
    point_at,
    press,
    stored,
    work,
)
from tests.support.servers import Server

DOTS = """path => [...path.getAttribute("d").matchAll(/M(\\S+) ([^h]+)/g)].map(([, x, y]) => {
    const frame = path.closest(".chart").getBoundingClientRect();
    return [frame.left + Number(x), frame.top + Number(y)];
})"""


def create_front(http, name):
    """Trials 1 to 7 are the front. Each has a dominated and an infeasible result less than a pixel or two away."""
    create(http, name, objective=None, objectives=["mass", "sag"])
    members = [(mass, 10 - mass, 1) for mass in range(1, 8)]
    beneath = [(mass + 0.004, sag + 0.01, 1) for mass, sag, _ in members]
    beneath += [(mass - 0.004, sag - 0.01, 999) for mass, sag, _ in members]
    outputs = [dict(zip(("mass", "sag", "stress"), each, strict=True)) for each in members + beneath]
    add(http, name, [{"x": [1, 1 + at / 4], "outputs": each} for at, each in enumerate(outputs)])


def test_a_click_on_a_member_of_the_front_opens_it_and_no_trial_beneath(page, server, http, name):
    create_front(http, name)
    page.visit(server.url, f"/#/sessions/{name}")
    chart = card(page, "Front").locator(".chart")
    point_at(page, chart.locator("path.best"))
    dots = chart.locator("path.front").evaluate(DOTS)
    assert len(dots) == 7
    for member, (left, top) in enumerate(dots, 1):
        for aside in (-1, 0, 1):
            page.mouse.move(round(left) + aside, round(top) - aside)
            expect(chart.locator(".tip strong")).to_have_text(f"Trial {member}")
    page.mouse.click(round(dots[2][0]) + 1, round(dots[2][1]) - 1)
    expect(page.get_by_role("dialog", name="Trial 3")).to_contain_text("On the front")
    close_trial(page)
    press(page, "10")
    expect(page.get_by_role("dialog", name="Trial 10")).to_contain_text("Dominated, so not on it")


def test_a_double_click_on_a_dot_undoes_the_zoom_and_opens_nothing(page, server, http, name):
    create_front(http, name)
    page.clock.install()
    page.visit(server.url, f"/#/sessions/{name}")
    chart = card(page, "Front").locator(".chart")
    left, top = point_at(page, chart.locator("path.best"))
    ticks = chart.locator("text").all_text_contents()
    drag(page, (left - 40, top - 30), (left + 40, top + 30))
    assert chart.locator("text").all_text_contents() != ticks

    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 1"))
    page.mouse.dblclick(*point_at(page, chart.locator("path.best")))
    page.clock.run_for(1000)
    assert chart.locator("text").all_text_contents() == ticks
    assert "open=" not in page.evaluate("location.hash")


def test_an_open_trial_keeps_up_and_has_an_address_that_back_leaves(page, server, http, name):
    create(http, name)
    http.post(f"/sessions/{name}/enqueue", json={"designs": [[1, 5]]}).raise_for_status()
    page.visit(server.url, f"/#/sessions/{name}")
    dialog = page.get_by_role("dialog", name="Trial 1")
    press(page, "1")
    expect(dialog).to_contain_text("Queued")
    http.post(f"/sessions/{name}/ask", json={}).raise_for_status()
    hurry(page)
    expect(dialog).to_contain_text("Running")
    http.post(f"/sessions/{name}/tell", json={"results": [{"id": 1, "objective": 5.25, "constraints": [240]}]})
    hurry(page)
    expect(dialog).to_contain_text(re.compile("Feasible.*mass5.25"))

    expect(page).to_have_url(f"{server.url}/#/sessions/{name}?open=1")
    press(page, "Try a variant…")
    page.evaluate("history.back()")
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.evaluate("history.forward()")
    expect(dialog).to_be_visible()
    page.reload()
    expect(dialog).to_contain_text("5.25")
    close_trial(page)
    expect(page).to_have_url(f"{server.url}/#/sessions/{name}")


@pytest.mark.parametrize("is_secure", [True, False], ids=["localhost", "plain http"])
def test_a_linked_trial_opens_and_its_design_is_copied_whole(page, server, http, name, is_secure):
    variables = [{"name": "b", "low": 0, "high": 1}, {"name": "10", "choices": [HOSTILE, "2"]}]
    create(http, name, variables=variables + [{"name": f"x{index}", "low": 0, "high": 1} for index in range(20)])
    work(http, name, 2, lambda _: {"objective": 1, "constraints": [1]})
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.visit(server.url, f"/#/sessions/{name}/explore?open=2")
    page.evaluate("window.clipboard = navigator.clipboard")
    if not is_secure:
        page.evaluate("Object.defineProperty(navigator, 'clipboard', {value: undefined})")

    def copied(label):
        page.get_by_role("button", name=label).click()
        expect(page.get_by_role("button", name=label)).to_contain_text("✓")
        return page.evaluate("clipboard.readText()")

    assert [*json.loads(copied("Copy the design")).items()] == [*stored(http, name)[1]["params"].items()]
    assert copied("Copy the link") == f"{server.url}/#/sessions/{name}?open=2"
    close_trial(page)
    expect(page).to_have_url(f"{server.url}/#/sessions/{name}/explore")


def test_the_empty_pages_commands_run_and_a_server_that_hangs_is_noticed_in_seconds(page, tmp_path):
    with Server(tmp_path / "ude3.db") as server:
        page.visit(server.url)
        commands = page.locator("pre").first.inner_text()
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        script = f"{commands} --budget 4"
        subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=os.environ | {"PATH": path}, check=True)
        hurry(page)
        expect(page.get_by_role("row", name="study")).to_contain_text("4 of 4")

        server.process.send_signal(signal.SIGSTOP)
        hurry(page)
        expect(page.get_by_role("alert")).to_contain_text("The server does not answer", timeout=30_000)
        server.process.send_signal(signal.SIGCONT)
        expect(page.get_by_role("alert")).to_be_hidden()
