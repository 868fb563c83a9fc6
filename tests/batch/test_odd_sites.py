"""Sites that one private Slurm cannot play: federations, several clusters, PBS, and schedulers that misbehave.

Their commands are stand-ins, and no job runs: a test writes what the job would have left in its folder.
"""

import os
import time
from contextlib import contextmanager

import pytest

from tests.simulator.studies import simulator_of, trial, write_study
from ude3_client._errors import CannotSimulate
from ude3_client._simulator.running import runner
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch.cluster import FIRST_LOSSES, LOSSES, Cluster
from ude3_client._simulator.sites.batch.dialects import dialect_of
from ude3_client._simulator.sites.batch.job import Job
from ude3_client._simulator.sites.batch.table import PROGRAMS, Table

AWAY = "echo 'Unable to contact slurm controller' >&2; exit 1"
FORGOTTEN = "echo 'qstat: 7.pbs Job has finished' >&2; exit 35"


def squeue(state, reason="None"):
    return f'echo "7<><> {state}<><> {reason}<><> $name<><> me<><> main<><> 1:00<><> 1<><> 1<><> 0:00<><> 0"'


def qstat(state, *lines):
    fields = "".join(f"    {line}\n" for line in (f"job_state = {state}", *lines))
    return f'echo "Job Id: 7.pbs\n    Job_Name = $name\n{fields}"'


class Site:
    def __init__(self, folder):
        self._folder, self._count = folder, 0

    def answers(self, query, *, kind="slurm", submit=None, record=None):
        """The scripts of its commands. In them, $name is the name of the last job."""
        self._kind = kind
        submit = submit or ("echo Submitted batch job 7" if kind == "slurm" else "echo 7.pbs")
        job = f"mkdir .ude3/started; echo {record} 5 > .ude3/exit; " if record else ""
        submit = f"grep -om1 'ude3-.*' .ude3/job.sh > {self._folder}/name; {job}{submit}"
        for program, text in zip(PROGRAMS[kind], (submit, query, ""), strict=True):
            head = f'echo {program} "$@" >> {self._folder}/calls; name=$(cat {self._folder}/name 2> /dev/null)'
            (self._folder / program).write_text(f"#!/bin/sh\n{head}\n{text or ':'}\n")
            (self._folder / program).chmod(0o755)

    def calls(self, program):
        return [line for line in (self._folder / "calls").read_text().splitlines() if line.startswith(program)]

    @contextmanager
    def cluster(self, *, cancel_jobs=False, **table):
        cluster = Cluster(dialect_of(Table(self._kind, poll_seconds=0.05, **table)), lambda *_: None)
        try:
            yield cluster
        finally:
            cluster.close(cancel_jobs=cancel_jobs)

    def follow(self, cluster, name=None, *, until=lambda: False):
        self._count += 1
        self.attempt, deadline = Attempt(self._folder / (name or f"1-{self._count}")), time.monotonic() + 60
        if not self.attempt.folder.exists():
            self.attempt.folder.mkdir()
            cluster.start(self.attempt, {"command": ["true"], "timeout_seconds": None})
        cluster.wait(self.attempt, lambda: time.monotonic() < deadline and not until())
        assert time.monotonic() < deadline
        return self.attempt

    def run(self, name=None, *, polls=None, **options):
        """Follows one job to its end, or for so many status queries."""
        with self.cluster(**options) as cluster:
            return self.follow(cluster, name, until=lambda: polls and len(self.calls(PROGRAMS[self._kind][1])) > polls)


@pytest.fixture
def site(tmp_path, monkeypatch):
    for name in ("calls", "slurm.conf"):
        (tmp_path / name).touch()
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setenv("SLURM_CONF", str(tmp_path / "slurm.conf"))
    return Site(tmp_path)


def test_a_job_that_a_sibling_cluster_runs_is_not_lost(site):
    site.answers(squeue("RV"))
    assert Job(site.run(polls=4)).is_open


def test_the_siblings_word_on_a_job_holds(site):
    site.answers(f'{squeue("RV")}; [ -z "$SQUEUE_FEDERATION" ] || {squeue("TO")}', record="signalled")
    assert "time limit" in site.run().failure


@pytest.mark.parametrize("variable", ["SBATCH_CLUSTERS", "SLURM_CLUSTERS", None])
def test_a_job_is_followed_and_cancelled_on_the_cluster_that_took_it_by_any_later_run(site, monkeypatch, variable):
    query = f'[ "$SLURM_CLUSTERS$SQUEUE_PARTITION" != far ] || {squeue("R")}'
    site.answers(query, submit="echo Submitted batch job 7 on cluster far")
    monkeypatch.setenv("SQUEUE_PARTITION", "other")
    if variable:
        monkeypatch.setenv(variable, "near,far")
    site.run("1-1", polls=1)
    monkeypatch.setenv("SLURM_CLUSTERS", "near")
    assert Job(site.run("1-1", polls=4, cancel_jobs=True)).is_open
    assert site.calls("scancel") == ["scancel --clusters=far 7"]


@pytest.mark.parametrize(
    ("kind", "query"),
    [
        ("slurm", squeue("PD", "BadConstraints")),
        ("slurm", squeue("CA", "InvalidAccount")),
        ("pbs", qstat("Q", "comment = Can Never Run: Insufficient amount of resource: ncpus")),
    ],
)
def test_a_job_that_can_never_start_stops_the_run(site, kind, query):
    site.answers(query, kind=kind)
    with pytest.raises(CannotSimulate, match="could never start"):
        site.run()
    assert not site.attempt.has_ended


@pytest.mark.parametrize(
    ("kind", "query"),
    [
        ("slurm", squeue("PD", "launch failed requeued held")),
        ("pbs", qstat("H", "comment = job held, too many failed attempts to run")),
    ],
)
def test_a_job_that_is_held_after_a_fault_is_replaced(site, kind, query):
    site.answers(query, kind=kind)
    assert Job(site.run()).is_lost and site.calls(PROGRAMS[kind][2])


def test_a_cluster_that_loses_every_job_stops_the_run_and_fails_no_trial(site):
    site.answers(squeue("NF"))
    with site.cluster() as cluster:
        assert not any(site.follow(cluster).has_ended for _ in range(FIRST_LOSSES - 1))
        with pytest.raises(CannotSimulate, match=r"lost 3 jobs of trial 1.*NODE_FAIL"):
            site.follow(cluster)
    assert not site.attempt.has_ended


def test_a_cluster_that_has_worked_is_borne_with_for_longer_and_still_costs_no_budget(site, tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "_RESTART_SECONDS", 0)
    simulator = simulator_of(write_study(tmp_path, "echo f = 1"))
    site.answers(squeue("CD"), record="0")
    with site.cluster() as cluster, runner.run_token(tmp_path / "runs") as token:
        site.follow(cluster)
        site.answers(squeue("PR"))
        with pytest.raises(CannotSimulate, match=f"lost {LOSSES} jobs"):
            runner.Runner(simulator.at(cluster), token)(trial(2))


@pytest.mark.parametrize(
    ("history", "record", "is_cancelled"),
    [
        ("echo 'qstat: PBS is not configured to maintain job history' >&2; exit 1", "signalled", True),
        (qstat("F", "comment = Not Running: Queue not started. and terminated"), None, True),
        (qstat("F", "Exit_status = -14", "comment = Job run at noon and terminated"), "signalled", False),
        (qstat("F", "Exit_status = 271", "comment = Job was preempted"), "signalled", False),
    ],
)
def test_qdel_fails_the_trial_and_a_fault_of_the_site_does_not(site, history, record, is_cancelled):
    site.answers(f"if [ $1 = -xf ]; then {history}; else {FORGOTTEN}; fi", kind="pbs", record=record)
    assert ("was cancelled" in (site.run().failure or "")) == is_cancelled


def test_no_job_is_submitted_where_the_query_cannot_work(site):
    site.answers("echo \"qstat: invalid option -- 'w'\" >&2; exit 2", kind="pbs")
    with pytest.raises(CannotSimulate, match=r"Torque is not supported.*invalid option"):
        site.run()
    assert not site.calls("qsub")


@pytest.mark.parametrize(("query", "words"), [("", "does not show it"), (AWAY, "has had no answer")])
def test_a_check_fails_if_the_query_never_shows_its_job_however_well_that_ran(site, query, words):
    site.answers(query, record="0")
    with pytest.raises(CannotSimulate, match=words):
        site.run("check", max_outage_seconds=0.2)


def test_a_failed_simulation_fails_its_trial_while_the_scheduler_is_away(site):
    site.answers(AWAY, record="3")
    assert "exited with code 3" in site.run().failure


def test_no_job_is_cancelled_by_its_id_alone(site, caplog):
    site.answers(AWAY)
    site.run(polls=1, cancel_jobs=True)
    assert not site.calls("scancel") and "Could not cancel 1 job" in caplog.text


@pytest.mark.parametrize(
    ("query", "submit", "words"),
    [
        (squeue("PD", "JobHeldAdmin"), None, r"max_queued_seconds.*JobHeldAdmin"),
        (AWAY, None, r"max_outage_seconds.*Unable to contact"),
        (AWAY, AWAY, "max_outage_seconds"),
        ("", "echo AssocMaxSubmitJobLimit; exit 1", r"max_outage_seconds.*AssocMaxSubmit"),
        ("", None, "does not show it"),
        ("", "printf 'Core hours left:\\n12\\nInvalid account\\n'; exit 1", "(?s)refused the job.*Invalid account"),
    ],
)
def test_every_wait_has_an_end_that_costs_no_budget(site, query, submit, words):
    site.answers(query, submit=submit)
    with pytest.raises(CannotSimulate, match=words):
        site.run(max_queued_seconds=0.3, max_outage_seconds=0.3)
    assert not site.attempt.has_ended and not site.calls("scancel")
