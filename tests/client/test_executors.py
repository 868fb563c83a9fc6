import importlib.util
import logging
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

import pytest

from tests.support.parts import require
from tests.support.problems import BRACKET, bracket
from tests.support.servers import wait_until
from ude3_client import InvalidRequest, Ude3Error


@pytest.fixture
def session(client, name):
    return client.create_session(BRACKET, name=name, budget=12)


def counts(session):
    status = session.status()
    return status.evaluations, status.failed, status.leased


def test_every_thread_is_kept_busy(session):
    together = threading.Barrier(4, timeout=30)

    def simulate(trial):
        together.wait()
        return bracket(trial)

    with ThreadPoolExecutor(4) as executor:
        assert session.optimize(simulate, executor=executor, progress=False).feasible
        assert executor.submit(int).result() == 0  # it is still its owner's
    assert counts(session) == (12, 0, 0)


def die(trial):
    os.kill(os.getpid(), signal.SIGKILL)


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


def test_broken_process_executor_costs_no_budget_and_the_next_one_resumes(session):
    with processes() as executor, pytest.raises(Ude3Error, match="Run again to resume"):
        session.optimize(die, executor=executor, progress=False)
    assert counts(session) == (0, 0, 0)
    with processes() as executor:
        session.optimize(bracket, executor=executor, progress=False)
    assert counts(session) == (12, 0, 0)


def test_function_that_a_process_executor_cannot_send_is_refused_at_no_cost(session):
    with processes() as executor, pytest.raises(InvalidRequest, match="top level of a module"):
        session.optimize(lambda trial: bracket(trial), executor=executor, progress=False)
    assert counts(session) == (0, 0, 0)


def require_dask():
    require(importlib.util.find_spec("distributed"), "pip install 'dask[distributed]'")
    return importlib.import_module("distributed")


@contextmanager
def local_dask(workers, **options):
    distributed = require_dask()
    import dask

    where = {"host": "127.0.0.1", "protocol": "tcp", "silence_logs": logging.CRITICAL}
    where["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    # By default Dask tries a task on four workers; once is enough to show what happens when it gives up.
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(n_workers=workers, threads_per_worker=1, **where, **options) as cluster,
        distributed.Client(cluster, timeout=10) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def _cluster():
    with local_dask(2) as client:
        yield client


@pytest.fixture
def dask(_cluster):
    """Two worker processes, which are started again when they die."""
    _cluster.wait_for_workers(2, timeout=60)
    return _cluster


@pytest.fixture
def small_dask():
    """One worker in this process, for tests that change or end the cluster."""
    with local_dask(1, processes=False) as client:
        yield client


@contextmanager
def optimizing(session, simulate, dask):
    with ThreadPoolExecutor(1) as thread:
        yield thread.submit(session.optimize, simulate, executor=dask, progress=False)


def gated(folder):
    """A simulation that leaves the file ID.PID.began, and ends once there is a file ID.go or all.go."""

    def simulate(trial, mesh=None):
        (folder / f"{trial.id}.{os.getpid()}.began").touch()
        wait_until(lambda: (folder / f"{trial.id}.go").exists() or (folder / "all.go").exists())
        return bracket(trial)

    return simulate


def begun(folder):
    return sorted(tuple(map(int, file.name.split(".")[:2])) for file in folder.glob("*.began"))


@pytest.mark.parametrize("size", [0, 3_000_000])
def test_slow_trial_leaves_no_other_dask_slot_idle(session, dask, tmp_path, size):
    for trial_id in range(2, 13):
        (tmp_path / f"{trial_id}.go").touch()
    with optimizing(session, partial(gated(tmp_path), mesh=bytes(size)), dask) as run:
        wait_until(lambda: counts(session) == (11, 0, 1))
        (tmp_path / "all.go").touch()
        run.result()
    assert len(begun(tmp_path)) == 12
    wait_until(lambda: not dask.cluster.scheduler.tasks)  # nothing is left in the cluster's memory


def test_slots_follow_the_clusters_size(session, small_dask, tmp_path):
    with optimizing(session, gated(tmp_path), small_dask) as run:
        wait_until(lambda: begun(tmp_path))
        assert counts(session) == (0, 0, 1)
        small_dask.cluster.scale(3)
        wait_until(lambda: len(begun(tmp_path)) == 3)
        assert counts(session) == (0, 0, 3)
        (tmp_path / "all.go").touch()
        run.result()


def test_killed_dask_worker_costs_no_budget(session, dask, tmp_path):
    with optimizing(session, gated(tmp_path), dask) as run:
        wait_until(lambda: len(begun(tmp_path)) == 2)
        trial_id, process = begun(tmp_path)[0]
        os.kill(process, signal.SIGKILL)
        (tmp_path / "all.go").touch()
        run.result()
    assert counts(session) == (12, 0, 0)
    assert [each for each, _ in begun(tmp_path)] == sorted([trial_id, *range(1, 13)])


def test_trial_that_kills_every_dask_worker_is_given_up(client, name, dask):
    def simulate(trial):
        if trial.id == 3:
            os.kill(os.getpid(), signal.SIGKILL)
        return bracket(trial)

    session = client.create_session(BRACKET, name=name, budget=6, max_attempts=2)
    session.optimize(simulate, executor=dask, progress=False)
    [failed] = session.trials(state="failed")
    assert (failed.id, failed.attempt, counts(session)) == (3, 2, (6, 1, 0))
    assert failed.error.startswith("Given up")


@pytest.mark.parametrize("size", [0, 3_000_000])
def test_task_cancelled_in_dask_is_run_again(session, small_dask, tmp_path, size):
    """Every future is cancelled, as by a restart of the cluster. A large `simulate` has one of its own."""
    from distributed import Future

    with optimizing(session, partial(gated(tmp_path), mesh=bytes(size)), small_dask) as run:
        wait_until(lambda: begun(tmp_path))
        small_dask.cancel([Future(key, small_dask) for key in list(small_dask.futures)])
        (tmp_path / "all.go").touch()
        run.result()
    assert counts(session) == (12, 0, 0)


def test_closed_dask_client_stops_the_run_at_no_cost(session, small_dask, tmp_path):
    with optimizing(session, gated(tmp_path), small_dask) as run:
        wait_until(lambda: begun(tmp_path))
        small_dask.close()
        stopped = run.exception(60)
        (tmp_path / "all.go").touch()
    assert re.search(r"Dask.*Run again to resume", str(stopped))
    assert counts(session) == (0, 0, 0)


def test_killed_scheduler_stops_the_run_at_no_cost(session, tmp_path):
    distributed = require_dask()
    where = ["--host=127.0.0.1", "--port=0", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    file = tmp_path / "scheduler.json"
    command = [sys.executable, "-m", "distributed.cli.dask_scheduler", *where, f"--scheduler-file={file}"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as scheduler:
        try:
            wait_until(file.exists)
            with distributed.Client(scheduler_file=file, timeout=5) as dask, optimizing(session, bracket, dask) as run:
                wait_until(lambda: dask.futures)
                scheduler.kill()
                assert re.search(r"Dask.*Run again to resume", str(run.exception(60)))
        finally:
            scheduler.kill()
    assert counts(session) == (0, 0, 0)


class Heavy:
    """Counts how often it is pickled."""

    sent = 0

    def __reduce__(self):
        Heavy.sent += 1
        return bytes, (b"x" * 3_000_000,)


def test_large_simulate_is_sent_to_dask_once(session, dask):
    mesh = Heavy()
    session.optimize(lambda trial: bracket(trial) | {"mesh": len(mesh)}, executor=dask, progress=False)
    assert [trial.info for trial in session.trials()] == [{"mesh": 3_000_000}] * 12
    assert Heavy.sent == 1
    wait_until(lambda: not dask.cluster.scheduler.tasks)


def test_simulate_that_dask_workers_cannot_import_is_refused_at_no_cost(session, dask, tmp_path, monkeypatch):
    (tmp_path / "only_here.py").write_text("def simulate(trial): return 1")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InvalidRequest, match=r"Dask worker cannot load simulate.*only_here"):
        session.optimize(importlib.import_module("only_here").simulate, executor=dask, progress=False)
    assert counts(session) == (0, 0, 0)
