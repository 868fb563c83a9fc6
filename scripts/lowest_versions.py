"""Prints a pin for the lowest version of each library that the product or one of its extras allows."""

import re
import tomllib
from pathlib import Path

UNPINNED = {"test", "dev", "benchmarks", "optuna"}  # the sampler's tests use calls that only later Optunas have

project = tomllib.loads((Path(__file__).resolve().parents[1] / "pyproject.toml").read_text())["project"]
extras = [listed for extra, listed in project["optional-dependencies"].items() if extra not in UNPINNED]
for requirements in (project["dependencies"], *extras):
    for requirement in requirements:
        if found := re.match(r"([\w-]+)(?:\[.*\])?>=([\d.]+)", requirement):
            print(f"{found[1]}=={found[2]}")
