"""As much of the container files as can be checked without a Docker engine."""

import json
import re
import subprocess

import pytest
import yaml

from tests.support.docs import ROOT, activated, run
from tests.support.servers import Server
from ude3_client import Client

DOCKERFILE = (ROOT / "Dockerfile").read_text()
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def environment(service, **addresses):
    """Each secret that must come from .env gets its own name as its value."""
    variables = SERVICES[service]["environment"]
    return {name: re.sub(r"\$\{(\w+):\?.*\}", r"\1", value) for name, value in variables.items()} | addresses


def test_no_secret_has_a_default_and_the_image_is_not_root():
    secrets = [
        value
        for each in SERVICES.values()
        for name, value in each["environment"].items()
        if re.search("TOKEN|PASSWORD", name)
    ]
    assert secrets and all(re.fullmatch(r"\$\{\w+:\?.+\}", value) for value in secrets)
    assert int(re.findall(r"^USER (.+)", DOCKERFILE, re.MULTILINE)[-1]) > 0


def test_all_that_the_image_copies_exists_and_is_not_ignored():
    sources = [
        name for line in re.findall(r"^COPY (?!--from)(.+) \S+$", DOCKERFILE, re.MULTILINE) for name in line.split()
    ]
    allowed = (ROOT / ".dockerignore").read_text().split()
    assert sources and all((ROOT / name).exists() and f"!{name}" in allowed for name in sources)


def test_the_services_commands_solve_the_demo_on_postgres_and_the_health_check_can_fail(postgres, tmp_path):
    health_check, serve = map(json.loads, re.findall(r"CMD (\[.*\])", DOCKERFILE))
    database = postgres.new_database()
    variables = activated(**environment("server", UDE3_DATABASE_URL=database))
    with Server(database, program=serve, env=variables) as server:
        run(health_check, tmp_path, UDE3_PORT=str(server.port))
        for service in ("demo-session", "demo-worker"):
            run(SERVICES[service]["command"], tmp_path, **environment(service, UDE3_URL=server.url))
        assert Client(server.url, "UDE3_TOKEN").session("welded-beam").status().best.objective == pytest.approx(
            1.67, abs=0.01
        )
    assert subprocess.run(health_check, env=activated(UDE3_PORT=str(server.port)), capture_output=True).returncode


@pytest.mark.parametrize("file", ["docker-compose.yml", "docs/how-to/share-a-server.md"])
@pytest.mark.parametrize("kept", ["", "POSTGRES_PASSWORD=old", "export UDE3_TOKEN=old\nOTHER=1\n"])
def test_the_loop_that_makes_the_secrets_keeps_those_that_exist(tmp_path, file, kept):
    loop = re.search(r"(?s)for name in POSTGRES.*?done.*?\n", (ROOT / file).read_text())[0].replace("\n#", "\n")
    secrets = tmp_path / ".env"
    if kept:
        secrets.write_text(kept)
    run(["sh", "-c", loop], tmp_path)
    made = secrets.read_text()
    assert set(kept.splitlines()) <= set(made.splitlines())
    names = re.findall(r"(?m)^(?:export )?(\w+_\w+)=\w+$", made)
    assert sorted(names) == ["POSTGRES_PASSWORD", "UDE3_TOKEN", "UDE3_WORKER_TOKEN"]
    run(["sh", "-c", loop], tmp_path)
    assert secrets.read_text() == made
