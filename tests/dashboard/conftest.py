import shutil
from contextlib import closing

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.dashboard.study import Study
from tests.support.parts import require
from ude3.storage.database import Database
from ude3.storage.migrate import migrate


@pytest.fixture(scope="module")  # no longer: Playwright keeps an event loop running in this thread
def browser():
    chromium = require(shutil.which("chromium"), "apt install chromium")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    """Fails the test on any console error. So does a request outside the home of `page.visit`, which is not sent."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.faults, page.addresses, page.expected_statuses = [], [], set()

        def on_console(message):
            expected = any(str(status) in message.text for status in page.expected_statuses)
            if message.type in ("error", "warning") and not (expected and "Failed to load" in message.text):
                page.faults.append(message.text)

        def on_stray(route):
            page.faults.append(f"left the server: {route.request.url}")
            route.abort()

        def visit(home, path="/"):
            page.route(lambda url: not url.removeprefix("blob:").startswith(f"{home}/"), on_stray)
            page.goto(home + path)

        page.visit = visit
        page.on("console", on_console)
        page.on("pageerror", lambda error: page.faults.append(str(error)))
        page.on("request", lambda request: page.addresses.append(request.url))
        yield page
        assert page.faults == []


@pytest.fixture
def new_study(database_url):
    with closing(Database(database_url)) as database:
        migrate(database)
        yield lambda **definition: Study(database, **definition)
