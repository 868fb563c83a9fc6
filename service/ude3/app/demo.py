"""The whole product in one command: a real server, and worker processes that use the SDK."""

import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from ude3.app import welded_beam
from ude3.app.server import local_server
from ude3_client import Client
from ude3_client._commands.report import print_status


def run_demo(*, preset: str, budget: int, workers: int, seed: int | None, keep: bool, as_json: bool) -> None:
    with (
        tempfile.TemporaryDirectory(prefix="ude3-demo-") as folder,
        local_server(Path(folder, "demo.db")) as url,
        Client(url) as client,
    ):
        session = client.create_session(
            name="welded-beam", budget=budget, seed=seed, algorithm={"preset": preset}, **welded_beam.PROBLEM
        )
        print(f"Designing a welded beam with {workers} workers. Watch at {session.dashboard_url}", file=sys.stderr)
        best = session.optimize(welded_beam.simulate, workers=workers)

        print_status(session.status(), as_json)
        if best and best.objective and not as_json:
            gap = best.objective / welded_beam.BEST_KNOWN_COST - 1
            caveat = "" if best.feasible else ", but this design is infeasible"
            print(f"\nGap to the best known cost of {welded_beam.BEST_KNOWN_COST}: {gap:.5%}{caveat}")
        if keep:
            sys.stdout.flush()
            print(f"The server stays up at {session.dashboard_url} until Ctrl-C.", file=sys.stderr)
            with suppress(KeyboardInterrupt):
                while True:
                    time.sleep(60)
