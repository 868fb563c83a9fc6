"""`ude3 run` from the study file to its last line: find the server, check all that can be checked, then work."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import dataclass
from pathlib import Path

from ude3_client._client import Client
from ude3_client._errors import InvalidRequest
from ude3_client._records import Status
from ude3_client._session import Session
from ude3_client._simulator.running.check import ShowReadings, check, fill_at_the_bounds, sample_design
from ude3_client._simulator.running.joining import Joining, describe
from ude3_client._simulator.running.local import NO_SERVER, Serve, serve_a_copy, serve_alone
from ude3_client._simulator.running.notes import note, warn
from ude3_client._simulator.running.optimize import Run
from ude3_client._simulator.running.versions import Versions, listed
from ude3_client._simulator.running.workforce import Workforce
from ude3_client._simulator.simulator import Simulator
from ude3_client._simulator.study import Study
from ude3_client._workers.identity import has_died


@dataclass(frozen=True)
class Launch:
    """Without a `url`, the study is served from the database beside it, by `serve`."""

    study: Study
    url: str | None
    serve: Serve | None
    workforce: Workforce
    revises: bool

    def run(self, show: Callable[[Session, Status], None]) -> None:
        with ExitStack() as stack:
            url = stack.enter_context(self._server(serve_alone))
            _, simulator, joining = self._prepare(stack, url)
            for warning in self._warnings(simulator):
                warn(warning)
            session = joining.join(revises=self.revises)
            warn(joining.warning)
            # If this run serves the study, whoever holds a lease worked for a run that is dead, on whatever machine.
            session.release(trial for trial in session.trials(state="leased") if not self.url or has_died(trial.worker))
            run = Run(session, self.study, simulator, self._addressed(session))
            run.optimize(url, self.workforce)
            show(session, status := session.status())
            run.conclude(status)
            warn(joining.warning)

    def check(self, show: ShowReadings) -> None:
        with ExitStack() as stack:
            client, simulator, joining = self._prepare(stack, stack.enter_context(self._server(serve_a_copy)))
            if revision := joining.compare(revises=self.revises):
                note(f"With --revise, the run will do this:\n{describe(revision)}")
            elif not self.url:
                client.create_session(joining.definition)  # in the copy: some faults show only now
            warnings = [*self._warnings(simulator), joining.warning]
            if session := joining.stored:
                versions = Versions(simulator, session, self.study.folder_of(session.uid), self._addressed(session))
                warnings.append(versions.warning(trials := session.trials()))
                if remark := versions.lost_points(trials):
                    note(remark)
            try:
                fill_at_the_bounds(client, simulator, joining.definition)
                params = sample_design(client, simulator, joining.definition)
                with self.workforce.site(self.study, None) as site:
                    warnings.append(check(simulator.at(site), params, self.study.runs / "check", self.workforce, show))
                ready = "The study can run, but see below." if any(warnings) else "The study is ready to run."
                note(f"{ready} No budget was spent.")
            finally:
                for warning in warnings:
                    warn(warning)

    def _server(self, how: Callable[[Serve, Path], AbstractContextManager[str]]) -> AbstractContextManager[str]:
        self.workforce.check(self.study)
        if self.url:
            return nullcontext(self.url)
        if self.serve is None:
            raise InvalidRequest(NO_SERVER)
        return how(self.serve, self.study.database)

    def _prepare(self, stack: ExitStack, url: str) -> tuple[Client, Simulator, Joining]:
        client = stack.enter_context(Client(url))
        checked = client.check_definition(self.study.definition)
        simulator = Simulator(self.study, checked)
        return client, simulator, Joining(client, self.study, simulator, checked)

    def _warnings(self, simulator: Simulator) -> list[str]:
        warnings = [*simulator.warnings, *simulator.inputs.forgotten_templates()]
        if left_out := simulator.left_out:
            warnings.append(
                f"no template or argument holds {listed(left_out)}. Unless the simulator reads params.json, "
                f"{'it has' if len(left_out) == 1 else 'they have'} no effect on the simulation."
            )
        return warnings

    def _addressed(self, session: Session) -> list[str]:
        program = "ude3" if self.serve else "ude3-client"
        if not self.url:
            return [program, os.path.relpath(self.study.path)]
        return [program, session.name, *([] if self.url == os.environ.get("UDE3_URL") else ["--url", self.url])]
