"""The advice on a missing extra."""

import re
import sys
import tomllib
from importlib import import_module

import pytest

from tests.support.docs import ROOT
from ude3_client._formats.extras import REQUIREMENTS, install_command


@pytest.mark.parametrize("project", ["pyproject.toml", "client/pyproject.toml"])
def test_the_advice_installs_what_the_extra_does(project):
    extras = tomllib.loads((ROOT / project).read_text())["project"]["optional-dependencies"]
    for extra in extras.keys() - {"test", "benchmarks", "dev"}:
        assert extras[extra] == [REQUIREMENTS[extra]]


def test_the_manual_gives_the_same_commands_as_the_messages():
    manual = "".join(page.read_text() for page in (ROOT / "docs").rglob("*.md"))
    commands = set(re.findall(r"pip install [^`\n#]*[^`\s#]", manual))
    of_the_product = {"pip install ./client", 'pip install -e ".[benchmarks]"'}
    assert commands - of_the_product == set(map(install_command, REQUIREMENTS))
    assert not re.search(r"ude3(-client)?\[", manual)


def test_no_message_words_the_advice_by_itself():
    sources = [*(ROOT / "client/ude3_client").rglob("*.py"), *(ROOT / "service").rglob("*.py")]
    assert [file.name for file in sources if "pip install" in file.read_text()] == ["extras.py"]


@pytest.mark.parametrize(("extra", "library"), [("gest", "gest_api"), ("optuna", "optuna")])
def test_an_adapter_without_its_library_names_the_command(monkeypatch, extra, library):
    monkeypatch.setitem(sys.modules, library, None)
    monkeypatch.delitem(sys.modules, f"ude3.adapters.{extra}", raising=False)
    with pytest.raises(ImportError, match=f"needs the {extra} extra: {install_command(extra)}"):
        import_module(f"ude3.adapters.{extra}")
