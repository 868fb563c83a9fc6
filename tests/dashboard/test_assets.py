import subprocess
import sys

import pytest


def test_policy_allows_no_inline_code_and_no_other_site(http):
    policy = http.get("/").headers["content-security-policy"]
    assert policy.startswith("default-src 'none'; script-src 'self';")
    assert not any(word in policy for word in ("unsafe", "http", "*", "data:"))


def test_plotly_is_compressed_and_sent_only_once(http):
    first = http.get("/static/plotly.min.js")
    assert first.num_bytes_downloaded < len(first.content) / 3
    assert http.get("/static/plotly.min.js", headers={"If-None-Match": first.headers["etag"]}).status_code == 304
    assert http.get("/static/plotly.min.js", headers={"Accept-Encoding": "identity"}).content == first.content


@pytest.mark.parametrize("path", ["missing.js", "%2e%2e/assets.py", "%2e%2e/index.html", "cards", "%00"])
def test_only_the_pages_own_files_are_served(http, path):
    assert http.get(f"/static/{path}").status_code == 404


def test_serving_the_page_does_not_import_plotly():
    code = "import sys; from ude3.dashboard import assets; assets.page(False); sys.exit('plotly' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
