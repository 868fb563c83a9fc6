"""`ude3 run`: optimizes an external program from a study file."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ude3_client._commands.options import AsJson, Url
from ude3_client._errors import InvalidRequest, Ude3Error
from ude3_client._interrupts import ending_in_good_order


def run_command(serve: Callable[[Path], AbstractContextManager[str]] | None) -> Callable[..., None]:
    """`serve` is None where only the client is installed."""

    @ending_in_good_order()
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
        revise: Annotated[
            bool, Option("--revise", help="Accept the study file's changes to its session. Every result is kept.")
        ] = False,
        budget: Annotated[int | None, Option(min=1, help="Replaces the study's budget.")] = None,
        max_consecutive_failures: Annotated[
            int, Option(min=0, help="Stop after this many failures in a row; 0 never stops.")
        ] = 20,
        cancel_jobs: Annotated[
            bool,
            Option(
                "--cancel-jobs",
                help="On Ctrl-C or SIGTERM, cancel the batch jobs. By default they run on, for the next run to take.",
            ),
        ] = False,
        as_json: AsJson = False,
    ) -> None:
        """Optimize an external program. Run it again to resume."""
        if os.name != "posix":
            raise InvalidRequest("run needs a POSIX system; on Windows, use WSL")
        from ude3_client._commands.run_output import print_check, print_ending
        from ude3_client._simulator.running.launch import Launch
        from ude3_client._simulator.running.workforce import Workforce
        from ude3_client._simulator.study import load_study

        study = load_study(path)
        study.definition.update({"budget": budget} if budget else {})
        workforce = Workforce(workers, dask, max_consecutive_failures, cancel_jobs)
        launch = Launch(study, url or os.environ.get("UDE3_URL"), serve, workforce, revise)
        try:
            if only_check:
                launch.check(partial(print_check, as_json=as_json))
            else:
                launch.run(partial(print_ending, as_json=as_json))
        except OSError as error:
            raise Ude3Error(f"cannot use {error.filename or study.runs}: {error.strerror or error}") from None

    return run
