"""Scripts, commands and answers of each scheduler. PBS and SGE are tested only so: their listings here are made up."""

import subprocess

import pytest

from ude3_client import InvalidRequest
from ude3_client._simulator.sites.attempt import Attempt
from ude3_client._simulator.sites.batch import check_table, script
from ude3_client._simulator.sites.batch.dialects import Listed, NoAnswer, dialect_of
from ude3_client._simulator.sites.batch.endings import ending_of
from ude3_client._simulator.sites.batch.job import Job
from ude3_client._simulator.sites.batch.table import read_table
from ude3_client._simulator.sites.batch.words import means_never, will_pass

NAME = "ude3-7-0a1b2c3d"
SITE = {"queue": "compute", "account": "aero"}
SHAPE = {"nodes": 2, "tasks_per_node": 64}


def dialect(kind, **table):
    return dialect_of(read_table({"kind": kind, **table}))


@pytest.mark.parametrize(
    ("table", "prefix", "directives"),
    [
        (
            {"kind": "slurm", **SITE, **SHAPE, "directives": ["--mem=200G"]},
            "#SBATCH",
            f"--partition=compute;--job-name={NAME};--nodes=2;--ntasks-per-node=64;--time=30:00:01;--account=aero;"
            "--output=.ude3/job.log;--no-requeue;--mem=200G",
        ),
        (
            {"kind": "pbs", **SITE, **SHAPE, "directives": ["#PBS -m n"]},
            "#PBS",
            f"-q compute;-N {NAME};-A aero;-l select=2:ncpus=64:mpiprocs=64;-l walltime=30:00:01;-l place=scatter;"
            "-o .ude3/job.log;-r n;-S /bin/bash;-j oe;-V;-m n",
        ),
        (
            {"kind": "sge", **SITE, "directives": ["-pe mpi 128"]},
            "#$",
            f"-q compute;-N {NAME};-l h_rt=30:01:01;-l s_rt=30:00:01;-o .ude3/job.log;-r n;-cwd;-S /bin/bash;-j y;-V;"
            "-A aero;-pe mpi 128",
        ),
    ],
)
def test_the_table_becomes_the_scripts_directives_and_no_other_text_does(tmp_path, table, prefix, directives):
    request = {"command": ["echo", f"\n{prefix} -q other"]}
    text = dialect(**table).script(NAME, 108_000.5, script.body(tmp_path, NAME, request, read_table(table)))
    found = [line.removeprefix(prefix).strip() for line in text.splitlines() if line.startswith(prefix)]
    assert found == directives.split(";")


def test_a_script_finds_its_folder_from_anywhere_and_simulates_only_once(tmp_path):
    folder = tmp_path / "a 'b'"
    (folder / ".ude3").mkdir(parents=True)
    pbs = dialect("pbs")
    text = pbs.script(NAME, None, script.body(folder, NAME, {"command": ["echo", "$HOME"]}, pbs.table))
    for _ in range(2):
        subprocess.run(["bash", "-c", text], cwd="/", env={"PATH": "/usr/bin:/bin"}, check=True)
    assert ((folder / "stdout.log").read_text(), Job(Attempt(folder)).exit.how) == ("$HOME\n", "0")


@pytest.mark.parametrize(
    ("kind", "answer", "job_id"),
    [
        ("slurm", "sbatch: 1200 core hours are left\nSubmitted batch job 4711\n", "4711"),
        ("slurm", "4711;cluster\n", "4711"),
        ("slurm", "sbatch: error: invalid partition specified: 12\n", None),
        ("pbs", "Project aero: 1200 SU\n4711.pbs-01.site\n", "4711.pbs-01.site"),
        ("slurm", "Core hours left:\n1200\n4711\n", "4711"),
        ("pbs", "Balance:\n1200.50\n4711.pbs\n", "4711.pbs"),
        ("pbs", "qsub: Unknown queue\n", None),
        ("sge", f'warning: no suitable queues\nYour job 4711 ("{NAME}") has been submitted\n', "4711"),
    ],
)
def test_the_id_is_found_among_a_sites_banners(kind, answer, job_id):
    assert dialect(kind).submitted_id(answer) == job_id


def slurm_listing(*states):
    fields = "<><> me<><> compute<><> 1:00<><> 1<><> 1<><> 0:00<><> 0"
    return "".join(f"{n}<><> {state}<><> None<><> {NAME}{fields}\n" for n, state in enumerate(states))


def pbs_listing(*states):
    lines = "    Job_Owner = me@login\n    queue = compute\n    Resource_List.ncpus = 1\n    Resource_List.nodect = 1\n"
    return "".join(
        f"Job Id: {n}\n    Job_Name = {NAME}\n    job_state = {state}\n{lines}\n" for n, state in enumerate(states)
    )


def sge_listing(*states):
    jobs = "".join(
        f"<job_list state='x'>\n<JB_job_number>{n}</JB_job_number>\n<JB_name>{NAME}</JB_name>\n<state>{state}</state>"
        "\n</job_list>"
        for n, state in enumerate(states)
    )
    return f"<?xml version='1.0'?>\n<job_info><queue_info>{jobs}</queue_info><job_info></job_info></job_info>\n"


@pytest.mark.parametrize(
    ("kind", "listing", "phases"),
    [
        (
            "slurm",
            slurm_listing,
            {"PD": "queued", "RV": "queued", "RQ": "queued", "R": "running", "CG": "ending", "TO": "over"},
        ),
        ("pbs", pbs_listing, {"Q": "queued", "H": "queued", "?": "queued", "R": "running", "E": "ending", "F": "over"}),
        ("sge", sge_listing, {"qw": "queued", "Rq": "queued", "Rr": "running", "dr": "ending", "Eqw": "stuck"}),
    ],
)
def test_each_state_is_read_and_an_unknown_one_hides_no_other_job(kind, listing, phases):
    found = dialect(kind).listed(0, listing(*phases), "")
    assert [(job.id, job.name, job.phase) for job in found] == [
        (str(n), NAME, phase) for n, phase in enumerate(phases.values())
    ]


@pytest.mark.parametrize(
    ("kind", "code", "output", "errors"),
    [
        ("slurm", 1, "", "slurm_load_jobs error: Unable to contact slurm controller (connect failure)"),
        ("pbs", 255, "", "Connection refused\nqstat: cannot connect to server pbs (errno=15010)"),
        ("sge", 0, "<comunication_error>unable to send message to qmaster</comunication_error>", ""),
    ],
)
def test_a_scheduler_that_is_away_is_not_taken_for_an_empty_queue(kind, code, output, errors):
    with pytest.raises(NoAnswer):
        dialect(kind).listed(code, output, errors)


def test_pbs_may_have_forgotten_some_of_the_jobs_that_it_is_asked_about():
    pbs = dialect("pbs")
    assert pbs.list_command(["1.pbs", "2.pbs"])[1:] == ["qstat", "-f", "-w", "1.pbs", "2.pbs"]
    assert len(pbs.listed(35, pbs_listing("R"), "qstat: 2.pbs Job has finished, use -x or -H")) == 1


@pytest.mark.parametrize(
    ("state", "log", "record", "blame", "reason"),
    [
        ("TIMEOUT", "", "", "design", "time limit (timeout_seconds). The scheduler says: TIMEOUT"),
        (None, "*** JOB 9 ON n1 CANCELLED AT 2027 DUE TO TIME LIMIT ***", "signalled 70", "design", "DUE TO TIME"),
        (None, "=>> PBS: job killed: walltime 112 exceeded limit 100", "", "design", "time limit"),
        (None, "", "signalled 100", "design", "time limit"),
        ("OUT_OF_MEMORY", "", "137 5", "design", "ran out of memory"),
        (None, "*** JOB 9 ON n1 CANCELLED AT 2027 ***", "signalled 5", "user", "was cancelled"),
        ("PREEMPTED", "", "signalled 5", "cluster", "was pre-empted"),
        ("TIMEOUT", "ude3: pre-empted at 2027-01-01T00:00:00", "", "cluster", "was pre-empted"),
        ("CANCELLED", "Error running slurm prolog: 1", "", "cluster", "could not be started"),
        ("exit status -29", "", "signalled 5", "design", "time limit"),
        ("exit status -14", "", "signalled 5", "cluster", "lost its node"),
        (None, "", "signalled 5", "cluster", "ended from outside"),
    ],
)
def test_each_end_has_its_own_reason_even_once_the_job_is_forgotten(tmp_path, state, log, record, blame, reason):
    attempt = Attempt(tmp_path)
    attempt.order(command=["solver"], timeout_seconds=100)
    (tmp_path / script.JOB_LOG).write_text(log)
    (tmp_path / script.EXIT).write_text(record)
    ending = ending_of(Job(attempt), state and Listed("9", NAME, "over", state), dialect("slurm"))
    assert ending.blame == blame and reason in ending.reason


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("slurm", "must be a table"),
        ({}, "needs a kind"),
        ({"kind": "lsf"}, '"slurm", "pbs" or "sge"'),
        ({"kind": "slurm", "partition": "a"}, "use queue"),
        ({"kind": "slurm", "time": "1:00"}, "timeout_seconds under"),
        ({"kind": "slurm", "queue": "a\n#SBATCH --hold"}, "one name"),
        ({"kind": "slurm", "nodes": True}, "whole number"),
        ({"kind": "slurm", "directives": "--mem=2G"}, "a list"),
        ({"kind": "slurm", "directives": ["--mem=2G\nrm x"]}, "one line"),
        ({"kind": "slurm", "directives": ["module load gcc"]}, "belong in a script"),
        ({"kind": "slurm", "directives": ["--mem=2G --array=1-9"]}, "leave it out"),
        ({"kind": "slurm", "directives": ["-M other"]}, "SLURM_CLUSTERS"),
        ({"kind": "slurm", "directives": ["--clust=other"]}, "SLURM_CLUSTERS"),
        ({"kind": "slurm", "directives": ["--job=mine"]}, "leave it out"),
        ({"kind": "slurm", "max_queued_seconds": 0}, "a number from 1"),
        ({"kind": "sge", "nodes": 2}, "-pe mpi"),
        ({"kind": "pbs"}, "needs qsub"),
    ],
)
def test_a_wrong_table_is_refused_with_the_cure(monkeypatch, table, message):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InvalidRequest, match=message):
        check_table(table)


def test_a_signal_that_was_asked_for_ahead_of_the_time_limit_counts_as_that_limit(tmp_path):
    attempt = Attempt(tmp_path)
    attempt.order(command=["solver"], timeout_seconds=3600)
    (tmp_path / script.EXIT).write_text("signalled 3000")
    assert ending_of(Job(attempt), None, dialect("slurm", directives=["--signal=USR1@600"])).blame == "design"


FAILED = "sbatch: error: Batch job submission failed: "
POLICY = f"{FAILED}Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"


@pytest.mark.parametrize(
    ("complaint", "passes"),
    [
        (f"Add --account and try again.\n{FAILED}Invalid account or account/partition combination specified", False),
        (f"/scratch is temporarily slow\n{FAILED}Requested node configuration is not available", False),
        (f"Give a time limit, and try again.\n{FAILED}Unspecified error", False),
        (f"sbatch: error: QOSMaxWallDurationPerJobLimit\n{POLICY}", False),
        ("See our communications page. /scratch is temporarily slow\nqsub: Unknown queue", False),
        ("qsub: Job violates queue and/or server resource limits", False),
        (f"sbatch: error: AssocMaxSubmitJobLimit\n{POLICY}", True),
        (f"Accounts are being updated, try again later\n{FAILED}Unspecified error", True),
        (f"{FAILED}Required partition not available (inactive or drain)", True),
        (f"{FAILED}System submissions disabled", True),
        (f"{FAILED}Unable to create job record, try again", True),
        (f"{FAILED}Communication connection failure", True),
        ("qsub: Queue is not enabled", True),
    ],
)
def test_a_complaint_that_will_pass_is_told_from_a_refusal(complaint, passes):
    assert will_pass(complaint) == passes


def test_a_job_that_can_never_start_is_told_from_one_that_must_wait():
    never = ["BadConstraints", "InvalidAccount", "InvalidQOS", "PartitionConfig", "DependencyNeverSatisfied"]
    never += ["QOSMaxWallDurationPerJobLimit", "AssocMaxMemPerNode", "QOSMinGRES", "Can Never Run: Insufficient ncpus"]
    later = ["Priority", "QOSMaxNodePerUserLimit", "AssocMaxJobsLimit", "MaxNodePerAccount", "PartitionDown"]
    later += ["ReqNodeNotAvail, Reserved for maintenance", "Not Running: Insufficient amount of resource: ncpus"]
    assert [reason for reason in never + later if means_never(reason, "compute")] == never
    assert not means_never("PartitionTimeLimit", "short,long")
