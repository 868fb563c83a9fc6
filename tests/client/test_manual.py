"""The reference of the SDK."""

import inspect
import re

import pytest

import ude3_client
from tests.support import docs
from ude3_client import Client, Session

PAGE = "docs/reference/sdk.md"
TEXT = (docs.ROOT / PAGE).read_text()


@pytest.mark.parametrize("example", docs.blocks(PAGE, "python"), ids=["optimize", "ask and tell"])
def test_an_example_runs(example, server, monkeypatch):
    monkeypatch.setenv("UDE3_URL", server.url)
    exec(example, names := {})
    with Client() as client:
        status = client.session(names["session"].name).status()
    assert (status.state, status.failed, status.best.feasible) == ("finished", 0, True)


@pytest.mark.parametrize("owner", [Client, Session])
def test_each_call_is_there_with_its_arguments(owner):
    for name, method in inspect.getmembers(owner, inspect.isfunction):
        if not name.startswith("_"):
            [arguments] = re.findall(rf"^\| `{name}\((.*?)\)` \|", TEXT, re.MULTILINE)
            assert re.findall(r"(?<![=\w])\w+", arguments) == list(inspect.signature(method).parameters)[1:]


def test_each_public_class_is_named():
    assert [name for name in ude3_client.__all__ if name[0].isupper() and f"`{name}" not in TEXT] == []
