import pytest


def test_policy_allows_no_inline_code_and_no_other_site(http):
    policy = http.get("/").headers["content-security-policy"]
    assert policy.startswith("default-src 'none'; script-src 'self';")
    assert not any(word in policy for word in ("unsafe", "http", "*", "data:"))


def test_a_file_is_compressed_and_sent_only_once(http):
    first = http.get("/static/styles/charts.css")
    assert first.num_bytes_downloaded < len(first.content) / 3
    assert http.get("/static/styles/charts.css", headers={"If-None-Match": first.headers["etag"]}).status_code == 304
    assert http.get("/static/styles/charts.css", headers={"Accept-Encoding": "identity"}).content == first.content


@pytest.mark.parametrize("path", ["missing.js", "%2e%2e/assets.py", "%2e%2e/index.html", "cards", "%00"])
def test_only_the_pages_own_files_are_served(http, path):
    assert http.get(f"/static/{path}").status_code == 404
