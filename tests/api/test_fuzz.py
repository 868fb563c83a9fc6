import subprocess
import sys
from pathlib import Path

from tests.support.problems import BRACKET
from tests.support.servers import Server
from ude3_client import Client

# Most requests go to a session that exists and has trials out, or they would all end at a 404.
CONFIGURATION = """
[parameters]
"path.name" = "bracket"
"body.session" = "bracket"
"body.wait" = 0
"body.ask.wait" = 0
"""


def test_schemathesis_finds_no_server_error_and_no_reply_outside_the_schema(database_url, tmp_path):
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION)
    with Server(database_url) as server, Client(server.url) as client:
        client.create_session(BRACKET, name="bracket", budget=10**6).ask(8)
        command = [Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/openapi.json"]
        command += ["--checks=not_a_server_error,response_schema_conformance", "--exclude-method=DELETE"]
        command += ["--phases=examples,fuzzing", "--max-examples=12", "--seed=1", "--suppress-health-check=all"]
        ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=400)
        assert ended.returncode == 0, ended.stdout[-5000:] + server.log[-5000:]
        assert "Traceback" not in server.log
