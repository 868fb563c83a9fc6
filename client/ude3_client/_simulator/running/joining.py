"""Brings a study file and its session together. What the file changes is said in words, and needs `--revise`."""

from collections.abc import Mapping
from typing import Any

from ude3_client._client import Client
from ude3_client._errors import Conflict, InvalidRequest, NotFound
from ude3_client._session import Session
from ude3_client._simulator.running.grid import gridded_fields
from ude3_client._simulator.running.notes import note
from ude3_client._simulator.simulator import Simulator
from ude3_client._simulator.study import Study

# To delete one of these from the file is a change too.
_LEFT_OUT = dict.fromkeys(
    ["objective", "objectives", "constraints", "stop", "noisy", "renamed", "sentinels", "starting_points"]
)


class Joining:
    """`checked` is the file's definition, as the server completed it."""

    def __init__(self, client: Client, study: Study, simulator: Simulator, checked: Mapping[str, Any]) -> None:
        self._client, self._study, self._simulator = client, study, simulator
        try:
            self.stored: Session | None = client.session(study.definition["name"])
        except NotFound:
            self.stored = None
        stored = self.stored.definition if self.stored else None
        self.definition = study.definition | gridded_fields(simulator, checked, stored)
        self.warning: str | None = None

    def compare(self, *, revises: bool) -> dict[str, Any] | None:
        """Raise what joining would raise, and store nothing. Returns the dry run of a revision that is to be made."""
        if self.stored is None:
            return None
        if revises:
            preview = self.stored.revise(dry_run=True, **self._whole())
            return preview if preview["changes"] else None
        try:
            self._client.create_session(self.definition, budget=min(self.definition["budget"], self._stored_budget))
        except Conflict as conflict:
            raise Conflict(self._explain(self.stored, conflict)) from None
        self._follow_the_session(self.stored)
        return None

    def join(self, *, revises: bool) -> Session:
        if self.stored and self.compare(revises=revises):
            made = self.stored.revise(**self._whole())
            note(f"Revision {made['revision']}:\n{describe(made)}")
        return self._client.create_session(self.definition)

    @property
    def _stored_budget(self) -> int:
        return int(self.stored.status()["budget"]) if self.stored else 0

    def _whole(self) -> dict[str, Any]:
        return as_revision(self.definition)

    def _explain(self, session: Session, conflict: Conflict) -> str:
        difference = str(conflict).partition("another definition: ")[2].partition(". Send the same")[0]
        head = f"{self._study.path.name} no longer fits its session {session.name!r}: {difference or conflict}."
        other_name = "To start afresh instead, give the study another name."
        try:
            preview = session.revise(dry_run=True, **self._whole())
        except InvalidRequest as refusal:
            return f"{head}\nAs it stands, --revise could not accept it: {refusal}\n{other_name}"
        return (
            f"{head} A revision would do this:\n{describe(preview)}\n"
            f"Run again with --revise to accept it. Every result is kept, and none is simulated again. {other_name}"
        )

    def _follow_the_session(self, session: Session) -> None:
        """A file that matches an earlier revision joins. The session's own definition then holds."""
        differs = f"the session's definition holds, and {self._study.path.name} differs from it."
        try:
            fields = {key: value for key, value in self._whole().items() if key != "starting_points"}
            changes = session.revise(dry_run=True, **fields)["changes"]
        except InvalidRequest as refusal:  # such as for a variable that the file lacks, or steps that have moved
            changes = []
            self.warning = f"{differs} As it stands, --revise could not accept it: {refusal}"
        try:
            self._simulator.following(session.definition)
        except InvalidRequest as misfit:
            raise Conflict(
                f"the session {session.name!r} has been revised, and {self._study.path.name} cannot simulate its "
                f"designs: {misfit}. Bring the study file and its templates up to date."
            ) from None
        if changes:
            self.warning = f"{differs} Run again with --revise to make the file's hold:{_indented(changes)}"


def session_definition(client: Client, study: Study) -> dict[str, Any]:
    """What `run` would send for this study, for the commands that create or revise its session without running it."""
    checked = client.check_definition(study.definition)
    try:
        return Joining(client, study, Simulator(study, checked), checked).definition
    except InvalidRequest:  # the simulator need not be on this machine
        return study.definition


def fields_to_send(client: Client, study: Study) -> dict[str, Any]:
    """The whole study as a revision, with its name and its budget."""
    return _LEFT_OUT | session_definition(client, study)


def as_revision(definition: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that make a session's definition this whole one. A budget is raised by joining."""
    return _LEFT_OUT | {key: value for key, value in definition.items() if key not in ("name", "budget")}


def describe(revision: Mapping[str, Any]) -> str:
    """What a revision changes, and what becomes of the results."""
    fates = [f"{revision['usable']} can be the best"]
    if revision["outside"]:
        fates.append(f"{revision['outside']} lie outside the new ranges, and only teach the search")
    if revision["missing"]:
        fates.append(f"{revision['missing']} lack an output, which is read from their folders where those are kept")
    lines = [*revision["changes"], f"Of the results, {'; '.join(fates)}."]
    if best := revision["best"]:
        values = ", ".join(f"{name} = {value:.10g}" for name, value in best["objectives"].items() if value is not None)
        lines.append(
            f"The best is then trial {best['id']}: {values} ({'feasible' if best['feasible'] else 'infeasible'})."
        )
    return _indented(lines).removeprefix("\n")


def _indented(lines: list[str]) -> str:
    return "".join(f"\n  {line}" for line in lines)
