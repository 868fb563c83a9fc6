"""`ude3 run` proper: keeps the workforce busy with a session's simulations, and says how it ended."""

import math
import os
import socket
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from ude3_client._errors import Ude3Error
from ude3_client._records import Status, TrialRecord
from ude3_client._session import Session
from ude3_client._simulator.running.dispatch import Dispatcher
from ude3_client._simulator.running.notes import note, warn
from ude3_client._simulator.running.reread import still_under_way, tell_what_folders_hold
from ude3_client._simulator.running.runner import Runner
from ude3_client._simulator.running.sweeper import sweeping
from ude3_client._simulator.running.versions import Versions, listed
from ude3_client._simulator.running.workforce import Workforce
from ude3_client._simulator.simulator import Simulator
from ude3_client._simulator.study import Study
from ude3_client._workers.pools import choose_pool


class Run:
    """`addressed` is as for `Versions`."""

    def __init__(self, session: Session, study: Study, simulator: Simulator, addressed: Sequence[str]) -> None:
        self._session, self._study = session, study
        self._simulator = simulator.following(session.definition)
        self._folder = study.folder_of(session.uid)
        self._versions = Versions(self._simulator, session, self._folder, addressed)

    def optimize(self, url: str, workforce: Workforce) -> None:
        session = self._session
        with ExitStack() as stack:
            simulator = self._simulator.at(stack.enter_context(workforce.site(self._study, session)))
            simulator = self._versions.continuing(simulator, session.trials())
            if count := tell_what_folders_hold(session, simulator, self._folder):
                note(f"Read the outputs of {count} earlier simulation{'s' * (count > 1)} from their folders.")
            warn(self._versions.warning(trials := session.trials()))
            if remark := self._versions.lost_points(trials):
                note(remark)
            left_behind = still_under_way(session, simulator, self._folder)
            executor, token = stack.enter_context(workforce.at_work(self._folder, spare_threads=len(left_behind)))
            self._say_where_it_stands()
            if self._study.settings.keep == "best":
                stack.enter_context(sweeping(url, session, self._folder, simulator.site))
            dispatcher = Dispatcher(
                session,
                simulator,
                self._versions,
                lambda each: choose_pool(Runner(each, token), workforce.slots, executor),
            )
            session._work(dispatcher, workforce.max_consecutive_failures, left_behind=left_behind)

    def conclude(self, status: Status) -> None:
        """Say what the status cannot show about its best result."""
        if (best := status.best) is None:
            raise Ude3Error(_why_no_best(status))
        self._say_where_the_files_are(best)
        self._say_if_it_was_rounded(best)
        if changes := self._versions.changes_since(best):
            warn(
                f"the best result is from an older model: {listed(changes)} changed after trial {best.id}. "
                f"{self._versions.cure(self._session.trials())}"
            )

    def _say_where_it_stands(self) -> None:
        status = self._session.status()
        if status["budget"] > self._study.definition["budget"]:
            note(f"The budget stays at {status['budget']}: it is never lowered.")
        if status["state"] == "paused":
            note(f"The session is paused. Go on with: {self._versions.command('resume')}")
        if status["evaluations"] >= status["budget"]:
            note(f"The budget of {status['budget']} is spent. To search on, raise it in the file or with --budget.")
        note(f"Dashboard: {self._session.dashboard_url}")

    def _say_where_the_files_are(self, best: TrialRecord) -> None:
        if not isinstance(folder := (best.info or {}).get("folder"), str):
            return
        moved = [] if best.imported else [str(self._folder / Path(folder).name)]
        is_from_here = best.imported or (best.worker or "").startswith(f"{socket.gethostname()}:")
        if kept := next((each for each in (folder, *moved) if os.path.isdir(each)), None):  # noqa: PTH112 - any text
            note(f"The best design's files are in {kept}")
        elif is_from_here or os.path.isdir(Path(folder).parent):  # noqa: PTH112
            note('The best design\'s folder is gone. With keep = "all" under [simulator], every trial keeps its own.')
        else:
            note(f"The best design was simulated by the worker {best.worker}, in {folder}")

    def _say_if_it_was_rounded(self, best: TrialRecord) -> None:
        """Version 0.1 stored the design as it was asked for."""
        if best.imported or best.params.keys() != self._simulator.designs.variables.keys():
            return
        simulated = [
            f"{name} = {value}"
            for name, value in self._simulator.settle(best.params).items()
            if isinstance(value, float) and not math.isclose(value, best.params[name], rel_tol=1e-9)
        ]
        if simulated and "model" not in (best.info or {}):
            warn(f"the templates round the best design. Its outputs are those of {', '.join(simulated)}.")


def _why_no_best(status: Status) -> str:
    if status["last_error"]:
        return f"no trial succeeded. The last error was: {status['last_error']}"
    return "no result can be the best: each is retracted, lacks an output, or lies outside the ranges"
