"""What the browser tests share."""

from playwright.sync_api import expect

from tests.support.problems import BRACKET, result_of

HOSTILE = """<img src=x onerror=alert(1)><a href="//example.invalid">%{y}</a>$x$&amp;"""
DRAWN = ".chart[aria-busy=false]"


def create(http, name, **definition):
    http.post("/sessions", json=BRACKET | {"name": name} | definition).raise_for_status()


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


def go_to(page, view):
    page.get_by_role("link", name=view, exact=True).click()
    expect(page.locator("main[data-loaded] .tabs [aria-current]")).to_have_text(view)


def hurry(page):
    """Ends the page's rest, as coming back to its tab does."""
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def brush(axis, low, high):
    height = axis.bounding_box()["height"]
    source, target = ({"x": 10, "y": (1 - share) * height} for share in (low, high))
    axis.drag_to(axis, source_position=source, target_position=target)
