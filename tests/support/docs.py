"""The manual's examples, taken from its pages so that the tests run what the reader sees."""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)


def block(page, language, containing):
    [found] = [each for each in blocks(page, language) if containing in each]
    return found


def activated(**variables):
    """The environment of a user who has activated this installation."""
    return os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"} | variables


def run(command, folder, **variables):
    ended = subprocess.run(command, cwd=folder, env=activated(**variables), capture_output=True, text=True, timeout=300)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout
