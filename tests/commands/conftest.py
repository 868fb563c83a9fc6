import json
import os
import subprocess

import pytest

from tests.support.problems import BRACKET
from tests.support.servers import UDE3


@pytest.fixture
def session(client, name):
    return client.create_session(BRACKET, name=name, budget=3)


@pytest.fixture
def ude3(server):
    """Runs the real command against the shared server, and checks how it exits."""

    def run(*arguments, code=0, send=None, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        if "stdin" not in options:
            options["input"] = send if isinstance(send, str) else json.dumps(send)
        environment = os.environ | {"UDE3_URL": server.url, "PYTHONUNBUFFERED": ""} | (env or {})
        done = subprocess.run([*UDE3, *map(str, arguments)], env=environment, text=True, timeout=120, **options)
        assert done.returncode == code, done.stderr
        assert "Traceback" not in done.stderr
        assert "Exception ignored" not in done.stderr
        return done

    return run
