"""The direction of imports, as docs/explanation/architecture.md draws it."""

import ast
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

from ude3._moved import MOVED

ROOT = Path(__file__).parents[1]
SDK_LIBRARIES = {"cloudpickle", "httpx", "psutil", "rich", "typer"}
SDK_EXTRAS = {"distributed", "openpyxl", "pandas", "python_calamine", "qtoolkit"}
WEB = {"anyio", "fastapi", "fastapi_offline", "prometheus_client", "pydantic_core", "pydantic_settings", "starlette"}
NUMERICS = {"ude3.engine", "moocore", "numpy", "scipy", "threadpoolctl"}
FORMATS = {"ude3_client._formats"}
QUESTION = {"ude3.problem", *FORMATS, "pydantic", "ude3.__version__"}
CORE = {*NUMERICS, *QUESTION, "ude3.optimizer"}
STORED = {*CORE, "ude3.sessions", "ude3.storage", "sqlalchemy", "typing_extensions"}
ALLOWED = {
    "service/ude3/engine": NUMERICS,
    "service/ude3/problem": {*NUMERICS, *QUESTION},
    "service/ude3/optimizer.py": CORE,
    "service/ude3/storage": {"ude3.storage", "alembic", "psutil", "psycopg", "sqlalchemy"},
    "service/ude3/sessions": {*STORED, "ude3.insight.views"},
    "service/ude3/insight": {*STORED, "ude3.insight", "jinja2", "prometheus_client"},
    "service/ude3/api": {
        *QUESTION,
        *WEB,
        *("ude3.api", "ude3.dashboard", "ude3.insight", "ude3.sessions", "ude3.storage.errors"),
    },
    "service/ude3/adapters": {*CORE, "ude3.adapters", "gest_api", "optuna"},
    "client/ude3_client": {"ude3_client", *SDK_LIBRARIES, *SDK_EXTRAS},
    "client/ude3_client/_formats": FORMATS,
}


def imports(place):
    for file in [place] if place.is_file() else place.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from (prefix + alias.name for alias in node.names)


@pytest.mark.parametrize("place", sorted(ALLOWED))
def test_nothing_points_back(place):
    found = {name for name in imports(ROOT / place) if name.partition(".")[0] not in sys.stdlib_module_names}
    assert {name for name in found if not any(f"{name}.".startswith(f"{each}.") for each in ALLOWED[place])} == set()


def test_the_engine_has_no_clock_and_no_input_or_output():
    used = {name.partition(".")[0] for name in imports(ROOT / "service/ude3/engine")} & sys.stdlib_module_names
    pure = {"collections", "contextlib", "dataclasses", "fractions", "functools", "hashlib", "itertools", "json"}
    assert used <= {*pure, "math", "typing"}


def test_both_distributions_ask_the_same_of_the_sdks_libraries():
    whole, client = (
        tomllib.loads((ROOT / each).read_text())["project"] for each in ("pyproject.toml", "client/pyproject.toml")
    )
    assert {requirement.partition(">")[0] for requirement in client["dependencies"]} == SDK_LIBRARIES
    assert set(client["dependencies"]) <= set(whole["dependencies"])


@pytest.mark.parametrize("old", MOVED)
def test_a_released_import_path_leads_to_the_module_that_it_became(old):
    assert import_module(old) is import_module(MOVED[old])
