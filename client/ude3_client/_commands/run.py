"""`ude3 run`: optimizes an external program from a study file."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from typer import Argument, Option

from ude3_client._client import Client
from ude3_client._commands.options import AsJson, Url
from ude3_client._errors import InvalidRequest, Ude3Error
from ude3_client._processes import terminate_as_exit


def run_command(serve: Callable[[Path], AbstractContextManager[str]] | None) -> Callable[..., None]:
    """`serve` is None where only the client is installed."""

    @terminate_as_exit()
    def run(
        path: Annotated[Path, Argument(metavar="STUDY.toml", help="A definition and a [simulator] table.")],
        workers: Annotated[
            int | None, Option(min=1, help="Simulations at once. [default: 1, or all of Dask's slots]")
        ] = None,
        url: Url = None,
        dask: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler's address or file.")] = None,
        only_check: Annotated[
            bool, Option("--check", help="Simulate once and show what was read. Spends no budget.")
        ] = False,
        budget: Annotated[int | None, Option(min=1, help="Replaces the study's budget.")] = None,
        max_consecutive_failures: Annotated[
            int, Option(min=0, help="Stop after this many failures in a row; 0 never stops.")
        ] = 20,
        as_json: AsJson = False,
    ) -> None:
        """Optimize an external program. Run it again to resume."""
        if os.name != "posix":
            raise InvalidRequest("run needs a POSIX system; on Windows, use WSL")
        from ude3_client._simulator.check import check
        from ude3_client._simulator.local import serve_alone
        from ude3_client._simulator.optimize import Workforce, join, optimize, report
        from ude3_client._simulator.simulator import Simulator
        from ude3_client._simulator.study import load_study

        study = load_study(path)
        study.definition.update({"budget": budget} if budget else {})
        remote = url or os.environ.get("UDE3_URL")
        try:
            with ExitStack() as stack:
                if remote:
                    url = remote
                elif serve is None:
                    raise InvalidRequest("ude3-client has no server of its own; give --url, or install ude3")
                elif only_check:
                    url = stack.enter_context(serve(Path(stack.enter_context(TemporaryDirectory()), "check.db")))
                else:
                    url = stack.enter_context(serve_alone(serve, study.database))
                client = stack.enter_context(Client(url))
                definition = client.check_definition(study.definition)
                simulator = Simulator(study, definition)
                if left_out := ", ".join(simulator.inputs.left_out):
                    print(f"Note: no placeholder names {left_out}; only params.json does.", file=sys.stderr)
                if only_check:
                    check(simulator, definition, study.runs / "check", as_json)
                else:
                    session = join(client, study, serves_it=not remote)
                    optimize(url, session, study, simulator, Workforce(workers, dask, max_consecutive_failures))
                    report(session, as_json)
        except OSError as error:
            raise Ude3Error(f"cannot use {error.filename or study.runs}: {error.strerror or error}") from None

    return run
