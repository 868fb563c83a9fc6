"""The direction of imports, as docs/architecture.md draws it."""

import ast
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CORE = {
    "ude3.engine",
    "ude3.definition",
    "ude3.limits",
    "ude3.validation",
    "ude3.problem",
    "ude3.presets",
    "ude3.optimizer",
}
SDK_LIBRARIES = {"cloudpickle", "httpx", "psutil", "rich", "typer"}
WEB = {"anyio", "fastapi", "fastapi_offline", "prometheus_client", "pydantic", "pydantic_core", "starlette"}
FILE_FORMAT = {"ude3_client._transfer.layout", "ude3_client._text"}  # shared by the export and its reader
ALLOWED = {
    "service/ude3/engine": {"ude3.engine", "numpy", "scipy", "threadpoolctl"},
    "service/ude3/storage": {"ude3.storage", "alembic", "psutil", "sqlalchemy"},
    "service/ude3/sessions": {
        *CORE,
        "ude3.sessions",
        "ude3.storage",
        "numpy",
        "prometheus_client",
        "pydantic",
        "sqlalchemy",
        "typing_extensions",
    },
    "service/ude3/api": {
        *CORE,
        *WEB,
        "ude3.api",
        "ude3.dashboard",
        *FILE_FORMAT,
        "ude3.sessions",
        "ude3.settings",
        "ude3.storage.errors",
        "ude3.__version__",
    }
    - {"ude3.engine", "ude3.optimizer"},
    "client/ude3_client": {"ude3_client", *SDK_LIBRARIES, "distributed"},
} | {f"service/{module.replace('.', '/')}.py": {*CORE, "numpy", "pydantic"} for module in CORE - {"ude3.engine"}}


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
    assert used <= {"collections", "dataclasses", "functools", "hashlib", "json", "math", "typing"}


def test_both_distributions_ask_the_same_of_the_sdks_libraries():
    whole, client = (
        tomllib.loads((ROOT / each).read_text())["project"] for each in ("pyproject.toml", "client/pyproject.toml")
    )
    assert {requirement.partition(">")[0] for requirement in client["dependencies"]} == SDK_LIBRARIES
    assert set(client["dependencies"]) <= set(whole["dependencies"])
