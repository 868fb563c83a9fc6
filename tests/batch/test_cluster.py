"""Single jobs on a real Slurm, from their submission to each kind of end."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

import pytest

from tests.support.servers import wait_until
from ude3_client._errors import CannotSimulate
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.cluster import Cluster
from ude3_client._simulator.sites.batch.dialects import dialect_of
from ude3_client._simulator.sites.batch.job import Job
from ude3_client._simulator.sites.batch.table import read_table

STOPS_EARLY = ["sh", "-c", "exec srun sh -c \"trap 'exit 0' TERM USR1; touch began; sleep 600 & wait\" 2> /dev/null"]
STALL = ["sh", "-c", "touch began; exec sleep 600"]


@pytest.fixture(autouse=True)
def _on_a_login_node(slurm, monkeypatch):
    for name in ("PATH", "SLURM_CONF"):
        monkeypatch.setenv(name, slurm.environment[name])


@pytest.fixture
def attempt(tmp_path):
    folder = tmp_path / "50% of it's $HOME, für\nalle" / "1-1"
    folder.mkdir(parents=True)
    return Attempt(folder)


@contextmanager
def following(attempt, command=None, *, shown=None, timeout=None, idle=10, **table):
    """Yields the future of `wait`. Without a command, it follows the job of an earlier run."""
    dialect = dialect_of(replace(read_table({"kind": "slurm"} | table), poll_seconds=0.5))
    cluster = Cluster(dialect, lambda job, state: shown is None or shown.append(state))
    if command:
        cluster.start(attempt, {"command": command, "timeout_seconds": timeout, "idle_seconds": idle})
    with ThreadPoolExecutor(1) as thread:
        try:
            yield thread.submit(cluster.wait, attempt, lambda: True)
        finally:
            cluster.close(cancel_jobs=False)


def failure_of(attempt, command=None, **options):
    with following(attempt, command, **options) as waiting:
        waiting.result(120)
    assert attempt.has_ended
    return attempt.failure


def test_text_stays_text_and_the_table_becomes_the_jobs_request(slurm, attempt, monkeypatch):
    monkeypatch.setenv("UDE3_TOKEN", "secret")
    monkeypatch.setenv("SBATCH_PARTITION", "other")
    words = ["a b", "$(touch hacked)", "`id`", "it's", "*", "", "$${x}", "line\r\n#SBATCH --hold", "größe", "{name}"]
    command = ["sh", "-c", 'printf "%s|" "$@" "$UDE3_TOKEN"', "sh", *words]
    table = {"queue": "compute", "nodes": 1, "tasks_per_node": 2, "directives": ["#SBATCH --comment='a $$ b'"]}
    assert failure_of(attempt, command, timeout=5400, **table) is None
    assert (attempt.folder / "stdout.log").read_bytes().decode().split("|") == [*words, "", ""]
    asked = slurm("squeue", "-h", "-t", "all", "-j", Job(attempt).id, "-o", "%P %C %l %k")
    assert asked == "compute 2 1:30:00 a $$ b\n"


@pytest.mark.parametrize(
    ("command", "reason", "is_mistake"),
    [
        (["sh", "-c", "exit 7"], "exited with code 7 in job", False),
        (["no-such-solver"], "found no program no-such-solver", True),
        (["sh", "-c", "sleep 600 &"], "left a program running, and idle", True),
    ],
)
def test_a_simulator_that_fails_has_its_reason(attempt, command, reason, is_mistake):
    assert reason in failure_of(attempt, command, idle=1)
    assert attempt.is_mistake == is_mistake


def test_a_solver_in_the_background_is_waited_for(attempt):
    assert failure_of(attempt, ["sh", "-c", "setsid sh -c 'sleep 2; echo final > out' &"], idle=600) is None
    assert (attempt.folder / "out").read_text() == "final\n"


def test_a_cancelled_job_fails_even_if_its_solver_stops_early_with_code_0(slurm, attempt):
    with following(attempt, ["sh", "-c", "trap 'exit 0' TERM; touch began; sleep 600 & wait"]) as waiting:
        wait_until((attempt.folder / "began").exists)
        slurm("scancel", Job(attempt).id)
        waiting.result(120)
    assert f"job {Job(attempt).id} was cancelled. The scheduler says: CANCELLED" in attempt.failure


@pytest.mark.parametrize("watch_steps", [True, False])
def test_a_job_in_its_grace_time_gives_no_result_and_fails_no_trial(slurm, attempt, caplog, watch_steps):
    with following(attempt, STOPS_EARLY, queue="spare", watch_steps=watch_steps) as waiting:
        wait_until((attempt.folder / "began").exists)
        slurm("sbatch", "--ntasks=16", "--output=/dev/null", "--wrap=true")
        waiting.result(120)
    assert not attempt.has_ended and "was pre-empted" in caplog.text


def test_a_signal_that_reaches_only_the_solvers_step_leaves_no_result(slurm, attempt, caplog):
    with following(attempt, STOPS_EARLY) as waiting:
        wait_until((attempt.folder / "began").exists)
        slurm("scancel", "--signal=USR1", Job(attempt).id)
        waiting.result(120)
    assert not attempt.has_ended and "was ended from outside" in caplog.text


def test_the_solvers_step_gets_all_of_the_job(attempt):
    command = ["srun", "--exclusive", "--immediate=20", "echo", "task"]
    assert failure_of(attempt, command, tasks_per_node=4, directives=["--mem=1G"]) is None
    assert [(attempt.folder / log).read_text() for log in ("stdout.log", "stderr.log")] == ["task\n" * 4, ""]


def test_a_failed_prolog_fails_no_trial(slurm, attempt, caplog):
    (slurm.home / "unwell").touch()
    with following(attempt, ["true"]) as waiting:
        waiting.result(120)
    assert not attempt.has_ended and "could not be started on its node" in caplog.text


def test_a_job_that_is_cancelled_in_the_queue_fails_its_trial(slurm, attempt):
    with following(attempt, STALL, directives=["--hold"]) as waiting:
        slurm("scancel", wait_until(lambda: Job(attempt).id))
        waiting.result(120)
    assert "was cancelled" in attempt.failure


def test_another_job_with_our_jobs_id_is_neither_followed_nor_cancelled(slurm, attempt):
    other = slurm("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true").strip()
    attempt.order(command=["true"], timeout_seconds=None)
    job = Job(attempt)
    job.id = other
    job.save()
    cluster = Cluster(dialect_of(read_table({"kind": "slurm"})), lambda *_: None)
    cluster.wait(attempt, lambda: False)
    cluster.close(cancel_jobs=True)
    with following(attempt) as waiting:
        waiting.result(120)
    assert Job(attempt).is_lost and slurm.jobs() == [other]


def test_a_job_that_was_renamed_is_still_ours(slurm, tmp_path):
    (folder := tmp_path / "1-1").mkdir()
    with following(attempt := Attempt(folder), STALL, directives=["--hold"]):
        job_id = wait_until(lambda: Job(attempt).id)
    slurm("scontrol", "update", f"JobId={job_id}", "JobName=mine")
    cluster = Cluster(dialect_of(read_table({"kind": "slurm"})), lambda *_: None)
    cluster.wait(attempt, lambda: False)
    cluster.close(cancel_jobs=True)
    assert not slurm.jobs()


def test_a_queued_job_is_told_from_a_running_one(slurm, attempt):
    shown = []
    with following(attempt, STALL, shown=shown, directives=["--hold"]):
        wait_until(lambda: shown == ["queued"] and slurm.calls("squeue"))
        slurm("scontrol", "release", Job(attempt).id)
        wait_until(lambda: shown == ["queued", "running"])


def test_a_job_that_was_cleared_away_between_runs_fails_no_trial(slurm, attempt, caplog):
    with following(attempt, STALL, directives=["--hold"]):
        job_id = wait_until(lambda: Job(attempt).id)
    assert f"To cancel them: scancel {job_id}" in caplog.text
    slurm("scancel", job_id)
    with following(attempt) as waiting:
        waiting.result(120)
    assert not attempt.has_ended and Job(attempt).is_lost


def test_a_job_that_loses_its_node_fails_no_trial(slurm, attempt, caplog):
    with following(attempt, STALL) as waiting:
        wait_until((attempt.folder / "began").exists)
        slurm("scontrol", "update", "NodeName=n1", "State=DOWN", "Reason=test")
        slurm("scontrol", "update", "NodeName=n1", "State=RESUME")
        waiting.result(120)
    assert not attempt.has_ended
    assert "lost its node. The scheduler says:" in caplog.text and "NODE" in caplog.text


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"queue": "computer"}, "Invalid partition name"),
        ({"directives": ["--memory=2G"]}, "unrecognized option"),
        ({"queue": "short", "timeout": 3600}, "could never start.*PartitionTimeLimit"),
        ({"nodes": 2}, "could never start.*Partition(NodeLimit|Config)"),
    ],
)
def test_a_job_that_cannot_run_stops_the_run_in_the_schedulers_words(slurm, attempt, table, words):
    with pytest.raises(CannotSimulate, match=words):
        failure_of(attempt, ["true"], **table)
    assert not attempt.has_ended and not slurm.jobs()


def test_a_job_that_was_refused_is_submitted_under_the_mended_table(attempt):
    with pytest.raises(CannotSimulate):
        failure_of(attempt, ["true"], queue="computer")
    assert failure_of(attempt, queue="compute") is None


@pytest.mark.parametrize(
    "first_try",
    [
        '"$real" "$@" > /dev/null; echo "sbatch: error: Socket timed out on send/recv operation"',
        'echo "sbatch: error: QOSMaxSubmitJobPerUserLimit"',
    ],
)
def test_a_submission_without_an_answer_makes_one_job(slurm, attempt, tmp_path, monkeypatch, first_try):
    lines = ["#!/bin/sh", f"real={shutil.which('sbatch')}", '[ -e tried ] && exec "$real" "$@"', "touch tried"]
    (tmp_path / "sbatch").write_text("\n".join([*lines, first_try, "exit 1"]))
    (tmp_path / "sbatch").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    with following(attempt, STALL, directives=["--hold"]):
        job_id = wait_until(lambda: Job(attempt).id)
    assert (slurm.jobs(), slurm.calls("sbatch")) == ([job_id], 1)
