"""The loop that asks, runs and tells. It alone talks to the server, however many slots there are."""

import logging
import math
import queue
import re
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import suppress
from pickle import PicklingError

from ude3_client._errors import InvalidRequest, NotFound, ServerUnavailable, Ude3Error
from ude3_client._heartbeat import BATCH
from ude3_client._http import Outage
from ude3_client._link import LONG_POLL_SECONDS, Ask, Link, new_ask
from ude3_client._plain import printable
from ude3_client._processes import terminate_as_exit
from ude3_client._records import Result, Trial
from ude3_client._results import failure_of, interpret
from ude3_client._workers.backlog import Backlog
from ude3_client._workers.evaluate import Evaluation
from ude3_client._workers.failures import Failures
from ude3_client._workers.identity import worker_name
from ude3_client._workers.pools import Pool, ProcessPool
from ude3_client._workers.progress import Progress

POLL_SECONDS = 0.5  # between asks for idle slots while others are busy; a long poll would delay their results

logger = logging.getLogger("ude3")


class WorkLoop:
    """A trial stays in `_running` until it is in one of the other lists, so an interrupt loses none."""

    def __init__(self, link: Link, pool: Pool, progress: Progress | None, max_failures: int | None) -> None:
        self._link, self._pool, self._progress, self._failures = link, pool, progress, Failures(max_failures)
        self._objective = link.definition["objective"]["name"]
        self._constraints = [constraint["name"] for constraint in link.definition["constraints"]]
        self._worker = worker_name()
        self._held: set[Trial] = set()  # leased by this loop, and neither told nor handed back
        # Trials leased ahead are proposed on older results, which the assisted preset cannot afford.
        is_paper = link.definition["algorithm"]["preset"] == "paper"
        self._backlog = Backlog(enabled=is_paper and isinstance(pool, ProcessPool))
        self._running: dict[Trial, Future[Evaluation]] = {}
        self._untold: dict[Trial, Result] = {}
        self._lost: list[Trial] = []
        self._ask: Ask | None = None  # sent and not yet answered
        self._may_have_more = False
        self._bell: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._halt: Ude3Error | None = None  # raised once the running trials have ended

    def run(self) -> None:
        try:
            with terminate_as_exit():
                self._work()
        except (KeyboardInterrupt, SystemExit):
            logger.warning("Interrupted. Finished results are kept, and the other trials go back. Run again to resume.")
            raise
        finally:
            try:
                self._hand_back()
            finally:
                self._pool.close()
                if self._progress:
                    self._progress.close()

    def _work(self) -> None:
        outage = Outage(self._link.http)
        while True:
            self._collect()
            if self._halt and not self._running:
                raise self._halt
            try:
                if self._step():
                    return
                outage = Outage(self._link.http)
            except ServerUnavailable as error:
                self._link.outbox.save(self._untold.values())
                self._rest(self._delay(outage, error))
            except NotFound:
                raise
            except Ude3Error as error:
                self._link.outbox.save(self._untold.values())
                self._link.keeper.update(drop=self._untold)
                self._held -= self._untold.keys()
                self._untold.clear()
                self._lost.clear()
                self._backlog.trials.clear()
                self._stop(error)

    def _step(self) -> bool:
        """Fills the free slots, and tells what has ended. True once the session is finished."""
        backlog = self._backlog
        self._fill_slots()
        if backlog.is_stale() or (backlog.trials and self._halt):
            self._link.release(backlog.trials)
            self._held.difference_update(backlog.trials)
            backlog.trials.clear()
        if self._lost:
            self._link.release(self._lost, lost=True)
            self._held.difference_update(self._lost)
            self._lost.clear()
        if not backlog.trials and self._exchange():
            return True
        if self._progress:
            self._progress.refresh()
        self._fill_slots()
        if self._running and (backlog.trials or not (self._untold or self._may_have_more)):
            self._rest(POLL_SECONDS)
        return False

    def _exchange(self, timeout: float | None = None) -> bool:
        told = list(self._untold)[: self._link.batch]
        free = self._free_slots()
        if free and not self._ask:
            count = min(free + self._pool.slots() * self._backlog.depth(), BATCH)
            self._ask = new_ask(count, self._worker, wait=0 if self._running or told else LONG_POLL_SECONDS)
        self._may_have_more = False
        if not (told or free):
            return False

        reply = self._link.exchange([self._untold[trial] for trial in told], self._ask if free else None, timeout)
        self._held = self._held.difference(told).union(reply.trials)
        for trial in told:
            del self._untold[trial]
        if free:
            self._backlog.fill(reply.trials)
            self._ask, self._may_have_more = None, 0 < len(reply.trials) < free  # an ask spans one generation
        # A trial that the server has given up on is still worth its result.
        return reply.finished and not self._untold and all(map(self._link.is_done, self._running))

    def _free_slots(self) -> int:
        return 0 if self._halt else max(self._pool.slots() - len(self._running), 0)

    def _fill_slots(self) -> None:
        while self._backlog.trials and self._free_slots():
            self._start(self._backlog.trials.popleft())

    def _start(self, trial: Trial) -> None:
        try:
            self._running[trial] = future = self._pool.submit(trial)
        except (BrokenExecutor, RuntimeError, OSError) as error:
            return self._stop(Ude3Error(f"No more trials can be started: {error}. Run again to resume."))
        future.add_done_callback(self._bell.put)

    def _rest(self, seconds: float) -> None:
        """Waits, but no longer than until a trial ends."""
        with suppress(queue.Empty):
            self._bell.get(timeout=seconds)
            while True:
                self._bell.get_nowait()

    def _delay(self, outage: Outage, error: ServerUnavailable) -> float:
        try:
            return outage.next_delay(error)
        except ServerUnavailable:
            if not self._running:
                raise
            return 10.0  # simulations under way are worth more than the limit on waiting

    def _collect(self) -> None:
        for trial, future in list(self._running.items()):
            if future.done():
                self._settle(trial, future)
                del self._running[trial]

    def _settle(self, trial: Trial, future: "Future[Evaluation]") -> None:
        error = CancelledError("The executor cancelled it.") if future.cancelled() else future.exception()
        if isinstance(error, InvalidRequest):
            return self._stop(error)
        if error is not None:
            return self._lose(trial, error)

        evaluation = future.result()
        result = self._result(trial, evaluation)
        failure = failure_of(result)
        self._backlog.observe(evaluation.seconds if failure is None else math.inf)
        if failure is None:
            self._untold[trial] = result
            self._failures.succeed()
        elif not self._halt:  # once this machine is suspect, its failed trials go back instead
            self._untold[trial] = result
            self._stop(self._failures.count(trial.id, failure))

    def _lose(self, trial: Trial, error: BaseException) -> None:
        if isinstance(error, PicklingError) or re.search("(?i)can(no|')t (pickle|get local)", str(error)):
            cure = "Define it at the top level of a module, or use workers=N without an executor."
            self._stop(InvalidRequest(f"The executor cannot send simulate to its workers ({error}). {cure}"))
        elif not self._halt:
            self._lost.append(trial)
            reason = f"It lost its worker, and goes back. {type(error).__name__}: {error}"
            self._stop(self._failures.count(trial.id, reason))

    def _result(self, trial: Trial, evaluation: Evaluation) -> Result:
        """A wrong name before any success is a mistake in the code, and not this design's fault."""
        if evaluation.error is not None:
            if evaluation.is_misspelt and not self._failures.has_succeeded:
                self._stop(InvalidRequest(f"A name seems misspelt, so no budget was spent. {evaluation.error}"))
            return Result(trial, error=evaluation.error)
        try:
            return interpret(trial, evaluation.returned, self._objective, self._constraints)
        except InvalidRequest as misfit:
            if not self._failures.has_succeeded:
                self._stop(misfit)
            return Result(trial, error=str(misfit), info={"returned": evaluation.returned})

    def _stop(self, error: Ude3Error | None) -> None:
        if error and not self._halt and not all(future.done() for future in self._running.values()):
            logger.warning(f"Stopping once the running trials have ended: {printable(error)[:120]} ...")
        self._halt = self._halt or error

    def _hand_back(self) -> None:
        """Saves what has ended, and releases the rest. A failure now is likely the signal's doing."""
        link = self._link
        self._halt = self._halt or Ude3Error()
        try:
            self._collect()
            for future in self._running.values():
                future.cancel()
            with suppress(Ude3Error):
                while self._untold:
                    self._exchange(timeout=10)
            with suppress(Ude3Error):
                link.release(self._lost, lost=True)
                link.release(self._held - self._untold.keys(), unanswered=self._ask)
        finally:
            link.outbox.save(self._untold.values())
            link.keeper.update(drop=self._held)
