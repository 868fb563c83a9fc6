"""Small studies whose simulator is a shell script, and ways to watch them."""

import json
import subprocess
import sys

from ude3.problem.definition import Definition
from ude3_client._simulator.simulator import Simulator
from ude3_client._simulator.study import load_study

CLIENT = [sys.executable, "-m", "ude3_client"]


def write_study(folder, script, settings="", *, command='["./sim.sh", "{{x}}"]', name="study"):
    """The script gets x as $1, and the study's folder as $HERE."""
    (folder / "sim.sh").write_text(f'#!/bin/sh\nHERE=$(dirname "$0")\n{script}\n')
    (folder / "sim.sh").chmod(0o755)
    path = folder / "study.toml"
    path.write_text(
        f"name = '{name}'\nbudget = 6\nseed = 1\nobjective = 'f'\nvariables = {{ x = [0, 1] }}\n"
        f"[simulator]\ncommand = {command}\n{settings}\n"
    )
    return path


def simulator_of(path):
    study = load_study(path)
    return Simulator(study, Definition.parse(study.definition).model_dump())


def words(path):
    return path.read_text().split() if path.exists() else []


def run(program, study, *options):
    return subprocess.run([*program, "run", study, *map(str, options)], capture_output=True, text=True, timeout=120)


def final_status(program, study, *options):
    done = run(program, study, "--json", *options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
