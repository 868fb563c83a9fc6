import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.simulator.studies import CLIENT, final_status
from tests.support.parts import require

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(
    ("example", "program", "package", "starting_objective"),
    [("amplifier", "ngspice", "ngspice", 1033), ("boom", "ccx", "calculix-ccx", 78.5)],
)
def test_an_example_runs_from_its_feasible_starting_design(
    tmp_path, client, example, program, package, starting_objective
):
    require(shutil.which(program), f"apt install {package}")
    shutil.copytree(EXAMPLES / example, tmp_path / example, ignore=shutil.ignore_patterns("*.runs", "*.db*"))
    study = tmp_path / example / f"{example}.toml"
    status = final_status(CLIENT, study, "--budget=6", "--workers=2", f"--url={client.url}")
    start = client.session(example).trials()[0]
    assert status["evaluations"] == 6
    assert status["failed"] < 3
    assert start.feasible
    assert start.objective == pytest.approx(starting_objective, rel=0.01)


def test_two_shell_workers_finish_a_session(tmp_path, client):
    require(shutil.which("curl") and shutil.which("jq"), "apt install curl jq")
    folder = shutil.copytree(EXAMPLES / "shell-worker", tmp_path / "worker")
    definition = folder / "session.json"
    definition.write_text(definition.read_text().replace('"budget": 100', '"budget": 4'))
    environment = os.environ | {"UDE3_URL": client.url}
    workers = [subprocess.Popen([folder / "worker.sh"], env=environment) for _ in range(2)]
    assert [worker.wait(60) for worker in workers] == [0, 0]
    trials = client.session("can").trials(state="done")
    assert len(trials) == 4
    for trial in trials:
        radius, height = trial.x
        assert trial.constraints["volume_ml"] == pytest.approx(3.14159265 * radius**2 * height)
