import json
import re
import shutil
import subprocess
import sys

import pytest

from scripts.write_reference import rewritten
from tests.support.docs import ROOT, block, blocks, run
from tests.support.parts import require
from tests.support.problems import BRACKET, bracket
from tests.support.servers import UDE3, Server, free_port, wait_until
from ude3.api.settings import Settings
from ude3.app import welded_beam
from ude3.problem.algorithm import Algorithm
from ude3.problem.criteria import Constraint, Objective, Stop
from ude3.problem.definition import Definition
from ude3.problem.variables import Variable
from ude3.sessions.replies import Status, Trial
from ude3.sessions.requests import Ask, Result
from ude3_client import Client, ServerUnavailable, Ude3Error

PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/**/README.md")]


@pytest.fixture(scope="module")
def fresh_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("manual") / "ude3.db") as server:
        yield server


def run_python(code, folder, server):
    (folder / "example.py").write_text(code)
    return run([sys.executable, "example.py"], folder, UDE3_URL=server.url)


def test_the_readmes_script_finds_the_optimum_and_joins_when_run_again(fresh_server, tmp_path):
    [script] = blocks("README.md", "python")
    printed = run_python(script, tmp_path, fresh_server)
    mass, feasible = printed.split()[:2]
    assert (float(mass), feasible) == (pytest.approx(24 / 9, rel=0.01), "True")
    assert run_python(script, tmp_path, fresh_server) == printed


def test_the_curl_loop_finishes_its_session(fresh_server, tmp_path):
    require(shutil.which("curl") and shutil.which("jq"), "apt install curl jq")
    printed = run(["sh", "-e", "-c", block("docs/reference/api.md", "sh", "curl")], tmp_path, UDE3_URL=fresh_server.url)
    state, best = printed.split("\n", 1)
    assert (state, json.loads(best)) == ('"running"', [pytest.approx(2, abs=0.2)])
    assert Client(fresh_server.url).session("bowl").status().state == "finished"


@pytest.mark.parametrize("page", ["reference/definition.md", "how-to/run-in-process.md", "how-to/change-a-study.md"])
def test_the_python_examples_of_a_page_run(page, fresh_server, tmp_path):
    examples = blocks(f"docs/{page}", "python")
    assert examples and all(run_python(example, tmp_path, fresh_server) for example in examples)


def test_the_tutorial_gives_the_figures_that_it_states(tmp_path):
    for file, language in (("solver.py", "python"), ("tube.inp", "text"), ("column.toml", "toml")):
        (tmp_path / file).write_text(*blocks("docs/tutorial.md", language))
    printed = run(["sh", "-e", "-c", "".join(blocks("docs/tutorial.md", "sh"))], tmp_path)
    masses = [float(mass) for mass in re.findall(r"Best: mass = (\S+) \(feasible", printed)]
    assert masses == pytest.approx([9.81, 8.41], rel=0.01)
    assert float(re.search(r"limit of 120; each 1 more would save (\S+)", printed)[1]) == pytest.approx(0.082, rel=0.05)
    assert "buckling" in (tmp_path / "column.html").read_text()


def test_the_commands_that_change_a_study_run_as_written(tmp_path):
    require(shutil.which("awk"), "apt install gawk")
    script = "".join(blocks("docs/how-to/change-a-study.md", "sh")) + "ude3 status beam.toml --json"
    status = json.loads(run(["sh", "-e", "-c", script], tmp_path).splitlines()[-1])
    assert (status["revision"], status["evaluations"], status["budget"], status["retracted"]) == (2, 51, 55, 4)
    assert status["best"]["objective"] == pytest.approx(6000 / 220 / 9, rel=0.01)


def test_the_upgrade_recipe_completes_results_from_their_info(tmp_path):
    with Server(tmp_path / "ude3.db") as server, Client(server.url) as client:
        session = client.create_session(BRACKET, name="bracket")
        session.tell(trial := session.ask()[0], 3, [200], info={"sag": 0.4})
        assert session.revise(constraints=[{"name": "sag", "max": 1}])["missing"] == 1
        run_python(block("docs/how-to/share-a-server.md", "python", "lacking"), tmp_path, server)
        assert (session.status().best.id, session.status().best.constraints) == (trial.id, {"sag": 0.4})


def test_the_demo_reports_its_design_its_limits_and_the_gap(tmp_path):
    printed = run([*UDE3, "demo", "--budget", "300", "--workers", "2"], tmp_path)
    assert re.search(r"shear_stress +[\d.]+ +<= 13600", printed) and "Gap to the best known cost" in printed
    status = json.loads(
        run([*UDE3, "demo", "--preset", "assisted", "--budget", "200", "--seed", "1", "--json"], tmp_path)
    )
    assert (status["evaluations"], status["best"]["feasible"]) == (200, True)
    assert status["best"]["objective"] == pytest.approx(welded_beam.BEST_KNOWN_COST, rel=1e-3)
    assert not list(tmp_path.iterdir())


def test_a_backup_of_a_running_server_restores_and_runs_on(database_url, tmp_path, request):
    sqlite_backup, postgres_backup = block("docs/how-to/share-a-server.md", "sh", "VACUUM INTO").splitlines()
    with Server(database_url) as server, Client(server.url) as client:
        session = client.create_session(BRACKET, name="bracket")
        for trial in session.ask(5):
            session.tell(trial, 99, [1])
        before = session.trials()
        if "://" in database_url:
            postgres = request.getfixturevalue("postgres")
            restored = postgres.new_database()
            restore = block("docs/how-to/share-a-server.md", "sh", "pg_restore")
            script = f"PATH={postgres.program('')}\n{postgres_backup}\n{restore}"
        else:
            restored, script = str(tmp_path / "backup.db"), sqlite_backup
        run(["sh", "-e", "-c", script], tmp_path, UDE3_DATABASE_URL=database_url, NEW_DATABASE_URL=restored)
    with Server(restored) as server, Client(server.url) as client:
        assert client.session("bracket").trials() == before
        assert client.session("bracket").optimize(bracket).objective < 99


def test_the_sdk_works_through_the_documented_proxy_with_tls_and_a_prefix(tmp_path, monkeypatch):
    nginx = require(shutil.which("openssl") and shutil.which("nginx"), "apt install nginx-light openssl")
    key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ude3.key -out ude3.crt"
    run(f"openssl req -x509 {key} -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split(), tmp_path)
    port = free_port()
    with Server(tmp_path / "ude3.db", "--root-path", "/ude3", env={"UDE3_TOKEN": "secret"}) as server:
        site = block("docs/how-to/share-a-server.md", "nginx", "server").replace("/etc/ssl", str(tmp_path))
        site = site.replace("443", f"127.0.0.1:{port}").replace("http://127.0.0.1:8000", server.url)
        scratch = "".join(f"{kind}_temp_path .;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        head = "daemon off; master_process off; pid nginx.pid; events {}"
        (tmp_path / "nginx.conf").write_text(f"{head} http {{ access_log off; {scratch} {site} }}")
        proxy = subprocess.Popen([nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"])
        try:
            wait_until((tmp_path / "nginx.pid").exists)
            with pytest.raises(Ude3Error, match="SSL_CERT_FILE"):
                Client(f"https://127.0.0.1:{port}/ude3", "secret").sessions()
            monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ude3.crt"))
            with Client(f"https://127.0.0.1:{port}/ude3", "secret", retry_seconds=0) as client:
                assert client.create_session(BRACKET).optimize(bracket).feasible
                server.kill()
                with pytest.raises(ServerUnavailable, match="502"):
                    client.sessions()
        finally:
            proxy.kill()
            proxy.wait()


def test_every_setting_field_and_parameter_is_documented():
    manual = "".join(page.read_text() for page in PAGES)
    source = "".join(file.read_text() for file in ROOT.glob("client/ude3_client/**/*.py"))
    names = {f"UDE3_{name.upper()}" for name in Settings.model_fields} | set(re.findall(r"UDE3_[A-Z_]+", source))
    for model in (Definition, Algorithm, Variable, Objective, Constraint, Stop, Ask, Result):
        names |= model.model_fields.keys() - {"preset"}
    names |= {*Trial.__annotations__, *Status.__annotations__}
    assert {name for name in names if f"`{name}`" not in manual} == set()


@pytest.mark.parametrize("page", ["api.md", "commands.md", "limits.md"])
def test_what_is_generated_from_the_code_is_current(page):
    file = ROOT / "docs/reference" / page
    assert rewritten(file) == file.read_text(), "run python scripts/write_reference.py"


def test_the_readme_leads_to_every_page():
    linked = "".join(page.read_text() for page in (ROOT / "README.md", *ROOT.glob("docs/how-to/*.md")))
    assert [page.name for page in ROOT.glob("docs/**/*.md") if page.name not in linked] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_of_a_page_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
