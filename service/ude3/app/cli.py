"""The `ude3` command: the client's commands, and those that need a server of their own."""

from contextlib import AbstractContextManager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ude3.app.loading import loading
from ude3_client import InvalidRequest, NotFound
from ude3_client._commands import build_app, run_app
from ude3_client._commands.connection import database_of
from ude3_client._commands.options import AsJson

# The server is imported inside the commands, so that the others start without NumPy and FastAPI.


class Preset(StrEnum):
    paper = "paper"
    assisted = "assisted"
    auto = "auto"


def _serve_locally(database: Path) -> AbstractContextManager[str]:
    with loading():
        from ude3.app.server import local_server

    return local_server(database)


app = build_app("ude3", _serve_locally)


@app.command()
def serve(
    study: Annotated[Path | None, Argument(metavar="[STUDY.toml]", help="Serve the database beside it.")] = None,
    host: Annotated[str | None, Option(help="Any but loopback needs UDE3_TOKEN. [default: 127.0.0.1]")] = None,
    port: Annotated[int | None, Option(help="0 picks a free one. [default: 8000]")] = None,
    database: Annotated[
        str | None,
        Option(metavar="URL", help="A file, or postgresql://... Also UDE3_DATABASE_URL. [default: ude3.db]"),
    ] = None,
    workers: Annotated[int, Option(min=1, help="Server processes.")] = 1,
    root_path: Annotated[str | None, Option(help="The path prefix, behind a reverse proxy.")] = None,
) -> None:
    """Migrate the database, then serve the API and the dashboard."""
    with loading():
        from ude3.app import server

    if study:
        from ude3_client._simulator.running.local import running_here

        if database or not study.is_file():
            raise InvalidRequest("Give a study file that exists, or else --database.")
        if not (beside := database_of(study, must_exist=False)).exists():
            raise NotFound(f"{study} has no results beside it yet. Start it with `ude3 run`.")
        running_here(beside)  # which refuses a database that another machine is using
        database = str(beside)

    server.serve(workers, host=host, port=port, database_url=database, root_path=root_path)


@app.command()
def demo(
    preset: Annotated[Preset, Option(help="The search to use.")] = Preset.paper,
    budget: Annotated[int, Option(min=1, help="Evaluations to spend.")] = 20_000,
    workers: Annotated[int, Option(min=1, help="Worker processes.")] = 4,
    seed: Annotated[int | None, Option(min=0, help="Drawn when omitted.")] = None,
    keep: Annotated[bool, Option("--keep", help="Leave the server up afterwards, until Ctrl-C.")] = False,
    as_json: AsJson = False,
) -> None:
    """Watch a server and several worker processes design a welded beam."""
    with loading():
        from ude3.app.demo import run_demo

    run_demo(preset=preset.value, budget=budget, workers=workers, seed=seed, keep=keep, as_json=as_json)


def main() -> None:
    run_app(app)
