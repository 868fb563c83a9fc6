"""File systems whose locks bind one machine only, or that have none."""

import errno
import fcntl
import os
import socket
import threading
from contextlib import nullcontext

import pytest

from tests.support.servers import wait_until
from ude3.storage.database import Database
from ude3.storage.errors import StorageError
from ude3_client import InvalidRequest
from ude3_client._simulator.running.local import running_here, serve_a_copy, serve_alone
from ude3_client._simulator.sites import locks
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.site import ThisMachine


def serve(_):
    return nullcontext("http://127.0.0.1:1")


@pytest.fixture
def log_in_to(monkeypatch):
    """Each machine gets every lock that it asks for, as under Lustre's localflock."""
    monkeypatch.setattr(fcntl, "flock", lambda *_: None)
    monkeypatch.setattr(locks, "BEAT_SECONDS", 0.02)
    return lambda host: monkeypatch.setattr(socket, "gethostname", lambda: host)


@pytest.fixture(params=[errno.ENOSYS, errno.ENOLCK])
def _no_locks(request, monkeypatch):
    def refuse(*_):
        raise OSError(request.param, os.strerror(request.param))

    monkeypatch.setattr(fcntl, "flock", refuse)
    monkeypatch.setattr(fcntl, "lockf", refuse)


def test_two_login_nodes_do_not_both_serve_a_study(tmp_path, log_in_to):
    database = tmp_path / "study.db"
    log_in_to("login1")
    with serve_alone(serve, database):
        log_in_to("login2")
        with pytest.raises(InvalidRequest, match="serving this study, on login1"), serve_alone(serve, database):
            pass
        with pytest.raises(InvalidRequest, match="a run on login1 is serving"):
            running_here(database)
    assert running_here(database) is None


def test_a_study_is_taken_over_from_a_login_node_that_went_down(tmp_path, log_in_to, monkeypatch):
    monkeypatch.setattr(locks, "DEAD_SECONDS", 0.1)
    (tmp_path / "study.db-lock").write_text("http://127.0.0.1:1\nlogin1")
    log_in_to("login2")
    with serve_alone(serve, tmp_path / "study.db") as url:
        assert (tmp_path / "study.db-lock").read_text() == f"{url}\nlogin2"


def test_a_holder_learns_that_it_was_replaced_and_leaves_the_file_to_its_successor(tmp_path, log_in_to):
    lost = threading.Event()
    with locks.Hold(tmp_path / "lock", on_loss=lambda _: lost.set()):
        (tmp_path / "lock").write_text("\nlogin2")
        assert lost.wait(60)
    assert (tmp_path / "lock").read_text() == "\nlogin2"


@pytest.mark.usefixtures("_no_locks")
def test_a_database_without_locks_is_refused_with_the_cure(tmp_path):
    for how in (serve_alone, serve_a_copy):
        with pytest.raises(InvalidRequest, match=r"has no locks.*--url"), how(serve, tmp_path / "study.db"):
            pass
    with pytest.raises(StorageError, match=r"has no locks.*local disk"):
        Database(str(tmp_path / "ude3.db"))


@pytest.mark.usefixtures("_no_locks")
def test_a_simulation_is_followed_without_locks(tmp_path):
    site, attempt = ThisMachine(), Attempt(tmp_path)
    site.start(attempt, {"command": ["sh", "-c", "until [ -e go ]; do sleep 0.02; done"], "timeout_seconds": 60})
    assert site.is_running(attempt)
    (tmp_path / "go").touch()
    wait_until(lambda: not site.is_running(attempt))
    assert attempt.has_ended and attempt.failure is None
