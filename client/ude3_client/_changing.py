"""The methods of `Session` that change a live study."""

import secrets
from collections.abc import Iterable
from typing import Any

from ude3_client._handle import SLOW_SECONDS, Handle
from ude3_client._plain import plain, plain_designs
from ude3_client._positions import Positions
from ude3_client._records import Trial

Trials = Iterable[Trial | int] | Trial | int


class Changing(Handle):
    def revise(self, dry_run: bool = False, *, expect: int | None = None, **fields: Any) -> dict[str, Any]:
        """Replaces these fields of the definition. Every result is kept, and judged anew.

        Returns the `revision`, its `changes` in words, how many results are `usable`, `outside` and `missing`, and
        the `best`. A dry run stores nothing. With `expect`, it raises Conflict unless the session is at that revision.
        """
        reply = self._request(
            "PATCH", "definition", plain(fields), timeout=SLOW_SECONDS, dry_run=bool(dry_run) or None, expect=expect
        )
        if not dry_run:
            self._link.status()
            if fields.keys() & {"objective", "objectives", "constraints"}:
                self._positions = Positions.of(self.definition, self._link.revision)
        return reply

    def revisions(self) -> list[dict[str, Any]]:
        """Each revision from the first, with its `changes` and its `definition`."""
        return list(self._request("GET", "revisions")["revisions"])

    def retract(self, ids: Trials, reason: str, rerun: bool = False) -> dict[str, Any]:
        """Sets results aside. They stay stored and charged. `rerun` queues each design again, and adds to the budget.

        Returns the `ids` that changed, the new trials as `queued`, and the `best`. If a result was retracted
        already, or its design has its rerun, `notes` says so.
        """
        body = {"ids": _ids(ids), "reason": reason, "rerun": rerun, "request_id": secrets.token_hex(12)}
        return self._request("POST", "retract", plain(body), timeout=SLOW_SECONDS)

    def restore(self, ids: Trials) -> dict[str, Any]:
        """Makes retracted results count again. Returns the `ids` that changed, and the `best`."""
        return self._request("POST", "restore", {"ids": _ids(ids)}, timeout=SLOW_SECONDS)

    def enqueue(self, designs: Any) -> dict[str, Any]:
        """Has these designs go out next: a list of dicts, or a DataFrame. Returns their `ids`, and the `budget`."""
        body = {"designs": plain_designs(designs), "request_id": secrets.token_hex(12)}
        return self._request("POST", "enqueue", body)


def _ids(trials: Trials) -> list[Any]:
    several = trials if isinstance(trials, Iterable) and not isinstance(trials, str) else [trials]
    return [trial.id if isinstance(trial, Trial) else plain(trial) for trial in several]
