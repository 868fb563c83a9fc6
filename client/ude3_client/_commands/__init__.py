"""The commands that `ude3` and `ude3-client` share."""

import io
import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from ude3_client._commands import changes, insight, sessions, starting, steps, transfer
from ude3_client._commands.connection import own_server
from ude3_client._commands.run import run_command
from ude3_client._errors import InvalidRequest, ServerUnavailable, TooManyFailures, Ude3Error, Unauthorized
from ude3_client._plain import printable
from ude3_client._version import __version__

EXIT_CODES = {InvalidRequest: 2, ServerUnavailable: 3, Unauthorized: 4, TooManyFailures: 5, Ude3Error: 1}
TASKS = {
    "Run a study": ("init", "run", "demo"),
    "See the results": ("status", "front", "explain", "predict", "report", "export"),
    "Change a study": ("revise", "revisions", "enqueue", "import", "retract", "restore", "extend", "pause", "resume"),
    "Share a server": ("serve", "create", "list", "ask", "tell", "delete"),
}


class _GroupedByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for task, names in TASKS.items():
            present = [name for name in names if name in self.commands]
            with formatter.section(task):
                formatter.write_dl([(name.ljust(9), self.commands[name].get_short_help_str(90)) for name in present])


def build_app(name: str, serve: Callable[[Path], AbstractContextManager[str]] | None = None) -> typer.Typer:
    """`serve` runs a server on a database file, where the server is installed."""
    app = typer.Typer(
        name=name,
        cls=_GroupedByTask,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )

    def show_version(wanted: bool) -> None:
        if wanted:
            print(name, __version__)
            raise typer.Exit

    @app.callback()
    def describe(
        version: Annotated[bool, typer.Option("--version", callback=show_version, help="Show the version.")] = False,
    ) -> None:
        """An ask/tell optimizer for expensive, constrained simulations."""
        own_server.set(serve)

    app.command("run")(run_command(serve))
    app.command("list")(sessions.list_sessions)
    app.command("import")(transfer.import_results)
    for command in (
        *(starting.init, sessions.create, sessions.status, sessions.front, transfer.export),
        *(insight.explain, insight.predict, insight.report),
        *(changes.revise, changes.revisions, changes.retract, changes.restore, changes.enqueue),
        *(sessions.pause, sessions.resume, sessions.extend, sessions.delete, steps.ask, steps.tell),
    ):
        app.command()(command)
    return app


def run_app(app: typer.Typer) -> None:
    """A user's mistake gets its message and an exit code, and no traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a batch job's locale may know only ASCII
    try:
        try:
            app(prog_name=app.info.name)
        finally:
            _flush_output()
    except Ude3Error as error:
        print("Error:", printable(error, keep="\n"), file=sys.stderr)
        sys.exit(next(code for kind, code in EXIT_CODES.items() if isinstance(error, kind)))


def _flush_output() -> None:
    """Left to the interpreter's exit, a closed pipe or a full disk would print a traceback."""
    try:
        print(end="", flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        raise Ude3Error(f"Cannot write the output: {error.strerror}.") from None


def main() -> None:
    run_app(build_app("ude3-client"))
