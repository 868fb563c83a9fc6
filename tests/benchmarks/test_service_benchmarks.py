"""The benchmarks of the service at a tiny size, so that they keep working. No time is asserted."""

import subprocess
import sys

import pytest


@pytest.mark.usefixtures("postgres")
@pytest.mark.parametrize(
    ("command", "last_row"),
    [
        ("overhead --tiny", "ude3 --help"),
        ("chaos --workers 4 --kills 6", "FAULT: workers that crashed"),
        ("utilization --workers 4 --budget 24 --median 0.005", "generational"),
    ],
)
def test_the_benchmark_runs_to_its_end_without_a_fault(command, last_row):
    ended = subprocess.run([sys.executable, "-m", *f"benchmarks.{command}".split()], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert last_row in ended.stdout
