"""Small studies whose simulator is a shell script, and ways to watch them."""

import json
import subprocess
import sys

from ude3.problem.definition import Definition
from ude3_client import Trial
from ude3_client._simulator.running.runner import Runner, run_token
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


def trial(number=1, **params):
    params = params or {"x": 0.5}
    return Trial(number, 1, list(params.values()), list(params))


def simulate(study, design=None):
    """The result of one trial, with no server."""
    with run_token(study.parent / "runs") as token:
        return Runner(simulator_of(study), token)(design or trial())


def write_files(folder, files):
    """A text that begins with #! is made executable. Returns the study file among them."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
        (folder / name).chmod(0o755 if text.startswith("#!") else 0o644)
    return next((folder / name for name in files if name.endswith(".toml")), None)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def words(path):
    return path.read_text().split() if path.exists() else []


def run(program, study, *options):
    return subprocess.run([*program, "run", study, *map(str, options)], capture_output=True, text=True, timeout=120)


def final_status(program, study, *options):
    done = run(program, study, "--json", *options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
