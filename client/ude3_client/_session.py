"""A handle on one session: doing its work, and managing it."""

import logging
import math
import socket
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from ude3_client._changing import Changing
from ude3_client._errors import InvalidRequest, Ude3Error
from ude3_client._interrupts import Interrupts
from ude3_client._link import LONG_POLL_SECONDS, Ask, Reply, new_ask
from ude3_client._plain import plain
from ude3_client._positions import Positions
from ude3_client._records import Result, Status, Trial, TrialRecord
from ude3_client._results import first_batch
from ude3_client._transfer.exporting import Target, export
from ude3_client._understanding import Understanding
from ude3_client._workers.evaluate import Simulate

if TYPE_CHECKING:
    from ude3_client._workers.pools import Pool

_NOT_GIVEN: Any = object()  # None is a value: it fails the trial


class Session(Changing, Understanding):
    """Get one from `Client.create_session` or `Client.session`."""

    def __repr__(self) -> str:
        return f"<Session {self.name!r} at {self._http.url}>"

    @property
    def dashboard_url(self) -> str:
        return f"{self._http.url}/#/sessions/{self.name}"

    def optimize(
        self,
        simulate: Simulate,
        *,
        workers: int | None = None,
        executor: Any = None,
        progress: bool = True,
        max_consecutive_failures: int | None = 20,
    ) -> TrialRecord | None:
        """Evaluates trials until the session is finished, and returns the best (None if all failed).

        `simulate(trial)` returns a dict with the objective and the constraints by name, or a bare number if
        there are no constraints. Every number is kept as an output, and the other keys in `info` too. An exception
        fails that trial.

        It runs in this process, or in `workers` processes, or on `executor`: one of `concurrent.futures`, or
        a Dask client. After `max_consecutive_failures` in a row, TooManyFailures is raised.
        """
        from ude3_client._workers.pools import choose_pool

        self._work(choose_pool(simulate, workers, executor), max_consecutive_failures, progress=progress)
        if (best := self.status().best) is None:
            logging.getLogger("ude3").warning(
                f"Every trial of {self.name!r} has failed, so there is no best. `session.trials()` has the reasons. "
                "Once the cause is mended, run again with a larger budget or another name."
            )
        return best

    def ask(self, count: int = 1, *, worker: str | None = None, timeout: float | None = None) -> list[Trial]:
        """Up to `count` trials. It waits for work, and is empty only once the session is finished.

        With a `timeout` in seconds it raises TimeoutError instead of waiting longer. The leases are renewed
        for as long as the client is open.
        """
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while True:
            wait = min(LONG_POLL_SECONDS, max(deadline - time.monotonic(), 0))
            reply = self._exchange([], new_ask(plain(count), worker or socket.gethostname(), wait), deadline)
            if reply.trials or reply.finished:
                return reply.trials
            if time.monotonic() >= deadline:
                raise TimeoutError(f"The session {self.name!r} had no trial to hand out within {timeout} s.")

    def tell(
        self,
        trial: Trial | int,
        objective: Any = _NOT_GIVEN,
        constraints: Any = None,
        *,
        outputs: Mapping[str, Any] | None = None,
        info: dict[str, Any] | None = None,
    ) -> str:
        """Records a result: its `outputs` by name, or its objective with `constraints` by name or in order.

        Returns accepted, duplicate or superseded.
        """
        if isinstance(objective, Mapping) or (objective is _NOT_GIVEN and outputs is None and constraints is None):
            raise InvalidRequest("Give tell(trial, outputs={...}), or the objective apart: tell(trial, 3.2, {...}).")
        result = Result(trial, None if objective is _NOT_GIVEN else objective, constraints, outputs=outputs, info=info)
        return self._exchange([self._as_meant(result)], None).outcomes[0]

    def fail(self, trial: Trial | int, reason: object, *, info: dict[str, Any] | None = None) -> str:
        """Records that the trial could not be evaluated. It is charged to the budget."""
        return self._exchange([Result(trial, error=str(reason), info=info)], None).outcomes[0]

    def tell_many(self, results: Iterable[Result], *, ask: int = 0) -> list[Trial]:
        """Records results in as few round trips as fit. With `ask`, the last one also does `ask(count)`."""
        untold = [self._as_meant(result) for result in results]
        while (size := len(first_batch(untold))) < len(untold):
            self._exchange(untold[:size], None, later=untold[size:])
            del untold[:size]
        reply = self._exchange(untold, new_ask(ask, socket.gethostname()) if ask else None) if untold else Reply()
        return reply.trials if reply.trials or reply.finished or not ask else self.ask(ask)

    def release(self, trials: Iterable[Trial | int] | Trial) -> None:
        """Hands trials back unevaluated, at no cost."""
        self._http.patiently(partial(self._link.release, [trials] if isinstance(trials, Trial) else list(trials)))

    def status(self) -> Status:
        return self._link.status()

    def trials(self, *, state: str | None = None) -> list[TrialRecord]:
        """Every trial in id order, or those that are queued, leased, done, failed or retracted."""
        return list(self._records("trials", state=state or None))

    def export(self, target: Target, *, format: str | None = None) -> None:
        """Writes every trial to a path or a binary stream, as `csv` or `jsonl`: by default, as the path ends."""
        export(self._http, self._link.path, target, format)

    def import_results(self, source: Any, *, decimal: str | None = None, skip_outside: bool = False) -> dict[str, Any]:
        """Adds evaluations made elsewhere: from a list of dicts, a DataFrame, or a CSV, JSON Lines or .xlsx file.

        The tables of Optuna, Ax, Xopt and Dakota are taken as they are saved. The results use no budget. Nothing is
        sent unless every row is sound, and importing again adds nothing. `decimal` is "." or ",", for a file that
        leaves 1,234 in doubt. `skip_outside` drops the designs that the variables do not allow. Returns how many were
        `imported`, `duplicates`, `open` and `outside`, the `ignored_columns`, and further counts where they apply.
        """
        from ude3_client._transfer.importing import import_results

        def send(results: list[dict[str, Any]], **options: Any) -> Any:
            return self._request("POST", "import", {"results": results, **options})

        return import_results(source, self.status()["definition"], send, decimal=decimal, skip_outside=skip_outside)

    def extend(self, budget: int) -> Status:
        """Raises the budget to this total."""
        return self._link.follow(Status(self._http.request("PATCH", self._link.path, {"budget": plain(budget)})))

    def pause(self) -> Status:
        """Hands out nothing more. Trials that are running may still be told."""
        return Status(self._http.request("PATCH", self._link.path, {"state": "paused"}))

    def resume(self) -> Status:
        return Status(self._http.request("PATCH", self._link.path, {"state": "running"}))

    def delete(self) -> None:
        """Removes the session with all of its trials."""
        self._http.request("DELETE", self._link.path)
        self._link.keeper.close()

    def _work(
        self, pool: "Pool", max_failures: int | None, *, progress: bool = True, left_behind: Sequence[Trial] = ()
    ) -> None:
        """Keeps the pool busy until the session is finished. `left_behind` is as for `WorkLoop.run`."""
        from ude3_client._workers.identity import has_died
        from ude3_client._workers.loop import WorkLoop
        from ude3_client._workers.outcomes import Outcomes
        from ude3_client._workers.progress import Progress

        link = self._link
        link.deliver_outbox()
        self.release(trial for trial in self.trials(state="leased") if has_died(trial.worker))
        ended = Outcomes(link, self._positions, max_failures)
        WorkLoop(link, pool, ended, Progress(link) if progress else None).run(left_behind)

    def _as_meant(self, result: Result) -> Result:
        """The server reads values by position under the trial's revision, which this program may never have seen."""
        trial = result.trial if isinstance(result.trial, Trial) else self._link.keeper.held.get(plain(result.trial))
        revision = (trial and trial.revision) or 0
        if revision <= self._positions.revision:
            return result
        is_unchanged = revision == self._link.revision and self._positions == Positions.of(self.definition, revision)
        return result if is_unchanged else self._positions.by_name(result)

    def _exchange(
        self, results: list[Result], ask: Ask | None, deadline: float = math.inf, later: Sequence[Result] = ()
    ) -> Reply:
        """`later` are results that wait for their turn, and must be as safe as these."""
        with Interrupts() as interrupts:
            try:
                return self._http.patiently(partial(self._link.exchange, results, ask), deadline)
            except BaseException as error:
                is_interrupt = isinstance(error, KeyboardInterrupt | SystemExit)
                with interrupts.held():
                    self._link.outbox.save([*results, *later] if is_interrupt else later)
                if is_interrupt:
                    with suppress(Ude3Error):
                        self._link.release([], unanswered=ask)
                raise
