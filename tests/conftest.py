import gc
import os
import secrets
import signal

import httpx
import pytest

from tests.support.parts import require
from tests.support.postgres import Postgres, find_programs
from tests.support.servers import Server
from ude3_client import Client

# A background job ignores Ctrl-C, one under nohup ignores a hang-up, and so would every process that a test starts.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads spin, which costs each new process half a second


def pytest_collection_finish():
    gc.freeze()  # or each full collection goes through every library that any test imports


@pytest.fixture(scope="session", autouse=True)
def _own_environment(tmp_path_factory):
    """Keeps the developer's settings and outbox out of the tests."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("UDE3_")]:
            patch.delenv(name)
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # or each of many processes would compile the source
        patch.setenv("UDE3_OUTBOX", str(tmp_path_factory.mktemp("outbox")))
        patch.setenv("UDE3_RETRY_SECONDS", "90")  # or a fault in the server would hold each test for half an hour
        yield


@pytest.fixture(scope="session")
def postgres():
    require(find_programs(), "apt install postgresql")
    with Postgres(durable=False) as server:
        yield server


@pytest.fixture(params=["sqlite", "postgres"])
def database_url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return str(tmp_path / "ude3.db")
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture(scope="session")
def server(tmp_path_factory, _own_environment):
    """One real server on SQLite, shared by all tests that do it no harm."""
    with Server(tmp_path_factory.mktemp("server") / "ude3.db") as running:
        yield running


@pytest.fixture
def http(server):
    with httpx.Client(base_url=server.url, trust_env=False, verify=False, timeout=60) as client:
        yield client


@pytest.fixture
def client(server):
    with Client(server.url) as sdk:
        yield sdk


@pytest.fixture
def name():
    """A session name that no other test uses."""
    return f"test-{secrets.token_hex(4)}"
