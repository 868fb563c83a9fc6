"""The recipes of the manual's page on clusters, on a real Slurm. Only their sizes are cut down."""

import importlib.util
import json
import sys

import pytest

from tests.simulator.studies import edit
from tests.simulator.test_manual import write_first_study
from tests.support import docs
from tests.support.parts import require
from tests.support.servers import wait_until

PAGE = "docs/how-to/run-on-a-cluster.md"


@pytest.fixture
def shell(slurm, tmp_path):
    """Runs a command line within the cluster's network, where a server with a token is listening."""
    variables = {"SLURM_CONF": slurm.native["SLURM_CONF"], "UDE3_URL": "http://127.0.0.1:8000", "UDE3_TOKEN": "secret"}

    def run(line):
        return docs.run([*slurm.inside, "sh", "-ec", line], tmp_path, **variables)

    with slurm.beside([sys.executable, "-m", "ude3", "serve"], cwd=tmp_path, env=docs.activated(**variables)):
        wait_until(lambda: run("curl -fs --noproxy '*' $UDE3_URL/health || true"))
        yield run


@pytest.fixture
def worker(tmp_path):
    path = tmp_path / "worker.py"
    path.write_text(docs.block(PAGE, "python", "# worker.py"))
    edit(path, "budget=500", "budget=12")
    return path


def test_the_first_study_runs_as_batch_jobs(slurm, tmp_path):
    study = write_first_study(tmp_path)
    study.write_text(study.read_text() + docs.block(PAGE, "toml", "[scheduler]"))
    edit(study, "budget = 30", "budget = 4")
    variables = {"SLURM_CONF": slurm.native["SLURM_CONF"], "PATH": f"{slurm.home}/bin:{docs.activated()['PATH']}"}
    printed = docs.run(["sh", "-ec", docs.block(PAGE, "sh", "--check")], tmp_path, **variables)
    assert "beam: finished, 4 of 4 evaluations\n" in printed
    assert slurm.calls("sbatch") == 1 + 4


def test_a_job_array_finishes_the_session(slurm, shell, worker, tmp_path):
    edit(worker, "workers=8", "workers=2")
    (tmp_path / "array.sh").write_text(docs.block(PAGE, "sh", "--array").replace("1-10", "1-3"))
    shell("sbatch array.sh")
    wait_until(lambda: not slurm.jobs("PENDING,RUNNING,COMPLETING"), 180)
    status = json.loads(shell("ude3 status bracket --json"))
    assert (status["state"], status["evaluations"], status["failed"]) == ("finished", 12, 0)
    assert ["TrialRecord(" in log.read_text() for log in tmp_path.glob("slurm-*.out")] == [True] * 3


def test_dask_jobqueue_finishes_the_session(shell, worker):
    require(importlib.util.find_spec("dask_jobqueue"), "pip install dask-jobqueue")
    recipe = docs.block(PAGE, "python", "SLURMCluster")
    edit(worker, "print(session.optimize(simulate, workers=8))", recipe.replace("\n", "\n    "))
    edit(worker, "cores=8, processes=8", "cores=1, processes=1")
    edit(worker, "jobs=10", "jobs=1")
    on_loopback = """DASK_JOBQUEUE__SLURM__SCHEDULER_OPTIONS='{"host": "127.0.0.1"}'"""
    assert "TrialRecord(" in shell(f"{on_loopback} python worker.py")
    status = json.loads(shell("ude3 status bracket --json"))
    assert (status["state"], status["evaluations"], status["failed"]) == ("finished", 12, 0)
