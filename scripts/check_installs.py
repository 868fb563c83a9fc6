"""Installs the committed project in every supported way, outside the checkout, and uses each install.

python scripts/check_installs.py [CHECK ...]
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEAVY = {"numpy", "scipy", "fastapi", "sqlalchemy"}

# Run by each install's own interpreter.
PACKAGED = """
import importlib.metadata, importlib.resources, sys
for package in sys.argv[2:]:
    assert (importlib.resources.files(package) / "py.typed").is_file()
assert any(file.name == "LICENSE" for file in importlib.metadata.files(sys.argv[1]))
"""
PAGES = """
import httpx, pathlib
from ude3.app.server import local_server
with local_server(pathlib.Path("pages.db")) as url:
    for page in ("/", "/static/charts/plot.js", "/docs", "/metrics"):
        httpx.get(url + page, trust_env=False).raise_for_status()
"""
WORK = """
from ude3_client import Client
session = Client().create_session(variables={"x": (-1, 1)}, budget=20)
assert session.optimize(lambda trial: trial["x"] ** 2, workers=2, progress=False).objective < 0.1
"""
STUDY = """
budget = 25
variables = [
  { name = "width", low = 0.5, high = 4, step = 0.25 },
  { name = "metal", choices = { steel = { density = 7.8 }, alloy = { density = 2.7 } } },
]
objective = { name = "mass", formula = "size * metal.density" }
constraints = ["width * metal.density >= 5"]

[simulator]
command = ["echo", "size = {{2 * width}}"]
"""
LIGHTEST = 2 * 2 * 2.7


def run(*command: object, cwd: Path, **variables: str) -> str:
    return subprocess.check_output(list(map(str, command)), cwd=cwd, env=os.environ | variables, text=True)


def uv(*arguments: object, cwd: Path) -> str:
    return run(sys.executable, "-m", "uv", "--quiet", *arguments, cwd=cwd)


def check_study(command: Path, folder: Path, **variables: str) -> None:
    (folder / "study.toml").write_text(STUDY)
    status = json.loads(run(command, "run", "study.toml", "--json", cwd=folder, **variables))
    assert abs(status["best"]["objective"] - LIGHTEST) < 1e-9
    run(command, "report", "study.toml", "-o", "report.html", cwd=folder, **variables)
    assert "alloy" in (folder / "report.html").read_text()


def check_server(python: Path, folder: Path) -> None:
    run(python, "-c", PACKAGED, "ude3", "ude3", "ude3_client", cwd=folder)
    demo = run(python.with_name("ude3"), "demo", "--preset", "assisted", "--budget", "80", "--json", cwd=folder)
    assert json.loads(demo)["best"]["feasible"]
    run(python, "-c", PAGES, cwd=folder)
    check_study(python.with_name("ude3"), folder)


def check_client(python: Path, folder: Path) -> None:
    from ude3.app.server import local_server

    run(python, "-c", PACKAGED, "ude3-client", "ude3_client", cwd=folder)
    installed = json.loads(uv("pip", "list", "--python", python, "--format", "json", cwd=folder))
    assert not HEAVY & {package["name"].lower() for package in installed}
    with local_server(folder / "ude3.db") as url:
        run(python, "-c", WORK, cwd=folder, UDE3_URL=url)
        assert "finished" in run(python.with_name("ude3-client"), "list", cwd=folder, UDE3_URL=url)
        check_study(python.with_name("ude3-client"), folder, UDE3_URL=url)


def main(chosen: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        clone, built = Path(scratch, "clone"), Path(scratch, "dist")
        run("git", "clone", "--quiet", ROOT, clone, cwd=ROOT)
        for source in (clone, clone / "client"):
            uv("build", "--out-dir", built, source, cwd=clone)  # an sdist, and a wheel from that
        lowest = ["--resolution", "lowest-direct", "--requirements"]
        checks = {
            "wheel": (check_server, [*built.glob("ude3-*.whl")]),
            "sdist": (check_server, [*built.glob("ude3-*.tar.gz")]),
            "git": (check_server, [f"git+{clone.as_uri()}"]),
            "lowest": (check_server, [*built.glob("ude3-*.whl"), *lowest, clone / "pyproject.toml"]),
            "client-wheel": (check_client, [*built.glob("ude3_client-*.whl")]),
            "client-git": (check_client, [f"git+{clone.as_uri()}#subdirectory=client"]),
            "client-lowest": (
                check_client,
                [*built.glob("ude3_client-*.whl"), *lowest, clone / "client/pyproject.toml"],
            ),
        }
        if unknown := set(chosen) - set(checks):
            sys.exit(f"There is no check {min(unknown)!r}; choose from {', '.join(checks)}.")
        for name in chosen or checks:
            check, requirements = checks[name]
            folder = Path(scratch, name)
            uv("venv", "--python", sys.executable, folder / "venv", cwd=clone)
            python = folder / "venv" / "bin" / "python"
            uv("pip", "install", "--python", python, *requirements, cwd=folder)
            check(python, folder)
            print(f"{name}: ok", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
