import os
import subprocess

import httpx
import pytest

from tests.support.problems import BRACKET, result_of
from tests.support.servers import UDE3, Server

TOKENS = {"UDE3_TOKEN": "full-secret", "UDE3_WORKER_TOKEN": "worker-secret"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("guarded") / "ude3.db", "--root-path", "/opt/", env=TOKENS) as server:
        yield server
        assert "secret" not in server.log


@pytest.fixture
def call(guarded):
    with httpx.Client(base_url=guarded.url, trust_env=False, verify=False) as http:

        def call(token, method, route, body=None):
            response = http.request(
                method, route, json=body, headers={"Authorization": f"Bearer {token}"} if token else {}
            )
            assert "secret" not in response.text
            return response

        yield call


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1234"}, 200),
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "localhost:1234", "Origin": "http://localhost:1234"}, 200),
        ({"Host": "rebound.example"}, 403),
        ({"Host": "127.0.0.1.example"}, 403),
        ({"Host": "[oops"}, 403),
        ({"Origin": "http://site.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_without_a_token_other_hosts_and_sites_are_refused(http, headers, status):
    assert http.post("/definitions", json=BRACKET, headers=headers).status_code == status


@pytest.mark.parametrize("token", [None, "wrong-secret"])
def test_every_route_but_health_needs_the_token(call, token):
    for route, operations in call(None, "GET", "/openapi.json").json()["paths"].items():
        for method in operations:
            assert call(token, method, route.format(name="a")).status_code == (200 if route == "/health" else 401)


def test_the_worker_token_works_on_a_session_but_never_makes_changes_or_deletes_one(call, name):
    definition, path = BRACKET | {"name": name}, f"/sessions/{name}"
    assert call("worker-secret", "POST", "/sessions", definition).status_code == 403
    assert call("full-secret", "POST", "/sessions", definition).status_code == 201
    assert call("worker-secret", "POST", "/sessions", definition).status_code == 200
    [lease] = call("worker-secret", "POST", f"{path}/ask").json()["trials"]
    for route, body in (("heartbeat", {}), ("release", {}), ("tell", {"results": [result_of(lease)]})):
        assert call("worker-secret", "POST", f"{path}/{route}", body).status_code == 200

    before = call("worker-secret", "GET", path).json()
    for method, route, body in [
        ("POST", "/sessions", definition | {"budget": 99}),
        ("PATCH", path, {"state": "paused"}),
        ("POST", f"{path}/import", {"results": []}),
        ("PATCH", f"{path}/definition", {"max_attempts": 9}),
        ("PATCH", f"{path}/definition?dry_run=false", {"max_attempts": 9}),
        ("PATCH", f"{path}/definition?dry_run=true&dry_run=false", {"max_attempts": 9}),
        ("POST", f"{path}/retract", {"ids": [lease["id"]]}),
        ("POST", f"{path}/restore", {"ids": [lease["id"]]}),
        ("POST", f"{path}/enqueue", {"designs": [[1, 5]]}),
        ("DELETE", path, None),
    ]:
        assert call("worker-secret", method, route, body).status_code == 403
    assert call("worker-secret", "PATCH", f"{path}/definition?dry_run=true", {"max_attempts": 9}).json()["changes"]
    assert call("worker-secret", "GET", path).json() == before


@pytest.mark.parametrize("prefix", ["", "/opt"])
def test_a_path_prefix_works_whether_or_not_the_proxy_strips_it(call, prefix):
    assert call("full-secret", "GET", f"{prefix}/sessions").status_code == 200
    assert call(None, "GET", f"{prefix}/sessions").status_code == 401
    assert "/opt/static-offline-docs/swagger-ui.css" in call(None, "GET", f"{prefix}/docs").text
    assert call(None, "GET", f"{prefix}/static-offline-docs/swagger-ui.css").status_code == 200


def test_the_bare_prefix_leads_to_the_dashboard(call):
    assert call(None, "GET", "/opt").headers["location"] == "/opt/"


@pytest.mark.parametrize(
    ("arguments", "env", "message"),
    [
        (["--host", "0.0.0.0"], {}, "set UDE3_TOKEN"),
        ([], {"UDE3_WORKER_TOKEN": "secret"}, "unless UDE3_TOKEN is set"),
        (["--port", "{port}"], {}, "is in use"),
        (["--port", "0", "--database", "postgres://me:secret@127.0.0.1:1/db"], {}, "cannot be used"),
    ],
)
def test_a_server_that_cannot_start_says_why_in_one_line(server, tmp_path, arguments, env, message):
    command = [*UDE3, "serve", *(argument.format(port=server.port) for argument in arguments)]
    ended = subprocess.run(command, env=os.environ | env, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    [line] = ended.stderr.splitlines()
    assert ended.returncode and message in line and "secret" not in line
    assert not list(tmp_path.iterdir())


def test_a_prefix_without_a_token_is_warned_of(guarded, tmp_path):
    with Server(tmp_path / "ude3.db", "--root-path", "/opt/") as server:
        assert "whoever reaches the proxy" in server.log
    assert "whoever reaches the proxy" not in guarded.log
