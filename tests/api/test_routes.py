import json
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from tests.support.problems import BRACKET, result_of
from ude3.problem import limits


@pytest.fixture
def path(http, name):
    assert http.post("/sessions", json=BRACKET | {"name": name}).status_code == 201
    return f"/sessions/{name}"


def detail(response, status):
    assert (response.status_code, response.headers["content-type"]) == (status, "application/problem+json")
    assert response.json()["status"] == status
    return response.json()["detail"]


def test_a_session_is_created_joined_changed_and_deleted(http, name, path):
    assert http.post("/sessions", json=BRACKET | {"name": name}).status_code == 200
    assert "seed is 1 there and 2 here" in detail(http.post("/sessions", json=BRACKET | {"name": name, "seed": 2}), 409)
    status = http.patch(path, json={"budget": 70, "state": "paused"}).json()
    assert (status["budget"], status["definition"]["budget"], status["state"]) == (70, 70, "paused")
    assert http.delete(path).status_code == 204
    assert "no session" in detail(http.get(path), 404)


def test_name_seed_and_preset_are_settled_and_reported(http):
    status = http.post("/sessions", json={"variables": BRACKET["variables"], "budget": 9}).json()
    assert status["definition"]["name"] == status["name"]
    assert isinstance(status["definition"]["seed"], int)
    assert status["definition"]["algorithm"]["preset"] == status["preset"] != "auto"


def test_an_ask_needs_no_body_and_may_ride_on_a_tell(http, name, path):
    [first] = http.post(f"{path}/ask").json()["trials"]
    receipt = http.post("/tell", json={"session": name, "results": [result_of(first)], "ask": {"count": 10_000}}).json()
    assert receipt["results"] == [{"id": 1, "outcome": "accepted"}]
    assert [trial["id"] for trial in receipt["ask"]["trials"]] == [2, 3, 4, 5, 6, 7, 8]
    assert http.post("/ask", json={"session": name}).json()["trials"][0]["id"] == 9


def test_a_client_that_offers_http_2_has_its_body_read(http, path):
    offer = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAMAAABk"}  # as Java sends
    trials = http.post(f"{path}/ask", json={"count": 3}, headers=offer).json()["trials"]
    assert len(trials) == 3
    chunks = iter([json.dumps({"results": list(map(result_of, trials))}).encode()])
    assert http.post(f"{path}/tell", content=chunks, headers=offer).status_code == 200
    assert http.get(path, headers=offer).json()["evaluations"] == 3


def test_whole_numbers_are_handed_out_as_integers(http, name):
    variables = [{"name": "a", "low": 1, "high": 8, "integer": True}, {"name": "b", "values": [2, 4]}]
    http.post(
        "/sessions", json={"name": name, "variables": [*variables, {"name": "c", "values": [1, 1.5]}], "budget": 1}
    )
    assert list(map(type, http.post(f"/sessions/{name}/ask").json()["trials"][0]["x"])) == [int, int, float]


@pytest.mark.parametrize("token", ["NaN", "Infinity", "-Infinity", "1e999", "null"])
def test_bare_tokens_make_a_failed_trial_and_every_reply_stays_valid_json(http, path, token):
    http.post(f"{path}/ask")
    body = f'{{"results": [{{"id": 1, "objective": 1, "constraints": [{token}], "info": {{"a": {token}}}}}]}}'
    assert http.post(f"{path}/tell", content=body).status_code == 200
    trial = json.loads(http.get(f"{path}/trials").text, parse_constant=pytest.fail)["trials"][0]
    assert (trial["state"], trial["constraints"]) == ("failed", {"stress": None})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_body_is_json_whatever_curl_or_an_editor_made_of_it(http, name, encoding):
    body = json.dumps(BRACKET | {"name": name}).encode(encoding)
    assert http.post(
        "/sessions", content=body, headers={"content-type": "application/x-www-form-urlencoded"}
    ).is_success


@pytest.mark.parametrize(
    ("route", "body", "message"),
    [
        ("tell", "", "must be a JSON object"),
        ("tell", "[]", "must be a JSON object"),
        ("tell", "{'results': []}", "line 1, column 2"),
        ("tell", b'{"\xb5": 1}', "not UTF-8"),
        ("tell", "[" * 100_000, "nested"),
        ("tell", '{"results": [{"id": 1%s}]}' % ("0" * 5000), "too many digits"),
        ("tell", '{"results": [{"id": 1, "objective": 1%s}]}' % ("0" * 400), "results[0].objective"),
        ("tell", '{"results": [{"id": 1}]}', "give the objective"),
        ("tell", '{"results": [{"id": 1, "objective": true}]}', "results[0].objective"),
        ("tell", '{"results": [{"id": 1, "objective": "inf"}]}', "results[0].objective"),
        ("tell", '{"results": [{"id": 1e30, "objective": 1}]}', "results[0].id"),
        ("tell", '{"results": [{"id": 1, "objective": 1, "constraints": {"\\ud800": 1}}]}', "constraints"),
        ("tell", '{"results": [{"id": 1, "error": "", "info": {"a": %s}}]}' % ("[" * 40 + "]" * 40), "nested"),
        ("tell", json.dumps({"results": [{"id": 1, "error": "", "info": {"a": "x" * 20_000}}]}), "over the limit"),
        ("tell", json.dumps({"results": [{"id": 1, "error": ""}] * 10_001}), "at most 10000"),
        ("ask", '{"count": 10001}', "count"),
        ("ask", '{"wait": NaN}', "wait"),
        ("ask", '{"\\ud800": 1}', "unknown field"),
        ("ask", json.dumps({"worker": "w" * 201}), "worker"),
        ("import", '{"results": [{"x": [5, 5], "objective": 1, "constraints": [1]}]}', "width = 5.0, which is outside"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_input_is_refused_with_its_cause_and_changes_nothing(http, path, route, body, message):
    http.post(f"{path}/ask")
    before = http.get(path).json()
    assert message in detail(http.post(f"{path}/{route}", content=body), 422)
    assert http.get(path).json() == before


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_over_the_limit_is_refused(http, path, chunked):
    chunks = [b" " * 2**20] * (limits.BODY_BYTES // 2**20 + 1)
    response = http.post(f"{path}/tell", content=iter(chunks) if chunked else b"".join(chunks))
    assert "smaller batches" in detail(response, 413)


def test_a_thousand_variables_and_constraints_are_within_the_limits(http, name):
    definition = {
        "name": name,
        "variables": {f"x{i}": [0, 1] for i in range(1000)},
        "constraints": {f"g{i}": {"max": 0.5} for i in range(1000)},
        "budget": 10**6,
    }
    http.post("/sessions", json=definition).raise_for_status()
    trials = http.post(f"/sessions/{name}/ask", json={"count": 1000}).json()["trials"]
    results = [{"id": trial["id"], "objective": 1, "constraints": trial["x"]} for trial in trials]
    assert http.post(f"/sessions/{name}/tell", json={"results": results, "ask": {}}).json()["ask"]["status"] == "ok"


@pytest.mark.parametrize(
    ("method", "route", "status"), [("GET", "/nope", 404), ("GET", "/ask", 405), ("GET", "/sessions/%00", 404)]
)
def test_every_error_has_the_same_shape(http, method, route, status):
    assert detail(http.request(method, route), status)


def test_the_examples_of_the_api_page_work_in_order(http):
    schema = http.get("/openapi.json").json()
    operations = [(route, method, it) for route, item in schema["paths"].items() for method, it in item.items()]
    tried = 0
    for route, method, operation in sorted(
        operations, key=lambda each: (each[0] != "/sessions", each[2]["tags"] != ["work"])
    ):
        if body := operation.get("requestBody"):
            reference = body["content"]["application/json"]["schema"]
            model = reference.get("anyOf", [reference])[0].get("$ref", "").rpartition("/")[2]
            [example] = schema["components"]["schemas"].get(model, reference)["examples"]
            assert http.request(method, route.format(name="bracket"), json=example).is_success, route
            tried += 1
    assert tried == 15
    http.delete("/sessions/bracket")


def test_long_polls_hold_no_thread_and_each_gets_its_own_trial(server, http, name):
    path = f"/sessions/{name}"
    http.post("/sessions", json=BRACKET | {"name": name})
    http.patch(path, json={"state": "paused"})
    assert http.post(f"{path}/ask", json={"wait": 0.1}).json()["status"] == "paused"
    with ThreadPoolExecutor(60) as pool:  # more than the server has threads
        polls = [pool.submit(http.post, f"{path}/ask", json={"wait": 50}) for _ in range(60)]
        assert http.get(path).json()["leased"] == 0
        http.patch(path, json={"state": "running"})
        assert sorted(poll.result().json()["trials"][0]["id"] for poll in polls) == list(range(1, 61))


def test_a_long_poll_whose_client_hung_up_takes_no_trial(http, path):
    http.patch(path, json={"state": "paused"})
    with pytest.raises(httpx.ReadTimeout):
        http.post(f"{path}/ask", json={"wait": 50}, timeout=0.5)
    with ThreadPoolExecutor() as pool:
        poll = pool.submit(http.post, f"{path}/ask", json={"wait": 50})
        assert http.post(f"{path}/ask", json={"wait": 0.3}).json()["status"] == "paused"
        http.patch(path, json={"state": "running"})
        assert poll.result().json()["trials"][0]["id"] == 1
    assert http.get(path).json()["leased"] == 1
