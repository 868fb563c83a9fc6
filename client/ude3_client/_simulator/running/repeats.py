"""Where formats round, two trials may come to the same deck. The second then takes the first one's result."""

from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ude3_client._errors import Ude3Error
from ude3_client._records import Result, Trial, TrialRecord
from ude3_client._session import Session
from ude3_client._simulator.running.versions import Versions
from ude3_client._simulator.simulator import Simulator
from ude3_client._workers.evaluate import Evaluation

_PAGE = 2_000
_PATIENCE_SECONDS = 5.0
Deck = tuple[object, ...]


class Repeats:
    """The server's results are the memory, so this holds across restarts and machines. All on the loop's thread."""

    def __init__(self, session: Session, simulator: Simulator, versions: Versions) -> None:
        self._session, self._simulator, self._versions = session, simulator, versions
        self._stored: dict[Deck, int] = {}  # the latest trial of each
        self._running: dict[Deck, tuple[int, Future[Evaluation]]] = {}  # until the server has their results
        self._seen_up_to = 0

    def watch(self, trial: Trial, future: "Future[Evaluation]") -> None:
        if deck := self._deck(trial):
            self._running[deck] = trial.id, future

    def forget_the_running(self) -> None:
        self._running.clear()

    def answer(self, trial: Trial) -> "Future[Evaluation] | None":
        """The outcome of an earlier trial with the same deck, if there is one that still counts."""
        deck = self._deck(trial)
        with suppress(Ude3Error):  # in an outage, simulating again is better than waiting
            self._catch_up()
            if deck in self._stored and (evaluation := self._from_the_server(trial, self._stored[deck])):
                future: Future[Evaluation] = Future()
                future.set_result(evaluation)
                return future
        if deck in self._running and self._running[deck][0] != trial.id:
            return _copy_when_done(self._running[deck][1], trial)
        return None

    def _deck(self, trial: Trial) -> Deck:
        """Empty for a design that the templates cannot express."""
        try:
            return self._simulator.inputs.deck(self._simulator.settle(trial.params))
        except (KeyError, ValueError):
            return ()

    def _catch_up(self) -> None:
        """Look again from the first trial that was still open."""
        after, is_settled = self._seen_up_to, True
        while page := self._fetch(after, _PAGE):
            for record in page:
                if record.state in ("queued", "leased"):
                    is_settled = False
                elif deck := self._deck(record):
                    if self._running.get(deck, [None])[0] == record.id:
                        del self._running[deck]
                    if record.state != "retracted":
                        self._stored[deck] = max(record.id, self._stored.get(deck, 0))
                self._seen_up_to = record.id if is_settled else self._seen_up_to
            if len(page) < _PAGE:
                return
            after = page[-1].id

    def _from_the_server(self, trial: Trial, earlier_id: int) -> Evaluation | None:
        for earlier in self._fetch(earlier_id - 1, 1):
            # A failed design that comes again to the last digit was put back on purpose.
            is_retry = earlier.state == "failed" and trial.params == earlier.params
            counts = earlier.state in ("done", "failed") and not earlier.missing
            if counts and not is_retry and not self._versions.changes_since(earlier):
                info: dict[str, Any] = (earlier.info or {}) | {"same_as": earlier.id}
                params = self._simulator.settle(earlier.params)
                return Evaluation(Result(trial, outputs=earlier.outputs, error=earlier.error, params=params, info=info))
        return None

    def _fetch(self, after: int, limit: int) -> list[TrialRecord]:
        link = self._session._link
        page = link.http.once("GET", f"{link.path}/trials", timeout=_PATIENCE_SECONDS, after=after, limit=limit)
        return [TrialRecord._from_reply(trial, list(self._simulator.designs.variables)) for trial in page["trials"]]


def _copy_when_done(first: "Future[Evaluation]", trial: Trial) -> "Future[Evaluation]":
    second: Future[Evaluation] = Future()

    def copy(_: object) -> None:
        with suppress(InvalidStateError):  # the run was interrupted, and has cancelled it
            if first.cancelled():
                second.cancel()
            elif error := first.exception():
                second.set_exception(error)
            else:
                second.set_result(_as_result_of(trial, first.result()))

    first.add_done_callback(copy)
    return second


def _as_result_of(trial: Trial, evaluation: Evaluation) -> Evaluation:
    result = evaluation.returned
    if not (isinstance(result, Result) and isinstance(result.trial, Trial)):
        return evaluation
    info = (result.info or {}) | {"same_as": result.trial.id}
    params = result.params or result.trial.params
    return replace(evaluation, returned=replace(result, trial=trial, params=params, info=info))
