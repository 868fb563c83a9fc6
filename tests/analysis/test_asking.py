"""The analysis as users ask for it: over HTTP, in the SDK and by command."""

import asyncio
import json
import sys
import threading

import httpx
import numpy as np
import pytest
from pytest import approx

from tests.support.docs import blocks, run
from tests.support.explaining import BRACKET_BEST, STRESS_PRICE, bracket, bracket_results, problem_of, settled
from tests.support.problems import BRACKET
from tests.support.servers import UDE3
from tests.support.service import Service
from ude3.api.app import create_app
from ude3.api.settings import Settings
from ude3.insight.analysis import stored
from ude3_client import Ude3Error

MATERIALS = {"steel": {"density": 8, "strength": 400}, "1": {"density": 3, "strength": 375}}


@pytest.fixture
def study(client, http, name):
    def make(results, **fields):
        definition = {key: value for key, value in (BRACKET | fields).items() if value is not None}
        session = client.create_session(definition, name=name)
        http.post(f"/sessions/{name}/import", json={"results": results}).raise_for_status()
        return session

    return make


def prices(analysis):
    return {limit["name"]: limit["price"] for limit in analysis["limits"]}


def test_the_commands_explain_predict_and_report(study, server, tmp_path):
    session = study([each | {"outputs": each["outputs"] | {"sag": 1 / each["x"][1]}} for each in bracket_results()])

    def ude3(*arguments):
        return run([*UDE3, *arguments], tmp_path, UDE3_URL=server.url)

    printed = ude3("explain", session.name)
    assert "stress is at its limit of 250; each 1 more would save 0.0106" in printed
    assert "sag depends on depth 100%" in printed
    (tmp_path / "designs.csv").write_text("depth,width\n4,0.5\n20,1\n")
    inside, outside = json.loads(ude3("predict", session.name, "designs.csv", "--json"))["predictions"]
    assert inside["outputs"] == approx({"mass": 2, "stress": 750, "sag": 0.25}, rel=0.01)
    assert outside["outside"] == ["depth"]
    assert "Breaks stress." in ude3("predict", session.name, "designs.csv")
    ude3("report", session.name, "-o", "sent.html")
    assert "each 1 more would save" in (tmp_path / "sent.html").read_text()


@pytest.mark.parametrize(
    ("page", "printed"), [("understand-a-result", "stress -0.010"), ("trade-off-objectives", "'stiffness': ")]
)
def test_the_manuals_example_runs(page, printed, server, tmp_path):
    [example] = blocks(f"docs/how-to/{page}.md", "python")
    assert printed in run([sys.executable, "-c", example], tmp_path, UDE3_URL=server.url)


def test_the_analysis_follows_retractions_and_revisions(study):
    session = study([*bracket_results(), {"x": [0.1, 9], "outputs": {"mass": 0.9, "stress": 1}}])
    wrong = session.analysis()["trial"]
    session.retract([wrong], "bad mesh")
    assert prices(session.analysis())["stress"] == approx(STRESS_PRICE, rel=0.01)
    with pytest.raises(Ude3Error, match="is retracted"):
        session.analysis(wrong)

    session.revise(objective="stress", constraints={"mass": {"max": BRACKET_BEST[0] * 9}})
    assert prices(session.analysis())["mass"] == approx(1 / STRESS_PRICE, rel=0.01)


def test_choices_and_formulas_go_by_their_names_everywhere(study, tmp_path):
    fields = {
        "variables": [*BRACKET["variables"], {"name": "material", "choices": MATERIALS}],
        "objective": {"name": "mass", "formula": "volume * material.density"},
        "constraints": [{"name": "margin", "formula": "material.strength / stress", "min": 1.5}],
    }
    problem = problem_of(**fields)
    designs = problem.listed(settled(problem, [*BRACKET_BEST, 1]))
    told = [{"x": x, "outputs": dict(zip(("volume", "stress"), bracket(*x[:2]), strict=True))} for x in designs]
    session = study(told, **fields)

    assert prices(session.analysis())["margin"] == approx(3 * 6000 / 375 / 9, rel=0.01)
    [prediction] = session.predict([{"width": 1, "depth": 5, "material": "steel"}])
    assert prediction["outputs"] == approx({"mass": 40, "margin": 400 / 240, "volume": 5, "stress": 240}, rel=0.01)
    with pytest.raises(Ude3Error, match="not one of its choices"):
        session.predict([{"width": 1, "depth": 5, "material": "stel"}])
    table = session.dataframe()
    assert list(table.columns[:7]) == ["id", "state", "width", "depth", "material", "mass", "margin"]
    assert (table.material[0], table.mass[0], table.feasible[0]) == ("1", approx(8), True)
    session.report(tmp_path / "report.html")
    assert "= material.strength / stress" in (tmp_path / "report.html").read_text()


def test_under_noise_the_values_are_the_estimates_and_not_one_lucky_result(study, tmp_path):
    rng = np.random.default_rng(0)
    designs = [*(each["x"] for each in bracket_results()), *[[0.305, 9]] * 20]
    noisy = (np.array(bracket(*x)) * rng.normal(1, 0.01, 2) for x in designs)
    told = [
        {"x": x, "outputs": {"mass": mass, "stress": stress}} for x, (mass, stress) in zip(designs, noisy, strict=True)
    ]
    session = study(told, noisy=True, objective={"name": "cost", "formula": "2 * mass"})

    analysis, estimate = session.analysis(), session.status()["best"]["estimate"]["outputs"]
    assert analysis["outputs"]["cost"]["value"] == approx(2 * estimate["mass"]["mean"])
    [limit] = [each for each in analysis["limits"] if each["name"] == "stress"]
    assert limit["value"] == estimate["stress"]["mean"]
    assert abs(limit["price"] - 2 * STRESS_PRICE) < 2 * limit["error"] < abs(STRESS_PRICE)
    session.report(tmp_path / "report.html")
    assert "its values are estimates" in (tmp_path / "report.html").read_text()


def test_any_member_of_a_front_can_be_explained(study, tmp_path):
    designs = [[1, 9], [0.5, 9], *(each["x"] for each in bracket_results())]
    told = [{"x": [w, d], "outputs": {"mass": w * d, "strength": w * d**2}} for w, d in designs]
    session = study(told, objective=None, objectives=["mass", {"name": "strength", "goal": "maximize"}], constraints=[])
    for trial, width in ((1, 1), (2, 0.5)):
        analysis = session.analysis(trial)
        assert (analysis["trades"][0]["price"], prices(analysis)["depth"]) == approx((1 / 9, -width), rel=0.05)
    session.report(tmp_path / "report.html")
    assert "is the most balanced" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(
    "told",
    [
        [],
        [{"x": [1, 5], "error": "crashed"}],
        [{"x": [1, 5], "outputs": {"mass": 5}}],
        [{"x": [1, 5], "outputs": {"mass": 5, "stress": 240}}],
        [{"x": [1, 5], "outputs": {"mass": 5 + step, "stress": 999}} for step in range(20)],
    ],
    ids=["none", "failed", "incomplete", "one", "one infeasible design"],
)
def test_too_few_results_give_no_figure_and_say_why(study, http, told):
    session = study(told)
    analysis, [prediction] = session.analysis(), session.predict([[0.5, 4]])
    assert all(each["why"] and each["importance"] is None for each in analysis["outputs"].values())
    assert all(limit["why"] and limit["price"] is None for limit in analysis["limits"])
    assert prediction["why"] and prediction["outputs"] == {"mass": None, "stress": None}
    assert http.get(f"/sessions/{session.name}/report").status_code == 200
    assert http.get(f"/dashboard/sessions/{session.name}/slices").json()["why"]


@pytest.mark.parametrize(
    ("design", "fault"),
    [({"width": 1}, "lacks 'depth'"), ({"width": 1, "dept": 2}, "depth"), ([1, "deep"], "is text"), ([1], "1 values")],
)
def test_a_design_that_cannot_be_read_is_refused_by_its_place(study, http, design, fault):
    refusal = http.post(f"/sessions/{study([]).name}/predict", json={"designs": [[1, 2], design]})
    assert refusal.status_code == 422
    assert "designs[1]" in refusal.json()["detail"] and fault in refusal.json()["detail"]


def test_asks_and_tells_go_on_while_the_models_are_fitted(tmp_path, monkeypatch):
    service, explain = Service(str(tmp_path / "ude3.db")), stored._explain
    service.create()
    service.import_results(*bracket_results())
    began, may_end = threading.Event(), threading.Event()

    def slowly(reading):
        began.set()
        assert may_end.wait(60)
        return explain(reading)

    async def work(http):
        waiting = asyncio.gather(*(http.get("/analysis") for _ in range(50)))  # more than the server has threads
        assert await asyncio.to_thread(began.wait, 60)
        [lease] = (await http.post("/ask", json={})).json()["trials"]
        receipt = await http.post("/tell", json={"results": [{"id": lease["id"], "error": "crashed"}]})
        assert receipt.json()["results"][0]["outcome"] == "accepted" and not waiting.done()
        may_end.set()
        assert {reply.status_code for reply in await waiting} == {200}

    monkeypatch.setattr(stored, "_explain", slowly)
    transport = httpx.ASGITransport(create_app(Settings(), service.sessions))
    asyncio.run(work(httpx.AsyncClient(transport=transport, base_url="http://localhost/sessions/bracket")))
