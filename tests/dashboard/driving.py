"""What the browser tests share."""

import re

from playwright.sync_api import expect

from tests.support.problems import BRACKET, result_of

HOSTILE = """<img src=x onerror=alert(1)><a href="//example.invalid">%{y}</a>$x$&amp;"""
DRAWN = ".chart[aria-busy=false]"


def create(http, name, **definition):
    fields = {key: value for key, value in (BRACKET | {"name": name} | definition).items() if value is not None}
    http.post("/sessions", json=fields).raise_for_status()


def add(http, name, results):
    http.post(f"/sessions/{name}/import", json={"results": results}).raise_for_status()


def stored(http, name, **query):
    return http.get(f"/sessions/{name}/trials", params={"limit": 10_000, **query}).json()["trials"]


def work(http, name, count, result=result_of, worker="node7"):
    while count:
        leases = http.post(f"/sessions/{name}/ask", json={"count": count, "worker": worker}).json()["trials"]
        results = [{"id": lease["id"], **result(lease)} for lease in leases]
        http.post(f"/sessions/{name}/tell", json={"results": results}).raise_for_status()
        count -= len(leases)


def card(page, title):
    return page.get_by_role("region", name=title)


def tile(page, label):
    return page.locator(".tile").filter(has=page.locator("dt").get_by_text(label, exact=True)).locator(".figure")


def press(page, label):
    page.get_by_role("button", name=label, exact=True).press("Enter")


def enter(field, text):
    """By keys, since `fill` empties a number's field in Firefox."""
    field.press("ControlOrMeta+a")
    field.press_sequentially(text)


def go_to(page, view):
    page.get_by_role("link", name=view, exact=True).click()
    expect(page.locator("main[data-loaded] .tabs [aria-current]")).to_have_text(view)


def hurry(page):
    """Ends the page's rest, as coming back to its tab does."""
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def freeze(page, frozen=True):
    """Stops the page's refreshes, as hiding its tab does, so that it does not learn what others do."""
    page.evaluate("value => Object.defineProperty(document, 'hidden', {value, configurable: true})", frozen)
    hurry(page)


def close_trial(page):
    page.keyboard.press("Escape")
    expect(page).not_to_have_url(re.compile("open="))


def axis(page, name):
    return page.get_by_role("button", name=f"Filter by {name}", exact=True)


def brush(page, name, start, end):
    """Drags between two shares of an axis's height, of which 1 is its top pixel and 0 its bottom one."""
    axis(page, name).scroll_into_view_if_needed()
    box = axis(page, name).bounding_box()
    heights = (min(max((1 - share) * box["height"], 1), box["height"] - 1) for share in (start, end))
    drag(page, *((box["x"] + box["width"] / 2, box["y"] + height) for height in heights))


def drag(page, start, end):
    page.mouse.move(*map(round, start))
    page.mouse.down()
    page.mouse.move(*map(round, end), steps=2)
    page.mouse.up()


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point_at(page, dot):
    """Moves the mouse to a mark that has one dot."""
    dot.locator("xpath=ancestor::div[1]").scroll_into_view_if_needed()
    page.mouse.move(*middle(dot))
    return middle(dot)
