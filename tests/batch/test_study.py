"""Whole studies on a real Slurm, with ngspice as their simulator."""

import json
import math
import shutil
import signal
import subprocess
from contextlib import contextmanager

import psutil
import pytest

from tests.simulator.studies import CLIENT, edit, words, write_files
from tests.support import docs
from tests.support.parts import require
from tests.support.servers import UDE3, wait_until

# The node has 16 CPUs, so five jobs run and the others are queued.
FILES = {
    "filter.toml": """budget = 14
seed = 1
objective = "delay"
variables = [{ name = "r", low = 500, high = 3000 }]
[simulator]
command = ["./solve.sh"]
templates = ["filter.cir"]
[scheduler]
kind = "slurm"
queue = "compute"
tasks_per_node = 3
poll_seconds = 1
""",
    "filter.cir": """A step through an RC filter
v1 in 0 pwl(0 0 1p 1)
r1 in out {{r}}
c1 out 0 1n
.tran 10n 5u
.meas tran delay when v(out)=0.5
.end
""",
    "solve.sh": """#!/bin/sh
home=$(dirname "$0")
echo $SLURM_JOB_ID >> "$home/started"
until [ -e "$home/go" ] || [ -e "$home/go-$SLURM_JOB_ID" ]; do sleep 0.1; done
ngspice -b filter.cir && basename "$PWD" >> "$home/finished"
""",
}


class Study:
    """Each simulation waits until it is let go."""

    def __init__(self, folder, slurm, name):
        self.folder, self._environment = folder, slurm.environment
        self.path = write_files(folder, FILES)
        edit(self.path, "seed = 1", f"seed = 1\nname = '{name}'")

    @contextmanager
    def running(self, program, *options):
        command = [*program, "run", self.path, "--json", *options]
        with (
            (self.folder / "log").open("w") as log,
            subprocess.Popen(command, env=self._environment, stdout=subprocess.PIPE, stderr=log) as process,
        ):
            try:
                yield process
            finally:
                process.kill()

    def run(self, program, *options):
        with self.running(program, *options) as process:
            return self.ending_of(process)

    def ending_of(self, process):
        output = process.communicate(timeout=180)[0]
        assert process.returncode == 0, self.log
        return json.loads(output)

    def let_go(self, *jobs):
        for name in [f"go-{job}" for job in jobs] or ["go"]:
            (self.folder / name).touch()

    @property
    def log(self):
        return (self.folder / "log").read_text()

    @property
    def started(self):
        return words(self.folder / "started")

    @property
    def finished(self):
        """The ids of the trials whose simulations came to their end."""
        return sorted(int(folder.partition("-")[0]) for folder in words(self.folder / "finished"))


@pytest.fixture
def study(tmp_path, slurm, name):
    require(shutil.which("ngspice"), "apt install ngspice")
    return Study(tmp_path / "my studies", slurm, name)


def test_every_result_is_stored_once_through_a_kill_a_cancelled_job_and_a_restarted_controller(study, slurm):
    # A step that ends in an outage keeps its job for a further minute.
    edit(study.path, "poll_seconds = 1", "poll_seconds = 1\nwatch_steps = false")
    with study.running(UDE3, "--workers=8"):
        wait_until(lambda: len(study.started) == 5 and len(slurm.jobs("PENDING")) == 3)
    study.let_go(*study.started[:2])
    wait_until(lambda: len(study.started) == 7)

    with study.running(UDE3, "--workers=8") as run:
        wait_until(lambda: slurm.calls("sbatch") == 10 and len(slurm.jobs()) == 8)
        cancelled, ends_in_the_outage = study.started[2:4]
        slurm("scancel", cancelled)
        wait_until(lambda: slurm.calls("sbatch") == 11 and len(slurm.jobs()) == 8)
        slurm.stop_controller()
        study.let_go(ends_in_the_outage)
        wait_until(lambda: "The scheduler does not answer" in study.log and len(study.finished) == 3)
        slurm.start_controller()
        study.let_go()
        status = study.ending_of(run)

    assert (status["state"], status["evaluations"], status["failed"]) == ("finished", 14, 1)
    assert f"job {cancelled} was cancelled. The scheduler says: CANCELLED" in status["last_error"]
    assert len(study.started) == len(set(study.started)) == 14
    export = docs.run([*UDE3, "export", study.path, "--format=jsonl"], study.folder)
    done = [trial for trial in map(json.loads, export.splitlines()) if trial["state"] == "done"]
    assert [trial["id"] for trial in done] == study.finished
    for trial in done:
        assert trial["objective"] == pytest.approx(trial["params"]["r"] * 1e-9 * math.log(2), rel=1e-3)


def test_jobs_are_shown_and_no_result_is_lost_when_their_leases_run_out(study, slurm, client, name):
    edit(study.path, "budget = 14", "budget = 6\nmax_attempts = 1\nlease_seconds = 6")
    with study.running(CLIENT, "--workers=6", f"--url={client.url}") as run:
        wait_until(lambda: len(study.started) == 5 and slurm.jobs("PENDING"))
        session = client.session(name)
        jobs = dict.fromkeys(study.started, "running") | dict.fromkeys(slurm.jobs("PENDING"), "queued")
        wait_until(lambda: {each.job["id"]: each.job["state"] for each in session.trials() if each.job} == jobs)
        for helper in psutil.Process(run.pid).children():  # as when the login node goes down
            if "_heartbeat" in " ".join(helper.cmdline()):
                helper.kill()
    wait_until(lambda: session.status()["failed"] == 6)
    study.let_go(*study.started[:3])
    wait_until(lambda: len(study.finished) == 3)

    with study.running(CLIENT, f"--url={client.url}") as run:
        wait_until(lambda: session.status()["failed"] == 3)
        study.let_go()
        status = study.ending_of(run)
    assert (status["evaluations"], status["failed"], slurm.calls("sbatch")) == (6, 0, 6)


def test_an_interrupt_leaves_the_jobs_or_cancels_them_and_costs_nothing(study, slurm, client, name):
    edit(study.path, "budget = 14", "budget = 6")
    options = ["--workers=6", f"--url={client.url}"]
    with study.running(CLIENT, *options) as run:
        wait_until(lambda: len(study.started) == 5 and slurm.jobs("PENDING"))
        run.send_signal(signal.SIGINT)
        assert run.wait(60) == 130
    assert "Left 6 jobs with the scheduler" in study.log
    assert f"scancel {' '.join(sorted(slurm.jobs(), key=int))}" in study.log

    with study.running(CLIENT, *options, "--cancel-jobs") as run:
        wait_until(lambda: sum(trial.job is not None for trial in client.session(name).trials()) == 6)
        run.terminate()
        assert run.wait(60) == 143
    assert "Cancelled 6 jobs" in study.log
    assert (slurm.jobs(), slurm.calls("sbatch"), client.session(name).status()["evaluations"]) == ([], 6, 0)

    study.let_go()
    status = study.run(CLIENT, *options)
    assert (status["evaluations"], status["failed"], study.finished) == (6, 0, [1, 2, 3, 4, 5, 6])


def test_a_closed_terminal_and_a_revision_after_it_lose_no_job(study, slurm, client, name):
    edit(study.path, "budget = 14", "budget = 3")
    with study.running(CLIENT, "--workers=3", f"--url={client.url}") as run:
        wait_until(lambda: len(study.started) == 3)
        run.send_signal(signal.SIGHUP)
        run.wait(60)
    edit(study.path, "high = 3000", "high = 4000")
    with study.running(CLIENT, "--workers=3", "--revise", f"--url={client.url}") as run:
        wait_until(lambda: any(trial.job for trial in client.session(name).trials()) or "evaluations" in study.log)
        study.let_go()
        status = study.ending_of(run)
    assert (status["evaluations"], status["failed"], slurm.calls("sbatch")) == (3, 0, 3)


def test_a_wrong_queue_spends_nothing_and_the_check_submits_one_job(study, slurm, client, name):
    edit(study.path, '"compute"', '"computer"')
    for options in (["--check"], ["--workers=4"]):
        with study.running(CLIENT, f"--url={client.url}", *options) as run:
            assert run.wait(60) == 2
        assert "Invalid partition name" in study.log
    assert (client.session(name).status()["evaluations"], slurm.calls("sbatch")) == (0, 2)

    edit(study.path, '"computer"', '"compute"')
    study.let_go()
    checked = study.run(CLIENT, "--check", f"--url={client.url}")
    assert checked["outputs"]["delay"]["value"] == pytest.approx(1750e-9 * math.log(2), rel=1e-3)
    assert len(study.started) == 1


def test_a_noisy_study_with_a_choice_and_two_objectives_runs_as_jobs(study, client, name):
    edit(study.path, 'objective = "delay"', 'noisy = true\nobjectives = ["delay", { name = "g", formula = "1 / r" }]')
    edit(study.path, "3000 }", "3000 }, { name = 'part', choices = { 'C0G 1n' = { nf = 1 }, 'X7R 2n' = { nf = 2 } } }")
    edit(study.path, "budget = 14", "budget = 5")
    edit(study.folder / "filter.cir", "0 1n", "0 {{part.nf}}n")
    study.let_go()
    assert study.run(CLIENT, "--workers=5", f"--url={client.url}")["failed"] == 0
    front = client.session(name).front()
    assert front
    for member in front:
        expected = member["r"] * int(member["part"][-2]) * 1e-9 * math.log(2)
        assert member.objectives == pytest.approx({"delay": expected, "g": 1 / member["r"]}, rel=1e-3)
