"""Real parts that the tests need. CI must have them all; a newcomer is told what to install."""

import os

import pytest


def require(part, what_to_install):
    """Returns `part` if it is there, as in `require(shutil.which("ngspice"), "apt install ngspice")`."""
    if part:
        return part
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"missing: {what_to_install}")
